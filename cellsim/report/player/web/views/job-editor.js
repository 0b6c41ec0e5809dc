"use strict";
// The table in which jobs are edited, added and removed, and the box that takes pasted rows.

const JOBS_A_PAGE = 20;

class JobEditor {
  /** `change(edit, control)` applies a function to the design, and says whether that worked. */
  constructor(change) {
    Object.assign(this, { change, page: 0 });
    byId("all-columns").checked = fieldsInUse(OWN_DESIGN.jobs).length > PAPER_FIELDS.length;
    byId("clock-note").hidden = !RUN.calendar;
    byId("changeover-note").hidden = !Object.values(RUN.changeovers).flat().length;
    byId("all-columns").addEventListener("change", () => this.draw());
    byId("jobs-card").addEventListener("toggle", () => this.draw());
    byId("add-job").addEventListener("click", () => this.add());
    byId("paste-replace").addEventListener("click", () => this.paste(false));
    byId("paste-add").addEventListener("click", () => this.paste(true));
    byId("jobs-earlier").addEventListener("click", () => this.turn(-1));
    byId("jobs-later").addEventListener("click", () => this.turn(1));
  }

  /** The table is not rebuilt under a field that is being edited, which would lose the focus. */
  show({ jobs }, control) {
    const areNew = jobs !== this.jobs;
    this.jobs = jobs;
    if (!areNew || byId("job-rows").contains(control)) return;
    if (fieldsInUse(jobs).length > PAPER_FIELDS.length) byId("all-columns").checked = true;
    this.draw();
  }

  turn(pages) {
    this.page += pages;
    this.draw();
  }

  draw() {
    if (!byId("jobs-card").open) return;
    const { jobs } = this;
    const keys = byId("all-columns").checked ? Object.keys(JOB_FIELDS) : PAPER_FIELDS;
    this.page = Math.min(this.page, Math.floor((jobs.length - 1) / JOBS_A_PAGE));
    const first = this.page * JOBS_A_PAGE;
    const end = Math.min(jobs.length, first + JOBS_A_PAGE);
    byId("job-titles").replaceChildren(html("tr", {}, ...keys.map((key) => html("th", {}, JOB_FIELDS[key].title)), html("td")));
    byId("job-rows").replaceChildren(...between(first, end).map((index) => this.row(index, keys)));
    byId("jobs-pager").hidden = jobs.length <= JOBS_A_PAGE;
    byId("jobs-earlier").disabled = first === 0;
    byId("jobs-later").disabled = end === jobs.length;
    setText(byId("jobs-shown"), `${grouped.format(first + 1)} to ${grouped.format(end)} of ${jobCount(jobs.length)}`);
    showWhatIsHidden();
  }

  row(index, keys) {
    const field = (key) => {
      const { title, blank, show } = JOB_FIELDS[key];
      const placeholder = blank === undefined || blank === null ? "" : show(blank);
      const input = html("input", { name: key, "aria-label": `${title}, row ${index + 1}`, autocomplete: "off", placeholder });
      input.value = shownField(this.jobs[index], key);
      input.addEventListener("change", () => this.edit(index, key, input));
      return html("td", {}, input);
    };
    const remove = html("button", { class: "icon", title: "Remove this job", "aria-label": `Remove row ${index + 1}` }, "×");
    // The second half of a double click would land on the next job's button.
    remove.addEventListener("click", ({ detail }) => detail > 1 || this.remove(index));
    return html("tr", {}, ...keys.map(field), html("td", {}, remove));
  }

  edit(index, key, input) {
    const edited = (job, at) => (at === index ? { ...job, [key]: readJobField(key, input.value, `Row ${index + 1}`) } : job);
    this.change((design) => ({ ...design, jobs: design.jobs.map(edited) }), input);
    input.value = shownField(this.jobs[index], key);
  }

  remove(index) {
    const without = (design) => ({
      ...design,
      jobs: design.jobs.filter((_, job) => job !== index),
      order: design.order.filter((job) => job !== index).map((job) => job - (job > index)),
    });
    if (this.change(without, byId("add-job"))) byId("add-job").focus();
  }

  add() {
    const { pa, pb } = this.jobs.at(-1);
    const job = { ...BLANK_JOB, name: freeName(new Set(JOBS.names)), pa, pb };
    this.page = Infinity;
    if (this.change((design) => withMoreJobs(design, [job]), byId("add-job"))) {
      byId("job-rows").lastChild.querySelector("input").select();
    }
  }

  paste(isInAddition) {
    let read;
    const pasted = (design) => {
      const { text, remarks } = withOwnTitles(byId("pasted").value);
      read = { remarks, ...jobsInText(text, isInAddition ? JOBS.names : []) };
      const kept = isInAddition ? design : { ...design, jobs: [], order: [] };
      return withMoreJobs(kept, knownByName(read.jobs, kept.jobs));
    };
    if (!this.change(pasted, byId("pasted"))) return;
    byId("pasted").value = "";
    const unit = RUN.unit ? `, in ${shorten(RUN.unit, 20)}` : "";
    setText(byId("job-message"), [`Read ${jobCount(read.jobs.length)} as ${read.keys.join(", ")}${unit}.`, ...read.remarks].join(" "));
  }
}

function withMoreJobs(design, more) {
  const jobs = [...design.jobs, ...more];
  return { ...design, jobs, order: [...design.order, ...between(design.jobs.length, jobs.length)] };
}
