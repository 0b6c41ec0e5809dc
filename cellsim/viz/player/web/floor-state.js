"use strict";
// What is where at one instant. Jobs never overtake, so every column rises and can be bisected.

const PLACES = ["loading", "Ma", "Ba", "AGV", "Bb", "Mb", "unloading"];
const MOVES_ON = ["S_a", "D_a", "T_a", "U", "S_b", "F_b"];
const WORK = { Ma: ["S_a", "F_a"], AGV: ["T_a", "T_b"], Mb: ["S_b", "F_b"] };
const BLOCKED = { Ma: ["F_a", "D_a"], AGV: ["T_b", "U"], Mb: ["F_b", "F_b"] };
const BUFFERS = { Ba: ["D_a", "T_a"], Bb: ["U", "S_b"] };

/** Each place's positions as [first, end), each machine's progress, and each vehicle. */
function floorAt({ at, cell, clocks }, time) {
  const edges = [at.S_a.length, ...MOVES_ON.map((instant) => passed(at[instant], time)), 0];
  const positions = Object.fromEntries(PLACES.map((place, i) => [place, [edges[i + 1], edges[i]]]));
  const done = (resource, [start, end], k) => {
    const { uptime } = clocks[resource];
    return time < at[end][k] ? (uptime(time) - uptime(at[start][k])) / (uptime(at[end][k]) - uptime(at[start][k])) : 1;
  };
  const unlessDown = (resource, state) => (clocks[resource].isDown(time) ? "down" : state);
  const machine = (name) => {
    const [first, end] = positions[name];
    const progress = first < end ? done(name, WORK[name], first) : 0;
    return { progress, state: unlessDown(name, first === end ? "idle" : progress === 1 ? "blocked" : "working") };
  };
  const vehicle = (_, number) => {
    const last = passed(at.T_a, time) - 1;
    const k = last - ((last - number + cell.count) % cell.count);
    let [place, state, load] = [0, "waiting", null];
    if (time < at.U[k]) {
      [place, load] = [done("AGV", WORK.AGV, k), k];
      state = place === 1 ? "blocked" : "loaded";
    } else if (time < at.R[k]) [place, state] = [1 - done("AGV", ["U", "R"], k), "returning empty"];
    return { at: place, state: unlessDown("AGV", state), load };
  };
  const vehicles = Array.from({ length: cell.count }, vehicle);
  return { positions, machines: { Ma: machine("Ma"), Mb: machine("Mb") }, vehicles };
}

/** Every rising list of instants at which something happens. */
const momentsOf = (at, cell) => [...Object.values(at), ...Object.values(cell.down).map((windows) => windows.flat())];

/** The first instant after the time at which anything happens; Infinity if none. */
function eventAfter({ moments }, time) {
  return Math.min(...moments.map((column) => column[passed(column, time)] ?? Infinity));
}

/** The last instant at or before the time at which anything happened. */
function eventUpTo({ moments }, time) {
  return Math.max(...moments.map((column) => column[passed(column, time) - 1] ?? 0));
}
