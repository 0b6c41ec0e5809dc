"use strict";
// The key figures and the critical path of a timetable, as the Python side defines them.

function kpisOf(at) {
  const makespan = at.F_b.at(-1);
  const span = makespan || 1;
  const total = (start, end) =>
    at[start].reduce((sum, time, k) => sum + Math.min(at[end][k], makespan) - time, 0);
  const highest = (values) => values.reduce((a, b) => Math.max(a, b));
  const level = (enter, leave) => ({
    peak: highest(at[enter].map((time) => passed(at[enter], time) - passed(at[leave], time))),
    mean: total(enter, leave) / span,
  });
  const [loaded, empty] = [total(...WORK.AGV), total("U", "R")];
  return {
    busy: { Ma: total(...WORK.Ma) / span, AGV: (loaded + empty) / span, Mb: total(...WORK.Mb) / span },
    loaded: loaded / span,
    empty: empty / span,
    levels: { Ba: level(...BUFFERS.Ba), Bb: level(...BUFFERS.Bb), wip: level("S_a", "F_b") },
    meanFlow: total("S_a", "F_b") / at.S_a.length,
    longestFlow: highest(at.F_b.map((time, k) => time - at.S_a[k])),
  };
}

/** Ma up to position i, the AGV from i to k, then Mb; with each leg's start and end. */
function criticalPathOf(at) {
  let k = at.F_b.length - 1;
  while (k > 0 && at.S_b[k] === at.F_b[k - 1]) k--;
  let i = k;
  while (i > 0 && at.T_a[i] === at.R[i - 1]) i--;
  const legs = { Ma: [0, at.F_a[i]], AGV: [at.T_a[i], at.T_b[k]], Mb: [at.S_b[k], at.F_b.at(-1)] };
  return { i, k, legs };
}
