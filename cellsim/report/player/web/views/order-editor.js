"use strict";
// The row of jobs that can be reordered. Its tiles stay put, and the jobs move between them.

/** With more, the run is worked out only when the tile is dropped. */
const MOST_PARTS_TO_FOLLOW_A_DRAG = 10000;
const MOST_JOBS_WITHOUT_A_FINDER = 12;

class OrderEditor {
  constructor(list, onMove) {
    Object.assign(this, { list, onMove, current: 0, dragging: false, tiles: [] });
    list.addEventListener("keydown", (event) => this.onKey(event));
    list.addEventListener("pointerdown", (event) => this.grab(event));
    list.addEventListener("pointermove", (event) => this.drag(event));
    list.addEventListener("lostpointercapture", (event) => event.target === list && this.setDragging(false));
    list.addEventListener("keyup", () => this.dragging || this.drop());
    list.addEventListener("focusout", (event) => list.contains(event.relatedTarget) || this.drop());
    byId("find-job").addEventListener("input", () => this.find());
    byId("find-job").addEventListener("keydown", (event) => event.key === "Enter" && this.find()?.focus());
  }

  show(plan, fixedCount = this.fixedCount, waitsForTheDrop = this.waitsForTheDrop) {
    Object.assign(this, { plan, fixedCount, waitsForTheDrop });
    if (plan.length !== this.tiles.length) {
      this.current = 0;
      this.tiles = plan.map((_, k) => html("li", { tabindex: k ? -1 : 0 }));
      this.list.replaceChildren(...this.tiles);
      this.list.classList.toggle("long", this.list.scrollHeight > this.list.clientHeight);
      byId("finder").hidden = plan.length <= MOST_JOBS_WITHOUT_A_FINDER;
    }
    if (this.jobs !== JOBS) Object.assign(this, { jobs: JOBS, shown: [] });
    plan.forEach(({ job, lateness }, k) => {
      this.tiles[k].classList.toggle("late", lateness > 0);
      this.tiles[k].classList.toggle("fixed", k < fixedCount);
      if (this.shown[k] === job) return;
      const [tile, [fill, ink]] = [this.tiles[k], coloursOf(job)];
      const quantity = JOBS.quantity[job];
      const times = JOBS.hasLots ? counted(quantity, JOBS.made) : `${number(JOBS.pa[job])} | ${number(JOBS.pb[job])}`;
      tile.replaceChildren(shorten(JOBS.shortNames[job], 10), html("small", {}, times));
      tile.style.cssText = `background:${fill};color:${ink}`;
      tile.title = JOBS.names[job] + (k < fixedCount ? ", which keeps its place" : "");
      tile.dataset.job = this.shown[k] = job;
    });
  }

  choose(position, takesTheFocus = true) {
    this.tiles[this.current].tabIndex = -1;
    this.tiles[(this.current = position)].tabIndex = 0;
    if (takesTheFocus) this.tiles[position].focus({ preventScroll: this.dragging });
  }

  /** Picks the job that has the typed name, or else the first with that in its name. Returns its tile. */
  find() {
    const typed = byId("find-job").value.trim().toLowerCase();
    const names = this.plan.map(({ job }) => JOBS.names[job].toLowerCase());
    const position = names.includes(typed) ? names.indexOf(typed) : names.findIndex((name) => name.includes(typed));
    const isFound = typed !== "" && position >= 0;
    const words = isFound ? `${JOBS.names[this.plan[position].job]} is number ${grouped.format(position + 1)}. Enter picks it.` : "No job has that in its name.";
    setText(byId("found"), typed && words);
    if (!isFound) return undefined;
    this.choose(position, false);
    this.list.scrollTop += this.tiles[position].getBoundingClientRect().top - this.list.getBoundingClientRect().top - 8;
    player.light(this.plan[position].job);
    return this.tiles[position];
  }

  /** With `waitsForTheDrop`, only the tiles move, and the run is worked out once they rest. */
  moveTo(wanted, waitsForTheDrop) {
    if (this.current < this.fixedCount) return setText(byId("field-error"), keepsItsPlace(JOBS.names[this.plan[this.current].job]));
    const position = Math.max(wanted, this.fixedCount);
    if (position !== this.current && waitsForTheDrop) {
      const plan = [...this.plan];
      plan.splice(position, 0, ...plan.splice(this.current, 1));
      this.liftedFrom ??= this.current;
      this.unmoved ??= this.plan;
      this.show(plan);
    } else if (position !== this.current) this.onMove(this.current, position, this.gesture);
    this.choose(position);
  }

  setDragging(dragging) {
    this.list.classList.toggle("dragging", (this.dragging = dragging));
    this.drop();
    this.gesture = dragging ? {} : null;
  }

  drop() {
    if (!this.unmoved) return;
    const { liftedFrom, unmoved } = this;
    this.liftedFrom = this.unmoved = undefined;
    this.show(unmoved);
    this.onMove(liftedFrom, this.current);
  }

  grab(event) {
    const position = this.tiles.indexOf(event.target.closest("li"));
    if (position < 0 || event.button) return;
    this.list.setPointerCapture(event.pointerId);
    this.setDragging(true);
    this.choose(position);
  }

  drag({ clientX, clientY }) {
    if (!this.dragging) return;
    const { top, bottom } = this.list.getBoundingClientRect();
    const inside = Math.min(bottom - 8, Math.max(top + 8, clientY));
    this.list.scrollTop += clientY - inside;
    const position = this.tiles.indexOf(document.elementFromPoint(clientX, inside)?.closest("li"));
    if (position >= 0 && position !== this.current) this.moveTo(position, this.waitsForTheDrop);
  }

  onKey(event) {
    const last = this.tiles.length - 1;
    const row = getComputedStyle(this.list).gridTemplateColumns.split(" ").length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row, Home: -last, End: last }[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    const position = Math.min(last, Math.max(0, this.current + step));
    if (event.shiftKey) this.moveTo(position, true);
    else this.choose(position);
    event.preventDefault();
    event.stopPropagation();
  }
}
