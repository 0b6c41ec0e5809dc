"use strict";
// Sentences on what just happened, and on what a job waited for.

const MOST_JOBS_TOLD = 4;

const jobNameAt = ({ line }, position) => shorten(JOBS.names[line.jobs[position]], 28);

/** The part at a position: "Shaft #3", or just its job's name if it is alone. */
function nameAt(schedule, position) {
  const { parts, firstPart } = schedule.cell.book;
  const job = schedule.line.jobs[position];
  const number = parts[job] > 1 ? ` #${schedule.line.parts[position] - firstPart[job] + 1}` : "";
  return jobNameAt(schedule, position) + number;
}

function storyOf(schedule, time) {
  const { at } = schedule;
  const involved = new Set();
  for (const instant of ["X", "S_u", "F_b", "S_b", "U", "T_b", "T_a", "D_a", "F_a", "S_a", ...(schedule.cell.has_loading ? ["L", "S_l"] : [])]) {
    const end = passed(at[instant], time);
    for (let k = passed(at[instant], time - 1); k < end; k++) if (!isPast(schedule.line, instant, k)) involved.add(k);
  }
  const told = [...involved].sort((a, b) => a - b).slice(0, MOST_JOBS_TOLD);
  const sentences = told.map((k) => `${nameAt(schedule, k)} ${listed(deedsOf(schedule, k, time))}.`);
  if (involved.size > told.length) sentences.push(`${counted(involved.size - told.length, JOBS.noun)} more move on.`);
  for (const [machine, [begin, end]] of Object.entries(SETTING_UP)) {
    const k = passed(at[begin], time) - 1;
    if (at[begin][k] === time && at[end][k] > time) sentences.push(`${RUN.labels[machine]} sets up for ${jobNameAt(schedule, k)}.`);
    if (at[begin][k] < time && at[end][k] === time && machine === "Mb") sentences.push(`${MB} is set up.`);
  }
  const released = time ? schedule.plan.filter(({ release }) => release === time) : [];
  if (released.length > 1) sentences.unshift(`${jobCount(released.length)} are released.`);
  else if (released.length) sentences.unshift(`${jobNameAt(schedule, released[0].first)} is released.`);
  const returned = passed(at.R, time) - 1;
  if (at.R[returned] === time && at.U[returned] < time) {
    const count = schedule.cell.agv_count;
    const waits = at.T_a[returned + count] > time ? ` and waits for ${nameAt(schedule, returned + count)}` : "";
    sentences.unshift(`${count > 1 ? `AGV ${(returned % count) + 1}` : "The AGV"} is back at Ba${waits}.`);
  }
  for (const [name, windows] of Object.entries(schedule.cell.down)) {
    const side = windows.find((window) => window.includes(time))?.indexOf(time);
    const deeds = schedule.onShift[name].isDown(time - side) ? ["goes off shift", "is back on shift"] : ["goes down", "is up again"];
    if (side !== undefined) sentences.push(`${name === "AGV" ? "The AGV" : RUN.labels[name]} ${deeds[side]}.`);
  }
  for (const [name, units] of Object.entries(schedule.units)) {
    units.forEach(({ repairs }, number) => {
      const side = repairs.find((window) => window.includes(time))?.indexOf(time);
      const who = name !== "AGV" ? RUN.labels[name] : units.length > 1 ? `AGV ${number + 1}` : "The AGV";
      if (side !== undefined) sentences.push(`${who} ${side ? "is repaired" : "breaks down"}.`);
    });
  }
  if (!time && schedule.line.waiting) sentences.unshift(`Bb starts with ${counted(schedule.line.waiting, JOBS.noun)}.`);
  if (time === schedule.makespan) sentences.push("All jobs are done.");
  return sentences.join(" ");
}

function deedsOf({ at, line }, k, time) {
  const now = (instant) => at[instant][k] === time && !isPast(line, instant, k);
  return [
    now("S_l") && !now("L") && "is put on the loading station",
    now("L") && !now("S_l") && (now("E") ? "is loaded" : `is loaded, and waits there for ${MA}`),
    now("S_a") && `starts on ${MA}`,
    now("F_a") && `finishes on ${MA}`,
    now("F_a") && !now("D_a") && "blocks it, as Ba has no place",
    now("D_a") && !now("T_a") && "waits in Ba for the AGV",
    now("T_a") && "leaves on the AGV",
    now("T_b") && "arrives at Bb",
    now("T_b") && !now("U") && "blocks its vehicle, as Bb has no place",
    now("U") && !now("S_b") && (now("T_b") ? `waits there for ${MB}` : "gets a place in Bb"),
    now("S_b") && `starts on ${MB}`,
    now("F_b") && `finishes on ${MB}`,
    now("F_b") && !now("S_u") && "queues for unloading",
    now("S_u") && !now("X") && "is put on the unloading station",
    now("X") && !now("S_u") && "is unloaded",
  ].filter(Boolean);
}

/** What held up an instant of the job at position k, by the latest term of its rule. */
function causeOf(schedule, instant, k) {
  const { waits_for: what, back, work, instant: earlier } = schedule.latestTerm(instant, k);
  if (work === "setup_b") return schedule.line.setup_b[k] ? `${MB} to be set up` : causeOf(schedule, earlier, k);
  if (k < back) return "";
  if (what === "AGV") return `the AGV to come back from taking ${nameAt(schedule, k - back)}`;
  if (what === "a place") return "a place at Bb";
  return what in WORKING ? `${RUN.labels[what]} to finish ${nameAt(schedule, k - back)}` : what;
}

function waitsOf(schedule, k) {
  const { at } = schedule;
  const cause = (instant) => causeOf(schedule, instant, k);
  const { has_loading, has_setups } = schedule.cell;
  const roomAt = (has_loading ? at.E : at.D_a)[k - 1] ?? 0;
  if (k < schedule.line.waiting) return [`Waited ${amount(at.S_b[k])} in Bb, where it was at the start.`];
  const before = k && nameAt(schedule, k - 1);
  const withoutLoading = has_setups ? "E" : "S_a";
  const waits = [
    [roomAt, `at the loading station for ${MA} to ${has_loading ? "take" : "finish"} ${before}`],
    [at.S_l[k] - roomAt, `at the loading station for ${cause(has_loading ? "S_l" : withoutLoading)}`],
    [at.E[k] - at.L[k], `when loaded, for ${MA} to finish ${before}`],
    [at.S_a[k] - at.E[k], `for ${MA} to be set up`],
    [at.D_a[k] - at.F_a[k], `on ${MA}, blocking it, for ${schedule.cell.ba ? "a place in Ba" : cause("T_a")}`],
    [at.T_a[k] - at.D_a[k], `in Ba for ${cause("T_a")}`],
    [at.U[k] - at.T_b[k], `on the AGV, blocking it, for ${cause("U")}`],
    [at.S_b[k] - at.U[k], `in Bb for ${cause("S_b")}`],
    [at.T_b[k] - at["t_ab done"][k], "behind the vehicle ahead"],
    [at.S_u[k] - at.F_b[k], "in the queue for unloading"],
    ...resourcesOf(schedule.cell).flatMap((name) => {
      const [start, end] = WORKING[name];
      const { down, repair } = schedule.stopped(name, k, at[start][k], at[end][k]);
      const who = name === "AGV" ? "the AGV" : RUN.labels[name];
      return [
        [down - repair, `while ${who} was down${name in schedule.cell.off_shift ? " or off shift" : ""}`],
        [repair, `while ${who} was repaired`],
      ];
    }),
  ];
  const sentences = waits.filter(([ticks]) => ticks > 0).map(([ticks, cause]) => `Waited ${amount(ticks)} ${cause}.`);
  return sentences.length ? sentences : ["Never waited."];
}
