"use strict";
// What an order book adds to the chart: lots, releases and due dates.

const FEWEST_PIXELS_A_PART = 4;
const MOSTLY_FILLED = 0.7;
const MOST_LATE_JOBS_NAMED = 5;
const MOST_JOBS_MARKED = 12; // each with a marker of its own
const MOST_LATE_LINES = 60;

/** Where the chart ends: at the makespan, or at a due date that is not much later. */
function horizonOf({ makespan, plan }) {
  if (plan.length > MOST_JOBS_MARKED) return makespan;
  return plan.reduce((end, { due }) => (due > end && due <= 1.25 * makespan ? due : end), makespan);
}

/** The jobs in view in a lane, each from the start of its first part to the end of its last. */
function lotsIn(gantt, { resource, vehicle, every }) {
  const { at, line } = gantt.schedule;
  const [begins, ends] = WORKING[resource].map((instant) => at[instant]);
  return line.lots.flatMap(({ job, first, last }) => {
    const positions = [];
    for (let k = first + ((vehicle - (first % every) + every) % every); k <= last; k += every) positions.push(k);
    const [start, end] = [begins[positions[0]], ends[positions.at(-1)]];
    if (!(end >= gantt.timeAt(0) && start <= gantt.timeAt(1))) return [];
    const share = ([from, to]) => positions.reduce((sum, k) => sum + at[to][k] - at[from][k], 0) / (end - start || 1);
    const isLot = positions.length > 1;
    const isDense = isLot && gantt.x(end) - gantt.x(start) < FEWEST_PIXELS_A_PART * positions.length;
    const isFilled = !isLot || share(WORKING[resource]) >= MOSTLY_FILLED;
    return [{ job, left: gantt.edge(start), right: gantt.edge(end), share, isLot, isDense, isFilled }];
  });
}

/** A lot is a pale bar. Where its parts are too thin to draw, each activity fills its share of the height. */
function lotShapes(gantt, { resource, centre, height }, { job, left, right, share, isLot, isDense }) {
  if (!isLot) return [];
  const [fill] = coloursOf(job);
  const shapes = [svg("path", { class: "lot", d: gantt.box(left, right, centre, height), fill })];
  const layers = [["bars dense", WORKING[resource]], ["returns", resource === "AGV" && RETURNING], [`blocked dense at-${resource}`, BLOCKED[resource]]];
  let filled = 0;
  for (const [kind, span] of isDense ? layers.filter(([, span]) => span) : []) {
    const tall = Math.min(height - filled, height * share(span));
    shapes.push(svg("path", { class: kind, d: gantt.box(left, right, centre + height / 2 - filled - tall / 2, tall), fill }));
    filled += tall;
  }
  return shapes;
}

/** The first free level for each span of pixels. */
function levelsOf(spans) {
  const freeFrom = [];
  const levels = [];
  for (const index of [...spans.keys()].sort((a, b) => spans[a][0] - spans[b][0])) {
    const [start, end] = spans[index];
    const free = freeFrom.findIndex((from) => from < start);
    levels[index] = free < 0 ? freeFrom.length : free;
    freeFrom[levels[index]] = end;
  }
  return levels;
}

/** Markers for releases and due dates, and a line from each late job's due date to its finish. */
function dateShapes(gantt) {
  const { plan } = gantt.schedule;
  const [markers, lines] = [[], []];
  const isInView = (x) => x >= -1 && x <= gantt.width + 1;
  const marker = (job, x, y, outline, kind = "") =>
    isInView(x) && markers.push(svg("path", { class: kind, d: `M${x} ${y}${outline}z`, fill: coloursOf(job)[0] }));
  const heights = (row, levels) => {
    const pitch = Math.min(0.8 * gantt.em, row.height / Math.max(1, ...levels));
    return levels.map((level) => pitch * level);
  };
  const areMany = plan.length > MOST_JOBS_MARKED;
  /** One marker for the dates that fall close together, with their number beside it. */
  const counts = (xs, y, outline) => {
    const groups = [];
    for (const x of xs.filter(isInView).sort((a, b) => a - b)) {
      if (x - groups.at(-1)?.x < 2.4 * gantt.em) groups.at(-1).count++;
      else groups.push({ x, count: 1 });
    }
    for (const { x, count } of groups) {
      markers.push(svg("path", { class: "counted", d: `M${x} ${y - 5}${outline}z` }), svg("text", { class: "count", x: x + 7, y }, String(count)));
    }
  };
  const releaseRow = gantt.rowFor("release", 0);
  if (releaseRow && areMany) {
    counts(plan.filter(({ release }) => release).map(({ release }) => gantt.x(release)), releaseRow.centre + 2, "h5l-5 9-5-9");
  } else if (releaseRow) {
    const released = plan.filter(({ release }) => release && isInView(gantt.x(release)));
    const xs = released.map(({ release }) => gantt.x(release));
    const above = heights({ height: releaseRow.height - 6 }, levelsOf(xs.map((x) => [x, x + 3])));
    released.forEach(({ job }, i) => marker(job, xs[i], releaseRow.centre + 0.75 * releaseRow.height - above[i], "l-5-8h10"));
  }
  const dueRow = gantt.rowFor("due", 0);
  if (dueRow) {
    const xOf = ({ due }) => gantt.x(Math.max(0, due));
    if (areMany) counts(plan.filter(({ due }) => due !== null).map(xOf), dueRow.centre - dueRow.height / 2 + 5, "l5 5-5 5-5-5");
    const onTime = plan.filter((each) => !areMany && each.due !== null && each.lateness <= 0 && isInView(xOf(each)));
    const late = latestFirst(plan).filter((each) => xOf(each) <= gantt.width && gantt.x(each.finish) >= 0).slice(0, MOST_LATE_LINES);
    const room = late.length <= MOST_LATE_JOBS_NAMED ? 7 * gantt.em : 0;
    const upper = levelsOf(onTime.map((each) => [xOf(each), xOf(each) + 9]));
    const taken = Math.max(-1, ...upper) + 1;
    const lower = levelsOf(late.map((each) => [xOf(each), gantt.x(each.finish) + 9 + room]));
    const top = areMany ? gantt.em : 0;
    const below = heights({ height: dueRow.height - top }, [...upper, ...lower.map((level) => level + taken)]);
    [...onTime, ...late].forEach((each, i) => {
      const y = dueRow.centre - dueRow.height / 2 + 5 + top + below[i];
      if (!areMany) marker(each.job, xOf(each), y - 5, "l5 5-5 5-5-5", each.lateness > 0 ? "late" : "");
      if (each.lateness <= 0) return;
      const end = gantt.edge(each.finish);
      lines.push(svg("path", { class: "overdue", "stroke-width": late.length > 8 ? 1 : 2, d: `M${gantt.edge(each.due)} ${y}H${end}` }));
      const isAfter = end + room < gantt.width;
      const place = { class: isAfter ? "late after" : "late before", x: isAfter ? end + 4 : xOf(each) - 9, y };
      if (room) lines.push(svg("text", place, shorten(JOBS.shortNames[each.job], 16)));
    });
  }
  return { markers, lines };
}
