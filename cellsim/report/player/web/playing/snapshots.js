"use strict";
// What is where at one instant. It follows analysis/snapshots.py.
/* exported unitStatesOf, headOf */

/**
 * @param {Track} track
 * @param {number} time
 */
function rowAt({ start, end }, time) {
  const row = passed(start, time) - 1;
  return row >= 0 && time < end[row] ? row : null;
}

/**
 * The share of an activity that is done. It stands still while the unit is down.
 * @param {Lane} lane
 * @param {number} start
 * @param {number} end
 * @param {number} time
 */
function progressOf({ stops }, start, end, time) {
  const whole = end - start - timeWithin(stops, start, end);
  return whole > 0 ? (time - start - timeWithin(stops, start, time)) / whole : 0;
}

/**
 * How far a unit has got: with its activity or, for a vehicle, along its track.
 * @param {Lane} lane
 * @param {string} kind
 * @param {number} done
 */
function shownProgress({ stage }, kind, done) {
  if (kind === "blocked") return 1;
  if (stage.kind !== "vehicle" || kind === "travel") return done;
  return kind === "empty" ? 1 - done : 0;
}

/** @param {string} kind */
const stateWords = (kind) => (Object.hasOwn(RUN.stateWords, kind) ? RUN.stateWords[kind] : kind);

/**
 * What a unit is doing, and its turn among those that do the same.
 * @param {Lane} lane
 * @param {number} time
 * @returns {UnitState & { turn: number }}
 */
function unitStateOf(lane, time) {
  const underWay = Object.entries(lane.tracks).flatMap(([kind, track]) => {
    const row = rowAt(track, time);
    return row === null ? [] : [{ kind, part: track.parts[row], start: track.start[row], end: track.end[row] }];
  });
  const stop = STOPS.find((each) => underWay.some(({ kind }) => kind === each));
  // One activity may lie within another, as rework does within work.
  const others = underWay.filter(({ kind }) => !STOPS.includes(kind)).sort((a, b) => a.start - b.start);
  const latest = others.at(-1);
  const idle = lane.stage.kind === "vehicle" ? "waiting" : "idle";
  const state = stateWords(stop ?? latest?.kind ?? idle);
  if (!latest) return { progress: 0, state, part: null, turn: 0 };
  const part = Math.max(...others.map((each) => each.part));
  const progress = shownProgress(lane, latest.kind, progressOf(lane, latest.start, latest.end, time));
  return part === NOBODY ? { progress, state, part: null, turn: latest.start } : { progress, state, part, turn: part };
}

/**
 * The states of one stage's units.
 * @param {Scene} scene
 * @param {Stage} stage
 * @param {number} time
 * @returns {UnitState[]}
 */
function unitStatesOf({ lanes }, stage, time) {
  const states = lanes.filter((lane) => lane.stage === stage).map((lane) => unitStateOf(lane, time));
  // In the built-in cell a vehicle gets no further than those ahead of it on the same trip.
  let [furthestOut, furthestBack] = [1, 0];
  for (const each of stage.keepsOrder ? [...states].sort((a, b) => a.turn - b.turn) : []) {
    if (each.part !== null) furthestOut = each.progress = Math.min(furthestOut, each.progress);
    else if (each.progress) furthestBack = each.progress = Math.max(furthestBack, each.progress);
  }
  return states.map(({ progress, state, part }) => ({ progress, state, part }));
}

/**
 * How many parts are in a queue.
 * @param {Queue} queue
 * @param {number} time
 */
const countIn = ({ entries, exits }, time) => passed(entries, time) - passed(exits, time);

/**
 * The first few parts in a queue. There may be 100,000 of them in each frame.
 * @param {Queue} queue
 * @param {number} time
 * @param {number} most
 */
function headOf(queue, time, most) {
  const count = Math.min(most, countIn(queue, time));
  const parts = [];
  for (let row = 0; parts.length < count; row++) {
    if (time < queue.end[row] && queue.start[row] <= time) parts.push(queue.parts[row]);
  }
  return parts;
}
