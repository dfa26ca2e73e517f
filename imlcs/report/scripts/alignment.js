// The members' rows, as tracks on the same axis.
/** @import { Member, Members, Track } from "./types" */
/** @import { Store } from "./state.js" */
import { drawCells, drawLabel, LEGIBLE } from "./axis.js";
import { colourOfLetter, css, GREY, mix, rgb, VERMILION, WHITE } from "./colours.js";
import { written } from "./dom.js";

const ROW = 13; // pixels
const SAME = "#eef1f4";
const SHORT_NAME = 14; // letters, which a margin has room for

/**
 * For a margin: without a start that most long names share, as those of strains do.
 * @param {Member[]} shown
 */
export function shortNames(shown) {
  const names = shown.map(({ name }) => name);
  const long = names.filter((name) => name.length > SHORT_NAME).sort();
  const isUsual = (/** @type {string} */ start) =>
    long.filter((name) => name.startsWith(start)).length > Math.max(1, names.length / 2);
  // What most share, the middle one has. It is cut only after a mark, such as a slash.
  const middle = long[Math.floor(long.length / 2)] ?? "";
  const starts = [...middle.matchAll(/[/|_.:-]/g)].map(({ index }) => middle.slice(0, index + 1));
  const start = starts.findLast(isUsual);
  return names.map((name) =>
    start && name.length > SHORT_NAME && name.startsWith(start)
      ? `…${name.slice(start.length)}`
      : name,
  );
}

/**
 * The members' numbers: the reference first, and those that were left out last.
 * @param {Store} store
 */
export function orderOf({ family, state }) {
  const shown = family.members?.shown ?? [];
  const column =
    state.order === "column" && state.picked?.kind === "residue" ? state.picked.at : -1;
  /** @type {(member: Member) => string} The reference's own residue comes first, and none last. */
  const groupOf = ({ row, subfamily }) => {
    if (state.order === "subfamily") return subfamily ? `1${subfamily}` : "2";
    if (column < 0 || row[column] === family.residues[column]) return "";
    return /[A-Z]/.test(row[column]) ? `1${row[column]}` : "2";
  };
  const groups = shown.map((member, n) => (member.leftOut ? "3" : n ? groupOf(member) : ""));
  const identity = (/** @type {number} */ n) => (n ? (shown[n].identity ?? 0) : Infinity);
  return shown
    .map((_, n) => n)
    .sort((a, b) => groups[a].localeCompare(groups[b], "en") || identity(b) - identity(a));
}

/** @type {(members: Members) => string} */
export function sampleNote({ shown, count, leftOut }) {
  const rest = leftOut
    ? `, of which ${written(leftOut)} ${leftOut > 1 ? "were" : "was"} left out`
    : "";
  if (shown.length === count) return `All ${written(count)} members${rest}.`;
  return `A sample of ${shown.length}, at even steps of identity, of the ${written(count)} members${rest}. The scores are from all that count.`;
}

/** @type {(store: Store) => Track[]} */
export function rowsOf(store) {
  const { family, state } = store;
  const shown = family.members?.shown ?? [];
  const names = shortNames(shown);
  const onlyDifferences = state.rows === "differences";
  const fills = new Map(
    [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map((letter) => {
      const colour = colourOfLetter(letter, family.sites?.letters === 4);
      // A lone difference must stand out from the grey of all that is the same.
      const paleness = (colour === "#000000" ? 0.84 : 0.6) - (onlyDifferences ? 0.25 : 0);
      return [letter, css(mix(rgb(colour), WHITE, paleness))];
    }),
  );

  /** @type {(member: Member, n: number) => Track} */
  function rowOf({ row, leftOut, insertions }, n) {
    const isSame = (/** @type {number} */ at) =>
      onlyDifferences && n > 0 && row[at] === family.residues[at];
    return {
      height: ROW,
      label(pen, axis, top) {
        drawLabel(
          pen,
          axis,
          names[n],
          top + ROW / 2,
          leftOut ? VERMILION : undefined,
          axis.left - 2,
        );
      },
      draw(pen, axis, top) {
        const y = top + ROW / 2;
        if (leftOut) {
          pen.text(`left out: ${leftOut}`, axis.left + 4, y, { size: 11, colour: VERMILION });
          return;
        }
        drawCells(pen, axis, top, ROW - 1, (first, end) => {
          let at = first; // of those that share a pixel, a difference shows
          while (at < end && isSame(at)) at++;
          return at === end ? SAME : (fills.get(row[at]) ?? "");
        });
        const size = Math.min(11, 1.6 * axis.each);
        for (let at = axis.first; at < axis.end && axis.each >= LEGIBLE; at++) {
          const colour = fills.has(row[at]) && !isSame(at) ? undefined : "#999999";
          const letter = isSame(at) ? "·" : row[at];
          pen.text(letter, axis.x(at + 0.5), y, { align: "center", size, isFixed: true, colour });
        }
        for (const [at] of axis.each > 2 ? insertions : []) {
          if (axis.first <= at && at < axis.end)
            pen.box(axis.x(at) - 1, top, 2, ROW - 1, "#5b2a86");
        }
      },
      pick: (position) => ({ kind: "residue", at: Math.floor(position), member: n }),
    };
  }

  let last = "";
  return orderOf(store).flatMap((n) => {
    const { subfamily, leftOut } = shown[n];
    const group =
      state.order === "subfamily" && n && !leftOut ? subfamily || "in no subfamily" : last;
    const headings = group === last ? [] : [heading(group)];
    last = group;
    return [...headings, rowOf(shown[n], n)];
  });
}

/** @type {(text: string) => Track} */
const heading = (text) => ({
  height: ROW + 5,
  label: (pen, _, top) => pen.text(text, 0, top + 11, { colour: GREY }),
  draw() {},
  pick: () => null,
});
