// The backbone, drawn from back to front on a canvas, so that it needs no WebGL.

const UNSCORED = [190, 190, 190];

const rgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16));
const mix = (one, other, share) => one.map((value, n) => value + (other[n] - value) * share);

// A Catmull-Rom curve through the alpha carbons. Each residue gets the piece around its own.
function piecesOf({ carbons, breaks }) {
  const pieces = [];
  breaks.forEach((first, n) => {
    const last = (breaks[n + 1] ?? carbons.length) - 1;
    const at = (i) => carbons[Math.max(first, Math.min(last, i))];
    const curve = (i, t) =>
      [0, 1, 2].map((k) => {
        const [a, b, c, d] = [-1, 0, 1, 2].map((step) => at(i + step)[k]);
        return b + (t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))) / 2;
      });
    for (let i = first; i <= last; i++) {
      const steps = [-0.5, -0.33, -0.17, 0, 0.17, 0.33, 0.5].filter((t) => first <= i + t && i + t <= last);
      pieces.push(steps.map((t) => (t < 0 ? curve(i - 1, 1 + t) : curve(i, t))));
    }
  });
  return pieces;
}

function coloursBy(name, data) {
  if (name === "grade") return [...data.grades].map((grade) => rgb(GRADE_COLOURS[grade - 1]));
  const values = data.columns[name];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const [cold, warm] = [GRADE_COLOURS[0], GRADE_COLOURS[8]].map(rgb);
  return values.map((value) => {
    const share = (value - low) / (high - low || 1);
    if (name === "catalytic") return mix([255, 255, 255], warm, Math.sqrt(share)); // nearly all are near 0
    return share < 0.5 ? mix(cold, [255, 255, 255], 2 * share) : mix([255, 255, 255], warm, 2 * share - 1);
  });
}

// `point` is told of the residue under the pointer. Returns what lights residues up.
function drawStructure(box, data, point) {
  const { carbons, tips, indices, ligands } = data.structure;
  const [canvas, choice] = ["canvas", "select"].map((tag) => box.querySelector(tag));
  const pieces = piecesOf(data.structure);
  const centre = [0, 1, 2].map((k) => carbons.reduce((sum, at) => sum + at[k], 0) / carbons.length);
  const radius = carbons.reduce((most, at) => Math.max(most, Math.hypot(...at.map((x, k) => x - centre[k]))), 60) + 30;
  let axes, zoom, colours, lit = [], waiting = false;

  const scale = () => (zoom * Math.min(canvas.clientWidth, canvas.clientHeight)) / (2 * radius);
  function project(at, each = scale()) {
    const [x, y, z] = axes.map((axis) => axis[0] * (at[0] - centre[0]) + axis[1] * (at[1] - centre[1]) + axis[2] * (at[2] - centre[2]));
    return [x * each, -y * each, z];
  }

  function draw() {
    waiting = false;
    const [width, height, each] = [canvas.clientWidth, canvas.clientHeight, scale()];
    canvas.width = width * devicePixelRatio;
    canvas.height = height * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.translate(width / 2, height / 2);
    const rod = (points, size, colour) => {
      const path = points.map((at) => project(at, each));
      return { path, depth: (path[0][2] + path.at(-1)[2]) / 2, size: Math.max(1.5, size * each), colour };
    };
    // The outline ends square and the colour round, so that pieces join without a seam.
    const paint = ({ path, depth, size, colour }) => {
      const far = Math.min(1, Math.max(0, (radius - depth) / (2 * radius)));
      const layers = [
        [size + 2, mix([0, 0, 0], [150, 150, 150], far), path.length > 1 ? "butt" : "round"],
        [size, mix(colour, [185, 190, 195], 0.8 * far ** 2), "round"],
      ];
      for (const [lineWidth, style, lineCap] of layers) {
        Object.assign(pen, { lineWidth, strokeStyle: `rgb(${style})`, lineCap, lineJoin: "round" });
        pen.beginPath();
        pen.moveTo(path[0][0] - 0.01, path[0][1]);
        path.slice(path.length > 1).forEach(([x, y]) => pen.lineTo(x, y));
        pen.stroke();
      }
    };
    const colourOf = (residue) => colours[indices[residue]] ?? UNSCORED;
    const best = new Set((data.orders[choice.value] ?? data.orders.constraint).slice(0, 8));
    const sideChain = (residue, colour) => [rod([carbons[residue], tips[residue]], 7, colour), rod([tips[residue]], 20, colour)];
    const rods = [
      ...pieces.map((piece, residue) => rod(piece, indices[residue] < 0 ? 6 : 13, colourOf(residue))),
      ...indices.flatMap((index, residue) => (best.has(index) ? sideChain(residue, colourOf(residue)) : [])),
      ...ligands.map((at) => rod([at], 16, [120, 190, 90])),
    ];
    rods.sort((a, b) => a.depth - b.depth).forEach(paint);

    // What is lit shows through whatever lies before it.
    const [isLit, amber] = [new Set(lit), rgb("#ffb000")];
    pieces.forEach((piece, residue) => isLit.has(indices[residue]) && paint(rod(piece, 16, amber)));
    indices.forEach((index, residue) => {
      if (!isLit.has(index) || lit.length > 1) return;
      sideChain(residue, amber).forEach(paint);
      const [x, y] = project(tips[residue]);
      Object.assign(pen, { font: "bold 14px system-ui, sans-serif", lineWidth: 4, strokeStyle: "white" });
      for (const how of ["strokeText", "fillText"]) pen[how](describe(data, index)[0], x + 10 * each + 4, y - 6);
    });
  }
  function redraw() {
    if (!waiting) requestAnimationFrame(draw);
    waiting = true;
  }

  function turn(sideways, downward) {
    for (const [k, angle] of [[0, sideways], [1, -downward]]) {
      const [along, depth, cos, sin] = [axes[k], axes[2], Math.cos(angle), Math.sin(angle)];
      axes[k] = along.map((value, n) => cos * value + sin * depth[n]);
      axes[2] = depth.map((value, n) => cos * value - sin * along[n]);
    }
    redraw();
  }
  function magnify(factor) {
    zoom = Math.min(20, Math.max(0.5, zoom * factor));
    redraw();
  }
  function reset() {
    [axes, zoom] = [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], 1.15];
    redraw();
  }
  function residueAt(x, y) {
    const each = scale();
    const near = pieces.flatMap((piece, residue) => piece.map((at) => [...project(at, each), residue]));
    const hits = near.filter(([atX, atY]) => Math.hypot(atX - x, atY - y) < Math.max(6, 11 * each));
    return hits.sort((a, b) => b[2] - a[2])[0]?.[3];
  }

  let last = null;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    last = event;
  });
  for (const kind of ["pointerup", "pointercancel"]) canvas.addEventListener(kind, () => (last = null));
  canvas.addEventListener("pointermove", (event) => {
    if (last) {
      turn((event.clientX - last.clientX) / 100, (event.clientY - last.clientY) / 100);
      last = event;
      return;
    }
    const index = indices[residueAt(event.offsetX - canvas.clientWidth / 2, event.offsetY - canvas.clientHeight / 2)];
    point(index >= 0 ? [index] : []);
  });
  canvas.addEventListener("pointerleave", () => point([]));
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    magnify(event.deltaY < 0 ? 1.12 : 1 / 1.12);
  });
  canvas.addEventListener("keydown", (event) => {
    const step = { ArrowLeft: [-0.2, 0], ArrowRight: [0.2, 0], ArrowUp: [0, -0.2], ArrowDown: [0, 0.2] }[event.key];
    if (step) turn(...step), event.preventDefault();
  });
  box.querySelector(".closer").addEventListener("click", () => magnify(1.3));
  box.querySelector(".further").addEventListener("click", () => magnify(1 / 1.3));
  box.querySelector(".reset").addEventListener("click", reset);

  ["grade", ...Object.keys(data.columns)].forEach((name) => add(choice, "option", name));
  const recolour = () => {
    colours = coloursBy(choice.value, data);
    box.querySelector(".ramp").classList.toggle("from-white", choice.value === "catalytic");
    redraw();
  };
  choice.addEventListener("change", recolour);
  reset();
  recolour();
  new ResizeObserver(redraw).observe(canvas);
  return (wanted) => {
    lit = wanted;
    redraw();
  };
}

