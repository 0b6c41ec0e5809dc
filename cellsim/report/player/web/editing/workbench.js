"use strict";
// The design on show and its past: every change, its message, undoing it, the search and the address.

const ADDRESS_DELAY_MILLISECONDS = 250; // browsers limit how often a page may rewrite its address

class Workbench {
  /** `onShow(design, control)` draws a design. `control` is the field that it was typed in, if any. */
  constructor(onShow) {
    Object.assign(this, { onShow, design: OWN_DESIGN, past: [], undone: [], optima: [] });
    window.addEventListener("hashchange", () => this.readAddress());
  }

  /**
   * Applies a function to the design, or says near the control why that cannot be done.
   * Changes in a row with the same `gesture`, such as the steps of a drag, are undone as one.
   */
  change(edit, control = null, context = "", gesture = null) {
    for (const id of ["field-error", "job-message"]) setText(byId(id), "");
    let design;
    try {
      design = edit(this.design);
      if (design.jobs !== this.design.jobs && design.order.length === design.jobs.length) {
        design = { ...design, order: withFixedJobsFirst(design.jobs, design.order) };
      }
      checkDesign(design);
    } catch (fault) {
      if (!(fault instanceof InputFault)) throw fault;
      setText(byId(byId("jobs-card").contains(control) ? "job-message" : "field-error"), context + fault.message);
      byId("job-message").className = "fault";
      return false;
    }
    byId("job-message").className = "";
    if (!areEqual(design, this.design)) {
      if (!gesture || gesture !== this.gesture) this.past.push(this.design);
      this.undone = [];
      this.gesture = gesture;
      const isBackWhereItBegan = areEqual(design, this.past.at(-1));
      if (isBackWhereItBegan) {
        this.past.pop();
        this.gesture = null;
      }
    }
    this.show(design, control);
    return true;
  }

  /** Takes a design from one stack, and leaves the present one on the other. */
  step(from, to) {
    if (!from.length) return;
    to.push(this.design);
    this.gesture = null;
    for (const id of ["field-error", "job-message"]) setText(byId(id), "");
    this.show(from.pop());
  }

  undo() {
    this.step(this.past, this.undone);
  }

  redo() {
    this.step(this.undone, this.past);
  }

  show(design, control) {
    this.search?.cancel();
    this.showSearch(null, "");
    this.design = design;
    byId("set-aside").hidden = true;
    for (const button of document.querySelectorAll(".undo")) button.disabled = !this.past.length;
    for (const button of document.querySelectorAll(".redo")) button.disabled = !this.undone.length;
    this.onShow(design, control);
    clearTimeout(this.addressTimer);
    this.wasChanged ||= this.past.length > 0;
    if (this.wasChanged) this.addressTimer = setTimeout(() => writeAddress(design), ADDRESS_DELAY_MILLISECONDS);
  }

  readAddress() {
    const context = "The address could not be read, so nothing in it was used. ";
    try {
      if (!this.change(() => designInFragment(location.hash.slice(1)), null, context)) byId("field-error").scrollIntoView();
    } catch (fault) {
      if (!(fault instanceof OtherPage)) throw fault;
      byId("set-aside").hidden = false;
    }
  }

  /** The least score in the cell on show, if a search has tried every order there. */
  get optimum() {
    return this.optima.find((each) => isSameCell(each.design, this.design))?.score;
  }

  toggleSearch() {
    if (this.search) return this.search.stop();
    const onSlice = (search) => this.showSearch(search, `Searching: ${grouped.format(search.count)} tries.`);
    const onEnd = ({ best, hasTriedAll, verdict }) => {
      if (hasTriedAll) this.optima.push({ design: this.design, score: best.score });
      this.change((design) => ({ ...design, order: best.order }));
      this.showSearch(null, verdict);
    };
    onSlice(new Search(cellOf(this.design), this.design.order, onSlice, onEnd, fixedJobsOf(this.design.jobs).length));
  }

  showSearch(search, words) {
    this.search = search;
    setText(byId("improve"), search ? "Stop" : "Find a better order");
    setText(byId("search-state"), words);
  }
}
