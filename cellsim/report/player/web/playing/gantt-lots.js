"use strict";
// What an order book adds to the chart: lots, releases and due dates.

const FEWEST_PIXELS_A_PART = 4;
const SHOWN_AS_SHARES = ["empty", "blocked"];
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
function lotsIn(gantt, lane) {
  const { jobOfPart, hasLots } = gantt.scene;
  const { parts, start, end } = lane.work;
  const jobAt = (row) => jobOfPart[parts[row]];
  if (!hasLots) return gantt.visible(lane.work).map(([row, left, right]) => ({ job: jobAt(row), left, right, isFilled: true }));
  const firsts = (lane.firstsOfLots ??= [...parts.keys()].filter((row) => !row || jobAt(row) !== jobAt(row - 1)));
  return firsts.flatMap((first, lot) => {
    const count = (firsts[lot + 1] ?? parts.length) - first;
    const [from, to] = [start[first], end[first + count - 1]];
    if (to < gantt.timeAt(0) || from > gantt.timeAt(1) || jobAt(first) === undefined) return [];
    const share = (track) => timeWithin(track, from, to) / (to - from || 1);
    const isLot = count > 1;
    const isDense = isLot && gantt.x(to) - gantt.x(from) < FEWEST_PIXELS_A_PART * count;
    const isFilled = !isLot || share(lane.work) >= MOSTLY_FILLED;
    return [{ job: jobAt(first), left: gantt.edge(from), right: gantt.edge(to), share, isLot, isDense, isFilled }];
  });
}

/** A lot is a pale bar. Where its parts are too thin to draw, each activity fills its share of the height. */
function lotShapes(gantt, { lane, centre, height }, { job, left, right, share, isLot, isDense }) {
  if (!isLot) return [];
  const [fill] = coloursOf(job);
  const shapes = [svg("path", { class: "lot", d: gantt.box(left, right, centre, height), fill })];
  const others = SHOWN_AS_SHARES.map((kind) => [`${LOOKS[kind][0]} dense at-a-${lane.stage.kind}`, lane.tracks[kind]]);
  let filled = 0;
  for (const [kind, track] of isDense ? [["bars dense", lane.work], ...others].filter(([, track]) => track) : []) {
    const tall = Math.min(height - filled, height * share(track));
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
  const { plan } = gantt.scene;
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
  const releaseRow = gantt.rows.find(({ layer }) => layer === "release");
  if (releaseRow && areMany) {
    counts(plan.filter(({ release }) => release).map(({ release }) => gantt.x(release)), releaseRow.centre + 2, "h5l-5 9-5-9");
  } else if (releaseRow) {
    const released = plan.filter(({ release }) => release && isInView(gantt.x(release)));
    const xs = released.map(({ release }) => gantt.x(release));
    const above = heights({ height: releaseRow.height - 6 }, levelsOf(xs.map((x) => [x, x + 3])));
    released.forEach(({ job }, i) => marker(job, xs[i], releaseRow.centre + 0.75 * releaseRow.height - above[i], "l-5-8h10"));
  }
  const dueRow = gantt.rows.find(({ layer }) => layer === "due");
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
