"use strict";
// The plan on show as a CSV file, with the columns that `cellsim run --plan` writes.

/** @param {number} wall Seconds on the wall clock. */
const isoDateOf = (wall) => new Date(1000 * (wall - SECONDS_BEFORE_1970)).toISOString().slice(0, 19);

/* exported dueOnTheWall */
/**
 * The second on the wall clock at which a job is due. A bare date lasts until its midnight.
 * @param {PlannedJob} planned
 */
function dueOnTheWall({ job, due }) {
  const given = JOBS.givenDueDates[job];
  if (!given) return wallAt(due ?? 0, true);
  const moment = given.includes("T") ? `${given}Z` : `${given}T24:00:00Z`;
  return Date.parse(moment) / 1000 + SECONDS_BEFORE_1970;
}

/**
 * A spreadsheet would run some texts as formulas; an apostrophe makes them text.
 * @param {string} text
 */
function csvText(text) {
  const safe = /^[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** @param {PlannedJob} planned */
function datesOf({ job, start, finish, due }) {
  const dueAt = due === null ? "" : (JOBS.givenDueDates[job] ?? isoDateOf(wallAt(due, true)));
  return [isoDateOf(wallAt(start)), isoDateOf(wallAt(finish, true)), dueAt];
}

/* exported planFileOf */
/** @param {PlannedJob[]} plan */
function planFileOf(plan) {
  const titles = ["job", "quantity", "release", "start", "finish", "due", "lateness"];
  const rows = plan.map((planned) => {
    const { job, release, start, finish, due, lateness } = planned;
    const times = [release, start, finish, due, lateness].map((ticks) => (ticks === null ? "" : plainTime(ticks)));
    return [csvText(JOBS.names[job]), JOBS.quantity[job], ...times, ...(RUN.calendar ? datesOf(planned) : [])];
  });
  const header = RUN.calendar ? [...titles, "start_at", "finish_at", "due_at"] : titles;
  // Excel needs the byte-order mark to see UTF-8.
  return `\ufeff${[header, ...rows].map((row) => row.join(",")).join("\r\n")}\r\n`;
}
