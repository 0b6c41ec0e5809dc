"use strict";
// Holds the schedule on show, and wires the controls to the views.

const player = new Player([null], {
  tell: (time) => storyOf(schedule, time),
  describe: (job) => tooltipOf(schedule, job),
  isBusy: () => editor.dragging,
  layOut: () => {
    showOrderChart(schedule);
    showWhatIsHidden();
  },
  keys: { undo: () => bench.undo(), redo: () => bench.redo() },
});
const bench = new Workbench(showDesign);
const editor = new OrderEditor(byId("order"), (from, to, gesture) => {
  const order = [...schedule.order];
  order.splice(to, 0, ...order.splice(from, 1));
  reorder(order, gesture);
});
const jobEditor = new JobEditor((edit, control) => bench.change(edit, control));
const flowView = new FlowView();
let schedule = { version: 0 };
let timetablePage = 0;

const reorder = (order, gesture) => bench.change((design) => ({ ...design, order }), null, "", gesture);

function showDesign(design, control) {
  const { order } = design;
  const before = schedule.design;
  const isAsBefore = before?.jobs === design.jobs && before.settings === design.settings;
  const cell = isAsBefore ? schedule.cell : cellOf(design);
  if (!isAsBefore) JOBS = factsOfJobs(design);
  if (before?.jobs !== design.jobs) [player.litJob, timetablePage] = [null, 0];
  const ownCell = isAsBefore ? schedule.ownCell : isSameCell(design, OWN_DESIGN);
  const simulated = ownCell && areEqual(order, RUN.order);
  const at = simulated ? RUN.traced : timetableOf(cell, order);
  const timeline = timelineOf(cell, order, at);
  const measures = { makespan: finishesOf(at).at(-1), kpis: kpisOf(timeline), path: criticalPathOf(timeline) };
  measures.plan = planOf(timeline);
  measures.score = scoreOf(cell, measures.plan);
  const standing = { design, ownCell, simulated, optimum: bench.optimum };
  schedule = { version: schedule.version + 1, ...standing, ...timeline, ...measures };
  fillFields(design.settings, cell, control);
  jobEditor.show(design, control);
  flowView.show(design);
  editor.show(schedule.plan, fixedJobsOf(design.jobs).length, timeline.line.parts.length > MOST_PARTS_TO_FOLLOW_A_DRAG);
  showHeadline(schedule);
  showDistance(schedule);
  showFigures(schedule);
  showPlan(schedule);
  showTimetable(schedule, timetablePage);
  player.show([sceneOf(schedule)]);
}

async function copyAddress() {
  if (!writeAddress(bench.design)) return setText(byId("kept"), "The changes are too long for a link. Download the scenario.");
  const isCopied = await navigator.clipboard?.writeText(location.href).then(() => true, () => false);
  setText(byId("kept"), isCopied ? "Copied." : "Copy it from the browser’s address bar.");
}

const clicks = {
  "use-johnson": () => reorder(johnsonOrderOf(bench.design.jobs, bench.design.settings.loading_tray)),
  "use-best": () => reorder(RUN.best.order),
  improve: () => bench.toggleSearch(),
  reset: () => bench.change(() => OWN_DESIGN),
  download: () => downloadScenario(bench.design),
  "download-plan": () => download("my-plan.csv", "text/csv", planFileOf(schedule.plan)),
  "copy-address": copyAddress,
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

byId("orders-card").addEventListener("toggle", () => showOrderChart(schedule));
buildFields((key, control) => {
  const isTaken = bench.change((design) => ({ ...design, settings: withTyped(design.settings, key, control.value) }), control);
  if (control.matches("select")) control.value = bench.design.settings[key];
  else control.setAttribute("aria-invalid", !isTaken);
});
byId("order").addEventListener("focusin", ({ target }) => target.dataset.job && player.light(Number(target.dataset.job)));
for (const type of ["scroll", "toggle", "click"]) document.addEventListener(type, () => requestAnimationFrame(showWhatIsHidden), true);

for (const id of ["use-johnson", "use-best", "improve"]) byId(id).hidden = !RUN.best.order;
byId("copy-address").hidden = !HAS_AN_ADDRESS;
bench.show(OWN_DESIGN);
if (location.hash) bench.readAddress();
player.showInstant();
