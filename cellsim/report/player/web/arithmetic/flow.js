"use strict";
// The cell run without end, on its jobs in turn or at random. It follows what `cellsim flow` does.

const PARTS_IN_A_FLOW = 24000;
const WARM_UP_SHARE = 1 / 6;

/** The textbooks' givens, in ticks: a part's time through the empty cell, and the bottleneck's time for it. */
function loadsOf(cell, order, mix = "cyclic") {
  const lastTurn = ({ release, lots, waiting, ...columns }) => Object.entries(columns).map(([name, each]) => [name, each.slice(-cell.work.pa.length)]);
  const line = mix === "random" ? lineOf(cell, jobsAtRandom(cell, order)) : Object.fromEntries(lastTurn(lineOf(cell, [...order, ...order])));
  const ofTheParts = (values) => line.parts.map((part) => values[part]);
  const mean = (times) => times.reduce((a, b) => a + b, 0) / line.parts.length;
  const [pa, pb] = [mean(ofTheParts(cell.work.pa)), mean(ofTheParts(cell.work.pb))];
  const stations = [cell.loading_time, cell.unloading_time];
  const pace = Math.max(pa + mean(line.setup_a), (cell.t_ab + cell.t_ba) / cell.agv_count, pb + mean(line.setup_b), ...stations);
  const rawTime = stations[0] + pa + cell.t_ab + pb + stations[1];
  return { rawTime, pace, piecesAPart: cell.book.pieces ? mean(ofTheParts(cell.book.pieces)) : 1 };
}

const bestCase = ({ rawTime, pace }, pallets) => 1 / Math.max(rawTime / pallets, pace);
const practicalWorstCase = ({ rawTime, pace }, pallets) => pallets / (Math.max(rawTime, pace) + (pallets - 1) * pace);

/** Lehmer's generator, with the same numbers each time. */
function uniformsFrom(state) {
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

/** A long run's jobs, each as often as its share says, in a shuffled order. */
function jobsAtRandom(cell, order) {
  const shares = order.map((job) => RUN.jobs.share?.[JOBS.own[job]] ?? RUN.ticksPerUnit);
  const parts = order.reduce((sum, job, k) => sum + shares[k] * cell.book.parts[job], 0);
  const copies = (k) => (parts ? Math.ceil((PARTS_IN_A_FLOW * shares[k]) / parts) : 1);
  const jobs = order.flatMap((job, k) => Array(copies(k)).fill(job)).sort((a, b) => a - b);
  const uniform = uniformsFrom(20261224);
  return jobs.map((job) => [uniform(), job]).sort(([a], [b]) => a - b).map(([, job]) => job);
}

/** A function that draws factors of mean 1 from the gamma distribution, by Marsaglia and Tsang's method. */
function factorsOf(cv, uniform) {
  const shape = cv ** -2;
  const d = (shape < 1 ? shape + 1 : shape) - 1 / 3;
  return () => {
    while (cv) {
      const normal = Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
      const v = (1 + normal / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(uniform()) < normal ** 2 / 2 + d - d * v + d * Math.log(v)) {
        return (d * v * (shape < 1 ? uniform() ** (1 / shape) : 1)) / shape;
      }
    }
    return 1;
  };
}

/** The parts in a tick, if the machines' times vary by `cv`. The cell must have nominal times. */
function throughputOf(nominal, order, pallets, cv, mix = "cyclic") {
  const aTurn = nominal.work.pa.length;
  // Whole turns of both the jobs and the pallets leave no error where nothing varies.
  const period = aTurn * pallets <= PARTS_IN_A_FLOW / 4 ? aTurn * pallets : aTurn;
  const [skipped, counted] = [WARM_UP_SHARE, 1 - WARM_UP_SHARE].map((share) => period * Math.ceil((share * PARTS_IN_A_FLOW) / period));
  const line = lineOf(nominal, mix === "random" ? jobsAtRandom(nominal, order) : Array((skipped + counted) / aTurn).fill(order).flat());
  const factor = factorsOf(cv, uniformsFrom(20261221));
  const timeOf = (operation, part) => (["pa", "pb"].includes(operation) ? factor() : 1) * (nominal.work[operation]?.[part] ?? nominal[operation]);
  const drawn = (operation) => [operation, line.parts.map((part) => timeOf(operation, part))];
  const work = Object.fromEntries(Object.keys(nominal.failures).map(drawn));
  const down = Object.fromEntries(Object.keys(nominal.down).map((resource) => [resource, []]));
  const cell = { ...nominal, pallets, work, down, random: true, has_releases: false };
  const finishes = finishesOf(timetablerOf(cell)({ ...line, parts: [...line.parts.keys()] }));
  const warmUp = Math.min(skipped, Math.floor(finishes.length / 2));
  return (finishes.length - warmUp) / (finishes.at(-1) - (finishes[warmUp - 1] ?? 0));
}
