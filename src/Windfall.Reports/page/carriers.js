// Output by carrier: from each case's carriers.csv.
import { barChart, cutNote } from "./charts.js";
import { GREY, PARTS } from "./colours.js";
import { html, select } from "./dom.js";
import { energy, energyScale, mass, massScale, MEGAWATTS, moneyScale, percent, sum } from "./numbers.js";
import { telling } from "./overview.js";

/** @import { Figure } from "./figure.js" */
/** @import { Case, Row } from "./report-data.js" */

// In MWh; less is the solver's noise.
const LEAST = 1e-3;

/** A gas well, say, makes no electricity. @param {Row} row */
const isActive = (row) => ["capacity_mw", "output_mwh", "consumption_mwh", "co2_tonnes"].some((name) => Math.abs(row[name]) > LEAST);

let [wantedCountry, showsChange] = ["", false];

/** @type {Figure} */
export const carriers = {
  id: "carriers",
  on: ["case", "against"],
  view({ now: { case: c, against } }, { width, redraw }) {
    const countries = [...new Set(c.table("carriers").flatMap((row) => (isActive(row) ? [row.country] : [])))];
    if (countries.length === 0) return undefined;
    const country = countries.includes(wantedCountry) ? wantedCountry : "";
    const canCompare = c !== against && against.table("carriers").length > 0;
    const changes = showsChange && canCompare;
    const own = (/** @type {Case} */ source) =>
      source.table("carriers").filter((row) => isActive(row) && (!country || row.country === country));
    const total = (/** @type {Case} */ source, /** @type {string} */ carrier, /** @type {string} */ column) =>
      sum(own(source).flatMap((row) => (row.carrier === carrier ? [row[column] || 0] : [])));
    const figure = (/** @type {string} */ carrier, /** @type {string} */ column) =>
      total(c, carrier, column) - (changes ? total(against, carrier, column) : 0);
    const names = [...new Set([...own(c), ...(changes ? own(against) : [])].map((row) => row.carrier))].sort(
      (a, b) => figure(b, "output_mwh") - figure(a, "output_mwh"),
    );
    const rows = names.map((name) => name || "no carrier given");
    const column = (/** @type {string} */ name) => names.map((carrier) => figure(carrier, name));
    const [output, used, curtailed, co2] = ["output_mwh", "consumption_mwh", "curtailed_mwh", "co2_tonnes"].map(column);
    const series = [
      { name: "Output", colour: PARTS.navy, values: output },
      { name: "Curtailed", colour: GREY, values: changes ? [] : curtailed },
      { name: "Consumed", colour: PARTS.coral, values: used.map((mwh) => -mwh) },
    ].filter(({ values }) => values.some((value) => Math.abs(value) > LEAST));
    const scale = energyScale([...output, ...used, ...curtailed]);
    const [first, last] = [0, rows.length - 1].map((i) => html("strong", {}, rows[i]));
    const [rises, falls] = [output[0] > LEAST, output[rows.length - 1] < -LEAST];
    const says = changes
      ? [
          ...(rises ? ["The output of ", first, ` rises most, by ${energy(output[0])}. `] : []),
          ...(falls ? ["The output of ", last, ` falls most, by ${energy(-output[rows.length - 1])}. `] : []),
          !rises && !falls && "No carrier's output changes. ",
          Math.abs(sum(co2)) > LEAST && `CO₂ ${sum(co2) > 0 ? "rises" : "falls"} by ${mass(Math.abs(sum(co2)))}.`,
        ]
      : [
          ...(rises && rows.length > 1
            ? ["The largest share, ", percent((100 * output[0]) / sum(output)), ", is that of ", first, ". "]
            : []),
          sum(curtailed) > LEAST && `${energy(sum(curtailed))} are curtailed. `,
          sum(co2) > LEAST && `CO₂ comes to ${mass(sum(co2))}.`,
        ];
    return {
      title: `Output by carrier${country && ` in ${country}`}: ${c.name}${changes ? ` against ${against.name}` : ""}`,
      says,
      controls: [
        countries.length > 1 &&
          select("Country", ["All countries", ...countries], countries.indexOf(country) + 1, (i) => {
            wantedCountry = countries[i - 1] ?? "";
            redraw();
          }),
        canCompare &&
          select("Show", ["the output", `the change against ${against.name}`], Number(changes), (i) => {
            showsChange = i === 1;
            redraw();
          }),
      ],
      legend: series.length > 1 ? series : undefined,
      chart: series.length > 0 ? barChart({ rows, series, title: changes ? "Change in energy" : "Energy", scale, width }) : undefined,
      table: telling([
        { title: "Carrier", values: rows },
        { title: "Capacity", values: column("capacity_mw"), scale: MEGAWATTS },
        { title: "Output", values: output, scale },
        { title: "Curtailed", values: curtailed, scale },
        { title: "Consumed", values: used, scale },
        { title: "Day-ahead revenue", values: column("revenue"), scale: moneyScale(column("revenue")) },
        { title: "CO₂", values: co2, scale: massScale(co2) },
      ]),
      notes: ["Energy is electricity, after redispatch.", cutNote(rows.length)],
    };
  },
};
