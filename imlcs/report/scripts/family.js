// A family's section. It is drawn only when it is opened, which keeps a large report quick.
/** @import { Family, Pick } from "./types" */
import { readAddress, remember } from "./address.js";
import { add, all, one, part } from "./dom.js";
import { showFigure, showRange } from "./figure.js";
import { showMotifs } from "./motifs.js";
import { describe, scanName } from "./readout.js";
import { showKeys, showRanking, showSequence } from "./residues.js";
import { Store } from "./state.js";
import { showStretches } from "./stretches.js";
import { showStructure } from "./structure.js";

const HINT = "Point at, tap or click a residue, a window or a motif, and its values show here.";

/** @type {WeakMap<Element, Promise<() => void>>} What sets each section's state from the address. */
const opened = new WeakMap();

/** @type {(text: string) => Promise<Family>} */
function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")),
  ).json();
}

/**
 * Each menu and tick box shows one part of the state, and sets it.
 * @param {HTMLElement} section
 * @param {Store} store
 */
function linkControls(section, store) {
  for (const control of all(section, "[data-state]")) {
    const key = /** @type {keyof Store["choices"]} */ (control.dataset.state);
    if (control instanceof HTMLInputElement) {
      control.addEventListener("change", () => store.set({ [key]: control.checked ? "yes" : "" }));
      store.watch([key], () => {
        control.checked = Boolean(store.state[key]);
      });
    } else if (control instanceof HTMLSelectElement) {
      store.choices[key].forEach((value, n) => {
        const text = key === "scan" ? scanName(store.family.scans[n]) : value;
        add(control, "option", value === "column" ? "the picked column" : text).value = value;
      });
      control.addEventListener("change", () => store.set({ [key]: control.value }));
      store.watch([key], () => {
        control.value = store.state[key];
      });
    }
  }
}

/**
 * Rows and letters that stand for a residue, a window or a motif pick it, and light up with it.
 * @param {HTMLElement} section
 * @param {Store} store
 */
function linkRows(section, store) {
  const kinds = /** @type {const} */ (["residue", "window", "motif"]);
  /** @type {(target: EventTarget | null) => Pick | null} */
  function pickOf(target) {
    const own =
      target instanceof Element && target.closest(kinds.map((kind) => `[data-${kind}]`).join());
    const kind = own instanceof HTMLElement && kinds.find((name) => name in own.dataset);
    return kind ? { kind, at: Number(own.dataset[kind]) } : null;
  }
  section.addEventListener("pointerover", ({ target }) => {
    if (!(target instanceof HTMLCanvasElement)) store.point(pickOf(target));
  });
  for (const event of ["click", "focusin"]) {
    section.addEventListener(event, ({ target }) => pickOf(target) && store.pick(pickOf(target)));
  }
  store.watch(["picked", "pointed", "score", "scan"], () => {
    const [start, end] = store.spanOf(store.current);
    for (const row of all(section, "tr[tabindex]")) {
      const pick = pickOf(row);
      const [first, last] = store.spanOf(pick);
      const isSame = pick?.kind === store.current?.kind && pick?.at === store.current?.at;
      row.classList.toggle("lit", isSame || (start < end && first <= start && end <= last));
    }
    const readout = one(section, ".readout");
    const [first, ...rest] = store.current ? describe(store, store.current) : [];
    readout.replaceChildren();
    if (first) add(readout, "strong", first);
    readout.append(first ? rest.map((line) => ` · ${line}`).join("") : HINT);
  });
}

/** @param {HTMLElement} section */
async function draw(section) {
  const family = await unpack(one(section, "script").textContent ?? "");
  const [store, folder] = [new Store(family), section.id.slice("family-".length)];
  const wanted = () => store.stateFrom(readAddress().values.get(folder) ?? {});
  store.state = wanted();
  for (const box of all(section, "[data-template]")) {
    box.append(
      part(document, `template#${box.dataset.template}`, HTMLTemplateElement).content.cloneNode(
        true,
      ),
    );
  }
  const has = {
    scans: family.scans.length,
    members: family.members,
    windows: family.members && family.scans.length,
    older: !family.members,
    structure: family.structure,
    catalytic: family.columns.catalytic,
    grades: family.grades,
    substitutions: family.substitutions,
  };
  for (const [name, is] of Object.entries(has)) {
    for (const box of all(section, `[data-needs=${name}]`)) box.hidden = !is;
  }

  linkControls(section, store);
  showRange(section, store);
  showFigure(section, store, one(section, "summary").textContent ?? "");
  showStretches(one(section, ".stretches"), store);
  if (family.structure) showStructure(one(section, ".structure"), store, family.structure);
  showMotifs(section, store, folder);
  showSequence(one(section, ".sequence"), store);
  showKeys(section, store);
  showRanking(section, store);
  linkRows(section, store);

  let isRestoring = false;
  store.listeners.push((changed) => {
    if (!isRestoring && (changed.size > 1 || !changed.has("pointed")))
      remember(folder, store.values);
  });
  return () => {
    isRestoring = true;
    store.set(wanted());
    isRestoring = false;
  };
}

/**
 * Draws it if it is open, as the address has it.
 * @param {HTMLDetailsElement} section
 */
export async function showFamily(section) {
  if (opened.has(section)) (await opened.get(section))?.();
  else if (section.open) opened.set(section, draw(section));
  await opened.get(section);
}
