"use strict";
// The floor: stations, parts and the AGV. A place is rebuilt only when its jobs change.

class FloorView {
  constructor(root) {
    this.root = root;
  }

  /** Draws the fixtures, in one row or, on a narrow screen, in two. */
  layOut(cell) {
    const plans = RUN.plans[this.root.parentNode.clientWidth < 700 ? "narrow" : "wide"];
    const has = [cell.pallets !== null && "pallets", cell.has_loading && "loading", cell.has_unloading && "unloading"];
    const plan = plans[has.filter(Boolean).join(" ")];
    if (plan === this.plan && cell === this.cell) return;
    Object.assign(this, { plan, cell, holders: {}, machines: {}, benches: {}, shown: {} });
    this.root.setAttribute("viewBox", `0 0 ${plan.size.join(" ")}`);
    this.root.replaceChildren(
      ...Object.entries(plan.stations).flatMap(([place, station]) => this.station(place, station)),
      ...this.timedStations(),
      ...plan.arrows.map(([x, y]) => svg("path", { class: "guide", d: `M${x - 3} ${y - 7}l6 7-6 7` })),
      ...this.track(),
      ...(plan.rack ? this.palletRack(plan.rack) : []),
    );
  }

  station(place, { title, x, y, width, height, slots }) {
    const isMachine = place in SETTING_UP;
    if (isMachine) title = shorten(RUN.labels[place], 13);
    const places = { Ba: this.cell.ba, Bb: this.cell.bb }[place] ?? null;
    const [w, h] = RUN.partSize;
    if (places === 0) {
      this.holders[place] = svg("g", { "data-place": place });
      return [svg("text", { class: "quiet no-buffer", x: x + width / 2, y: y + height / 2 }, `no ${title}`), this.holders[place]];
    }
    const nodes = [
      svg("rect", { class: `station${isMachine ? " machine" : ""}`, x, y, width, height, rx: 10 }),
      svg("text", { class: "title", x: x + width / 2, y: y - 14 }, places === null ? title : `${title} (${places})`),
      ...slots
        .slice(0, places)
        .map(([cx, cy]) => svg("rect", { class: "place", x: cx - w / 2, y: cy - h / 2, width: w, height: h, rx: 5 })),
      (this.holders[place] = svg("g", { "data-place": place })),
    ];
    if (!isMachine) return nodes;
    const [centre, level] = slots[0];
    const bar = { x: centre - 50, y: level + 28, height: 8, rx: 3 };
    const done = svg("rect", { class: "done", ...bar });
    const state = svg("text", { class: "quiet", x: centre, y: level + 56 });
    this.machines[place] = { done, state };
    return [...nodes, svg("rect", { class: "slot", width: 100, ...bar }), done, state];
  }

  /** A station that takes time has a bench, with a bar under it that fills as the work goes on. */
  timedStations() {
    const { inner_slots, done_label } = this.plan;
    const [w, h] = RUN.partSize;
    const timed = Object.entries(STAY_AT_A_STATION).filter(([, place]) => place in inner_slots);
    const benches = timed.flatMap(([name, place]) => {
      const [[x, y]] = inner_slots[place];
      this.benches[name] = svg("rect", { class: "done", x: x - w / 2, y: y + h / 2 + 4, height: 4 });
      return [svg("rect", { class: "bench", x: x - w / 2 - 2, y: y - h / 2 - 2, width: w + 4, height: h + 4, rx: 6 }), this.benches[name]];
    });
    const holders = Object.keys(inner_slots).map((place) => (this.holders[place] = svg("g", { "data-place": place })));
    const label = done_label ? [svg("text", { class: "quiet", x: done_label[0], y: done_label[1] }, "done")] : [];
    return [...benches, ...holders, ...label];
  }

  /** The number of free pallets, over a row with a mark for each. Many pallets share their marks. */
  palletRack({ x, y, width }) {
    const count = Math.min(this.cell.pallets, RUN.mostPalletsShown);
    const pitch = Math.min(RUN.partSize[0] / 2, width / count);
    const size = { y: y + 5, width: 0.75 * pitch, height: 7, rx: 1.5 };
    const markAt = (_, mark) => svg("rect", { class: "pallet", x: x + (mark + 0.125 - count / 2) * pitch, ...size });
    this.palletMarks = Array.from({ length: count }, markAt);
    this.palletWords = svg("text", { id: "free-pallets", x, y: y - 7 });
    return [this.palletWords, ...this.palletMarks];
  }

  showPallets({ loading, unloading }) {
    const free = Math.max(0, this.cell.pallets - (loading[0] - unloading[1]));
    const words = `${grouped.format(free)} pallet${free === 1 ? "" : "s"} free`;
    setText(this.palletWords, words);
    this.palletWords.style.fontSize = `${Math.min(14, (this.plan.rack.width + 14) / widthInEms(words))}px`;
    this.palletWords.classList.toggle("stopped", !free);
    this.palletMarks.forEach((mark, i, { length }) => mark.classList.toggle("free", i * this.cell.pallets < free * length));
  }

  /** Each vehicle has a row of its own, and all shrink to fit. */
  track() {
    const [[start, bottom], [end]] = this.plan.track;
    const [x, y] = this.plan.track_title;
    const shown = Math.min(this.cell.agv_count, RUN.mostVehiclesShown);
    const pitch = Math.min(RUN.vehicleHeight, this.plan.fleet_height / shown);
    const titled = start < end && shown === 1;
    this.agvState = svg("text", { class: "quiet", x, y: start < end && !titled ? 14 : y });
    this.agvPrefix = titled ? "" : "AGV: ";
    this.vehicles = Array.from({ length: shown }, (_, row) => {
      const body = svg("rect", { class: "quiet", x: -42, y: -24, width: 84, height: 14, rx: 5 });
      const wheels = [-26, 26].map((cx) => svg("circle", { class: "wheel", cx, cy: -7, r: 7 }));
      const holder = svg("g", { "data-place": shown > 1 ? `AGV ${row + 1}` : "AGV" });
      const rail = bottom - pitch * (shown - 1 - row);
      return { body, holder, rail, scale: pitch / RUN.vehicleHeight, node: svg("g", {}, body, ...wheels, holder) };
    });
    const railAt = ({ rail }) =>
      svg("path", { class: "guide", d: `M${Math.min(start, end) - 44} ${rail + 2}H${Math.max(start, end) + 44}` });
    const title = svg("text", { class: "title", x, y: 14 }, titled ? "AGV" : "");
    return [...this.vehicles.map(railAt), title, this.agvState, ...this.vehicles.map(({ node }) => node)];
  }

  show(schedule, time, litJob) {
    const floor = snapshotOf(schedule, time);
    const fill = (holder, place, held) => {
      const key = `${schedule.version} ${held.slice(0, 1)} ${held.length} ${litJob}`;
      if (this.shown[holder.dataset.place] === key) return;
      this.shown[holder.dataset.place] = key;
      holder.replaceChildren(...this.queue(schedule, place, held, litJob));
    };
    const mark = (node, state) => node.classList.toggle("stopped", ["blocked", "down", "under repair"].includes(state));
    for (const [place, holder] of Object.entries(this.holders)) {
      fill(holder, place, place === "loading" ? floor.released : runOf(...floor.positions[place]));
    }
    for (const [place, { done, state }] of Object.entries(this.machines)) {
      done.setAttribute("width", 100 * floor.machines[place].progress);
      setText(state, floor.machines[place].state);
      mark(state, floor.machines[place].state);
    }
    for (const [name, bar] of Object.entries(this.benches)) {
      bar.setAttribute("width", RUN.partSize[0] * floor.machines[name].progress);
      mark(bar, floor.machines[name].state);
    }
    if (this.plan.rack) this.showPallets(floor.positions);
    const [[start], [end]] = this.plan.track;
    this.vehicles.forEach(({ node, body, holder, rail, scale }, row) => {
      const { at, state, load } = floor.vehicles[row];
      node.setAttribute("transform", `translate(${start + (end - start) * at} ${rail}) scale(${scale})`);
      fill(holder, "AGV", load === null ? [] : [load]);
      mark(body, state);
    });
    const states = floor.vehicles.map(({ state }) => state.replace("returning ", ""));
    const tally = [...new Set(states)].sort().map((word) => `${states.filter((each) => each === word).length} ${word}`);
    setText(this.agvState, this.agvPrefix + (states.length > 1 ? tally.slice(0, 3).join(", ") : floor.vehicles[0].state));
    mark(this.agvState, states.length > 1 || states[0]);
  }

  queue(schedule, place, held, litJob) {
    const slots = place === "AGV" ? [[0, -40]] : [...(this.plan.inner_slots[place] ?? this.plan.stations[place].slots)];
    const nodes = [];
    if (held.length > slots.length) {
      // The unloading station shows its latest arrivals; the others, who is next.
      const [x, y] = place === "unloading" ? slots.shift() : slots.pop();
      nodes.push(svg("text", { class: "more", x, y }, `+${grouped.format(held.length - slots.length)}`));
    }
    const first = place === "unloading" ? Math.max(0, held.length - slots.length) : 0;
    held.slice(first, first + slots.length).forEach((k, i) => {
      nodes.push(this.part(slots[i], schedule.line.jobs[k], litJob));
    });
    return nodes;
  }

  part([x, y], job, litJob) {
    const [width, height] = RUN.partSize;
    const [fill, ink] = coloursOf(job);
    const label = shorten(JOBS.shortNames[job], 10);
    const size = Math.min(16, (width - 6) / widthInEms(label));
    return svg(
      "g",
      { class: job === litJob ? "part lit" : "part", "data-job": job },
      svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5, fill }),
      svg("text", { x, y, style: `fill:${ink};font-size:${size}px` }, label),
    );
  }
}
