"use strict";
// The parts of the page that are words and tables.

const INSTANTS = {
  L: "is loaded",
  S_a: `starts on ${MA}`,
  F_a: `finishes on ${MA}`,
  T_a: "leaves on the AGV",
  T_b: "arrives at Bb",
  S_b: `starts on ${MB}`,
  F_b: `finishes on ${MB}`,
  X: "is unloaded",
};
const instantsOf = (cell) => Object.entries(INSTANTS).filter(([name]) => ({ L: cell.has_loading, X: cell.has_unloading })[name] ?? true);
const ROWS_A_PAGE = 100;

function showHeadline({ cell, order, line, plan, score, simulated, kpis }) {
  const byName = { fixed: "in a fixed order", given: "in the given order", random: "in random order" };
  const how = Object.hasOwn(byName, RUN.optimizer) ? byName[RUN.optimizer] : `sequenced by ${RUN.optimizer}`;
  const travel = `t_ab = ${amount(cell.t_ab)}, t_ba = ${amount(cell.t_ba)}`;
  const nominal = RUN.cell.random ? "; on nominal times" : "";
  const draws = cell.random ? `; seed ${RUN.seed}, replication ${RUN.replication}` : nominal;
  const trays = JOBS.hasTrays ? ` on ${counted(line.parts.length, "tray")}` : "";
  const size = jobCount(order.length) + (JOBS.hasLots ? ` of ${counted(kpis.pieces, JOBS.made)}${trays}` : "");
  setText(byId("subtitle"), `${size} ${simulated ? how : "with your changes"}; ${travel}${draws}`);
  setText(byId("objective-name"), capitalized(objectiveWords(cell)));
  setText(byId("score"), scoreWords(cell, score));
  const meaning = cell.objective === "makespan" ? ", the time until the last job is finished" : "";
  const task = `Your task: find the order of the jobs with the ${cell.objective === "late-jobs" ? "fewest" : "least"} ${objectiveWords(cell)}${meaning}.`;
  const isAPlan = RUN.isOrderBook && RUN.best.order; // a page that hides the best order is an exercise
  setText(byId("task-link"), isAPlan ? "Move a job to see what that changes." : task);
  setText(byId("try"), isAPlan ? "What if" : "Try it yourself");
}

function distanceOf({ cell, score, ownCell, optimum }) {
  const inWords = (each) => scoreWords(cell, each);
  if (optimum !== undefined && !(ownCell && !cell.random && RUN.best.score === RUN.best.bound)) {
    const scope = cell.random ? " for these draws" : RUN.scopeOfAProof;
    return score === optimum ? `That is optimal${scope}.` : `That is ${inWords(score - optimum)} above the optimum${scope}.`;
  }
  if (!ownCell) return "The best known order is for the scenario’s own cell; Reset brings that back.";
  const [best, bound] = [RUN.best.score, RUN.best.bound].map(BigInt);
  const isMakespan = cell.objective === "makespan";
  if (cell.random) {
    const onTheseDraws = RUN.best.order ? `, and ${inWords(rankerOf(cell)(RUN.best.order).score)} on these draws` : "";
    return `The best known order for nominal times ${isMakespan ? "takes" : "has"} ${inWords(best)} on those${onTheseDraws}.`;
  }
  if (score === bound) return `Proved optimal by ${RUN.best.reason}${RUN.scopeOfAProof}.`;
  const limit = `No order can ${isMakespan ? "take less than" : "get below"} ${inWords(bound)}.`;
  if (score === best) return `That equals the best known order. ${limit}`;
  if (score < best) return `That beats the best known order by ${inWords(best - score)}. ${limit}`;
  const share = best > 0 ? ` (${percent(Number(score) / Number(best) - 1)})` : "";
  const target = best === bound ? "the proved optimum" : "the best known order’s";
  return `That is ${inWords(score - best)}${share} above ${target} of ${inWords(best)}.`;
}

function showDistance(schedule) {
  const { cell, score, plan, ownCell } = schedule;
  const facts = [`${capitalized(objectiveWords(cell))} ${scoreWords(cell, score)}`];
  if (cell.objective !== "makespan") facts.push(`makespan ${amount(schedule.makespan)}`);
  if (JOBS.hasDueDates) facts.push(`${jobCount(latestFirst(plan).length)} late`);
  setText(byId("distance"), `${facts.join(", ")}. ${distanceOf(schedule)}`);
  byId("distance").classList.toggle("best", score === schedule.optimum || (!cell.random && ownCell && score <= BigInt(RUN.best.score)));
  byId("use-best").disabled = !ownCell;
}

function pathRows(schedule) {
  const { path, stopped } = schedule;
  const inWords = ({ resource, first, last, waitedFor }) => {
    const [from, to] = [first, last].map((k) => jobNameAt(schedule, k));
    const jobs = from === to ? `with ${from}` : `from ${from} to ${to}`;
    const who = resource === "AGV" ? "the AGV" : RUN.labels[resource];
    if (!waitedFor) return `${who} ${jobs}`;
    return `${who} (${waitedFor === "a place" ? "blocked" : `waiting for ${waitedFor}`} until then) ${jobs}`;
  };
  const more = path.length > 5 ? [`${grouped.format(path.length - 5)} more leg${path.length > 6 ? "s" : ""}`] : [];
  const [opening] = path;
  const words = [
    opening.start
      ? `the release of ${jobNameAt(schedule, opening.first)}, ${inWords(opening)}`
      : `${RUN.labels[opening.resource]} through ${jobNameAt(schedule, opening.last)}`,
    ...path.slice(1, -1).slice(0, 3).map(inWords),
    ...more,
    ...(path.length > 1 ? [`then ${RUN.labels[path.at(-1).resource]}`] : []),
  ];
  const totals = { release: opening.start, ...Object.fromEntries(resourcesOf(schedule.cell).map((name) => [name, 0])), "set-ups": 0, downtime: 0, "off shift": 0, repairs: 0 };
  for (const { resource, first, start, end, setup } of path) {
    const { down, repair } = stopped(resource, first, start, end);
    totals[resource] += end - start - down - setup;
    totals["set-ups"] += setup;
    const { uptime } = schedule.onShift[resource];
    const offShift = end - start - uptime(end) + uptime(start);
    totals["off shift"] += offShift;
    totals.downtime += down - repair - offShift;
    totals.repairs += repair;
  }
  const terms = Object.entries(totals).filter(([name, ticks]) => ticks || name in WORKING);
  return [
    ["Critical path", words.join(", ")],
    ["", terms.map(([name, ticks]) => `${RUN.labels[name] ?? name} ${amount(ticks)}`).join(" + ")],
  ];
}

function showFigures(schedule) {
  const { kpis, plan, makespan } = schedule;
  const shares = structuredClone(kpis.shares);
  for (const own of Object.values(shares)) {
    own["off shift"] = own.off_shift;
    own.isEverStopped = own.down > 0;
    own.down = Math.round((own.down - own["off shift"]) * 1e12) / 1e12;
  }
  const most = Math.max(...Object.values(shares).map(({ use }) => use));
  const busiest = Object.keys(shares).filter((name) => shares[name].use === most);
  const resource = (name, ...always) => {
    const shown = [...always, ...(shares[name].setup ? ["setup"] : []), "starved", ...["blocked", "down", "off shift"].filter((key) => shares[name][key])];
    return [
      capitalized(RUN.labels[name]),
      shown
        .map((key) => `${key === "starved" && name === "AGV" ? "waiting" : key.replace("setup", "set-ups")} ${percent(shares[name][key])}`)
        .join(", "),
    ];
  };
  const level = ({ peak, mean }, noun = JOBS.noun) => `peak ${counted(peak, noun)}, mean ${figure(mean)}`;
  const rate = `${figure((kpis.pieces * RUN.ticksPerUnit) / makespan)} ${JOBS.made}s per ${RUN.unit || "time unit"}`;
  const leadTimes = plan.map(({ release, finish }) => finish - release);
  const meanLead = leadTimes.reduce((a, b) => a + b) / plan.length / RUN.ticksPerUnit;
  const lead = `mean ${withUnit(figure(meanLead))}, longest ${amount(Math.max(...leadTimes))}`;
  const inUse = shares[busiest[0]].setup ? "busy or setting up" : "busy";
  const rows = [
    ...pathRows(schedule),
    [
      "Bottleneck",
      `${listed(busiest.map((name) => RUN.labels[name]))}, ${inUse} ${percent(most)} of the time${shares[busiest[0]].isEverStopped ? " that it is up" : ""}`,
    ],
    ...Object.keys(shares).map((name) => (name === "AGV" ? resource(name, "loaded", "empty") : resource(name, "busy"))),
    ["Buffer Ba", level(kpis.levels.ba)],
    ["Buffer Bb", level(kpis.levels.bb)],
    ["Work in process", level(kpis.levels.wip, JOBS.made)],
    ["Flow time", `mean ${withUnit(figure(kpis.meanFlow / RUN.ticksPerUnit))}, longest ${amount(kpis.longestFlow)}`],
    ...(JOBS.isOrderBook ? [["Lead time", lead]] : []),
    ["Throughput", makespan ? rate : "undefined, since the run takes no time"],
    ["Validation", schedule.simulated ? RUN.validation : "none: your changes are worked out in this page, not simulated"],
  ];
  byId("figures").replaceChildren(...definitions(rows));
}

const rowTitle = (job, text) => html("th", { scope: "row" }, html("i", { style: `background:${coloursOf(job)[0]}` }), text);
const dueWords = ({ job, due }) => (due === null ? "" : (JOBS.dueDates[job] ?? (due < 0 ? "−" : "") + amount(Math.abs(due))));
const lateByWords = (planned) => (RUN.calendar ? clockTimeWords(wallAt(planned.finish, true) - dueOnTheWall(planned)) : amount(planned.lateness));

function showPlan({ plan }) {
  byId("plan-card").hidden = !JOBS.isOrderBook;
  if (!JOBS.isOrderBook) return;
  const rows = plan.map((each) => {
    const { job, start, finish, lateness } = each;
    const quantity = grouped.format(JOBS.quantity[job]);
    const cells = [quantity, instantWords(start), instantWords(finish, true), dueWords(each), lateness > 0 ? lateByWords(each) : ""];
    const attributes = { "data-job": job, class: lateness > 0 ? "late" : "" };
    return html("tr", attributes, rowTitle(job, JOBS.names[job]), ...cells.map((text) => html("td", {}, text)));
  });
  byId("plan").replaceChildren(...rows);
}

function showTimetable(schedule, page) {
  const { at, line } = schedule;
  const count = line.jobs.length;
  const first = page * ROWS_A_PAGE;
  const titles = instantsOf(schedule.cell).map(([name, title]) => html("th", { title }, name));
  const rows = line.jobs.slice(first, first + ROWS_A_PAGE).map((job, row) => {
    const name = rowTitle(job, JOBS.hasLots ? nameAt(schedule, first + row) : JOBS.names[job]);
    const times = instantsOf(schedule.cell).map(([instant]) => html("td", {}, number(at[instant][first + row])));
    return html("tr", { "data-job": job }, name, ...times);
  });
  byId("instants").replaceChildren(html("tr", {}, html("th", {}, "Job"), ...titles));
  byId("timetable").replaceChildren(...rows);
  byId("pager").hidden = count <= ROWS_A_PAGE;
  byId("earlier").disabled = page === 0;
  byId("later").disabled = first + rows.length === count;
  setText(byId("rows"), `${grouped.format(first + 1)} to ${grouped.format(first + rows.length)} of ${counted(count, JOBS.noun)}`);
}

/** A lot's figures, or a single part's instants; and any dates. */
function jobRows({ at, cell, line }, planned) {
  const { job, first, last, release, start, finish, due, lateness } = planned;
  const rows = instantsOf(cell).map(([name, deed]) => [`${name}: ${deed}`, amount(at[name][first])]);
  const ofTheLot = [
    [counted(JOBS.quantity[job], JOBS.made), `${amount(JOBS.pa[job])} on ${MA}, ${amount(JOBS.pb[job])} on ${MB}`],
    ["starts", instantWords(start)],
    ["is finished", instantWords(finish, true)],
  ];
  const further = [
    (line.setup_a[first] || line.setup_b[first]) && ["set-ups", `${amount(line.setup_a[first])} on ${MA}, ${amount(line.setup_b[first])} on ${MB}`],
    release && ["released", instantWords(release)],
    due !== null && ["due", dueWords(planned)],
    lateness > 0 && ["late by", lateByWords(planned)],
  ];
  return [...(last > first || RUN.calendar ? ofTheLot : rows), ...further.filter(Boolean)];
}

/** Shows a job's instants and waits below or above a box that must stay in view. */
function tooltipOf(schedule, job) {
  const place = schedule.order.indexOf(job);
  const planned = schedule.plan[place];
  const waits = planned.last > planned.first ? [] : waitsOf(schedule, planned.first);
  return [
    html("p", {}, html("strong", {}, JOBS.names[job]), `, number ${grouped.format(place + 1)} in the order`),
    html("dl", {}, ...definitions(jobRows(schedule, planned))),
    ...waits.map((sentence) => html("p", {}, sentence)),
  ];
}
