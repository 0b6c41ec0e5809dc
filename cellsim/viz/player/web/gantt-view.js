"use strict";
// The Gantt chart. It is drawn once for a schedule and a zoom; playing only moves the veil.

// Rows as [centre, height], in shares of the plot's height.
const ROWS = { Ma: [0.11, 0.18], AGV: [0.36, 0.18], Mb: [0.61, 0.18], Ba: [0.81, 0.09], Bb: [0.935, 0.09] };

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
    const narrowest = 1 / (20 * this.schedule.order.length);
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
    this.span = schedule.makespan || RUN.ticksPerUnit;
    this.em = parseFloat(getComputedStyle(this.root).fontSize);
    this.left = 3.6 * this.em;
    this.width = Math.max(1, this.root.clientWidth - this.left - this.em);
    this.height = this.root.clientHeight - 2 * this.em;
    this.root.classList.toggle("zoomed", this.zoomed);
    byId("plot").style.cssText = `left:${this.left}px;width:${this.width + 2}px;height:${this.height}px`;
    const names = Object.keys(ROWS).map((name) =>
      svg("text", { class: name in WORK ? "lane" : "level-name", x: this.left - 8, y: this.row(name)[0] }, name),
    );
    const lanes = Object.keys(WORK).flatMap((lane) => this.lane(lane));
    const levels = Object.keys(BUFFERS).flatMap((buffer) => this.level(buffer));
    const content = this.plot([this.returns(), ...lanes, ...levels, this.criticalPath()]);
    byId("gantt").replaceChildren(...this.axis(), ...names, content);
  }

  show(time, litJob, wholePlan) {
    const x = Math.min(this.width + 4, Math.max(-3, this.x(time)));
    byId("future").style.cssText = `width:${this.width + 8}px;transform:translateX(${x}px)`;
    byId("future").classList.toggle("lifted", wholePlan);
    const key = litJob === null ? "" : `${this.schedule.version} ${litJob} ${this.view} ${this.width}`;
    if (key === this.spotlit) return;
    this.spotlit = key;
    byId("spotlight").replaceChildren(...(key ? [this.spotlight(this.schedule.order.indexOf(litJob))] : []));
  }

  /** The job whose bar is under the pointer, or null. */
  jobAt({ clientX, clientY }) {
    const [across, y] = [this.across(clientX), clientY - this.root.getBoundingClientRect().top];
    const lane = Object.keys(WORK).find((name) => Math.abs(y - this.row(name)[0]) <= this.row(name)[1] / 2);
    if (!lane || across < 0 || across > 1) return null;
    const [starts, ends] = WORK[lane].map((instant) => this.schedule.at[instant]);
    const k = passed(starts, this.timeAt(across)) - 1;
    return k >= 0 && this.x(ends[k]) + 2 >= across * this.width ? this.schedule.order[k] : null;
  }

  row(name) {
    return ROWS[name].map((share) => share * this.height);
  }

  plot(children) {
    return svg("svg", { x: this.left, width: this.width, height: this.height }, ...children);
  }

  /** Far outside the plot, browsers draw shapes imprecisely. */
  edge(time) {
    return Math.min(this.width + 5, Math.max(-5, this.x(time)));
  }

  /** The positions whose stay between two instants is in view, with its left and right edge. */
  *visible(start, end) {
    const { at } = this.schedule;
    const last = passed(at[start], this.timeAt(1));
    for (let k = passed(at[end], this.timeAt(0)); k < last; k++) yield [k, this.edge(at[start][k]), this.edge(at[end][k])];
  }

  box(left, right, centre, height) {
    const gap = right - left > 6 ? 0.5 : 0;
    return `M${(left + gap).toFixed(2)} ${centre - height / 2}H${(right - gap).toFixed(2)}v${height}H${(left + gap).toFixed(2)}z`;
  }

  lane(name) {
    const [centre, height] = this.row(name);
    const shapes = RUN.colours.map(() => []);
    const labels = [];
    for (const [k, left, right] of this.visible(...WORK[name])) {
      const job = this.schedule.order[k];
      shapes[RUN.colourOfJob[job]].push(this.box(left, right, centre, height));
      const room = Math.min(this.width, right) - Math.max(0, left) - 4;
      const size = room > 5 ? Math.min(this.em * 1.1, room / widthInEms(RUN.names[job])) : 0;
      if (size < 9) continue;
      const style = `fill:${coloursOf(job)[1]};font-size:${size}px`;
      labels.push(svg("text", { x: Math.max(0, left) + 2 + room / 2, y: centre, style }, RUN.names[job]));
    }
    const kind = shapes.flat().length > this.width / 12 ? "bars dense" : "bars";
    return [...shapes.map((d, i) => svg("path", { class: kind, d: d.join(""), fill: RUN.colours[i][0] })), ...labels];
  }

  returns() {
    const [centre, height] = this.row("AGV");
    const shapes = [...this.visible("U", "R")].map(([, left, right]) => this.box(left, right, centre, height / 4));
    return svg("path", { class: "returns", d: shapes.join("") });
  }

  level(buffer) {
    const { at, kpis } = this.schedule;
    const [enter, leave] = BUFFERS[buffer];
    const [centre, height] = this.row(buffer);
    const [floor, step] = [centre + height / 2, height / Math.max(1, kpis.levels.Ba.peak, kpis.levels.Bb.peak)];
    const changes = [...this.visible(enter, leave)].flatMap(([k]) => [at[enter][k], at[leave][k]]);
    const steps = [...new Set(changes)].sort((a, b) => a - b).map((time) => {
      const waiting = passed(at[enter], time) - passed(at[leave], time);
      return `H${this.edge(time).toFixed(2)}V${(floor - waiting * step).toFixed(2)}`;
    });
    return [
      svg("path", { class: "level", d: `M-5 ${floor}${steps.join("")}H${this.width + 5}V${floor}z` }),
      svg("text", { class: "peak", x: this.width - 2, y: centre }, `peak ${grouped.format(kpis.levels[buffer].peak)}`),
    ];
  }

  criticalPath() {
    const points = Object.entries(this.schedule.path.legs).flatMap(([lane, leg]) =>
      leg.map((time) => `${this.edge(time)},${this.row(lane)[0] + this.row(lane)[1] / 2 + 4}`),
    );
    return svg("polyline", { class: "critical", points: points.join(" ") });
  }

  axis() {
    const [start, end] = [this.timeAt(0), this.timeAt(1)];
    const spacing = this.em * (3 + 0.6 * number(Math.round(this.span)).length);
    const rough = Math.max(1, ((end - start) * spacing) / this.width);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
    const y = this.height + this.em;
    const nodes = [svg("text", { class: "quiet level-name", x: this.left - 14, y }, shorten(RUN.unit, 4) || "time")];
    for (let time = Math.ceil(start / step) * step; time <= end; time += step) {
      const [x, label] = [this.left + this.x(time), number(Math.abs(time))];
      const half = (widthInEms(label) * this.em) / 2;
      nodes.push(svg("path", { class: "grid", d: `M${x} 0V${this.height}` }));
      if (x - half > this.left - 10 && x + half < this.root.clientWidth) nodes.push(svg("text", { class: "quiet", x, y }, label));
    }
    return nodes;
  }

  spotlight(k) {
    const shapes = Object.entries({ ...WORK, ...BUFFERS }).map(([name, instants]) => {
      const [left, right] = instants.map((instant) => this.edge(this.schedule.at[instant][k]));
      return svg("path", { class: name in WORK ? "lit" : "wait", d: this.box(left, right, ...this.row(name)) });
    });
    return this.plot(shapes);
  }
}
