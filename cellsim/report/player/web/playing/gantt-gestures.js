"use strict";
// Mouse and fingers on the chart: click to seek, drag to scrub or pan, wheel or pinch to zoom.

function listenToGestures(gantt, seek) {
  const chart = gantt.root;
  const pointers = new Map();
  let travelled = 0;

  chart.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    chart.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, event.clientX);
    travelled = pointers.size > 1 ? Infinity : 0;
  });

  chart.addEventListener("pointermove", ({ pointerId, clientX }) => {
    if (!pointers.has(pointerId)) return;
    const before = pointers.get(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, clientX);
    travelled += Math.abs(clientX - before);
    const apart = (x) => Math.max(20, Math.abs(x - other));
    if (other !== undefined) gantt.zoom(apart(clientX) / apart(before), gantt.across(other));
    else if (gantt.zoomed) gantt.pan((before - clientX) / gantt.width);
    else seek(gantt.timeAt(gantt.across(clientX)));
  });

  chart.addEventListener("pointerup", ({ pointerId, clientX }) => {
    if (pointers.delete(pointerId) && travelled < 5) seek(gantt.timeAt(gantt.across(clientX)));
  });
  chart.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));

  // A plain wheel scrolls the page until the chart has been clicked.
  const onWheel = (event) => {
    const sideways = event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY);
    const pixels = event.deltaMode ? 30 : 1;
    if (sideways && gantt.zoomed) gantt.pan(((event.deltaX || event.deltaY) * pixels) / gantt.width);
    else if (event.ctrlKey || event.metaKey || document.activeElement === chart) {
      gantt.zoom(Math.exp((-event.deltaY * pixels) / 300), Math.min(1, Math.max(0, gantt.across(event.clientX))));
    } else return;
    event.preventDefault();
  };
  chart.addEventListener("wheel", onWheel, { passive: false });
}
