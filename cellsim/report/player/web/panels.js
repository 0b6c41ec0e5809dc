"use strict";
// The parts of the page that are words and tables.

const INSTANTS = {
  S_a: "starts on Ma",
  F_a: "finishes on Ma",
  T_a: "leaves on the AGV",
  T_b: "arrives at Bb",
  S_b: "starts on Mb",
  F_b: "finishes on Mb",
};
const ROWS_A_PAGE = 100;

function showHeadline({ cell, order, makespan, simulated, kpis }) {
  const byName = { fixed: "in a fixed order", given: "in the given order", random: "in random order" };
  const how = Object.hasOwn(byName, RUN.optimizer) ? byName[RUN.optimizer] : `sequenced by ${RUN.optimizer}`;
  const travel = `t_ab = ${amount(cell.t_ab)}, t_ba = ${amount(cell.t_ba)}`;
  const draws = cell.random ? `; seed ${RUN.seed}, replication ${RUN.replication}` : "";
  setText(byId("subtitle"), `${jobCount(order.length)} ${simulated ? how : "with your changes"}; ${travel}${draws}`);
  setText(byId("makespan"), amount(makespan));
  byId("key-blocked").hidden = cell.ba === null && cell.bb === null && !kpis.shares.AGV.blocked;
  byId("key-repair").hidden = !Object.values(kpis.shares).some(({ repair }) => repair);
  byId("key-down").hidden = !Object.values(cell.down).flat().length;
}

function distanceOf({ makespan, ownCell }) {
  const { best } = RUN;
  if (!ownCell) return "The best known order is for the scenario’s own cell; Reset brings that back.";
  if (RUN.cell.random) {
    const onThisDay = amount(timetableOf(RUN.cell, best.order).F_b.at(-1));
    return `The best known order for nominal times takes ${amount(best.makespan)} on those, and ${onThisDay} on this day.`;
  }
  if (makespan === best.bound) return `Proved optimal by ${best.reason}.`;
  const limit = `No order can take less than ${amount(best.bound)}.`;
  if (makespan === best.makespan) return `That equals the best known order. ${limit}`;
  if (makespan < best.makespan) return `That beats the best known order by ${amount(best.makespan - makespan)}. ${limit}`;
  const excess = `${amount(makespan - best.makespan)} (${percent(makespan / best.makespan - 1)})`;
  const target = best.makespan === best.bound ? "the proved optimum" : "the best known order’s";
  return `That is ${excess} above ${target} of ${amount(best.makespan)}.`;
}

function showDistance(schedule) {
  setText(byId("distance"), `Makespan ${amount(schedule.makespan)}. ${distanceOf(schedule)}`);
  byId("distance").classList.toggle("best", !RUN.cell.random && schedule.ownCell && schedule.makespan <= RUN.best.makespan);
  byId("use-best").disabled = !schedule.ownCell;
}

function pathRows(schedule) {
  const { path, stopped } = schedule;
  const inWords = ({ resource, first, last, waitedFor }) => {
    const jobs =
      first === last ? `with ${nameAt(schedule, first)}` : `from ${nameAt(schedule, first)} to ${nameAt(schedule, last)}`;
    const who = resource === "AGV" ? "the AGV" : resource;
    if (!waitedFor) return `${who} ${jobs}`;
    return `${who} (${waitedFor === "a place" ? "blocked" : `waiting for ${waitedFor}`} until then) ${jobs}`;
  };
  const more = path.length > 5 ? [`${grouped.format(path.length - 5)} more leg${path.length > 6 ? "s" : ""}`] : [];
  const words = [
    `Ma through ${nameAt(schedule, path[0].last)}`,
    ...path.slice(1, -1).slice(0, 3).map(inWords),
    ...more,
    "then Mb",
  ];
  const totals = { Ma: 0, AGV: 0, Mb: 0, downtime: 0, repairs: 0 };
  for (const { resource, first, start, end } of path) {
    const { down, repair } = stopped(resource, first, start, end);
    totals[resource] += end - start - down;
    totals.downtime += down - repair;
    totals.repairs += repair;
  }
  const terms = Object.entries(totals).filter(([name, ticks]) => ticks || name in WORKING);
  return [
    ["Critical path", words.join(", ")],
    ["", terms.map(([name, ticks]) => `${name} ${amount(ticks)}`).join(" + ")],
  ];
}

function showFigures(schedule) {
  const { kpis, order, makespan } = schedule;
  const { shares } = kpis;
  const most = Math.max(...Object.values(shares).map(({ use }) => use));
  const busiest = Object.keys(shares).filter((name) => shares[name].use === most);
  const resource = (name, ...always) => {
    const shown = [...always, "starved", ...["blocked", "down"].filter((key) => shares[name][key])];
    return [
      name,
      shown
        .map((key) => `${key === "starved" && name === "AGV" ? "waiting" : key} ${percent(shares[name][key])}`)
        .join(", "),
    ];
  };
  const level = ({ peak, mean }) => `peak ${jobCount(peak)}, mean ${figure(mean)}`;
  const rate = `${figure((order.length * RUN.ticksPerUnit) / makespan)} jobs per ${RUN.unit || "time unit"}`;
  const rows = [
    ...pathRows(schedule),
    [
      "Bottleneck",
      `${listed(busiest)}, busy ${percent(most)} of the time${shares[busiest[0]].down ? " that it is up" : ""}`,
    ],
    resource("Ma", "busy"),
    resource("AGV", "loaded", "empty"),
    resource("Mb", "busy"),
    ["Buffer Ba", level(kpis.levels.Ba)],
    ["Buffer Bb", level(kpis.levels.Bb)],
    ["Work in process", level(kpis.levels.wip)],
    ["Flow time", `mean ${withUnit(figure(kpis.meanFlow / RUN.ticksPerUnit))}, longest ${amount(kpis.longestFlow)}`],
    ["Throughput", makespan ? rate : "undefined, since the run takes no time"],
    ["Validation", schedule.simulated ? RUN.validation : "none: your changes are worked out in this page, not simulated"],
  ];
  byId("figures").replaceChildren(...definitions(rows));
}

function showTimetable({ at, order }, page) {
  const first = page * ROWS_A_PAGE;
  const titles = Object.entries(INSTANTS).map(([name, title]) => html("th", { title }, name));
  const rows = order.slice(first, first + ROWS_A_PAGE).map((job, row) => {
    const name = html("th", { scope: "row" }, html("i", { style: `background:${coloursOf(job)[0]}` }), RUN.names[job]);
    const times = Object.keys(INSTANTS).map((instant) => html("td", {}, number(at[instant][first + row])));
    return html("tr", { "data-job": job }, name, ...times);
  });
  byId("instants").replaceChildren(html("tr", {}, html("th", {}, "Job"), ...titles));
  byId("timetable").replaceChildren(...rows);
  byId("pager").hidden = order.length <= ROWS_A_PAGE;
  byId("earlier").disabled = page === 0;
  byId("later").disabled = first + rows.length === order.length;
  setText(
    byId("rows"),
    `${grouped.format(first + 1)} to ${grouped.format(first + rows.length)} of ${jobCount(order.length)}`,
  );
}

/** Shows a job's instants and waits below or above a box that must stay in view. */
function showTooltip(schedule, job, x, box) {
  const [tooltip, k] = [byId("tooltip"), schedule.order.indexOf(job)];
  const instants = Object.entries(INSTANTS).map(([name, deed]) => [`${name}: ${deed}`, amount(schedule.at[name][k])]);
  tooltip.replaceChildren(
    html("p", {}, html("strong", {}, RUN.names[job]), `, number ${grouped.format(k + 1)} in the order`),
    html("dl", {}, ...definitions(instants)),
    ...waitsOf(schedule, k).map((sentence) => html("p", {}, sentence)),
  );
  tooltip.hidden = false;
  const { clientWidth, clientHeight } = document.documentElement;
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = Math.max(4, Math.min(x - width / 2, clientWidth - width - 4));
  const top = Math.max(4, box.bottom + height + 8 < clientHeight ? box.bottom + 4 : box.top - height - 4);
  tooltip.style.transform = `translate(${left}px, ${top}px)`;
}
