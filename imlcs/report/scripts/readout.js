// What is picked, in words. Every number is the protein's own.
/** @import { Family, Numbering, Pick, Scan } from "./types" */
/** @import { Store } from "./state.js" */
import { fraction, integersIn } from "./dom.js";

/** @type {(family: Family, at: number) => string} */
export const nameOf = (family, at) => family.residues[at] + family.positions[at];

/** @type {(family: Family, span: [number, number]) => string} */
export const placeOf = ({ positions }, [start, end]) => `${positions[start]}–${positions[end - 1]}`;

/** @type {(scan: Scan) => string} */
export const scanName = (scan) => `${scan.sync} windows of ${scan.size}`;

/**
 * The number in the whole protein of a member's residue.
 * @param {Numbering} numbering
 * @param {number} at
 */
export function numberIn(numbering, at) {
  let left = at;
  for (const [first, last] of numbering) {
    if (left <= last - first) return first + left;
    left -= last - first + 1;
  }
  return at + 1;
}

/**
 * @param {Family} family
 * @param {number} at
 */
export function describeResidue(family, at) {
  const { grades, structure, comparison } = family;
  const lines = [nameOf(family, at)];
  if (grades) {
    lines.push(`grade ${grades[at]}${family.uncertain[at] === "1" ? " (uncertain)" : ""}`);
    lines.push(`variety ${family.variety[at]}`);
  }
  for (const [name, values] of Object.entries(family.columns)) {
    lines.push(`${name} ${fraction(values[at])}`);
    if (name !== "specificity" || !comparison) continue;
    lines.push(`q-value ${comparison.q[at]}`);
    lines.push(...comparison.subfamilies.map(([own, cells]) => `${own} ${cells[at] || "absent"}`));
  }
  if (structure) {
    const number = structure.numbers[at];
    lines.push(number ? `${number} in the structure` : "not in the structure");
    if (structure.used[at] === "0") lines.push("scored from the sequences alone");
  }
  return lines;
}

/**
 * What else is under the pointer, which comes before the residue's own values.
 * @param {Family} family
 * @param {Pick} pick
 */
function describeBeside(family, { at, substitute, member, inStructure }) {
  const { substitutions, members, structure } = family;
  if (substitute && substitutions && substitute !== family.residues[at]) {
    const n = substitutions.residues.indexOf(substitute);
    const [effect, ddg] = [substitutions.effect, substitutions.ddg].map((own) =>
      fraction(integersIn(own)(substitutions.residues.length * at + n)),
    );
    return [`${nameOf(family, at)}${substitute}: effect ${effect}, ddg ${ddg} kcal/mol`];
  }
  if (member !== undefined && members) {
    const { name, leftOut, row, identity, insertions } = members.shown[member];
    if (leftOut) return [`${name} was left out: ${leftOut}`];
    const letter = row[at].toUpperCase();
    const cell = { " ": "nothing here", "-": "a gap" }[letter] ?? letter;
    const doubt = letter === row[at] ? "" : ", which does not count";
    const inserted = insertions.find(([before]) => before === at)?.[1];
    const insertion = inserted ? `, after an insertion of ${inserted}` : "";
    return [`${name} (${identity ?? 0}% identical) has ${cell}${doubt}${insertion}`];
  }
  const own = inStructure === undefined ? "" : structure?.names?.[inStructure];
  return own ? [`${own}, painted as the reference's ${nameOf(family, at)}`] : [];
}

/**
 * @param {Store} store
 * @param {number} n
 */
export function describeWindow(store, n) {
  const { scan, family } = store;
  if (!scan) return [];
  const place = placeOf(family, store.spanOf({ kind: "window", at: n * scan.step }));
  const lines = [`window ${place}`, `${scan.measure} ${fraction(scan.values[n])}`];
  if (scan.chance.length) lines.push(`by chance ${fraction(scan.chance[n])}`);
  if (scan.q.length) lines.push(`q-value ${scan.q[n]}`);
  const word = scan.shared[n];
  lines.push(word ? `${scan.support[n] ?? 100}% have ${word}` : "too few share any residue");
  if (scan.inexact.includes(n)) lines.push("not exact");
  return lines;
}

/**
 * @param {Store} store
 * @param {Pick} pick
 */
export function describe(store, pick) {
  const { family } = store;
  if (pick.kind === "window") return describeWindow(store, store.windowOf(pick));
  if (pick.kind === "residue") {
    return [...describeBeside(family, pick), ...describeResidue(family, pick.at)];
  }
  const { rank, text, support, start } = family.motifs[pick.at];
  const place = start < 0 ? "not in the reference" : placeOf(family, store.spanOf(pick));
  return [`motif ${rank}`, text, place, ...(support === null ? [] : [`support ${support}%`])];
}
