"use strict";
// Plays one scene, or several on one clock, and wires the controls to their floors and charts.
/* exported Player */

/** The floor and the chart of one scene. Among several, it also has a caption. */
class SceneView {
  /** @param {string | null} caption */
  constructor(caption) {
    const floor = svg("svg", { class: "floor", role: "img", "aria-label": "The floor" });
    const layers = [svg("svg", { class: "gantt" }), html("div", { class: "plot" }, html("div", { class: "future" }))];
    const overlays = [svg("svg", { class: "dates" }), svg("svg", { class: "spotlight" })];
    const chart = html("div", { class: "chart", tabindex: 0, role: "img", "aria-label": "Gantt chart" }, ...layers, ...overlays);
    this.ending = html("span", { class: "ending" });
    if (caption === null) {
      byId("above-the-controls").append(floor);
      byId("below-the-controls").append(chart);
    } else {
      const heading = html("h2", { class: "caption" }, html("span", {}, caption), this.ending);
      byId("below-the-controls").append(html("div", { class: "one-of-several" }, heading, floor, chart));
    }
    this.floor = new FloorView(floor);
    this.gantt = new GanttView(chart, caption !== null);
  }
}

class Player {
  /**
   * @param {(string | null)[]} captions
   * @param {Narrator} narrator
   */
  constructor(captions, narrator) {
    this.narrator = narrator;
    this.views = captions.map((caption) => new SceneView(caption));
    this.gantt = this.views[0].gantt;
    this.playback = new Playback(() => this.showInstant());
    /** @type {Scene[]} */
    this.scenes = [];
    /** @type {number | null} */
    this.litJob = null;
    this.changedAt = 0;
    this.listenToControls();
    this.listenToThePointer();
    followTheSystemsTheme();
    fitANotebooksFrame();
    new ResizeObserver(() => requestAnimationFrame(() => this.layOut())).observe(this.gantt.root);
  }

  /** @param {Scene[]} scenes */
  show(scenes) {
    this.scenes = scenes;
    this.playback.setSpan(Math.min(...scenes.map(({ begin }) => begin)), Math.max(...scenes.map(({ end }) => end)));
    this.changedAt = this.playback.time;
    byId("tooltip").hidden = true;
    showLegend(scenes);
    this.layOut();
    this.light(this.litJob);
  }

  layOut() {
    const horizon = Math.max(...this.scenes.map((scene) => scene.horizon));
    this.views.forEach(({ floor, gantt }, at) => {
      floor.layOut(this.scenes[at]);
      gantt.draw(this.scenes[at], this.playback.begin, horizon);
    });
    this.narrator.layOut?.();
    this.showPictures();
  }

  showPictures() {
    const { time, begin, end, playing } = this.playback;
    // At rest before the start, or just after a change, the reader wants to see the whole plan.
    const showsAll = !playing && (time === begin || time === this.changedAt);
    this.views.forEach(({ floor, gantt, ending }, at) => {
      const scene = this.scenes[at];
      floor.show(scene, time, this.litJob);
      gantt.show(time, this.litJob, showsAll);
      setText(ending, time >= scene.end ? scene.ending : "");
    });
    const event = eventUpTo(this.scenes, time);
    setText(byId("clock"), this.clockWords(time === event && !playing));
    byId("story").setAttribute("aria-live", playing ? "off" : "polite");
    setText(byId("story"), `At ${instantWords(event, event === end)}: ${this.narrator.tell(event)}`);
    inputById("scrubber").value = String(end > begin ? (1000 * (time - begin)) / (end - begin) : 0);
  }

  /** @param {boolean} isExact */
  clockWords(isExact) {
    const { time, begin, end } = this.playback;
    if (RUN.calendar) return instantWords(time, time === end);
    const decimals = Math.max(0, 2 - Math.floor(Math.log10((end - begin) / RUN.ticksPerUnit || 1)));
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return withUnit(`t = ${isExact ? number(time) : (time / RUN.ticksPerUnit).toLocaleString("en-US", digits)}`);
  }

  showInstant() {
    this.gantt.follow(this.playback.time);
    this.showPictures();
    setText(byId("play"), this.playback.playing ? "Pause" : "Play");
    inputById("speed").value = String(this.playback.speed);
  }

  /** @param {number | null} job */
  light(job) {
    this.litJob = job;
    for (const node of document.querySelectorAll("li.lit, tr.lit")) node.classList.remove("lit");
    for (const node of document.querySelectorAll(`:is(li, tr)[data-job="${job}"]`)) node.classList.add("lit");
    this.showPictures();
  }

  /** @param {PointerEvent} event */
  point(event) {
    if (this.narrator.isBusy?.()) return;
    const target = event.target instanceof Element ? event.target : document.body;
    const at = this.views.findIndex(({ floor, gantt }) => gantt.root.contains(target) || floor.root.contains(target));
    const picture = target.closest(".chart, .floor");
    const job = this.jobUnder(event, target, this.views[at]?.gantt);
    if (job !== this.litJob) this.light(job);
    // Over a list or a table it would hide what the reader is working on.
    byId("tooltip").hidden = job === null || at < 0;
    if (job !== null && picture) placeTooltip(this.narrator.describe(job, this.scenes[at]), event.clientX, picture.getBoundingClientRect());
  }

  /**
   * @param {PointerEvent} event
   * @param {Element} target
   * @param {GanttView | undefined} gantt
   */
  jobUnder(event, target, gantt) {
    if (gantt?.root.contains(target)) return gantt.jobAt(event);
    const marked = target.closest("[data-job]")?.getAttribute("data-job");
    return marked ? Number(marked) : null;
  }

  listenToThePointer() {
    document.addEventListener("pointermove", (event) => this.point(event));
    document.addEventListener("pointerdown", (event) => this.point(event));
    document.documentElement.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.point(event));
    document.addEventListener("scroll", () => (byId("tooltip").hidden = true));
    for (const { gantt } of this.views) {
      listenToGestures(gantt, (time) => this.playback.seek(time));
      gantt.onView = () => {
        for (const other of this.views) other.gantt.view = gantt.view;
        for (const other of this.views) other.gantt.redraw();
        this.showPictures();
      };
    }
  }

  /** @param {boolean} isForward */
  step(isForward) {
    const { playback, scenes } = this;
    playback.pause();
    playback.seek(isForward ? eventAfter(scenes, playback.time) : eventUpTo(scenes, Math.ceil(playback.time) - 1));
  }

  /** @param {number} factor */
  zoomAtTheCursor(factor) {
    const across = this.gantt.x(this.playback.time) / this.gantt.width;
    this.gantt.zoom(factor, across >= 0 && across <= 1 ? across : 0.5);
  }

  listenToControls() {
    const { playback, gantt } = this;
    const clicks = {
      play: () => playback.toggle(),
      back: () => this.step(false),
      forward: () => this.step(true),
      "zoom-in": () => this.zoomAtTheCursor(2),
      "zoom-out": () => this.zoomAtTheCursor(1 / 2),
      "zoom-all": () => gantt.setView(0, 1),
      theme: () => setDark(document.documentElement.dataset.theme !== "dark"),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
    /** @param {number} share */
    const scrub = (share) => playback.seek(playback.time + share * (gantt.timeAt(1) - gantt.timeAt(0)));
    listenToKeys({
      " ": clicks.play,
      ArrowLeft: clicks.back,
      ArrowRight: clicks.forward,
      "Shift ArrowLeft": () => scrub(-0.02),
      "Shift ArrowRight": () => scrub(0.02),
      Home: () => playback.seek(0),
      End: () => playback.seek(Infinity),
      s: () => playback.shiftSpeed(-1),
      f: () => playback.shiftSpeed(1),
      "+": clicks["zoom-in"],
      "=": clicks["zoom-in"],
      "-": clicks["zoom-out"],
      0: clicks["zoom-all"],
      a: () => gantt.pan(-0.25),
      d: () => gantt.pan(0.25),
      t: clicks.theme,
      ...this.narrator.keys,
    });
    const [speed, scrubber] = ["speed", "scrubber"].map(inputById);
    speed.append(...SPEEDS.map((value) => html("option", { value }, `${value < 1 ? `1/${1 / value}` : value}×`)));
    speed.addEventListener("change", () => (playback.speed = Number(speed.value)));
    scrubber.addEventListener("input", () => playback.seek(playback.begin + ((playback.end - playback.begin) * Number(scrubber.value)) / 1000));
  }
}

/** @param {string} id */
const inputById = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @param {boolean} isDark */
const setDark = (isDark) => (document.documentElement.dataset.theme = isDark ? "dark" : "light");

function followTheSystemsTheme() {
  const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  systemIsDark.addEventListener("change", () => setDark(systemIsDark.matches));
  setDark(systemIsDark.matches);
}

/** In a notebook the page starts compact, and its frame grows to fit. */
function fitANotebooksFrame() {
  const frame = /** @type {HTMLElement | null} */ (window.frameElement);
  if (!frame) return;
  for (const panel of document.querySelectorAll("details")) panel.open = false;
  const fit = () => (frame.style.height = `${document.body.offsetHeight + 2}px`);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.body);
}

/**
 * Shows the tooltip under a picture or, if there is no room, above it.
 * @param {Node[]} content
 * @param {number} x
 * @param {DOMRect} picture
 */
function placeTooltip(content, x, picture) {
  const tooltip = byId("tooltip");
  tooltip.replaceChildren(...content);
  const { clientWidth, clientHeight } = document.documentElement;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = Math.max(4, Math.min(x - width / 2, clientWidth - width - 4));
  const top = Math.max(4, picture.bottom + height + 8 < clientHeight ? picture.bottom + 4 : picture.top - height - 4);
  tooltip.style.transform = `translate(${left}px, ${top}px)`;
}
