// The backbone, drawn from back to front on a canvas, so that it needs no WebGL.
/** @import { Pick, Structure } from "./types" */
/** @import { Store } from "./state.js" */
import { Camera, piecesOf } from "./backbone.js";
import { css, mix, rgb, scaleOf } from "./colours.js";
import { clamp, one, part, soon } from "./dom.js";
import { contextOf } from "./pens.js";
import { nameOf } from "./readout.js";

const [UNSCORED, LIGAND, LIT] = [[190, 190, 190], [120, 190, 90], rgb("#ffb000")];
const SIDE_CHAINS = 8; // of the best residues

/** @typedef {{ path: number[][], depth: number, size: number, colour: number[], residue: number }} Rod */

/**
 * The outline ends square and the colour round, so that pieces join without a seam.
 * @type {(context: CanvasRenderingContext2D, rod: Rod, radius: number) => void}
 */
function paint(context, { path, depth, size, colour }, radius) {
  const far = clamp((radius - depth) / (2 * radius), 0, 1);
  const layers = [
    {
      lineWidth: size + 2,
      strokeStyle: css(mix([0, 0, 0], [150, 150, 150], far)),
      lineCap: path.length > 1 ? "butt" : "round",
    },
    {
      lineWidth: size,
      strokeStyle: css(mix(colour, [185, 190, 195], 0.8 * far ** 2)),
      lineCap: "round",
    },
  ];
  for (const layer of layers) {
    Object.assign(context, layer, { lineJoin: "round" });
    context.beginPath();
    context.moveTo(path[0][0] - 0.01, path[0][1]);
    for (const [x, y] of path.slice(Number(path.length > 1))) context.lineTo(x, y);
    context.stroke();
  }
}

/** @type {(rod: Rod, x: number, y: number) => boolean} */
function covers({ path, size }, x, y) {
  return path.some(([ax, ay], n) => {
    const [dx, dy] = [(path[n + 1]?.[0] ?? ax) - ax, (path[n + 1]?.[1] ?? ay) - ay];
    const along = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    return Math.hypot(ax + along * dx - x, ay + along * dy - y) <= size / 2 + 2;
  });
}

/**
 * @param {HTMLElement} box
 * @param {Store} store
 * @param {Structure} structure
 */
export function showStructure(box, store, structure) {
  const { carbons, tips, indices, ligands, related } = structure;
  const [{ family }, canvas] = [store, part(box, "canvas", HTMLCanvasElement)];
  const [pieces, camera] = [piecesOf(structure), new Camera([...carbons, ...tips, ...ligands])];
  /** @type {number[][]} */
  let colours = [];
  /** @type {Rod[]} From back to front. The pointer names what it is seen to be on. */
  let rods = [];

  const redraw = soon(() => {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    const scale = (camera.zoom * Math.min(width, height)) / (2 * camera.radius);
    const context = contextOf(canvas, width, height);
    context.translate(width / 2, height / 2);
    /** @type {(points: number[][], size: number, colour: number[], residue: number) => Rod} */
    const rod = (points, size, colour, residue) => {
      const path = points.map((at) => camera.project(at, scale));
      const depth = (path[0][2] + path[path.length - 1][2]) / 2;
      return { path, depth, size: Math.max(1.5, size * scale), colour, residue };
    };
    /** @type {(n: number, colour: number[]) => Rod[]} */
    const sideChain = (n, colour) => [
      rod([carbons[n], tips[n]], 7, colour, n),
      rod([tips[n]], 20, colour, n),
    ];
    const colourOf = (/** @type {number} */ n) => colours[indices[n]] ?? UNSCORED;
    const best = (family.orders[store.state.colour] ?? family.orders[store.state.score]).slice(
      0,
      SIDE_CHAINS,
    );
    rods = [
      ...pieces.map((piece, n) => rod(piece, indices[n] < 0 ? 6 : 13, colourOf(n), n)),
      ...indices.flatMap((at, n) => (best.includes(at) ? sideChain(n, colourOf(n)) : [])),
      ...ligands.map((at) => rod([at], 16, LIGAND, -1)),
    ].sort((a, b) => a.depth - b.depth);
    for (const own of rods) paint(context, own, camera.radius);

    // What is picked shows through whatever lies before it.
    const [start, end] = store.spanOf(store.current);
    indices.forEach((at, n) => {
      if (at < start || at >= end) return;
      const isOne = end - start === 1;
      for (const own of [rod(pieces[n], 16, LIT, n), ...(isOne ? sideChain(n, LIT) : [])]) {
        paint(context, own, camera.radius);
      }
      if (!isOne) return;
      const [x, y] = camera.project(tips[n], scale);
      const name = structure.names?.[n].replace(" of chain ", " ") ?? nameOf(family, at);
      const place = /** @type {const} */ ([name, x + (x > 0 ? -1 : 1) * (10 * scale + 4), y - 6]);
      Object.assign(context, {
        font: "bold 13px system-ui, sans-serif",
        lineWidth: 4,
        strokeStyle: "white",
      });
      context.textAlign = x > 0 ? "right" : "left";
      context.strokeText(...place);
      context.fillText(...place);
    });
  });

  /** @type {(event: PointerEvent) => Pick | null} */
  function under({ offsetX, offsetY }) {
    const [x, y] = [offsetX - canvas.clientWidth / 2, offsetY - canvas.clientHeight / 2];
    const inStructure = rods.findLast((rod) => covers(rod, x, y))?.residue ?? -1;
    return indices[inStructure] >= 0
      ? { kind: "residue", at: indices[inStructure], inStructure }
      : null;
  }

  /** @type {PointerEvent | null} */
  let last = null;
  let moved = 0;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    [last, moved] = [event, 0];
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!last) return store.point(under(event));
    const [sideways, downward] = [event.clientX - last.clientX, event.clientY - last.clientY];
    [last, moved] = [event, moved + Math.hypot(sideways, downward)];
    camera.turn(sideways / 100, downward / 100);
    redraw();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (moved < 4) store.pick(under(event));
    last = null;
  });
  canvas.addEventListener("pointercancel", () => {
    last = null;
  });
  canvas.addEventListener("pointerleave", () => store.point(null));
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    camera.magnify(event.deltaY < 0 ? 1.12 : 1 / 1.12);
    redraw();
  });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }[
      event.key
    ];
    if (!step) return;
    event.preventDefault();
    camera.turn(step[0] / 5, step[1] / 5);
    redraw();
  });
  const buttons = {
    ".closer": () => camera.magnify(1.3),
    ".further": () => camera.magnify(1 / 1.3),
    ".reset": () => camera.reset(),
  };
  for (const [selector, act] of Object.entries(buttons)) {
    one(box, selector).addEventListener("click", () => {
      act();
      redraw();
    });
  }

  store.watch(["colour"], () => {
    colours = scaleOf(family, store.state.colour).colours;
  });
  store.watch(["colour", "score", "picked", "pointed", "scan"], redraw);
  new ResizeObserver(redraw).observe(canvas);
  if (related?.length) {
    const chains = `${related.length > 1 ? "chains" : "chain"} ${related.join(", ")}`;
    one(box, ".related").textContent =
      `Related chains are painted with the reference's scores too: ${chains}.`;
  }
}
