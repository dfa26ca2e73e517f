// What `report/drawn.py` packs for a family. Scores are in hundredths, and positions count from 0.

/** Runs of consecutive numbers in the whole protein, each with its first and its last. */
export type Numbering = [number, number][];
export type Point = [number, number, number];

export interface Scan {
  name: string;
  sync: string;
  size: number;
  step: number;
  measure: string;
  values: number[];
  chance: number[];
  q: number[];
  shared: string[];
  support: number[];
  inexact: number[];
  /** For each member shown, runs of windows: the first, the stretch's shift, and its length. */
  stretches: string[] | null;
}

export interface Motif {
  rank: number;
  /** -1 if the reference lacks it. */
  start: number;
  end: number;
  text: string;
  support: number | null;
  isProminent: boolean;
}

export interface Member {
  name: string;
  sequence: string;
  numbering: Numbering;
  identity: number | null;
  subfamily: string;
  leftOut: string;
  row: string;
  insertions: [number, number][];
}

export interface Members {
  shown: Member[];
  count: number;
  leftOut: number;
  isAligned: boolean;
  /** Residues that match have the same number. */
  classes: Record<string, number>;
}

export interface Sites {
  letters: number;
  count: number;
  members: { name: string; length: number; numbering: Numbering }[];
  /** By motif and by member. These count from 1, and include both ends. */
  spans: [number, number][][][];
  homologues?: number[];
  lacking: [number, string[]][];
}

export interface Structure {
  carbons: Point[];
  tips: Point[];
  /** Each residue's position on the reference, or -1. */
  indices: number[];
  breaks: number[];
  ligands: Point[];
  /** By position on the reference, as `used` is. */
  numbers: string[];
  used: string;
  names?: string[];
  related?: string[];
}

/** Results of earlier versions lack what is optional. */
export interface Family {
  reference: string;
  residues: string;
  positions: number[];
  columns: Record<string, number[]>;
  orders: Record<string, number[]>;
  grades: string;
  uncertain: string;
  variety: string[];
  catalytic: number[];
  scans: Scan[];
  motifs: Motif[];
  logos: Record<string, number>[][];
  members?: Members | null;
  sites?: Sites;
  /** Each score is an integer for every position and residue, in base 64. */
  substitutions?: { residues: string; effect: string; ddg: string } | null;
  comparison?: { subfamilies: [string, string[]][]; q: number[]; kinds: string[] } | null;
  structure?: Structure | null;
}

/** A residue's position, a window's first position, or a motif's place in its table. */
export interface Pick {
  kind: "residue" | "window" | "motif";
  at: number;
  /** What else was under the pointer: a new residue, a member, or a residue of the structure. */
  substitute?: string;
  member?: number;
  inStructure?: number;
}

/** All that the views of one family show. Every view draws from it, and none knows another. */
export interface State {
  /** The visible range, from the left edge of one position to that of another. */
  from: number;
  to: number;
  picked: Pick | null;
  pointed: Pick | null;
  scan: string;
  score: string;
  colour: string;
  catalytic: string;
  rows: string;
  order: string;
  motifs: string;
}

export interface TextStyle {
  colour?: string;
  align?: "left" | "center" | "right";
  size?: number;
  isFixed?: boolean;
}

/** Draws on a canvas or into an SVG file, so that what is saved is what is seen. */
export interface Pen {
  box(x: number, y: number, width: number, height: number, colour: string): void;
  line(points: number[][], colour: string, width: number): void;
  area(points: number[][], colour: string): void;
  /** `y` is the middle of the letters. */
  text(text: string, x: number, y: number, style?: TextStyle): void;
  /** What `draw` draws is cut off outside these two edges. */
  within(left: number, right: number, draw: () => void): void;
}

export interface Axis {
  left: number;
  right: number;
  /** Pixels for one position. */
  each: number;
  /** The positions in view: the first, and the one past the last. */
  first: number;
  end: number;
  x(position: number): number;
  at(x: number): number;
}

export interface Track {
  height: number;
  /** In the margin, which has no other use. `top` is the track's upper edge. */
  label(pen: Pen, axis: Axis, top: number): void;
  draw(pen: Pen, axis: Axis, top: number): void;
  /** `y` is from its upper edge. Without this, it is the residue there. */
  pick?(position: number, y: number): Pick | null;
}
