"use strict";
// A timetable together with what explains its pauses, as the Python side defines it.

/** `unit(resource, k)` is the machine or vehicle of position k: its repairs, its stops, its clock. */
function timelineOf(cell, order, instants) {
  const planned = uptimeClocksOf(cell);
  const rules = rulesOf(cell);
  const line = lineOf(cell, order);
  const timeOf = termTimesIn(cell, line, instants);
  const workTerms = Object.values(rules).flat().filter(({ work }) => work);
  const at = { ...instants };
  for (const term of workTerms) at[`${term.work} done`] = line.parts.map((_, k) => timeOf(term, k));
  for (const [instant, standIn] of Object.entries(STAND_INS)) at[instant] ??= at[standIn];
  /** A tie goes to the resource's previous part, and then to the term that the table lists first. */
  const latestTerm = (instant, k) =>
    rules[instant].reduce((latest, term) => {
      const lead = timeOf(term, k) - timeOf(latest, k);
      return lead > 0 || (lead === 0 && term.waits_for in planned) ? term : latest;
    });
  const repairs = Object.fromEntries(
    routeOf(cell).filter(({ units }) => units).map(({ name, units }) => [name, Array.from({ length: units }, () => [])]),
  );
  line.parts.forEach((part, k) => {
    for (const { instant, work } of workTerms) {
      const resource = RUN.resourceOf[work];
      const { after } = planned[resource];
      let lost = 0;
      for (const [worked, repair] of cell.failures[work]?.[part] ?? []) {
        const failed = after(at[instant][k], worked + lost);
        repairs[resource][k % repairs[resource].length].push([failed, after(failed, repair)]);
        lost += repair;
      }
    }
  });
  const unitWith = (resource) => (own) => {
    if (!own.length) return { repairs: own, stops: cell.down[resource], ...planned[resource] };
    const stops = mergedWindows([...cell.down[resource], ...own]);
    return { repairs: own, stops, ...uptimeClockOf(stops) };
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
  const onShift = Object.fromEntries(Object.keys(planned).map((name) => [name, uptimeClockOf(cell.off_shift[name] ?? [])]));
  return { at, cell, order, line, planned, onShift, units, unit, stopped, latestTerm };
}
