"use strict";
// The track that zooms. Only what is in view is drawn, so any length is quick.

const GRADE_COLOURS = ["#10c8d1", "#8cffff", "#d7ffff", "#eaffff", "#ffffff", "#fcedf4", "#fac9de", "#f07dab", "#a02560"];
const WIDEST_RESIDUE = 22; // pixels

function drawTrack(box, slider, readout, data) {
  const [canvas, strip] = box.children;
  const count = data.residues.length;
  const scale = () => {
    const least = box.clientWidth / count;
    return least * Math.max(1, WIDEST_RESIDUE / least) ** (slider.value / 100);
  };

  function draw() {
    const width = box.clientWidth, each = scale(), left = box.scrollLeft;
    const [top, bottom] = [12, 130];
    canvas.width = width * devicePixelRatio;
    canvas.height = 170 * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = "13px ui-monospace, monospace";
    pen.textAlign = "center";
    const x = (index) => index * each - left;
    const y = (percent) => bottom - ((bottom - top) * percent) / 100;
    const first = Math.floor(left / each), last = Math.min(count, Math.ceil((left + width) / each));
    const tick = [5, 10, 20, 50, 100, 200, 500, 1000, 5000].find((n) => n * each >= 60) ?? 50000;

    pen.fillStyle = "#e69f00";
    for (const [start, end] of data.regions) pen.fillRect(x(start - 1), 2, (end - start + 1) * each, 6);
    for (let index = first; index < last; index++) {
      const height = bottom - y(data.leading[index]);
      pen.fillStyle = data.grades[index] > 7 ? GRADE_COLOURS[data.grades[index] - 1] : "#c4c9ce";
      pen.fillRect(x(index), bottom - height, each - (each > 5), height);
      pen.fillStyle = "black";
      if (each >= 9) pen.fillText(data.residues[index], x(index + 0.5), bottom + 15);
      if (data.positions[index] % tick === 0) pen.fillText(data.positions[index], x(index + 0.5), bottom + 33);
    }
    pen.strokeStyle = "#0072b2";
    pen.lineWidth = 2;
    pen.beginPath();
    data.starts.forEach((start, n) => pen.lineTo(x(start - 1 + data.size / 2), y(data.windows[n])));
    pen.stroke();
    box.dataset.shown = `${data.positions[first]}-${data.positions[last - 1]}`;
  }

  let before = 0;
  function zoom() {
    const middle = before ? (box.scrollLeft + box.clientWidth / 2) / before : 0;
    before = scale();
    strip.style.width = `${Math.floor(count * before)}px`;
    box.scrollLeft = middle * before - box.clientWidth / 2;
    draw();
  }

  slider.addEventListener("input", zoom);
  box.addEventListener("scroll", draw);
  new ResizeObserver(() => box.clientWidth && zoom()).observe(box);
  canvas.addEventListener("mousemove", (event) => {
    if (event.buttons) box.scrollLeft -= event.movementX;
    const index = Math.min(count - 1, Math.floor((box.scrollLeft + event.offsetX) / scale()));
    const n = data.starts.findLastIndex((start) => start <= Math.max(1, index + 2 - data.size / 2));
    const shared = data.shared[n] ? ` · around it, ${data.support[n]}% hold ${data.shared[n]}` : "";
    readout.textContent = describe(data, index).join(" · ") + shared;
  });
}

