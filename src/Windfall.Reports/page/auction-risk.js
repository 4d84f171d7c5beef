// What a contract saves a bidder who prices risk, and what the awards and the grid then cost in all.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { html } from "./dom.js";
import { across, read } from "./findings.js";
import { grouped } from "./likeness.js";
import { amount, fixed, greatest, listed, money, moneyScale, PRICE } from "./numbers.js";
import { caseColumn } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case } from "./report-data.js" */

const MOST_DESIGNS = 4;
const MOST_LISTED = 8;
const [needed, forRisk, inAll] = ["revenue_needed", "revenue_for_risk", "public_and_grid_cost"].map(read);

/** Results that were stored without the payments have only the cost. @param {Case} c */
const redispatch = (c) =>
  Number.isFinite(c.figure("redispatch_payments")) ? c.figure("redispatch_payments") : c.figure("redispatch_cost");

/** What falls on taxpayers and on the users of the grid in a year. @type {{ name: string, colour: string, of: (c: Case) => number }[]} */
export const PUBLIC_AND_GRID = [
  { name: "Public bill", colour: PARTS.wine, of: read("public_bill") },
  { name: "Redispatch", colour: PARTS.coral, of: redispatch },
  { name: "Less congestion rent", colour: PARTS.sand, of: (c) => (c.figure("rent_payments") || 0) - c.figure("congestion_rent") },
];

/** @param {Case[]} cases */
export const pricesRisk = (cases) => cases.some((c) => forRisk(c) >= 0.005);

/** By design. @param {Case[]} cases */
const designs = (cases) =>
  grouped(
    cases.filter((c) => Number.isFinite(needed(c))),
    (c) => c.summary.design ?? "",
  );

/** Of one design's cases, that which removes no risk, or else the dearest; none unless each has another contract. @param {Case[]} own */
const baseline = (own) =>
  own.length > 1 && new Set(own.map((c) => c.summary.contract)).size === own.length
    ? (own.find((c) => c.summary.contract === "fixed-premium") ?? greatest(own, needed))
    : undefined;

/** @param {number} value */
const perMwh = (value) => amount(value, PRICE);

/** @param {Case[]} own One design's cases. @param {Case} base @returns {Child[]} */
function savings(own, base) {
  const others = own.filter((c) => c !== base).toSorted((a, b) => needed(a) - needed(b));
  const by = (/** @type {number} */ sign) =>
    others
      .filter((c) => (needed(c) > needed(base) ? 1 : -1) === sign)
      .map((c) => `${c.summary.contract} by ${fixed(sign * (needed(c) - needed(base)), 2)}`);
  const [lower, higher, bills] = [by(-1), by(1), [base, others[0]].map(read("public_bill"))];
  const kept = needed(base) - forRisk(base) - Math.min(...own.map((c) => needed(c) - forRisk(c)));
  const neverTakes = /^(fixed-premium|one-sided)/.test(base.summary.contract);
  return [
    html("strong", {}, `${base.summary.design}: `),
    `with ${base.summary.contract}, bidders earn ${perMwh(needed(base))} at the strike that they need. `,
    `Of that, ${fixed(forRisk(base), 2)} is to cover a bad year`,
    neverTakes && kept >= 0.5 && `, and ${fixed(kept, 2)} is market income beyond their costs, which this contract leaves them`,
    ". ",
    lower.length > 0 && `Other contracts lower it: ${listed(lower, MOST_LISTED)}. `,
    higher.length > 0 && `These raise it: ${listed(higher, MOST_LISTED)}. `,
    bills.every(Number.isFinite) &&
      `With ${others[0].summary.contract} the public bill goes from ${money(bills[0])} a year to ${money(bills[1])}.`,
  ];
}

/** @param {Case[]} cases @returns {Child[][]} */
export function riskFindings(cases) {
  if (!pricesRisk(cases)) return [];
  const byDesign = designs(cases).flatMap((own) => {
    const base = baseline(own);
    return base ? [savings(own, base)] : [];
  });
  if (byDesign.length > 0) return byDesign.slice(0, MOST_DESIGNS);
  return [["What bidders add to their strike to cover a bad year ", ...across(cases, read("risk_premium"), perMwh), "."]];
}

/** @param {Case[]} cases @returns {Child[][]} */
export function costFindings(cases) {
  const known = cases.filter((c) => Number.isFinite(inAll(c)));
  if (known.length === 0) return [];
  const gains = known.some((c) => inAll(c) < 0) && " Below zero, congestion rent more than pays for the other two.";
  return [
    [
      "What the public and grid users pay a year in all, the bill and redispatch less congestion rent, ",
      ...across(known, inAll, money),
      ".",
      gains,
    ],
  ];
}

/** @type {Figure} */
export const revenueNeeded = {
  id: "revenue-needed",
  on: [],
  view(state, { width }) {
    if (!pricesRisk(state.cases) || new Set(state.cases.map((c) => c.summary.contract)).size < 2) return undefined;
    const rows = designs(state.cases).flatMap((own) => own.map((c) => ({ c, base: baseline(own) })));
    const cases = rows.map(({ c }) => c);
    const series = [
      { name: "To break even", colour: PARTS.sky, values: cases.map((c) => needed(c) - forRisk(c)) },
      { name: "To cover a bad year", colour: PARTS.navy, values: cases.map(forRisk) },
    ];
    const change = rows.map(({ c, base }) => (base ? needed(c) - needed(base) : NaN));
    return {
      title: "What bidders earn per MWh at the strike that they need",
      legend: series,
      chart: barChart({ rows: cases.map((c) => c.name), series, title: "Revenue needed", scale: PRICE, width }),
      table: [
        caseColumn(cases),
        ...columnsOf(series, PRICE),
        ...(change.some(Number.isFinite) ? [{ title: "Against the design's baseline", values: change, scale: PRICE, signed: true }] : []),
        { title: "Strike needed", values: cases.map(read("strike_needed")), scale: PRICE },
        { title: "Of which for risk", values: cases.map(read("risk_premium")), scale: PRICE },
      ],
      notes: [
        "A premium, a floor and a fixed price do not compare as strikes. So each bar is what a farm earns in all per MWh sold, " +
          "in the mean contract year, at the strike that it needs. No premium or floor is below zero, so where the market alone pays " +
          "more than a farm needs to break even, the first part is all of that.",
        "A design's baseline is its fixed premium, or else its dearest contract.",
        cutNote(cases.length),
      ],
    };
  },
};

/** @type {Figure} */
export const costInAll = {
  id: "cost-in-all",
  on: [],
  view(state, { width }) {
    const cases = designs(state.cases)
      .flat()
      .filter((c) => Number.isFinite(inAll(c)));
    if (cases.length === 0) return undefined;
    const series = PUBLIC_AND_GRID.map(({ name, colour, of }) => ({ name, colour, values: cases.map(of) }));
    const marks = { name: "In all", colour: INK, shape: "diamond", values: cases.map(inAll) };
    const scale = moneyScale(series.flatMap(({ values }) => values));
    return {
      title: "What the public and grid users pay a year",
      legend: [...series, marks],
      chart: barChart({ rows: cases.map((c) => c.name), series, marks, title: "Paid", scale, width }),
      table: [caseColumn(cases), ...columnsOf([...series, marks], scale)],
      notes: [
        "The bill is for the winners alone, and redispatch and rent are the whole market's. What load pays for its power is left out here.",
        cutNote(cases.length),
      ],
    };
  },
};
