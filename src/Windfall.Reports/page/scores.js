// A case against the prices that were observed. ScoreTables.cs writes the tables.
import { axisTitle, GRID, lineChart, tooltip, valueAxis } from "./charts.js";
import { GREY, INK, PARTS, shade, SOFT } from "./colours.js";
import { html, select } from "./dom.js";
import { marketOf } from "./market-data.js";
import { amount, extent, fixed, greatest, PERCENT, PRICE, signed, sum } from "./numbers.js";
import { positions, pricedZones, prices, swings } from "./score-tables.js";

/** @import { Figure, Section, View } from "./figure.js" */
/** @import { Row } from "./report-data.js" */
/** @import { State } from "./state.js" */
/** @typedef {{ label: string, hours: number, simulated: number, observed: number }} Hour */

const CURVE_STEPS = 500;
const WEEK_HOURS = 168;
const SAME = "same_price_as_";
const TIGHT = "padding:4px 3px;text-align:center";
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const ERROR_RAMP = ["#6ea6cd", PARTS.sky, "#ffffff", PARTS.sand, PARTS.coral];

/** @param {string} id @param {(score: Row, state: State, redraw: () => void) => View | undefined} view @returns {Figure} */
const zoneFigure = (id, view) => ({
  id,
  on: ["case", "scored"],
  view(state, { redraw }) {
    const rows = pricedZones(state);
    const score = rows.find((row) => row.zone === state.now.scored) ?? rows[0];
    const shown = score && view(score, state, redraw);
    if (!shown) return undefined;
    const names = rows.map((row) => String(row.zone));
    const zone = rows.length > 1 && select("Zone", names, rows.indexOf(score), (i) => state.choose({ scored: names[i] }));
    return { ...shown, controls: [zone, ...(shown.controls ?? [])] };
  },
});

/** Every snapshot; none if the page had no room for them. @param {Row} score @param {State} state @returns {Hour[]} */
function hoursOf({ zone }, state) {
  const weights = marketOf(state.now.case)?.time.hours;
  return (weights ? state.now.case.table("scored-prices") : []).map((row, t) => ({
    label: String(row.snapshot),
    hours: weights?.[t] ?? 0,
    simulated: row[`${zone} simulated`],
    observed: row[`${zone} observed`],
  }));
}

/** @param {Hour[]} hours */
const scored = (hours) => hours.filter((hour) => Number.isFinite(hour.observed) && hour.hours > 0);

/** @param {State} state */
const linesOf = (state) => [
  { name: "Observed", colour: INK, shape: "line", key: /** @type {const} */ ("observed") },
  { name: "Simulated", colour: state.now.case.colour, shape: "line", key: /** @type {const} */ ("simulated") },
];

/** The price that is reached or passed for each share of the time. @param {Hour[]} hours @param {"simulated" | "observed"} key */
function curve(hours, key) {
  const sorted = hours.toSorted((a, b) => b[key] - a[key]);
  const total = sum(sorted.map((hour) => hour.hours));
  let [at, passed] = [0, sorted[0].hours];
  return Array.from({ length: CURVE_STEPS + 1 }, (_, step) => {
    while (at < sorted.length - 1 && passed < (total * step) / CURVE_STEPS) passed += sorted[++at].hours;
    return [(100 * step) / CURVE_STEPS, sorted[at][key]];
  });
}

const duration = zoneFigure("score-duration", (score, state) => {
  const [hours, title] = [scored(hoursOf(score, state)), `Price duration in ${score.zone}, simulated and observed`];
  if (hours.length === 0) return { title, says: ["The page has no room for this case's series. They are in scored-prices.csv."] };
  const lines = linesOf(state).map((line) => ({ ...line, points: curve(hours, line.key) }));
  const [real, own] = lines.map(({ points }) => [0.95, 0.05].map((share) => fixed(points[share * CURVE_STEPS][1], 1)).join(" to "));
  return {
    title,
    says: [`The middle 90% of the prices run from ${own}, and those observed from ${real}.`],
    legend: lines,
    chart: lineChart({ lines, x: ["Time at or above the price", PERCENT], y: ["Price", PRICE], xAxis: { max: 100, interval: 25 } }),
    table: [
      { title: "Share of time", values: lines[0].points.map(([share]) => share), scale: PERCENT },
      ...lines.map(({ name, points }) => ({ title: name, values: points.map(([, price]) => price), scale: PRICE })),
    ],
  };
});

/** Runs of a week's hours, each starting at an observed one. @param {Hour[]} hours */
function weeksOf(hours) {
  /** @type {Hour[][]} */
  const runs = [];
  let passed = Infinity;
  for (const hour of hours) {
    if (passed >= WEEK_HOURS - 1e-6) {
      if (!Number.isFinite(hour.observed)) continue;
      runs.push([]);
      passed = 0;
    }
    runs[runs.length - 1].push(hour);
    passed += hour.hours;
  }
  const errorOf = (/** @type {Hour[]} */ run) =>
    sum(run.map((hour) => hour.hours * Math.abs(hour.simulated - hour.observed))) / sum(run.map((hour) => hour.hours));
  return runs.map((run) => ({ run, first: run[0].label, error: errorOf(scored(run)) }));
}

/** The first label of the week that the reader chose. */
let chosenWeek = "";

const week = zoneFigure("score-week", (score, state, redraw) => {
  const weeks = weeksOf(hoursOf(score, state));
  if (weeks.length === 0 || weeks[0].run.length < 2) return undefined;
  const longest = extent(weeks.map(({ run }) => scored(run).length))[1];
  const whole = weeks.filter(({ run }) => scored(run).length === longest);
  const typical = whole.toSorted((a, b) => a.error - b.error)[Math.floor(whole.length / 2)];
  const { run, error, first } = weeks.find((one) => one.first === chosenWeek) ?? typical;
  const short = (/** @type {string} */ label, between = " ") => label.replace(/^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d).*/, `$1${between}$2`);
  const names = weeks.map((one) => `${short(one.first)}, MAE ${fixed(one.error, 1)}`);
  const lines = linesOf(state).map((line) => ({ ...line, values: run.map((hour) => hour[line.key]) }));
  const labels = run.map((hour) => hour.label);
  const choose = (/** @type {number} */ i) => {
    chosenWeek = weeks[i].first;
    redraw();
  };
  const at = weeks.findIndex((one) => one.first === first);
  return {
    title: `A week in ${score.zone}, from ${short(first)}`,
    says: [`Its MAE is ${amount(error, PRICE)}${whole.length > 2 && first === typical.first ? ", the median of the whole weeks" : ""}.`],
    controls: [weeks.length > 1 && select("Week", names, at, choose)],
    legend: lines,
    chart: {
      height: 320,
      option: {
        grid: GRID,
        tooltip: tooltip(PRICE),
        xAxis: {
          type: "category",
          data: labels,
          axisLine: { onZero: false, lineStyle: { color: GREY } },
          axisLabel: { color: SOFT, formatter: (/** @type {string} */ label) => short(label, "\n"), padding: [0, 14], lineHeight: 15 },
        },
        yAxis: valueAxis(axisTitle("Price", PRICE), { splitNumber: 5 }),
        series: lines.map(({ name, colour, values }) => ({
          type: "line",
          name,
          color: colour,
          data: values,
          showSymbol: run.length <= 24,
          emphasis: { disabled: true },
          lineStyle: { width: 1.8 },
        })),
      },
    },
    table: [{ title: "Snapshot", values: labels }, ...lines.map(({ name, values }) => ({ title: name, values, scale: PRICE }))],
  };
});

const errors = zoneFigure("score-errors", (score, state) => {
  const cells = state.now.case.table("score-errors").filter((row) => row.zone === score.zone);
  if (cells.length < 2) return undefined;
  const distinct = (/** @type {string} */ key) => [...new Set(cells.map((cell) => Number(cell[key])))].sort((a, b) => a - b);
  const mean = (/** @type {Row[]} */ some, key = "mean_error") =>
    sum(some.map((cell) => cell.hours * cell[key])) / sum(some.map((cell) => cell.hours));
  const within = (/** @type {number | null} */ month, /** @type {number | null} */ hour) =>
    cells.filter((cell) => (month ?? cell.month) === cell.month && (hour ?? cell.hour) === cell.hour);

  // A file in local months spills an hour or two into the next month of UTC, which says nothing about that month.
  const scoredIn = (/** @type {number} */ month) => sum(within(month, null).map((cell) => cell.hours));
  const fullest = extent(distinct("month").map(scoredIn))[1];
  const [months, hours] = [distinct("month").filter((month) => scoredIn(month) > fullest / 20), distinct("hour")];
  const reach = Math.max(extent(cells.filter((cell) => months.includes(cell.month)).map((cell) => Math.abs(cell.mean_error)))[1], 1);
  const box = (/** @type {number} */ error) =>
    html(
      "td",
      { style: `${TIGHT};background:${Number.isNaN(error) ? "none" : shade(ERROR_RAMP, 0.5 + error / reach / 2)}` },
      signed(error),
    );
  const heading = (/** @type {string} */ text, scope = "col") => html("th", { scope, style: `${TIGHT};min-width:0` }, text);
  const line = (/** @type {number | null} */ month) =>
    html(
      "tr",
      {},
      heading(month === null ? "All" : MONTHS[month - 1], "row"),
      ...[...hours, null].map((hour) => box(mean(within(month, hour)))),
      html("td", { style: TIGHT }, fixed(mean(within(month, null), "mae"), 1)),
    );
  const month = greatest(months, (one) => mean(within(one, null), "mae"));
  const hour = greatest(hours, (one) => mean(within(null, one), "mae"));
  const head = html("tr", {}, ...["Hour", ...hours.map(String), "All", "MAE"].map((text) => heading(text)));
  return {
    title: `The error in ${score.zone} by month and hour`,
    says: [
      `The MAE is greatest in ${MONTHS[month - 1]}, at ${amount(mean(within(month, null), "mae"), PRICE)}, `,
      `and in the hour from ${hour}:00, at ${fixed(mean(within(null, hour), "mae"), 2)}.`,
    ],
    legend: [
      { name: "Simulated too low", colour: ERROR_RAMP[0] },
      { name: "Too high", colour: ERROR_RAMP[4] },
    ],
    body: html(
      "div",
      { class: "scroll", tabindex: 0 },
      html("table", {}, html("thead", {}, head), html("tbody", {}, ...[...months, null].map(line))),
    ),
    table: [
      { title: "Month", values: cells.map((cell) => MONTHS[cell.month - 1]) },
      { title: "Hour", values: cells.map((cell) => String(cell.hour)) },
      { title: "Mean error", values: cells.map((cell) => cell.mean_error), scale: PRICE, signed: true },
      { title: "MAE", values: cells.map((cell) => cell.mae), scale: PRICE },
    ],
    notes: [
      "Each cell is the mean of the simulated less the observed price. Months and hours are on the clock of the snapshots' labels.",
      months.length < distinct("month").length && "Months with only a few scored hours have no row of their own.",
    ],
  };
});

const neighbours = zoneFigure("score-neighbours", (score) => {
  const others = Object.keys(score).filter((key) => key.startsWith(SAME) && Number.isFinite(score[key]));
  if (others.length === 0) return undefined;
  return {
    title: `How often ${score.zone} has a neighbour's price`,
    open: true,
    table: [
      { title: "Neighbour", values: others.map((key) => key.slice(SAME.length)) },
      { title: "Simulated", values: others.map((key) => 100 * score[key]), scale: PERCENT },
      { title: "Observed", values: others.map((key) => 100 * score[`observed_${key}`]), scale: PERCENT },
    ],
    notes: ["A simulated share far above the observed one means that the real border had less capacity, or was not coupled."],
  };
});

/** @type {Section} */
export const SCORES = {
  id: "scores",
  title: "Against the real market",
  figures: [prices, swings, duration, week, errors, neighbours, positions],
};
