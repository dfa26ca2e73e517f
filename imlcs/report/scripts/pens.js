// The two things that tracks are drawn with.
/** @import { Pen } from "./types" */
import { addShape } from "./dom.js";

const [SIZE, INK] = [12, "#1a1a1a"];

/** @type {(isFixed?: boolean) => string} */
const fontOf = (isFixed) =>
  isFixed ? "DejaVu Sans Mono, Menlo, Consolas, monospace" : "Helvetica, Arial, sans-serif";

/**
 * Clears the canvas, and gives it as many pixels as the screen has there.
 * @param {HTMLCanvasElement} canvas
 * @param {number} width
 * @param {number} height
 */
export function contextOf(canvas, width, height) {
  const [across, down] = [width, height].map((size) => Math.round(size * devicePixelRatio));
  if (canvas.width !== across || canvas.height !== down) {
    [canvas.width, canvas.height] = [across, down];
  }
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
  context.clearRect(0, 0, width, height);
  return context;
}

/** @type {(context: CanvasRenderingContext2D) => Pen} */
export function canvasPen(context) {
  /** @param {number[][]} points */
  function trace(points) {
    context.beginPath();
    for (const [x, y] of points) context.lineTo(x, y);
  }
  let font = "";
  context.textBaseline = "middle";
  context.lineJoin = context.lineCap = "round";
  return {
    box(x, y, width, height, colour) {
      context.fillStyle = colour;
      context.fillRect(x, y, width, height);
    },
    line(points, colour, width) {
      trace(points);
      [context.strokeStyle, context.lineWidth] = [colour, width];
      context.stroke();
    },
    area(points, colour) {
      trace(points);
      context.fillStyle = colour;
      context.fill();
    },
    text(text, x, y, { colour = INK, align = "left", size = SIZE, isFixed } = {}) {
      const wanted = `${size}px ${fontOf(isFixed)}`;
      if (wanted !== font) context.font = font = wanted; // which is slow
      [context.fillStyle, context.textAlign] = [colour, align];
      context.fillText(text, x, y);
    },
    within(left, right, draw) {
      context.save();
      context.beginPath();
      context.rect(left, -1e5, right - left, 2e5);
      context.clip();
      draw();
      context.restore();
      font = "";
    },
  };
}

/** @type {(svg: Element, height: number) => Pen} */
export function svgPen(svg, height) {
  let parent = svg;
  const short = (/** @type {number} */ value) => Number(value.toFixed(2));
  const spell = (/** @type {number[][]} */ points) => points.map((at) => at.map(short)).join(" ");
  return {
    box(x, y, across, down, fill) {
      const size = { width: short(across), height: short(down) };
      addShape(parent, "rect", { x: short(x), y: short(y), ...size, fill });
    },
    line(points, stroke, width) {
      const style = { fill: "none", stroke, "stroke-width": width, "stroke-linecap": "round" };
      addShape(parent, "polyline", { points: spell(points), ...style });
    },
    area(points, fill) {
      addShape(parent, "polygon", { points: spell(points), fill });
    },
    text(text, x, y, { colour = INK, align = "left", size = SIZE, isFixed } = {}) {
      const anchor = { left: "start", center: "middle", right: "end" }[align];
      const font = { "font-family": fontOf(isFixed), "font-size": size, "text-anchor": anchor };
      const place = { x: short(x), y: short(y + 0.35 * size) };
      // XML has no way to write a control character.
      addShape(parent, "text", { ...place, fill: colour, ...font }).textContent = text.replace(
        /\p{Cc}/gu,
        " ",
      );
    },
    within(left, right, draw) {
      const box = { x: left, width: right - left, height };
      parent = addShape(svg, "svg", { ...box, viewBox: `${left} 0 ${right - left} ${height}` });
      draw();
      parent = svg;
    },
  };
}
