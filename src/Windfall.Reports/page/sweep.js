// A result against the value of a key that the study varies, and against one key at a time.
import { barChart, cutNote, lineChart } from "./charts.js";
import { caseColour, PARTS } from "./colours.js";
import { html, select } from "./dom.js";
import { across, named } from "./findings.js";
import { grouped, sameDemand } from "./likeness.js";
import { chosenMeasure } from "./measures.js";
import { counted, extent, greatest, listed, sum, tick } from "./numbers.js";
import { caseColumn } from "./table.js";

/** @import { Figure } from "./figure.js" */
/** @import { Scale } from "./numbers.js" */
/** @import { Case } from "./report-data.js" */

const MOST_LINES = 12;
const DRAW = "draw";

/** @param {unknown} value */
const shown = (value) => (typeof value === "number" ? tick(value) : String(value));

/** @param {Case} c */
const isBase = (c) => !c.summary.varied;

/** @param {Case[]} cases @param {boolean} countsLoad */
const loadNote = (cases, countsLoad) =>
  countsLoad &&
  cases.some((c) => !sameDemand(c, cases[0])) &&
  "This counts load at the value of lost load, so more load shows as a gain. To compare these cases, use total_cost or consumer_payments.";

/**
 * The sets of cases that differ only in one key, each with a name.
 * @param {Case[]} cases @param {string} key @returns {{ name: string, cases: Case[], drawn: boolean }[]}
 */
function seriesAlong(cases, key) {
  const placed = cases.filter((c) => typeof c.varied[key] === "number");
  const moving = (/** @type {Case[]} */ some) => new Set(some.map((c) => c.varied[key])).size > 1;
  const around = grouped(
    placed.filter((c) => c.summary.base_case),
    (c) => c.summary.base_case,
  ).flatMap((family) => {
    const [name, draws] = [family[0].summary.base_case, family.filter((c) => c.summary.varied === DRAW)];
    return [
      { name, cases: family.filter((c) => isBase(c) || c.summary.varied === key), drawn: false },
      { name: `${name}: random draws`, cases: draws, drawn: true },
    ];
  });

  // A matrix repeats each combination of values once for each case of the study, in the same order.
  const bases = placed.filter(isBase);
  const rest = (/** @type {Case} */ c) => JSON.stringify({ ...c.varied, [key]: null });
  const turns = new Map(grouped(bases, (c) => JSON.stringify(c.varied)).flatMap((alike) => alike.map((c, turn) => [c, turn])));
  const matrix = grouped(bases, (c) => `${c.summary.case_group ?? turns.get(c)} ${rest(c)}`).map((own) => ({
    name:
      own[0].name
        .split(" ")
        .filter((word) => own.every((c) => c.name.split(" ").includes(word)))
        .join(" ") || "All cases",
    cases: own,
    drawn: false,
  }));
  return [...matrix, ...around]
    .filter((series) => moving(series.cases))
    .map((series) => ({ ...series, cases: series.cases.toSorted((a, b) => a.varied[key] - b.varied[key]) }));
}

/** @param {number[]} values @param {number} share */
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.max(Math.ceil(share * values.length) - 1, 0)];

let wantedKey = "";

/** @type {Figure} */
export const sweep = {
  id: "sweep",
  on: ["measure", "subject"],
  view(state, { redraw }) {
    const keys = state.report.variedKeys.filter((one) => seriesAlong(state.cases, one).length > 0);
    if (keys.length === 0) return undefined;
    const key = keys.includes(wantedKey) ? wantedKey : keys[0];
    const [measure, all] = [chosenMeasure(state), seriesAlong(state.cases, key)];
    const cases = [...new Set(all.flatMap((series) => series.cases))];
    const scale = measure.scale(cases.map(measure.of));
    const { say } = measure;
    const lines = all
      .slice(0, MOST_LINES)
      .map(({ name, cases: own, drawn }, i) => ({
        name,
        colour: caseColour(i),
        shape: drawn ? "dot" : "line",
        points: own.map((c) => [c.varied[key], measure.of(c)]),
        style: drawn ? { type: "scatter", symbolSize: 7 } : { showSymbol: true, symbol: "circle", symbolSize: 7 },
      }));
    /** @type {Scale} */
    const keyScale = { unit: "", per: 1, decimals: cases.every((c) => Number.isInteger(c.varied[key])) ? 0 : 3 };
    const spreads = all
      .filter(({ drawn }) => drawn)
      .slice(0, MOST_LINES)
      .map(({ cases: own }) => ({ base: own[0].summary.base_case, values: own.map(measure.of).filter(Number.isFinite) }))
      .filter(({ values }) => values.length > 0)
      .map(({ base, values }) => [
        `Over ${counted(values.length, "random draw")} around `,
        named({ name: base }),
        ` the mean is ${say(sum(values) / values.length)}, P10 is ${say(quantile(values, 0.1))} and P90 ${say(quantile(values, 0.9))}.`,
      ]);
    const choose = (/** @type {number} */ index) => {
      wantedKey = keys[index];
      redraw();
    };
    return {
      title: `${measure.name} against ${key}`,
      says: ["It ", ...across(cases, measure.of, say), "."],
      controls: [...measure.controls, keys.length > 1 && select("Along", keys, keys.indexOf(key), choose)],
      findings: spreads.length > 0 ? spreads : undefined,
      legend: lines.length > 1 ? lines : undefined,
      chart: lineChart({ lines, x: [key, keyScale], y: [measure.title, scale], xAxis: { scale: true }, yAxis: { scale: true } }),
      table: [
        caseColumn(cases),
        { title: key, values: cases.map((c) => c.varied[key]), scale: keyScale },
        { title: measure.name, values: cases.map(measure.of), scale },
      ],
      notes: [
        measure.note,
        "Each dot is a case; nothing was run between them.",
        spreads.length > 0 && "In a draw the other drawn keys move too.",
        loadNote(cases, measure.countsLoad),
        all.length > MOST_LINES && `The chart has the first ${MOST_LINES} of ${counted(all.length, "line")}; the table has all.`,
      ],
    };
  },
};

/**
 * Bars to both sides of a central result, the longest first.
 * @param {{ label: string, low: number, high: number }[]} swings The changes at an input's lowest and highest value.
 * @param {string} title @param {Scale} scale @param {number} width
 */
export function tornadoChart(swings, title, scale, width) {
  const series = [
    { name: "At the lower value", colour: PARTS.sky, values: swings.map(({ low }) => low) },
    { name: "At the higher value", colour: PARTS.navy, values: swings.map(({ high }) => high) },
  ];

  // Both bars start at zero, and would hide each other where they point the same way.
  const grouped = swings.some(({ low, high }) => low * high > 0);
  return { legend: series, chart: barChart({ rows: swings.map(({ label }) => label), series, title, scale, width, grouped }) };
}

/** @param {{ low: number, high: number }} swing */
const length = ({ low, high }) => extent([0, low, high]).reduce((least, most) => most - least);

let wantedBase = "";

/** @type {Figure} */
export const tornado = {
  id: "tornado",
  on: ["measure", "subject"],
  view(state, { width, redraw }) {
    const moved = state.cases.filter((c) => !isBase(c) && c.summary.varied !== DRAW);
    const bases = state.cases.filter((base) => moved.some((c) => c.summary.base_case === base.name));
    if (bases.length === 0) return undefined;
    const [base, measure] = [bases.find(({ name }) => name === wantedBase) ?? bases[0], chosenMeasure(state)];
    const own = moved.filter((c) => c.summary.base_case === base.name);
    const change = (/** @type {Case | undefined} */ c) => (c ? measure.of(c) - measure.of(base) : NaN);
    const swings = grouped(own, (c) => c.summary.varied)
      .map((cases) => {
        const key = String(cases[0].summary.varied);
        const value = (/** @type {Case} */ c) => c.varied[key];

        // Words have no order of their own, so they take that of the result.
        const sorted = cases.toSorted((a, b) => (typeof value(a) === "number" ? value(a) - value(b) : change(a) - change(b)));
        const below = typeof value(base) === "number" && value(sorted[0]) < value(base);
        const [from, to] = sorted.length > 1 ? [sorted[0], sorted.at(-1)] : below ? [sorted[0], undefined] : [undefined, sorted[0]];
        const values = [from, to].map((c) => (c ? shown(value(c)) : ""));
        return { key, values, label: `${key}: ${values.filter(Boolean).join(" to ")}`, low: change(from), high: change(to) };
      })
      .sort((a, b) => length(b) - length(a));
    const scale = measure.scale(swings.flatMap(({ low, high }) => [low, high]));
    const { say } = measure;
    const most = length(greatest(swings, length));
    const first = swings.filter((swing) => say(length(swing)) === say(most)).map(({ key }) => key);
    const names = bases.map(({ name }) => name);
    const choose = (/** @type {number} */ index) => {
      wantedBase = names[index];
      redraw();
    };
    const inner = own.length > sum(swings.map(({ values }) => values.filter(Boolean).length));
    return {
      title: `What moves ${measure.name}`,
      says: [
        "In ",
        named(base),
        Number.isFinite(measure.of(base)) ? ` it is ${say(measure.of(base))}. ` : " it is not known. ",
        ...(most > 1e-6
          ? ["Over the values tried, ", html("strong", {}, listed(first)), ` move${first.length > 1 ? "" : "s"} it most, by ${say(most)}.`]
          : ["None of the values tried moves it."]),
      ],
      controls: [...measure.controls, bases.length > 1 && select("Around", names, bases.indexOf(base), choose)],
      ...tornadoChart(swings, `Change in ${measure.title}`, scale, width),
      table: [
        { title: "Key", values: swings.map(({ key }) => key) },
        { title: "Lower value", values: swings.map(({ values }) => values[0]) },
        { title: "Higher value", values: swings.map(({ values }) => values[1]) },
        { title: "Change at the lower", values: swings.map(({ low }) => low), scale, signed: true },
        { title: "Change at the higher", values: swings.map(({ high }) => high), scale, signed: true },
      ],
      notes: [
        measure.note,
        "One key moves at a time, so the bars do not add up, and a bar's length hangs on the range that was tried.",
        inner && "Only the two ends of each range are drawn.",
        loadNote([base, ...own], measure.countsLoad),
        cutNote(swings.length),
      ],
    };
  },
};
