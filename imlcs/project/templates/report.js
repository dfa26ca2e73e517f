"use strict";

// A sequence is coloured only when its family is opened, which keeps a large report quick.
function colour(family) {
  const box = family.querySelector(".sequence");
  if (!family.open || box.children.length) return;
  const numbers = (name) => box.dataset[name].trim().split(" ").map(Number);
  const columns = ["score", "conservation", "rarity", "coverage"].map((name) => [name, numbers(name)]);
  const bounds = numbers("regions");
  const residues = [...box.textContent];
  box.textContent = "";

  residues.forEach((residue, index) => {
    const position = index + 1;
    if (index % 10 === 0) {
      const block = box.appendChild(document.createElement("span"));
      block.className = "block";
      block.dataset.start = position;
    }
    const cell = box.lastChild.appendChild(document.createElement("span"));
    const depth = Math.min(columns[0][1][index] / 80, 1);
    const values = columns.map(([name, values]) => `${name} ${(values[index] / 100).toFixed(2)}`);
    cell.textContent = residue;
    cell.title = [residue + position, ...values].join("\n");
    cell.style.backgroundColor = `rgb(0 84 147 / ${depth})`;
    cell.style.color = depth > 0.7 ? "white" : "black";
    if (bounds.some((start, n) => n % 2 === 0 && start <= position && position <= bounds[n + 1])) {
      cell.className = "region";
    }
  });
}

function reveal(hash) {
  const family = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (family instanceof HTMLDetailsElement) family.open = true;
}

for (const family of document.querySelectorAll("details")) {
  family.addEventListener("toggle", () => colour(family));
  colour(family);
}
reveal(location.hash);
addEventListener("hashchange", () => reveal(location.hash));

const body = document.querySelector("#summary tbody");
body.addEventListener("click", (event) => event.target.hash && reveal(event.target.hash));

document.getElementById("filter").addEventListener("input", (event) => {
  const wanted = event.target.value.toLowerCase();
  for (const row of body.rows) row.hidden = !row.textContent.toLowerCase().includes(wanted);
});

const collator = new Intl.Collator("en", { numeric: true });
document.querySelectorAll("#summary th").forEach((heading, column) => {
  let direction = -1;
  heading.addEventListener("click", () => {
    direction = -direction;
    const text = (row) => row.cells[column]?.textContent ?? "";
    body.append(...[...body.rows].sort((a, b) => direction * collator.compare(text(a), text(b))));
  });
});
