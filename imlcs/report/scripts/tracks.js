// What stands along the axis, from the top.
/** @import { Axis, Family, Pen, Scan, Track } from "./types" */
/** @import { Store } from "./state.js" */
import { drawCells, drawLabel, eachBin, LEGIBLE, ruler } from "./axis.js";
import {
  BLUE,
  coldToWarm,
  css,
  GREY,
  inkOn,
  ORANGE,
  rangeOf,
  scaleOf,
  VERMILION,
} from "./colours.js";
import { clamp, integersIn } from "./dom.js";

const [ABOVE, BELOW] = [8, 6]; // pixels around a plot
const PALE = "#b8bec4";
const BY_KIND = "RKHDEQNSTGPACVILMFYW"; // charged, polar, small, hydrophobic, aromatic
const HEAT = Array.from({ length: 21 }, (_, n) => css(coldToWarm(n / 20)));
const HIGHEST_DDG = 300;

/**
 * A plot's scale, with its name and its two ends in the margin.
 * @param {string[]} names
 * @param {number} height
 */
function plotOf(names, height, low = 0, high = 100) {
  /** @type {(value: number, top: number) => number} */
  const y = (value, top) =>
    top + ABOVE + ((high - value) / (high - low)) * (height - ABOVE - BELOW);
  /** @type {Track["label"]} */
  const label = (pen, axis, top) => {
    names.forEach((name, n) => {
      drawLabel(pen, axis, name, top + 24 + 13 * n, n ? GREY : undefined, axis.left - 4);
    });
    for (const value of [low, high]) {
      pen.text(`${value / 100}`, axis.left - 4, y(value, top), {
        align: "right",
        size: 10,
        colour: GREY,
      });
      pen.box(axis.left, Math.round(y(value, top)), axis.right - axis.left, 1, "#e4e4e4");
    }
  };
  return { y, label, height };
}

/**
 * The highest and the lowest of each run of points: more would not show, and are slow to draw.
 * @param {number[][]} points
 * @param {number} run
 * @param {number} first its number among all, so that the runs stay as they are while the view pans
 */
function extremes(points, run, first) {
  const kept = [];
  for (let from = -(first % run); from < points.length; from += run) {
    const own = points.slice(Math.max(0, from), from + run);
    const heights = own.map(([, y]) => y);
    const ends = [Math.min(...heights), Math.max(...heights)].map((y) => heights.indexOf(y));
    kept.push(...own.filter((_, n) => ends.includes(n)));
  }
  return kept;
}

/** @type {(scan: Scan, length: number) => Track} */
function curve(scan, length) {
  const { values, chance, size, step } = scan;
  const high = Math.max(20, 10 * Math.ceil(rangeOf([...values, ...chance])[1] / 10));
  const names = [
    scan.measure,
    scan.sync,
    `windows of ${size}`,
    ...(chance.length ? ["grey: chance"] : []),
  ];
  const { y, ...plot } = plotOf(names, 104, 0, high);
  return {
    ...plot,
    draw(pen, axis, top) {
      const first = Math.max(0, Math.floor((axis.first - size / 2) / step) - 1);
      const end = Math.ceil((axis.end - size / 2) / step) + 2;
      /** @type {(own: number[]) => number[][]} */
      const points = (own) =>
        own
          .slice(first, end)
          .map((value, n) => [axis.x((first + n) * step + size / 2), y(value, top)]);
      const [line, run] = [points(values), Math.ceil(3 / (axis.each * step))];
      const below = extremes(points(chance), run, first);
      if (below.length) {
        const floor = [below[below.length - 1], below[0]].map(([x]) => [x, y(0, top)]);
        pen.area([...below, ...floor], "#d4d4d4");
      }
      pen.line(
        line.length === 1 ? [line[0], line[0]] : extremes(line, run, first),
        BLUE,
        line.length === 1 ? 5 : 1.6,
      );
      for (const n of scan.inexact.filter((own) => first <= own && own < end)) {
        const [x, height] = line[n - first];
        pen.text("×", x, height, { align: "center", colour: VERMILION });
      }
    },
    pick: (position) => ({
      kind: "window",
      at: clamp(Math.round(position - size / 2), 0, length - 1),
    }),
  };
}

/** @type {(family: Family, picked: number | null) => Track} */
function motifs(family, picked) {
  const shown = family.motifs
    .map((motif, at) => ({ ...motif, at }))
    .filter(({ start, isProminent, at }) => start >= 0 && (isProminent || at === picked));
  return {
    height: 22,
    label: (pen, axis, top) => drawLabel(pen, axis, "motifs", top + 11),
    draw(pen, axis, top) {
      if (!shown.length)
        pen.text("none stands out", axis.left + 4, top + 11, { size: 11, colour: GREY });
      for (const { start, end, rank, text } of shown) {
        const [left, right] = [
          Math.max(axis.left, axis.x(start)),
          Math.min(axis.right, axis.x(end)),
        ];
        if (right <= left) continue;
        pen.box(left, top + 3, Math.max(2, right - left - 1), 16, ORANGE);
        const fitting = [`${rank}: ${text}`, `${rank}`].find(
          (own) => 6.7 * own.length < right - left,
        );
        pen.text(fitting ?? "", (left + right) / 2, top + 11, {
          align: "center",
          size: 11,
          isFixed: true,
        });
      }
    },
    pick(position) {
      const motif = shown.find(({ start, end }) => start <= position && position < end);
      return motif ? { kind: "motif", at: motif.at } : null;
    },
  };
}

/**
 * Where several positions share a pixel, it shows the highest.
 * @param {string[]} names
 * @param {number[]} values
 * @param {(at: number) => string} colourOf
 * @param {number[]} marked
 * @returns {Track}
 */
function bars(names, values, colourOf, marked = []) {
  const [least, most] = rangeOf(values);
  const [low, high] = [
    Math.min(0, 50 * Math.floor(least / 50)),
    Math.max(100, 50 * Math.ceil(most / 50)),
  ];
  const { y, ...plot } = plotOf(names, 44 + 13 * Math.max(2, names.length), low, high);
  return {
    ...plot,
    draw(pen, axis, top) {
      eachBin(axis, (first, end, x, width) => {
        let best = first;
        for (let at = first; at < end; at++) if (values[at] > values[best]) best = at;
        const [tip, base] = [y(values[best], top), y(0, top)];
        pen.box(
          x,
          Math.min(tip, base),
          width - Number(width > 4),
          Math.abs(base - tip),
          colourOf(best),
        );
      });
      for (const at of marked) {
        const point = [axis.x(at + 0.5), y(values[at], top) - 3];
        pen.line([point, [point[0] + 0.01, point[1]]], VERMILION, 7);
      }
    },
  };
}

/** @type {(family: Family, colour: string) => Track} */
function sequence(family, colour) {
  const { colours } = scaleOf(family, colour);
  const fills = colours.map(css);
  return {
    height: 18,
    label: (pen, axis, top) => drawLabel(pen, axis, colour, top + 9, undefined, axis.left - 4),
    draw(pen, axis, top) {
      drawCells(pen, axis, top, 18, (first) => fills[first]);
      for (let at = axis.first; at < axis.end && axis.each >= LEGIBLE; at++) {
        const size = Math.min(13, 1.6 * axis.each);
        const style = { size, isFixed: true, colour: inkOn(colours[at]) };
        pen.text(family.residues[at], axis.x(at + 0.5), top + 9, { ...style, align: "center" });
      }
    },
  };
}

/** @type {(family: Family, ofStability: boolean) => Track[]} */
function heatMap({ substitutions, residues }, ofStability) {
  if (!substitutions) return [];
  const [row, margin] = [8, 4];
  const values = integersIn(ofStability ? substitutions.ddg : substitutions.effect);
  // White is the protein's middle, or no change in stability.
  const shareOf = (/** @type {number} */ own) =>
    ofStability ? (own / HIGHEST_DDG + 1) / 2 : own / 100;
  const ends = ofStability ? [`−${HIGHEST_DDG / 100}`, `${HIGHEST_DDG / 100}`] : ["0", "1"];
  return [
    {
      height: row * BY_KIND.length + 2 * margin,
      label(pen, axis, top) {
        drawLabel(
          pen,
          axis,
          ofStability ? "ddg of a" : "effect of a",
          top + 12,
          undefined,
          axis.left - 14,
        );
        drawLabel(pen, axis, "substitution", top + 25, undefined, axis.left - 10);
        HEAT.forEach((colour, n) => {
          pen.box(2 * n, top + 38, 2.5, 9, colour);
        });
        pen.text(ends[0], 0, top + 55, { size: 10, colour: GREY });
        pen.text(ends[1], 42, top + 55, { size: 10, colour: GREY, align: "right" });
        [...BY_KIND].forEach((letter, n) => {
          const style = { size: 9, isFixed: true, colour: GREY };
          pen.text(letter, axis.left - 9, top + margin + row * (n + 0.55), style);
        });
      },
      draw(pen, axis, top) {
        [...BY_KIND].forEach((letter, n) => {
          const column = substitutions.residues.indexOf(letter);
          drawCells(pen, axis, top + margin + row * n, row, (first, end) => {
            let [sum, count] = [0, 0];
            for (let at = first; at < end; at++) {
              if (residues[at] !== letter)
                [sum, count] = [sum + values(BY_KIND.length * at + column), count + 1];
            }
            // Among pixels that are means, the odd dark one would look like a finding.
            if (!count) return end - first > 1 ? "#d4d4d4" : "#555555";
            return HEAT[Math.round(20 * clamp(shareOf(sum / count), 0, 1))];
          });
        });
      },
      pick: (position, y) => ({
        kind: "residue",
        at: Math.floor(position),
        substitute: BY_KIND[clamp(Math.floor((y - margin) / row), 0, BY_KIND.length - 1)],
      }),
    },
  ];
}

/** @type {(family: Family) => Track[]} */
function differences({ comparison, columns }) {
  if (!comparison) return [];
  const colourOf = (/** @type {number} */ at) =>
    ({ "": PALE, different: VERMILION })[comparison.kinds[at]] ?? BLUE;
  return [
    bars(
      ["specificity", "red: each", "keeps its own", "grey: q > 0.05"],
      columns.specificity,
      colourOf,
    ),
  ];
}

/** @type {(store: Store) => Track[]} */
export function tracksOf({ family, state, scan, length }) {
  const { coverage, [state.score]: scores } = family.columns;
  const marked = state.catalytic ? family.catalytic : [];
  const names = [state.score, "line: coverage", ...(marked.length ? ["dot: catalytic"] : [])];
  const residues = bars(
    names,
    scores,
    (at) => (family.uncertain[at] === "1" ? PALE : "#5b7f9b"),
    marked,
  );
  return [
    ...(scan ? [curve(scan, length)] : []),
    motifs(family, state.picked?.kind === "motif" ? state.picked.at : null),
    withCoverage(residues, coverage),
    ...differences(family),
    ...heatMap(family, state.score === "mean_ddg"),
    sequence(family, state.colour),
    ruler(family),
  ];
}

/** @type {(track: Track, coverage: number[]) => Track} Its line runs from none to all. */
function withCoverage(track, coverage) {
  const { y } = plotOf([], track.height);
  return {
    ...track,
    draw(pen, axis, top) {
      track.draw(pen, axis, top);
      /** @type {number[][]} */
      const points = [];
      eachBin(axis, (first, _, x, width) => {
        const height = y(coverage[first], top);
        if (points.at(-1)?.[1] === height) points.pop();
        else points.push([x, height]);
        points.push([x + width, height]);
      });
      pen.line(points, "#1a1a1a", 0.7);
    },
  };
}

/**
 * One under another, as far as they lie between two heights.
 * @param {Pen} pen
 * @param {Axis} axis
 * @param {Track[]} tracks
 */
export function drawTracks(pen, axis, tracks, top = 0, bottom = Infinity) {
  /** @type {[Track, number][]} */
  const placed = [];
  let y = top;
  for (const track of tracks) {
    if (y + track.height > 0 && y < bottom) placed.push([track, y]);
    y += track.height;
  }
  for (const [track, own] of placed) track.label(pen, axis, own);
  pen.within(axis.left, axis.right, () => {
    for (const [track, own] of placed) track.draw(pen, axis, own);
  });
}

/** @type {(tracks: Track[]) => number} */
export const heightOf = (tracks) => tracks.reduce((sum, track) => sum + track.height, 0);
