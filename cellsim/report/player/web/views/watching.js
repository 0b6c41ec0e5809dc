"use strict";
// The page of a log, of a cell of the user's own, or of several runs. Its scenes come ready made.

const MOST_DEEDS_TOLD = 4;
const MOST_ACTIVITIES_LISTED = 12;

/**
 * Times are stored as a unit and the differences in that unit.
 * @param {PackedTrack} packed
 * @returns {Track}
 */
const unpacked = ({ parts, start, end }) => ({ parts, start: timesOf(start), end: timesOf(end) });

/**
 * @param {PackedScene} packed
 * @returns {Scene}
 */
function unpackedScene(packed) {
  const lanes = packed.lanes.map(([stage, unit, tracks]) =>
    laneOf(packed.route[stage], unit, Object.fromEntries(tracks.map(([kind, track]) => [kind, unpacked(track)]))),
  );
  const queues = new Map(packed.queues.map(([stage, track]) => [stage, queueOf(unpacked(track))]));
  const layers = { plan: [], hasReleases: false, hasDueDates: false, otherMoments: [] };
  return sceneFrom({ ...packed, ...layers, lanes, queues, inProcess: unpacked(packed.inProcess), horizon: packed.end });
}

/**
 * What begins or ends in a scene at one of its events.
 * @param {Scene} scene
 * @param {number} time
 */
function deedsIn(scene, time) {
  /** @param {number} part */
  const nameOf = (part) => shorten(JOBS.names[scene.jobOfPart[part]], 28);
  const deeds = scene.lanes.flatMap(({ name, tracks }) =>
    Object.entries(tracks).flatMap(([kind, { parts, start, end }]) => {
      const row = passed(start, time) - 1;
      const ended = passed(end, time) - 1;
      const isWork = kind === "work";
      return [
        end[ended] === time && isWork && parts[ended] !== NOBODY && `${nameOf(parts[ended])} finishes on ${name}.`,
        start[row] === time && (isWork && parts[row] !== NOBODY ? `${nameOf(parts[row])} starts on ${name}.` : `${name}: ${stateWords(kind)}.`),
      ];
    }),
  );
  const joining = scene.route.flatMap(({ name, label, kind }) => {
    const { parts, start } = scene.queues.get(name) ?? NO_TRACK;
    const row = start.indexOf(time);
    return row < 0 || kind === "station" ? [] : [`${nameOf(parts[row])} waits ${kind === "buffer" ? "in" : "for"} ${label}.`];
  });
  return [...deeds.filter(Boolean), ...joining].slice(0, MOST_DEEDS_TOLD).concat(time === scene.end ? ["All jobs are done."] : []);
}

/**
 * A job's activities and waits, for its tooltip.
 * @param {number} job
 * @param {Scene} scene
 */
function activitiesOfJob(job, scene) {
  /** @type {(place: string, track: Track) => [number, number, string][]} */
  const own = (place, { parts, start, end }) => parts.flatMap((part, row) => (scene.jobOfPart[part] === job ? [[start[row], end[row], place]] : []));
  const rows = [
    ...scene.lanes.flatMap(({ name, tracks }) => Object.entries(tracks).flatMap(([kind, track]) => own(kind === "work" ? name : `${name}, ${kind}`, track))),
    ...scene.route.flatMap(({ name, label }) => own(`waiting, ${label}`, scene.queues.get(name) ?? NO_TRACK)),
  ].sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const listed = rows.slice(0, MOST_ACTIVITIES_LISTED).map(([start, end, place]) => [shorten(place, 32), `${instantWords(start, false)} to ${instantWords(end, true)}`]);
  const more = rows.length > listed.length ? [html("p", {}, `and ${rows.length - listed.length} more`)] : [];
  return [html("p", {}, html("strong", {}, JOBS.names[job])), html("dl", {}, ...definitions(listed)), ...more];
}

function watch() {
  const scenes = RUN.scenes.map(unpackedScene);
  const captions = RUN.scenes.map(({ name }) => (scenes.length > 1 ? name : null));
  let told = { time: NaN, words: "" };
  /** @param {number} time */
  const tell = (time) => {
    /** @type {(scene: Scene, at: number) => string[]} */
    const ofOne = (scene, at) => {
      const deeds = deedsIn(scene, time).join(" ");
      return deeds ? [captions[at] ? `[${captions[at]}] ${deeds}` : deeds] : [];
    };
    if (told.time !== time) told = { time, words: scenes.flatMap(ofOne).join(" ") };
    return told.words;
  };
  const player = new Player(captions, { tell, describe: activitiesOfJob });
  player.show(scenes);
  player.showInstant();
  return player;
}

Object.assign(globalThis, { JOBS: RUN.jobs });
Object.assign(globalThis, { player: watch() });
