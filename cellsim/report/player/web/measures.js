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
    const [loaded, empty] = [total(WORK[name], name), ofAgv(["U", "back"])];
    const blocked = total(BLOCKED[name], name) + ofAgv(["back", "R"]);
    const [up, whole] = [each.reduce((sum, { uptime }) => sum + uptime(span), 0), each.length * span];
    const stops = { down: whole - up, repair: each.length * planned[name].uptime(span) - up };
    const parts = { busy: loaded + empty, loaded, empty, blocked, starved: up - loaded - empty - blocked, ...stops };
    shares[name] = Object.fromEntries(Object.entries(parts).map(([key, ticks]) => [key, ticks / whole]));
    shares[name].use = parts.busy / (up || 1);
  }
  return {
    shares,
    levels: { Ba: level(...BUFFERS.Ba), Bb: level(...BUFFERS.Bb), wip: level("S_a", "F_b") },
    meanFlow: total(["S_a", "F_b"]) / at.S_a.length,
    longestFlow: highest(at.F_b.map((time, k) => time - at.S_a[k])),
  };
}

/** Legs from time 0 to the makespan, found by walking back to whatever held each step up. */
function criticalPathOf({ at, cell, unit }) {
  const beforeMb = (k) => (k && at.S_b[k] === at.F_b[k - 1] ? ["F_b", k - 1] : ["T_b", k]);
  const placeInBb = (k) => [...(cell.bb ? beforeMb(k - cell.bb) : ["F_b", k - 1]), true];
  const beforeLeaving = (k) => {
    if (at.T_a[k] === at.R[k - cell.count]) return ["R", k - cell.count];
    return at.T_a[k] === at.F_a[k] ? ["F_a", k] : placeInBb(k);
  };
  const beforeMa = (k) =>
    at.S_a[k] > at.F_a[k - 1] ? [...beforeLeaving(k - 1 - cell.ba).slice(0, 2), true] : ["F_a", k - 1];
  const pieces = {
    F_b: ["Mb", "S_b", beforeMb],
    T_b: ["AGV", "T_a", beforeLeaving],
    R: ["AGV", "U", (k) => (at.U[k] > at.T_b[k] ? placeInBb(k) : ["T_b", k])],
    F_a: ["Ma", "S_a", beforeMa],
  };
  const legs = [];
  for (let [instant, k] = ["F_b", at.F_b.length - 1]; k >= 0;) {
    // A vehicle that only followed the one ahead held nothing up.
    while (at[{ T_b: "out", R: "back" }[instant]]?.[k] < at[instant][k]) k--;
    const [resource, start, causeOf] = pieces[instant];
    const [cause, earlier, afterBlocking = false] = causeOf(k);
    const later = legs.at(-1);
    const goesOn = later && unit(later.resource, later.first) === unit(resource, k) && !later.afterBlocking;
    const leg = goesOn ? legs.pop() : { resource, last: k, end: at[instant][k] };
    legs.push({ ...leg, first: k, start: at[start][k], afterBlocking });
    [instant, k] = [cause, earlier];
  }
  return legs.reverse();
}
