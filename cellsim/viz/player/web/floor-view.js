"use strict";
// The floor: stations, parts and the AGV. A place is rebuilt only when its jobs change.

class FloorView {
  constructor(root) {
    this.root = root;
  }

  /** Draws the fixtures, in one row or, on a narrow screen, in two. */
  layOut() {
    const plan = RUN.plans[this.root.parentNode.clientWidth < 700 ? "narrow" : "wide"];
    if (plan === this.plan) return;
    Object.assign(this, { plan, holders: {}, machines: {}, shown: {} });
    this.root.setAttribute("viewBox", `0 0 ${plan.size.join(" ")}`);
    this.root.replaceChildren(
      ...Object.entries(plan.stations).flatMap(([place, station]) => this.station(place, station)),
      ...plan.arrows.map(([x, y]) => svg("path", { class: "guide", d: `M${x - 3} ${y - 7}l6 7-6 7` })),
      ...this.track(),
    );
  }

  station(place, { title, x, y, width, height, slots }) {
    const isMachine = place in WORK;
    const nodes = [
      svg("rect", { class: `station${isMachine ? " machine" : ""}`, x, y, width, height, rx: 10 }),
      svg("text", { class: "title", x: x + width / 2, y: y - 14 }, title),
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

  track() {
    const [[start, rail], [end]] = this.plan.track;
    const [x, y] = this.plan.track_title;
    const inOneRow = start < end;
    this.agvState = svg("text", { class: "quiet", x, y });
    this.vehicle = svg(
      "g",
      { id: "vehicle" },
      svg("rect", { class: "quiet", x: -42, y: -24, width: 84, height: 14, rx: 5 }),
      ...[-26, 26].map((cx) => svg("circle", { class: "wheel", cx, cy: -7, r: 7 })),
      (this.holders.AGV = svg("g", { "data-place": "AGV" })),
    );
    this.agvPrefix = inOneRow ? "" : "AGV ";
    return [
      svg("path", { class: "guide", d: `M${Math.min(start, end) - 44} ${rail + 2}H${Math.max(start, end) + 44}` }),
      svg("text", { class: "title", x, y: 14 }, inOneRow ? "AGV" : ""),
      this.agvState,
      this.vehicle,
    ];
  }

  show(schedule, time, litJob) {
    const floor = floorAt(schedule.at, time);
    for (const place of PLACES) {
      const [first, end] = floor.positions[place];
      const key = `${schedule.version} ${first} ${end} ${litJob}`;
      if (this.shown[place] === key) continue;
      this.shown[place] = key;
      this.holders[place].replaceChildren(...this.queue(schedule, place, first, end, litJob));
    }
    for (const [place, { done, state }] of Object.entries(this.machines)) {
      const [first, end] = floor.positions[place];
      done.setAttribute("width", 100 * floor.progress[place]);
      setText(state, first < end ? "working" : "idle");
    }
    const [[start, rail], [end]] = this.plan.track;
    this.vehicle.setAttribute("transform", `translate(${start + (end - start) * floor.agvAt} ${rail})`);
    setText(this.agvState, this.agvPrefix + floor.agvState);
  }

  queue(schedule, place, first, end, litJob) {
    const slots = place === "AGV" ? [[0, -40]] : [...this.plan.stations[place].slots];
    const nodes = [];
    if (end - first > slots.length) {
      // The unloading station shows its latest arrivals; the others, who is next.
      const [x, y] = place === "unloading" ? slots.shift() : slots.pop();
      nodes.push(svg("text", { class: "more", x, y }, `+${grouped.format(end - first - slots.length)}`));
      if (place === "unloading") first = end - slots.length;
    }
    slots.slice(0, end - first).forEach((slot, i) => {
      nodes.push(this.part(slot, schedule.order[first + i], litJob));
    });
    return nodes;
  }

  part([x, y], job, litJob) {
    const [width, height] = RUN.partSize;
    const [fill, ink] = coloursOf(job);
    const label = shorten(RUN.names[job], 10);
    const size = Math.min(16, (width - 6) / widthInEms(label));
    return svg(
      "g",
      { class: job === litJob ? "part lit" : "part", "data-job": job },
      svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5, fill }),
      svg("text", { x, y, style: `fill:${ink};font-size:${size}px` }, label),
    );
  }
}
