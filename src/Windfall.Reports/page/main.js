// Lays the page out. A new view is a Figure in a file of its own, and a word in one of these lists.
import * as assessment from "./assessment.js";
import { auctionFindings, strikeSensitivity, whoPays } from "./auction-findings.js";
import { costInAll, revenueNeeded } from "./auction-risk.js";
import * as auction from "./auction.js";
import { carriers } from "./carriers.js";
import { contractList, contractPayers, curtailedHours } from "./contracts.js";
import { countryGainMap, countryGains, countryParts, countryTotals } from "./countries.js";
import { chooseOpening, snapshotControl } from "./detail.js";
import { html } from "./dom.js";
import { domain } from "./domain.js";
import { farmEarnings, farmOffers, farmRevenueOverTime, farmTerms } from "./farm.js";
import { offers, priceClasses, revenue, revenueSpread, volumes } from "./farms.js";
import { mount } from "./figure.js";
import { flexibility, stateOfCharge } from "./flexibility.js";
import { footer, omissions } from "./footer.js";
import { bound, investmentFindings, plan, search } from "./investment.js";
import * as later from "./later.js";
import { map } from "./map.js";
import { marketOf } from "./market-data.js";
import { findings } from "./market-findings.js";
import { plantMeritOrder } from "./merit.js";
import { counted, listed, useCurrency } from "./numbers.js";
import { caseDescriptions, caseSelect, comparison, gains, welfareSplit } from "./overview.js";
import { bindingLimits, duration, priceSeries, priceSpread } from "./prices.js";
import { againstPerfect } from "./redispatch.js";
import { loadReport } from "./report-data.js";
import { SCORES } from "./scores.js";
import * as sectors from "./sectors.js";
import { State } from "./state.js";
import { sweep, tornado } from "./sweep.js";
import { why } from "./why.js";

/** @import { Figure, Section } from "./figure.js" */

/** @type {Section[]} */
const MARKET = [
  SCORES,
  { id: "countries", title: "Countries", figures: [countryParts, countryGainMap, countryTotals] },
  { id: "map", title: "Map", figures: [map] },
  { id: "prices", title: "Prices", figures: [duration, priceSpread, priceSeries, why] },
  { id: "intraday", title: "Intraday", figures: [later.intradayZones, later.intradayPrice, later.intradayCountries] },
  { id: "explicit", title: "Explicit trading", figures: [later.explicitLinks, later.explicitFlow] },
  { id: "limits", title: "Grid limits", figures: [bindingLimits, domain] },
  { id: "output", title: "Output", figures: [carriers, plantMeritOrder, sectors.commitment, sectors.studyLimits, sectors.limitPrice] },
  { id: "offshore", title: "Offshore wind", figures: [volumes, curtailedHours, offers, priceClasses, revenue, revenueSpread] },
  { id: "contracts", title: "Contracts", figures: [contractPayers, contractList] },
  { id: "farm", title: "One farm", figures: [farmEarnings, farmTerms, farmRevenueOverTime, farmOffers] },
  { id: "flexible", title: "Storage and flexible demand", figures: [flexibility, stateOfCharge] },
  {
    id: "sectors",
    title: "Other carriers",
    figures: [sectors.converters, sectors.converterFlow, sectors.carrierPrices, sectors.carrierPrice],
  },
  { id: "welfare", title: "Welfare", figures: [welfareSplit] },
];

/**
 * By command. The summary compares the cases; the sections follow the chosen one.
 * @type {Record<string, { name: string, summary: Figure[], sections: Section[] }>} */
const REPORTS = {
  run: {
    name: "Market study",
    summary: [findings, tornado, sweep, caseDescriptions, comparison, gains, countryGains, againstPerfect],
    sections: MARKET,
  },
  invest: {
    name: "Investment study",
    summary: [investmentFindings, tornado, sweep, caseDescriptions, bound, gains, countryGains],
    sections: [{ id: "plan", title: "The plan", figures: [plan, search] }, ...MARKET],
  },
  assess: {
    name: "Project assessment",
    summary: [assessment.assessmentFindings, tornado, sweep, caseDescriptions, assessment.projectWorth],
    sections: [
      { id: "countries", title: "Countries", figures: [assessment.netBenefit, assessment.projectMap, assessment.benefitParts] },
      { id: "transfers", title: "Transfers", figures: [assessment.costSharing] },
    ],
  },
  auction: {
    name: "Auction study",
    summary: [
      auctionFindings,
      tornado,
      sweep,
      caseDescriptions,
      auction.auctionComparison,
      revenueNeeded,
      costInAll,
      whoPays,
      auction.clearingPrices,
    ],
    sections: [
      { id: "bids", title: "Bids", figures: [auction.meritOrder, auction.bidDistribution, strikeSensitivity] },
      { id: "awards", title: "Awards", figures: [auction.priceDistribution, auction.winners] },
      { id: "strategy", title: "Strategy", figures: [auction.expectedProfit, auction.winProbability] },
    ],
  },
};

/** @param {State["report"]} report */
const currencyOf = (report) => report.currency || report.cases[0].summary.currency || "";

/** @param {State} state */
function scope({ report, now }) {
  const market = marketOf(now.case);
  const labels = market?.time.labels ?? [];
  const day = (/** @type {string} */ label) => (labels.length > 24 ? label.replace(/^(\d{4}-\d\d-\d\d)[ T].*/, "$1") : label);
  return [
    counted(report.caseCount, "case"),
    market && counted(labels.length, "snapshot") + (labels.length > 1 ? `, ${day(labels[0])} to ${day(labels[labels.length - 1])}` : ""),
    market && counted(market.grid.buses.length, "bus", "buses"),
    now.case.figure("runs") > 0 && counted(now.case.figure("runs"), "run"),
    `money in ${currencyOf(report) || "the currency of the inputs"}`,
  ]
    .filter(Boolean)
    .join(" · ");
}

/** @param {HTMLElement} parent @param {HTMLElement} nav @param {Section} section @param {State} state */
function addSection(parent, nav, { id, title, figures }, state) {
  const element = parent.appendChild(html("section", { id }, html("h2", {}, title)));
  const link = nav.appendChild(html("a", { href: `#${id}` }, title));
  for (const figure of figures) mount(element, figure, state);
  const hideIfEmpty = () => {
    element.hidden = link.hidden = !element.querySelector("figure:not([hidden])");
  };
  hideIfEmpty();
  state.watch(["case", "against"], hideIfEmpty);
}

const state = new State(await loadReport());
const { name, summary, sections } = REPORTS[state.report.command];
useCurrency(currencyOf(state.report));
chooseOpening(state);
const [main, nav, detail] = [html("main"), html("nav"), html("div")];
document.querySelector("main")?.replaceWith(main);
main.append(
  html(
    "header",
    {},
    html("p", { class: "eyebrow" }, `Windfall · ${name}`),
    html("h1", {}, state.report.title),
    ...(state.report.description ?? "")
      .split(/\n\s*\n/)
      .map((paragraph) => paragraph.trim() && html("p", { class: "description" }, paragraph)),
    html("p", { class: "quiet" }, scope(state)),
    state.report.study.startsWith("built-in:") &&
      !state.report.description &&
      html("p", { class: "quiet" }, "A built-in example. It shows mechanisms, and forecasts nothing."),
    state.report.unfinished.length > 0 &&
      html("p", { id: "unfinished", class: "caution" }, `Not finished, and so left out: ${listed(state.report.unfinished)}.`),
    nav,
  ),
);
addSection(
  main,
  nav,
  { id: "summary", title: state.cases.length > 1 && state.report.command !== "assess" ? "What differs" : "In short", figures: summary },
  state,
);

const controls = html("div", { class: "controls" });
const others =
  state.report.command === "auction"
    ? []
    : state.report.command === "assess"
      ? [assessment.projectControls(state)]
      : snapshotControl(state);
const cases = caseSelect(state, "Case", "case");
controls.append(...(cases ? [cases] : []), ...others);
state.watch(["case"], () => cases && Object.assign(cases.control ?? {}, { selectedIndex: state.cases.indexOf(state.now.case) }));
if (cases || others.some((control) => !control.hidden)) detail.append(html("div", { class: "toolbar" }, controls));
main.append(detail);
for (const section of sections) addSection(detail, nav, section, state);

const left = omissions(state);
if (left) document.getElementById("summary")?.append(html("p", { id: "omissions", class: "note" }, left));
nav.append(html("a", { href: "#settings" }, "Settings"));
main.append(footer(state));
document.body.dataset.ready = "true";
