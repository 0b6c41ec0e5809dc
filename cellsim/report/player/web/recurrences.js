"use strict";
// The cell's rules, for orders and cells that were never simulated. Times are whole ticks.

/** A column for each instant, by position in the order. A buffer of null is unlimited.
 * `out` and `back` are when each trip would have ended in a free lane. */
function timetableOf(cell, order) {
  const { Ma, AGV, Mb } = calendarsOf(cell);
  const at = { S_a: [], F_a: [], D_a: [], T_a: [], T_b: [], U: [], R: [], S_b: [], F_b: [], out: [], back: [] };
  order.forEach((job, k) => {
    const earlier = (instant, places) => (places === null ? 0 : (at[instant][k - places] ?? 0));
    const placeInBb = cell.bb === 0 ? earlier("F_b", 1) : earlier("S_b", cell.bb);
    const duration = (operation) =>
      (cell.failures[operation][job] ?? []).reduce(
        (sum, [, repair]) => sum + repair,
        cell.work[operation]?.[job] ?? cell[operation],
      );
    at.S_a[k] = earlier("D_a", 1);
    at.F_a[k] = Ma.after(at.S_a[k], duration("pa"));
    at.T_a[k] = Math.max(at.F_a[k], earlier("R", cell.count), cell.dispatch === "reserved" ? placeInBb : 0);
    at.D_a[k] = Math.max(at.F_a[k], earlier("T_a", cell.ba));
    at.out[k] = AGV.after(at.T_a[k], duration("t_ab"));
    at.T_b[k] = Math.max(at.out[k], earlier("T_b", 1));
    at.S_b[k] = Math.max(at.T_b[k], earlier("F_b", 1));
    at.U[k] = Math.max(at.T_b[k], placeInBb);
    at.back[k] = AGV.after(at.U[k], duration("t_ba"));
    at.R[k] = Math.max(at.back[k], earlier("R", 1));
    at.F_b[k] = Mb.after(at.S_b[k], duration("pb"));
  });
  return at;
}
