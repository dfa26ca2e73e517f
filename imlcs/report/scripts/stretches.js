// One window: each member's stretch, with the shared subsequence marked in it.
/** @import { Member, Scan } from "./types" */
/** @import { Store } from "./state.js" */
import { orderOf, shortNames } from "./alignment.js";
import { add, integersIn, one, soon } from "./dom.js";
import { describeWindow, numberIn } from "./readout.js";

const MOST_NAMED = 3;

/**
 * Where the word's letters stand in the stretch; null if it lacks them. Of several ways, the one
 * that is most like the reference's.
 * @param {string} stretch
 * @param {string} word
 * @param {Record<string, number>} classes
 * @param {number[]} usual
 */
export function placesOf(stretch, word, classes, usual = []) {
  /** @type {(at: number, n: number) => boolean} */
  const matches = (at, n) => classes[stretch[at]] === classes[word[n]];
  const latest = [];
  for (let at = stretch.length - 1; at >= 0 && latest.length < word.length; at--) {
    if (matches(at, word.length - 1 - latest.length)) latest.unshift(at);
  }
  if (latest.length < word.length) return null;
  let next = 0;
  return latest.map((last, n) => {
    if (next <= usual[n] && usual[n] <= last && matches(usual[n], n)) next = usual[n];
    while (!matches(next, n)) next++;
    return next++;
  });
}

/**
 * Null where the member does not count. A lockstep window wraps past the member's end.
 * @param {Scan} scan
 * @param {Member} member
 * @param {number} row
 * @param {number} n
 */
function stretchOf(scan, { sequence }, row, n) {
  if (!scan.stretches) return null;
  const runs = integersIn(scan.stretches[row]);
  let at = 0;
  // Past the list's end a run starts at 0.
  while (runs(at + 3) > 0 && runs(at + 3) <= n) at += 3;
  const [shift, length] = [runs(at + 1), runs(at + 2)];
  if (length < 0) return null;
  const start = (n * scan.step + shift) % sequence.length;
  const letters = Array.from({ length }, (_, at) => sequence[(start + at) % sequence.length]);
  return { start, end: (start + length - 1) % sequence.length, letters: letters.join("") };
}

/**
 * @param {HTMLElement} box
 * @param {Store} store
 */
export function showStretches(box, store) {
  const body = one(box, "tbody");
  const labels = shortNames(store.family.members?.shown ?? []);
  let drawn = "";

  function draw() {
    const { scan, family, state } = store;
    const n = store.windowOf(store.current);
    const key = JSON.stringify([
      state.scan,
      n,
      state.order,
      state.order === "column" && state.picked,
    ]);
    if (!scan || !family.members || key === drawn) return;
    drawn = key;
    const { shown, classes, count } = family.members;
    const word = scan.shared[n];
    const stretches = shown.map((member, row) => stretchOf(scan, member, row, n));
    const usual = placesOf(stretches[0]?.letters ?? "", word, classes) ?? [];
    const places = stretches.map((own) => own && placesOf(own.letters, word, classes, usual));
    /** @type {(row: number) => number} The reference, who lacks it, who has it, or who is absent. */
    const groupOf = (row) => (!row ? 0 : !stretches[row] ? 3 : places[row] ? 2 : 1);

    body.replaceChildren();
    for (const row of orderOf(store).sort(
      (a, b) => Number(!stretches[a]) - Number(!stretches[b]),
    )) {
      const [{ name, numbering, leftOut }, stretch] = [shown[row], stretches[row]];
      const line = add(body, "tr", "", ["", "lacks", "", "absent"][groupOf(row)]);
      add(line, "th", labels[row]).title = name;
      const ends = stretch?.letters
        ? [stretch.start, stretch.end].map((at) => numberIn(numbering, at))
        : [];
      add(line, "td", ends.join("–"), "number");
      const cell = add(line, "td", "", "stretch");
      [...(stretch?.letters ?? "")].forEach((letter, at) => {
        if (places[row]?.includes(at)) add(cell, "mark", letter);
        else cell.append(letter);
      });
      add(line, "td", ["", "lacks it", "", leftOut ? "left out" : "does not count"][groupOf(row)]);
    }

    const [place, ...values] = describeWindow(store, n);
    const counting = stretches.filter(Boolean).length;
    const lacking = labels.filter((_, row) => groupOf(row) === 1);
    const among = shown.length < count ? "in the sample" : "that count here";
    const names =
      lacking.slice(0, MOST_NAMED).join(", ") + (lacking.length > MOST_NAMED ? ", …" : "");
    const who = lacking.length
      ? `${lacking.length} lack${lacking.length > 1 ? "" : "s"} it: ${names}`
      : "none lacks it.";
    one(box, "h3").textContent = `The ${scan.sync} ${place}`;
    one(box, ".tally").textContent =
      `${values.join(" · ")}.${word ? ` Of the ${counting} ${among}, ${who}` : ""}`;
  }
  draw();
  store.listeners.push(soon(draw));
}
