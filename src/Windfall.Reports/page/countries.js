// Who gains and who pays, by country: from each case's countries.csv.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { GREY, INK, PARTS } from "./colours.js";
import { countryMap } from "./country-map.js";
import { marketFigure } from "./detail.js";
import { html } from "./dom.js";
import { beforeAssets, gainAndLoss, named, noise, welfareNoise } from "./findings.js";
import { gainNotes, sameDemand } from "./likeness.js";
import { energyScale, greatest, listed, massScale, money, moneyScale, PRICE } from "./numbers.js";
import { caseSelect, contrasted, telling } from "./overview.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case, Row } from "./report-data.js" */
/** @typedef {(column: string) => number} Reader */

/** They add up to a country's welfare. @type {{ name: string, colour: string, of: (read: Reader) => number }[]} */
export const COUNTRY_PARTS = [
  { name: "Consumers", colour: PARTS.slate, of: (read) => read("consumer_surplus") },
  { name: "Producers", colour: PARTS.sky, of: (read) => read("producer_surplus") },
  { name: "Congestion income", colour: PARTS.sand, of: (read) => read("congestion_income") },
  { name: "Paying for redispatch", colour: PARTS.coral, of: (read) => -read("redispatch_payments") },
  { name: "Paying for contracts", colour: PARTS.wine, of: (read) => -read("contract_payments") },
  { name: "Paying for imbalances", colour: GREY, of: (read) => -read("imbalance_payments") },
];

export const NO_COUNTRY = "(none)";

/** @param {string[]} countries */
export const noCountryNote = (countries) =>
  countries.includes(NO_COUNTRY) && `${NO_COUNTRY} has what falls at buses of no country, such as fuel sales or the worth of a CO₂ cap.`;

export const SHARING_NOTE =
  "A cable's congestion income goes half to the country of each end, unless the study names its owners. " +
  "Each country pays for its share of the energy redispatched, and for its own farms' contracts.";

/** Said where welfare counts what no country's does. @param {Case} c */
const beforeInvestment = (c) => "link_investment" in c.summary && "The cost of the new links and electrolysers is in no country's figure.";

/** @param {Case[]} cases @returns {string[]} Empty unless every case has the table. */
const countriesOf = (cases) =>
  cases.every((c) => c.table("countries").length > 0)
    ? [...new Set(cases.flatMap((c) => c.table("countries").map((row) => row.country)))]
    : [];

/** @param {Case} c @param {string} country @returns {Row | undefined} */
const rowOf = (c, country) => c.table("countries").find((row) => row.country === country);

/**
 * Between cases of other load, consumers count with what they pay.
 * @param {Case} c @param {Case} against @param {string} country @returns {Reader}
 */
function changeIn(c, against, country) {
  /** @type {Reader} */
  const change = (column) => (rowOf(c, country)?.[column] ?? 0) - (rowOf(against, country)?.[column] ?? 0);
  const loadValue = sameDemand(c, against) ? 0 : change("consumer_surplus") + change("consumer_payments");
  return (column) => change(column) - (column === "welfare" || column === "consumer_surplus" ? loadValue : 0);
}

/** "A gains X and B Y; C loses Z", the largest first. @param {Map<string, number>} gains @param {number} least */
export function winnersAndLosers(gains, least) {
  const side = (/** @type {number} */ sign, /** @type {string} */ verb) =>
    listed(
      [...gains]
        .filter(([, gain]) => sign * gain > least)
        .sort((a, b) => sign * (b[1] - a[1]))
        .map(([country, gain], i) => `${country}\u00a0${i ? "" : `${verb} `}${money(Math.abs(gain))}`),
    ).replace(/ others$/, " others less");
  return [side(1, "gains"), side(-1, "loses")].filter(Boolean).join("; ") || "no country gains or loses";
}

/** @param {Case} c @param {Case} against */
const welfareChanges = (c, against) => new Map(countriesOf([c, against]).map((name) => [name, changeIn(c, against, name)("welfare")]));

/** The largest gain and the largest loss of any country, against the first case. @param {Case[]} cases @returns {Child[][]} */
export function countryFindings(cases) {
  const changes = cases
    .flatMap((c) => [...welfareChanges(c, cases[0])].map(([who, change]) => ({ c, who, change })))
    .filter(({ who }) => who !== NO_COUNTRY);
  if (new Set(changes.map(({ who }) => who)).size < 2) return [];
  const [gain, loss] = gainAndLoss(changes, welfareNoise(cases)).map((top, i) =>
    top ? [`${top.who} ${i ? "loses" : "gains"} most, ${top.amount} in `, ...top.where] : [],
  );
  const lead = ["Of the countries, against ", named(cases[0]), beforeAssets(cases), ", "];
  return gain.length + loss.length > 0 ? [[...lead, ...gain, gain.length > 0 && loss.length > 0 && "; ", ...loss, "."]] : [];
}

/** @type {Figure} */
export const countryGains = {
  id: "country-gains",
  on: ["case", "against"],
  view(state, { width }) {
    const { against } = state.now;
    const known = state.cases.filter((c) => c !== against && countriesOf([c, against]).length > 1);
    if (known.length === 0) return undefined;
    const { others, control } = contrasted(state, known);
    const gainsOf = (/** @type {Case} */ c, /** @type {string[]} */ names) => names.map((name) => changeIn(c, against, name)("welfare"));
    const size = (/** @type {string} */ name) => Math.max(...others.map((c) => Math.abs(gainsOf(c, [name])[0])));
    const rows = countriesOf([against, ...known]).sort((a, b) => size(b) - size(a));
    const series = others.map((c) => ({ name: c.name, colour: c.colour, values: gainsOf(c, rows) }));
    const scale = moneyScale(series.flatMap(({ values }) => values));
    const moved = size(rows[0]) > noise(against);
    return {
      title: `Which countries gain, against ${against.name}`,
      controls: [control, caseSelect(state, "Against", "against")],
      findings: others.map((c) => ["In ", named(c), `, ${winnersAndLosers(welfareChanges(c, against), noise(against))}.`]),
      legend: moved ? others : undefined,
      chart: moved ? barChart({ rows, series, title: "Change in welfare", scale, width, grouped: true }) : undefined,
      table: [{ title: "Country", values: rows }, ...known.map((c) => ({ title: c.name, values: gainsOf(c, rows), scale, signed: true }))],
      notes: [...gainNotes(others, against), SHARING_NOTE, beforeInvestment(against), noCountryNote(rows), cutNote(rows.length)],
    };
  },
};

/** @type {Figure} */
export const countryParts = {
  id: "country-parts",
  on: ["case", "against"],
  view(state, { width }) {
    const { case: c, against } = state.now;
    const gains = welfareChanges(c, against);
    if (c === against || gains.size < 2) return undefined;
    const rows = [...gains].sort((a, b) => b[1] - a[1]).map(([name]) => name);
    const column = (/** @type {string} */ name) => rows.map((country) => changeIn(c, against, country)(name));
    const series = COUNTRY_PARTS.map(({ name, colour, of }) => ({
      name,
      colour,
      values: rows.map((country) => of(changeIn(c, against, country))),
    })).filter(({ values }) => values.some((value) => Math.abs(value) > noise(c)));
    const total = { name: "Welfare", colour: INK, shape: "diamond", values: column("welfare") };
    const scale = moneyScale(series.flatMap(({ values }) => values));
    return {
      title: `Who gains and who pays in each country: ${c.name} against ${against.name}`,
      says: ["In ", named(c), `, ${winnersAndLosers(gains, noise(c))}.`],
      controls: [caseSelect(state, "Against", "against")],
      legend: series.length > 0 ? [...series, total] : undefined,
      chart: series.length > 0 ? barChart({ rows, series, marks: total, title: "Gain", scale, width }) : undefined,
      table: [
        { title: "Country", values: rows },
        ...columnsOf([...series, total], scale),
        ...telling([{ title: "CO₂", values: column("co2_tonnes"), scale: massScale(column("co2_tonnes")), signed: true }]),
      ],
      notes: [
        "A bar to the left is a loss, or a higher bill.",
        ...gainNotes([c], against),
        beforeInvestment(c),
        noCountryNote(rows),
        cutNote(rows.length),
      ],
    };
  },
};

export const countryGainMap = marketFigure("country-map", ["against"], ({ grid, source }, { now: { against } }, { width }) => {
  const gains = welfareChanges(source, against);
  if (gains.size < 2 || [...gains.values()].every((gain) => Math.abs(gain) <= noise(source))) return undefined;
  const { body, note } = countryMap(grid, gains, "Change in welfare", width);
  return { title: `Change in welfare: ${source.name} against ${against.name}`, body, notes: [...gainNotes([source], against), note] };
});

/** @type {Figure} */
export const countryTotals = {
  id: "country-totals",
  on: ["case"],
  view({ now: { case: c } }) {
    const rows = c.table("countries");
    if (rows.length < 2) return undefined;
    const column = (/** @type {string} */ name) => rows.map((row) => row[name]);
    const load = rows.map((row) => row.electric_load_mwh ?? row.load_mwh);
    const volume = energyScale([...load, ...column("net_export_mwh")]);
    const amounts = moneyScale([...column("congestion_income"), ...column("redispatch_payments"), ...column("contract_payments")]);
    const served = rows.filter((row) => Number.isFinite(row.load_price));
    const [low, high] = [-1, 1].map((sign) => served.length > 0 && greatest(served, (row) => sign * row.load_price));
    const at = (/** @type {Row} */ row) => [html("strong", {}, row.country), `, at ${row.load_price.toFixed(2).replace("-", "−")}`];
    return {
      title: `The countries in ${c.name}`,
      says:
        low && high && high.load_price - low.load_price >= 0.01
          ? ["Load pays least in ", ...at(low), " per MWh, and most in ", ...at(high), "."]
          : undefined,
      open: true,
      table: telling([
        { title: "Country", values: column("country") },
        { title: "Load", values: load, scale: volume },
        { title: "Net export", values: column("net_export_mwh"), scale: volume, signed: true },
        { title: "Price for load", values: column("load_price"), scale: PRICE },
        { title: "Congestion income", values: column("congestion_income"), scale: amounts },
        { title: "Redispatch bill", values: column("redispatch_payments"), scale: amounts },
        { title: "Contract payments", values: column("contract_payments"), scale: amounts },
        { title: "Of which from rent", values: column("rent_payments"), scale: amounts },
        { title: "Of which private", values: column("private_payments"), scale: amounts },
        { title: "CO₂", values: column("co2_tonnes"), scale: massScale(column("co2_tonnes")) },
        { title: "Load shed", values: column("unserved_mwh"), scale: energyScale(column("unserved_mwh")) },
      ]),
      notes: [SHARING_NOTE, noCountryNote(column("country"))],
    };
  },
};
