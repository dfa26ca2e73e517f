// The one axis: from positions to pixels, and the ruler that numbers it.
/** @import { Axis, Family, Pen, State, Track } from "./types" */
import { GREY } from "./colours.js";

const RIGHT_MARGIN = 18; // room for the alignment's scroll bar
/** Pixels for a position, from which its letter can be read. */
export const LEGIBLE = 6.5;

/** @type {(state: State, width: number) => Axis} */
export function axisOf({ from, to }, width) {
  const [left, right] = [width < 600 ? 78 : 124, width - RIGHT_MARGIN];
  const each = (right - left) / (to - from);
  return {
    left,
    right,
    each,
    first: Math.floor(from),
    end: Math.ceil(to - 1e-9),
    x: (position) => left + (position - from) * each,
    at: (x) => from + (x - left) / each,
  };
}

/**
 * Visits the positions in view, several at a time where they share a pixel.
 * @param {Axis} axis
 * @param {(first: number, end: number, x: number, width: number) => void} visit
 */
export function eachBin(axis, visit) {
  // The bins stay as they are while the view pans, or it would flicker.
  const size = axis.each >= 1.5 ? 1 : Math.ceil(2.5 / axis.each);
  for (let first = axis.first - (axis.first % size); first < axis.end; first += size) {
    const end = Math.min(first + size, axis.end);
    const x = Math.round(axis.x(first));
    visit(first, end, x, Math.round(axis.x(end)) - x);
  }
}

/**
 * A row of cells. Neighbours of one colour are one box, and an empty colour is none.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {number} top
 * @param {number} height
 * @param {(first: number, end: number) => string} colourOf
 */
export function drawCells(pen, axis, top, height, colourOf) {
  let [start, stop, last] = [0, 0, ""];
  eachBin(axis, (first, end, x, width) => {
    const colour = colourOf(first, end);
    if (colour !== last) {
      if (last) pen.box(start, top, x - start, height, last);
      [start, last] = [x, colour];
    }
    stop = x + width;
  });
  if (last) pen.box(start, top, stop - start, height, last);
}

/**
 * A line of text in the margin, cut to fit.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {string} text
 * @param {number} y
 */
export function drawLabel(pen, axis, text, y, colour = "#1a1a1a", room = axis.left - 26) {
  const letters = [...text];
  const most = Math.floor(room / (text === text.toLowerCase() ? 5.1 : 6.6));
  const shown = letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
  pen.text(shown, 0, y, { size: 11, colour });
}

/** @type {(family: Family) => number[]} The positions that do not follow on from the one before. */
export const jumpsOf = ({ positions }) =>
  positions.flatMap((number, at) => (at && number !== positions[at - 1] + 1 ? [at] : []));

/** @type {(family: Family) => Track} */
export function ruler(family) {
  const jumps = jumpsOf(family);
  return {
    height: 24,
    label: (pen, axis, top) => drawLabel(pen, axis, "position", top + 13, GREY),
    draw(pen, axis, top) {
      const steps = [1, 5, 10, 20, 50, 100, 200, 500, 1000, 5000, 20000];
      const step = steps.find((own) => own * axis.each >= 46) ?? 200000;
      /** @type {(x: number) => boolean} */
      const hasRoom = (x) =>
        Math.min(x - axis.left, axis.right - x) > 12 &&
        jumps.every((at) => Math.abs(axis.x(at) - x) > 46);
      for (let at = axis.first; at < axis.end; at++) {
        const x = axis.x(at + 0.5);
        if (family.positions[at] % step) continue;
        pen.box(x - 0.5, top, 1, 4, GREY);
        if (hasRoom(x))
          pen.text(`${family.positions[at]}`, x, top + 13, { align: "center", size: 11 });
      }
      for (const at of jumps) {
        pen.box(axis.x(at) - 1, top, 2, 20, "#1a1a1a");
        pen.text(`${family.positions[at - 1]}`, axis.x(at) - 4, top + 13, {
          align: "right",
          size: 11,
        });
        pen.text(`${family.positions[at]}`, axis.x(at) + 4, top + 13, { size: 11 });
      }
    },
  };
}
