import { barChart, cutNote, GRID, lineChart, rangeChart, uprights, valueAxis } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { html, select } from "./dom.js";
import { fixed, greatest, listed, MEGAWATTS, money, moneyScale, PERCENT, percent, PRICE } from "./numbers.js";
import { telling } from "./overview.js";
import { caseColumn } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case, Row } from "./report-data.js" */

const UNLIKE_PRICES = "Prices compare only between cases with the same contract.";
const TIMES = { unit: "times", per: 1, decimals: 2 };
const DENSITY = { unit: "% per unit of price", per: 1, decimals: 2 };

/** @param {number} value */
const price = (value) => fixed(value, 2);

/** The unit of price in the auction file's own currency. @param {Case} c */
const priceIn = (c) => ({ ...PRICE, unit: `${c.summary.currency || "money"}/MWh` });

/** @param {Row[]} rows @param {string} name @param {number} times @returns {number[]} */
const column = (rows, name, times = 1) => rows.map((row) => times * row[name]);

/** @type {Figure} */
export const auctionComparison = {
  id: "comparison",
  on: [],
  view({ cases }) {
    const [summaries, unit] = [cases.map((c) => c.summary), priceIn(cases[0])];
    const of = (/** @type {string} */ name, times = 1) => summaries.map((summary) => times * (summary[name] ?? NaN));
    const yearly = (/** @type {string} */ title, /** @type {string} */ name) => ({ title, values: of(name), scale: moneyScale(of(name)) });
    return {
      open: true,
      notes: [new Set(summaries.map(({ contract }) => contract)).size > 1 && UNLIKE_PRICES],
      table: telling([
        caseColumn(cases),
        { title: "Mean price", values: of("mean_price"), scale: unit },
        { title: "Standard error", values: of("mean_price_se"), scale: { ...unit, decimals: 3 } },
        { title: "Strike needed", values: of("strike_needed"), scale: unit },
        { title: "Of which for risk", values: of("risk_premium"), scale: unit },
        { title: "Awarded", values: of("mean_awarded_mw"), scale: MEGAWATTS },
        yearly("Public bill a year", "public_bill"),
        yearly("Redispatch a year", "redispatch_cost"),
        yearly("Congestion rent a year", "congestion_rent"),
        { title: "Winner's curse", values: of("winners_curse", 100), scale: PERCENT },
      ]),
    };
  },
};

/** @type {Figure} */
export const clearingPrices = {
  id: "clearing-prices",
  on: [],
  view({ cases }, { width }) {
    // A year's price over several pots is a blend that nobody is paid.
    const byPot = cases.some((c) => c.table("pots").length > 1);
    const [file, key, noun] = byPot ? ["pots", "name", "Pot and group"] : ["years", "delivery_year", "Delivery year"];
    const years = cases.flatMap((c) => c.table(file).map((row) => ({ c, row })));
    if (years.length === 0) return undefined;
    const [table, scale] = [years.map(({ row }) => row), priceIn(cases[0])];
    const rows = years.map(({ c, row }) => (cases.length > 1 ? `${c.name}, ${row[key]}` : row[key]));
    const columns = [
      ["P10", "price_p10"],
      ["Mean", "mean_price"],
      ["P90", "price_p90"],
    ].map(([title, name]) => ({ title, values: column(table, name), scale }));
    return {
      title: `Clearing price by ${noun.toLowerCase()}`,
      chart: rangeChart({ rows, colours: years.map(({ c }) => c.colour), columns, title: "Price", scale, width }),
      table: [{ title: noun, values: rows }, ...columns, { title: "Awarded", values: column(table, "mean_awarded_mw"), scale: MEGAWATTS }],
      notes: [
        `The dot is the mean, and the bar holds the middle 80% of the runs in which ${byPot ? "it" : "the year"} has a winner.`,
        new Set(cases.map((c) => c.summary.contract)).size > 1 && UNLIKE_PRICES,
        cutNote(rows.length),
      ],
    };
  },
};

/**
 * Histograms of prices, as densities since their bins differ in width. One is drawn in the case's colour over the others.
 * @param {string} id @param {string} file @param {string} key @param {string} label @param {string} noun @returns {Figure}
 */
function distribution(id, file, key, label, noun) {
  let wanted = "";
  return {
    id,
    on: ["case"],
    view({ now }, { redraw }) {
      const [bins, scale] = [now.case.table(file), priceIn(now.case)];
      const names = [...new Set(bins.map((bin) => bin[key]))];
      if (names.length === 0) return undefined;
      const chosen = names.includes(wanted) ? wanted : names[0];
      const lines = names.map((name) => {
        const points = bins
          .filter((bin) => bin[key] === name)
          .flatMap(({ from, to, probability }, i, own) => {
            const height = (100 * probability) / Math.max(to - from, 0.01);
            return [
              ...(own[i - 1]?.to === from ? [] : [[from, 0]]),
              [from, height],
              [to, height],
              ...(own[i + 1]?.from === to ? [] : [[to, 0]]),
            ];
          });
        const style = name === chosen ? { z: 3, areaStyle: { opacity: 0.3 } } : { lineStyle: { width: 1, opacity: 0.7 } };
        return { name, points, style, colour: name === chosen ? now.case.colour : PARTS.slate };
      });
      const chart = lineChart({ lines, x: [noun, scale], y: ["Runs", DENSITY], xAxis: { scale: true }, height: 280 });
      return {
        notes: [
          key === "delivery_year" &&
            now.case.table("pots").length > 1 &&
            "A year's price is the mean over its pots and groups, by capacity.",
        ],
        title: `Distribution of ${noun.toLowerCase()}s: ${now.case.name}`,
        controls: [
          names.length > 1 &&
            select(label, names, names.indexOf(chosen), (index) => {
              wanted = names[index];
              redraw();
            }),
        ],
        legend: [
          { name: chosen, colour: now.case.colour },
          ...(names.length > 1
            ? [
                {
                  name: listed(
                    names.filter((name) => name !== chosen),
                    3,
                  ),
                  colour: PARTS.slate,
                  shape: "line",
                },
              ]
            : []),
        ],
        chart: { ...chart, option: { ...chart.option, tooltip: undefined } },
        table: [
          { title: label, values: bins.map((bin) => bin[key]) },
          { title: "From", values: column(bins, "from"), scale },
          { title: "To", values: column(bins, "to"), scale },
          { title: "Runs", values: column(bins, "probability", 100), scale: PERCENT },
        ],
      };
    },
  };
}

export const priceDistribution = distribution(
  "price-distribution",
  "price-distribution",
  "delivery_year",
  "Delivery year",
  "Clearing price",
);
export const bidDistribution = distribution("bid-distribution", "bid-distribution", "project", "Project", "Bid");

/** @type {Figure} */
export const meritOrder = {
  id: "merit-order",
  on: ["case"],
  view({ now }, { width }) {
    const [bids, scale] = [now.case.table("merit-order"), priceIn(now.case)];
    if (bids.length === 0) return undefined;
    const renderItem = (/** @type {any} */ { dataIndex }, /** @type {any} */ api) => {
      const { project, cumulative_mw: end, bid_mw: mw, bid_p5: low, bid_p50: median, bid_p95: high } = bids[dataIndex];
      const [[x, y], [right, floor], [middle, y1], [, y2]] = [
        [end - mw, median],
        [end, 0],
        [end - mw / 2, low],
        [0, high],
      ].map((at) => api.coord(at));
      const name = { text: project, fill: INK, verticalAlign: "middle", font: api.font({}), width: floor - y1 - 12, overflow: "truncate" };
      return {
        type: "group",
        children: [
          { type: "rect", shape: { x, y, width: right - x, height: floor - y }, style: { fill: `${now.case.colour}55`, stroke: "#fff" } },
          { type: "line", shape: { x1: middle, y1, x2: middle, y2 }, style: { stroke: now.case.colour, lineWidth: 2 } },
          { type: "text", x: middle, y: floor - 6, rotation: Math.PI / 2, style: name, ignore: right - x < 11 },
        ],
      };
    };
    const data = bids.map((bid) => [bid.cumulative_mw - bid.bid_mw, bid.cumulative_mw, bid.bid_p95, Math.min(bid.bid_p5, 0)]);
    const formatter = (/** @type {any} */ { dataIndex: i }) => html("div", {}, `${bids[i].project}: ${price(bids[i].bid_p50)}`);
    const awarded = now.case.figure("mean_awarded_mw");
    return {
      title: `Merit order: ${now.case.name}`,
      says: [
        html("strong", {}, bids[0].project),
        ` has the lowest median bid, ${price(bids[0].bid_p50)}. ` +
          `Of ${fixed(bids[bids.length - 1].cumulative_mw)} MW on offer, ${fixed(awarded)} MW is awarded on average.`,
      ],
      chart: {
        height: width < 600 ? 340 : 380,
        option: {
          grid: { ...GRID, top: 22 },
          tooltip: { confine: true, formatter },
          xAxis: valueAxis("Capacity on offer, MW", { splitLine: { show: false } }),
          yAxis: valueAxis(`Bid, ${scale.unit}`),
          series: /** @type {any} */ ([
            { type: "custom", renderItem, data, encode: { x: [0, 1], y: [2, 3] } },
            { type: "line", data: [], markLine: uprights(now.case.table("pots").length > 1 ? [] : [[awarded, "awarded"]]) },
          ]),
        },
      },
      table: [
        { title: "Project", values: bids.map((bid) => bid.project) },
        { title: "Bid", values: column(bids, "bid_mw"), scale: MEGAWATTS },
        ...[5, 50, 95].map((share) => ({ title: `P${share}`, values: column(bids, `bid_p${share}`), scale })),
      ],
      notes: [
        "A block's height is the project's median bid, and its whisker holds the middle 90% of the runs.",
        now.case.table("pots").length > 1 && "All pots and groups stand in one order here, though each has its own limits.",
      ],
    };
  },
};

/** @type {Figure} */
export const winners = {
  id: "winners",
  on: ["case"],
  view({ now }, { width }) {
    const projects = now.case.table("projects").toSorted((a, b) => b.win_probability - a.win_probability);
    if (projects.length === 0) return undefined;
    const [rows, values, scale] = [projects.map((p) => p.name), column(projects, "win_probability", 100), priceIn(now.case)];
    return {
      title: `Who wins: ${now.case.name}`,
      chart: barChart({
        rows,
        series: [{ name: "Wins", colour: now.case.colour, values }],
        title: "Chance of an award",
        scale: PERCENT,
        width,
        max: 100,
      }),
      table: [
        { title: "Project", values: rows },
        { title: "Chance of an award", values, scale: PERCENT },
        { title: "Break-even strike", values: column(projects, "break_even"), scale },
        { title: "Expected profit", values: column(projects, "expected_profit_per_mwh"), scale },
        ...telling([
          { title: "Added for risk", values: column(projects, "risk_premium"), scale },
          { title: "Equity return at its price", values: column(projects, "equity_return_at_price", 100), scale: PERCENT },
          { title: "Least debt cover at its price", values: column(projects, "least_debt_cover_at_price"), scale: TIMES },
          { title: "Implied capex", values: column(projects, "implied_capex_per_mw"), scale: { ...TIMES, unit: "million/MW" } },
        ]),
      ],
      notes: [cutNote(rows.length)],
    };
  },
};

/** @param {string} id @param {string} name @param {string} title @param {(c: Case, best: Row) => Child[]} says @returns {Figure} */
const againstDeviation = (id, name, title, says) => ({
  id,
  on: ["case"],
  view({ now }) {
    const [sweep, unit] = [now.case.table("strategy"), priceIn(now.case)];
    if (sweep.length === 0) return undefined;
    const [scale, times] = name === "win_probability" ? [PERCENT, 100] : [unit, 1];
    const best = greatest(sweep, (row) => -Math.abs(row.deviation - now.case.figure("best_deviation")));
    const style = { showSymbol: true, symbol: "circle", markLine: uprights([[best.deviation, "best"]]) };
    const lines = [{ name: title, colour: now.case.colour, points: sweep.map((row) => [row.deviation, times * row[name]]), style }];
    const chart = lineChart({ lines, x: ["Added to the bid", unit], y: [title, scale], height: 280 });
    return {
      title: `${title} for ${now.case.summary.strategy_project}: ${now.case.name}`,
      says: says(now.case, best),
      chart: { ...chart, option: { ...chart.option, grid: { ...GRID, top: 22 } } },
      table: [
        { title: "Deviation", values: column(sweep, "deviation"), scale: unit },
        { title, values: column(sweep, name, times), scale },
        { title: "Standard error", values: column(sweep, `${name}_se`, times), scale: { ...scale, decimals: 3 } },
      ],
    };
  },
});

export const expectedProfit = againstDeviation("expected-profit", "expected_profit_per_mwh", "Expected profit", (c, best) => [
  "While the others bid the strikes that they need, it does best to bid ",
  best.deviation === 0 ? "its own" : `${price(Math.abs(best.deviation))} ${best.deviation > 0 ? "above" : "below"} its own`,
  `. It then expects ${price(best.expected_profit_per_mwh)} ${priceIn(c).unit}, or ${money(best.worth_per_year)} a year.`,
]);

export const winProbability = againstDeviation("win-probability", "win_probability", "Chance of an award", (_, best) => [
  `At its best bid it wins ${percent(100 * best.win_probability)} of the runs.`,
]);
