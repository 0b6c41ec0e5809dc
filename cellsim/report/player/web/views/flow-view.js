"use strict";
// Two sliders, and the throughput and cycle time that they give, over the textbooks' curves.

const FEWEST_PALLETS_SHOWN = 12;
const MOST_PALLETS_SHOWN = 100;

class FlowView {
  constructor() {
    const redraw = () => this.drawSoon();
    for (const id of ["flow-pallets", "flow-cv", "flow-mix"]) byId(id).addEventListener("input", redraw);
    byId("flow-card").addEventListener("toggle", redraw);
    new ResizeObserver(redraw).observe(byId("flow-charts"));
    byId("flow-pallets").value = 3;
    byId("flow-cv").value = RUN.variations.find(Boolean)?.cv ?? 0.5;
    byId("flow-mix").value = RUN.mix;
  }

  show(design) {
    const { pallets } = design.settings;
    if (pallets !== null && pallets !== this.design?.settings.pallets) Object.assign(byId("flow-pallets"), { max: MOST_PALLETS_SHOWN, value: pallets });
    Object.assign(this, { design, tried: new Map(), cell: null });
    this.drawSoon();
  }

  /** A drag sends more events than there are frames. */
  drawSoon() {
    cancelAnimationFrame(this.request);
    this.request = requestAnimationFrame(() => byId("flow-card").open && this.draw());
  }

  draw() {
    const { order } = this.design;
    this.cell ??= cellOf({ ...this.design, jobs: this.design.jobs.map((job) => ({ ...job, done_a: null })) }, true);
    const mix = order.length > 1 ? byId("flow-mix").value : "cyclic";
    const loads = loadsOf(this.cell, order, mix);
    if (!loads.pace || !loads.rawTime) {
      byId("flow-charts").replaceChildren();
      return setText(byId("flow-figures"), "The jobs take no time, so there is no flow to measure.");
    }
    const critical = loads.rawTime / loads.pace;
    const most = Math.min(MOST_PALLETS_SHOWN, Math.max(FEWEST_PALLETS_SHOWN, Math.ceil(3 * critical), this.design.settings.pallets ?? 0));
    byId("flow-pallets").max = most;
    const [pallets, cv] = ["flow-pallets", "flow-cv"].map((id) => Number(byId(id).value));
    const points = this.tried.get(`${mix} ${cv}`) ?? new Map();
    this.tried.set(`${mix} ${cv}`, points);
    if (!points.has(pallets)) points.set(pallets, throughputOf(this.cell, order, pallets, cv, mix));
    const measures = {
      [`Throughput (${JOBS.made}s per ${shorten(RUN.unit, 12) || "time unit"})`]: (_, rate) => rate * loads.piecesAPart * RUN.ticksPerUnit,
      [RUN.unit ? `Cycle time (${shorten(RUN.unit, 12)})` : "Cycle time"]: (count, rate) => count / rate / RUN.ticksPerUnit,
    };
    const chart = ([title, measure]) => flowChart(title, measure, { loads, most, points, pallets });
    byId("flow-charts").replaceChildren(...Object.entries(measures).map(chart));
    const [throughput, cycle] = Object.values(measures).map((measure) => figure(measure(pallets, points.get(pallets))));
    const about = cv || mix === "random" ? "about " : "";
    const share = percent(Math.min(1, points.get(pallets) * loads.pace));
    setText(byId("flow-differences"), differencesFromTheCell(this.design.settings.pallets, pallets, cv));
    setText(byId("flow-pallets-shown"), String(pallets));
    setText(byId("flow-cv-shown"), cv.toFixed(1));
    setText(
      byId("flow-figures"),
      `Throughput ${about}${throughput}, which is ${share} of what the bottleneck could make. ` +
        `Cycle time ${about}${withUnit(cycle)}. The critical number of pallets is ${figure(critical)}.`,
    );
  }
}

/** In what the flow on show is not the cell above, in words. */
function differencesFromTheCell(ownPallets, pallets, cv) {
  const variesAsTheCell = RUN.variations.every((own) => (own?.cv ?? 0) === cv && (!cv || own.distribution === "gamma"));
  const differences = [
    pallets !== ownPallets && `has ${counted(pallets, "pallet")}, where the cell has ${ownPallets ?? "no limit"}`,
    !variesAsTheCell && "varies the machines’ times in another way",
    RUN.leftOutOfTheFlow.length && `leaves out ${listed(RUN.leftOutOfTheFlow)}`,
  ].filter(Boolean);
  return differences.length ? `This is not quite the cell above. It ${differences.join("; it ")}. The command cellsim flow runs the cell as it is.` : "";
}

function flowChart(title, measure, { loads, most, points, pallets }) {
  const across = byId("flow-charts").clientWidth;
  const [width, height] = [across > 700 ? across / 2 - 10 : across, 250];
  const [left, right, top, bottom] = [52, width - 12, 30, height - 42];
  const curves = { best: bestCase, worst: practicalWorstCase };
  const counts = [...between(1, most + 1), Math.max(1, Math.min(most, loads.rawTime / loads.pace))].sort((a, b) => a - b);
  const highest = Math.max(
    ...Object.values(curves).map((curve) => measure(most, curve(loads, most))),
    ...[...points].map((point) => measure(...point)),
  );
  const power = 10 ** Math.floor(Math.log10(highest / 4));
  const step = power * [1, 2, 5, 10].find((each) => highest / (each * power) <= 5);
  const levels = between(0, Math.ceil((1.02 * highest) / step) + 1).map((i) => i * step);
  const x = (count) => left + ((right - left) * count) / most;
  const y = (value) => bottom - ((bottom - top) * value) / levels.at(-1);
  const path = (curve) => counts.map((count, i) => `${i ? "L" : "M"}${x(count)} ${y(measure(count, curve(loads, count)))}`).join("");
  const dot = ([count, rate]) =>
    svg("circle", { class: count === pallets ? "now" : "before", cx: x(count), cy: y(measure(count, rate)), r: count === pallets ? 7 : 4 });
  return svg(
    "svg",
    { width, height, role: "img", "aria-label": `${title} against pallets` },
    svg("text", { class: "title", x: 0, y: 10 }, title),
    ...levels.flatMap((level) => [
      svg("path", { class: "grid", d: `M${left} ${y(level)}H${right}` }),
      svg("text", { class: "quiet level", x: left - 8, y: y(level) }, figure(level).replace(/\.0*$|(\.\d*?)0+$/, "$1")),
    ]),
    ...between(0, most + 1)
      .filter((count) => count % Math.ceil(most / (width > 400 ? 12 : 6)) === 0)
      .map((count) => svg("text", { class: "quiet", x: x(count), y: bottom + 13 }, String(count))),
    svg("text", { class: "quiet", x: (left + right) / 2, y: bottom + 32 }, "Pallets"),
    ...Object.entries(curves).map(([kind, curve]) => svg("path", { class: kind, d: path(curve) })),
    ...[...points].map(dot),
  );
}
