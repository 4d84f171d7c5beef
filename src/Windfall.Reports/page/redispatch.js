// What a study assumes of redispatch, and how far its answer hangs on that.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { PARTS } from "./colours.js";
import { across, named, welfareNoise } from "./findings.js";
import { greatest, listed, money, moneyScale, tick } from "./numbers.js";
import { redispatchBill } from "./parties.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case } from "./report-data.js" */

/** @type {[string, number, (amount: string) => string][]} Each key, the factor that it is shown by, and its words. */
const TERMS = [
  ["cross_border_markup", 1, (amount) => `stays within each country unless crossing a border saves ${amount} per MWh`],
  ["up_premium", 100, (amount) => `pays plants ${amount}% above their cost to turn up`],
  ["down_discount", 100, (amount) => `lets them keep ${amount}% of the cost that they save by turning down`],
  ["down_compensation", 1, (amount) => `pays ${amount} per MWh turned down`],
  ["markup", 1, (amount) => `weighs each MWh moved at ${amount} more than it costs`],
];

/** A clause for each way in which a case's redispatch is not perfect. @param {Case} c @returns {string[]} */
function assumptions(c) {
  const settings = c.json("settings")?.redispatch;
  if (!settings?.enabled) return [];
  return TERMS.flatMap(([key, factor, say]) => {
    /** @type {[string, number][]} */
    const values = settings[key] instanceof Object ? Object.entries(settings[key]) : [["default", settings[key] ?? 0]];
    const given = values.filter(([, value]) => value > 0);
    if (given.length === 0) return [];
    const most = greatest(given, ([, value]) => value)[1];
    const amount = `${values.every(([, value]) => value === most) ? "" : "up to "}${tick(factor * most)}`;
    return [say(amount) + (given.some(([carrier]) => carrier === "default") ? "" : ` (${listed(given.map(([carrier]) => carrier))})`)];
  });
}

/** @param {Case} c */
const isPerfect = (c) => Boolean(c.json("settings")?.redispatch?.enabled) && assumptions(c).length === 0;

/** Each case with priced or steered redispatch that has a twin with perfect redispatch. @param {Case[]} cases */
function twins(cases) {
  const rest = (/** @type {Case} */ c) => JSON.stringify({ ...c.json("settings"), redispatch: null });
  const perfect = new Map(cases.filter(isPerfect).map((c) => [rest(c), c]));
  return cases.flatMap((operated) => {
    const twin = assumptions(operated).length > 0 && perfect.get(rest(operated));
    return twin ? [{ operated, perfect: twin }] : [];
  });
}

/** Says what is assumed, for the top of a report. @param {Case[]} cases @returns {Child[][]} */
export function assumedRedispatch(cases) {
  const priced = cases.filter((c) => assumptions(c).length > 0);
  if (priced.length === 0) return [];
  const clauses = assumptions(priced[0]);
  const others = cases.filter((c) => !priced.includes(c)).map((c) => `“${c.name}”`);
  const where = others.length === 0 ? "" : `, except in ${listed(others)},`;
  return priced.every((c) => `${assumptions(c)}` === `${clauses}`)
    ? [[`These figures rest on assumptions: redispatch${where} ${listed(clauses, TERMS.length)}.`]]
    : [["These figures rest on assumptions about redispatch, which differ between the cases. The settings below have them."]];
}

/** @param {Case[]} cases @returns {Child[][]} */
export function redispatchFindings(cases) {
  const findings = assumedRedispatch(cases);
  if (findings.length === 0) return [];
  const pairs = twins(cases);
  const spread = (/** @type {Case[]} */ some) =>
    Math.max(...some.map((c) => c.figure("welfare"))) - Math.min(...some.map((c) => c.figure("welfare")));
  const [operated, perfect] = [pairs.map((pair) => pair.operated), [...new Set(pairs.map((pair) => pair.perfect))]];
  const apart = (/** @type {Case[]} */ some) => (spread(some) > welfareNoise(cases) ? `${money(spread(some))} apart` : "level");
  const names = operated.flatMap((c, i) => [i > 0 && " and ", named(c)]);
  return [
    ...(cases.length > 1 ? [["The bill for redispatch ", ...across(cases, redispatchBill, money), "."]] : []),
    [
      ...findings[0],
      ...(operated.length === 2 && perfect.length === 2
        ? [" In welfare, ", ...names, ` are then ${apart(operated)}; with perfect redispatch they are ${apart(perfect)}.`]
        : []),
    ],
  ];
}

/** @type {Figure} */
export const againstPerfect = {
  id: "against-perfect",
  on: [],
  view({ cases }, { width }) {
    const pairs = twins(cases);
    if (pairs.length === 0) return undefined;
    const rows = pairs.map(({ operated }) => operated.name);
    const series = [
      { name: "Cost if perfect", colour: PARTS.sky, values: pairs.map(({ perfect }) => perfect.figure("redispatch_cost")) },
      { name: "Cost as assumed", colour: PARTS.navy, values: pairs.map(({ operated }) => operated.figure("redispatch_cost")) },
      { name: "Bill as assumed", colour: PARTS.coral, values: pairs.map(({ operated }) => redispatchBill(operated)) },
    ];
    const lost = pairs.map(({ operated, perfect }) => perfect.figure("welfare") - operated.figure("welfare"));
    const scale = moneyScale(series.flatMap(({ values }) => values));
    const worst = pairs[lost.indexOf(Math.max(...lost))];
    return {
      title: "Redispatch as assumed, against perfect redispatch",
      says: [
        "Perfect redispatch moves any plant in any country at its true cost. ",
        ...(Math.max(...lost) > welfareNoise(cases)
          ? [
              `Against that, the assumptions cost ${pairs.length > 1 ? "most " : ""}in `,
              named(worst.operated),
              `: ${money(Math.max(...lost))}.`,
            ]
          : ["Against that, the assumptions cost no welfare."]),
      ],
      legend: series,
      chart: barChart({ rows, series, title: "Redispatch", scale, width, grouped: true }),
      table: [{ title: "Case", values: rows }, ...columnsOf(series, scale), { title: "Welfare lost", values: lost, scale }],
      notes: ["What the bill exceeds the cost by goes to producers, and is no loss of welfare.", cutNote(rows.length)],
    };
  },
};
