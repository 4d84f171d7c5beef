import { GREY, PARTS } from "./colours.js";
import { loadValueChange } from "./likeness.js";
import { sum } from "./numbers.js";

/** @import { Case } from "./report-data.js" */
/** @typedef {{ name: string, subject: string, colour: string, gets: (c: Case) => number }} Party */

/** @param {Case} c @param {string} column */
const of = (c, column) => c.figure(column) || 0;

const OPERATORS_PAY = ["rent_payments", "imbalance_payments", "link_investment"];

/** What operators pay for redispatch. In results that have no such column, that is its cost. @param {Case} c */
export const redispatchBill = (c) => c.summary.redispatch_payments ?? of(c, "redispatch_cost");

/** @param {Case} c */
const toFarms = (c) => of(c, "offshore_total_revenue") + of(c, "offshore_redispatch_surplus");

/** @type {Party[]} */
const KNOWN = [
  { name: "Consumers", subject: "consumers", colour: PARTS.slate, gets: (c) => of(c, "consumer_surplus") },
  { name: "Offshore farms", subject: "offshore farms", colour: PARTS.navy, gets: toFarms },
  {
    name: "Other producers",
    subject: "other producers",
    colour: PARTS.sky,
    gets: (c) => of(c, "producer_surplus") - toFarms(c) - of(c, "electrolyser_investment"),
  },
  {
    name: "Grid operators",
    subject: "grid operators",
    colour: PARTS.sand,
    gets: (c) => of(c, "congestion_rent") - redispatchBill(c) - sum(OPERATORS_PAY.map((column) => of(c, column))),
  },
  { name: "Taxpayers", subject: "taxpayers", colour: PARTS.wine, gets: (c) => -of(c, "public_spending") },
  { name: "Private buyers", subject: "private buyers", colour: PARTS.coral, gets: (c) => -of(c, "private_payments") },
];

/** What each party gets. The last takes up whatever else welfare counts, so they always add up to it. @type {Party[]} */
export const PARTIES = [
  ...KNOWN,
  { name: "Others", subject: "others", colour: GREY, gets: (c) => of(c, "welfare") - sum(KNOWN.map(({ gets }) => gets(c))) },
];

/** Consumers gain by paying less, and not by there being more load. @param {Party} party @param {Case} c @param {Case} against */
export const gainOf = (party, c, against) => party.gets(c) - party.gets(against) - (party === KNOWN[0] ? loadValueChange(c, against) : 0);

/** @param {Case} c */
export const partiesNote = (c) =>
  "Farms count with their revenue and contract payments; any running cost of theirs falls to other " +
  "producers. Grid operators keep the congestion rent, less the bill for redispatch and the rights paid from it." +
  " Whatever that bill exceeds the cost by goes to the farms and plants that are moved." +
  (of(c, "imbalance_mwh") > 0 ? " They settle the farms' imbalances." : "") +
  (of(c, "offshore_buy_back") !== 0 ? " What farms buy back of unpaid curtailment lowers the bill." : "") +
  (of(c, "private_payments") !== 0 ? " Private buyers bear their purchase agreements." : "") +
  ("link_investment" in c.summary ? " They also pay for new links, and other producers for electrolysers." : "");

/** Of the available offshore energy, in percent, after redispatch. @param {Case} c */
export const curtailedShare = (c) =>
  100 * (1 - c.figure("offshore_delivered_mwh") / (c.figure("offshore_true_available_mwh") || c.figure("offshore_available_mwh")));
