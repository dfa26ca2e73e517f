// The summary table, and opening families. Only the first rows are in the page, to keep it quick.

const body = document.querySelector("#summary tbody");
const families = document.getElementById("families");
const filter = document.getElementById("filter");
const more = document.getElementById("more");
const rows = [...body.rows, ...document.getElementById("further").content.children];
const atOnce = Number(more.dataset.rows);
let limit = atOnce;

// DFG, D-F-G and DxG all find a motif that has D-[FL]-G.
function motifSearch(text) {
  if (!/^[a-z]{2,}$/i.test((text = text.replaceAll("-", "")))) return null;
  const element = (letter) => (letter === "X" ? "[^- ]+" : `(?:${letter}|\\[[A-Z]*${letter}[A-Z]*\\])`);
  return new RegExp(`(?:^|[- ])${[...text.toUpperCase()].map(element).join("-")}(?![^- ])`);
}

function showRows() {
  const wanted = filter.value.trim().toLowerCase();
  const motif = motifSearch(wanted);
  const inMotifs = (text = "") => motif?.test(text) || (wanted.includes("-") && text.toLowerCase().includes(wanted));
  const inNames = (row) => (row.names ??= [0, row.cells.length > 2 ? 2 : 1].map((n) => row.cells[n].textContent).join(" ").toLowerCase()).includes(wanted);
  const named = wanted ? rows.filter(inNames) : rows;
  const found = wanted ? named.concat(rows.filter((row) => !inNames(row) && inMotifs(row.dataset.motifs))) : rows;
  const shown = found.slice(0, limit);
  for (const row of shown) {
    row.querySelector(".found")?.remove();
    const other = wanted && row.dataset.motifs?.split(" ").findIndex((pattern) => inMotifs(pattern));
    if (other > 0) add(row.cells[7], "div", `motif ${other + 1}: ${row.dataset.motifs.split(" ")[other]}`).className = "found";
  }
  body.replaceChildren(...shown);
  more.hidden = found.length <= limit;
  const count = (n) => n.toLocaleString("en");
  document.getElementById("count").textContent = shown.length < rows.length ? `${count(shown.length)} shown, of ${count(found.length)} found.` : "";
}

filter.addEventListener("input", () => {
  limit = atOnce;
  showRows();
});
more.addEventListener("click", () => {
  limit += atOnce;
  showRows();
});

const collator = new Intl.Collator("en", { numeric: true });
document.querySelectorAll("#summary th").forEach((heading, column) => {
  let direction = -1;
  heading.addEventListener("click", () => {
    direction = -direction;
    const keys = new Map(rows.map((row) => [row, row.cells[column]?.textContent ?? ""]));
    rows.sort((a, b) => direction * collator.compare(keys.get(a), keys.get(b)));
    showRows();
  });
});

function prepare(family) {
  family.addEventListener("toggle", () => drawFamily(family));
  drawFamily(family);
}

function wantedFolder() {
  return location.hash.startsWith("#family-") ? decodeURIComponent(location.hash.slice("#family-".length)) : null;
}

// A family's own script calls this, once an index has loaded it.
function showFamily(folder, html) {
  if (folder !== wantedFolder()) return;
  families.innerHTML = html;
  prepare(families.firstElementChild);
  families.scrollIntoView();
}

function reveal() {
  const folder = wantedFolder();
  const family = document.getElementById(`family-${folder}`);
  if (family) {
    family.open = true;
    family.scrollIntoView();
  } else if (folder && families.dataset.pages) {
    const script = add(document.head, "script");
    script.onerror = () => {
      families.replaceChildren();
      add(families, "p", `${folder} cannot be loaded. This report needs the folders beside it.`).className = "error";
      families.scrollIntoView();
    };
    script.src = `${families.dataset.pages}/${encodeURIComponent(folder)}.js`;
  }
}

families.querySelectorAll("details").forEach(prepare);
showRows();
reveal();
addEventListener("hashchange", reveal);
body.addEventListener("click", (event) => event.target.hash === location.hash && reveal());
