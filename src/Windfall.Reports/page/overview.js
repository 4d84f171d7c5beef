import { barChart, columnsOf, cutNote } from "./charts.js";
import { INK } from "./colours.js";
import { html, select } from "./dom.js";
import { among, cautions, contrast, noise, read } from "./findings.js";
import { addedCost, gainNotes, grouped, sameDemand, unlike } from "./likeness.js";
import { money, moneyScale, PERCENT, PRICE, sum } from "./numbers.js";
import { curtailedShare, gainOf, PARTIES, partiesNote, redispatchBill } from "./parties.js";
import { caseColumn } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case } from "./report-data.js" */
/** @import { State } from "./state.js" */
/** @import { Column } from "./table.js" */

const MOST_CONTRASTS = 6;

/** @param {State} state @param {string} label @param {"case" | "against"} key */
export const caseSelect = (state, label, key) =>
  state.cases.length > 1 &&
  select(
    label,
    state.cases.map((c) => c.name),
    state.cases.indexOf(state.now[key]),
    (index) => state.choose({ [key]: state.cases[index] }),
  );

/** @param {Child[]} lead @param {Child[][]} findings @param {Case[]} cases @param {(string | false)[]} leftOut */
export const summaryText = (lead, findings, cases, leftOut = []) =>
  html(
    "div",
    {},
    html("p", { class: "lead" }, ...lead),
    html("ul", { class: "findings" }, ...findings.map((finding) => html("li", {}, ...finding))),
    leftOut.some(Boolean) &&
      html("p", { class: "left-out" }, html("strong", {}, "What this leaves out. "), leftOut.filter(Boolean).join(" ")),
    ...cautions(cases).map((caution) => html("p", { class: "caution" }, caution)),
  );

/** Leaves out the columns of figures that are empty or zero throughout. @param {Column[]} columns */
export const telling = (columns) => columns.filter(({ scale, values }) => !scale || values.some((value) => Math.abs(Number(value)) > 1e-6));

/** @param {Case[]} cases */
const partiesIn = (cases) => PARTIES.filter(({ gets }) => cases.some((c) => Math.abs(gets(c)) > noise(c)));

/**
 * The cases to set against another in one chart: all if they are few, and else one, with a list to choose it from.
 * @param {State} state @param {Case[]} rest
 */
export function contrasted(state, rest) {
  const chosen = state.few(MOST_CONTRASTS).filter((c) => rest.includes(c));
  const others = chosen.length > 0 ? chosen : [rest[0]];
  const names = rest.map((c) => c.name);
  const choose = (/** @type {number} */ index) => state.choose({ case: rest[index] });
  return { others, control: others.length < rest.length && select("Case", names, rest.indexOf(others[0]), choose) };
}

/** @type {Figure} */
export const comparison = {
  id: "comparison",
  on: ["against"],
  view({ cases, now }) {
    // One unit for all money, in which the farms' revenue still shows.
    const scale = moneyScale(cases.flatMap((c) => [c.figure("total_cost") / 100, c.figure("offshore_total_revenue")]));
    const amounts = (/** @type {string} */ title, /** @type {(c: Case) => number} */ measure, signed = false) => ({
      title,
      values: cases.map(measure),
      scale,
      signed,
    });
    const gain = (/** @type {Case} */ c) => (sameDemand(c, now.against) ? c.figure("welfare") - now.against.figure("welfare") : NaN);
    const costs = cases.some((c) => addedCost(c) !== addedCost(now.against));
    const table = telling([
      caseColumn(cases),
      amounts("Total cost", read("total_cost")),
      ...(cases.some((c) => c.figure("intraday_mwh") > 0) ? [amounts("Intraday cost", read("intraday_cost"))] : []),
      amounts("Redispatch cost", read("redispatch_cost")),
      ...(cases.some((c) => redispatchBill(c) - c.figure("redispatch_cost") > noise(c))
        ? [amounts("Redispatch bill", redispatchBill)]
        : []),
      amounts("Congestion rent", read("congestion_rent")),
      amounts("Welfare change", (c) => (Math.abs(gain(c)) <= noise(c) ? 0 : gain(c)), true),
      ...(costs ? [amounts("Net of added assets", (c) => gain(c) - addedCost(c) + addedCost(now.against), true)] : []),
      amounts("Offshore revenue", read("offshore_total_revenue")),
      amounts("Public spending", read("public_spending")),
      { title: "Offshore price", values: cases.map(read("offshore_mean_price")), scale: PRICE },
      { title: "Curtailed", values: cases.map(curtailedShare), scale: PERCENT },
    ]);
    const notes = [
      `Welfare change is against “${now.against.name}”.`,
      cases.some((c) => !sameDemand(c, now.against)) && "It is not given where the load or its value differs.",
      unlike(cases) && `The cases also differ in ${unlike(cases)}, and it includes the effect of that.`,
    ];
    return { table, open: true, notes: table.some((column) => column.signed) ? notes : [] };
  },
};

/** @type {Figure} */
export const caseDescriptions = {
  id: "cases",
  on: [],
  view({ cases }) {
    const described = grouped(
      cases.filter((c) => c.summary.description),
      (c) => c.summary.description,
    );
    if (described.length === 0) return undefined;
    return { title: "The cases", findings: described.map((own) => [...among(own, 3), `: ${own[0].summary.description}`]) };
  },
};

/** @type {Figure} */
export const gains = {
  id: "gains",
  on: ["case", "against"],
  view(state, { width }) {
    const {
      cases,
      now: { against },
    } = state;
    if (cases.length === 1) return undefined;
    const parties = partiesIn(cases);
    const seriesOf = (/** @type {Case} */ c) => ({
      name: c.name,
      colour: c.colour,
      values: parties.map((party) => gainOf(party, c, against)),
    });
    const rest = cases.filter((c) => c !== against);
    const { others, control } = contrasted(state, rest);
    const series = others.map(seriesOf);
    const scale = moneyScale(series.flatMap(({ values }) => values));
    const rows = parties.map((party) => party.name);
    const moved = series.some(({ values }) => values.some((value) => Math.abs(value) > noise(against)));
    return {
      title: `Who gains and who pays, against ${against.name}`,
      controls: [control, caseSelect(state, "Against", "against")],
      findings: others.map((c) => contrast(c, against)),
      legend: moved ? others : undefined,
      chart: moved ? barChart({ rows, series, title: "Gain", scale, width, grouped: true }) : undefined,
      table: [
        caseColumn(rest),
        ...parties.map((party) => ({ title: party.name, values: rest.map((c) => gainOf(party, c, against)), scale })),
      ],
      notes: [...gainNotes(others, against), partiesNote(against)],
    };
  },
};

let withConsumers = false;

/** @type {Figure} */
export const welfareSplit = {
  id: "welfare-split",
  on: [],
  view({ cases }, { width, redraw }) {
    const all = partiesIn(cases).map(({ name, colour, gets }) => ({ name, colour, values: cases.map(gets) }));
    const series = all.filter(({ name }) => withConsumers || name !== PARTIES[0].name);
    const total = { name: "Their sum", colour: INK, shape: "diamond", values: cases.map((_, i) => sum(series.map((s) => s.values[i]))) };
    const scale = moneyScale(series.flatMap(({ values }) => values));
    const choose = (/** @type {number} */ index) => {
      withConsumers = index === 1;
      redraw();
    };
    return {
      title: "How welfare is split",
      controls: [select("Consumers", ["left out", "included"], Number(withConsumers), choose)],
      legend: [...series, total],
      chart: barChart({ rows: cases.map((c) => c.name), series, marks: total, title: "Surplus", scale, width }),
      table: [caseColumn(cases), ...columnsOf(all, scale), { title: "Welfare", values: cases.map(read("welfare")), scale }],
      notes: [
        !withConsumers &&
          `Consumers' surplus, ${money(cases[0].figure("consumer_surplus"))} in ${cases[0].name}, is left out: ` +
            "it counts load at the value of lost load, which dwarfs the rest.",
        partiesNote(cases[0]),
        cutNote(cases.length),
      ],
    };
  },
};
