"use strict";
// Interprets the table of rules, for orders and cells that were never simulated. Times are whole ticks.

const { WORKING, SETTING_UP, STAND_INS } = RUN.activities;
const { Ma: MA, Mb: MB } = RUN.labels;
RUN.traced = Object.fromEntries(Object.entries(RUN.tracedSteps).map(([instant, steps]) => [instant, timesOf(steps)]));

/** Ma, the AGV, Mb, and each station that takes time. */
const resourcesOf = (cell) => routeOf(cell).filter(({ units }) => units).map(({ name }) => name);
const finishesOf = (at) => at.X ?? at.F_b;

/** Whether an instant is 0 because its part waits in Bb at the start. */
const isPast = (line, instant, k) => k < line.waiting && !RUN.fromBbOn.includes(instant);

/** For each instant, the terms that apply to a cell, with `back` filled in. */
function rulesOf(cell) {
  const holds = ([setting, value]) => cell[setting] === value;
  const applies = ({ back_by, when, unless }) =>
    cell[back_by] !== null && Object.entries(when).every(holds) && !Object.entries(unless).some(holds);
  const filledIn = (term) => (term.back_by ? { ...term, back: cell[term.back_by] } : term);
  const rules = Object.entries(RUN.table).map(([instant, terms]) => [instant, terms.filter(applies).map(filledIn)]);
  return Object.fromEntries(rules.filter(([, terms]) => terms.length));
}

/** How long an operation or a set-up takes for the part at position k, repairs included. */
function durationOf(cell, line, operation, k) {
  if (operation in cell.book.setups) return line[operation][k];
  if (k < line.waiting && !RUN.fromBbOn.includes(WORKING[RUN.resourceOf[operation]][0])) return 0;
  const part = line.parts[k];
  const work = cell.work[operation]?.[part] ?? cell[operation];
  return (cell.failures[operation]?.[part] ?? []).reduce((sum, [, repair]) => sum + repair, work);
}

/** A function that says what a term comes to at position k; -1 where it drops out. */
function termTimesIn(cell, line, at) {
  const clocks = uptimeClocksOf(cell);
  return ({ instant, back, work }, k) => {
    if (k < back) return -1;
    const start = (at[instant] ?? line[instant])[k - back];
    return work ? clocks[RUN.resourceOf[work]].after(start, durationOf(cell, line, work, k - back)) : start;
  };
}

/** A function from a line of parts to its timetable: a column for each instant. */
function timetablerOf(cell) {
  const rules = Object.entries(rulesOf(cell));
  return (line) => {
    const at = Object.fromEntries(rules.map(([instant]) => [instant, []]));
    const timeOf = termTimesIn(cell, line, at);
    for (const k of line.parts.keys()) {
      for (const [instant, terms] of rules) {
        let latest = 0;
        if (!isPast(line, instant, k)) for (const term of terms) latest = Math.max(latest, timeOf(term, k));
        at[instant].push(latest);
      }
    }
    return at;
  };
}

const timetableOf = (cell, order) => timetablerOf(cell)(lineOf(cell, order));
