// A structure's shapes, and the camera that looks at them.
/** @import { Point, Structure } from "./types" */

const TIP = 30; // tenths of an ångström around the outermost atom

/**
 * A Catmull-Rom curve through the alpha carbons. Each residue gets the piece around its own.
 * @param {Structure} structure
 */
export function piecesOf({ carbons, breaks }) {
  return breaks.flatMap((first, n) => {
    const last = (breaks[n + 1] ?? carbons.length) - 1;
    /** @type {(i: number, t: number) => number[]} */
    const curve = (i, t) =>
      [0, 1, 2].map((k) => {
        const [a, b, c, d] = [-1, 0, 1, 2].map(
          (step) => carbons[Math.max(first, Math.min(last, i + step))][k],
        );
        return b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
      });
    return carbons.slice(first, last + 1).map((_, offset) => {
      const i = first + offset;
      const steps = [-0.5, -0.33, -0.17, 0, 0.17, 0.33, 0.5].filter(
        (t) => first <= i + t && i + t <= last,
      );
      return steps.map((t) => (t < 0 ? curve(i - 1, 1 + t) : curve(i, t)));
    });
  });
}

export class Camera {
  /** @param {Point[]} points All of them are in view, however it is turned, until it zooms in. */
  constructor(points) {
    this.centre = [0, 1, 2].map((k) => points.reduce((sum, at) => sum + at[k], 0) / points.length);
    const distances = points.map((at) => Math.hypot(...at.map((x, k) => x - this.centre[k])));
    this.radius = distances.reduce((a, b) => Math.max(a, b), 60) + TIP;
    /** @type {number[][]} */
    this.axes = [];
    this.zoom = 1;
    this.reset();
  }

  reset() {
    this.axes = [0, 1, 2].map((axis) => [0, 1, 2].map((k) => Number(k === axis)));
    this.zoom = 1;
  }

  /** @param {number} factor */
  magnify(factor) {
    this.zoom = Math.min(20, Math.max(0.5, this.zoom * factor));
  }

  /**
   * @param {number} sideways
   * @param {number} downward
   */
  turn(sideways, downward) {
    [sideways, -downward].forEach((angle, k) => {
      const [along, depth, cos, sin] = [
        this.axes[k],
        this.axes[2],
        Math.cos(angle),
        Math.sin(angle),
      ];
      this.axes[k] = along.map((value, n) => cos * value + sin * depth[n]);
      this.axes[2] = depth.map((value, n) => cos * value - sin * along[n]);
    });
  }

  /**
   * Pixels from the middle, and the depth.
   * @param {number[]} at
   * @param {number} scale
   */
  project(at, scale) {
    const [a, b, c] = [at[0] - this.centre[0], at[1] - this.centre[1], at[2] - this.centre[2]];
    const [x, y, z] = this.axes.map((axis) => axis[0] * a + axis[1] * b + axis[2] * c);
    return [x * scale, -y * scale, z];
  }
}
