import { countryFindings } from "./countries.js";
import { html } from "./dom.js";
import { strikeFindings } from "./farm.js";
import { co2Findings, extremes, leftOut, offshoreFindings } from "./findings.js";
import { laterFindings } from "./later.js";
import { likeGroups } from "./likeness.js";
import { summaryText } from "./overview.js";
import { assetFindings, groupFindings, groupRanking, headline } from "./ranking.js";
import { redispatchFindings } from "./redispatch.js";

/** @import { Case } from "./report-data.js" */

const MOST_APART = 2;
const FINDINGS = [
  assetFindings,
  extremes,
  countryFindings,
  offshoreFindings,
  strikeFindings,
  co2Findings,
  laterFindings,
  redispatchFindings,
];

/** A study of a few worlds, each with several cases, has its findings world by world. @param {Case[]} cases */
function findingsIn(cases) {
  const groups = likeGroups(cases);
  const of = (/** @type {Case[]} */ some) => FINDINGS.flatMap((find) => find(some));
  if (groups.length === 1 || groups.length > MOST_APART || groups.some((group) => group.length === 1)) {
    return [...groupFindings(cases), ...of(cases)];
  }
  return groups.map((group) => [...groupRanking(group, cases), html("ul", {}, ...of(group).map((finding) => html("li", {}, ...finding)))]);
}

/** The top of a market study's report. @type {import("./figure.js").Figure} */
export const findings = {
  id: "findings",
  on: [],
  view: ({ cases }) => ({ body: summaryText(headline(cases), findingsIn(cases), cases, leftOut(cases)) }),
};
