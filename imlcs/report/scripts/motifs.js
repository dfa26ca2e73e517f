// Each motif's logo, where it lies along the members, and who lacks it.
/** @import { Family, Sites } from "./types" */
/** @import { Store } from "./state.js" */
import { colourOfLetter, VERMILION } from "./colours.js";
import { add, addShape, all, asFile, one, written } from "./dom.js";
import { numberIn } from "./readout.js";

const NAMED_AT_FIRST = 6;
const LONGEST_NAME = 40;
const FONT = "DejaVu Sans Mono, Menlo, Consolas, monospace";

/** @type {Map<string, TextMetrics>} */
const measured = new Map();

/** @param {string} letter */
function metricsOf(letter) {
  if (!measured.has(letter)) {
    const context = /** @type {CanvasRenderingContext2D} */ (
      document.createElement("canvas").getContext("2d")
    );
    context.font = `bold 100px ${FONT}`;
    measured.set(letter, context.measureText(letter));
  }
  return /** @type {TextMetrics} */ (measured.get(letter));
}

/**
 * A stack is as high as its position's information, and a letter as its share of that. It takes
 * nothing from the page's styles, so that it looks the same once saved.
 * @param {Element} cell
 * @param {Family} family
 * @param {number} n
 * @param {string} name
 */
function drawLogo(cell, family, n, name) {
  const [stacks, { start, end }, letters] = [
    family.logos[n],
    family.motifs[n],
    family.sites?.letters ?? 20,
  ];
  const [margin, width, top, base, most] = [22, 17, 4, 56, Math.log2(letters)];
  const size = { width: margin + width * stacks.length + 6, height: base + 14 };
  const logo = addShape(cell, "svg", {
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    "font-family": FONT,
    role: "img",
    "aria-label": "Sequence logo",
  });
  /** @type {(text: string, x: number, y: number, anchor: string) => void} */
  const note = (text, x, y, anchor) => {
    const style = { "font-size": 9, fill: "#666", "text-anchor": anchor };
    addShape(logo, "text", { x, y, ...style }).textContent = text;
  };
  note(most.toFixed(1), margin - 3, top + 6, "end");
  note("bits", margin - 1, (top + base) / 2 + 3, "end");
  note("0", margin - 3, base, "end");
  const numbers = stacks.map((_, at) =>
    end - start === stacks.length ? family.positions[start + at] : at + 1,
  );
  const every = Math.ceil((5.5 * `${numbers.at(-1)}`.length + 4) / width);
  stacks.forEach((stack, at) => {
    if (at % every === 0) note(`${numbers[at]}`, margin + width * (at + 0.5), base + 11, "middle");
    const shares = Object.entries(stack).map(([letter, percent]) => ({
      letter,
      share: percent / 100,
    }));
    const bits = shares.reduce((sum, { share }) => sum + share * Math.log2(share), most);
    let y = base;
    for (const { letter, share } of shares.reverse()) {
      const tall = (share * bits * (base - top)) / most;
      // A letter fills its box from its own top to its own bottom, which for Q is its tail's.
      const {
        actualBoundingBoxAscent: above,
        actualBoundingBoxDescent: below,
        width: wide,
      } = metricsOf(letter);
      const scale = tall / (above + below);
      const transform = `translate(${margin + at * width} ${y - below * scale}) scale(${width / wide} ${scale})`;
      const style = {
        fill: colourOfLetter(letter, letters === 4),
        "font-size": 100,
        "font-weight": "bold",
      };
      if (tall > 0.7)
        addShape(logo, "text", { class: "letter", transform, ...style }).textContent = letter;
      y -= tall;
    }
  });
  Object.assign(add(cell, "a", "Save as SVG"), { href: asFile(logo), download: `${name}.svg` });
}

/** @type {(cell: Element, sites: Sites, n: number) => void} */
function drawDiagram(cell, { members, spans, count }, n) {
  const [width, step] = [260, Math.max(2, Math.min(8, Math.floor(80 / members.length)))];
  const scale = width / Math.max(...members.map(({ length }) => length));
  const size = { width, height: step * members.length };
  const diagram = addShape(cell, "svg", {
    ...size,
    role: "img",
    "aria-label": "Sites along the members",
  });
  members.forEach(({ name, length, numbering }, row) => {
    const line = addShape(diagram, "g", { transform: `translate(0 ${row * step})` });
    const places = spans[n][row].map((ends) =>
      ends.map((at) => numberIn(numbering, at - 1)).join("-"),
    );
    addShape(line, "title").textContent = `${name}: ${places.join(", ") || "lacks it"}`;
    addShape(line, "rect", { width, height: step, fill: "transparent" });
    const [y, fill] = [Math.floor((step - 1) / 2), places.length ? "#999" : "#e2e2e2"];
    addShape(line, "rect", { class: "member", y, width: length * scale, height: 1, fill });
    for (const [start, end] of spans[n][row]) {
      const own = {
        width: Math.max(3, (end - start + 1) * scale),
        height: step - Number(step > 3),
      };
      const x = Math.min((start - 1) * scale, width - own.width);
      addShape(line, "rect", { class: "site", x, ...own, fill: VERMILION });
    }
  });
  if (members.length < count)
    add(cell, "div", `${members.length} of the ${written(count)} members`, "aside");
}

/**
 * Members that are no homologues where the motif lies are counted apart.
 * @type {(row: HTMLElement, sites: Sites, n: number) => void}
 */
function nameLacking(row, { lacking, homologues, count: everyone }, n) {
  const [cell, [count, whole]] = [one(row, ".lacking"), lacking[n]];
  const names = whole.map((name) =>
    name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name,
  );
  const unnamed = count > names.length ? `, and ${written(count - names.length)} more` : "";
  cell.textContent = count ? names.slice(0, NAMED_AT_FIRST).join(", ") : "none";
  if (names.length > NAMED_AT_FIRST) {
    const rest = add(cell, "details");
    add(rest, "summary", `and ${written(count - NAMED_AT_FIRST)} more`);
    add(rest, "div", names.slice(NAMED_AT_FIRST).join(", ") + unnamed);
  } else cell.append(unnamed);
  const there = homologues?.[n] ?? everyone;
  if (there < everyone) {
    const share = Math.round((100 * (there - count)) / there);
    add(
      one(row, ".support"),
      "div",
      `${share}% of the ${written(there)} that have this part`,
      "aside",
    );
  }
}

/**
 * @param {HTMLElement} section
 * @param {Store} store
 * @param {string} folder
 */
export function showMotifs(section, store, folder) {
  const { family } = store;
  const rows = all(section, ".regions [data-motif]");
  const [atFirst, drawn] = [rows.map((row) => !row.hidden), new Set()];
  const [button] = all(section, ".all-motifs");
  button?.addEventListener("click", () => store.set({ motifs: "all" }));
  store.watch(["motifs"], () => {
    rows.forEach((row, n) => {
      row.hidden = !(atFirst[n] || store.state.motifs);
      if (row.hidden || drawn.has(n)) return;
      drawn.add(n);
      if (family.logos[n])
        drawLogo(one(row, ".logo"), family, n, `${folder}.motif${family.motifs[n].rank}`);
      if (!family.sites) return;
      drawDiagram(one(row, ".diagram"), family.sites, n);
      nameLacking(row, family.sites, n);
    });
    for (const box of all(section, ".motifs")) box.hidden = rows.every((row) => row.hidden);
    if (button) button.hidden = Boolean(store.state.motifs);
  });
}
