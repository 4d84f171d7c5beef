// The sentences at the top of a market report.
import { html } from "./dom.js";
import { counted, energy, fixed, greatest, listed, mass, money, percent } from "./numbers.js";
import { curtailedShare, PARTIES, redispatchBill } from "./parties.js";

/** @import { Child } from "./dom.js" */
/** @import { Case } from "./report-data.js" */
/** @typedef {(c: Case) => number} Measure */

/** @param {{ name: string }} c */
export const named = (c) => html("strong", {}, c.name);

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
export function across(cases, measure, say) {
  const known = cases.filter((c) => Number.isFinite(measure(c)));
  if (known.length === 0) return ["is not known"];
  const [low, high] = [greatest(known, (c) => -measure(c)), greatest(known, measure)];
  const [least, most] = [say(measure(low)), say(measure(high))];
  const where = (/** @type {Case} */ c) => {
    const alike = known.filter((other) => say(measure(other)) === say(measure(c)));
    return alike.length > 2 ? `${alike.length} cases` : html("span", {}, ...alike.flatMap((one, i) => [i > 0 && " and ", named(one)]));
  };
  if (least !== most) return [`ranges from ${least} in `, where(low), ` to ${most} in `, where(high)];
  return [`is ${least}`, ...(cases.length === 1 ? [] : known.length === cases.length ? [" in every case"] : [" in ", where(low)])];
}

/** @param {Case[]} cases @returns {Child[]} */
export function headline(cases) {
  const [first, welfare] = [cases[0], read("welfare")];
  if (cases.length === 1) {
    const redispatch = first.figure("redispatch_cost");
    return [
      `Serving ${energy(first.figure("load_mwh"))} of load costs ${money(first.figure("total_cost"))}`,
      redispatch > noise(first) && `, of which ${money(redispatch)} is redispatch`,
      redispatchBill(first) - redispatch > noise(first) && ` (which is billed at ${money(redispatchBill(first))})`,
      `. Consumers pay ${money(first.figure("consumer_payments"))}, and congestion rent is ${money(first.figure("congestion_rent"))}.`,
    ];
  }
  const [best, worst] = [greatest(cases, welfare), greatest(cases, (c) => -welfare(c))];
  const level = welfareNoise(cases);
  if (welfare(best) - welfare(worst) <= level) {
    const moved = PARTIES.some(({ gets }) => cases.some((c) => Math.abs(gets(c) - gets(first)) > noise(first)));
    return [
      `Welfare is the same in ${cases.length === 2 ? "both" : `all ${fixed(cases.length)}`} cases`,
      welfare(best) - welfare(worst) > noise(best) && ", within the error of clearing storage window by window",
      moved ? ": they differ in who gets the money." : ", and so is what each party gets.",
    ];
  }
  const ties = cases.filter((c) => welfare(best) - welfare(c) <= level);
  return [
    "Welfare is highest in ",
    named(ties[0]),
    ties.length > 1 && ` (level with ${counted(ties.length - 1, "other case")})`,
    `, ${money(welfare(best) - welfare(worst))} above `,
    named(worst),
    cases.length > 2 ? ", where it is lowest." : ".",
  ];
}

/** Who gains and who pays in one case against another. @param {Case} c @param {Case} against @returns {Child[]} */
export function contrast(c, against) {
  const changes = PARTIES.map(({ subject, gets }) => ({ subject, change: gets(c) - gets(against) }))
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
    `, ${moves}.`,
    Math.abs(curtailed) >= 0.05 && ` Curtailment ${curtailed > 0 ? "rises" : "falls"} to ${percent(curtailedShare(c))}.`,
  ];
}

/** The largest gain and the largest loss of any party, against the first case. @param {Case[]} cases @returns {Child[][]} */
export function extremes(cases) {
  const changes = cases.flatMap((c) => PARTIES.map(({ subject, gets }) => ({ c, subject, change: gets(c) - gets(cases[0]) })));
  const [gain, loss] = [1, -1].map((sign) => {
    const { c, subject, change } = greatest(changes, (one) => sign * one.change);
    const clause = `the largest ${sign > 0 ? "gain" : "loss"} is ${money(Math.abs(change))}, for ${subject} in `;
    return sign * change > noise(cases[0]) ? [clause, named(c)] : [`nobody ${sign > 0 ? "gains" : "loses"}`];
  });
  return cases.length > 2 && gain.length + loss.length > 2 ? [["Against ", named(cases[0]), ", ", ...gain, "; ", ...loss, "."]] : [];
}

/** @param {Case[]} cases @returns {Child[][]} */
export function offshoreFindings(cases) {
  if (!cases.some((c) => c.figure("offshore_available_mwh") > 0)) return [];
  const findings = [
    [
      "Offshore wind's revenue ",
      ...across(cases, read("offshore_total_revenue"), money),
      ". The share of its energy that is curtailed ",
      ...across(cases, curtailedShare, percent),
      ".",
    ],
  ];
  if (cases.some((c) => c.figure("contracts") > 0)) {
    findings.push([
      "Net public spending on contracts ",
      ...across(cases, read("public_spending"), money),
      ". The standard deviation of the farms' hourly revenue ",
      ...across(cases, read("offshore_revenue_sd_hour"), money),
      ".",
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
      (c) => Math.abs(c.figure("load_mwh") / cases[0].figure("load_mwh") - 1) > 1e-6,
      "The load differs from the first case's in",
      "Welfare counts the value of that load, so it does not compare like with like.",
    ],
  ];
  return checks
    .filter(([applies]) => cases.some(applies))
    .map(([applies, lead, more]) => `${lead} ${listed(cases.filter(applies).map((c) => c.name))}. ${more}`);
}
