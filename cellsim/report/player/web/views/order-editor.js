"use strict";
// The row of jobs that can be reordered. Its tiles stay put, and the jobs move between them.

/** With more, the run is worked out only when the tile is dropped. */
const MOST_PARTS_TO_FOLLOW_A_DRAG = 10000;

class OrderEditor {
  constructor(list, onMove) {
    Object.assign(this, { list, onMove, current: 0, dragging: false, tiles: [] });
    list.addEventListener("keydown", (event) => this.onKey(event));
    list.addEventListener("pointerdown", (event) => this.grab(event));
    list.addEventListener("pointermove", (event) => this.drag(event));
    list.addEventListener("lostpointercapture", (event) => event.target === list && this.setDragging(false));
  }

  show(plan, waitsForTheDrop = this.waitsForTheDrop) {
    Object.assign(this, { plan, waitsForTheDrop });
    if (plan.length !== this.tiles.length) {
      this.current = 0;
      this.tiles = plan.map((_, k) => html("li", { tabindex: k ? -1 : 0 }));
      this.list.replaceChildren(...this.tiles);
      this.list.classList.toggle("long", this.list.scrollHeight > this.list.clientHeight);
    }
    if (this.jobs !== JOBS) Object.assign(this, { jobs: JOBS, shown: [] });
    plan.forEach(({ job, lateness }, k) => {
      this.tiles[k].classList.toggle("late", lateness > 0);
      if (this.shown[k] === job) return;
      const [tile, [fill, ink]] = [this.tiles[k], coloursOf(job)];
      const quantity = JOBS.quantity[job];
      const times = JOBS.hasLots ? counted(quantity, JOBS.made) : `${number(JOBS.pa[job])} | ${number(JOBS.pb[job])}`;
      tile.replaceChildren(shorten(JOBS.shortNames[job], 10), html("small", {}, times));
      tile.style.cssText = `background:${fill};color:${ink}`;
      tile.dataset.job = this.shown[k] = job;
    });
  }

  choose(position) {
    this.tiles[this.current].tabIndex = -1;
    this.tiles[(this.current = position)].tabIndex = 0;
    this.tiles[position].focus({ preventScroll: this.dragging });
  }

  moveTo(position) {
    if (position !== this.current && this.dragging && this.waitsForTheDrop) {
      const plan = [...this.plan];
      plan.splice(position, 0, ...plan.splice(this.current, 1));
      this.liftedFrom ??= this.current;
      this.unmoved ??= this.plan;
      this.show(plan);
    } else if (position !== this.current) this.onMove(this.current, position);
    this.choose(position);
  }

  setDragging(dragging) {
    this.list.classList.toggle("dragging", (this.dragging = dragging));
    if (dragging || !this.unmoved) return;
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
    if (position >= 0) this.moveTo(position);
  }

  onKey(event) {
    const last = this.tiles.length - 1;
    const row = getComputedStyle(this.list).gridTemplateColumns.split(" ").length;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row, Home: -last, End: last }[event.key];
    if (step === undefined || event.altKey || event.metaKey) return;
    const position = Math.min(last, Math.max(0, this.current + step));
    if (event.shiftKey) this.moveTo(position);
    else this.choose(position);
    event.preventDefault();
    event.stopPropagation();
  }
}
