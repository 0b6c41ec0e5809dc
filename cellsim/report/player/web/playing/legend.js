"use strict";
// The legend under the charts. It has a key for each kind of mark that they show.
/* exported showLegend */

const KEYS_OF_KINDS = [
  ["empty", "key-return", "returning empty"],
  ["set-up", "key-setup", "set-up"],
  ["blocked", "key-blocked", "blocked"],
  ["down", "key-down", "down"],
  ["off shift", "key-off-shift", "off shift"],
  ["repair", "key-repair", "repair"],
];

/** @param {Scene[]} scenes */
function showLegend(scenes) {
  /** @type {(isShown: unknown, look: Record<string, string> | null, words: string) => HTMLElement[]} */
  const key = (isShown, look, words) => (isShown ? [html("li", {}, ...(look ? [html("i", look)] : []), words)] : []);
  /** @param {string} kind */
  const has = (kind) => scenes.some(({ kinds }) => kinds.has(kind));
  const [{ plan, hasReleases, hasDueDates }] = scenes;
  byId("legend").replaceChildren(
    ...key(!RUN.colourOfFamily.length, { class: "key-job" }, "job"),
    ...key(scenes.some(({ path }) => path.length), { class: "key-path" }, "critical path"),
    ...key(scenes.some(({ queuesToShow }) => queuesToShow.length), { class: "key-buffer" }, `${JOBS.noun}s waiting`),
    ...KEYS_OF_KINDS.flatMap(([kind, look, words]) => key(has(kind), { class: look }, words)),
    ...RUN.ownKinds.flatMap(([kind, fill, edge]) => key(true, { style: `background:${fill};border:1px solid ${edge}` }, shorten(kind, 24))),
    ...key(hasReleases, null, "▼ release"),
    ...key(hasDueDates, null, "◆ due"),
    ...key(plan.some(({ lateness }) => (lateness ?? 0) > 0), { class: "key-late" }, "late"),
  );
  const families = RUN.colourOfFamily.flatMap(([family, colour]) => key(true, { style: `background:${RUN.colours[colour][0]}` }, shorten(family, 24)));
  byId("families").replaceChildren(...families);
}
