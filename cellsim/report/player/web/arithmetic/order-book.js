"use strict";
// From an order of jobs to its parts, with their set-ups and releases; and back to the jobs' results.

/** `previous` is -1 before the first job, which picks the last entry of each list. */
function setupBetween({ own, family, row, entries }, previous, job) {
  if (family.at(previous) === family[job]) return 0;
  const entry = entries.at(row.at(previous)).at(row[job]);
  return entry < 0 ? own[job] : entry;
}

const partCountOf = ({ quantity, tray }, usualTray) => Math.ceil(quantity / (tray ?? usualTray));

/** The pieces in each of a job's parts. */
function traysOf(job, usualTray) {
  const size = job.tray ?? usualTray;
  return Array.from({ length: partCountOf(job, usualTray) }, (_, part) => Math.min(size, job.quantity - part * size));
}

/** By position: each part's job and its own index, and what comes before it. `firsts` is by place in the order. */
function lineOf({ book, start }, order) {
  const line = { jobs: [], parts: [], firsts: [], release: [], setup_a: [], setup_b: [] };
  order.forEach((job, place) => {
    line.firsts.push(line.jobs.length);
    for (let part = 0; part < book.parts[job]; part++) {
      line.jobs.push(job);
      line.parts.push(book.firstPart[job] + part);
      line.release.push(part ? 0 : book.release[job]);
      for (const [name, setups] of Object.entries(book.setups)) {
        line[name].push(part ? 0 : setupBetween(setups, order[place - 1] ?? start.last_job, job));
      }
    }
  });
  return line;
}

/** Each job in the order: its first and last position, its start and finish, and how late it is. */
function planOf({ cell, order, line, at }) {
  return order.map((job, place) => {
    const first = line.firsts[place];
    const last = first + cell.book.parts[job] - 1;
    const due = cell.book.due[job];
    const finish = finishesOf(at)[last];
    const lateness = due === null ? null : finish - due;
    return { job, first, last, release: cell.book.release[job], start: (at.S_l ?? at.E ?? at.S_a)[first], finish, due, lateness };
  });
}

const latestFirst = (plan) => plan.filter(({ lateness }) => lateness > 0).sort((a, b) => b.lateness - a.lateness);

/** Johnson's rule, on how long Mb must wait to begin each lot and how long it works on after Ma. */
function johnsonOrderOf(jobs, usualTray = 1) {
  const keys = jobs.map(({ pa, pb, quantity, tray, setup_a, setup_b }) => {
    const trays = traysOf({ quantity, tray }, usualTray);
    const overlap = Math.min((quantity - trays[0]) * pa, (quantity - trays.at(-1)) * pb);
    const first = quantity * pa - overlap + setup_a - setup_b;
    const second = quantity * pb - overlap;
    return first <= second ? [0, first, -second] : [1, -second, first];
  });
  const difference = (a, b) => keys[a].map((key, i) => key - keys[b][i]).find(Boolean) ?? 0;
  return [...jobs.keys()].sort(difference);
}
