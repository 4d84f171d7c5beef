// The intraday market and explicit trading. Tracks.cs records their series.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { PARTS } from "./colours.js";
import { html } from "./dom.js";
import { across, named, read } from "./findings.js";
import { energy, energyScale, fixed, greatest, HOURS, MEGAWATTS, money, moneyScale, PERCENT, percent, PRICE, sum } from "./numbers.js";
import { overTime } from "./sectors.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case, Row } from "./report-data.js" */

/** @param {Case} c */
const trades = (c) => c.figure("intraday_mwh") > 0;

/** @param {Case} c */
const adverseShare = (c) => (100 * c.figure("adverse_flow_hours")) / c.figure("hours");

/** @param {Row[]} rows @returns {(name: string) => number[]} */
const columnOf = (rows) => (name) => rows.map((row) => row[name]);

/** @param {number} revenue */
const netOf = (revenue) => `${revenue < 0 ? "pay" : "earn"} ${money(Math.abs(revenue))}`;

/** For the top of a report. @param {Case[]} cases @returns {Child[][]} */
export function laterFindings(cases) {
  const [traded, adverse] = [cases.filter(trades), cases.filter((c) => c.figure("adverse_flow_hours") > 0)];
  const where = (/** @type {Case} */ c) => (cases.length > 1 ? [" in ", named(c)] : []);
  const findings = [];
  if (traded.length > 0) {
    const worst = greatest(traded, (c) => -c.figure("offshore_intraday_revenue"));
    const farms = worst.figure("offshore_intraday_mwh") > 0;
    findings.push([
      "The energy traded intraday ",
      ...across(traded, read("intraday_mwh"), energy),
      ".",
      ...(farms ? [` On balance the farms ${netOf(worst.figure("offshore_intraday_revenue"))} there`, ...where(worst), "."] : []),
    ]);
  }
  if (adverse.length > 0) {
    const worst = greatest(adverse, adverseShare);
    findings.push([
      `At least one explicit link runs from the dearer to the cheaper zone ${percent(adverseShare(worst))} of the time`,
      ...where(worst),
      `. Those flows lose ${money(worst.figure("adverse_flow_loss"))}.`,
    ]);
  }
  return findings;
}

/** @type {Figure} */
export const intradayZones = {
  id: "intraday-zones",
  on: ["case"],
  view({ now }, { width }) {
    const zones = now.case.table("intraday").toSorted((a, b) => b.price_gap - a.price_gap);
    if (zones.length === 0) return undefined;
    const title = `How far intraday prices are from day-ahead prices: ${now.case.name}`;
    if (!trades(now.case)) return { title, says: ["There is no forecast error, so nothing is traded intraday."] };
    const [column, rows] = [columnOf(zones), zones.map(({ name }) => name)];
    const gaps = (/** @type {number} */ offshore) => zones.map((zone) => (zone.offshore === offshore ? zone.price_gap : NaN));
    const series = [
      { name: "Zone at sea", colour: PARTS.navy, values: gaps(1) },
      { name: "Zone on land", colour: PARTS.slate, values: gaps(0) },
    ].filter(({ values }) => values.some(Number.isFinite));
    const scale = energyScale([...column("sold_mwh"), ...column("bought_mwh")]);
    return {
      title,
      says: [
        "The two are furthest apart in ",
        html("strong", {}, rows[0]),
        `, by ${fixed(zones[0].price_gap, 2)} per MWh on average. In all, ${energy(now.case.figure("intraday_mwh"))} is traded.`,
      ],
      legend: series.length > 1 ? series : undefined,
      chart: barChart({ rows, series, title: "Mean distance", scale: PRICE, width }),
      table: [
        { title: "Zone", values: rows },
        { title: "Day-ahead price", values: column("day_ahead_price"), scale: PRICE },
        { title: "Intraday price", values: column("intraday_price"), scale: PRICE },
        { title: "Mean distance", values: column("price_gap"), scale: PRICE },
        { title: "Prices differ", values: column("price_gap_hours"), scale: HOURS },
        { title: "Sold", values: column("sold_mwh"), scale },
        { title: "Bought", values: column("bought_mwh"), scale },
      ],
      notes: ["The distance counts in either direction, so it is large even where the two means are alike.", cutNote(rows.length)],
    };
  },
};

export const intradayPrice = overTime(
  "intraday-price",
  "Zone",
  [
    ["day-ahead", "Day-ahead"],
    ["intraday", "Intraday"],
  ],
  ["Price", PRICE],
  ([dayAhead, intraday], { source, totals }) => ({
    title: "The two prices over time",
    says: [`The mean is ${fixed(dayAhead.mean, 2)} day-ahead and ${fixed(intraday.mean, 2)} intraday.`],
    notes: [
      source.table("intraday").length > (totals.tracks ?? []).filter(({ kind }) => kind === "intraday").length &&
        "The page has some of the zones, those with farms first. The result files have all.",
    ],
  }),
  (all) => all[0],
);

/** @type {Figure} */
export const intradayCountries = {
  id: "intraday-countries",
  on: ["case"],
  view({ now }, { width }) {
    const countries = now.case.table("countries");
    if (!trades(now.case) || countries.length === 0) return undefined;
    const [column, rows] = [columnOf(countries), countries.map(({ country }) => country)];
    const series = [
      { name: "Consumers", colour: PARTS.slate, values: column("intraday_consumer_payments").map((paid) => -paid) },
      { name: "Producers, net of cost", colour: PARTS.sky, values: column("intraday_producer_surplus") },
      { name: "Congestion income", colour: PARTS.sand, values: column("intraday_congestion_income") },
    ];
    const [scale, cost] = [moneyScale(series.flatMap(({ values }) => values)), now.case.figure("intraday_cost")];
    const producers = sum(series[1].values);
    return {
      title: `Who gains and loses intraday: ${now.case.name}`,
      says: [
        `Meeting the true wind and load ${cost < 0 ? "saves" : "costs"} ${money(Math.abs(cost))} against the day-ahead schedule. `,
        `Producers ${producers < 0 ? "lose" : "gain"} ${money(Math.abs(producers))}, `,
        `and the congestion rent is ${money(now.case.figure("intraday_rent"))}.`,
      ],
      legend: series,
      chart: barChart({ rows, series, title: "Gain", scale, width, grouped: true }),
      table: [{ title: "Country", values: rows }, ...columnsOf(series, scale)],
      notes: ["Consumers count with what they pay. These amounts are part of the accounts by country.", cutNote(rows.length)],
    };
  },
};

/** @type {Figure} */
export const explicitLinks = {
  id: "explicit-links",
  on: ["case"],
  view({ now }, { width }) {
    const links = now.case.table("explicit-links").toSorted((a, b) => b.adverse_flow_hours - a.adverse_flow_hours);
    if (links.length === 0) return undefined;
    const [column, rows] = [columnOf(links), links.map(({ name }) => name)];
    const shares = column("adverse_flow_hours").map((hours) => (100 * hours) / now.case.figure("hours"));
    const series = [{ name: "Against the prices", colour: PARTS.coral, values: shares }];
    const [mwh, scale] = [energyScale(column("flow_mwh")), moneyScale([...column("adverse_flow_loss"), ...column("congestion_income")])];
    return {
      title: `Explicit links that run from the dearer to the cheaper zone: ${now.case.name}`,
      says:
        shares[0] > 0
          ? [
              html("strong", {}, rows[0]),
              ` does so ${links.length > 1 ? "most often, " : ""}${percent(shares[0])} of the time. `,
              `${links.length > 1 ? "Over all links, such" : "Such"} flows come to ${energy(now.case.figure("adverse_flow_mwh"))}, `,
              `and lose ${money(now.case.figure("adverse_flow_loss"))}.`,
            ]
          : ["None ever does."],
      chart: shares[0] > 0 ? barChart({ rows, series, title: "Time against the prices", scale: PERCENT, width }) : undefined,
      table: [
        { title: "Link", values: rows },
        { title: "Flow", values: column("flow_mwh"), scale: mwh },
        { title: "Time against the prices", values: column("adverse_flow_hours"), scale: HOURS },
        { title: "Flow then", values: column("adverse_flow_mwh"), scale: mwh },
        { title: "Loss then", values: column("adverse_flow_loss"), scale },
        { title: "Congestion income", values: column("congestion_income"), scale },
        { title: "Nominations cut", values: column("cut_mwh"), scale: mwh },
      ],
      notes: [
        "The loss is the traders'. What explicit trading costs the system shows against a case with no trader error.",
        cutNote(rows.length),
      ],
    };
  },
};

export const explicitFlow = overTime(
  "explicit-flow",
  "Link",
  [
    ["nominated", "Day-ahead flow"],
    ["adverse", "Of which against the prices"],
  ],
  ["Flow", MEGAWATTS],
  () => ({ title: "Nominated flow over time", notes: ["Flow is positive from the link's first bus."] }),
);
