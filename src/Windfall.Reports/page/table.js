import { html, swatch } from "./dom.js";
import { fixed, signed, unitOf } from "./numbers.js";

/** @import { Scale } from "./numbers.js" */
/** @typedef {{ title: string, values: (string | number)[], scale?: Scale, signed?: boolean, colours?: string[] }} Column No scale: text. */

const MOST_ROWS = 200;
const BASE_UNITS = /** @type {Record<string, string>} */ ({
  thousand: "money",
  million: "money",
  billion: "money",
  GWh: "MWh",
  TWh: "MWh",
  kt: "t",
  Mt: "t",
});

/** @param {Scale} scale */
const baseUnit = ({ unit }) => unitOf({ unit: unit.replace(/^\w+/, (first) => BASE_UNITS[first] ?? first) });

/** @param {Column[]} columns @param {number} unscrolled So many rows show at once; a longer table scrolls in a box. */
export function tableOf(columns, unscrolled = 16) {
  const count = columns[0].values.length;
  const align = (/** @type {Column} */ column) => (column.scale ? undefined : "text");
  const head = columns.map((c) => html("th", { scope: "col", class: align(c) }, c.title, c.scale && html("small", {}, unitOf(c.scale))));
  const rows = Array.from({ length: Math.min(count, MOST_ROWS) }, (_, row) =>
    html(
      "tr",
      {},
      ...columns.map((column) => {
        const { values, scale, colours } = column;
        const text = scale ? (column.signed ? signed : fixed)(Number(values[row]) / scale.per, scale.decimals) : String(values[row]);
        return html("td", { class: align(column) }, colours && swatch(colours[row]), text);
      }),
    ),
  );
  return html(
    "div",
    {},
    html(
      "div",
      { class: count > unscrolled ? "scroll long" : "scroll", tabindex: 0 },
      html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows)),
    ),
    count > MOST_ROWS && html("p", { class: "note" }, `The first ${MOST_ROWS} of ${fixed(count)} rows.`),
  );
}

/** As in the result files, a name that a spreadsheet would evaluate gets an apostrophe. @param {string | number} value */
function csvCell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? String(Number(value.toFixed(6))) : "";
  const text = /^[=+\-@\t\r]/.test(value) && !/^[+-]?\d+(\.\d+)?$/.test(value) ? `'${value}` : value;
  return /[",;\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/**
 * Saves a table unscaled and unrounded. The byte order mark makes Excel read it as UTF-8.
 * @param {string} name @param {Column[]} columns
 */
export function download(name, columns) {
  const head = columns.map(({ title, scale }) => (scale?.unit ? `${title} (${baseUnit(scale)})` : title));
  const lines = [head, ...columns[0].values.map((_, row) => columns.map((column) => column.values[row]))];
  const file = new Blob(["\ufeff", ...lines.map((cells) => `${cells.map(csvCell).join(",")}\n`)], { type: "text/csv" });
  const link = html("a", { href: URL.createObjectURL(file), download: `${name}.csv` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {{ name: string, colour: string }[]} cases @returns {Column} */
export const caseColumn = (cases) => ({ title: "Case", values: cases.map((c) => c.name), colours: cases.map((c) => c.colour) });
