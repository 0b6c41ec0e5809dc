"use strict";
// A timetable together with what explains its pauses, as the Python side defines it.

const OPERATIONS = { pa: ["Ma", "S_a"], t_ab: ["AGV", "T_a"], t_ba: ["AGV", "U"], pb: ["Mb", "S_b"] };

function mergedWindows(windows) {
  const merged = [];
  for (const [start, end] of [...windows].sort(([a], [b]) => a - b)) {
    if (start <= merged.at(-1)?.[1]) merged.at(-1)[1] = Math.max(end, merged.at(-1)[1]);
    else merged.push([start, end]);
  }
  return merged;
}

/** `unit(resource, k)` is the machine or vehicle of position k: its repairs, its stops, its clock. */
function timelineOf(cell, order, at) {
  const planned = calendarsOf(cell);
  const repairs = { Ma: [[]], AGV: Array.from({ length: cell.count }, () => []), Mb: [[]] };
  order.forEach((job, k) => {
    for (const [operation, [resource, start]] of Object.entries(OPERATIONS)) {
      const [{ after }, found] = [planned[resource], repairs[resource][k % repairs[resource].length]];
      let lost = 0;
      for (const [worked, repair] of cell.failures[operation][job] ?? []) {
        const failed = after(at[start][k], worked + lost);
        found.push([failed, after(failed, repair)]);
        lost += repair;
      }
    }
  });
  const unitWith = (resource) => (own) => {
    if (!own.length) return { repairs: own, stops: cell.down[resource], ...planned[resource] };
    const stops = mergedWindows([...cell.down[resource], ...own]);
    return { repairs: own, stops, ...calendarOf(stops) };
  };
  const units = Object.fromEntries(Object.entries(repairs).map(([name, each]) => [name, each.map(unitWith(name))]));
  const unit = (resource, k) => units[resource][k % units[resource].length];
  /** How long a unit is down between two instants, and how much of that under repair. */
  const stopped = (resource, k, start, end) => {
    const [down, asPlanned] = [unit(resource, k), planned[resource]].map(
      ({ uptime }) => end - start - uptime(end) + uptime(start),
    );
    return { down, repair: down - asPlanned };
  };
  return { at, cell, order, planned, units, unit, stopped };
}
