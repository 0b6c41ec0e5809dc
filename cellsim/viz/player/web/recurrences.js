"use strict";
// The cell's rules, for orders and travel times that were never simulated. Times are whole ticks.

/** A column for each instant, by position in the order. */
function timetableOf(cell, order) {
  const at = { S_a: [], F_a: [], D_a: [], T_a: [], T_b: [], U: [], R: [], S_b: [], F_b: [] };
  order.forEach((job, k) => {
    const previous = (instant) => (k ? at[instant][k - 1] : 0);
    at.S_a[k] = previous("D_a");
    at.F_a[k] = at.D_a[k] = at.S_a[k] + cell.pa[job];
    at.T_a[k] = Math.max(at.F_a[k], previous("R"));
    at.T_b[k] = at.U[k] = at.T_a[k] + cell.t_ab;
    at.R[k] = at.U[k] + cell.t_ba;
    at.S_b[k] = Math.max(at.T_b[k], previous("F_b"));
    at.F_b[k] = at.S_b[k] + cell.pb[job];
  });
  return at;
}
