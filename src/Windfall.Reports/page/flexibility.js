// Storage units and flexible demand: what they earn, and what storage holds.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { GREY } from "./colours.js";
import { marketFigure, sampleNote } from "./detail.js";
import { html, select } from "./dom.js";
import { marketOf } from "./market-data.js";
import { energy, energyScale, fixed, greatest, mass, massScale, MEGAWATTS, moneyScale, sum } from "./numbers.js";
import { timeline } from "./timeline.js";

/** @import { Figure } from "./figure.js" */

/** @param {import("./market-data.js").Store} store */
const holdsCo2 = ({ holds = "" }) => /co2/i.test(holds);

const PER_MW = { unit: "money/MW", per: 1, decimals: 0 };

/** @type {Figure} */
export const flexibility = {
  id: "flexibility",
  on: [],
  view({ cases }, { width }) {
    // What the atmosphere "earns" is the worth of a CO₂ cap.
    const units = cases.flatMap((source) => {
      const sinks = new Set(
        marketOf(source)
          ?.grid.storage?.filter(holdsCo2)
          .map(({ name }) => name),
      );
      return source.table("flexibility").flatMap((row) => (sinks.has(row.name) ? [] : [{ source, row }]));
    });
    if (!units.some(({ row }) => Number.isFinite(row.profit_per_mw))) return undefined;
    const column = (/** @type {string} */ name) => units.map(({ row }) => row[name]);
    const rows = units.map(({ source, row }) => (cases.length > 1 ? `${row.name} in ${source.name}` : row.name));
    const series = [{ name: "Profit per MW", colour: GREY, values: column("profit_per_mw") }];
    const best = greatest(units, ({ row }) => row.profit_per_mw || 0);
    const [volume, profit] = [energyScale([...column("bought_mwh"), ...column("sold_mwh")]), moneyScale(column("operating_profit"))];
    const colours = units.map(({ source }) => source.colour);
    return {
      title: "What storage and flexible demand earn",
      says: [
        html("strong", {}, rows[units.indexOf(best)]),
        ` earns ${units.length > 1 ? "most, " : ""}${fixed(best.row.profit_per_mw)} per MW in ${fixed(best.source.figure("hours"))} hours`,
        ", before what it costs to build.",
      ],
      chart: barChart({ rows, series, colours, title: "Operating profit", scale: PER_MW, width }),
      table: [
        { title: "Unit", values: rows },
        { title: "Kind", values: column("kind") },
        { title: "Capacity", values: column("capacity_mw"), scale: MEGAWATTS },
        { title: "Bought", values: column("bought_mwh"), scale: volume },
        { title: "Sold", values: column("sold_mwh"), scale: volume },
        { title: "Operating profit", values: column("operating_profit"), scale: profit },
        ...columnsOf(series, PER_MW),
      ],
      notes: ["A unit pays if this exceeds its fixed cost per MW over the same hours.", cutNote(rows.length)],
    };
  },
};

let wantedUnit = "";

export const stateOfCharge = marketFigure("stored", ["snapshot"], (market, state, { width, redraw }) => {
  const [all, kept] = [market.grid.storage ?? [], market.stored.snapshots];
  if (kept.length < 2) return undefined;

  // Only stores of one carrier add up.
  const choices = [
    ...[...new Set(all.map(({ holds = "" }) => holds))]
      .map((carrier) => ({
        name: carrier ? `All stores of ${carrier}` : all.some(({ holds }) => holds) ? "All units on the grid" : "All units",
        units: [...all.keys()].filter((i) => (all[i].holds ?? "") === carrier),
      }))
      .filter(({ units }) => units.length > 1),
    ...all.map(({ name }, i) => ({ name, units: [i] })),
  ];
  const chosen = choices.find(({ name }) => name === wantedUnit) ?? choices[0];
  const capacity = sum(chosen.units.map((i) => all[i].mwh ?? Infinity));
  const held = (/** @type {number[]} */ mwh) => sum(chosen.units.map((i) => mwh[i]));
  const lines = [{ name: "Stored", colour: market.source.colour, values: kept.map((snapshot) => held(market.storedMwh(snapshot))) }];
  const isCo2 = holdsCo2(all[chosen.units[0]]);
  const scale = (isCo2 ? massScale : energyScale)(Number.isFinite(capacity) ? [capacity] : lines[0].values);
  const choose = (/** @type {number} */ option) => {
    wantedUnit = choices[option].name;
    redraw();
  };
  const most = Number.isFinite(capacity) ? `, of at most ${(isCo2 ? mass : energy)(capacity)}` : "";
  return {
    title: `State of charge: ${chosen.units.length > 1 ? chosen.name.replace("All", "all") : chosen.name}, ${market.source.name}`,
    says: [`The ${isCo2 ? "CO₂" : "energy"} held at the end of each snapshot${most}.`],
    controls: [
      choices.length > 1 &&
        select(
          "Unit",
          choices.map(({ name }) => name),
          choices.indexOf(chosen),
          choose,
        ),
    ],
    chart: timeline({ market, rows: market.stored, lines, y: ["Stored", scale], state, width }).chart,
    table: [{ title: "Snapshot", values: kept.map((snapshot) => market.time.labels[snapshot]) }, ...columnsOf(lines, scale)],
    notes: [sampleNote(market, market.stored)],
  };
});
