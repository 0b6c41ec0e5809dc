"use strict";
// A scene is the activities of one run or log, as model/results/activities.py has them, in ticks.
// The floor and the chart draw from a scene, and ask nothing else about the cell.
/* exported takingTime, timeWithin, laneOf, sceneFrom, eventAfter, eventUpTo */

const NOBODY = -1;
const STOPS = ["off shift", "down", "repair"];
/** @type {Track} */
const NO_TRACK = { parts: [], start: [], end: [] };

/**
 * The rows of a track at these indices.
 * @param {Track} track
 * @param {number[]} rows
 * @returns {Track}
 */
function rowsOfTrack({ parts, start, end }, rows) {
  return { parts: rows.map((row) => parts[row]), start: rows.map((row) => start[row]), end: rows.map((row) => end[row]) };
}

/** @param {Track} track */
const takingTime = (track) => rowsOfTrack(track, [...track.start.keys()].filter((row) => track.end[row] > track.start[row]));

/**
 * The activities of several tracks as one, in the order of their starts.
 * @param {Track[]} tracks
 * @returns {Track}
 */
function joinedTracks(tracks) {
  const filled = tracks.filter(({ start }) => start.length);
  if (filled.length < 2) return filled[0] ?? NO_TRACK;
  const all = { parts: filled.flatMap((each) => each.parts), start: filled.flatMap((each) => each.start), end: filled.flatMap((each) => each.end) };
  return rowsOfTrack(all, [...all.start.keys()].sort((a, b) => all.start[a] - all.start[b] || all.end[a] - all.end[b]));
}

/**
 * A track in which the place holds no part, from a list of [start, end].
 * @param {number[][]} windows
 * @returns {Track}
 */
const trackOfWindows = (windows) => ({ parts: windows.map(() => NOBODY), start: windows.map(([start]) => start), end: windows.map(([, end]) => end) });

/** @param {Track} track */
const windowsOf = ({ start, end }) => start.map((time, row) => [time, end[row]]);

/**
 * For how long the activities of a track, which do not overlap, are under way between two times.
 * @param {Track} track
 * @param {number} from
 * @param {number} to
 */
function timeWithin(track, from, to) {
  let sum = 0;
  const before = (track.before ??= [0, ...track.start.map((start, row) => (sum += track.end[row] - start))]);
  /** @param {number} time */
  const until = (time) => {
    const begun = passed(track.start, time);
    return before[begun] - (begun ? Math.max(0, track.end[begun - 1] - time) : 0);
  };
  return until(to) - until(from);
}

/**
 * @param {Stage} stage
 * @param {number} unit
 * @param {Record<string, Track>} tracks
 * @returns {Lane}
 */
function laneOf(stage, unit, tracks) {
  /** @param {string[]} kinds */
  const together = (kinds) => joinedTracks(kinds.map((kind) => tracks[kind] ?? NO_TRACK));
  const name = stage.units > 1 ? `${stage.label} ${unit + 1}` : stage.label;
  const stops = trackOfWindows(mergedWindows(windowsOf(together(STOPS))));
  return { stage, unit, name, tracks, work: together(["work", "travel"]), stops };
}

/**
 * A queue's waits, with their starts and their ends each in rising order, and its highest level.
 * @param {Track} track
 * @returns {Queue}
 */
function queueOf(track) {
  const [entries, exits] = [track.start, track.end].map((times) => Array.from(Float64Array.from(times).sort()));
  const peak = entries.reduce((most, time, count) => Math.max(most, count + 1 - passed(exits, time)), 0);
  return { ...track, entries, exits, peak };
}

let scenesMade = 0;

/**
 * Adds what follows from a scene's activities.
 * @param {SceneFacts} facts
 * @returns {Scene}
 */
function sceneFrom(facts) {
  const { lanes, queues, inProcess, route } = facts;
  const process = queueOf(inProcess);
  const byFinish = [...inProcess.end.keys()].sort((a, b) => inProcess.end[a] - inProcess.end[b]);
  /** @param {Stage} stage */
  const isShown = ({ name, kind, places }) => (kind === "buffer" ? places !== 0 : kind !== "station" && queues.get(name)?.peak);
  const tracks = lanes.flatMap((lane) => Object.entries(lane.tracks));
  const lasting = tracks.filter(([, { start, end }]) => start.some((time, row) => end[row] > time));
  const moments = [
    ...tracks.flatMap(([, { start, end }]) => [start, end]),
    ...[...queues.values(), process].flatMap(({ entries, exits }) => [entries, exits]),
    ...facts.otherMoments,
  ];
  return {
    ...facts,
    version: ++scenesMade,
    process,
    finished: byFinish.map((row) => inProcess.parts[row]),
    queuesToShow: route.filter(isShown),
    kinds: new Set(lasting.map(([kind]) => kind)),
    moments,
  };
}

/**
 * The first instant after a time at which anything happens; Infinity if none.
 * @param {Scene[]} scenes
 * @param {number} time
 */
function eventAfter(scenes, time) {
  const columns = scenes.flatMap(({ moments }) => moments);
  return columns.reduce((first, column) => Math.min(first, column[passed(column, time)] ?? Infinity), Infinity);
}

/**
 * The last instant at or before a time at which anything happened.
 * @param {Scene[]} scenes
 * @param {number} time
 */
function eventUpTo(scenes, time) {
  const columns = scenes.flatMap(({ moments }) => moments);
  return columns.reduce((last, column) => Math.max(last, column[passed(column, time) - 1] ?? 0), scenes[0].begin);
}
