"use strict";
// The fields that change the cell's settings.

const timeField = (label) => ({
  label,
  input: { inputmode: "decimal" },
  show: plainTime,
  tell: amount,
  read: typedTime,
  needs: A_TIME,
});
const capacityField = (label, least) => ({
  label,
  input: { inputmode: "numeric", placeholder: "∞" },
  show: (count) => String(count ?? ""),
  tell: (count) => count ?? "no limit",
  read: (text) => (/^(|inf|∞)$/i.test(text.trim()) ? null : typedCount(text, least, RUN.limits.places)),
  needs: `a whole number of ${least} or more, or nothing for no limit`,
});
const choiceField = (label, choices) => ({
  label,
  choices,
  read: (text) => (choices.includes(text) ? text : undefined),
  needs: `one of ${choices.join(", ")}`,
});
const FIELDS = {
  t_ab: timeField("Loaded trip, t_ab"),
  t_ba: timeField("Empty return, t_ba"),
  loading_time: timeField("Loading time"),
  unloading_time: timeField("Unloading time"),
  loading_tray: { label: "Pieces on a tray", input: { inputmode: "numeric" }, read: JOB_FIELDS.tray.read, needs: JOB_FIELDS.tray.needs },
  ba: capacityField("Places in Ba", 0),
  bb: capacityField("Places in Bb", 0),
  pallets: capacityField("Pallets", 1),
  agv_count: {
    label: "Vehicles",
    input: { inputmode: "numeric" },
    read: (text) => typedCount(text, 1, RUN.limits.vehicles),
    needs: `a whole number from 1 to ${RUN.limits.vehicles}`,
  },
  dispatch: choiceField("Dispatch", ["eager", "reserved"]),
  objective: choiceField("Objective", Object.keys(RUN.objectives)),
};

const shownSetting = (settings, key) => (FIELDS[key].show ?? String)(settings[key]);

/** The settings with one more that was typed. If it cannot be read, it stays as it was. */
function withTyped(settings, key, text) {
  const { label, read, needs, tell = String } = FIELDS[key];
  const value = read(text);
  if (value === undefined) throw new InputFault(`“${label}” needs ${needs}; it stays at ${tell(settings[key])}.`);
  return { ...settings, [key]: value };
}

function buildFields(onTyped) {
  for (const [id, { label, input, choices }] of Object.entries(FIELDS)) {
    const control = choices
      ? html("select", { id }, ...choices.map((choice) => html("option", {}, choice)))
      : html("input", { id, autocomplete: "off", ...input });
    // Not "input": on the way to 2000, the reader types 2 and 20.
    control.addEventListener("change", () => onTyped(id, control));
    byId(id === "objective" ? "goal" : "fields").append(html("label", {}, `${label} `, control));
  }
}

/** Shows the settings, but leaves alone the field that is being typed in. */
function fillFields(settings, cell, typedIn) {
  for (const key of Object.keys(FIELDS)) {
    const isDrawn = key in cell.work;
    if (byId(key) !== typedIn) byId(key).value = shownSetting(settings, key);
    byId(key).setAttribute("aria-invalid", false);
    byId(key).disabled = isDrawn;
    byId(key).title = isDrawn ? "This replication’s trips were drawn at random around this time." : "";
  }
}
