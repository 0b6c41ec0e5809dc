"use strict";
// The fields that change the cell. A field that cannot be read leaves its value as it was.

const plainTime = (ticks) => exactly(ticks).replaceAll(",", "");
const typedCount = (text, least, most) =>
  /^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most ? Number(text) : undefined;

const timeField = (label) => ({
  label,
  input: { inputmode: "decimal" },
  show: plainTime,
  tell: amount,
  read: (text) => typedTicks(text) ?? undefined,
  needs: "a number of 0 or more, such as 4 or 2.5",
});
const capacityField = (label, least) => ({
  label,
  input: { inputmode: "numeric", placeholder: "∞" },
  show: (count) => count ?? "",
  tell: (count) => count ?? "no limit",
  read: (text) => (/^(|inf|∞)$/i.test(text.trim()) ? null : typedCount(text, least, 1e9)),
  needs: `a whole number of ${least} or more, or nothing for no limit`,
});
const FIELDS = {
  t_ab: timeField("Loaded trip, t_ab"),
  t_ba: timeField("Empty return, t_ba"),
  ba: capacityField("Places in Ba", 0),
  bb: capacityField("Places in Bb", 0),
  pallets: capacityField("Pallets", 1),
  agv_count: {
    label: "Vehicles",
    input: { inputmode: "numeric" },
    read: (text) => typedCount(text, 1, RUN.maxVehicles),
    needs: `a whole number from 1 to ${RUN.maxVehicles}`,
  },
  dispatch: { label: "Dispatch", choices: ["eager", "reserved"], read: String },
};

for (const [id, { label, input, choices }] of Object.entries(FIELDS)) {
  const control = choices
    ? html("select", { id }, ...choices.map((choice) => html("option", {}, choice)))
    : html("input", { id, autocomplete: "off", ...input });
  byId("fields").append(html("label", {}, `${label} `, control));
}

function fillFields(cell) {
  for (const [key, { show = String }] of Object.entries(FIELDS)) byId(key).value = show(cell[key]);
  for (const key of ["t_ab", "t_ba"].filter((trip) => trip in cell.work)) {
    Object.assign(byId(key), { disabled: true, title: "This replication’s trips were drawn at random around this time." });
  }
}

/** The cell with the fields' values. */
function readFields(before) {
  const cell = { ...before };
  const lastUp = Math.max(...Object.values(cell.down).map((windows) => windows.at(-1)?.[1] ?? 0));
  const work = [...cell.work.pa, ...cell.work.pb].reduce((a, b) => a + b, lastUp);
  const problems = Object.entries(FIELDS).map(([key, field]) => {
    const tried = { ...cell, [key]: field.read(byId(key).value) };
    // JavaScript's whole numbers are exact up to 2**53.
    const tooLong = work + cell.work.pa.length * (tried.t_ab + tried.t_ba) > Number.MAX_SAFE_INTEGER;
    const fault = tried[key] === undefined ? `needs ${field.needs}` : tooLong && "is too large";
    byId(key).setAttribute("aria-invalid", Boolean(fault));
    if (!fault) cell[key] = tried[key];
    const kept = (field.tell ?? String)(cell[key]);
    return fault ? `${key} ${fault}; it stays at ${kept}.` : "";
  });
  setText(byId("field-error"), problems.join(" ").trim());
  return cell;
}

const isOwnCell = (cell) => Object.keys(FIELDS).every((key) => cell[key] === RUN.cell[key]);
