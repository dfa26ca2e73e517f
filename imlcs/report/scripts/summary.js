// The table of all families. Only the first rows are in the page, to keep it quick.
import { INDEX, readAddress, remember } from "./address.js";
import { add, all, one, part, written } from "./dom.js";
import { compact, motifSearch, plain } from "./search.js";

const BEST_MOTIF = 7; // its column
const body = part(document, "#summary tbody", HTMLTableSectionElement);
const filter = part(document, "#filter", HTMLInputElement);
const [more, headings] = [one(document, "#more"), all(document, "#summary th")];
const further = part(document, "#further", HTMLTemplateElement).content.querySelectorAll("tr");
const ranked = [...body.rows, ...further];
const atOnce = Number(more.dataset.rows);
const collator = new Intl.Collator("en", { numeric: true });

/** @type {Map<HTMLTableRowElement, string>} */
const names = new Map();
// `sort` is a column's number from 1, which is negative for the highest first.
let [rows, limit, sort] = [ranked, atOnce, 0];

const hasFailed = (/** @type {HTMLTableRowElement} */ row) => "failed" in row.dataset;

/** @type {(row: HTMLTableRowElement) => string} The family's and its reference's. */
function namesOf(row) {
  if (!names.has(row)) {
    names.set(row, plain(`${row.cells[0].textContent}\n${row.cells[2]?.textContent ?? ""}`));
  }
  return names.get(row) ?? "";
}

function showRows() {
  const [wanted, isMotif] = [plain(filter.value.trim()), motifSearch(filter.value.trim())];
  /** @type {(row: HTMLTableRowElement) => string | undefined} As RANK:PATTERN. */
  const motifIn = (row) =>
    row.dataset.motifs?.split(" ").find((own) => isMotif?.(own.slice(own.indexOf(":") + 1)));
  const isNamed = (/** @type {HTMLTableRowElement} */ row) =>
    !wanted || namesOf(row).includes(wanted);
  const found = rows
    .filter(isNamed)
    .concat(isMotif ? rows.filter((row) => !isNamed(row) && motifIn(row)) : []);
  const shown = found.slice(0, limit);
  for (const row of shown) {
    row.querySelector(".found")?.remove();
    const [motifs, rank] = [row.dataset.motifs?.split(" ") ?? [], motifIn(row)?.split(":")[0]];
    if (!rank || motifs[0].startsWith(`${rank}:`)) continue;
    const text = motifs.findLast((own) => own.startsWith(`${rank}:`))?.split(":")[1] ?? "";
    add(row.cells[BEST_MOTIF], "div", `motif ${rank}: ${compact(text)}`, "found");
  }
  body.replaceChildren(...shown);
  more.hidden = found.length <= limit;
  const count = `${written(shown.length)} shown, of ${written(found.length)} found.`;
  one(document, "#count").textContent = shown.length < rows.length ? count : "";
}

/** @param {number} wanted */
function sortBy(wanted) {
  sort = Number.isInteger(wanted) && Math.abs(wanted) <= headings.length ? wanted : 0;
  const column = Math.abs(sort) - 1;
  rows = ranked;
  if (sort) {
    // What has no value comes last, either way.
    const keyed = ranked.map((row) => ({
      row,
      key: (column && hasFailed(row) ? "" : row.cells[column].firstChild?.textContent) ?? "",
    }));
    keyed.sort(
      (a, b) => Number(!a.key) - Number(!b.key) || Math.sign(sort) * collator.compare(a.key, b.key),
    );
    rows = keyed.map(({ row }) => row);
  }
  const shown = sort || Number(body.dataset.sort);
  headings.forEach((heading, n) => {
    if (n + 1 !== Math.abs(shown)) heading.removeAttribute("aria-sort");
    else heading.setAttribute("aria-sort", shown > 0 ? "ascending" : "descending");
  });
}

function changed() {
  limit = atOnce;
  showRows();
  remember(INDEX, { q: filter.value, sort: `${sort || ""}` });
}

filter.addEventListener("input", changed);
headings.forEach((heading, n) => {
  heading.addEventListener("click", () => {
    sortBy(sort === n + 1 ? -sort : n + 1);
    changed();
  });
});
more.addEventListener("click", () => {
  limit += atOnce;
  showRows();
});

let isShown = false;

/** As the address has it. */
export function showSummary() {
  const { q = "", sort: wanted = "0" } = readAddress().values.get(INDEX) ?? {};
  if (isShown && q === filter.value && Number(wanted) === sort) return;
  [filter.value, isShown] = [q, true];
  sortBy(Number(wanted));
  showRows();
}

/**
 * Why a family cannot be shown, if the table tells.
 * @param {string} name of its folder, or its own
 */
export function whyMissing(name) {
  const failed = ranked.find(
    (row) => hasFailed(row) && [row.dataset.failed, row.cells[0].textContent].includes(name),
  );
  if (failed)
    return `${failed.cells[0].textContent} was not scored: ${failed.cells[1].textContent}`;
  const isListed = ranked.some((row) => {
    const link = row.querySelector("a")?.getAttribute("href");
    return link && readAddress(link).family === name;
  });
  return isListed ? "" : `This report has no family named ${name}.`;
}

/** Brings those that failed into view. */
export function showFailed() {
  const failed = ranked.filter(hasFailed);
  sortBy(0);
  [filter.value, rows] = ["", [...failed, ...ranked.slice(0, ranked.length - failed.length)]];
  for (const heading of headings) heading.removeAttribute("aria-sort");
  changed();
}
