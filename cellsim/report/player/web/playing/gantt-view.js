"use strict";
// The Gantt chart. It is drawn once for a schedule and a zoom; playing only moves the veil.

const RELEASE_LANES = 0.5;
const DUE_LANES = 1.2;
const BUFFER_LANES = 0.5;
/** A buffer of no places has nothing to show. */
const buffersOf = (cell) => Object.keys(BUFFERS).filter((name) => cell[name.toLowerCase()] !== 0);
const lanesHigh = (cell) =>
  resourcesOf(cell).length -
  1 +
  Math.min(cell.agv_count, 3) +
  BUFFER_LANES * buffersOf(cell).length +
  (cell.has_releases ? RELEASE_LANES : 0) +
  (JOBS.hasDueDates ? DUE_LANES : 0);

/** The rows from top to bottom, with their heights in shares of the plot's. */
function rowsOf(cell) {
  const { agv_count: count, has_releases } = cell;
  const fleet = Math.min(count, 3);
  const lane = 1 / lanesHigh(cell);
  const vehicles = Array.from({ length: count }, (_, v) => [
    count > 1 ? `AGV ${v + 1}` : "AGV",
    "AGV",
    (lane * fleet) / count,
    v,
  ]);
  const rows = [
    ...(has_releases ? [["", "release", RELEASE_LANES * lane]] : []),
    ...(cell.has_loading ? [["Load", "loading", lane]] : []),
    [shorten(MA, 12), "Ma", lane],
    ...vehicles,
    [shorten(MB, 12), "Mb", lane],
    ...(cell.has_unloading ? [["Unload", "unloading", lane]] : []),
    ...(JOBS.hasDueDates ? [["Due", "due", DUE_LANES * lane]] : []),
    ...buffersOf(cell).map((name) => [name, name, BUFFER_LANES * lane]),
  ];
  let top = 0;
  return rows.map(([name, resource, pitch, vehicle = 0]) => {
    top += pitch;
    return {
      name,
      resource,
      vehicle,
      every: resource === "AGV" ? count : 1,
      centre: top - 0.55 * pitch,
      height: 0.72 * pitch,
    };
  });
}

class GanttView {
  constructor(root) {
    this.root = root;
    this.view = [0, 1]; // shares of the makespan, so that a zoom outlasts a change of order
  }

  get zoomed() {
    return this.view[1] - this.view[0] < 1 - 1e-9;
  }

  x(time) {
    return ((time / this.span - this.view[0]) / (this.view[1] - this.view[0])) * this.width;
  }

  /** Where a pointer is, from 0 at the plot's left edge to 1 at its right. */
  across(clientX) {
    return (clientX - this.root.getBoundingClientRect().left - this.left) / this.width;
  }

  timeAt(across) {
    return (this.view[0] + across * (this.view[1] - this.view[0])) * this.span;
  }

  zoom(factor, across) {
    const narrowest = 1 / (20 * this.schedule.line.parts.length);
    const size = Math.min(1, Math.max(narrowest, (this.view[1] - this.view[0]) / factor));
    this.setView(this.timeAt(across) / this.span - across * size, size);
  }

  pan(screens) {
    const size = this.view[1] - this.view[0];
    this.setView(this.view[0] + screens * size, size);
  }

  setView(start, size) {
    const clamped = Math.min(1 - size, Math.max(0, start));
    this.view = [clamped, clamped + size];
    this.draw(this.schedule);
    this.onView();
  }

  /** Turns the page when the cursor leaves a zoomed chart. */
  follow(time) {
    const across = this.x(time) / this.width;
    if (this.zoomed && (across < 0 || across > 1)) this.pan(across - 0.1);
  }

  draw(schedule) {
    this.schedule = schedule;
    this.span = horizonOf(schedule) || RUN.ticksPerUnit;
    this.em = parseFloat(getComputedStyle(this.root).fontSize);
    const count = schedule.cell.agv_count;
    const axisLines = RUN.calendar ? 3.2 : 2;
    this.root.style.height = `${3 + axisLines + 2.5 * lanesHigh(schedule.cell)}rem`;
    const longestName = Math.max(...rowsOf(schedule.cell).map(({ name }) => widthInEms(name)));
    this.left = Math.max(3.6 * this.em, 1.35 * longestName * this.em + 10);
    this.width = Math.max(1, this.root.clientWidth - this.left - this.em);
    this.height = this.root.clientHeight - axisLines * this.em;
    this.root.classList.toggle("zoomed", this.zoomed);
    byId("plot").style.cssText = `left:${this.left}px;width:${this.width + 2}px;height:${this.height}px`;
    this.rows = rowsOf(schedule.cell).map((row) => ({ ...row, centre: row.centre * this.height, height: row.height * this.height }));
    const names = this.rows
      .filter(({ vehicle }) => vehicle % Math.ceil(count / 4) === 0)
      .map(({ name, resource, centre }) =>
        svg("text", { class: resource in WORKING ? "lane" : "level-name", x: this.left - 8, y: centre }, name),
      );
    const lanes = this.rows.filter(({ resource }) => resource in WORKING).map((row) => this.lane(row));
    const buffers = this.rows.filter(({ resource }) => resource in BUFFERS);
    const levels = buffers.map((row) => this.level(row));
    const peak = ({ resource, centre }) =>
      svg("text", { class: "peak", x: this.width - 2, y: centre }, `peak ${grouped.format(schedule.kpis.levels[resource.toLowerCase()].peak)}`);
    const dates = dateShapes(this);
    const work = [...lanes.flatMap(({ bars }) => bars), ...lanes.flatMap(({ labels }) => labels)];
    const content = this.plot([...work, ...levels, ...dates.lines, this.criticalPath()]);
    byId("gantt").replaceChildren(...axisOf(this), ...names, content);
    // They are known from the outset, so they stand above the veil.
    byId("dates").replaceChildren(svg("g", { transform: `translate(${this.left})` }, ...dates.markers, ...buffers.map(peak)));
  }

  show(time, litJob, wholePlan) {
    const x = Math.min(this.width + 4, Math.max(-3, this.x(time)));
    byId("future").style.cssText = `width:${this.width + 8}px;transform:translateX(${x}px)`;
    byId("future").classList.toggle("lifted", wholePlan);
    const key = litJob === null ? "" : `${this.schedule.version} ${litJob} ${this.view} ${this.width}`;
    if (key === this.spotlit) return;
    this.spotlit = key;
    byId("spotlight").replaceChildren(...(key ? [this.spotlight(this.schedule.plan.find(({ job }) => job === litJob))] : []));
  }

  /** The job whose bar is under the pointer, or null. */
  jobAt({ clientX, clientY }) {
    const [across, y] = [this.across(clientX), clientY - this.root.getBoundingClientRect().top];
    const row = this.rows.find(({ resource, centre, height }) => resource in WORKING && Math.abs(y - centre) <= height / 2);
    if (!row || across < 0 || across > 1) return null;
    const { at, line } = this.schedule;
    const last = passed(at[WORKING[row.resource][0]], this.timeAt(across)) - 1;
    const k = last - ((last - row.vehicle + row.every) % row.every);
    if (k < 0) return null;
    const isInALot = line.jobs[k] === line.jobs[k + row.every];
    return isInALot || this.x(at[BLOCKED[row.resource][1]][k]) + 2 >= across * this.width ? line.jobs[k] : null;
  }

  /** The row in which the job at position k meets a resource or a buffer. */
  rowFor(name, k) {
    return this.rows.find(({ resource, vehicle, every }) => resource === name && k % every === vehicle);
  }

  plot(children) {
    return svg("svg", { x: this.left, width: this.width, height: this.height }, ...children);
  }

  /** Far outside the plot, browsers draw shapes imprecisely. */
  edge(time) {
    return Math.min(this.width + 5, Math.max(-5, this.x(time)));
  }

  /** The positions whose stay between two instants is in view, with its left and right edge. */
  *visible({ vehicle, every }, start, end) {
    const { at } = this.schedule;
    // The column "t_ab done" need not rise, but it lies between two that do.
    const last = passed(at[start === "t_ab done" ? "T_a" : start], this.timeAt(1));
    for (let k = passed(at[end === "t_ab done" ? "T_b" : end], this.timeAt(0)); k < last; k++) {
      if (k % every === vehicle) yield [k, this.edge(at[start][k]), this.edge(at[end][k])];
    }
  }

  box(left, right, centre, height) {
    const gap = right - left > 6 ? 0.5 : 0;
    return `M${(left + gap).toFixed(2)} ${centre - height / 2}H${(right - gap).toFixed(2)}v${height}H${(left + gap).toFixed(2)}z`;
  }

  lane(row) {
    const { centre, height } = row;
    const lots = lotsIn(this, row);
    const shapes = RUN.colours.map(() => []);
    const thin = new Set(lots.filter(({ isDense }) => isDense).map(({ job }) => job));
    for (const [k, left, right] of this.visible(row, ...WORKING[row.resource])) {
      const job = this.schedule.line.jobs[k];
      if (!thin.has(job)) shapes[JOBS.colours[job]].push(this.box(left, right, centre, height));
    }
    const kind = shapes.flat().length > this.width / 12 ? "bars dense" : "bars";
    const parts = shapes.map((d, i) => svg("path", { class: kind, d: d.join(""), fill: RUN.colours[i][0] }));
    const down = this.edges(this.schedule.unit(row.resource, row.vehicle).stops);
    return {
      bars: [...lots.flatMap((lot) => lotShapes(this, row, lot)), ...parts, ...this.stops(row, thin)],
      labels: lots.flatMap((lot) => this.label(row, lot, down)),
    };
  }

  label({ resource, centre, height }, { job, left, right, isFilled, isDense }, down) {
    if (isDense && !(resource in SETTING_UP)) return [];
    const [from, to] = this.clearOf(down, left, right);
    const fitted = (along, across) => (along > 5 ? Math.min(this.em * 1.1, across, along / widthInEms(JOBS.shortNames[job])) : 0);
    const level = fitted(to - from - 4, height);
    const isUpright = level < 9 && JOBS.hasLots;
    const size = isUpright ? fitted(height - 2, to - from) : level;
    if (size < (isUpright ? 8 : 9)) return [];
    const style = `font-size:${size}px` + (isFilled ? `;fill:${coloursOf(job)[1]}` : "");
    const place = { x: (from + to) / 2, y: centre };
    if (isUpright) place.transform = `rotate(-90 ${place.x} ${place.y})`;
    return [svg("text", { class: isFilled ? "" : "haloed", ...place, style }, JOBS.shortNames[job])];
  }

  edges(windows) {
    const inView = windows.filter(([start, end]) => end >= this.timeAt(0) && start <= this.timeAt(1));
    return inView.map((window) => window.map((time) => this.edge(time)));
  }

  /** Where a name can stand: the part of its bar before the first stop, or after the last. */
  clearOf(down, left, right) {
    const [from, to] = [Math.max(0, left), Math.min(this.width, right)];
    const stops = to - from > 9 ? down.filter(([start, end]) => end > from && start < to) : [];
    if (!stops.length) return [from, to];
    return stops[0][0] - from >= to - stops.at(-1)[1] ? [from, stops[0][0]] : [stops.at(-1)[1], to];
  }

  /** What is not work on a part: empty returns, set-ups, blocking, repairs and downtime. */
  stops(row, denseJobs) {
    const shape = (kind, spans, share) => {
      const boxes = spans
        .filter(([left, right]) => right > left)
        .map((span) => this.box(...span, row.centre, share * row.height));
      return boxes.length ? [svg("path", { class: kind, d: boxes.join("") })] : [];
    };
    const between = (instants, skipped = denseJobs) =>
      [...this.visible(row, ...instants)].filter(([k]) => !skipped.has(this.schedule.line.jobs[k])).map((found) => found.slice(1));
    const setups = row.resource in SETTING_UP ? between(SETTING_UP[row.resource], new Set()) : [];
    const returns = row.resource === "AGV" ? between(RETURNING) : [];
    return [
      ...shape("returns", returns, 1 / 4),
      ...shape("setup", setups, 1),
      ...shape(`blocked at-${row.resource}`, between(BLOCKED[row.resource]), 0.7),
      ...shape("repair", this.edges(this.schedule.unit(row.resource, row.vehicle).repairs), 1),
      ...shape("down", this.edges(this.schedule.cell.down[row.resource]), 1),
      ...shape("off-shift", this.edges(this.schedule.cell.off_shift[row.resource] ?? []), 1),
    ];
  }

  level(row) {
    const { at, kpis } = this.schedule;
    const { resource: buffer, centre, height } = row;
    const [enter, leave] = BUFFERS[buffer];
    const [floor, step] = [centre + height / 2, height / Math.max(1, kpis.levels.ba.peak, kpis.levels.bb.peak)];
    const changes = [...this.visible(row, enter, leave)].flatMap(([k]) => [at[enter][k], at[leave][k]]);
    const steps = [...new Set(changes)]
      .sort((a, b) => a - b)
      .map((time) => {
        const waiting = passed(at[enter], time) - passed(at[leave], time);
        return `H${this.edge(time).toFixed(2)}V${(floor - waiting * step).toFixed(2)}`;
      });
    return svg("path", { class: "level", d: `M-5 ${floor}${steps.join("")}H${this.width + 5}V${floor}z` });
  }

  criticalPath() {
    const legs = this.schedule.path.filter(({ start, end }) => end >= this.timeAt(0) && start <= this.timeAt(1));
    // Among many legs the lines between the lanes would hide the chart.
    const joint = legs.length > 25 ? "M" : "L";
    const strokes = legs.map(({ resource, first, start, end }, i) => {
      const { centre, height } = this.rowFor(resource, first);
      return `${i ? joint : "M"}${this.edge(start)} ${centre + 0.62 * height}H${this.edge(end)}`;
    });
    return svg("path", { class: "critical", d: strokes.join("") });
  }

  spotlight({ first, last }) {
    const shapes = Object.entries({ ...WORKING, ...(last > first ? {} : BUFFERS) }).flatMap(([name, [start, end]]) => {
      if (!this.rowFor(name, first)) return [];
      const { at } = this.schedule;
      const { centre, height } = this.rowFor(name, first);
      const d = this.box(this.edge(at[start][first]), this.edge(at[end][last]), centre, height);
      return svg("path", { class: name in WORKING ? "lit" : "wait", d });
    });
    return this.plot(shapes);
  }
}
