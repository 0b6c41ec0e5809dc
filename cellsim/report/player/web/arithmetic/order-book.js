"use strict";
// From an order of jobs to its parts, with their set-ups and releases; and back to the jobs' results.

/** `previous` is -1 before the first job, which picks the last entry of each list. */
function setupBetween({ own, family, row, entries }, previous, job) {
  if (family.at(previous) === family[job]) return 0;
  const entry = entries.at(row.at(previous)).at(row[job]);
  return entry < 0 ? own[job] : entry;
}

const partCountOf = ({ quantity, tray, done_a }, usualTray) =>
  Math.ceil((done_a ?? 0) / (tray ?? usualTray)) + Math.ceil((quantity - (done_a ?? 0)) / (tray ?? usualTray));

/** The pieces in each of a job's parts. Those that wait in Bb come first, on trays of their own. */
function traysOf({ quantity, tray, done_a }, usualTray) {
  const size = tray ?? usualTray;
  const onTrays = (pieces) => Array.from({ length: Math.ceil(pieces / size) }, (_, part) => Math.min(size, pieces - part * size));
  return [...onTrays(done_a ?? 0), ...onTrays(quantity - (done_a ?? 0))];
}

/**
 * By position: each part's job and its own index, and what comes before it. `lots` are the runs of one job's parts.
 * The first `waiting` positions are the parts that are in Bb at the start.
 */
function lineOf({ book }, order) {
  const line = { jobs: [], parts: [], lots: [], release: [], setup_a: [], setup_b: [], waiting: 0 };
  const previous = { setup_a: -1, setup_b: -1 };
  const addLot = (job, from, to, isWaiting) => {
    if (from === to) return;
    line.lots.push({ job, first: line.jobs.length, last: line.jobs.length + to - from - 1 });
    for (let part = from; part < to; part++) {
      line.jobs.push(job);
      line.parts.push(book.firstPart[job] + part);
      line.release.push(part > from || isWaiting ? 0 : book.release[job]);
      for (const [name, setups] of Object.entries(book.setups)) {
        const isPast = isWaiting && name === "setup_a";
        line[name].push(part > from || isPast ? 0 : setupBetween(setups, previous[name], job));
        if (!isPast) previous[name] = job;
      }
    }
  };
  for (const job of book.queue) addLot(job, 0, book.waiting[job], true);
  line.waiting = line.jobs.length;
  for (const job of order) addLot(job, book.waiting[job], book.parts[job], false);
  return line;
}

/** Each job in the order: the first and last position of its last lot, its start and finish, and how late it is. */
function planOf({ cell, order, line, at }) {
  const lastLots = new Map(line.lots.map((lot) => [lot.job, lot]));
  return order.map((job) => {
    const { first, last } = lastLots.get(job);
    const due = cell.book.due[job];
    const finish = finishesOf(at)[last];
    const lateness = due === null ? null : finish - due;
    return { job, first, last, release: cell.book.release[job], start: (at.S_l ?? at.E ?? at.S_a)[first], finish, due, lateness };
  });
}

/** The jobs with which every order begins: those with nothing left for Ma, and then those that go first. */
function fixedJobsOf(jobs) {
  const pastMa = queueAtMbOf(jobs).filter((job) => jobs[job].done_a === jobs[job].quantity);
  return [...new Set([...pastMa, ...firstJobsOf(jobs)])];
}

const withFixedJobsFirst = (jobs, order) => [...new Set([...fixedJobsOf(jobs), ...order])];

const latestFirst = (plan) => plan.filter(({ lateness }) => lateness > 0).sort((a, b) => b.lateness - a.lateness);

/** Johnson's rule, on how long Mb must wait to begin each lot and how long it works on after Ma. */
function johnsonOrderOf(jobs, usualTray = 1) {
  const keys = jobs.map(({ pa, pb, quantity: pieces, done_a, tray, setup_a, setup_b }) => {
    const quantity = pieces - (done_a ?? 0);
    const trays = traysOf({ quantity, tray }, usualTray);
    const overlap = Math.min((quantity - trays[0]) * pa, (quantity - trays.at(-1)) * pb);
    const first = quantity * pa - overlap + setup_a - setup_b;
    const second = quantity * pb - overlap;
    return first <= second ? [0, first, -second] : [1, -second, first];
  });
  const difference = (a, b) => keys[a].map((key, i) => key - keys[b][i]).find(Boolean) ?? 0;
  const fixed = fixedJobsOf(jobs);
  return [...fixed, ...[...jobs.keys()].filter((job) => !fixed.includes(job)).sort(difference)];
}
