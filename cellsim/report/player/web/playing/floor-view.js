"use strict";
// The floor: queues, machines, vehicles and parts. A place is rebuilt only when its parts change.

const ALARMS = ["blocked", "down", "under repair"];
const GLIDE = { duration: 260, easing: "ease-out" };
const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

class FloorView {
  constructor(root) {
    this.root = root;
  }

  /** Draws the fixtures. Each box adds a function to `painters` that shows it at an instant. */
  layOut(scene) {
    const plan = scene.floorPlans[this.root.parentNode.clientWidth < 700 ? "narrow" : "wide"];
    if (plan === this.plan && scene === this.scene) return;
    Object.assign(this, { plan, scene, painters: [], holders: [], whereWas: new Map() });
    this.root.setAttribute("viewBox", `0 0 ${plan.size.join(" ")}`);
    const fixtures = [
      ...plan.boxes.flatMap((box) => this[box.role](box, scene.route.find(({ name }) => name === box.stage))),
      ...plan.arrows.map(([x, y]) => svg("path", { class: "guide", d: `M${x - 3} ${y - 7}l6 7-6 7` })),
      ...(plan.rack ? this.palletRack(plan.rack) : []),
    ];
    this.root.replaceChildren(...fixtures, ...this.holders.map(({ node }) => node));
  }

  title({ x, y, width }, words) {
    if (words === "queue") return svg("text", { class: "quiet", x: x + width / 2, y: y - 14 }, words);
    const text = shorten(words, 22);
    return svg("text", { class: "title", x: x + width / 2, y: y - 14, style: `font-size:${Math.min(18, (width + 20) / 1.1 / widthInEms(text))}px` }, text);
  }

  outline({ x, y, width, height }, kind = "") {
    return svg("rect", { class: `station ${kind}`.trim(), x, y, width, height, rx: 10 });
  }

  /** A place for parts. All of them lie above the fixtures, so that none glides behind a box. */
  holder(place) {
    this.holders.push({ node: svg("g", { "data-place": place }), spots: [], shift: [0, 0] });
    return this.holders.at(-1);
  }

  queue(box, { name, places }) {
    const { x, y, width, height, slots, title } = box;
    if (places === 0) return [svg("text", { class: "quiet no-buffer", x: x + width / 2, y: y + height / 2 }, `no ${shorten(title, 8)}`)];
    const holder = this.holder(title === "queue" ? `queue for ${name}` : name);
    const queue = this.scene.queues.get(name);
    this.painters.push((time) => {
      const count = countIn(queue, time);
      const parts = headOf(queue, time, count > slots.length ? slots.length - 1 : count);
      this.fill(holder, parts, slots, count > parts.length && [slots.at(-1), count - parts.length]);
    });
    const [w, h] = RUN.partSize;
    const free = slots.slice(0, places ?? 0).map(([cx, cy]) => svg("rect", { class: "place", x: cx - w / 2, y: cy - h / 2, width: w, height: h, rx: 5 }));
    return [this.outline(box), this.title(box, places === null ? title : `${title} (${places})`), ...free];
  }

  /** The parts that are done show the latest, as a queue shows who is next. */
  done(box) {
    const holder = this.holder("done");
    this.painters.push((time) => {
      const count = passed(this.scene.process.exits, time);
      const slots = box.slots.slice(count > box.slots.length ? 1 : 0);
      const parts = this.scene.finished.slice(Math.max(0, count - slots.length), count);
      this.fill(holder, parts, slots, count > parts.length && [box.slots[0], count - parts.length]);
    });
    return [this.outline(box), this.title(box, box.title)];
  }

  /** A lone machine has its state under it. Among several, a unit says its state while it has no part. */
  units(box, stage) {
    const isAlone = stage.units === 1;
    const width = isAlone ? 100 : RUN.partSize[0];
    const views = box.slots.map(([x, y], unit) => {
      const bar = { x: x - width / 2, y: y + (isAlone ? 28 : 15), height: isAlone ? 8 : 3, rx: isAlone ? 3 : 1 };
      const words = svg("text", { class: "quiet", x, y: isAlone ? y + 56 : y });
      const holder = this.holder(isAlone ? stage.label : `${stage.label} ${unit + 1}`);
      return { slot: svg("rect", { class: "slot", width, ...bar }), done: svg("rect", { class: "done", ...bar }), words, holder };
    });
    this.painters.push((time) => {
      const states = unitStatesOf(this.scene, stage, time);
      views.forEach(({ done, words, holder }, unit) => {
        const { progress, state, part } = states[unit];
        done.setAttribute("width", width * progress);
        done.classList.toggle("stopped", !isAlone && ALARMS.includes(state));
        this.say(words, isAlone || part === null ? state : "", isAlone ? box.width - 10 : width);
        this.fill(holder, part === null ? [] : [part], [box.slots[unit]]);
      });
    });
    return [this.outline(box, "machine"), this.title(box, box.title), ...views.flatMap(({ slot, done, words }) => [slot, done, words])];
  }

  say(node, state, room) {
    if (node.textContent === state) return;
    node.textContent = state;
    node.style.fontSize = `${Math.min(15, room / widthInEms(state))}px`;
    node.classList.toggle("stopped", ALARMS.includes(state));
  }

  /** The number of free pallets, over a row with a mark for each. Many pallets share their marks. */
  palletRack({ x, y, width }) {
    const count = Math.min(this.scene.pallets, RUN.mostPalletsShown);
    const pitch = Math.min(RUN.partSize[0] / 2, width / count);
    const size = { y: y + 5, width: 0.75 * pitch, height: 7, rx: 1.5 };
    const markAt = (_, mark) => svg("rect", { class: "pallet", x: x + (mark + 0.125 - count / 2) * pitch, ...size });
    this.palletMarks = Array.from({ length: count }, markAt);
    this.palletWords = svg("text", { class: "free-pallets", x, y: y - 7 });
    return [this.palletWords, ...this.palletMarks];
  }

  showPallets(inProcess) {
    const free = Math.max(0, this.scene.pallets - inProcess);
    const words = `${grouped.format(free)} pallet${free === 1 ? "" : "s"} free`;
    setText(this.palletWords, words);
    this.palletWords.style.fontSize = `${Math.min(14, (this.plan.rack.width + 14) / widthInEms(words))}px`;
    this.palletWords.classList.toggle("stopped", !free);
    this.palletMarks.forEach((mark, i, { length }) => mark.classList.toggle("free", i * this.scene.pallets < free * length));
  }

  /** Each vehicle has a row of its own, and all shrink to fit. */
  track(box, stage) {
    const [[start, bottom], [end]] = box.slots;
    const shown = Math.min(stage.units, RUN.mostVehiclesShown);
    const pitch = Math.min(RUN.vehicleHeight, (box.height - 6) / shown);
    const scale = pitch / RUN.vehicleHeight;
    const words = svg("text", { class: "quiet", x: (start + end) / 2, y: shown > 1 ? box.y - 14 : box.y + 50 });
    const vehicles = Array.from({ length: shown }, (_, row) => {
      const body = svg("rect", { class: "quiet", x: -42, y: -24, width: 84, height: 14, rx: 5 });
      const wheels = [-26, 26].map((cx) => svg("circle", { class: "wheel", cx, cy: -7, r: 7 }));
      const holder = this.holder(shown > 1 ? `${stage.label} ${row + 1}` : stage.label);
      return { body, holder, rail: bottom - pitch * (shown - 1 - row), node: svg("g", {}, body, ...wheels) };
    });
    this.painters.push((time) => {
      const states = unitStatesOf(this.scene, stage, time);
      vehicles.forEach(({ node, body, holder, rail }, row) => {
        const { progress, state, part } = states[row];
        holder.shift = [start + (end - start) * progress, rail];
        for (const each of [node, holder.node]) each.setAttribute("transform", `translate(${holder.shift}) scale(${scale})`);
        body.classList.toggle("stopped", ALARMS.includes(state));
        this.fill(holder, part === null ? [] : [part], [[0, -40]]);
      });
      const all = states.map(({ state }) => state.replace("returning ", ""));
      const tally = [...new Set(all)].sort().map((word) => `${all.filter((each) => each === word).length} ${word}`);
      this.say(words, shown > 1 ? `${shorten(stage.label, 12)}: ${tally.slice(0, 3).join(", ")}` : states[0].state, box.width);
    });
    const rails = vehicles.map(({ rail }) => svg("path", { class: "guide", d: `M${start - 44} ${rail + 2}H${end + 44}` }));
    return [...rails, this.title(box, shown > 1 ? "" : box.title), words, ...vehicles.map(({ node }) => node)];
  }

  show(scene, time, litJob) {
    this.litJob = litJob;
    for (const paint of this.painters) paint(time);
    if (this.plan.rack) this.showPallets(countIn(scene.process, time));
    const spots = this.holders.flatMap(({ spots, shift }) => spots.map(([part, [x, y]]) => [part, [x + shift[0], y + shift[1]]]));
    this.whereWas = new Map(spots);
  }

  /** Puts parts into slots. `more` is the slot and the number of those that have no room. */
  fill(holder, parts, slots, more) {
    const key = `${parts} ${more} ${this.litJob}`;
    if (holder.key === key) return;
    const before = new Map(holder.spots);
    holder.key = key;
    holder.spots = parts.map((part, i) => [part, slots[i]]);
    const tiles = holder.spots.map(([part, slot]) => {
      const tile = this.part(slot, this.scene.jobOfPart[part]);
      if (String(before.get(part)) !== String(slot)) this.glide(tile, part, slot, holder.shift);
      return tile;
    });
    const count = more ? [svg("text", { class: "more", x: more[0][0], y: more[0][1] }, `+${grouped.format(more[1])}`)] : [];
    holder.node.replaceChildren(...count, ...tiles);
  }

  glide(tile, part, [x, y], [across, down]) {
    const was = this.whereWas.get(part);
    if (!was || prefersStillness.matches) return;
    tile.animate({ transform: [`translate(${was[0] - x - across}px, ${was[1] - y - down}px)`, "none"] }, GLIDE);
  }

  part([x, y], job) {
    const [width, height] = RUN.partSize;
    const [fill, ink] = coloursOf(job);
    const label = shorten(JOBS.shortNames[job], 10);
    const size = Math.min(16, (width - 6) / widthInEms(label));
    return svg(
      "g",
      { class: job === this.litJob ? "part lit" : "part", "data-job": job },
      svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5, fill }),
      svg("text", { x, y, style: `fill:${ink};font-size:${size}px` }, label),
    );
  }
}
