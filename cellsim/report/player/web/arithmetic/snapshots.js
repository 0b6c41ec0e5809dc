"use strict";
// What is where at one instant. Jobs never overtake, so every column rises and can be bisected.

const PLACES = ["loading", ...Object.keys(STAYS), "unloading"];
const MOVES_ON = [...Object.values(STAYS).map(([enter]) => enter), IN_THE_CELL[1]];
const BUFFERS = { Ba: STAYS.Ba, Bb: STAYS.Bb };

/** Runs of positions as one list that is never written out: there may be 100,000 in each frame. */
function runsOf(runs) {
  const length = runs.reduce((sum, [first, end]) => sum + end - first, 0);
  const slice = (from = 0, to = length) => {
    const positions = [];
    let before = 0;
    for (const [first, end] of runs) {
      for (let i = Math.max(from, before); i < Math.min(to, before + end - first); i++) positions.push(first + i - before);
      before += end - first;
    }
    return positions;
  };
  return { length, slice };
}
const runOf = (first, end) => runsOf([[first, end]]);

/** Each place's positions as [first, end), those that are released but not yet in, the machines and the vehicles. */
function snapshotOf({ at, cell, line, planned, onShift, unit }, time) {
  const edges = [at.S_a.length, ...MOVES_ON.map((instant) => passed(at[instant], time)), 0];
  const positions = Object.fromEntries(PLACES.map((place, i) => [place, [edges[i + 1], edges[i]]]));
  const done = (resource, [start, end], k) => {
    const { uptime } = unit(resource, k);
    return time < at[end][k] ? (uptime(time) - uptime(at[start][k])) / (uptime(at[end][k]) - uptime(at[start][k])) : 1;
  };
  const unlessStopped = (resource, number, state) => {
    const stops = { "off shift": onShift[resource], down: planned[resource], "under repair": unit(resource, number) };
    return Object.keys(stops).find((word) => stops[word].isDown(time)) ?? state;
  };
  // A vehicle gets no further than those ahead of it on the same trip.
  const driven = (trip, end, k) => Math.min(done("AGV", trip, k), k > passed(at[end], time) ? driven(trip, end, k - 1) : 1);
  const machine = (name) => {
    const [first, end] = positions[STAY_AT_A_STATION[name] ?? name];
    const coming = passed(at[WORKING[name][0]], time);
    const [begins, ends] = SETTING_UP[name]?.map((instant) => at[instant][coming]) ?? [];
    if (begins <= time && time < ends) {
      return { progress: done(name, SETTING_UP[name], coming), state: unlessStopped(name, 0, "setting up") };
    }
    const progress = first < end ? done(name, WORKING[name], first) : 0;
    return { progress, state: unlessStopped(name, 0, first === end ? "idle" : progress === 1 ? "blocked" : "working") };
  };
  const vehicle = (_, number) => {
    const last = passed(at.T_a, time) - 1;
    const k = last - ((last - number + cell.agv_count) % cell.agv_count);
    let [place, state, load] = [0, "waiting", null];
    if (time < at.U[k]) {
      [place, load] = [driven(WORKING.AGV, "T_b", k), k];
      state = place === 1 ? "blocked" : "loaded";
    } else if (time < at.R[k]) [place, state] = [1 - driven(DRIVING_EMPTY, "R", k), "returning empty"];
    return { at: place, state: unlessStopped("AGV", number, state), load };
  };
  const vehicles = Array.from({ length: cell.agv_count }, vehicle);
  const [next] = positions.loading;
  const isThere = ({ job, last }) => last >= next && cell.book.release[job] <= time;
  const released = runsOf(line.lots.filter(isThere).map(({ first, last }) => [Math.max(first, next), last + 1]));
  const machines = resourcesOf(cell).filter((name) => name !== "AGV").map((name) => [name, machine(name)]);
  return { positions, released, machines: Object.fromEntries(machines), vehicles };
}

/** Every rising list of instants at which something happens. */
function momentsOf({ at, cell, units }) {
  const windows = [
    ...Object.values(cell.down),
    ...Object.values(units)
      .flat()
      .map(({ repairs }) => repairs),
  ];
  const instants = [...MOVES_ON, ...Object.values(SETTING_UP).flat(), "L", "F_a", "T_b", "R"];
  const releases = [...cell.book.release].sort((a, b) => a - b);
  return [...instants.map((instant) => at[instant]), releases, ...windows.map((each) => each.flat())];
}

/** The first instant after the time at which anything happens; Infinity if none. */
function eventAfter({ moments }, time) {
  return Math.min(...moments.map((column) => column[passed(column, time)] ?? Infinity));
}

/** The last instant at or before the time at which anything happened. */
function eventUpTo({ moments }, time) {
  return Math.max(...moments.map((column) => column[passed(column, time) - 1] ?? 0));
}
