"use strict";
// A row for each order: its wait, its time on each machine, its due date, and how late it is.

const MOST_ORDER_ROWS = 1000;
const EMS_FOR_AN_AXIS_LABEL = 6.5;

/**
 * @typedef {object} OrderSchedule
 * @property {Record<string, number[]>} at
 * @property {PlannedJob[]} plan
 * @property {number} makespan
 */

/**
 * A mark from one instant to another, placed by shares of the chart's width.
 * @param {string} kind
 * @param {number} from
 * @param {number} to
 * @param {number} end
 */
function markBetween(kind, from, to, end) {
  const [left, right] = [from, to].map((time) => (100 * Math.min(end, Math.max(0, time))) / end);
  return html("i", { class: kind, style: `left:${left}%;width:${right - left}%` });
}

/**
 * @param {OrderSchedule} schedule
 * @param {PlannedJob} planned
 * @param {number} end
 */
function orderRow({ at }, planned, end) {
  const { job, first, last, release, finish, due, lateness } = planned;
  const isLate = (lateness ?? 0) > 0;
  const marks = [
    markBetween("waits", Math.min(release, at.S_b[first]), at.S_b[first], end),
    markBetween("on-ma", at.S_a[first], at.F_a[last], end),
    markBetween("on-mb", at.S_b[first], at.F_b[last], end),
  ];
  if (due !== null && isLate) marks.push(markBetween("overdue", due, finish, end));
  if (due !== null && due <= end) marks.push(markBetween("due", due, due, end));
  const name = html("span", { title: JOBS.names[job] }, html("b", { style: `background:${coloursOf(job)[0]}` }), JOBS.shortNames[job]);
  const verdict = html("span", {}, isLate ? lateByWords(planned) : "");
  return html("li", { "data-job": job, class: isLate ? "late" : "" }, name, html("div", {}, ...marks), verdict);
}

/**
 * Evenly spaced instants in words, as many as there is room for.
 * @param {HTMLElement} axis
 * @param {number} end
 */
function showOrderAxis(axis, end) {
  const ems = axis.clientWidth / parseFloat(getComputedStyle(axis).fontSize);
  const count = Math.max(1, Math.floor(ems / EMS_FOR_AN_AXIS_LABEL));
  const power = 10 ** Math.floor(Math.log10(end / count));
  const step = Math.ceil(end / count / power) * power;
  const evenTimes = Array.from({ length: Math.ceil(end / step) }, (_, index) => index * step);
  const times = RUN.calendar ? evenTimes.map((time) => Math.max(0, ticksAt(wallAt(time) - (wallAt(time) % DAY)))) : evenTimes;
  const labels = [];
  let free = 0;
  for (const time of times) {
    if (time < free || time > end * (1 - 0.7 / count)) continue;
    labels.push(html("i", { style: `left:${(100 * time) / end}%` }, RUN.calendar ? dayAndClock(wallAt(time))[0] : number(time)));
    free = time + (0.85 * end) / count;
  }
  axis.replaceChildren(...labels);
}

/* exported showOrderChart */
/** @param {OrderSchedule} schedule */
function showOrderChart(schedule) {
  const card = byId("orders-card");
  card.hidden = !JOBS.isOrderBook;
  if (card.hidden || !card.hasAttribute("open")) return;
  const end = horizonOf(schedule) || 1;
  const rows = schedule.plan.slice(0, MOST_ORDER_ROWS).map((planned) => orderRow(schedule, planned, end));
  byId("order-rows").replaceChildren(...rows);
  byId("order-rows-cut").hidden = rows.length === schedule.plan.length;
  byId("order-ma").textContent = `on ${RUN.labels.Ma}`;
  byId("order-mb").textContent = `on ${RUN.labels.Mb}`;
  showOrderAxis(byId("order-axis"), end);
}
