// A family is drawn only when it is opened, which keeps a large report quick.

const fraction = (percent) => (percent / 100).toFixed(2);

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function describe(data, index) {
  const lines = [data.residues[index] + data.positions[index]];
  if (data.grades) {
    lines.push(`grade ${data.grades[index]}${data.uncertain[index] === "1" ? " (uncertain)" : ""}`);
    lines.push(`variety ${data.variety[index]}`);
  }
  lines.push(...Object.entries(data.columns).map(([name, values]) => `${name} ${fraction(values[index])}`));
  if (data.structure) {
    const number = data.structure.numbers[index];
    lines.push(number ? `${number} in the structure` : "not in the structure");
    if (data.structure.used[index] === "0") lines.push("scored from the sequences alone");
  }
  return lines;
}

function drawSequence(box, data) {
  [...data.residues].forEach((residue, index) => {
    if (index % 10 === 0) {
      const block = add(box, "span");
      block.className = "block";
      block.dataset.start = data.positions[index];
    }
    const cell = add(box.lastChild, "span", residue);
    const grade = data.grades[index] ?? 1 + Math.min(8, Math.floor(data.leading[index] / 9));
    const uncertain = data.uncertain[index] === "1";
    cell.dataset.index = index;
    cell.title = describe(data, index).join("\n");
    cell.style.backgroundColor = GRADE_COLOURS[grade - 1] + (uncertain ? "55" : "");
    if (grade > 8 && !uncertain) cell.style.color = "white";
    cell.classList.toggle("uncertain", uncertain);
    cell.classList.toggle("region", data.regions.some(([start, end]) => start <= index + 1 && index < end));
  });
}

function drawRanking(table, column, data) {
  const names = Object.keys(data.columns);
  const row = (tag, cells) => {
    const line = add(table, "tr");
    cells.forEach((text) => add(line, tag, text));
  };
  table.replaceChildren();
  row("th", ["Residue", ...(data.grades ? ["Grade", "Variety"] : []), ...names]);
  for (const index of data.orders[column]) {
    const grade = data.grades ? [data.grades[index] + (data.uncertain[index] === "1" ? "?" : ""), data.variety[index]] : [];
    row("td", [data.residues[index] + data.positions[index], ...grade, ...names.map((name) => fraction(data.columns[name][index]))]);
    table.lastChild.dataset.index = index;
  }
}

// Pointing at a residue or a motif anywhere lights it up in the sequence and in the structure.
function linkStructure(family, box, data) {
  const cells = family.querySelectorAll(".sequence [data-index]");
  const motifs = [...family.querySelectorAll(".regions tr[data-start]:not(.ordinary)")];
  for (const row of motifs) {
    const chip = add(family.querySelector(".chips"), "button", `Motif ${row.cells[0].textContent}`);
    Object.assign(chip.dataset, row.dataset);
    chip.title = row.querySelector("code").textContent;
  }
  const light = drawStructure(box, data, point);
  function point(indices) {
    family.querySelectorAll(".lit").forEach((element) => element.classList.remove("lit"));
    indices.forEach((index) => cells[index].classList.add("lit"));
    for (const motif of family.querySelectorAll("[data-end]"))
      if (motif.dataset.start <= indices[0] + 1 && indices.at(-1) < motif.dataset.end) motif.classList.add("lit");
    const ends = [indices[0], indices.at(-1)].map((index) => data.residues[index] + data.positions[index]);
    box.querySelector(".pointed").textContent = indices.length > 1 ? ends.join(" to ") : indices.length ? describe(data, indices[0]).join(" · ") : "";
    light(indices);
  }
  const follow = ({ target }) => {
    if (box.contains(target)) return;
    const { index, start, end } = target.closest("[data-index], [data-end]")?.dataset ?? {};
    point(end ? Array.from({ length: end - start + 1 }, (_, n) => start - 1 + n) : index ? [Number(index)] : []);
  };
  for (const kind of ["pointerover", "focusin"]) family.addEventListener(kind, follow);
}

function drawFamily(family) {
  const box = family.querySelector(".drawn");
  if (!family.open || box.children.length) return;
  const data = JSON.parse(family.querySelector("script").textContent);
  data.leading = data.columns.constraint ?? data.columns.score;
  box.append(document.getElementById("drawn").content.cloneNode(true));
  const part = (selector) => box.querySelector(selector);
  if (!data.grades) {
    part(".name").textContent = "Score";
    part(".terms").remove();
  }

  drawMotifs(family, data);
  drawTrack(part(".track"), part(".zoom"), part(".readout"), data);
  drawSequence(part(".sequence"), data);

  if (data.structure) linkStructure(family, part(".structure"), data);
  else part(".structure").remove();

  const choice = part(".rank-by");
  Object.keys(data.orders).forEach((name) => add(choice, "option", name));
  const rank = () => {
    drawRanking(part(".ranked"), choice.value, data);
    part(".caveat").hidden = choice.value !== "catalytic";
  };
  choice.addEventListener("change", rank);
  rank();
}
