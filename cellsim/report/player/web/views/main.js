"use strict";
// Holds the schedule on show, and wires the controls to the views.

const floorView = new FloorView(byId("floor"));
const gantt = new GanttView(byId("chart"));
const playback = new Playback(showInstant);
const bench = new Workbench(showDesign);
const editor = new OrderEditor(byId("order"), (from, to, gesture) => {
  const order = [...schedule.order];
  order.splice(to, 0, ...order.splice(from, 1));
  reorder(order, gesture);
});
const jobEditor = new JobEditor((edit, control) => bench.change(edit, control));
const flowView = new FlowView();
let schedule = { version: 0 };
let litJob = null;
let timetablePage = 0;
let changedAt = 0;

const reorder = (order, gesture) => bench.change((design) => ({ ...design, order }), null, "", gesture);

function showDesign(design, control) {
  const { order } = design;
  const before = schedule.design;
  const isAsBefore = before?.jobs === design.jobs && before.settings === design.settings;
  const cell = isAsBefore ? schedule.cell : cellOf(design);
  if (!isAsBefore) JOBS = factsOfJobs(design);
  if (before?.jobs !== design.jobs) [litJob, timetablePage] = [null, 0];
  const ownCell = isAsBefore ? schedule.ownCell : isSameCell(design, OWN_DESIGN);
  const simulated = ownCell && areEqual(order, RUN.order);
  const at = simulated ? RUN.traced : timetableOf(cell, order);
  const timeline = timelineOf(cell, order, at);
  const measures = { makespan: finishesOf(at).at(-1), kpis: kpisOf(timeline), path: criticalPathOf(timeline) };
  measures.plan = planOf(timeline);
  measures.score = scoreOf(cell, measures.plan);
  const standing = { design, ownCell, simulated, optimum: bench.optimum };
  schedule = { version: schedule.version + 1, moments: momentsOf(timeline), ...standing, ...timeline, ...measures };
  fillFields(design.settings, cell, control);
  jobEditor.show(design, control);
  flowView.show(design);
  playback.setEnd(schedule.makespan);
  changedAt = playback.time;
  byId("tooltip").hidden = true;
  editor.show(schedule.plan, fixedJobsOf(design.jobs).length, timeline.line.parts.length > MOST_PARTS_TO_FOLLOW_A_DRAG);
  showHeadline(schedule);
  showDistance(schedule);
  showFigures(schedule);
  showPlan(schedule);
  showTimetable(schedule, timetablePage);
  layOut();
  light(litJob);
}

function layOut() {
  floorView.layOut(schedule.cell);
  gantt.draw(schedule);
  showOrderChart(schedule);
  showPictures();
  showWhatIsHidden();
}

function showPictures() {
  const { time, end, playing } = playback;
  floorView.show(schedule, time, litJob);
  // At rest before the start, or just after a change, the reader wants to see the whole plan.
  gantt.show(time, litJob, !playing && (time === 0 || time === changedAt));
  const event = eventUpTo(schedule, time);
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(end / RUN.ticksPerUnit || 1)));
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const now = time === event && !playing ? number(time) : (time / RUN.ticksPerUnit).toLocaleString("en-US", digits);
  setText(byId("clock"), RUN.calendar ? instantWords(time, time === end) : withUnit(`t = ${now}`));
  byId("story").setAttribute("aria-live", playing ? "off" : "polite");
  setText(byId("story"), `At ${instantWords(event, event === end)}: ${storyOf(schedule, event)}`);
  byId("scrubber").value = end ? (1000 * time) / end : 0;
}

function showInstant() {
  gantt.follow(playback.time);
  showPictures();
  setText(byId("play"), playback.playing ? "Pause" : "Play");
  byId("speed").value = playback.speed;
}

function light(job) {
  litJob = job;
  for (const node of document.querySelectorAll("li.lit, tr.lit")) node.classList.remove("lit");
  for (const node of document.querySelectorAll(`:is(li, tr)[data-job="${job}"]`)) node.classList.add("lit");
  showPictures();
}

function point(event) {
  if (editor.dragging) return;
  const marked = event.target.closest?.("[data-job]");
  const onChart = gantt.root.contains(event.target);
  const job = onChart ? gantt.jobAt(event) : marked ? Number(marked.dataset.job) : null;
  if (job !== litJob) light(job);
  // Over the order and the timetable it would hide what the reader is working on.
  if (job === null || marked?.matches("li, tr")) byId("tooltip").hidden = true;
  else showTooltip(schedule, job, event.clientX, byId(onChart ? "chart" : "floor").getBoundingClientRect());
}

function step(forward) {
  playback.pause();
  playback.seek(forward ? eventAfter(schedule, playback.time) : eventUpTo(schedule, Math.ceil(playback.time) - 1));
}

function zoomAtCursor(factor) {
  const across = gantt.x(playback.time) / gantt.width;
  gantt.zoom(factor, across >= 0 && across <= 1 ? across : 0.5);
}

async function copyAddress() {
  if (!writeAddress(bench.design)) return setText(byId("kept"), "The changes are too long for a link. Download the scenario.");
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  setText(byId("kept"), isCopied ? "Copied." : "Copy it from the browser’s address bar.");
}

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const setDark = (dark) => (document.documentElement.dataset.theme = dark ? "dark" : "light");
const switchTheme = () => setDark(document.documentElement.dataset.theme !== "dark");

const clicks = {
  play: () => playback.toggle(),
  back: () => step(false),
  forward: () => step(true),
  "zoom-in": () => zoomAtCursor(2),
  "zoom-out": () => zoomAtCursor(1 / 2),
  "zoom-all": () => gantt.setView(0, 1),
  "use-johnson": () => reorder(johnsonOrderOf(bench.design.jobs, bench.design.settings.loading_tray)),
  "use-best": () => reorder(RUN.best.order),
  improve: () => bench.toggleSearch(),
  reset: () => bench.change(() => OWN_DESIGN),
  download: () => downloadScenario(bench.design),
  "download-plan": () => download("my-plan.csv", "text/csv", planFileOf(schedule.plan)),
  "copy-address": copyAddress,
  theme: switchTheme,
  earlier: () => showTimetable(schedule, --timetablePage),
  later: () => showTimetable(schedule, ++timetablePage),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
byId("task-link").addEventListener("click", (event) => {
  event.preventDefault(); // the address after # holds the reader's changes
  byId("try").scrollIntoView({ block: "center" });
});
for (const action of ["undo", "redo"]) {
  for (const button of document.querySelectorAll(`.${action}`)) button.addEventListener("click", () => bench[action]());
}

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
  t: switchTheme,
  undo: () => bench.undo(),
  redo: () => bench.redo(),
});
listenToGestures(gantt, (time) => playback.seek(time));
gantt.onView = showPictures;

byId("orders-card").addEventListener("toggle", () => showOrderChart(schedule));
byId("speed").append(...SPEEDS.map((value) => html("option", { value }, `${value < 1 ? `1/${1 / value}` : value}×`)));
byId("speed").addEventListener("change", ({ target }) => (playback.speed = Number(target.value)));
byId("scrubber").addEventListener("input", ({ target }) => playback.seek((playback.end * target.value) / 1000));
buildFields((key, control) => {
  const isTaken = bench.change((design) => ({ ...design, settings: withTyped(design.settings, key, control.value) }), control);
  if (control.matches("select")) control.value = bench.design.settings[key];
  else control.setAttribute("aria-invalid", !isTaken);
});
for (const type of ["pointermove", "pointerdown"]) document.addEventListener(type, point);
document.documentElement.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(event));
document.addEventListener("scroll", () => (byId("tooltip").hidden = true));
byId("order").addEventListener("focusin", ({ target }) => target.dataset.job && light(Number(target.dataset.job)));
for (const type of ["scroll", "toggle", "click"]) document.addEventListener(type, () => requestAnimationFrame(showWhatIsHidden), true);
systemIsDark.addEventListener("change", () => setDark(systemIsDark.matches));

setDark(systemIsDark.matches);
for (const id of ["use-johnson", "use-best", "improve"]) byId(id).hidden = !RUN.best.order;
byId("copy-address").hidden = !HAS_AN_ADDRESS;
bench.show(OWN_DESIGN);
if (location.hash) bench.readAddress();
showInstant();
new ResizeObserver(() => requestAnimationFrame(layOut)).observe(byId("chart"));

// In a notebook the page starts compact, and its frame grows to fit.
if (window.frameElement) {
  for (const panel of document.querySelectorAll("details")) panel.open = false;
  const fit = () => (window.frameElement.style.height = `${document.body.offsetHeight + 2}px`);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(document.body);
}
