// The page's state as its address has it, so that Back, a reload and a link all show the same.
// In #family-A?q=DFG&score=catalytic&B:score=grade, a key of another family starts with its folder.

const PREFIX = "#family-";
/** What belongs to the index, and to no family. */
export const INDEX = "/";
const INDEX_KEYS = ["q", "sort"];

/** @typedef {{ family: string | null, values: Map<string, Record<string, string>> }} Address */

/** @param {string} text */
function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text; // someone typed a bare '%'
  }
}

/** @returns {Address} */
export function readAddress(hash = location.hash) {
  const [place, ...query] = hash.split("?");
  const isFamily = place.startsWith(PREFIX);
  const family = isFamily ? decoded(place.slice(PREFIX.length)).normalize() : null;
  const values = new Map();
  for (const [name, value] of new URLSearchParams(query.join("?"))) {
    const [key, ...folder] = name.split(":").reverse();
    const owner = folder.reverse().join(":") || (INDEX_KEYS.includes(key) ? INDEX : family);
    values.set(owner, { ...values.get(owner), [key]: value });
  }
  return { family, values };
}

/** @param {Address} address */
export function spellAddress({ family, values }) {
  const query = new URLSearchParams();
  for (const [owner, own] of values) {
    for (const [key, value] of Object.entries(own)) {
      if (value) query.set(owner === INDEX || owner === family ? key : `${owner}:${key}`, value);
    }
  }
  const place = family === null ? "#" : PREFIX + encodeURIComponent(family);
  return `${query}` ? `${place}?${query}` : place;
}

/** @type {Map<string, Record<string, string>>} */
const waiting = new Map();
let timer = 0;

/**
 * Browsers refuse many changes in a row, so after one, further ones wait a moment.
 * @param {string} owner
 * @param {Record<string, string>} own
 */
export function remember(owner, own) {
  waiting.set(owner, own);
  if (!timer) flush();
}

export function flush() {
  clearTimeout(timer);
  timer = 0;
  if (!waiting.size) return;
  const address = readAddress();
  for (const [owner, own] of waiting) {
    address.values.set(owner, own);
    if (owner !== INDEX) address.family = owner;
  }
  waiting.clear();
  history.replaceState(null, "", spellAddress(address));
  timer = setTimeout(flush, 150);
}

/** What still waits belongs to an address that has been left. */
export function forget() {
  waiting.clear();
}
