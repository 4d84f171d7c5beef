// What an assessment finds: each project's worth, each country's part of it, and who pays whom.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { caseColour, INK, PARTS } from "./colours.js";
import { COUNTRY_PARTS, NO_COUNTRY, noCountryNote, SHARING_NOTE, winnersAndLosers } from "./countries.js";
import { countryMap } from "./country-map.js";
import { marketFigure } from "./detail.js";
import { html, select } from "./dom.js";
import { across, named, read } from "./findings.js";
import { counted, energyScale, extent, fixed, listed, mass, massScale, money, moneyScale, PERCENT, tick } from "./numbers.js";
import { summaryText, telling } from "./overview.js";
import { assumedRedispatch } from "./redispatch.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case, Row } from "./report-data.js" */
/** @import { State } from "./state.js" */

/** @type {Record<string, { name: string, colour: string, means: string }>} */
const METHODS = {
  toot: { name: "TOOT", colour: PARTS.sky, means: "takes a project out of the grid with all of them" },
  pint: { name: "PINT", colour: PARTS.slate, means: "puts a project into the grid with none" },
  shapley: { name: "Shapley", colour: PARTS.navy, means: "takes a project's mean gain over all orders of building" },
};

const RATIO = { unit: "", per: 1, decimals: 2 };
const MOST_SENTENCES = 8;

// Money below this is the solver's noise.
const LEAST = 0.5;

/** @param {Row[]} rows @param {string} column @returns {string[]} */
const distinct = (rows, column) => [...new Set(rows.map((row) => row[column]))];

/** The chosen project and method, or else the first project and the method that adds up. @param {State} state */
function chosen({ now }) {
  const [projects, methods] = ["project", "method"].map((column) => distinct(now.case.table("projects"), column));
  const project = projects.includes(now.project) ? now.project : projects[0];
  const method = [now.method, "shapley"].find((one) => methods.includes(one)) ?? methods[0];
  const own = (/** @type {string} */ table) => now.case.table(table).filter((row) => row.project === project && row.method === method);
  return { projects, methods, project, method, own, label: `${now.case.name}, by ${METHODS[method]?.name}` };
}

/** The toolbar's choice of project and method. @param {State} state */
export function projectControls(state) {
  const holder = html("div", { class: "controls" });
  const show = () => {
    const { projects, methods, project, method } = chosen(state);
    const names = methods.map((one) => METHODS[one].name);
    holder.replaceChildren(
      projects.length > 1 ? select("Project", projects, projects.indexOf(project), (i) => state.choose({ project: projects[i] })) : "",
      methods.length > 1 ? select("Method", names, methods.indexOf(method), (i) => state.choose({ method: methods[i] })) : "",
    );
  };
  show();
  state.watch(["case"], show);
  return holder;
}

/** Whether a project pays, and which countries it leaves worse off. @param {Case[]} cases @param {string} project @returns {Child[]} */
function verdict(cases, project) {
  const rowsOf = (/** @type {string} */ table) =>
    cases.flatMap((c) => c.table(table).flatMap((row) => (row.project === project ? [{ c, row }] : [])));
  const rows = rowsOf("projects");
  const [low, high] = extent(rows.map(({ row }) => row.npv)).map(money);
  const failing = rows.filter(({ row }) => row.npv < 0);
  const harmful = rows.filter(({ row }) => row.welfare_change < -LEAST && row.redispatch_payments_change > -row.welfare_change);
  const uncovered = rows.filter(({ row }) => row.npv >= 0 && row.uncovered_loss > LEAST);
  const losing = rowsOf("project-countries").filter(
    ({ c, row }) => row.npv < -LEAST && row.country !== NO_COUNTRY && !failing.some((one) => one.c === c),
  );
  const where = (/** @type {typeof rows} */ some) =>
    listed(
      [...new Set(some.map(({ c }) => c))].map((c) => {
        const [methods, all] = [some, rows].map((these) => these.filter((one) => one.c === c).map(({ row }) => METHODS[row.method].name));
        return [methods.length < all.length && `by ${listed(methods)}`, cases.length > 1 && `in ${c.name}`].filter(Boolean).join(" ");
      }),
    );
  const always = rows.length > 1 ? `, whatever the ${cases.length > 1 ? "case or " : ""}method` : "";
  const losers = [...new Set(losing.map(({ row }) => row.country))];
  return [
    html("strong", {}, project),
    failing.length === 0 && ` pays${always}`,
    failing.length === rows.length && ` does not pay${always}`,
    failing.length > 0 && failing.length < rows.length && ` pays, but not ${where(failing)}`,
    `: its net present value is ${low === high ? low : `from ${low} to ${high}`}.`,
    harmful.length > 0 && ` It even lowers welfare ${where(harmful)}`.trimEnd() + ", as the trade that it allows needs more redispatch.",
    losers.length > 0 && ` Even where it pays, ${listed(losers, 6)} can be left with a net loss.`,
    uncovered.length > 0 && ` Cost sharing cannot make the losers whole ${where(uncovered)}`.trimEnd() + ".",
  ];
}

/** @type {Figure} */
export const assessmentFindings = {
  id: "findings",
  on: [],
  view({ cases }) {
    const projects = distinct(
      cases.flatMap((c) => c.table("projects")),
      "project",
    );
    const terms = new Set(
      cases
        .flatMap((c) => c.json("settings")?.assessment ?? [])
        .map(({ years, discount_rate: rate }) => `over ${counted(years, "year")} at ${tick(100 * rate)}%`),
    );
    const whose = cases.every((c) => c.figure("projects") === 1) ? "the project" : "all projects together";
    const lead = [
      `The net present value of ${whose}${terms.size === 1 ? `, ${[...terms][0]},` : ""} `,
      ...across(cases, read("npv"), money),
      ".",
    ];
    const findings = [
      ...projects.slice(0, MOST_SENTENCES).map((project) => verdict(cases, project)),
      cases.some((c) => c.figure("co2_tonnes_change") !== 0)
        ? [`The yearly change in CO₂ from ${whose} `, ...across(cases, read("co2_tonnes_change"), mass), "."]
        : [],
      ...assumedRedispatch(cases),
    ].filter((finding) => finding.length > 0);
    return { body: summaryText(lead, findings, cases) };
  },
};

/** @type {Figure} */
export const projectWorth = {
  id: "project-worth",
  on: [],
  view({ cases }, { width }) {
    const all = cases.flatMap((c) => c.table("projects").map((row) => /** @type {Row} */ ({ ...row, case: c.name })));
    if (all.length === 0) return undefined;
    const label = (/** @type {Row} */ row) => (cases.length > 1 ? `${row.project} in ${row.case}` : row.project);
    const rows = distinct(all, "project").flatMap((project) => [...new Set(all.filter((row) => row.project === project).map(label))]);
    const methods = distinct(all, "method");
    const series = methods.map((method) => {
      const npv = new Map(all.filter((row) => row.method === method).map((row) => [label(row), row.npv]));
      return { ...METHODS[method], values: rows.map((name) => npv.get(name) ?? NaN) };
    });
    const column = (/** @type {string} */ name) => all.map((row) => row[name]);
    const scale = moneyScale([...column("npv"), ...column("present_cost")].map((value) => value / 10));
    const amounts = (/** @type {string} */ title, /** @type {string} */ name) => ({ title, values: column(name), scale });
    return {
      title: "What each project is worth",
      says: [`${methods.map((method) => `${METHODS[method].name} ${METHODS[method].means}`).join("; ")}.`],
      legend: series,
      chart: barChart({ rows, series, title: "Net present value", scale, width, grouped: true }),
      open: all.length <= MOST_SENTENCES,
      table: telling([
        ...(cases.length > 1 ? [{ title: "Case", values: column("case") }] : []),
        { title: "Project", values: column("project") },
        { title: "Method", values: all.map((row) => METHODS[row.method].name) },
        amounts("Benefit a year", "yearly_benefit"),
        { title: "CO₂ a year", values: column("co2_tonnes_change"), scale: massScale(column("co2_tonnes_change")), signed: true },
        amounts("Present cost", "present_cost"),
        amounts("Net present value", "npv"),
        { title: "Benefit to cost", values: column("benefit_cost_ratio"), scale: RATIO },
      ]),
      notes: [
        all.some((row) => row.co2_benefit !== 0) && "The benefit counts CO₂ at what its societal price exceeds the market's.",
        cutNote(rows.length),
      ],
    };
  },
};

/** @type {Figure} */
export const netBenefit = {
  id: "net-benefit",
  on: ["case", "method"],
  view(state, { width }) {
    const { projects, method, label } = chosen(state);
    const all = state.now.case.table("project-countries").filter((row) => row.method === method);
    if (all.length === 0) return undefined;
    const npv = projects.map((project) => new Map(all.filter((row) => row.project === project).map((row) => [row.country, row.npv])));
    const size = (/** @type {string} */ country) => Math.max(...npv.map((own) => Math.abs(own.get(country))));
    const rows = distinct(all, "country").sort((a, b) => size(b) - size(a));
    const series = projects.map((name, p) => ({ name, colour: caseColour(p), values: rows.map((country) => npv[p].get(country)) }));
    const scale = moneyScale(all.map((row) => row.npv));
    return {
      title: `Net benefit by country and project: ${label}`,
      findings: projects
        .slice(0, MOST_SENTENCES)
        .map((name, p) => ["From ", html("strong", {}, name), `, ${winnersAndLosers(npv[p], LEAST)}.`]),
      legend: series,
      chart: barChart({ rows, series, title: "Net present value", scale, width, grouped: true }),
      table: [{ title: "Country", values: rows }, ...columnsOf(series, scale)],
      notes: [
        "These are present values, after each country's share of the costs and before any transfer.",
        noCountryNote(rows),
        cutNote(rows.length),
      ],
    };
  },
};

export const projectMap = marketFigure("project-map", ["project", "method"], ({ grid, source }, state, { width }) => {
  const { project, own, label } = chosen(state);
  if (own("project-countries").length === 0) return undefined;
  const parts = source.table("components").filter((row) => row.project === project);
  const marked = {
    branches: new Set(
      [...grid.branches.keys()].filter((i) => parts.some((p) => p.kind === grid.branches[i].kind && p.name === grid.branches[i].name)),
    ),
    buses: new Set([...grid.buses.keys()].filter((i) => parts.some((part) => part.bus === grid.buses[i].name))),
  };
  const gains = new Map(own("project-countries").map((row) => [row.country, row.npv]));
  const { body, note } = countryMap(grid, gains, "Net present value", width, marked);
  return {
    title: `${project} on the map: ${label}`,
    body,
    notes: [
      `The project is drawn heavily: ${listed(
        parts.map((part) => part.name),
        6,
      )}.`,
      note,
    ],
  };
});

/** @type {Figure} */
export const benefitParts = {
  id: "benefit-parts",
  on: ["case", "project", "method"],
  view(state, { width }) {
    const { project, own, label } = chosen(state);
    const all = own("project-countries").sort((a, b) => b.yearly_benefit - a.yearly_benefit);
    if (all.length === 0) return undefined;
    const column = (/** @type {string} */ name) => all.map((row) => row[name]);
    const series = [
      ...COUNTRY_PARTS.map(({ name, colour, of }) => ({ name, colour, values: all.map((row) => of((part) => row[`${part}_change`])) })),
      { name: "CO₂ above the market's price", colour: PARTS.navy, values: column("co2_benefit") },
    ].filter(({ values }) => values.some((value) => Math.abs(value) > LEAST));
    const total = { name: "Benefit", colour: INK, shape: "diamond", values: column("yearly_benefit") };
    const [rows, scale] = [column("country"), moneyScale(series.flatMap(({ values }) => values))];
    const change = (/** @type {string} */ title, /** @type {string} */ name, scaleOf = energyScale) => ({
      title,
      values: column(name),
      scale: scaleOf(column(name)),
      signed: true,
    });
    return {
      title: `Who gains from ${project} in each country: ${label}`,
      says: [`Each year, before its costs, ${winnersAndLosers(new Map(all.map((row) => [row.country, row.yearly_benefit])), LEAST)}.`],
      legend: series.length > 0 ? [...series, total] : undefined,
      chart: series.length > 0 ? barChart({ rows, series, marks: total, title: "Gain a year", scale, width }) : undefined,
      table: [
        { title: "Country", values: rows },
        ...columnsOf([...series, total], scale),
        ...telling([
          change("CO₂", "co2_tonnes_change", massScale),
          change("Curtailed", "curtailed_mwh_change"),
          change("Load shed", "unserved_mwh_change"),
        ]),
      ],
      notes: ["A bar to the left is a loss, or a higher bill.", SHARING_NOTE, noCountryNote(rows), cutNote(rows.length)],
    };
  },
};

/** @type {Figure} */
export const costSharing = {
  id: "cost-sharing",
  on: ["case", "project", "method"],
  view(state, { width }) {
    const { project, own, label } = chosen(state);
    const all = own("project-countries").sort((a, b) => b.npv - a.npv);
    if (all.length < 2) return undefined;
    const column = (/** @type {string} */ name) => all.map((row) => row[name]);
    const series = [
      { name: "Before transfers", colour: PARTS.sky, values: column("npv") },
      { name: "After transfers", colour: PARTS.navy, values: column("npv_after_transfer") },
    ];
    const [rows, scale] = [column("country"), moneyScale(column("npv"))];
    const [payments, uncovered] = [own("transfers").filter((row) => row.amount > LEAST), own("projects")[0].uncovered_loss];
    const threshold = state.now.case.json("settings").assessment.sharing_threshold;
    const paidBy = (/** @type {string} */ payer) =>
      payments
        .filter((row) => row.from === payer)
        .sort((a, b) => b.amount - a.amount)
        .map((row) => `${money(row.amount)} to ${row.to}`);
    return {
      title: `Who should pay whom for ${project}: ${label}`,
      says: [
        uncovered > LEAST && html("strong", {}, `The gains above the threshold cannot cover the losses: ${money(uncovered)} is left. `),
        uncovered > LEAST && own("projects")[0].npv < 0 && "No transfers could, as the project costs more than it brings.",
        uncovered <= LEAST && (payments.length > 0 ? "These transfers make every loser whole." : "No country loses, so none is paid."),
      ],
      findings: distinct(payments, "from").map((payer) => [named({ name: payer }), ` pays ${listed(paidBy(payer), 6)}.`]),
      legend: series,
      chart: barChart({ rows, series, title: "Net present value", scale, width, grouped: true }),
      open: true,
      table: [
        { title: "Country", values: rows },
        { title: "Share of costs", values: column("cost_share").map((share) => 100 * share), scale: PERCENT },
        { title: "Benefit", values: column("present_benefit"), scale },
        { title: "Cost", values: column("present_cost"), scale },
        ...columnsOf([series[0]], scale),
        { title: "Transfer", values: column("transfer"), scale, signed: true },
        ...columnsOf([series[1]], scale),
      ],
      notes: [
        `All are present values. Countries pay in proportion to what they gain above ${fixed(100 * threshold)}% of all net gains.`,
        rows.includes(NO_COUNTRY) && `${NO_COUNTRY} is no country, and neither pays nor is paid.`,
        cutNote(rows.length),
      ],
    };
  },
};
