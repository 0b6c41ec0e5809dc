"use strict";
// Looks for a better order, in slices so short that the page stays alive.

const MOST_STEPS_TO_TRY_ALL = 1e6; // orders times parts
const SEARCH_SECONDS = 4;
const SLICE_MILLISECONDS = 12;
const MEMORY_OF_RANKS = 100;

/** A function that gives an order's score, and its makespan to break a tie. */
function rankerOf(cell) {
  const timetable = timetablerOf(cell);
  return (order) => {
    const line = lineOf(cell, order);
    const at = timetable(line);
    return { order, score: scoreOf(cell, planOf({ cell, order, line, at })), makespan: finishesOf(at).at(-1) };
  };
}

const isBetter = (a, b) => a.score < b.score || (a.score === b.score && a.makespan < b.makespan);

function* everyOrder(jobs, before = []) {
  if (!jobs.length) yield before;
  for (const job of jobs) yield* everyOrder(jobs.filter((other) => other !== job), [...before, job]);
}

function* allRanked(rank, order) {
  for (const each of everyOrder(order)) yield rank(each);
}

/** Burke and Bykov's late acceptance: a move stays if it is no worse than now, or than a while ago. */
function* climbing(rank, order) {
  let current = rank(order);
  const earlier = Array(MEMORY_OF_RANKS).fill(current);
  const anyPlace = () => Math.floor(Math.random() * order.length);
  for (let turn = 0; ; turn = (turn + 1) % MEMORY_OF_RANKS) {
    const moved = [...current.rest];
    const stretch = moved.splice(anyPlace(), Math.random() < 0.7 ? 1 : 1 + (anyPlace() % 4));
    moved.splice(anyPlace(), 0, ...stretch);
    const tried = rank(moved);
    if (!isBetter(current, tried) || !isBetter(earlier[turn], tried)) current = tried;
    earlier[turn] = current;
    yield tried;
  }
}

class Search {
  /** Calls `onSlice` now and then, and `onEnd` once unless it is cancelled. Both get the search. */
  constructor(cell, wholeOrder, onSlice, onEnd, fixedCount = 0) {
    const rankWhole = rankerOf(cell);
    const [fixed, order] = [wholeOrder.slice(0, fixedCount), wholeOrder.slice(fixedCount)];
    const rank = (rest) => ({ ...rankWhole([...fixed, ...rest]), rest });
    const orders = order.reduce((product, _, i) => product * (i + 1), 1);
    const triesAll = orders * cell.work.pa.length <= MOST_STEPS_TO_TRY_ALL;
    const tries = (triesAll ? allRanked : climbing)(rank, order);
    const deadline = triesAll ? Infinity : performance.now() + 1000 * SEARCH_SECONDS;
    Object.assign(this, { start: rank(order), count: 0, hasTriedAll: false, onEnd });
    this.best = this.start;
    const slice = () => {
      const end = performance.now() + SLICE_MILLISECONDS;
      while (performance.now() < end) {
        const { value, done } = tries.next();
        this.hasTriedAll = done;
        if (done || performance.now() > deadline) return this.stop();
        this.count++;
        if (isBetter(value, this.best)) this.best = value;
      }
      onSlice(this);
      this.timer = setTimeout(slice);
    };
    this.timer = setTimeout(slice);
  }

  cancel() {
    clearTimeout(this.timer);
  }

  stop() {
    this.cancel();
    this.onEnd(this);
  }

  get verdict() {
    const tries = grouped.format(this.count);
    if (this.hasTriedAll) return `Every order was tried (${tries}), so this one is optimal${RUN.cell.first.length ? ", with the first jobs fixed" : ""}.`;
    const outcome = this.best === this.start ? "found no better order" : "found a better order";
    return `${tries} tries ${outcome}. They did not cover every order, so there may be a better one.`;
  }
}
