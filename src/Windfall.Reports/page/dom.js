// Elements are built from nodes and strings, never from markup, so that users' names stay text.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | undefined | ((event: Event) => void)>} Attributes */

/** @template {Element} T @param {T} element @param {Attributes} attributes @param {Child[]} children */
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  for (const child of children) if (child) element.append(child);
  return element;
}

/** @template {keyof HTMLElementTagNameMap} K @param {K} tag @param {Attributes} attributes @param {Child[]} children */
export const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} attributes @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** @param {string} colour @param {string} shape */
export const swatch = (colour, shape = "") => html("span", { class: `swatch ${shape}`, style: `background:${colour}` });

const LONG_OPTION = 32;

/** Long names lose the words that all have, and the front of a dotted key, so that what differs shows. @param {string[]} names */
function shortened(names) {
  if (names.length < 2 || names.every((name) => name.length <= LONG_OPTION)) return names;
  const words = names.map((name) => name.split(" "));
  const shared = words[0].filter((word) => words.every((own) => own.includes(word)));
  const short = words.map((own) =>
    own
      .filter((word) => !shared.includes(word))
      .join(" ")
      .replace(/\S*\.(?=[^ .=]+=[-\d.]+(?: |$))/g, "…"),
  );
  return short.every(Boolean) && new Set(short).size === new Set(names).size ? short : names;
}

/**
 * @param {string} label @param {string[]} options @param {number} chosen @param {(index: number) => void} choose
 */
export function select(label, options, chosen, choose) {
  const box = html("select", { name: label, onchange: () => choose(box.selectedIndex) });
  for (const [i, text] of shortened(options).entries()) box.append(html("option", { value: options[i] }, text));
  box.selectedIndex = chosen;
  return html("label", {}, label, box);
}

const ruler = document.createElement("canvas").getContext("2d");
if (ruler) ruler.font = `12px ${getComputedStyle(document.body).fontFamily}`;

/** In pixels, at the size of labels in charts and on maps. @param {string} text */
export const textWidth = (text) => ruler?.measureText(text).width ?? 7 * text.length;
