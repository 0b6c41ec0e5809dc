"use strict";
// The Gantt chart. It is drawn once for a scene and a zoom; playing only moves the veil.

const RELEASE_LANES = 0.5;
const DUE_LANES = 1.2;
const BUFFER_LANES = 0.5;
const MOST_BARS_A_PIXEL = 2;
// The class and the share of the lane's height of each kind of activity that is not work on a job.
const LOOKS = { empty: ["returns", 1 / 4], "set-up": ["setup", 1], blocked: ["blocked", 0.7], repair: ["repair", 1], down: ["down", 1], "off shift": ["off-shift", 1] };

/** The rows from top to bottom, each with its height in lanes. A large fleet shares the height of three. */
function rowsOf({ lanes, queues, queuesToShow, hasReleases, hasDueDates }) {
  const ofAQueue = ({ name, label, kind }) => ({ name: `${kind === "buffer" ? "" : "for "}${shorten(label, 12)}`, queue: queues.get(name), pitch: BUFFER_LANES });
  return [
    ...(hasReleases ? [{ name: "", layer: "release", pitch: RELEASE_LANES }] : []),
    ...lanes.map((lane) => ({ name: shorten(lane.name, 16), lane, pitch: Math.min(1, 3 / lane.stage.units) })),
    ...(hasDueDates ? [{ name: "Due", layer: "due", pitch: DUE_LANES }] : []),
    ...queuesToShow.map(ofAQueue),
  ];
}

class GanttView {
  constructor(root, isSmall) {
    this.root = root;
    this.isSmall = isSmall;
    this.view = [0, 1]; // shares of the makespan, so that a zoom outlasts a change of order
  }

  layer(name) {
    return this.root.querySelector(`.${name}`);
  }

  get zoomed() {
    return this.view[1] - this.view[0] < 1 - 1e-9;
  }

  x(time) {
    return (((time - this.begin) / this.span - this.view[0]) / (this.view[1] - this.view[0])) * this.width;
  }

  /** Where a pointer is, from 0 at the plot's left edge to 1 at its right. */
  across(clientX) {
    return (clientX - this.root.getBoundingClientRect().left - this.left) / this.width;
  }

  timeAt(across) {
    return this.begin + (this.view[0] + across * (this.view[1] - this.view[0])) * this.span;
  }

  zoom(factor, across) {
    const narrowest = 1 / (20 * Math.max(...this.scene.lanes.map(({ work }) => work.start.length), 1));
    const size = Math.min(1, Math.max(narrowest, (this.view[1] - this.view[0]) / factor));
    this.setView((this.timeAt(across) - this.begin) / this.span - across * size, size);
  }

  pan(screens) {
    const size = this.view[1] - this.view[0];
    this.setView(this.view[0] + screens * size, size);
  }

  setView(start, size) {
    const clamped = Math.min(1 - size, Math.max(0, start));
    this.view = [clamped, clamped + size];
    this.onView();
  }

  /** Turns the page when the cursor leaves a zoomed chart. */
  follow(time) {
    const across = this.x(time) / this.width;
    if (this.zoomed && (across < 0 || across > 1)) this.pan(across - 0.1);
  }

  draw(scene, begin, end) {
    Object.assign(this, { scene, begin, span: end - begin || RUN.ticksPerUnit });
    this.redraw();
  }

  redraw() {
    const rows = rowsOf(this.scene).filter(({ queue }) => !(queue && this.isSmall));
    const lanesHigh = rows.reduce((sum, { pitch }) => sum + pitch, 0);
    this.em = parseFloat(getComputedStyle(this.root).fontSize);
    const axisLines = RUN.calendar ? 3.2 : 2;
    this.root.style.height = `${axisLines + (this.isSmall ? 1.6 * lanesHigh : Math.min(3 + 2.5 * lanesHigh, 12 + 1.5 * lanesHigh))}rem`;
    const names = this.isSmall ? RUN.laneNames : rows.map(({ name }) => name);
    this.left = Math.max(3.6 * this.em, 1.35 * Math.max(...names.map((name) => widthInEms(shorten(name, 16)))) * this.em + 10);
    this.width = Math.max(1, this.root.clientWidth - this.left - this.em);
    this.height = this.root.clientHeight - axisLines * this.em;
    this.root.classList.toggle("zoomed", this.zoomed);
    this.layer("plot").style.cssText = `left:${this.left}px;width:${this.width + 2}px;height:${this.height}px`;
    let top = 0;
    this.rows = rows.map((row) => {
      const pitch = (row.pitch / lanesHigh) * this.height;
      top += pitch;
      return { ...row, centre: top - 0.55 * pitch, height: 0.72 * pitch };
    });
    const titles = this.rows
      .filter(({ lane }) => !lane || lane.unit % Math.ceil(lane.stage.units / 4) === 0)
      .map(({ name, lane, centre }) => svg("text", { class: lane ? "lane" : "level-name", x: this.left - 8, y: centre }, name));
    const lanes = this.rows.filter(({ lane }) => lane).map((row) => this.lane(row));
    const queues = this.rows.filter(({ queue }) => queue);
    const levels = queues.map((row) => this.level(row, Math.max(1, ...queues.map(({ queue }) => queue.peak))));
    const peak = ({ queue, centre }) => svg("text", { class: "peak", x: this.width - 2, y: centre }, `peak ${grouped.format(queue.peak)}`);
    const dates = dateShapes(this);
    const work = [...lanes.flatMap(({ bars }) => bars), ...lanes.flatMap(({ labels }) => labels)];
    const content = this.plot([...work, ...levels, ...dates.lines, this.criticalPath()]);
    this.layer("gantt").replaceChildren(...axisOf(this), ...titles, content);
    // They are known from the outset, so they stand above the veil.
    this.layer("dates").replaceChildren(svg("g", { transform: `translate(${this.left})` }, ...dates.markers, ...queues.map(peak)));
  }

  show(time, litJob, wholePlan) {
    const x = Math.min(this.width + 4, Math.max(-3, this.x(time)));
    this.layer("future").style.cssText = `width:${this.width + 8}px;transform:translateX(${x}px)`;
    this.layer("future").classList.toggle("lifted", wholePlan);
    const key = litJob === null ? "" : `${this.scene.version} ${litJob} ${this.view} ${this.width}`;
    if (key === this.spotlit) return;
    this.spotlit = key;
    this.layer("spotlight").replaceChildren(...(key ? [this.spotlight(litJob)] : []));
  }

  /** The job whose bar is under the pointer, or null. */
  jobAt({ clientX, clientY }) {
    const [across, y] = [this.across(clientX), clientY - this.root.getBoundingClientRect().top];
    const lane = this.rows.find(({ lane, centre, height }) => lane && Math.abs(y - centre) <= height / 2)?.lane;
    if (!lane || across < 0 || across > 1) return null;
    const { jobOfPart, hasLots } = this.scene;
    const time = this.timeAt(across);
    const row = passed(lane.work.start, time) - 1;
    const job = jobOfPart[lane.work.parts[row]];
    const isInALot = hasLots && job === jobOfPart[lane.work.parts[row + 1]];
    if (job !== undefined && (isInALot || this.x(lane.work.end[row]) + 2 >= across * this.width)) return job;
    return jobOfPart[unitStateOf(lane, time).part] ?? null;
  }

  plot(children) {
    return svg("svg", { x: this.left, width: this.width, height: this.height }, ...children);
  }

  /** Far outside the plot, browsers draw shapes imprecisely. */
  edge(time) {
    return Math.min(this.width + 5, Math.max(-5, this.x(time)));
  }

  /** The rows of a track that are in view, each with its left and right edge. Many thin ones are joined. */
  visible({ start, end }) {
    const [first, last] = [passed(end, this.timeAt(0)), passed(start, this.timeAt(1))];
    const areMany = last - first > 4 * MOST_BARS_A_PIXEL * this.width;
    const found = [];
    for (let row = first; row < last; row++) {
      const [left, right] = [this.edge(start[row]), this.edge(end[row])];
      if (areMany && right - found.at(-1)?.[1] < 1 / MOST_BARS_A_PIXEL) found.at(-1)[2] += right - left;
      else found.push([row, left, right]);
    }
    return found;
  }

  box(left, right, centre, height) {
    const gap = right - left > 6 ? 0.5 : 0;
    return `M${(left + gap).toFixed(2)} ${centre - height / 2}H${(right - gap).toFixed(2)}v${height}H${(left + gap).toFixed(2)}z`;
  }

  lane(row) {
    const { lane, centre, height } = row;
    const lots = lotsIn(this, lane);
    const fills = [...RUN.colours.map(([fill]) => fill), "var(--accent)"];
    const shapes = fills.map(() => []);
    const dense = lots.filter(({ isDense }) => isDense);
    const thin = new Set(dense.map(({ job }) => job));
    for (const [at, left, right] of this.visible(lane.work)) {
      const job = this.scene.jobOfPart[lane.work.parts[at]];
      if (!thin.has(job)) shapes.at(JOBS.colours[job] ?? -1).push(this.box(left, right, centre, height));
    }
    const kind = shapes.flat().length > this.width / 12 ? "bars dense" : "bars";
    const parts = shapes.map((d, i) => svg("path", { class: kind, d: d.join(""), style: `fill:${fills[i]}` }));
    const down = this.visible(lane.stops).map((found) => found.slice(1));
    return {
      bars: [...lots.flatMap((lot) => lotShapes(this, row, lot)), ...parts, ...this.others(row, dense)],
      labels: lots.flatMap((lot) => this.label(row, lot, down)),
    };
  }

  label({ lane, centre, height }, { job, left, right, isFilled, isDense }, down) {
    if (job === undefined || (isDense && lane.stage.kind !== "machine")) return [];
    const [from, to] = this.clearOf(down, left, right);
    const fitted = (along, across) => (along > 5 ? Math.min(this.em * 1.1, across, along / widthInEms(JOBS.shortNames[job])) : 0);
    const level = fitted(to - from - 4, height);
    const isUpright = level < 9 && this.scene.hasLots;
    const size = isUpright ? fitted(height - 2, to - from) : level;
    if (size < (isUpright ? 8 : 9)) return [];
    const style = `font-size:${size}px` + (isFilled ? `;fill:${coloursOf(job)[1]}` : "");
    const place = { x: (from + to) / 2, y: centre };
    if (isUpright) place.transform = `rotate(-90 ${place.x} ${place.y})`;
    return [svg("text", { class: isFilled ? "" : "haloed", ...place, style }, JOBS.shortNames[job])];
  }

  /** Where a name can stand: the part of its bar before the first stop, or after the last. */
  clearOf(down, left, right) {
    const [from, to] = [Math.max(0, left), Math.min(this.width, right)];
    const stops = to - from > 9 ? down.filter(([start, end]) => end > from && start < to) : [];
    if (!stops.length) return [from, to];
    return stops[0][0] - from >= to - stops.at(-1)[1] ? [from, stops[0][0]] : [stops.at(-1)[1], to];
  }

  /** What is not work on a job. Within a dense lot, returns and blocking show as shares instead. */
  others({ lane, centre, height }, denseLots) {
    const lefts = denseLots.map(({ left }) => left);
    const isInADenseLot = (left) => left < denseLots[passed(lefts, left) - 1]?.right;
    const boxesOf = (kind) =>
      this.visible(Object.hasOwn(lane.tracks, kind) ? lane.tracks[kind] : NO_TRACK).filter(
        ([, left, right]) => right > left && !(SHOWN_AS_SHARES.includes(kind) && isInADenseLot(left)),
      );
    const shape = (boxes, share, attributes) =>
      boxes.length ? [svg("path", { ...attributes, d: boxes.map(([, left, right]) => this.box(left, right, centre, share * height)).join("") })] : [];
    const own = RUN.ownKinds.flatMap(([kind, fill, stroke]) => {
      const boxes = boxesOf(kind);
      const named = boxes.filter(([, left, right]) => right - left > 0.85 * this.em * widthInEms(kind) + 4 && height > this.em);
      const names = named.map(([, left, right]) => svg("text", { class: "own-kind", x: (left + right) / 2, y: centre }, kind));
      return [...shape(boxes, 0.8, { class: "own", fill, stroke }), ...names];
    });
    const known = Object.entries(LOOKS).flatMap(([kind, [look, share]]) => shape(boxesOf(kind), share, { class: `${look} at-a-${lane.stage.kind}` }));
    return [...own, ...known];
  }

  level({ queue, centre, height }, fullest) {
    const [floor, step] = [centre + height / 2, height / fullest];
    const [from, to] = [this.timeAt(0), this.timeAt(1)];
    const changes = [queue.entries, queue.exits].flatMap((times) => times.slice(passed(times, from), passed(times, to)));
    const steps = [...new Set([from, ...changes])]
      .sort((a, b) => a - b)
      .map((time) => `H${this.edge(time).toFixed(2)}V${(floor - countIn(queue, time) * step).toFixed(2)}`);
    return svg("path", { class: "level", d: `M-5 ${floor}${steps.join("")}H${this.width + 5}V${floor}z` });
  }

  criticalPath() {
    const legs = this.scene.path.filter(({ start, end }) => end >= this.timeAt(0) && start <= this.timeAt(1));
    // Among many legs the lines between the lanes would hide the chart.
    const joint = legs.length > 25 ? "M" : "L";
    const strokes = legs.map(({ resource, vehicle, start, end }, i) => {
      const { centre, height } = this.rows.find(({ lane }) => lane?.stage.name === resource && lane.unit === vehicle);
      return `${i ? joint : "M"}${this.edge(start)} ${centre + 0.62 * height}H${this.edge(end)}`;
    });
    return svg("path", { class: "critical", d: strokes.join("") });
  }

  /** An outline round each of a job's bars, or round its whole lot; and its waits, if it is one part. */
  spotlight(job) {
    const { jobOfPart } = this.scene;
    const isALot = jobOfPart.indexOf(job) !== jobOfPart.lastIndexOf(job);
    const shapes = this.rows.flatMap(({ lane, queue, centre, height }) => {
      const { parts, start, end } = lane?.work ?? (isALot ? null : queue) ?? NO_TRACK;
      const rows = [...parts.keys()].filter((row) => jobOfPart[parts[row]] === job);
      const spans = isALot && rows.length ? [[start[rows[0]], end[rows.at(-1)]]] : rows.map((row) => [start[row], end[row]]);
      const d = spans.map(([from, to]) => this.box(this.edge(from), this.edge(to), centre, height)).join("");
      return d ? [svg("path", { class: lane ? "lit" : "wait", d })] : [];
    });
    return this.plot(shapes);
  }
}
