// What the pointer and the keyboard do on the axis.
/** @import { Axis, Pick } from "./types" */
/** @import { Store } from "./state.js" */
import { clamp } from "./dom.js";

const LEAST_DRAG = 4; // pixels, under which it is a click

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Store} store
 * @param {() => Axis} axis
 * @param {(x: number, y: number) => Pick | null} pickAt
 */
export function followPointer(canvas, store, axis, pickAt) {
  /** @type {Map<number, number>} Where each finger or button that is down is now. */
  const down = new Map();
  let moved = 0;
  const xOf = (/** @type {MouseEvent} */ event) =>
    event.clientX - canvas.getBoundingClientRect().left;
  const under = (/** @type {MouseEvent} */ event) =>
    pickAt(xOf(event), event.clientY - canvas.getBoundingClientRect().top);
  const pan = (/** @type {number} */ pixels) => {
    const { from, to } = store.state;
    store.set(store.rangeOf(from + pixels / axis().each, to - from));
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    moved = down.size ? Infinity : 0;
    down.set(event.pointerId, xOf(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    const [x, before] = [xOf(event), down.get(event.pointerId)];
    if (before === undefined) return store.point(under(event));
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    moved += Math.abs(x - before);
    down.set(event.pointerId, x);
    if (other === undefined) pan(before - x);
    else store.zoom(clamp(Math.abs((x - other) / (before - other || 1)), 0.5, 2), axis().at(other));
  });
  canvas.addEventListener("pointerup", (event) => {
    if (down.delete(event.pointerId) && moved < LEAST_DRAG) store.pick(under(event));
  });
  canvas.addEventListener("pointercancel", (event) => down.delete(event.pointerId));
  canvas.addEventListener("pointerleave", () => store.point(null));
  canvas.addEventListener("dblclick", (event) => store.zoom(2.5, axis().at(xOf(event))));
  canvas.addEventListener("wheel", (event) => {
    // A plain turn of the wheel still scrolls the page. A pinch on a touchpad comes with Ctrl.
    const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
    if (event.ctrlKey || event.metaKey) {
      store.zoom(Math.exp(-clamp(event.deltaY, -30, 30) / 100), axis().at(xOf(event)));
    } else if (event.shiftKey || Math.abs(sideways) > Math.abs(event.deltaY)) pan(sideways);
    else return;
    event.preventDefault();
  });
}

/**
 * @param {HTMLElement} target
 * @param {Store} store
 */
export function followKeys(target, store) {
  target.addEventListener("keydown", (event) => {
    const { current, scan, length, family } = store;
    const [start, end] = store.spanOf(current);
    const middle = start < end ? Math.floor((start + end - 1) / 2) : Math.floor(store.state.from);
    const isWindow = current?.kind === "window";
    /** @type {(at: number) => void} */
    const window = (at) => {
      if (scan)
        store.pick({ kind: "window", at: clamp(at, 0, scan.values.length - 1) * scan.step });
    };
    /** @type {(at: number) => void} */
    const residue = (at) => store.pick({ kind: "residue", at: clamp(at, 0, length - 1) });
    /** @type {(steps: number) => void} */
    const move = (steps) => {
      if (isWindow) window(store.windowOf(current) + steps);
      else residue(middle + (current || Math.abs(steps) >= length ? steps : 0));
    };
    const nextMotif = () => {
      const prominent = family.motifs.flatMap((motif, at) => (motif.isProminent ? [at] : []));
      const at =
        prominent.find((own) => current?.kind === "motif" && own > current.at) ?? prominent[0];
      if (at !== undefined) store.pick({ kind: "motif", at });
    };
    /** @type {Record<string, () => void>} */
    const actions = {
      ArrowLeft: () => move(event.shiftKey ? -10 : -1),
      ArrowRight: () => move(event.shiftKey ? 10 : 1),
      Home: () => move(-length),
      End: () => move(length),
      ArrowUp: () => window(store.windowOf(current)),
      ArrowDown: () => residue(middle),
      m: nextMotif,
      "+": () => store.zoom(1.5),
      "=": () => store.zoom(1.5),
      "-": () => store.zoom(1 / 1.5),
      Escape: () => store.pick(null),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key))
      return;
    event.preventDefault();
    actions[event.key]();
  });
}
