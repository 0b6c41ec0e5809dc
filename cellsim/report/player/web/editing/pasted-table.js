"use strict";
// Finds what the columns of a pasted table are, by the words that the command knows.

/** @typedef {{ title: string, words: string[], at: number, hasNumbers: boolean }} PastedColumn */

const SHORTEST_PIECE = 3;
const KINDS_OF_WORD = new Map(Object.entries(RUN.titles.words));
const KINDS_LEFT_ASIDE = ["money", "remark", "description", "total", "index", "number", "past", "actual"];
const KINDS_IN_A_NAME = ["job", "part", "number", "qualifier", "filler"];

/**
 * The words of a title, in lower case and without accents or brackets. A known phrase is one word.
 * @param {string} title
 */
function wordsOf(title) {
  const spaced = title.replace(/([a-z]{2})(?=[A-Z])/g, "$1 ").replaceAll("ß", "ss");
  const bare = spaced.toLowerCase().normalize("NFKD").replace(/[\u0300-\u036f]|[([].*?[)\]]/g, "");
  const pieces = [...(bare.normalize("NFC").match(/\p{L}+|\d+|#/gu) ?? [])];
  const words = [];
  while (pieces.length) {
    const length = [3, 2].find((each) => kindsOf(pieces.slice(0, each).join(" ")).length) ?? 1;
    const word = pieces.splice(0, length).join(" ");
    words.push(...(partsOfACompound(word) ?? [word]));
  }
  return words;
}

/** @param {string} word */
const kindsOf = (word) => KINDS_OF_WORD.get(word) ?? KINDS_OF_WORD.get(word.replace(/(..)s$/, "$1")) ?? [];

/**
 * @param {string} word
 * @returns {string[] | undefined} The known words that it is made of, such as rust and zeit.
 */
function partsOfACompound(word) {
  if (kindsOf(word).length) return [word];
  for (let cut = Math.min(word.length, 20) - SHORTEST_PIECE; cut >= SHORTEST_PIECE; cut--) {
    const rest = kindsOf(word.slice(0, cut)).length ? partsOfACompound(word.slice(cut)) : undefined;
    if (rest) return [word.slice(0, cut), ...rest];
  }
  return undefined;
}

/** @type {(words: string[], kinds: string[]) => boolean} */
const hasAnyKind = (words, kinds) => words.some((word) => kindsOf(word).some((kind) => kinds.includes(kind)));

/** @type {(words: string[], needed: string[], allowed: string[]) => boolean} */
const consistsOf = (words, needed, allowed) =>
  needed.every((kind) => hasAnyKind(words, [kind])) && words.every((word) => hasAnyKind([word], [...needed, ...allowed]));

/**
 * The seconds in the unit that a text names; null for days and the like, and undefined for none.
 * @param {string} text
 */
const secondsIn = (text) => RUN.titles.units.find(([forms]) => new RegExp(`^(?:${forms})$`).test(text.toLowerCase()))?.[1];

/**
 * The field that a column's title names; "setup" for either machine's, and "" for none.
 * @param {PastedColumn} column
 */
function roleOf({ title, words }) {
  const own = FIELD_OF_TITLE.get(asATitle(title));
  if (own) return own;
  const [role] = RUN.titles.roles.find(([, needed, allowed]) => consistsOf(words, needed, allowed)) ?? [];
  const isAMass = role === "weight" && title.includes("(");
  if (role && !isAMass) return role.replace("lot_size", "quantity");
  if (hasAnyKind(words, ["setup"]) && !hasAnyKind(words, ["money"])) return "setup";
  return ["job", "part"].some((kind) => consistsOf(words, [kind], KINDS_IN_A_NAME)) ? "name" : "";
}

/**
 * The seconds in each unit that a title names, in brackets or among its words. A single letter among the words may be a machine's.
 * @param {string} title
 */
function unitsIn(title) {
  const inBrackets = [...title.matchAll(/[([]\s*([^)\]/]*?)\s*(?:[)\]/]| per )/g)].map((found) => found[1]);
  const words = title.match(/\p{L}+/gu) ?? [];
  const mayBeUnits = words.filter((word, at) => word.length > 1 || (at > 0 && at === words.length - 1 && !/\d\W*$/.test(title)));
  return [...inBrackets, ...mayBeUnits].map(secondsIn).filter((seconds) => seconds !== undefined);
}

/**
 * Whether a title says that its times are for anything but one piece: "min/100", "per lot", "pcs/h".
 * @param {PastedColumn} column
 */
function isNotForAPiece({ title, words }) {
  const per = title.match(/(?:\/|\bper )([^)\]]*)/i)?.[1] ?? "";
  const isForALot = hasAnyKind(words, ["per", "time"]) && hasAnyKind(words, ["lot"]);
  return isForALot || !consistsOf(wordsOf(per), [], ["part", "pieces"]) || /[([][^)\]]*\d/.test(title);
}

/**
 * The page has one unit, and a time in it is for one piece.
 * @param {PastedColumn[]} columns
 */
function checkTheUnits(columns) {
  const units = new Set(unitsIn(`(${RUN.unit})`));
  for (const column of columns) {
    for (const seconds of unitsIn(column.title)) units.add(seconds);
    if (units.size > 1 || isNotForAPiece(column)) {
      throw new InputFault(`The times under “${column.title}” must be for one piece, in ${RUN.unit || "the unit of the others"}. The command cellsim can convert them.`);
    }
  }
}

/**
 * Where a title's machine comes in the route, if the title tells: 1 for Ma, 2 for Mb, or its own number.
 * @param {PastedColumn} column
 */
function rankOf({ words }) {
  const ranks = ["Ma", "Mb"].flatMap((machine, side) => {
    const letter = "ab"[side];
    const isItsName = wordsOf(RUN.labels[machine]).every((word) => words.includes(word));
    return isItsName || [letter, `m${letter}`, `p${letter}`].some((word) => words.includes(word)) ? [side + 1] : [];
  });
  return ranks.length === 1 ? ranks[0] : Number(words.find((word) => /^\d+$/.test(word)));
}

/**
 * The two columns with the machines' times, Ma's first.
 * @param {PastedColumn[]} candidates
 */
function machinesAmong(candidates) {
  const found = candidates.map(({ title }) => `“${title}”`).join(", ") || "none";
  if (candidates.length !== 2) {
    throw new InputFault(`Two columns must hold the machines’ times, but these could: ${found}. Title the two pa and pb, and leave out other numbers.`);
  }
  const [left, right] = candidates.map(rankOf);
  if (left === 2 && right === 1) return [candidates[1], candidates[0]];
  const isInOrder = Number.isNaN(left + right) ? left !== 2 && right !== 1 : left < right;
  if (!isInOrder) throw new InputFault(`It is not sure which machine comes first: ${found}. Title the two pa and pb.`);
  return candidates;
}

/**
 * @param {PastedColumn} setup
 * @param {PastedColumn[]} machines
 */
function fieldOfASetup(setup, machines) {
  const [first, second] = machines.map(({ words }, side) => {
    const telling = words.filter((word) => !machines[1 - side].words.includes(word));
    return [...telling, "ab"[side], `m${"ab"[side]}`].some((word) => setup.words.some((own) => own.slice(0, 4) === word.slice(0, 4)));
  });
  if (first === second) throw new InputFault(`The title “${setup.title}” does not say which machine it is for. Title it setup_a or setup_b.`);
  return first ? "setup_a" : "setup_b";
}

/**
 * @param {PastedColumn} column
 * @param {PastedColumn[]} machines
 */
function fieldOf(column, machines) {
  const role = roleOf(column);
  if (role === "setup") return fieldOfASetup(column, machines);
  if (!Object.hasOwn(JOB_FIELDS, role)) throw new InputFault(`The page cannot allow for “${column.title}”. Leave it out, or use the command cellsim.`);
  return role;
}

/**
 * The column for each field of a job.
 * @param {PastedColumn[]} columns
 */
function columnsByField(columns) {
  const without = columns.filter((column) => ["", "pa", "pb"].includes(roleOf(column)));
  const mayBeTimes = without.filter(({ hasNumbers, words }) => hasNumbers && !consistsOf(words, [], ["weight", ...KINDS_LEFT_ASIDE]));
  const machines = machinesAmong(mayBeTimes.filter(({ words }) => !hasAnyKind(words, ["money", "total"])));
  const fields = new Map([["pa", machines[0]], ["pb", machines[1]]]);
  for (const column of columns.filter((each) => !without.includes(each))) {
    const field = fieldOf(column, machines);
    if (fields.has(field) && field !== "name") throw new InputFault(`Both “${fields.get(field)?.title}” and “${column.title}” stand for ${field}.`);
    fields.set(field, fields.get(field) ?? column);
  }
  if (!fields.has("name") && without[0] === columns[0] && !machines.includes(columns[0])) fields.set("name", columns[0]);
  const times = [...fields].filter(([field]) => /^(?:p[ab]|setup_.|release|due)$/.test(field));
  checkTheUnits(times.map(([, column]) => column));
  return fields;
}

/**
 * Empties each row that only sums up the others, and says so.
 * @param {string[][]} rows
 */
function emptyTheSummaries(rows) {
  const remarks = [];
  for (const cells of rows.slice(1)) {
    const label = cells.find(Boolean) ?? "";
    if (["total", "average"].some((kind) => consistsOf(wordsOf(label), [kind], ["time"]))) {
      remarks.push(`Skipped the row “${label}”.`);
      cells.length = 0;
    }
  }
  return remarks;
}

/* exported withOwnTitles */
/**
 * A pasted table under the page's own titles, and remarks on how it was read. Lines keep their numbers.
 * @param {string} text
 */
function withOwnTitles(text) {
  const rows = text.split(/\r\n|\r|\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const remarks = emptyTheSummaries(rows);
  const [titles = [], ...body] = rows.filter((cells) => cells.some(Boolean));
  const isANumber = (/** @type {string} */ cell) => /^-?[\d.,]+$/.test(cell);
  if (titles.slice(1).some(isANumber) && ["job", "part"].some((kind) => consistsOf(wordsOf(titles[0]), [kind], KINDS_IN_A_NAME))) {
    throw new InputFault(`The row “${titles.join(", ")}” could be titles or a job. Title the times pa and pb, or leave that row out.`);
  }
  if (titles.length < 2 || !body.length || titles.some(isANumber)) return { text: rows.map((cells) => cells.join("\t")).join("\n"), remarks };
  const ragged = body.find((cells) => cells.length !== titles.length);
  if (ragged) throw new InputFault(`Line ${rows.indexOf(ragged) + 1} has ${ragged.length} cells, but the titles are ${titles.length}.`);
  const columns = titles.map((title, at) => ({ title, at, words: wordsOf(title), hasNumbers: body.some((cells) => isANumber(cells[at].replaceAll(":", ""))) }));
  const fields = [...columnsByField(columns)].sort(([, one], [, other]) => one.at - other.at);
  const renamed = fields.filter(([field, { title }]) => FIELD_OF_TITLE.get(asATitle(title)) !== field);
  const aside = columns.filter((column) => column.title && !fields.some(([, used]) => used === column));
  if (renamed.length) remarks.unshift(`Took ${renamed.map(([field, { title }]) => `“${title}” for ${field}`).join(", ")}.`);
  if (aside.length) remarks.push(`Left aside ${aside.map(({ title }) => `“${title}”`).join(", ")}.`);
  const lines = rows.map((cells) => fields.map(([field, { at }]) => (cells === titles ? field : (cells[at] ?? ""))).join("\t"));
  return { text: lines.join("\n"), remarks };
}
