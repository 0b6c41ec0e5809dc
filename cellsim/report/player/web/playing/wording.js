"use strict";
// The run that this page was written for, and its numbers and names as text.

const RUN = JSON.parse(document.getElementById("run").textContent);

/** Times that were stored as a unit, and the differences in that unit. */
function timesOf([unit, steps]) {
  let time = 0;
  return steps.map((step) => (time += unit * step));
}

const between = (first, end) => Array.from({ length: end - first }, (_, i) => first + i);

const grouped = new Intl.NumberFormat("en-US");

/** The rounding of messages/wording.py: a half goes up, also where a float is just short of it. */
const rounded = (value, decimals) => Math.floor(value * 10 ** decimals + 0.5 + 1e-9) / 10 ** decimals;

/** A time with all of its decimals. The fraction is split off first, so that none is lost. */
function exactly(ticks) {
  const fraction = String((ticks % RUN.ticksPerUnit) + RUN.ticksPerUnit)
    .slice(1)
    .replace(/0+$/, "");
  return grouped.format(Math.floor(ticks / RUN.ticksPerUnit)) + (fraction && `.${fraction}`);
}

/** In a random replication every time has six decimals, of which only the first few matter. */
const number = (ticks) => exactly(Math.round(ticks / RUN.ticksShown) * RUN.ticksShown);
const withUnit = (text) => `${text} ${shorten(RUN.unit, 20)}`.trim();
const amount = (ticks) => withUnit(number(ticks));
const counted = (count, noun) => `${grouped.format(count)} ${noun}${count === 1 ? "" : "s"}`;
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);
const jobCount = (count) => counted(count, "job");

function figure(value) {
  const decimals = value ? Math.max(0, 2 - Math.floor(Math.log10(value))) : 0;
  return decimals ? rounded(value, decimals).toFixed(decimals) : grouped.format(rounded(value, 0));
}

function percent(share) {
  if (share > 1e-12 && share < 0.0005) return "<0.1%";
  return share >= 0.9995 && share < 1 ? ">99.9%" : `${rounded(Math.abs(100 * share), 1).toFixed(1)}%`;
}

/** Cuts out the middle, since part numbers tend to differ at the end. */
function shorten(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const side = Math.floor((most - 1) / 2);
  return `${letters.slice(0, side).join("")}…${letters.slice(-side).join("")}`;
}

/** A stretch of time on the wall clock in its two largest units: "2 d 3 h". */
function clockTimeWords(seconds) {
  const whole = seconds < 600 ? seconds : 60 * Math.floor(seconds / 60);
  const counts = [[Math.floor(whole / 86400), "d"], [Math.floor(whole / 3600) % 24, "h"], [Math.floor(whole / 60) % 60, "min"], [whole % 60, "s"]];
  const largest = counts.slice(counts.findIndex(([count]) => count)).slice(0, 2);
  return largest.filter(([count]) => count).map((each) => each.join(" ")).join(" ") || "0 s";
}

function listed(phrases) {
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(", ")} and ${phrases.at(-1)}` : phrases[0];
}

/** A typed time in ticks, or null if it is not clearly one. "1,250" could be two numbers. */
function typedTicks(text) {
  const typed = text.trim();
  if (!/^(\d+[.,]?\d{0,6}|[.,]\d{1,6})$/.test(typed) || /^[1-9]\d{0,2},\d{3}$/.test(typed)) return null;
  return Math.round(Number(typed.replace(",", ".")) * RUN.ticksPerUnit);
}
