// The summary table, and opening families.

function reveal(hash) {
  const family = document.getElementById(decodeURIComponent(hash.slice(1)));
  if (family instanceof HTMLDetailsElement) family.open = true;
}

for (const family of document.querySelectorAll("details")) {
  family.addEventListener("toggle", () => drawFamily(family));
  drawFamily(family);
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
