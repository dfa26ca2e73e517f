// What colour a score, a residue or a base has.
/** @import { Family } from "./types" */
import { clamp, fraction } from "./dom.js";

// From Okabe and Ito's palette.
export const BLUE = "#0072b2";
export const ORANGE = "#e69f00";
export const VERMILION = "#d55e00";
export const GREY = "#666666";
const GREEN = "#009e73";
// ConSurf's, which also differ in lightness.
const GRADES = "#10c8d1 #8cffff #d7ffff #eaffff #ffffff #fcedf4 #fac9de #f07dab #a02560".split(" ");
const CHEMISTRY = { DE: VERMILION, HKR: BLUE, NQ: "#cc79a7", CGSTY: GREEN };
const BASES = { A: GREEN, C: BLUE, G: ORANGE, TU: VERMILION };

/** @type {(hex: string) => number[]} */
export const rgb = (hex) => [1, 3, 5].map((at) => Number.parseInt(hex.slice(at, at + 2), 16));

/** @type {(one: number[], other: number[], share: number) => number[]} */
export const mix = (one, other, share) => one.map((own, n) => own + (other[n] - own) * share);

/** @type {(colour: number[]) => string} */
export const css = (colour) => `rgb(${colour.map(Math.round)})`;

export const WHITE = [255, 255, 255];
const [COLD, WARM, DOUBTED] = [rgb(GRADES[0]), rgb(GRADES[8]), [215, 215, 215]];

/** @type {(share: number) => number[]} */
export const coldToWarm = (share) =>
  share < 0.5
    ? mix(COLD, WHITE, 2 * Math.max(0, share))
    : mix(WHITE, WARM, Math.min(1, 2 * share - 1));

/** @type {(letter: string, isDna: boolean) => string} */
export const colourOfLetter = (letter, isDna) =>
  Object.entries(isDna ? BASES : CHEMISTRY).find(([own]) => own.includes(letter))?.[1] ?? "#000000";

/** @type {(values: number[]) => [number, number]} */
export const rangeOf = (values) => [
  values.reduce((a, b) => Math.min(a, b)),
  values.reduce((a, b) => Math.max(a, b)),
];

/**
 * Each position's colour, and the key: its colours from left to right, and what its ends say.
 * @param {Family} family
 * @param {string} score
 * @returns {{ colours: number[][], key: number[][], ends: string[] }}
 */
export function scaleOf(family, score) {
  if (score === "grade") {
    const key = GRADES.map(rgb);
    const colours = [...family.grades].map((grade, at) =>
      mix(key[Number(grade) - 1], DOUBTED, family.uncertain[at] === "1" ? 0.75 : 0),
    );
    return { colours, key, ends: ["1, variable", "9, conserved"] };
  }
  const values = family.columns[score];
  const [low, high] = score === "catalytic" ? [0, 100] : rangeOf(values);
  /** @type {(share: number) => number[]} */
  const colourAt = (share) => {
    if (low === high) return WHITE;
    // Nearly all residues are far from catalytic.
    return score === "catalytic" ? mix(WHITE, WARM, Math.sqrt(share)) : coldToWarm(share);
  };
  return {
    colours: values.map((value) => colourAt(clamp((value - low) / (high - low || 1), 0, 1))),
    key: GRADES.map((_, n) => colourAt(n / (GRADES.length - 1))),
    ends: low === high ? [`all ${fraction(low)}`, ""] : [low, high].map(fraction),
  };
}

/** @type {(background: number[]) => string} */
export const inkOn = ([red, green, blue]) =>
  0.3 * red + 0.6 * green + 0.1 * blue < 120 ? "#ffffff" : "#1a1a1a";
