// One state for each family. A view reports what the user does, and all views draw again.
/** @import { Family, Pick, Scan, State } from "./types" */
import { clamp } from "./dom.js";

const FEWEST_IN_VIEW = 12; // positions
const STRAINS = 95; // % identical, from which only the differences tell anything

export class Store {
  /** @param {Family} family */
  constructor(family) {
    this.family = family;
    this.length = family.residues.length;
    const hasSubfamilies = family.members?.shown.some((member) => member.subfamily);
    const areStrains = family.members?.shown.every(({ identity }) => (identity ?? 100) >= STRAINS);
    /** The values that each choice may have. The first is its default. */
    this.choices = {
      scan: family.scans.map((scan) => scan.name),
      score: Object.keys(family.orders),
      colour: [...(family.grades ? ["grade"] : []), ...Object.keys(family.columns)],
      catalytic: ["", "yes"],
      rows: areStrains ? ["differences", "all residues"] : ["all residues", "differences"],
      order: [...(hasSubfamilies ? ["subfamily"] : []), "identity", "column"],
      motifs: ["", "all"],
    };
    /** @type {((changed: Set<string>) => void)[]} */
    this.listeners = [];
    this.state = this.stateFrom({});
  }

  /**
   * `draw` runs now, and whenever one of these parts of the state changes.
   * @param {(keyof State)[]} keys
   * @param {() => void} draw
   */
  watch(keys, draw) {
    this.listeners.push((changed) => keys.some((key) => changed.has(key)) && draw());
    draw();
  }

  /** @param {Partial<State>} changes */
  set(changes) {
    const before = /** @type {Record<string, unknown>} */ ({ ...this.state });
    const isNew = (/** @type {[string, unknown]} */ [key, value]) =>
      JSON.stringify(value) !== JSON.stringify(before[key]);
    const changed = new Set(
      Object.entries(changes)
        .filter(isNew)
        .map(([key]) => key),
    );
    Object.assign(this.state, changes);
    if (changed.size) for (const listener of this.listeners) listener(changed);
  }

  /**
   * @param {number} from
   * @param {number} width
   */
  rangeOf(from, width) {
    const fitting = clamp(width, Math.min(FEWEST_IN_VIEW, this.length), this.length);
    const start = clamp(from, 0, this.length - fitting);
    return { from: start, to: start + fitting };
  }

  /** The position `around` stays where it is. */
  zoom(factor = 1, around = this.centre) {
    const { from, to } = this.state;
    const range = this.rangeOf(0, (to - from) / factor);
    this.set(this.rangeOf(around - ((around - from) * range.to) / (to - from), range.to));
  }

  get centre() {
    const [start, end] = this.spanOf(this.state.picked);
    const { from, to } = this.state;
    return start < end && from <= start && end <= to ? (start + end) / 2 : (from + to) / 2;
  }

  /**
   * It stays until another is picked, and is moved into view.
   * @param {Pick | null} picked
   */
  pick(picked) {
    const [start, end] = this.spanOf(picked);
    const { from, to } = this.state;
    const isOut = start < end && (end <= from + 0.5 || start >= to - 0.5);
    const range = isOut ? this.rangeOf((start + end - to + from) / 2, to - from) : {};
    this.set({ picked, pointed: null, ...range });
  }

  /**
   * It shows until the pointer leaves, and longer if nothing is picked.
   * @param {Pick | null} pointed
   */
  point(pointed) {
    if (pointed || this.state.picked) this.set({ pointed });
  }

  get current() {
    return this.state.pointed ?? this.state.picked;
  }

  /** @returns {Scan | undefined} */
  get scan() {
    return this.family.scans.find((scan) => scan.name === this.state.scan);
  }

  /**
   * Its first position, and the one past its last.
   * @param {Pick | null} pick
   * @returns {[number, number]}
   */
  spanOf(pick) {
    if (pick?.kind === "residue") return [pick.at, pick.at + 1];
    if (pick?.kind === "window" && this.scan) {
      const start = this.windowOf(pick) * this.scan.step;
      return [start, Math.min(this.length, start + this.scan.size)];
    }
    const motif = pick?.kind === "motif" ? this.family.motifs[pick.at] : null;
    return motif && motif.start >= 0 ? [motif.start, motif.end] : [0, 0];
  }

  /**
   * The number of the window that it is, or that lies around it. Without one, the best window's.
   * @param {Pick | null} pick
   */
  windowOf(pick) {
    const { values = [0], size = 1, step = 1 } = this.scan ?? {};
    let start = pick?.at ?? 0;
    if (pick?.kind !== "window") {
      const [first, end] = this.spanOf(pick);
      if (first === end) return values.reduce((best, own, n) => (own > values[best] ? n : best), 0);
      start = (first + end - size) / 2;
    }
    return clamp(Math.round(start / step), 0, values.length - 1);
  }

  /**
   * From the address, in which positions count from 1. What makes no sense has its default.
   * @param {Record<string, string>} values
   * @returns {State}
   */
  stateFrom(values) {
    /** @param {keyof Store["choices"]} key */
    const choice = (key) =>
      this.choices[key].find((own) => own === values[key]) ?? this.choices[key][0];
    const [, first = 1, last = this.length] = /^(\d+)-(\d+)$/.exec(values.range) ?? [];
    const counts = { residue: this.length, window: this.length, motif: this.family.motifs.length };
    const kinds = /** @type {Pick["kind"][]} */ (Object.keys(counts));
    const kind = kinds.find(
      (own) => /^[1-9]\d*$/.test(values[own]) && Number(values[own]) <= counts[own],
    );
    return {
      ...this.rangeOf(Number(first) - 1, Number(last) - Number(first) + 1),
      picked: kind ? { kind, at: Number(values[kind]) - 1 } : null,
      pointed: null,
      scan: choice("scan"),
      score: choice("score"),
      colour: choice("colour"),
      catalytic: choice("catalytic"),
      rows: choice("rows"),
      order: choice("order"),
      motifs: choice("motifs"),
    };
  }

  /** For the address: only what is not as it starts. */
  get values() {
    const { from, to, picked } = this.state;
    /** @type {Record<string, string>} */
    const values = picked ? { [picked.kind]: `${picked.at + 1}` } : {};
    if (to - from < this.length) values.range = `${Math.round(from) + 1}-${Math.round(to)}`;
    for (const [key, choices] of Object.entries(this.choices)) {
      const own = this.state[/** @type {keyof Store["choices"]} */ (key)];
      if (own !== choices[0]) values[key] = own;
    }
    return values;
  }
}
