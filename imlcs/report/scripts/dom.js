// Small helpers. Users' text only ever becomes text here, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent
 * @param {Tag} tag
 */
export function add(parent, tag, text = "", className = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  if (className) element.className = className;
  return element;
}

/**
 * @param {Element | null} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function addShape(parent, tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  parent?.append(element);
  return element;
}

/**
 * The element that the template is known to have.
 * @template {Element} Kind
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => Kind} kind
 */
export function part(parent, selector, kind) {
  const element = parent.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @type {(parent: ParentNode, selector: string) => HTMLElement} */
export const one = (parent, selector) => part(parent, selector, HTMLElement);

/** @type {(parent: ParentNode, selector: string) => HTMLElement[]} */
export const all = (parent, selector) =>
  [...parent.querySelectorAll(selector)].filter((own) => own instanceof HTMLElement);

/** @type {(svg: Element) => string} */
export const asFile = (svg) =>
  `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`;

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {(hundredths: number) => string} */
export const fraction = (hundredths) => (hundredths / 100).toFixed(2);

/**
 * The nth of a list of 32-bit integers in base 64.
 * @type {(packed: string) => (n: number) => number}
 */
export function integersIn(packed) {
  const bytes = atob(packed);
  const byte = (/** @type {number} */ at) => bytes.charCodeAt(at) << (8 * (at % 4));
  return (n) => byte(4 * n) | byte(4 * n + 1) | byte(4 * n + 2) | byte(4 * n + 3);
}

/** @type {(count: number) => string} */
export const written = (count) => count.toLocaleString("en");

/**
 * Runs `draw` once before the next frame, however often it is asked for.
 * @param {() => void} draw
 */
export function soon(draw) {
  let isWaiting = false;
  return () => {
    if (isWaiting) return;
    isWaiting = true;
    requestAnimationFrame(() => {
      isWaiting = false;
      draw();
    });
  };
}
