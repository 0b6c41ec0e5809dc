"use strict";
// A design is all that the reader can change: the jobs, the settings and the order. It never changes itself.
// A job's `own` is its index among the scenario's jobs, if it is one of those. So it keeps all else under a new name.

const TOO_MANY_PARTS = `The page takes at most ${grouped.format(RUN.limits.parts)} parts, in ${grouped.format(RUN.limits.jobs)} jobs.`;
const keepsItsPlace = (name) => `“${shorten(name, 30)}” keeps its place: it goes first, or is through Ma.`;

function jobsInColumns(columns) {
  const keys = Object.keys(JOB_FIELDS).filter((key) => key in columns);
  return columns.name.map((_, job) => ({ ...BLANK_JOB, ...Object.fromEntries(keys.map((key) => [key, columns[key][job]])), own: job }));
}

const OWN_DESIGN = {
  jobs: jobsInColumns(RUN.jobs),
  settings: Object.fromEntries(Object.keys(RUN.file.keys).map((key) => [key, RUN.cell[key]])),
  order: RUN.order,
};
const OWN_INDEX = new Map(RUN.jobs.name.map((name, job) => [name, job]));

const areEqual = (a, b) => a === b || JSON.stringify(a) === JSON.stringify(b);
const familyOf = (job) => job.family ?? RUN.jobs.name[job.own] ?? job.name;
const areTheSameJobs = (a, b) => a === b || areEqual(...[a, b].map((jobs) => jobs.map((job) => ({ ...job, name: null }))));
const isSameCell = (a, b) => areTheSameJobs(a.jobs, b.jobs) && areEqual(a.settings, b.settings);
const hasOwnParts = (jobs, settings) => areTheSameJobs(jobs, OWN_DESIGN.jobs) && settings.loading_tray === OWN_DESIGN.settings.loading_tray;

/** Jobs that were read from a text. One is the scenario's own of that name, unless that is among the `others`. */
function knownByName(jobs, others = []) {
  const taken = new Set(others.map(({ own }) => own));
  return jobs.map((job) => ({ ...job, own: taken.has(OWN_INDEX.get(job.name)) ? undefined : OWN_INDEX.get(job.name) }));
}

/** The indices of the jobs that the scenario puts first, in that order. */
function firstJobsOf(jobs) {
  const indexOf = new Map(jobs.map(({ own }, job) => [RUN.jobs.name[own], job]));
  return RUN.cell.first.flatMap((name) => indexOf.get(name) ?? []);
}

/** The indices of the jobs that have pieces in Bb at the start, in the order in which Mb takes them. */
function queueAtMbOf(jobs) {
  const indexOf = new Map(jobs.map(({ own }, job) => [RUN.jobs.name[own], job]));
  const named = [...RUN.cell.queue, ...RUN.cell.first].flatMap((name) => indexOf.get(name) ?? []);
  return [...new Set([...named, ...jobs.keys()])].filter((job) => jobs[job].done_a);
}

/** The entries of a machine's changeover table, as [from, to, time], between these jobs' families. */
function changeoversAmong(jobs, setup) {
  const families = new Set([...jobs.map(familyOf), ...Object.values(RUN.cell.set_up_for)]);
  return RUN.changeovers[setup].filter(([from, to]) => families.has(from) && families.has(to));
}

function setupsOf(jobs, setup) {
  const changeovers = changeoversAmong(jobs, setup);
  const numbered = (names) => new Map([...new Set(names)].map((name, number) => [name, number]));
  const families = jobs.map(familyOf);
  const numbers = numbered(families);
  const rows = numbered(changeovers.flatMap(([from, to]) => [from, to]));
  const entries = Array.from({ length: rows.size + 1 }, () => Array(rows.size + 1).fill(-1));
  for (const [from, to, time] of changeovers) entries[rows.get(from)][rows.get(to)] = time;
  const ofEachJob = (map) => [...families, RUN.cell.set_up_for[setup]].map((family) => map.get(family) ?? -1);
  return { own: jobs.map((job) => job[setup]), family: ofEachJob(numbers), row: ofEachJob(rows), entries };
}

/** The cell as the recurrences take it. Random draws belong to the scenario's own jobs; others take nominal times. */
function cellOf({ jobs, settings }, isNominal = !hasOwnParts(jobs, settings)) {
  const stations = { has_loading: settings.loading_time > 0, has_unloading: settings.unloading_time > 0 };
  if (!isNominal) return { ...RUN.cell, ...settings, ...stations };
  const trays = jobs.map((job) => traysOf(job, settings.loading_tray));
  const column = (key) => jobs.map((job) => job[key]);
  const byPart = (key) => jobs.flatMap((job, index) => trays[index].map((pieces) => pieces * job[key]));
  const setups = Object.keys(RUN.changeovers);
  const hasSetups = setups.some((setup) => column(setup).some(Boolean) || changeoversAmong(jobs, setup).length);
  let parts = 0;
  const book = {
    ...Object.fromEntries(["due", "weight"].map((key) => [key, column(key)])),
    release: jobs.map(({ release, done_a }) => (done_a ? 0 : release)), // a job that has begun is released
    parts: trays.map(({ length }) => length),
    waiting: jobs.map(({ done_a, tray }) => Math.ceil((done_a ?? 0) / (tray ?? settings.loading_tray))),
    queue: queueAtMbOf(jobs),
    pieces: trays.flat(),
    firstPart: trays.map(({ length }) => (parts += length) - length),
    setups: Object.fromEntries(hasSetups ? setups.map((setup) => [setup, setupsOf(jobs, setup)]) : []),
  };
  const failures = Object.fromEntries(Object.keys(RUN.cell.failures).map((operation) => [operation, {}]));
  const facts = { random: false, has_setups: hasSetups, has_releases: book.release.some(Boolean) };
  return { ...RUN.cell, ...settings, ...stations, ...facts, book, work: { pa: byPart("pa"), pb: byPart("pb") }, failures };
}

function checkDesign({ jobs, settings, order }) {
  const sum = (of) => jobs.reduce((total, job) => total + of(job), 0);
  const seen = new Set();
  const twice = jobs.find(({ name }) => seen.has(name) || !seen.add(name));
  if (twice) throw new InputFault(`Two jobs are called “${shorten(twice.name, 30)}”.`);
  if (!jobs.length) throw new InputFault("A cell needs at least one job.");
  const partsOf = (job) => partCountOf(job, settings.loading_tray);
  if (sum(partsOf) > RUN.limits.parts || jobs.length > RUN.limits.jobs) throw new InputFault(TOO_MANY_PARTS);
  if (sum(({ quantity }) => quantity) > RUN.limits.pieces) throw new InputFault(`The jobs may have at most ${grouped.format(RUN.limits.pieces)} pieces.`);
  if (RUN.objectives[settings.objective].counts_from === "due" && jobs.every(({ due }) => due === null)) {
    throw new InputFault(`The objective ${settings.objective} needs a job with a due date. Give one under “Edit the jobs”.`);
  }
  if (!areEqual([...order].sort((a, b) => a - b), [...jobs.keys()])) throw new InputFault("The order must list each job once.");
  const overfull = jobs.find(({ done_a, quantity }) => done_a > quantity);
  if (overfull) throw new InputFault(`“${shorten(overfull.name, 30)}” has more pieces waiting in Bb than its quantity.`);
  const moved = fixedJobsOf(jobs).find((job, place) => order[place] !== job);
  if (moved !== undefined) throw new InputFault(keepsItsPlace(jobs[moved].name));
  // JavaScript's whole numbers are exact up to 2**53.
  const longest = (times) => times.reduce((a, b) => Math.max(a, b), 0);
  const changeover = longest(Object.values(RUN.changeovers).flat().map(([, , time]) => time));
  const waiting = longest([...jobs.map(({ release }) => release), ...Object.values(RUN.cell.down).flat(2)]);
  const forAPart = settings.t_ab + settings.t_ba + settings.loading_time + settings.unloading_time;
  const work = sum((job) => job.quantity * (job.pa + job.pb) + partsOf(job) * forAPart + job.setup_a + job.setup_b + 2 * changeover);
  if (waiting + work > Number.MAX_SAFE_INTEGER) throw new InputFault("The times add up to more than the page can count.");
}

/** What the views need to know of the jobs on show. */
function factsOfJobs({ jobs, settings }) {
  const column = (key) => jobs.map((job) => job[key]);
  const used = fieldsInUse(jobs);
  const hasLots = used.includes("quantity");
  const hasTrays = jobs.some((job) => partCountOf(job, settings.loading_tray) < job.quantity);
  const plainNoun = hasLots ? "part" : "job";
  const ofFamily = new Map(RUN.colourOfFamily);
  const grey = RUN.colours.length - 1;
  const colourOf = ({ own, family }, job) => (ofFamily.size ? (ofFamily.get(family) ?? grey) : (RUN.colourOfJob[own] ?? job % grey));
  const dueDate = ({ own, due }) => {
    if (due === OWN_DESIGN.jobs[own]?.due) return RUN.dueDates?.[own];
    return RUN.calendar && due !== null && due >= 0 ? instantWords(due, true) : undefined;
  };
  return {
    names: column("name"),
    own: column("own"),
    pa: column("pa"),
    pb: column("pb"),
    quantity: column("quantity"),
    shortNames: jobs.map(({ name }) => RUN.shortNames[OWN_INDEX.get(name)] ?? name),
    colours: jobs.map(colourOf),
    dueDates: jobs.map(dueDate),
    givenDueDates: jobs.map(({ own, due }) => (due === OWN_DESIGN.jobs[own]?.due ? RUN.file.dates.due[own]?.$date : undefined)),
    hasLots,
    hasDueDates: used.includes("due"),
    isOrderBook: RUN.isOrderBook || settings.objective !== "makespan" || used.length > PAPER_FIELDS.length,
    hasTrays,
    noun: hasTrays ? "tray" : plainNoun,
    made: hasTrays ? "piece" : plainNoun,
  };
}

let JOBS = factsOfJobs(OWN_DESIGN);
