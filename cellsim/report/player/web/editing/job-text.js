"use strict";
// Jobs as a plain block of tab-separated rows: what a spreadsheet copies, and what the address holds.

const asATitle = (text) => text.toLowerCase().replace(/[\s_-]/g, "");
const FIELD_OF_TITLE = new Map(
  Object.entries(JOB_FIELDS).flatMap(([key, { title }]) => [key, title].map((each) => [asATitle(each), key])),
);
const USUAL_COLUMNS = { 2: ["pa", "pb"], 3: PAPER_FIELDS };

function textOfJobs(jobs) {
  const keys = fieldsInUse(jobs);
  return [keys, ...jobs.map((job) => keys.map((key) => shownField(job, key)))].map((row) => row.join("\t")).join("\n");
}

/** The jobs, and the columns that they were read by. Jobs without a name get one that is not `taken`. */
function jobsInText(text, taken = []) {
  const lines = text.split(/\r\n|\r|\n/).map((line, index) => ({ place: `Line ${index + 1}`, cells: line.split("\t") }));
  const rows = lines.filter(({ cells }) => cells.some((cell) => cell.trim()));
  if (!rows.length) throw new InputFault("There are no rows. Copy some cells in your spreadsheet, and paste them.");
  if (rows.length > RUN.limits.jobs + 1) throw new InputFault(TOO_MANY_PARTS);
  const keys = columnsOf(rows);
  const names = new Set(taken);
  const jobs = rows.map(({ place, cells }) => {
    if (cells.length !== keys.length) {
      throw new InputFault(`${place} has ${counted(cells.length, "cell")}, but the first row has ${keys.length}.`);
    }
    const job = { ...BLANK_JOB, ...Object.fromEntries(keys.map((key, i) => [key, readJobField(key, cells[i], place)])) };
    names.add((job.name ??= freeName(names)));
    return job;
  });
  if (!jobs.length) throw new InputFault("There are no jobs below the titles.");
  return { jobs, keys };
}

/** Takes the row of titles away, if there is one. */
function columnsOf(rows) {
  const [{ cells }] = rows;
  if (cells.length < 2) throw new InputFault("The cells must have tabs between them, as they do when you copy from a spreadsheet.");
  const keys = cells.map((cell) => FIELD_OF_TITLE.get(asATitle(cell)));
  const titles = `The titles are job, ${Object.keys(JOB_FIELDS).slice(1).join(", ")}.`;
  if (!keys.includes("pa") || !keys.includes("pb")) {
    if (cells.length in USUAL_COLUMNS && /\d/.test(cells.at(-1)) && !/[a-z]/i.test(cells.at(-1))) return USUAL_COLUMNS[cells.length];
    throw new InputFault(`Paste two or three columns (job, pa, pb), or a first row of titles with pa and pb. ${titles}`);
  }
  const odd = keys.findIndex((key, i) => !key || keys.indexOf(key) !== i);
  if (odd >= 0) throw new InputFault(`The title “${shorten(cells[odd], 30)}” is ${keys[odd] ? "there twice" : "unknown"}. ${titles}`);
  rows.shift();
  return keys;
}

function freeName(taken) {
  let number = taken.size + 1;
  while (taken.has(`J${number}`)) number++;
  return `J${number}`;
}
