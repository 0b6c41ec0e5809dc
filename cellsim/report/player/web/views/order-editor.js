"use strict";
// The row of jobs that can be reordered. Its tiles stay put, and the jobs move between them.

class OrderEditor {
  constructor(list, onMove) {
    Object.assign(this, { list, onMove, current: 0, dragging: false, tiles: [] });
    list.addEventListener("keydown", (event) => this.onKey(event));
    list.addEventListener("pointerdown", (event) => this.grab(event));
    list.addEventListener("pointermove", (event) => this.drag(event));
    list.addEventListener("lostpointercapture", (event) => event.target === list && this.setDragging(false));
  }

  show(plan) {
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
      tile.replaceChildren(shorten(JOBS.names[job], 10), html("small", {}, times));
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
    if (position !== this.current) this.onMove(this.current, position);
    this.choose(position);
  }

  setDragging(dragging) {
    this.list.classList.toggle("dragging", (this.dragging = dragging));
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
