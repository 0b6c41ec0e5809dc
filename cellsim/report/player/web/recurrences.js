"use strict";
// Interprets the table of rules, for orders and cells that were never simulated. Times are whole ticks.

const { STAYS, IN_THE_CELL, WORKING, BLOCKED, DRIVING_EMPTY, FOLLOWING_EMPTY, RETURNING } = RUN.activities;

/** For each instant, the terms that apply to a cell, with `back` filled in. */
function rulesOf(cell) {
  const holds = ([setting, value]) => cell[setting] === value;
  const applies = ({ back_by, when, unless }) =>
    cell[back_by] !== null && Object.entries(when).every(holds) && !Object.entries(unless).some(holds);
  const filledIn = (term) => (term.back_by ? { ...term, back: cell[term.back_by] } : term);
  return Object.fromEntries(Object.entries(RUN.table).map(([instant, terms]) => [instant, terms.filter(applies).map(filledIn)]));
}

/** How long a job's operation takes, repairs included. */
function durationOf(cell, operation, job) {
  const work = cell.work[operation]?.[job] ?? cell[operation];
  return (cell.failures[operation][job] ?? []).reduce((sum, [, repair]) => sum + repair, work);
}

/** A function that says what a term comes to at position k; -1 where it drops out. */
function termTimesIn(cell, order, at) {
  const clocks = uptimeClocksOf(cell);
  return ({ instant, back, work }, k) => {
    if (k < back) return -1;
    const start = at[instant][k - back];
    return work ? clocks[RUN.resourceOf[work]].after(start, durationOf(cell, work, order[k - back])) : start;
  };
}

/** A column for each instant, by position in the order. */
function timetableOf(cell, order) {
  const rules = Object.entries(rulesOf(cell));
  const at = Object.fromEntries(rules.map(([instant]) => [instant, []]));
  const timeOf = termTimesIn(cell, order, at);
  for (const k of order.keys()) {
    for (const [instant, terms] of rules) at[instant][k] = Math.max(0, ...terms.map((term) => timeOf(term, k)));
  }
  return at;
}
