// Which families a search finds: by a name, or by a motif in PROSITE's syntax.

const ELEMENT = /-?(?:([A-Z])|\[([A-Z]+)\]|\{([A-Z]+)\})(?:\((\d{1,3})(?:,(\d{1,3}))?\))?/gy;
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWYZ"];
const MOST_RANGES = 6; // each multiplies the ways in which a pattern may match

/** @type {(text: string) => string} Case and accents do not matter, however those are encoded. */
export const plain = (text) =>
  text
    .normalize("NFKD")
    .replace(/\p{Mn}/gu, "")
    .toLowerCase();

/**
 * A motif has an element for each residue. One of the search's matches it if they have a residue
 * in common, and an x matches any. So DFG, D-F-G and D-x-G all find D-[FL]-G.
 * @param {string} text
 * @returns {((motif: string) => boolean) | null} Null if it is no pattern.
 */
export function motifSearch(text) {
  const wanted = text.replace(/^<|\s|>?\.?$/g, "").toUpperCase();
  const elements = [...wanted.matchAll(ELEMENT)];
  const isWhole = elements.map(([own]) => own).join("") === wanted;
  if (!isWhole || wanted.length < 2 || !/[A-WYZ]/.test(wanted)) return null;
  const parts = elements.map(([, one, allowed, barred, least = "1", most = least]) => {
    const letters = one ?? allowed ?? LETTERS.filter((own) => !barred.includes(own)).join("");
    const any = letters.includes("X") ? "[^-]+" : `(?=[^-]*[${letters}${barred ? "x" : ""}])[^-]+`;
    return `(?:-${any}){${Math.min(Number(least), Number(most))},${most}}`;
  });
  const isSimple = elements.filter((own) => own[5]).length <= MOST_RANGES;
  const pattern = isSimple ? new RegExp(`${parts.join("")}(?![^-])`) : null;
  // A signature has ranges of gaps, and is found as it is printed.
  const printed = `-${wanted}-`;
  return (motif) =>
    motif.includes("(")
      ? `-${motif}-`.toUpperCase().includes(printed)
      : Boolean(pattern?.test(`-${motif}`));
}

/** @type {(pattern: string) => string} As the page prints it. */
export const compact = (pattern) =>
  pattern.replace(/x(-x(?!\())+/g, (run) => `x(${(run.length + 1) / 2})`);
