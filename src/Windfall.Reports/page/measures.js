// The choice of a result to plot: any column of the summary, or of one farm.
import { select } from "./dom.js";
import { amount, energyScale, extent, massScale, money, moneyScale } from "./numbers.js";

/** @import { Scale } from "./numbers.js" */
/** @import { Case, ColumnNote } from "./report-data.js" */
/** @import { State } from "./state.js" */

/** The columns that a chart opens on: the first that moves. */
const FAVOURED = ["mean_price", "break_even", "offshore_total_revenue", "total_revenue", "total_cost"];
const FAVOURED_FOR_FARMS = ["break_even", "total_revenue"];

/** @param {string} unit @param {number[]} values @returns {Scale} */
function scaleFor(unit, values) {
  if (unit === "money") return moneyScale(values);
  if (unit === "MWh") return energyScale(values);
  if (unit === "t") return massScale(values);
  if (unit === "money/year") return { ...moneyScale(values), unit: `${moneyScale(values).unit}/year` };
  const largest = extent(values.map(Math.abs))[1];
  return { unit, per: 1, decimals: largest >= 1000 ? 0 : largest >= 10 ? 2 : 3 };
}

/** The chosen result, and the controls that choose it. @param {State} state */
export function chosenMeasure(state) {
  const { report, cases, now } = state;
  const table = report.command === "auction" ? "projects" : "farms";
  const farms = [...new Set(cases.flatMap((c) => c.table(table).map((row) => row.name)))];
  const farm = farms.includes(now.subject) ? now.subject : null;
  const reader = (/** @type {string} */ name) => (/** @type {Case} */ c) => {
    const value = farm === null ? c.summary[name] : c.table(table).find((row) => row.name === farm)?.[name];
    return typeof value === "number" ? value : NaN;
  };
  const columns = (farm === null ? report.summaryColumns : report.farmColumns).filter(({ name }) =>
    cases.some((c) => Number.isFinite(reader(name)(c))),
  );
  const moves = (/** @type {ColumnNote} */ { name }) => new Set(cases.map(reader(name))).size > 1;
  const named = (/** @type {string} */ name) => columns.filter((one) => one.name === name);
  const favoured = (farm === null ? FAVOURED : FAVOURED_FOR_FARMS).flatMap(named);
  const column = named(now.measure)[0] ?? [...favoured, ...columns].find(moves) ?? columns[0];
  const names = columns.map(({ name }) => name);
  const countsLoad = ["welfare", "consumer_surplus", "welfare_net_of_added_cost"].includes(column.name);
  return {
    name: farm === null ? column.name : `${column.name} of ${farm}`,
    title: column.name,
    of: reader(column.name),
    scale: (/** @type {number[]} */ values) => scaleFor(column.unit, values),
    say: (/** @type {number} */ value) => (column.unit === "money" ? money(value) : amount(value, scaleFor(column.unit, [value]))),
    note: `${column.name}: ${column.meaning.replaceAll("`", "")}`,
    countsLoad,
    controls: [
      farms.length > 0 &&
        select("Of", ["The whole study", ...farms], farms.indexOf(farm) + 1, (i) => state.choose({ subject: farms[i - 1] ?? null })),
      select("Result", names, names.indexOf(column.name), (i) => state.choose({ measure: names[i] })),
    ],
  };
}
