"use strict";
// The critical path of a timetable, as the Python side defines it.

/** Legs up to the finish of the part at position k, found by walking back along the latest term of each rule. */
function criticalPathOf({ at, cell, line, unit, latestTerm }, k = at.F_b.length - 1) {
  const legs = [];
  let instant = cell.has_unloading ? "X" : "F_b";
  while (k >= 0 && instant in at && !isPast(line, instant, k)) {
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
