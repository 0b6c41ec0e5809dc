"use strict";
// Sentences on what just happened, and on what a job waited for.

const MOST_JOBS_TOLD = 4;

function nameAt(schedule, position) {
  return shorten(RUN.names[schedule.order[position]], 28);
}

function storyOf(schedule, time) {
  const { at } = schedule;
  const involved = new Set();
  for (const instant of ["F_b", "S_b", "T_b", "T_a", "F_a", "S_a"]) {
    const end = passed(at[instant], time);
    for (let k = passed(at[instant], time - 1); k < end; k++) involved.add(k);
  }
  const told = [...involved].sort((a, b) => a - b).slice(0, MOST_JOBS_TOLD);
  const sentences = told.map((k) => `${nameAt(schedule, k)} ${listed(deedsOf(at, k, time))}.`);
  if (involved.size > told.length) sentences.push(`${jobCount(involved.size - told.length)} more move on.`);
  const returned = passed(at.R, time) - 1;
  if (at.R[returned] === time && at.U[returned] < time) {
    const waits = at.T_a[returned + 1] > time;
    sentences.unshift(`The AGV is back at Ba${waits ? ` and waits for ${nameAt(schedule, returned + 1)}` : ""}.`);
  }
  if (time === schedule.makespan) sentences.push("All jobs are done.");
  return sentences.join(" ");
}

function deedsOf(at, k, time) {
  const now = (instant) => at[instant][k] === time;
  return [
    now("S_a") && "starts on Ma",
    now("F_a") && "finishes on Ma",
    now("F_a") && !now("T_a") && "waits in Ba for the AGV",
    now("T_a") && "leaves on the AGV",
    now("T_b") && "arrives at Bb",
    now("T_b") && !now("S_b") && "waits there for Mb",
    now("S_b") && "starts on Mb",
    now("F_b") && "finishes on Mb",
  ].filter(Boolean);
}

function waitsOf(schedule, k) {
  const { at } = schedule;
  const waits = [
    [at.S_a[k], "at the loading station for Ma to finish"],
    [at.T_a[k] - at.D_a[k], "in Ba for the AGV to come back from taking"],
    [at.S_b[k] - at.U[k], "in Bb for Mb to finish"],
  ];
  const sentences = waits
    .filter(([ticks]) => ticks > 0)
    .map(([ticks, cause]) => `Waited ${amount(ticks)} ${cause} ${nameAt(schedule, k - 1)}.`);
  return sentences.length ? sentences : ["Never waited."];
}
