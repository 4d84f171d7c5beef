import { barChart, lineChart, MOST_BARS, rangeChart } from "./charts.js";
import { SOFT } from "./colours.js";
import { marketFigure, placeIn, placeSelect, sampleNote } from "./detail.js";
import { html } from "./dom.js";
import { across } from "./findings.js";
import { LIMIT_KINDS, limitName, marketOf } from "./market-data.js";
import { counted, fixed, greatest, HOURS, PERCENT, percent, PRICE, sum } from "./numbers.js";
import { caseColumn } from "./table.js";
import { timeline } from "./timeline.js";

/** @import { Market } from "./market-data.js" */
/** @import { Case } from "./report-data.js" */

const MOST_CURVES = 6;
const CURVE_STEPS = 500;
const MOST_LIMITS = 12;

/** The price series at a bus in each of the cases that have it. @param {Case[]} cases @param {string} place */
const seriesAt = (cases, place) =>
  cases.flatMap((source, i) => {
    const market = marketOf(source);
    const bus = market?.bus(place);
    if (!market || !bus) return [];

    // Colours repeat in a long list of cases, and two lines must not look alike.
    const colour = cases.slice(i + 1).some((other) => other.colour === source.colour) ? SOFT : source.colour;
    return [{ name: source.name, colour, shape: "line", source, market, prices: market.priceSeries(bus) }];
  });

/** The price that is reached or passed for each share of the time. @param {{ market: Market, prices: number[] }} series */
function durationCurve({ market, prices }) {
  const sorted = prices
    .map((price, i) => ({ price, hours: market.time.hours[market.prices.snapshots[i]] }))
    .sort((a, b) => b.price - a.price);
  const total = sum(sorted.map(({ hours }) => hours));
  let [at, passed] = [0, sorted[0].hours];
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    while (at < sorted.length - 1 && passed < (total * step) / CURVE_STEPS) passed += sorted[++at].hours;
    return [(100 * step) / CURVE_STEPS, sorted[at].price];
  });
}

export const duration = marketFigure("duration", ["place", "against"], (market, state) => {
  const place = placeIn(market, state).name;
  const series = seriesAt(state.few(MOST_CURVES), place);

  // Earlier lines are wider, so that equal curves stay visible under each other.
  const lines = series.map((one, i) => ({
    ...one,
    points: durationCurve(one),
    style: { lineStyle: { width: 1.6 + Math.min(0.9, 3 / series.length) * (series.length - 1 - i) } },
  }));
  const mean = (/** @type {Case} */ c) => {
    const own = marketOf(c);
    return own?.totals.prices[own.grid.buses.findIndex(({ name }) => name === place)] ?? NaN;
  };
  return {
    title: `Price duration at bus ${place}`,
    says: ["The mean price ", ...across(state.cases, mean, (price) => fixed(price, 2)), "."],
    controls: [placeSelect(market, state)],
    legend: lines,
    chart: lineChart({ lines, x: ["Time at or above the price", PERCENT], y: ["Price", PRICE], xAxis: { max: 100, interval: 25 } }),
    table: [
      { title: "Share of time", values: lines[0].points.map(([share]) => share), scale: PERCENT },
      ...lines.map(({ name, points }) => ({ title: name, values: points.map(([, price]) => price), scale: PRICE })),
    ],
    notes: [sampleNote(market, market.prices)],
  };
});

const SHARES = [5, 25, 50, 75, 95];

export const priceSpread = marketFigure("price-spread", ["place"], (market, state, { width }) => {
  const place = placeIn(market, state).name;
  const series = seriesAt(state.cases.filter((c) => c.parts.prices).slice(0, MOST_BARS), place);
  if (series.length === 0 || market.time.labels.length === 1) return undefined;
  const [cases, curves] = [series.map(({ source }) => source), series.map(durationCurve)];
  const columns = SHARES.map((share) => ({
    title: `P${share}`,
    values: curves.map((curve) => curve[(CURVE_STEPS * (100 - share)) / 100][1]),
    scale: PRICE,
  }));
  const atZero = series.map(({ market: own, prices }) => {
    const hours = own.prices.snapshots.map((snapshot) => own.time.hours[snapshot]);
    return (100 * sum(hours.filter((_, i) => prices[i] < 0.005))) / sum(hours);
  });
  return {
    title: `Distribution of the price at bus ${place}, by case`,
    says: ["The share of time at or below zero ", ...across(cases, (c) => atZero[cases.indexOf(c)], percent), "."],
    chart: rangeChart({
      rows: cases.map((c) => c.name),
      colours: cases.map((c) => c.colour),
      columns,
      title: "Price",
      scale: PRICE,
      width,
    }),
    table: [caseColumn(cases), ...columns, { title: "At or below zero", values: atZero, scale: PERCENT }],
    notes: [
      "The dot is the median, the box holds the middle half of the time, and the line the middle 90%.",
      sampleNote(market, market.prices),
      state.cases.length > MOST_BARS && `It has the first ${MOST_BARS} cases.`,
    ],
  };
});

export const priceSeries = marketFigure("series", ["place", "against", "snapshot"], (market, state, { width }) => {
  const [place, kept] = [placeIn(market, state).name, market.prices.snapshots];
  if (kept.length === 1) return undefined;
  const labels = kept.map((snapshot) => market.time.labels[snapshot]);
  const lines = seriesAt([...new Set([state.now.against, state.now.case])], place).map((one) => {
    const byLabel = new Map(one.market.prices.snapshots.map((snapshot, i) => [one.market.time.labels[snapshot], one.prices[i]]));
    return { ...one, values: one.market === market ? one.prices : labels.map((label) => byLabel.get(label) ?? NaN) };
  });
  const { chart, zooms } = timeline({ market, rows: market.prices, lines, y: ["Price", PRICE], step: "middle", state, width });
  return {
    title: `Price over time at bus ${place}`,
    says: [
      html(
        "span",
        { class: "hint" },
        `Click a snapshot to have its price explained below.${zooms ? " Drag the strip to move in time." : ""}`,
      ),
    ],
    legend: lines,
    chart,
    table: [{ title: "Snapshot", values: labels }, ...lines.map(({ name, values }) => ({ title: name, values, scale: PRICE }))],
    notes: [sampleNote(market, market.prices)],
  };
});

export const bindingLimits = marketFigure("binding", [], ({ totals, source }, _, { width }) => {
  const title = `The limits that bind most: ${source.name}`;
  // A nominated flow has a shadow price too, but more capacity would not earn it.
  const binding = totals.limits.filter(({ kind }) => LIMIT_KINDS[kind] !== "nomination");
  if (binding.length === 0) return { title, says: ["No limit ever has a shadow price in the day-ahead market."] };
  const limits = binding.toSorted((a, b) => b.hours - a.hours || b.worth - a.worth);
  const shares = limits.map(({ hours }) => (100 * hours) / source.figure("hours"));
  const [rows, dearest] = [limits.map(limitName), greatest(limits, ({ worth }) => worth)];
  const series = [{ name: "Binding", colour: source.colour, values: shares.slice(0, MOST_LIMITS) }];
  return {
    title,
    says: [
      html("strong", {}, rows[0]),
      ` binds most often, ${percent(shares[0])} of the time. One more MW is worth most on `,
      dearest === limits[0] ? "it too" : html("strong", {}, limitName(dearest)),
      `: ${fixed(dearest.worth)} over the study.`,
    ],
    chart: barChart({
      rows: rows.slice(0, MOST_LIMITS),
      series,
      title: "Time with a shadow price",
      scale: PERCENT,
      width,
      max: shares[0] > 60 ? 100 : undefined,
    }),
    table: [
      { title: "Limit", values: rows },
      { title: "Kind", values: limits.map(({ kind }) => LIMIT_KINDS[kind]) },
      { title: "Binding", values: limits.map(({ hours }) => hours), scale: HOURS },
      { title: "Mean shadow price then", values: limits.map(({ worth, hours }) => worth / hours), scale: PRICE },
      { title: "Worth of one more MW", values: limits.map(({ worth }) => worth), scale: { unit: "money/MW", per: 1, decimals: 0 } },
    ],
    notes: [limits.length > MOST_LIMITS && `The table has all ${counted(limits.length, "limit")} that ever bind.`],
  };
});
