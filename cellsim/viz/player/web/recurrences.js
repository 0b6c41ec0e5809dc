"use strict";
// The cell's rules, for orders and cells that were never simulated. Times are whole ticks.

/** A column for each instant, by position in the order. A buffer of null is unlimited. */
function timetableOf(cell, order) {
  const { Ma, AGV, Mb } = calendarsOf(cell);
  const at = { S_a: [], F_a: [], D_a: [], T_a: [], T_b: [], U: [], R: [], S_b: [], F_b: [] };
  order.forEach((job, k) => {
    const earlier = (instant, places) => (places === null ? 0 : (at[instant][k - places] ?? 0));
    const placeInBb = cell.bb === 0 ? earlier("F_b", 1) : earlier("S_b", cell.bb);
    at.S_a[k] = earlier("D_a", 1);
    at.F_a[k] = Ma.after(at.S_a[k], cell.pa[job]);
    at.T_a[k] = Math.max(at.F_a[k], earlier("R", cell.count), cell.dispatch === "reserved" ? placeInBb : 0);
    at.D_a[k] = Math.max(at.F_a[k], earlier("T_a", cell.ba));
    at.T_b[k] = AGV.after(at.T_a[k], cell.t_ab);
    at.S_b[k] = Math.max(at.T_b[k], earlier("F_b", 1));
    at.U[k] = Math.max(at.T_b[k], placeInBb);
    at.R[k] = AGV.after(at.U[k], cell.t_ba);
    at.F_b[k] = Mb.after(at.S_b[k], cell.pb[job]);
  });
  return at;
}
