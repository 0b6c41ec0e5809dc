"use strict";
// What is where at one instant. Jobs never overtake, so every column rises and can be bisected.

const PLACES = ["loading", "Ma", "Ba", "AGV", "Bb", "Mb", "unloading"];
const MOVES_ON = ["S_a", "D_a", "T_a", "U", "S_b", "F_b"];
const WORK = { Ma: ["S_a", "F_a"], AGV: ["T_a", "T_b"], Mb: ["S_b", "F_b"] };
const BUFFERS = { Ba: ["D_a", "T_a"], Bb: ["U", "S_b"] };

/** How many of a column's instants are at or before the time. */
function passed(column, time) {
  let [low, high] = [0, column.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (column[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Each place's positions as [first, end), the progress of the work, and the AGV. */
function floorAt(at, time) {
  const edges = [at.S_a.length, ...MOVES_ON.map((instant) => passed(at[instant], time)), 0];
  const positions = Object.fromEntries(PLACES.map((place, i) => [place, [edges[i + 1], edges[i]]]));
  const done = ([start, end], k) => (time - at[start][k]) / (at[end][k] - at[start][k]);
  const holds = (place) => positions[place][0] < positions[place][1];
  const progress = {};
  for (const [place, span] of Object.entries(WORK)) {
    progress[place] = holds(place) ? done(span, positions[place][0]) : 0;
  }
  const returns = passed(at.R, time);
  let [agvAt, agvState] = [0, "waiting"];
  if (holds("AGV")) [agvAt, agvState] = [progress.AGV, "loaded"];
  else if (returns < passed(at.U, time)) {
    [agvAt, agvState] = [1 - done(["U", "R"], returns), "returning empty"];
  }
  return { positions, progress, agvAt, agvState };
}

/** The first instant after the time at which anything happens; Infinity if none. */
function eventAfter(at, time) {
  return Math.min(...Object.values(at).map((column) => column[passed(column, time)] ?? Infinity));
}

/** The last instant at or before the time at which anything happened. */
function eventUpTo(at, time) {
  return Math.max(...Object.values(at).map((column) => column[passed(column, time) - 1] ?? 0));
}
