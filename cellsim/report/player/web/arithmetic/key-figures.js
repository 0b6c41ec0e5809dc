"use strict";
// The key figures of a timetable. What each one is comes from the Python side, in RUN.activities.

/** @typedef {[string, string]} Span */
/** @typedef {{ uptime(time: number): number }} Clock */
/**
 * @typedef {object} Timeline
 * @property {Record<string, number[]>} at The ticks of each instant, by position.
 * @property {{ parts: number[] }} line Which part stands at each position.
 * @property {{ book: { pieces: number[] | null } }} cell The pieces in each part, if there are trays.
 * @property {Record<string, Clock>} planned Each resource's clock with its downtime alone.
 * @property {Record<string, Clock>} onShift The same with only its time off shift.
 * @property {Record<string, Clock[]>} units The clocks of its machine or vehicles, with repairs too.
 * @property {(resource: string, position: number) => Clock} unit
 */

/** @param {number[]} values */
const sumOfAll = (values) => values.reduce((sum, value) => sum + value, 0);

/** @param {number[]} values */
const highestOfAll = (values) => values.reduce((highest, value) => Math.max(highest, value));

/**
 * Each part's time in a span.
 * @param {Timeline} timeline
 * @param {Span} span
 */
function timesIn({ at }, [start, end]) {
  return at[start].map((time, position) => at[end][position] - time);
}

/**
 * How long a resource is up within a span of all the parts, until the run ends.
 * @param {Timeline} timeline
 * @param {string} resource
 * @param {Span} span
 * @param {number} makespan
 */
function uptimeIn({ at, unit }, resource, [start, end], makespan) {
  const byPart = at[start].map((time, position) => {
    const { uptime } = unit(resource, position);
    return uptime(Math.min(at[end][position], makespan)) - uptime(Math.min(time, makespan));
  });
  return sumOfAll(byPart);
}

/**
 * A resource's shares of the time, by state. `use` is the share of its uptime in which it works or sets up.
 * @param {Timeline} timeline
 * @param {string} resource
 * @param {number} makespan
 */
function sharesOf(timeline, resource, makespan) {
  const { ACTIVITIES, BUSY_STATES } = RUN.activities;
  const length = makespan || 1;
  const units = timeline.units[resource];
  const whole = units.length * length;
  const up = sumOfAll(units.map(({ uptime }) => uptime(length)));
  /** @type {Record<string, number>} */
  const ticks = { setup: 0, blocked: 0 };
  for (const [state, span] of ACTIVITIES[resource]) {
    ticks[state] = (ticks[state] ?? 0) + uptimeIn(timeline, resource, span, makespan);
  }
  ticks.busy = sumOfAll(BUSY_STATES.map((state) => ticks[state] ?? 0));
  ticks.starved = up - ticks.busy - ticks.setup - ticks.blocked;
  ticks.down = whole - up;
  ticks.repair = units.length * timeline.planned[resource].uptime(length) - up;
  ticks.off_shift = length - timeline.onShift[resource].uptime(length);
  const shares = Object.entries(ticks).map(([state, time]) => [state, time / whole]);
  return { ...Object.fromEntries(shares), use: (ticks.busy + ticks.setup) / (up || 1) };
}

/**
 * The most that are within a span at once, and their mean number.
 * @param {Timeline} timeline
 * @param {Span} span
 * @param {number} makespan
 * @param {number[]} weights What the part at each position counts for.
 */
function levelOf(timeline, span, makespan, weights) {
  const [entries, exits] = span.map((instant) => timeline.at[instant]);
  const soFar = [0];
  weights.forEach((weight, position) => soFar.push(soFar[position] + weight));
  const counts = entries.map((time) => soFar[passed(entries, time)] - soFar[passed(exits, time)]);
  const stays = timesIn(timeline, span).map((time, position) => time * weights[position]);
  return { peak: highestOfAll(counts), mean: sumOfAll(stays) / (makespan || 1) };
}

/* exported kpisOf */
/** @param {Timeline} timeline */
function kpisOf(timeline) {
  const { LEVELS } = RUN.activities;
  const makespan = highestOfAll(timeline.at[LEVELS.wip[1]]);
  const flowTimes = timesIn(timeline, LEVELS.wip);
  const ones = flowTimes.map(() => 1);
  const pieces = timeline.line.parts.map((part) => timeline.cell.book.pieces?.[part] ?? 1);
  const shares = Object.keys(timeline.units).map((resource) => [resource, sharesOf(timeline, resource, makespan)]);
  const levels = Object.entries(LEVELS).map(([name, span]) => [name, levelOf(timeline, span, makespan, name === "wip" ? pieces : ones)]);
  return {
    shares: Object.fromEntries(shares),
    levels: Object.fromEntries(levels),
    pieces: sumOfAll(pieces),
    meanFlow: sumOfAll(flowTimes.map((time, position) => time * pieces[position])) / sumOfAll(pieces),
    longestFlow: highestOfAll(flowTimes),
  };
}
