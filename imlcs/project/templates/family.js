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
  return lines.concat(Object.entries(data.columns).map(([name, values]) => `${name} ${fraction(values[index])}`));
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
  }
}

function drawFamily(family) {
  const box = family.querySelector(".drawn");
  if (!family.open || box.children.length) return;
  const data = JSON.parse(family.querySelector("script").textContent);
  data.leading = data.columns.constraint ?? data.columns.score;
  box.append(document.getElementById("drawn").content.cloneNode(true));
  const part = (selector) => box.querySelector(selector);
  if (!data.grades) part(".name").textContent = "Score";

  drawMotifs(family, data);
  drawTrack(part(".track"), part(".zoom"), part(".readout"), data);
  drawSequence(part(".sequence"), data);

  const choice = part("select");
  Object.keys(data.orders).forEach((name) => add(choice, "option", name));
  const rank = () => {
    drawRanking(part(".ranked"), choice.value, data);
    part(".caveat").hidden = choice.value !== "catalytic";
  };
  choice.addEventListener("change", rank);
  rank();
}
