"use strict";
// The keyboard, and the list that explains it.

const KEY_HELP = [
  ["Space", "play or pause"],
  ["←  →", "previous or next event"],
  ["Shift ←  →", "scrub back or forward"],
  ["Home, End", "go to the start or the end"],
  ["S, F", "slower, faster"],
  ["+, −, 0", "zoom in, zoom out, fit the whole chart"],
  ["A, D", "pan a zoomed chart left or right"],
  ["T", "light or dark"],
  ["On the chart", "click to go to that time; drag to scrub, or to pan when zoomed; pinch or Ctrl with the wheel to zoom"],
  ["On a job", "point at it or tap it for its times and its waits"],
];
const KEY_HELP_FOR_EDITING = [
  ["Ctrl Z", "undo; with Shift, redo"],
  ["In the order", "each tile shows pa | pb; the arrow keys, Home and End pick a job, and with Shift they move it"],
];

/** Calls the action whose name is the key, with "Shift " before an arrow's where it is held. */
function listenToKeys(actions) {
  byId("keys").append(...definitions([...KEY_HELP, ...(actions.undo ? KEY_HELP_FOR_EDITING : [])]));
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    const typing = target.matches("input:not(#scrubber), textarea");
    const native = key === " " ? target.matches("button, summary, select") : key.length > 1 && target.matches("select");
    if ((event.ctrlKey || event.metaKey) && key.toLowerCase() === "z" && !typing && actions.undo) {
      event.preventDefault();
      return actions[event.shiftKey ? "redo" : "undo"]();
    }
    if (event.ctrlKey || event.metaKey || event.altKey || typing || native) return;
    const name = key.length === 1 ? key.toLowerCase() : `${event.shiftKey ? "Shift " : ""}${key}`;
    if (!Object.hasOwn(actions, name)) return;
    event.preventDefault();
    actions[name]();
  });
  // After a click with the mouse, Space should play rather than press that button again.
  document.addEventListener("click", ({ target, detail }) => detail && target.closest("button")?.blur());
}
