// The first sentence of a market report: which case is best, among those that may be compared.
import { html } from "./dom.js";
import { across, among, named, noise, read, welfareNoise } from "./findings.js";
import { addedCost, assumed, likeGroups, netWelfare, uncosted, unlike } from "./likeness.js";
import { counted, energy, fixed, greatest, listed, money, signedMoney } from "./numbers.js";
import { PARTIES, redispatchBill } from "./parties.js";

/** @import { Child } from "./dom.js" */
/** @import { Case } from "./report-data.js" */

const MOST_GROUPS = 6;
const MOST_ASSETS = 6;

/** @param {Case} c @returns {Child[]} */
function alone(c) {
  const redispatch = c.figure("redispatch_cost");
  return [
    `Serving ${energy(c.figure("load_mwh"))} of load costs ${money(c.figure("total_cost"))}`,
    redispatch > noise(c) && `, of which ${money(redispatch)} is redispatch`,
    redispatchBill(c) - redispatch > noise(c) && ` (which is billed at ${money(redispatchBill(c))})`,
    `. Consumers pay ${money(c.figure("consumer_payments"))}, and congestion rent is ${money(c.figure("congestion_rent"))}.`,
    addedCost(c) > 0 && ` The added assets cost a further ${money(addedCost(c))}.`,
  ];
}

/** @param {Case[]} cases */
const costsDiffer = (cases) => cases.some((c) => addedCost(c) !== addedCost(cases[0]));

/** @param {Case[]} cases Which assume the same world. @returns {Child[]} */
function ranked(cases) {
  const [best, worst] = [greatest(cases, netWelfare), greatest(cases, (c) => -netWelfare(c))];
  const [level, spread] = [welfareNoise(cases), netWelfare(best) - netWelfare(worst)];
  const welfare = costsDiffer(cases)
    ? "Net of what the added assets cost, welfare"
    : cases.some((c) => uncosted(c, cases[0]))
      ? "Before the cost of the assets in which they differ, welfare"
      : "Welfare";
  if (spread <= level) {
    const moved = PARTIES.some(({ gets }) => cases.some((c) => Math.abs(gets(c) - gets(cases[0])) > noise(cases[0])));
    return [
      `${welfare} is the same in ${cases.length === 2 ? "both" : `all ${fixed(cases.length)}`} cases`,
      spread > noise(best) && ", within the error of clearing storage window by window",
      moved ? ": they differ in who gets the money." : ", and so is what each party gets.",
    ];
  }
  const top = cases.filter((c) => netWelfare(best) - netWelfare(c) <= level);
  const bottom = cases.filter((c) => !top.includes(c) && netWelfare(c) - netWelfare(worst) <= level);
  return [
    `${welfare} is highest${top.length > 1 ? ", and level," : ""} in `,
    ...among(top),
    `. That is ${money(spread)} above `,
    ...among(bottom),
    top.length + bottom.length < cases.length ? ", where it is lowest." : ".",
  ];
}

/** @param {Case[]} cases @returns {Child[]} */
export function headline(cases) {
  if (cases.length === 1) return alone(cases[0]);
  if (likeGroups(cases).length === 1) return ranked(cases);
  const lead = `The cases differ in what they assume (${unlike(cases)}), so none is best of all.`;
  return likeGroups(cases).some((group) => group.length === 1)
    ? [lead, " The cost of serving the load ", ...across(cases, read("total_cost"), money), "."]
    : [lead, " Each is ranked among those that assume the same."];
}

/** The ranking within a set of cases that assume the same. @param {Case[]} group @param {Case[]} cases @returns {Child[]} */
export function groupRanking(group, cases) {
  const world = likeGroups(cases).every((one) => one.length > 1) && assumed(group[0], cases);
  return [...(world ? [html("strong", {}, `With ${world}. `)] : [...among(group, 3), " assume the same. "]), ...ranked(group)];
}

/** A ranking for each such set, if there are several. @param {Case[]} cases @returns {Child[][]} */
export function groupFindings(cases) {
  const all = likeGroups(cases);
  const groups = all.length > 1 ? all.filter((group) => group.length > 1) : [];
  const isLevel = (/** @type {Case[]} */ group) =>
    group.every((c) => !uncosted(c, group[0]) && addedCost(c) === addedCost(group[0])) &&
    Math.max(...group.map(netWelfare)) - Math.min(...group.map(netWelfare)) <= welfareNoise(group);
  if (groups.length > 2 && groups.every(isLevel)) {
    return [[`Welfare is level within each of the ${fixed(groups.length)} sets of cases that assume the same.`]];
  }
  const findings = groups.slice(0, MOST_GROUPS).map((group) => groupRanking(group, cases));
  const more = groups.length - MOST_GROUPS;
  return more > 0 ? [...findings, [`The table has ${counted(more, "more such set")} of cases.`]] : findings;
}

/** What each case's assets add to welfare, and what they cost. @param {Case[]} cases @returns {Child[][]} */
export function assetFindings(cases) {
  const pairs = likeGroups(cases).flatMap((group) => group.slice(1).map((c) => ({ c, base: group[0] })));
  const costed = pairs.filter(({ c, base }) => addedCost(c) !== addedCost(base));
  const free = pairs.filter(({ c, base }) => uncosted(c, base)).map(({ c }) => c.name);
  const findings = costed.slice(0, MOST_ASSETS).map(({ c, base }) => {
    const [gain, cost] = [c.figure("welfare") - base.figure("welfare"), addedCost(c) - addedCost(base)];
    return [
      "Against ",
      named(base),
      ", ",
      named(c),
      ` ${gain < 0 ? "loses" : "gains"} ${money(Math.abs(gain))} of welfare and its assets cost ${money(Math.abs(cost))} `,
      `${cost > 0 ? "more" : "less"}: ${signedMoney(gain - cost)} net`,
      Math.abs(gain - cost) <= welfareNoise([c, base]) && ", which is within the error of the calculation",
      ".",
    ];
  });
  if (costed.length > MOST_ASSETS) findings.push([`The table has ${counted(costed.length - MOST_ASSETS, "more case")} with added assets.`]);
  if (free.length > 0)
    findings.push([`The study puts no cost on the assets that differ in ${listed(free)}, so it cannot say if they pay.`]);
  return findings;
}
