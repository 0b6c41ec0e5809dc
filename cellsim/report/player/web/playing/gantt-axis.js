"use strict";
// The chart's time axis: numbers, or with a calendar days and clock times with the nights left out.

const STEPS_IN_MINUTES = [1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720];

function axisOf(gantt) {
  const { left, em, height } = gantt;
  const nodes = [];
  const line = (time, kind) => nodes.push(svg("path", { class: kind, d: `M${left + gantt.x(time)} 0V${height}` }));
  /** Gives a function that writes labels along one line, and leaves out those that have no room. */
  const writer = (y, kind) => {
    let free = RUN.calendar ? 0 : left - 10;
    return (time, label) => {
      const [x, half] = [left + gantt.x(time), (widthInEms(label) * em) / 2];
      if (x - half <= free || x + half >= gantt.root.clientWidth) return;
      nodes.push(svg("text", { class: kind, x, y }, label));
      free = x + half + em / 2;
    };
  };
  const tick = writer(height + em, "quiet");
  if (RUN.calendar) {
    for (const [time, label] of clockTimes(gantt)) {
      line(time, "grid");
      tick(time, label);
    }
    const name = writer(height + 2.3 * em, "");
    for (const [from, to, label] of daysOf(gantt)) {
      if (gantt.x(to) - gantt.x(from) > em) line(from, "day");
      name((from + to) / 2, label);
    }
    return nodes;
  }
  nodes.push(svg("text", { class: "quiet level-name", x: left - 14, y: height + em }, shorten(RUN.unit, 4) || "time"));
  for (const time of roundTimes(gantt)) {
    line(time, "grid");
    tick(time, exactly(Math.abs(time)));
  }
  return nodes;
}

function* roundTimes(gantt) {
  const [start, end] = [gantt.timeAt(0), gantt.timeAt(1)];
  const spacing = gantt.em * (3 + 0.6 * number(Math.round(gantt.begin + gantt.span)).length);
  const rough = Math.max(1, ((end - start) * spacing) / gantt.width);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= rough);
  for (let time = Math.ceil(start / step) * step; time <= end; time += step) yield time;
}

function* clockTimes(gantt) {
  const [start, end] = [gantt.timeAt(0), gantt.timeAt(1)];
  const minutes = (end - start) / RUN.calendar.ticks_a_second / 60;
  const step = 60 * STEPS_IN_MINUTES.find((each) => (minutes / each) * 3.6 * gantt.em <= gantt.width);
  const [first, last] = [wallAt(start), wallAt(end, true)];
  for (let wall = first - ((first - RUN.calendar.begins[0]) % step); wall <= last; wall += step) {
    const time = ticksAt(wall);
    if (time >= start && ticksAt(wall + 1) > time) yield [time, dayAndClock(wall)[1]];
  }
}

/** Each day with work in view: from when to when, and its name. Of very many, several are one. */
function* daysOf(gantt) {
  const [start, end] = [gantt.timeAt(0), gantt.timeAt(1)];
  const [first, last] = [wallAt(start), wallAt(end, true)];
  const step = DAY * Math.max(1, Math.ceil((last - first) / DAY / 120));
  for (let midnight = first - (first % DAY); midnight <= last; midnight += step) {
    const [from, to] = [Math.max(start, ticksAt(midnight)), Math.min(end, ticksAt(midnight + step))];
    if (to > from) yield [from, to, dayAndClock(midnight)[0]];
  }
}
