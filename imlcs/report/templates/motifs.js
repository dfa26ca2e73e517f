// Each motif's logo, where it lies along the members, and who lacks it.

const CHEMISTRY = { DE: "#d55e00", HKR: "#0072b2", NQ: "#cc79a7", CGSTY: "#009e73" };
const BASES = { A: "#009e73", C: "#0072b2", G: "#e69f00", TU: "#d55e00" };

function addShape(parent, tag, attributes = {}) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  return element;
}

// A stack is as high as its position's information, and a letter as its share of that.
// It takes nothing from the page's styles, so that it looks the same once saved.
function drawLogo(cell, stacks, letters, name) {
  const [width, height, most] = [17, 52, Math.log2(letters)];
  const logo = addShape(cell, "svg", {
    width: width * stacks.length,
    height,
    viewBox: `0 0 ${width * stacks.length} ${height}`,
    "font-family": "DejaVu Sans Mono, Menlo, Consolas, monospace",
    "font-size": 100,
    "font-weight": "bold",
    role: "img",
    "aria-label": "Sequence logo",
  });
  stacks.forEach((stack, n) => {
    const shares = Object.entries(stack).map(([letter, percent]) => [letter, percent / 100]);
    const bits = shares.reduce((sum, [, share]) => sum + share * Math.log2(share), most);
    let base = height;
    for (const [letter, share] of shares.reverse()) {
      const tall = (share * bits * height) / most;
      const fill = Object.entries(letters === 4 ? BASES : CHEMISTRY).find(([group]) => group.includes(letter))?.[1] ?? "black";
      const transform = `translate(${n * width} ${base}) scale(${width / 62} ${tall / 76})`;
      if (tall > 0.7) addShape(logo, "text", { transform, fill }).textContent = letter;
      base -= tall;
    }
  });
  const link = add(cell, "a", "Save as SVG");
  link.href = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(logo))}`;
  link.download = `${name}.svg`;
}

function drawDiagram(cell, members, sites, count) {
  const [width, step] = [260, Math.max(2, Math.min(8, Math.floor(80 / members.length)))];
  const scale = width / Math.max(...members.map(([, length]) => length));
  const diagram = addShape(cell, "svg", { width, height: step * members.length, role: "img", "aria-label": "Sites along the members" });
  members.forEach(([name, length], n) => {
    const line = addShape(diagram, "g", { transform: `translate(0 ${n * step})` });
    const places = sites[n].map(([start, end]) => `${start}-${end}`).join(", ");
    addShape(line, "title").textContent = `${name}: ${places || "lacks it"}`;
    addShape(line, "rect", { width, height: step, fill: "transparent" });
    addShape(line, "rect", { class: "member", y: Math.floor((step - 1) / 2), width: length * scale, height: 1, fill: places ? "#999" : "#e2e2e2" });
    for (const [start, end] of sites[n]) {
      const size = Math.max(3, (end - start + 1) * scale);
      addShape(line, "rect", { class: "site", x: Math.min((start - 1) * scale, width - size), width: size, height: step - (step > 3), fill: "#d55e00" });
    }
  });
  if (members.length < count) add(cell, "div", `${members.length} of the ${count.toLocaleString("en")} members`).className = "aside";
}

// Members that are no homologues where the motif lies are counted apart.
function nameLacking(cell, [count, names], homologues, everyone) {
  const written = (number) => number.toLocaleString("en");
  const more = count > names.length ? `, and ${written(count - names.length)} more in sites.tsv` : "";
  cell.textContent = count ? names.join(", ") + more : "none";
  if (homologues < everyone) {
    const share = Math.round((100 * (homologues - count)) / homologues);
    const support = cell.parentElement.querySelector(".support");
    add(support, "div", `${share}% of the ${written(homologues)} that have this part`).className = "aside";
  }
}

function drawMotifs(family, data) {
  const rows = [...family.querySelectorAll(".regions tr")].slice(1);
  const draw = (row, n) => {
    const name = `${family.id.slice("family-".length)}.motif${row.cells[0].textContent}`;
    if (data.logos[n]) drawLogo(row.querySelector(".logo"), data.logos[n], data.letters ?? 20, name);
    if (!data.sites) return;
    drawDiagram(row.querySelector(".diagram"), data.members, data.sites[n], data.count);
    nameLacking(row.querySelector(".lacking"), data.lacking[n], data.homologues?.[n], data.count);
  };
  rows.forEach((row, n) => row.hidden || draw(row, n));
  family.querySelector(".all-motifs")?.addEventListener("click", (event) => {
    rows.forEach((row, n) => row.hidden && draw(row, n));
    rows.forEach((row) => (row.hidden = false));
    family.querySelector(".motifs").hidden = false;
    event.target.remove();
  });
}

