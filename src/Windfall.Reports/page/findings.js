// The sentences at the top of a market report.
import { html } from "./dom.js";
import { addedCost, differences, loadValueChange, sameDemand, uncosted } from "./likeness.js";
import { counted, fixed, greatest, listed, mass, money, percent } from "./numbers.js";
import { curtailedShare, gainOf, PARTIES } from "./parties.js";

/** @import { Child } from "./dom.js" */
/** @import { Case } from "./report-data.js" */
/** @typedef {(c: Case) => number} Measure */

/** @param {{ name: string }} c */
export const named = (c) => html("strong", {}, c.name);

const MOST_NAMED = 5;

/** Every one of some cases that tie, or the first few and how many more. @param {Case[]} cases @returns {Child[]} */
export function among(cases, most = MOST_NAMED) {
  const shown =
    cases.length > most ? [...cases.slice(0, most - 2).map(named), counted(cases.length - most + 2, "other case")] : cases.map(named);
  return shown.flatMap((one, i) => [i > 0 && (i === shown.length - 1 ? " and " : ", "), one]);
}

/** @param {string} column @returns {Measure} */
export const read = (column) => (c) => c.figure(column);

/** Below this, two sums of money differ by the solver's noise. @param {Case} c */
export const noise = (c) => Math.max(0.5, 1e-7 * Math.abs(c.figure("total_cost")));

/** The same for welfare, in which cases that clear storage window by window also differ by the windows' error. @param {Case[]} cases */
export const welfareNoise = (cases) =>
  Math.max(...cases.map((c) => Math.max(noise(c), c.figure("windows") > 1 ? 5e-4 * Math.abs(c.figure("total_cost")) : 0)));

/**
 * "is X in every case" or "ranges from X in A to Y in B", over the cases that have the figure.
 * @param {Case[]} cases @param {Measure} measure @param {(value: number) => string} say @returns {Child[]}
 */
export function across(cases, measure, say, all = "every case") {
  const known = cases.filter((c) => Number.isFinite(measure(c)));
  if (known.length === 0) return ["is not known"];
  const [low, high] = [greatest(known, (c) => -measure(c)), greatest(known, measure)];
  const [least, most] = [say(measure(low)), say(measure(high))];
  const where = (/** @type {Case} */ c) => {
    const alike = known.filter((other) => say(measure(other)) === say(measure(c)));
    return alike.length > 3 ? `${alike.length} cases` : html("span", {}, ...among(alike));
  };
  if (least !== most) return [`ranges from ${least} in `, where(low), ` to ${most} in `, where(high)];
  return [`is ${least}`, ...(cases.length === 1 ? [] : known.length === cases.length ? [` in ${all}`] : [" in ", where(low)])];
}

/** @param {Case} c @param {Case} against */
function loadChange(c, against) {
  const more = 100 * (c.figure("load_mwh") / against.figure("load_mwh") - 1);
  return Math.abs(more) >= 0.05 && `, with ${percent(Math.abs(more))} ${more > 0 ? "more" : "less"} load`;
}

/** Who gains and who pays in one case against another. @param {Case} c @param {Case} against @returns {Child[]} */
export function contrast(c, against) {
  const changes = PARTIES.map((party) => ({ subject: party.subject, change: gainOf(party, c, against) }))
    .filter(({ change }) => Math.abs(change) > noise(against))
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const side = (/** @type {number} */ sign, /** @type {string} */ verb) =>
    listed(
      changes
        .filter(({ change }) => sign * change > 0)
        .map(({ subject, change }, i) => `${subject} ${i ? "" : `${verb} `}${money(Math.abs(change))}`),
      PARTIES.length,
    );
  const moves = [side(1, "gain"), side(-1, "lose")].filter(Boolean).join("; ") || "nobody gains or loses";
  const curtailed = curtailedShare(c) - curtailedShare(against);
  return [
    "In ",
    named(c),
    loadChange(c, against),
    `, ${moves}.`,
    Math.abs(curtailed) >= 0.05 && ` Curtailment ${curtailed > 0 ? "rises" : "falls"} to ${percent(curtailedShare(c))}.`,
  ];
}

/**
 * The largest gain and the largest loss among some changes, each with every case in which it is as large as far as a sentence shows.
 * @param {{ c: Case, who: string, change: number }[]} changes @param {number} least
 */
export function gainAndLoss(changes, least) {
  let before = "";
  return [1, -1].map((sign) => {
    const top = greatest(changes, (one) => sign * one.change);
    if (!(sign * top.change > least)) return undefined;
    const tied = changes
      .filter(({ who, change }) => who === top.who && (money(change) === money(top.change) || sign * (top.change - change) <= least / 100))
      .map(({ c }) => c);
    const names = JSON.stringify(tied.map((c) => c.name));
    const where = tied.length > 1 && names === before ? ["the same cases"] : among(tied);
    before = names;
    return { who: top.who, amount: money(Math.abs(top.change)), where };
  });
}

/** The largest gain and the largest loss of any party, against the first case. @param {Case[]} cases @returns {Child[][]} */
export function extremes(cases) {
  const changes = cases.flatMap((c) => PARTIES.map((party) => ({ c, who: party.subject, change: gainOf(party, c, cases[0]) })));
  const [gain, loss] = gainAndLoss(changes, noise(cases[0])).map((top, i) =>
    top ? [`the largest ${i ? "loss" : "gain"} is ${top.amount}, for ${top.who} in `, ...top.where] : [`nobody ${i ? "loses" : "gains"}`],
  );
  const lead = ["Against ", named(cases[0]), beforeAssets(cases), ", "];
  return cases.length > 2 && gain.length + loss.length > 2 ? [[...lead, ...gain, "; ", ...loss, "."]] : [];
}

/** @param {Case[]} cases */
export const beforeAssets = (cases) =>
  cases.some((c) => addedCost(c) !== addedCost(cases[0]) || uncosted(c, cases[0])) && " and before the cost of added assets";

/** What a market study's figures do not count. @param {Case[]} cases */
export function leftOut(cases) {
  const hours = cases.map(read("hours"));
  const year = hours.every((span) => span >= 8736 && span <= 8784);
  const rules = differences(cases, "rule");
  return [
    !year &&
      (hours.every((span) => span === hours[0])
        ? `Sums are for ${counted(hours[0], "hour")}, and are not scaled to a year.`
        : `The cases cover from ${fixed(Math.min(...hours))} to ${fixed(Math.max(...hours))} hours, so their sums do not compare.`),
    "link_investment" in cases[0].summary || cases.some((c) => addedCost(c) > 0)
      ? "Only the added assets have a cost of building; all other plants and cables are taken as given."
      : "Plants and cables are taken as given, with no cost of building them.",
    cases.some((c) => c.figure("contracts") > 0) && "Welfare puts no value on steadier revenue, which is what a contract is for.",
    rules.some((key) => key.startsWith("bidding.")) &&
      rules.some((key) => key.startsWith("contract")) &&
      "The cases differ in how farms bid as well as in their contracts, so a change may come from either.",
    rules.some((key) => /^flow_based\.(contingencies|frm)$/.test(key)) &&
      "Nothing fails in the study, so a margin or a rule against outages shows only what it costs, and not the security that it buys.",
    rules.includes("redispatch.enabled") && "A case without redispatch may look cheaper because its grid cannot carry its schedule.",
    differences(cases, "assumption").includes("market.co2_price") &&
      "CO₂ counts as a cost at each case's own price, so a lower price shows as a gain. Who sells the allowances is not counted.",
    cases.some((c) => loadValueChange(c, cases[0]) !== 0) &&
      "Where the load differs, gains count what consumers pay, and no value of the load itself.",
    cases.some((c) => c.json("settings")?.wind?.some((/** @type {any} */ wind) => wind.weather === "synthetic")) &&
      "The wind is synthetic.",
  ];
}

/** @param {Case[]} cases @returns {Child[][]} */
export function offshoreFindings(cases) {
  const atSea = cases.some((c) => c.figure("offshore_available_mwh") > 0);
  const ifAny = (/** @type {string} */ lead, /** @type {string} */ column) =>
    cases.some((c) => Math.abs(c.figure(column)) > 0.5) ? [lead, ...across(cases, read(column), money)] : [];
  /** @type {Child[][]} */
  const findings = [];
  if (atSea) {
    findings.push([
      "Offshore wind's revenue ",
      ...across(cases, read("offshore_total_revenue"), money),
      ". The share of its energy that is curtailed ",
      ...across(cases, curtailedShare, percent),
      ".",
    ]);
  }
  if (cases.some((c) => c.figure("contracts") > 0)) {
    findings.push([
      "Net public spending on contracts ",
      ...across(cases, read("public_spending"), money),
      ...ifAny(". What congestion rent pays for them ", "rent_payments"),
      ...ifAny(". What private buyers pay above the market ", "private_payments"),
      ...(atSea
        ? [". The standard deviation of the farms' hourly revenue ", ...across(cases, read("offshore_revenue_sd_hour"), money)]
        : []),
      ".",
      cases[0].table("farms").filter((row) => row.offshore !== 0).length > 1 &&
        " That is of all farms together, where their differences cancel: one farm may bear more risk.",
    ]);
  }
  return findings;
}

/** @param {Case[]} cases @returns {Child[][]} */
export const co2Findings = (cases) =>
  cases.some((c) => c.figure("co2_tonnes") > 0) ? [["The CO₂ emitted ", ...across(cases, read("co2_tonnes"), mass), "."]] : [];

/** What a reader must know before trusting the figures. @param {Case[]} cases */
export function cautions(cases) {
  /** @type {[(c: Case) => boolean, string, string][]} */
  const checks = [
    [(c) => c.figure("unserved_mwh") > 0.01, "Load is shed in", "It counts as cost, at the value of lost load."],
    [(c) => c.figure("dumped_mwh") > 0, "Power that must run is dumped in", "It counts as cost, at the price floor."],
    [(c) => c.figure("unsettled_snapshots") > 0, "Bidding did not settle in some snapshots of", "Those show its last round."],
    [
      (c) =>
        c
          .table("limits")
          .some(
            (row) => row.final > row.most + 0.1 + 1e-3 * Math.abs(row.most) || row.final < row.least - 0.1 - 1e-3 * Math.abs(row.least),
          ),
      "A limit over the study is broken in",
      "",
    ],
    [(c) => c.figure("rent_shortfall") > 0.01, "Congestion rent does not cover the contracts paid from it in", ""],
    [(c) => c.figure("out_of_time") > 0, "The time limit ended the search in", ""],
    [(c) => c.figure("responses_settled") === 0, "Best responses did not settle in", ""],
    [
      (c) => c.figure("grids") > 0 && c.figure("hours") < 52 * 168,
      "Less than a year is scaled up to one in",
      "The figures hold only if its hours are typical.",
    ],
    [
      (c) => c.table("projects").some((row) => Math.abs(row.unserved_mwh_change) > 1e-3),
      "Projects change how much load is shed in",
      "That counts at the value of lost load, and may be much of their benefit.",
    ],
    [(c) => c.outdated, "Earlier results, made from other settings or input files, are shown for", ""],
    [
      (c) => !sameDemand(c, cases[0]),
      "The load, or the value put on it, differs from the first case's in",
      "Welfare and consumers' surplus count that value, so they do not compare like with like.",
    ],
  ];
  return checks
    .filter(([applies]) => cases.some(applies))
    .map(([applies, lead, more]) => `${lead} ${listed(cases.filter(applies).map((c) => c.name))}. ${more}`);
}
