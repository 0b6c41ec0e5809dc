"use strict";
// A resource's own clock, which stands still in its downtime windows.

/** How many values of a rising column are at or below the time. */
function passed(column, time) {
  let [low, high] = [0, column.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (column[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

function uptimeClockOf(windows) {
  const starts = windows.map(([start]) => start);
  const downBefore = [0];
  for (const [start, end] of windows) downBefore.push(downBefore.at(-1) + end - start);
  const uptimeAtStops = starts.map((start, i) => start - downBefore[i]);
  const uptime = (time) => {
    const begun = passed(starts, time);
    return Math.max(time, windows[begun - 1]?.[1] ?? 0) - downBefore[begun];
  };
  return {
    uptime,
    isDown: (time) => time < (windows[passed(starts, time) - 1]?.[1] ?? 0),
    /** When work ends. Work that ends as a window opens is done, and zero work takes no time. */
    after(start, work) {
      const goal = uptime(start) + work;
      return work ? goal + downBefore[passed(uptimeAtStops, goal - 1)] : start;
    },
  };
}

const uptimeClocksOf = (cell) =>
  Object.fromEntries(Object.entries(cell.down).map(([name, windows]) => [name, uptimeClockOf(windows)]));

function mergedWindows(windows) {
  const merged = [];
  for (const [start, end] of [...windows].sort(([a], [b]) => a - b)) {
    if (start <= merged.at(-1)?.[1]) merged.at(-1)[1] = Math.max(end, merged.at(-1)[1]);
    else merged.push([start, end]);
  }
  return merged;
}
