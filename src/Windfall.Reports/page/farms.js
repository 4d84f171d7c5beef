import { barChart, columnsOf, cutNote, rangeChart } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { select } from "./dom.js";
import { across, read } from "./findings.js";
import { energy, energyScale, MEGAWATTS, money, moneyScale, PERCENT, percent, PRICE, sum } from "./numbers.js";
import { caseColumn } from "./table.js";

/** @import { Series } from "./charts.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case } from "./report-data.js" */
/** @import { State } from "./state.js" */

/** The table also has the generators on land that hold a contract. @param {Case} c */
const atSea = (c) => c.table("farms").filter((row) => row.offshore !== 0);

/** @param {Case} c @param {string | null} farm */
const farmsOf = (c, farm) => (farm === null ? atSea(c) : c.table("farms").filter((row) => row.name === farm));

/** The cases that have the chosen farm, a column's sum over the chosen farms, and the control that chooses. @param {State} state */
function chosenFarms(state) {
  const { farm } = state.now;
  const names = [...new Set(state.cases.flatMap((c) => c.table("farms").map((row) => row.name)))];
  const choose = (/** @type {number} */ index) => state.choose({ farm: names[index - 1] ?? null });
  return {
    cases: state.cases.filter((c) => farmsOf(c, farm).length > 0),
    total: (/** @type {Case} */ c, /** @type {string} */ column) => sum(farmsOf(c, farm).map((row) => row[column])),
    control: names.length > 1 && select("Farm", ["All farms", ...names], names.indexOf(farm) + 1, choose),
    whose: farm ?? (names.length > 1 ? "all farms" : names[0]),
  };
}

/** @param {Series[]} series */
const present = (series) => series.filter(({ values }) => values.some((value) => Math.abs(value) > 1e-6));

const VOLUMES = [
  ["sold_above_zero_mwh", "Sold above zero", PARTS.navy],
  ["sold_at_zero_mwh", "Sold at or below zero", PARTS.sky],
  ["withheld_mwh", "Withheld", PARTS.slate],
  ["capacity_allocation_mwh", "Curtailed: capacity allocation", PARTS.sand],
  ["capacity_calculation_mwh", "Curtailed: capacity calculation", PARTS.coral],
  ["home_curtailed_mwh", "Curtailed in the home zone", PARTS.wine],
];

/** @type {Figure} */
export const volumes = {
  id: "volumes",
  on: ["farm"],
  view(state, { width }) {
    const { cases, total, control, whose } = chosenFarms(state);
    if (cases.length === 0) return undefined;
    const series = present(VOLUMES.map(([column, name, colour]) => ({ name, colour, values: cases.map((c) => total(c, column)) })));
    const marks = {
      name: "Delivered after redispatch",
      colour: INK,
      shape: "diamond",
      values: cases.map((c) => total(c, "delivered_mwh")),
    };
    const scale = energyScale(cases.map((c) => total(c, "available_mwh")));
    const unsold = (/** @type {Case} */ c) => 100 * (1 - total(c, "cleared_mwh") / total(c, "available_mwh"));
    return {
      title: `What becomes of the available energy: ${whose}`,
      says: ["The share that is not sold day-ahead ", ...across(cases, unsold, percent), "."],
      controls: [control],
      legend: [...series, marks],
      chart: barChart({ rows: cases.map((c) => c.name), series, marks, title: "Energy", scale, width }),
      table: [caseColumn(cases), ...columnsOf([...series, marks], scale)],
      notes: [
        series.some(({ name }) => name.includes("capacity")) &&
          "Capacity calculation is wind for which the market was given no room. " +
            "Under capacity allocation there was room, but other orders got it or nobody wanted the power.",
        cutNote(cases.length),
      ],
    };
  },
};

/** @type {Figure} */
export const offers = {
  id: "offers",
  on: ["farm"],
  view(state, { width }) {
    const { cases, total, control, whose } = chosenFarms(state);
    const offered = (/** @type {Case} */ c) => total(c, "available_mwh") - total(c, "withheld_mwh");

    // Where every farm offers all it has, the split of the available energy says the same.
    if (!cases.some((c) => total(c, "withheld_mwh") > 1e-6)) return undefined;
    const series = [
      { name: "Offered", colour: PARTS.sky, values: cases.map(offered) },
      { name: "Cleared", colour: PARTS.navy, values: cases.map((c) => total(c, "cleared_mwh")) },
    ];
    const scale = energyScale(series[0].values);
    return {
      title: `Offered against cleared volume: ${whose}`,
      says: ["The share of the offer that clears ", ...across(cases, (c) => (100 * total(c, "cleared_mwh")) / offered(c), percent), "."],
      controls: [control],
      legend: series,
      chart: barChart({ rows: cases.map((c) => c.name), series, title: "Energy", scale, width, grouped: true }),
      table: [caseColumn(cases), ...columnsOf(series, scale)],
      notes: [cutNote(cases.length)],
    };
  },
};

const CLASSES = [
  ["highest_hours", "Dearest neighbour's", PARTS.navy],
  ["middle_hours", "Another neighbour's", PARTS.slate],
  ["lowest_hours", "Cheapest neighbour's", PARTS.sky],
  ["non_intuitive_hours", "No neighbour's", PARTS.sand],
  ["oversupply_hours", "Oversupply", PARTS.coral],
  ["collapse_hours", "Collapse", PARTS.wine],
];

/** @type {Figure} */
export const priceClasses = {
  id: "price-classes",
  on: ["farm"],
  view(state, { width }) {
    const { cases: all, control, whose } = chosenFarms(state);
    const classed = (/** @type {Case} */ c) => farmsOf(c, state.now.farm).filter((row) => Number.isFinite(row.collapse_hours));
    const cases = all.filter((c) => classed(c).length > 0);
    if (cases.length === 0) return undefined;
    const share = (/** @type {Case} */ c, /** @type {string} */ column) =>
      (100 * sum(classed(c).map((row) => row[column]))) / classed(c).length / c.figure("hours");
    const series = present(CLASSES.map(([column, name, colour]) => ({ name, colour, values: cases.map((c) => share(c, column)) })));
    return {
      title: `Whose price the farms get: ${whose}`,
      says: ["The share of time in which the price collapses ", ...across(cases, (c) => share(c, "collapse_hours"), percent), "."],
      controls: [control],
      legend: series,
      chart: barChart({ rows: cases.map((c) => c.name), series, title: "Share of time", scale: PERCENT, width, max: 100 }),
      table: [caseColumn(cases), ...columnsOf(series, PERCENT)],
      notes: [
        "Neighbours are the zones that the offshore grid lands in. A price at or below zero is oversupply if a neighbour's is too, " +
          "and a collapse if none is.",
        classed(cases[0]).length > 1 && "Each farm counts the same.",
        cutNote(cases.length),
      ],
    };
  },
};

/** @type {Figure} */
export const revenue = {
  id: "revenue",
  on: ["case"],
  view({ now }, { width }) {
    const farms = atSea(now.case).toSorted((a, b) => b.total_revenue - a.total_revenue);
    if (farms.length === 0) return undefined;
    const column = (/** @type {string} */ name, sign = 1) => farms.map((farm) => sign * farm[name]);
    const market = { name: "Market revenue", colour: PARTS.navy, values: column("market_revenue") };
    const payments = present([
      { name: "Contract top-up", colour: PARTS.sky, values: column("top_up") },
      { name: "Contract clawback", colour: PARTS.coral, values: column("clawback", -1) },
    ]);
    const imbalance = present([{ name: "Imbalance settlement", colour: PARTS.sand, values: column("imbalance_payments") }]);
    const intraday = present([{ name: "Intraday trades", colour: PARTS.slate, values: column("intraday_revenue") }]);
    const buyBack = present([{ name: "Curtailment bought back", colour: PARTS.wine, values: column("buy_back", -1) }]);
    const total = { name: "Total", colour: INK, shape: "diamond", values: column("total_revenue") };
    const [series, rows] = [[market, ...payments, ...imbalance, ...intraday, ...buyBack], farms.map((farm) => farm.name)];
    const scale = moneyScale(series.flatMap(({ values }) => values));
    const [paid, deviation] = [
      now.case.summary.offshore_contract_payments ?? now.case.figure("contract_payments"),
      column("revenue_sd_hour"),
    ];
    return {
      title: `Revenue by farm: ${now.case.name}`,
      says: [
        `The market pays ${money(now.case.figure("offshore_market_revenue"))} in all.`,
        payments.length > 0 &&
          (Math.abs(paid) < 0.5
            ? " Contract payments net to zero."
            : ` Contracts ${paid > 0 ? "add" : "take back"} ${money(Math.abs(paid))}, net.`),
        imbalance.length > 0 &&
          ` Forecast error leaves ${energy(now.case.figure("imbalance_mwh"))} of imbalance, ` +
            `on which the spread costs ${money(now.case.figure("imbalance_cost"))}.`,
        intraday.length > 0 &&
          ` Intraday the farms trade ${energy(now.case.figure("offshore_intraday_mwh"))}, ` +
            `for ${money(now.case.figure("offshore_intraday_revenue"))} net.`,
      ],
      legend: series.length > 1 ? [...series, total] : undefined,
      chart: barChart({ rows, series, marks: series.length > 1 ? total : undefined, title: "Revenue", scale, width }),
      table: [
        { title: "Farm", values: rows },
        { title: "Capacity", values: column("capacity_mw"), scale: MEGAWATTS },
        ...columnsOf([...series, total], scale),
        { title: "Capture price", values: column("capture_price"), scale: PRICE },
        { title: "Deviation of an hour", values: deviation, scale: moneyScale(deviation) },
      ],
      notes: [cutNote(farms.length)],
    };
  },
};

const PERIODS = [
  { name: "hour", column: "revenue_sd_hour", hours: 1 },
  { name: "month", column: "revenue_sd_month", hours: 730 },
  { name: "year", column: "revenue_p50", hours: NaN },
];
let wantedPeriod = PERIODS[0];

/** @type {Figure} */
export const revenueSpread = {
  id: "revenue-spread",
  on: ["farm"],
  view(state, { width, redraw }) {
    const { cases, total, control, whose } = chosenFarms(state);
    if (cases.length === 0) return undefined;

    // Deviations and percentiles do not add up over farms. Of all farms together, only the hourly deviation is known.
    const together = cases.some((c) => farmsOf(c, state.now.farm).length > 1);
    const periods = PERIODS.filter(({ column }, i) => i === 0 || (!together && cases.some((c) => Number.isFinite(total(c, column)))));
    const period = periods.includes(wantedPeriod) ? wantedPeriod : PERIODS[0];
    const deviation = together ? read("offshore_revenue_sd_hour") : (/** @type {Case} */ c) => total(c, period.column);
    const yearly = period.name === "year";
    const figures = yearly
      ? ["P10", "P50", "P90"].map((name) => ({ name, values: cases.map((c) => total(c, `revenue_${name.toLowerCase()}`)) }))
      : ["Less one deviation", "Mean", "Plus one deviation"].map((name, i) => ({
          name,
          values: cases.map((c) => (period.hours * total(c, "total_revenue")) / c.figure("hours") + (i - 1) * deviation(c)),
        }));
    const scale = moneyScale(figures.flatMap(({ values }) => values));
    const columns = figures.map(({ name, values }) => ({ title: name, values, scale }));
    const choose = (/** @type {number} */ index) => {
      wantedPeriod = periods[index];
      redraw();
    };
    const [rows, colours] = [cases.map((c) => c.name), cases.map((c) => c.colour)];
    return {
      title: `How steady revenue is: ${whose}`,
      says: yearly
        ? ["The revenue that one year in ten falls short of ", ...across(cases, (c) => total(c, "revenue_p10"), money), "."]
        : [`The standard deviation from ${period.name} to ${period.name} `, ...across(cases, deviation, money), "."],
      controls: [
        control,
        periods.length > 1 &&
          select(
            "By",
            periods.map((p) => p.name),
            periods.indexOf(period),
            choose,
          ),
      ],
      chart: rangeChart({ rows, colours, columns, title: `Revenue per ${period.name}`, scale, width }),
      table: [caseColumn(cases), ...columns],
      notes: [
        yearly
          ? "The dot is the median year, and the bar runs from P10 to P90."
          : "The dot is the mean, and the bar one deviation each way.",
        "Contract payments are included.",
        cutNote(cases.length),
      ],
    };
  },
};
