// One farm's page: what it earns in each case, on what terms and at what risk, and when.
import { axisTitle, barChart, columnsOf, cutNote, GRID, tooltip, valueAxis } from "./charts.js";
import { GREY, INK, PARTS, SOFT } from "./colours.js";
import { select } from "./dom.js";
import { across, named } from "./findings.js";
import { unlike } from "./likeness.js";
import { energyScale, fixed, listed, money, moneyScale, PERCENT, percent, PRICE, sum, unitOf } from "./numbers.js";
import { telling } from "./overview.js";
import { caseColumn } from "./table.js";

/** @import { Series } from "./charts.js" */
/** @import { Chart, Figure } from "./figure.js" */
/** @import { Scale } from "./numbers.js" */
/** @import { Case, Row } from "./report-data.js" */
/** @import { State } from "./state.js" */

const MOST_STRIKES = 8;

/** The chosen farm, or else the first, with the cases that have it. @param {State} state */
function oneFarm(state) {
  const names = [...new Set(state.cases.flatMap((c) => c.table("farms").map((row) => row.name)))];
  const farm = names.includes(state.now.farm) ? String(state.now.farm) : names[0];
  const rowOf = (/** @type {Case} */ c) => c.table("farms").find((row) => row.name === farm);
  return {
    farm,
    cases: state.cases.filter(rowOf),
    of: (/** @type {string} */ column) => (/** @type {Case} */ c) => Number(rowOf(c)?.[column]),
    control: names.length > 1 && select("Farm", names, names.indexOf(farm), (index) => state.choose({ farm: names[index] })),
  };
}

/** @param {Series[]} series */
const present = (series) => series.filter(({ values }, i) => i === 0 || values.some((value) => Math.abs(value) > 1e-6));

/** @param {number[][]} parts Market revenue, top-up, clawback, imbalance payments, intraday revenue and buy-back. */
function revenueSeries([market, topUp, clawback, imbalance, intraday = [], buyBack = []]) {
  const series = present([
    { name: "Market revenue", colour: PARTS.navy, values: market },
    { name: "Contract top-up", colour: PARTS.sky, values: topUp },
    { name: "Contract clawback", colour: PARTS.coral, values: clawback.map((value) => -value) },
    { name: "Imbalance settlement", colour: PARTS.sand, values: imbalance },
    { name: "Intraday trades", colour: PARTS.slate, values: intraday },
    { name: "Curtailment bought back", colour: PARTS.wine, values: buyBack.map((value) => -value) },
  ]);
  const total = { name: "Total", colour: INK, shape: "diamond", values: market.map((_, i) => sum(series.map(({ values }) => values[i]))) };
  return { series, total, scale: moneyScale(series.flatMap(({ values }) => values)) };
}

/** @type {Figure} */
export const farmEarnings = {
  id: "farm-earnings",
  on: ["farm"],
  view(state, { width }) {
    const { farm, cases, of, control } = oneFarm(state);
    if (cases.length === 0) return undefined;
    const { series, total, scale } = revenueSeries(
      ["market_revenue", "top_up", "clawback", "imbalance_payments", "intraday_revenue", "buy_back"].map((column) => cases.map(of(column))),
    );
    const marks = series.length > 1 ? total : undefined;
    return {
      title: `What ${farm} earns`,
      says: ["Its revenue ", ...across(cases, of("total_revenue"), money), "."],
      controls: [control],
      legend: marks && [...series, marks],
      chart: barChart({ rows: cases.map((c) => c.name), series, marks, title: "Revenue", scale, width }),
      table: [caseColumn(cases), ...columnsOf([...series, total], scale)],
      notes: [
        "Revenue is for the study's hours, before any cost of the farm and any payment for redispatch.",
        unlike(cases) && `The cases also differ in ${unlike(cases)}.`,
        cutNote(cases.length),
      ],
    };
  },
};

/** @type {Record<string, string>} By type of contract, what its level is called if not a strike. */
const NOUNS = { financial: "fixed payment", "one-sided": "floor", "cap-and-floor": "floor", "fixed-premium": "premium" };

/** A contract's level in words, and the rule that found it if the study gave no number. @param {Case} c @param {Row} row */
function levelOf(c, row) {
  const terms = c.json("settings")?.contract?.[row.contract - 1] ?? {};
  const rule = [terms.strike, terms.fixed_per_mw_hour, terms.floor, row.type === "ppa" && terms.price].find(
    (level) => typeof level === "string",
  );
  const noun = NOUNS[row.type] ?? "strike";
  const unit = unitOf({ unit: row.type === "financial" ? "money/MW/h" : PRICE.unit });
  return { rule, noun, text: Number.isFinite(row.strike) ? `${fixed(row.strike, 2)}\u00a0${unit}` : "" };
}

/** The levels that were found and not given, for the top of a report. @param {Case[]} cases */
export function strikeFindings(cases) {
  const found = cases.flatMap((c) => {
    const rows = c.table("contracts").filter((row) => levelOf(c, row).rule && Number.isFinite(row.strike));
    return [...new Set(rows.map((row) => row.contract))].map((contract) => {
      const own = rows.filter((row) => row.contract === contract).sort((a, b) => a.strike - b.strike);
      const [low, high] = [levelOf(c, own[0]), levelOf(c, own[own.length - 1])];
      const level = low.text === high.text ? low.text : `${fixed(own[0].strike, 2)} to ${high.text}, by farm,`;
      return [`a ${low.rule} ${low.noun} of ${level} in `, named(c)];
    });
  });
  if (found.length === 0) return [];
  const more = found.length > MOST_STRIKES && `; and ${fixed(found.length - MOST_STRIKES)} more, in each farm's table below`;
  return [["The study found ", ...found.slice(0, MOST_STRIKES).flatMap((one, i) => [i > 0 && "; ", ...one]), more, "."]];
}

/** @type {Figure} */
export const farmTerms = {
  id: "farm-terms",
  on: ["farm"],
  view(state) {
    const { farm, cases, of } = oneFarm(state);
    if (cases.length === 0) return undefined;
    const contracts = cases.map((c) => c.table("contracts").flatMap((row) => (row.farm === farm ? [{ row, ...levelOf(c, row) }] : [])));
    const words = contracts.map((own) =>
      own.map(({ row, rule, noun, text }) => row.type + (text && `, ${noun} ${text}`) + (rule ? ` (found: ${rule})` : "")).join("; "),
    );
    const amounts = (/** @type {string} */ title, /** @type {string} */ name) => {
      const values = cases.map(of(name));
      return { title, values, scale: moneyScale(values) };
    };
    const per = (/** @type {string} */ top, /** @type {string} */ bottom) => cases.map((c) => of(top)(c) / of(bottom)(c));
    const yearly = cases.some((c) => Number.isFinite(of("revenue_p10")(c)));
    return {
      title: `Its terms and its risk: ${farm}`,
      open: true,
      table: telling([
        caseColumn(cases),
        ...(words.some(Boolean) ? [{ title: "Contract", values: words.map((text) => text || "none") }] : []),
        { title: "Capture price", values: cases.map(of("capture_price")), scale: PRICE },
        { title: "Revenue per MWh available", values: per("total_revenue", "available_mwh"), scale: PRICE },
        { title: "Not sold", values: per("cleared_mwh", "available_mwh").map((share) => 100 * (1 - share)), scale: PERCENT },
        amounts("Deviation of an hour", "revenue_sd_hour"),
        amounts("Deviation of a month", "revenue_sd_month"),
        amounts("P10 year", "revenue_p10"),
        amounts("Worst 10% of years", "revenue_cvar"),
      ]),
      notes: [
        "The capture price is market revenue per MWh sold. Deviations are standard deviations of revenue, with contract payments.",
        contracts.flat().some(({ rule }) => rule === "fair") &&
          "At a fair level the contract's payments to all its farms net to zero. It is not what a farm needs to cover its costs.",
        new Set(contracts.flat().flatMap(({ text, noun }) => (text ? [noun] : []))).size > 1 &&
          "A floor, a strike and a fixed payment buy different things, so compare revenue and risk, not the levels.",
        !yearly && "The study has no series of weather years, so the risk of a calm year is not in these figures.",
      ],
    };
  },
};

/**
 * Stacked columns, one for each period.
 * @param {string[]} labels @param {Series[]} series @param {Series | undefined} marks @param {string} title @param {Scale} scale
 * @returns {Chart}
 */
function periodChart(labels, series, marks, title, scale) {
  const drawn = (/** @type {Series} */ { name, colour, values }) => ({
    name,
    color: colour,
    emphasis: { disabled: true },
    data: values.map((value) => value / scale.per),
  });
  const diamonds = { type: "scatter", symbol: "diamond", symbolSize: labels.length > 40 ? 7 : 11, itemStyle: { opacity: 1 } };
  return {
    height: 300,
    option: {
      grid: GRID,
      tooltip: { ...tooltip(scale), axisPointer: { type: "shadow" } },
      xAxis: {
        type: "category",
        data: labels,
        axisLine: { lineStyle: { color: GREY } },
        axisLabel: { color: SOFT, padding: [0, 10], formatter: (label) => label.replace(/ (\d\d:\d\d):00$/, "\n$1") },
      },
      yAxis: valueAxis(axisTitle(title, scale), { splitNumber: 5 }),
      series: /** @type {any} */ ([
        ...series.map((one) => ({ ...drawn(one), type: "bar", stack: "all", barMaxWidth: 48 })),
        ...(marks ? [{ ...drawn(marks), ...diamonds }] : []),
      ]),
    },
  };
}

/** What FarmPeriods.cs wrote of the chosen farm in the chosen case. @param {State} state */
function periodsOf(state) {
  /** @type {{ unit: string, labels: string[], hours: number[], farms: Row[] } | undefined} */
  const periods = state.now.case.json("farm-periods");
  const { farm, control } = oneFarm(state);
  const own = periods?.farms.find(({ name }) => name === farm);
  if (!periods || !own || periods.labels.length < 2) return undefined;
  const longest = Math.max(...periods.hours);
  const short = periods.labels.filter((_, i) => periods.unit !== "snapshot" && periods.hours[i] < 0.89 * longest);
  const note = short.length > 0 && `Shorter than the others: ${listed(short)}.`;
  return { ...periods, own, control, note, whose: `${farm} in ${state.now.case.name}` };
}

/** @type {Figure} */
export const farmRevenueOverTime = {
  id: "farm-revenue",
  on: ["farm", "case"],
  view(state) {
    const periods = periodsOf(state);
    if (!periods) return undefined;
    const { own, labels, unit, whose, note } = periods;
    const { series, total, scale } = revenueSeries([own.market, own.topUp, own.clawback, own.imbalance, own.intraday, own.buyBack]);
    const marks = series.length > 1 ? total : undefined;
    const [topUp, clawback] = [sum(own.topUp), sum(own.clawback)];
    return {
      title: `Revenue by ${unit}: ${whose}`,
      says: [
        `The market pays it ${money(sum(own.market))}.`,
        topUp + clawback > 0 && ` Its contracts add ${money(topUp)} and take back ${clawback > 0 ? money(clawback) : "nothing"}.`,
      ],
      legend: marks && [...series, marks],
      chart: periodChart(labels, series, marks, "Revenue", scale),
      table: [{ title: "Period", values: labels }, ...columnsOf([...series, total], scale)],
      notes: [note],
    };
  },
};

/** @type {Figure} */
export const farmOffers = {
  id: "farm-offers",
  on: ["farm", "case"],
  view(state) {
    const periods = periodsOf(state);
    if (!periods) return undefined;
    const { own, labels, unit, whose, note } = periods;
    const [available, offered, cleared] = /** @type {number[][]} */ ([own.available, own.offered, own.cleared]);
    const less = (/** @type {number[]} */ a, /** @type {number[]} */ b) => a.map((value, i) => value - b[i]);
    const series = present([
      { name: "Cleared", colour: PARTS.navy, values: cleared },
      { name: "Offered and not cleared", colour: PARTS.coral, values: less(offered, cleared) },
      { name: "Not offered", colour: PARTS.slate, values: less(available, offered) },
    ]);
    const scale = energyScale(available);
    return {
      title: `Offered against cleared, by ${unit}: ${whose}`,
      says: [
        sum(offered) > 0
          ? `It offers ${percent((100 * sum(offered)) / sum(available))} of what the wind allows, and the market takes ` +
            `${percent((100 * sum(cleared)) / sum(offered))} of that.`
          : "It offers nothing.",
      ],
      legend: series,
      chart: periodChart(labels, series, undefined, "Energy", scale),
      table: [
        { title: "Period", values: labels },
        ...Object.entries({ Available: available, Offered: offered, Cleared: cleared }).map(([title, values]) => ({
          title,
          values,
          scale,
        })),
      ],
      notes: [note],
    };
  },
};
