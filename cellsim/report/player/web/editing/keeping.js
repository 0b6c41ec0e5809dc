"use strict";
// Keeps the reader's work: as a scenario file, and in the page's own address.

function tomlOf(value) {
  if (Array.isArray(value)) return `[${value.map(tomlOf).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  if (typeof value.$date === "string") return value.$date;
  const key = (name) => (/^[\w-]+$/.test(name) ? name : JSON.stringify(name));
  return `{ ${Object.entries(value).map(([name, each]) => `${key(name)} = ${tomlOf(each)}`).join(", ")} }`;
}

function scenarioFileOf({ jobs, settings, order }) {
  const inUnits = (ticks) => ticks / RUN.ticksPerUnit;
  const namedFamilies = new Set([...jobs.map(({ family }) => family), ...Object.values(RUN.cell.set_up_for), ...Object.values(RUN.changeovers).flat(2)]);
  // In a file, a job without a family has that of its name. So a new name must not move it to another.
  const wouldMove = (job) => job.family === null && familyOf(job) !== job.name && [familyOf(job), job.name].some((name) => namedFamilies.has(name));
  const rowOf = (listed) => {
    const job = wouldMove(listed) ? { ...listed, family: familyOf(listed) } : listed;
    const keys = fieldsInUse([job]);
    const { own } = job;
    const givenDate = (key) => (job[key] === OWN_DESIGN.jobs[own]?.[key] ? RUN.file.dates[key]?.[own] : undefined);
    const valueOf = (key) => givenDate(key) ?? (JOB_FIELDS[key].show === plainTime ? inUnits(job[key]) : job[key]);
    const row = Object.keys(JOB_FIELDS).filter((key) => keys.includes(key) || givenDate(key)).map((key) => [key, valueOf(key)]);
    const share = RUN.jobs.share?.[own];
    return Object.fromEntries(share === undefined ? row : [...row, ["share", inUnits(share)]]);
  };
  const values = { ...RUN.file.fixed, "sequencing.sequence": order.map((job) => jobs[job].name) };
  const first = firstJobsOf(jobs).map((job) => jobs[job].name);
  if (first.length) values["sequencing.first"] = first;
  if (RUN.cell.queue.length) values["mb.queue"] = queueAtMbOf(jobs).map((job) => jobs[job].name);
  for (const [name, key] of Object.entries(RUN.file.keys)) {
    if (settings[name] !== null) values[key] = FIELDS[name].show === plainTime ? inUnits(settings[name]) : settings[name];
  }
  for (const [setup, key] of Object.entries(RUN.file.changeovers)) {
    for (const [from, to, time] of changeoversAmong(jobs, setup)) {
      // A family may be called __proto__.
      ((values[key] ??= Object.create(null))[from] ??= Object.create(null))[to] = inUnits(time);
    }
  }
  const sections = new Map([["", []]]);
  for (const [key, value] of Object.entries(values)) {
    const [section, name] = key.includes(".") ? key.split(".") : ["", key];
    sections.set(section, [...(sections.get(section) ?? []), `${name} = ${tomlOf(value)}`]);
  }
  sections.get("").push("jobs = [", ...jobs.map((job) => `  ${tomlOf(rowOf(job))},`), "]");
  const blocks = [...sections].map(([section, lines]) => [...(section ? [`[${section}]`] : []), ...lines].join("\n"));
  const comments = remarksOnTheFile({ jobs, settings }).map((remark) => `# ${remark.replace(/\p{Cc}/gu, " ")}`);
  return `${[comments.join("\n"), ...blocks].join("\n\n")}\n`;
}

/** How to get the run on show from the file, and what the file cannot hold. */
function remarksOnTheFile({ jobs, settings }) {
  const run = "cellsim run my-cell.toml";
  let how = `Run it with: ${run}`;
  if (RUN.cell.random && !hasOwnParts(jobs, settings)) {
    how = "The page showed these jobs on nominal times, as this does: cellsim solve my-cell.toml";
  } else if (RUN.isRunAgainBySeed && areEqual(jobs, OWN_DESIGN.jobs)) {
    how += ` --seed ${RUN.seed} --replication ${RUN.replication}`;
  } else if (RUN.cell.random) {
    how = `The page’s random times cannot be drawn again for these jobs. For others, use: ${run}`;
  }
  return [how, ...RUN.doubts.map((doubt) => `The job table was in doubt about ${doubt}`)];
}

function downloadScenario(design) {
  download("my-cell.toml", "application/toml", scenarioFileOf(design));
  const doubts = RUN.doubts.length ? " (the file repeats the doubts at its top)" : "";
  setText(byId("kept"), remarksOnTheFile(design)[0] + doubts);
}

function download(name, type, text) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** What follows the # in the address: all that differs from the scenario's own. */
function fragmentOf({ jobs, settings, order }) {
  const fields = Object.keys(FIELDS).filter((key) => settings[key] !== OWN_DESIGN.settings[key]);
  const parts = new URLSearchParams(fields.map((key) => [key, shownSetting(settings, key)]));
  const hasOwnJobs = areEqual(jobs, OWN_DESIGN.jobs);
  if (!hasOwnJobs || !areEqual(order, OWN_DESIGN.order)) parts.set("order", order.map((job) => job + 1).join("-"));
  if (!hasOwnJobs) parts.set("jobs", textOfJobs(jobs));
  if (!areEqual(jobs, knownByName(jobs))) parts.set("own", jobs.map(({ own }) => (own ?? -1) + 1).join("-"));
  if (String(parts)) parts.set("page", RUN.fingerprint);
  return String(parts);
}

/** The changes in an address belong to other jobs or another cell, such as the file's earlier content. */
class OtherPage extends Error {}

function designInFragment(fragment) {
  let { jobs, settings, order } = OWN_DESIGN;
  const parts = new URLSearchParams(fragment.startsWith(KEPT) ? keptFragment(fragment) : fragment);
  // The first links did not say which page they were for.
  if (parts.has("page") && parts.get("page") !== RUN.fingerprint) throw new OtherPage();
  parts.delete("page");
  for (const [key, text] of parts) {
    if (Object.hasOwn(FIELDS, key)) settings = withTyped(settings, key, text);
    else if (key === "jobs") jobs = knownByName(jobsInText(text).jobs);
    else if (key === "own") jobs = withOwnIndices(jobs, text.split("-"));
    else if (key === "order") order = text.split("-").map((place) => (typedCount(place, 1, Infinity) ?? 0) - 1);
    else throw new InputFault(`“${shorten(key, 30)}” is nothing that the page knows.`);
  }
  return { jobs, settings, order: parts.has("jobs") && !parts.has("order") ? [...jobs.keys()] : order };
}

/** `numbers` has each job's place among the scenario's own, from 1, or 0 for a new job. */
const withOwnIndices = (jobs, numbers) =>
  jobs.map((job, index) => ({ ...job, own: OWN_DESIGN.jobs[typedCount(numbers[index] ?? "", 1, Infinity) - 1]?.own }));

/** A page inside a notebook has no address of its own. */
const HAS_AN_ADDRESS = location.protocol !== "about:";

const LONGEST_FRAGMENT = 30000; // browsers and mail programs cut or refuse longer addresses
const KEPT = "kept=";
const OWN_KEY = `${KEPT}${Math.random().toString(36).slice(2)}`;
/** Whether closing the page would lose the reader's changes. */
let isAtRisk = false;
window.addEventListener("beforeunload", (event) => isAtRisk && event.preventDefault());

function inStorage(action) {
  try {
    return action(localStorage);
  } catch {
    return null; // it is full, or switched off
  }
}

function keptFragment(key) {
  const fragment = inStorage((storage) => storage.getItem(`cellsim ${key}`));
  if (fragment === null) throw new InputFault("Its changes were too long for it, and are kept in another browser.");
  return fragment;
}

/** Returns whether the address holds the changes itself. Those that are too long stay in the browser. */
function writeAddress(design) {
  let fragment = fragmentOf(design);
  const fits = fragment.length <= LONGEST_FRAGMENT;
  isAtRisk = !fits && inStorage((storage) => storage.setItem(`cellsim ${OWN_KEY}`, fragment)) === null;
  const where = isAtRisk ? "and this browser cannot store them" : "so they are kept in this browser alone";
  setText(byId("too-long"), fits ? "" : `Your changes are too long for a link, ${where}. Download the scenario under “Keep your work”.`);
  if (!fits) fragment = OWN_KEY;
  if (HAS_AN_ADDRESS && !isAtRisk && fragment !== location.hash.slice(1)) {
    history.replaceState(null, "", location.href.split("#")[0] + (fragment && `#${fragment}`));
  }
  return fits;
}
