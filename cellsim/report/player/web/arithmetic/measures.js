"use strict";
// The key figures and the critical path of a timetable, as the Python side defines them.

function kpisOf({ at, planned, units, unit }) {
  const makespan = at.F_b.at(-1);
  const span = makespan || 1;
  const total = ([start, end], resource) => {
    const read = (time, k) => (resource ? unit(resource, k).uptime(Math.min(time, makespan)) : time);
    return at[start].reduce((sum, time, k) => sum + read(at[end][k], k) - read(time, k), 0);
  };
  const highest = (values) => values.reduce((a, b) => Math.max(a, b));
  const level = (enter, leave) => ({
    peak: highest(at[enter].map((time) => passed(at[enter], time) - passed(at[leave], time))),
    mean: total([enter, leave]) / span,
  });
  const shares = {};
  for (const [name, each] of Object.entries(units)) {
    const ofAgv = (instants) => (name === "AGV" ? total(instants, name) : 0);
    const [loaded, empty] = [total(WORKING[name], name), ofAgv(DRIVING_EMPTY)];
    const blocked = total(BLOCKED[name], name) + ofAgv(FOLLOWING_EMPTY);
    const [up, whole] = [each.reduce((sum, { uptime }) => sum + uptime(span), 0), each.length * span];
    const stops = { down: whole - up, repair: each.length * planned[name].uptime(span) - up };
    const setup = name in SETTING_UP ? total(SETTING_UP[name], name) : 0;
    const starved = up - loaded - empty - setup - blocked;
    const parts = { busy: loaded + empty, loaded, empty, setup, blocked, starved, ...stops };
    shares[name] = Object.fromEntries(Object.entries(parts).map(([key, ticks]) => [key, ticks / whole]));
    shares[name].use = (parts.busy + setup) / (up || 1);
  }
  return {
    shares,
    levels: { Ba: level(...BUFFERS.Ba), Bb: level(...BUFFERS.Bb), wip: level(...IN_THE_CELL) },
    meanFlow: total(IN_THE_CELL) / at.S_a.length,
    longestFlow: highest(at.F_b.map((time, k) => time - at.E[k])),
  };
}

/** Legs up to the finish of the part at position k, found by walking back along the latest term of each rule. */
function criticalPathOf({ at, cell, line, unit, latestTerm }, k = at.F_b.length - 1) {
  const legs = [];
  let instant = "F_b";
  while (k >= 0 && instant in at) {
    const term = latestTerm(instant, k);
    const later = legs.at(-1);
    if (term.scarce) later.waitedFor = term.waits_for;
    const isSetup = term.work in cell.book.setups;
    const setup = isSetup ? line[term.work][k] : 0;
    if (isSetup ? setup : term.work) {
      const resource = RUN.resourceOf[term.work];
      const goesOn = later && unit(later.resource, later.first) === unit(resource, k) && !later.waitedFor;
      if (!goesOn) legs.push({ resource, last: k, end: at[`${term.work} done`][k], setup: 0, waitedFor: null });
      Object.assign(legs.at(-1), { first: k, start: at[term.instant][k], setup: legs.at(-1).setup + setup });
    }
    instant = term.instant;
    k -= term.back;
  }
  return legs.reverse();
}
