// Shows what the address asks for, and opens families.
import { flush, forget, readAddress, spellAddress } from "./address.js";
import { add, all, one } from "./dom.js";
import { showFamily } from "./family.js";
import { showFailed, showSummary, whyMissing } from "./summary.js";

const [families, missing] = [one(document, "#families"), one(document, "#missing")];
const sections = () => [...families.children].filter((own) => own instanceof HTMLDetailsElement);

/** @param {string} message */
function say(message) {
  [missing.textContent, missing.hidden] = [message, !message];
  if (message) missing.scrollIntoView({ block: "center" });
}

/** @param {boolean} scrolls */
async function follow(scrolls) {
  forget();
  showSummary();
  say("");
  const { family } = readAddress();
  const wanted = sections().find((section) => section.id === `family-${family}`);
  if (wanted) wanted.open = true;
  await Promise.all(sections().map(showFamily));
  if (wanted && scrolls) wanted.scrollIntoView();
  if (wanted || family === null) return;
  if (families.dataset.pages) families.replaceChildren();
  const reason = whyMissing(family);
  if (reason || !families.dataset.pages) return say(reason);
  const script = add(document.head, "script");
  script.onerror = () =>
    say(`${family} cannot be loaded. This report needs the folders beside it.`);
  script.src = `${families.dataset.pages}/${encodeURIComponent(family)}.js`;
}

/**
 * A family's own script calls this, once an index has loaded it.
 * @param {string} folder
 * @param {string} html
 */
function receive(folder, html) {
  if (folder !== readAddress().family) return;
  families.innerHTML = html;
  follow(true);
}
Object.assign(window, { showFamily: receive });

// A link to a family keeps the rest of the state.
document.addEventListener(
  "click",
  (event) => {
    flush();
    const link = event.target instanceof Element && event.target.closest("a[href^='#family-']");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const { family } = readAddress(link.getAttribute("href") ?? "");
    history.pushState(null, "", spellAddress({ ...readAddress(), family }));
    follow(true);
  },
  true,
);
families.addEventListener(
  "toggle",
  ({ target }) => {
    if (target instanceof HTMLDetailsElement && target.parentElement === families) {
      flush();
      showFamily(target);
    }
  },
  true,
);
for (const button of all(document, "#failed")) button.addEventListener("click", showFailed);
addEventListener("hashchange", () => follow(true));
addEventListener("beforeunload", flush);
addEventListener("pageshow", ({ persisted }) => persisted && follow(false));
// After Back or a reload, the browser returns to where the user was.
const [visit] = /** @type {PerformanceNavigationTiming[]} */ (
  performance.getEntriesByType("navigation")
);
follow(visit?.type !== "back_forward");
