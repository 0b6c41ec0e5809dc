"use strict";
// How each value of a job is shown and typed. Whatever is typed, pasted or in the address comes through here.

const plainTime = (ticks) => (ticks < 0 ? "-" : "") + exactly(Math.abs(ticks)).replaceAll(",", "");
const typedCount = (text, least, most) =>
  /^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;

function typedTime(text) {
  const ticks = typedTicks(text);
  return ticks !== null && ticks <= RUN.limits.time * RUN.ticksPerUnit ? ticks : undefined;
}

function typedName(text) {
  const name = text.trim();
  return name && [...name].length <= RUN.limits.name && !/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/u.test(name) ? name : undefined;
}

const A_TIME = "a number of 0 or more, such as 4 or 2.5";
const A_NAME = `text on one line, of up to ${RUN.limits.name} characters`;
const timeColumn = (title, blank) => ({ title, blank, show: plainTime, read: typedTime, needs: A_TIME });
const countColumn = (title, blank) => ({
  title,
  blank,
  show: String,
  read: (text) => typedCount(text, 1, RUN.limits.pieces),
  needs: `a whole number from 1 to ${grouped.format(RUN.limits.pieces)}`,
});

/** A field that is left empty takes its `blank`. One without a blank must be filled in. */
const JOB_FIELDS = {
  name: { title: "Job", show: String, read: typedName, needs: A_NAME },
  pa: timeColumn("pa"),
  pb: timeColumn("pb"),
  quantity: countColumn("Quantity", 1),
  tray: countColumn("Tray", null),
  done_a: { ...countColumn("Waiting in Bb", null), read: (text) => (text.trim() === "0" ? null : typedCount(text, 1, RUN.limits.pieces)) },
  family: { title: "Family", blank: null, show: String, read: typedName, needs: A_NAME },
  setup_a: timeColumn("Set-up on Ma", 0),
  setup_b: timeColumn("Set-up on Mb", 0),
  release: timeColumn("Release", 0),
  due: {
    ...timeColumn("Due", null),
    read: (text) => {
      const size = typedTicks(text.replace(/^\s*-/, "")) ?? undefined; // a date such as 9999-12-31 is far off
      return size && /^\s*-/.test(text) ? -size : size;
    },
    needs: "a time, such as 40 or 12.5",
  },
  weight: timeColumn("Weight", RUN.ticksPerUnit),
};
const PAPER_FIELDS = ["name", "pa", "pb"];
const BLANK_JOB = Object.fromEntries(Object.entries(JOB_FIELDS).map(([key, { blank }]) => [key, blank]));

/** What the reader gave cannot be used. The message is for them. */
class InputFault extends Error {}

function readJobField(key, text, place) {
  const { blank, read, needs, title } = JOB_FIELDS[key];
  const value = text.trim() ? read(text) : blank;
  if (value === undefined) throw new InputFault(`${place}: ${title} needs ${needs}, not “${shorten(text.trim(), 30)}”.`);
  return value;
}

const shownField = (job, key) => (job[key] === JOB_FIELDS[key].blank ? "" : JOB_FIELDS[key].show(job[key]));
const fieldsInUse = (jobs) => Object.keys(JOB_FIELDS).filter((key) => jobs.some((job) => job[key] !== BLANK_JOB[key]));
