"use strict";
// Between dates and the cell's clock, which counts working time. It follows model/time/calendar.py.

const DAY = 86400;
const WEEK = 7 * DAY;
const SECONDS_BEFORE_1970 = 62135596800;

/** As NumPy's rint, which the dates of saved plans rest on: a half goes to the even second. */
const nearestSecond = (seconds) => (Math.abs(seconds % 1) === 0.5 ? 2 * Math.round(seconds / 2) : Math.round(seconds));

/** The second on the wall clock at an instant. Between two shifts, an end is dated with the first. */
function wallAt(ticks, isEnd = false, calendar = RUN.calendar) {
  const { begins, open_before, holiday_begins, lost_before } = calendar;
  const seconds = nearestSecond(ticks / calendar.ticks_a_second);
  const before = isEnd && seconds !== 0 ? 1 : 0;
  const { overtime_begins, overtime_before, worked_at_overtime } = calendar;
  const withOvertime = calendar.worked_at_start + seconds - before;
  const begun = passed(worked_at_overtime, withOvertime);
  const into = withOvertime - worked_at_overtime[begun - 1];
  if (into < overtime_before[begun] - overtime_before[begun - 1]) return overtime_begins[begun - 1] + into + before;
  const worked = withOvertime - overtime_before[begun];
  const workedAtHolidays = holiday_begins.map((open, i) => open - lost_before[i]);
  const opened = worked + lost_before[passed(workedAtHolidays, worked)];
  const within = opened % open_before.at(-1);
  const shift = passed(open_before, within) - 1;
  return Math.floor(opened / open_before.at(-1)) * WEEK + begins[shift] + within - open_before[shift] + before;
}

/** What the cell's clock shows at a second on the wall clock. */
function ticksAt(wall, calendar = RUN.calendar) {
  const { begins, lengths, open_before, holiday_begins, lost_before } = calendar;
  const weeks = Math.floor((wall - begins[0]) / WEEK);
  const within = wall - weeks * WEEK;
  const shift = passed(begins, within) - 1;
  const opened = weeks * open_before.at(-1) + open_before[shift] + Math.min(within - begins[shift], lengths[shift]);
  const begun = passed(holiday_begins, opened);
  const holidayEnd = begun ? holiday_begins[begun - 1] + lost_before[begun] - lost_before[begun - 1] : 0;
  const { overtime_begins, overtime_before } = calendar;
  const last = passed(overtime_begins, wall) - 1;
  const overtime = last < 0 ? 0 : Math.min(overtime_before[last] + wall - overtime_begins[last], overtime_before[last + 1]);
  const worked = Math.max(opened, holidayEnd) - lost_before[begun] + overtime;
  return Math.round((worked - calendar.worked_at_start) * calendar.ticks_a_second);
}

/** "Tue 22 Dec" and "14:30". A year other than the start's is added. */
function dayAndClock(wall) {
  const [weekday, day, month, year, clock] = new Date(1000 * (wall - SECONDS_BEFORE_1970)).toUTCString().split(" ");
  const otherYear = Number(year) === RUN.calendar.year ? "" : ` ${year}`;
  return [`${weekday.slice(0, 3)} ${Number(day)} ${month}${otherYear}`, clock.slice(0, 5)];
}

/** An instant as a date if there is a calendar, and else as a time. */
const instantWords = (ticks, isEnd) => (RUN.calendar ? dayAndClock(wallAt(ticks, isEnd)).join(" ") : amount(ticks));
