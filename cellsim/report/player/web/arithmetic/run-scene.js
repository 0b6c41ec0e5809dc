"use strict";
// The scene of a timetable, by the spans of the route. It follows analysis/run_activities.py.
/* exported sceneOf */

/**
 * The built-in route with this cell's vehicles, places and timed stations.
 * @param {RunTimeline["cell"]} cell
 * @returns {BuiltInStage[]}
 */
function routeOf(cell) {
  return RUN.route.map((stage) => {
    if (stage.kind === "vehicle") return { ...stage, units: cell.agv_count };
    if (stage.kind === "buffer") return { ...stage, places: cell[stage.name.toLowerCase()] };
    return stage.kind === "station" ? { ...stage, units: Number(cell[`has_${stage.name}`]) } : stage;
  });
}

/**
 * The lanes and the queues of a timeline. The parts are numbered by their positions.
 * @param {RunTimeline} timeline
 */
function activitiesOf({ at, cell, line, unit }) {
  const route = routeOf(cell);
  const everyone = [...line.parts.keys()];
  /** @type {Record<string, number[]>} */
  const instants = { ...at, release: line.jobs.map((job) => cell.book.release[job]) };
  /** @type {(span: string[], parts: number[]) => Track} */
  const track = ([from, to], parts) => ({ parts, start: parts.map((k) => instants[from][k]), end: parts.map((k) => instants[to][k]) });
  /** @type {(stage: BuiltInStage, number: number) => Lane} */
  const lane = (stage, number) => {
    const parts = everyone.filter((k) => k % stage.units === number);
    /** @type {Record<string, Track>} */
    const tracks = {
      down: trackOfWindows(cell.downtime[stage.name] ?? []),
      "off shift": trackOfWindows(cell.off_shift[stage.name] ?? []),
      repair: trackOfWindows(unit(stage.name, number).repairs),
    };
    for (const [kind, span, hasThePart] of stage.spans) {
      const spent = ["set-up", "blocked"].includes(kind) ? takingTime(track(span, parts)) : track(span, parts);
      tracks[kind] = hasThePart ? spent : { ...spent, parts: spent.parts.map(() => NOBODY) };
    }
    return laneOf(stage, number, tracks);
  };
  return {
    route,
    lanes: route.flatMap((stage) => between(0, stage.units).map((number) => lane(stage, number))),
    queues: new Map(route.flatMap(({ name, queue }) => (queue ? [[name, queueOf(takingTime(track(queue, everyone)))]] : []))),
    jobOfPart: line.jobs,
    inProcess: track(RUN.activities.LEVELS.wip, everyone),
  };
}

/**
 * @param {RunTimeline & { makespan: number, plan: PlannedJob[], path: (Leg & { first: number })[] }} schedule
 * @returns {Scene}
 */
function sceneOf(schedule) {
  const { at, cell, makespan, plan, path } = schedule;
  const activities = activitiesOf(schedule);
  const timed = activities.route.filter(({ kind, units }) => kind === "station" && units).map(({ name }) => name);
  /** @param {string} name */
  const unitsOf = (name) => activities.route.find((stage) => stage.name === name)?.units ?? 1;
  return sceneFrom({
    ...activities,
    begin: 0,
    end: makespan,
    horizon: horizonOf(schedule),
    ending: "",
    hasLots: JOBS.hasLots,
    pallets: cell.pallets,
    floorPlans: RUN.floorPlans[[...(cell.pallets === null ? [] : ["pallets"]), ...timed].join(" ")],
    path: RUN.showsThePath ? path.map((leg) => ({ ...leg, vehicle: leg.first % unitsOf(leg.resource) })) : [],
    plan,
    hasReleases: cell.has_releases,
    hasDueDates: JOBS.hasDueDates,
    otherMoments: [at.T_b],
  });
}
