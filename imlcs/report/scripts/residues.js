// The reference as coloured text, and its best residues as a table.
/** @import { Store } from "./state.js" */
import { css, inkOn, scaleOf } from "./colours.js";
import { add, all, fraction, one } from "./dom.js";
import { nameOf } from "./readout.js";

/**
 * @param {HTMLElement} box
 * @param {Store} store
 */
export function showSequence(box, store) {
  const { family } = store;
  const prominent = family.motifs.filter((motif) => motif.isProminent);
  let block = box;
  const cells = [...family.residues].map((residue, at) => {
    if (
      !at ||
      block.childElementCount === 10 ||
      family.positions[at] !== family.positions[at - 1] + 1
    ) {
      block = add(box, "span", "", "block");
      block.dataset.start = `${family.positions[at]}`;
    }
    const cell = add(block, "span", residue, family.uncertain[at] === "1" ? "uncertain" : "");
    cell.dataset.residue = `${at}`;
    cell.classList.toggle(
      "region",
      prominent.some(({ start, end }) => start <= at && at < end),
    );
    return cell;
  });
  store.watch(["colour"], () => {
    scaleOf(family, store.state.colour).colours.forEach((colour, at) => {
      cells[at].style.cssText = `background:${css(colour)};color:${inkOn(colour)}`;
    });
  });
  /** @type {HTMLElement[]} */
  let lit = [];
  store.watch(["picked", "pointed", "scan"], () => {
    for (const cell of lit) cell.classList.remove("lit");
    lit = cells.slice(...store.spanOf(store.current));
    for (const cell of lit) cell.classList.add("lit");
  });
}

/**
 * @param {HTMLElement} box
 * @param {Store} store
 */
export function showKeys(box, store) {
  store.watch(["colour"], () => {
    const { key, ends } = scaleOf(store.family, store.state.colour);
    for (const scale of all(box, ".scale")) {
      scale.replaceChildren(`${store.state.colour}: ${ends[0]} `);
      add(scale, "span", "", "ramp").style.background =
        `linear-gradient(to right, ${key.map(css)})`;
      scale.append(` ${ends[1]}`);
    }
  });
}

/**
 * @param {HTMLElement} box
 * @param {Store} store
 */
export function showRanking(box, store) {
  const { family } = store;
  const [table, names] = [one(box, ".ranked"), Object.keys(family.columns)];
  store.watch(["score"], () => {
    table.replaceChildren();
    const header = add(table, "tr");
    for (const name of ["Residue", ...(family.grades ? ["Grade", "Variety"] : []), ...names]) {
      const heading = add(header, "th", name);
      if (name === store.state.score) heading.setAttribute("aria-sort", "descending");
    }
    for (const at of family.orders[store.state.score]) {
      const row = add(table, "tr");
      const grade = family.grades[at] + (family.uncertain[at] === "1" ? "?" : "");
      const cells = [nameOf(family, at), ...(family.grades ? [grade, family.variety[at]] : [])];
      for (const text of [...cells, ...names.map((name) => fraction(family.columns[name][at]))]) {
        add(row, "td", text);
      }
      [row.dataset.residue, row.tabIndex] = [`${at}`, 0];
    }
    one(box, ".caveat").hidden = store.state.score !== "catalytic";
  });
}
