import { drawMap } from "./atlas.js";
import { barChart, columnsOf, cutNote, lineChart } from "./charts.js";
import { GREY, INK, PARTS } from "./colours.js";
import { marketFigure } from "./detail.js";
import { across, leftOut, named, offshoreFindings, read } from "./findings.js";
import { counted, extent, fixed, listed, MEGAWATTS, money, moneyScale, PLAIN } from "./numbers.js";
import { summaryText } from "./overview.js";
import { groupFindings, headline } from "./ranking.js";
import { caseColumn } from "./table.js";

/** @import { Figure } from "./figure.js" */

/** @param {number} mw */
const megawatts = (mw) => `${fixed(mw)}\u00a0MW`;

/** @type {Figure} */
export const investmentFindings = {
  id: "findings",
  on: [],
  view({ cases }) {
    const open = cases.filter((c) => !c.figure("optimal"));
    const findings = [
      ...groupFindings(cases),
      [
        "The link capacity built ",
        ...across(cases, read("link_mw"), megawatts),
        ". Electrolyser capacity ",
        ...across(cases, read("electrolyser_mw"), megawatts),
        ".",
      ],
      open.length === 0
        ? [`${cases.length > 1 ? "Every" : "The"} plan reaches the bound on welfare, and so is optimal.`]
        : [
            `For ${listed(open.map((c) => c.name))} the plan is the best found, and may not be optimal. Its gap to the bound on welfare `,
            ...across(open, read("gap"), money),
            ".",
          ],
      ...offshoreFindings(cases),
    ];
    return { body: summaryText(headline(cases), findings, cases, leftOut(cases)) };
  },
};

/** @type {Figure} */
export const bound = {
  id: "bound",
  on: [],
  view({ cases }, { width }) {
    const gaps = cases.map(read("gap"));
    const [scale, series] = [
      moneyScale([...gaps, ...cases.map((c) => c.figure("welfare") / 1000)]),
      [{ name: "Gap", colour: INK, values: gaps }],
    ];
    const [rows, colours] = [cases.map((c) => c.name), cases.map((c) => c.colour)];
    const whole = (/** @type {string} */ title, /** @type {string} */ name) => ({ title, values: cases.map(read(name)), scale });
    return {
      title: "Welfare against the bound",
      says: [
        "No plan under any design can beat the exact nodal plan. Its welfare, the bound, ",
        ...across(cases, read("welfare_bound"), money),
        ".",
      ],
      chart: gaps.some((gap) => gap > 0) ? barChart({ rows, series, colours, title: "Welfare below the bound", scale, width }) : undefined,
      open: true,
      table: [
        caseColumn(cases),
        whole("Welfare", "welfare"),
        whole("Bound", "welfare_bound"),
        ...columnsOf(series, scale),
        { title: "Links", values: cases.map(read("link_mw")), scale: MEGAWATTS },
        { title: "Electrolysers", values: cases.map(read("electrolyser_mw")), scale: MEGAWATTS },
        { title: "Plans tried", values: cases.map(read("evaluations")), scale: PLAIN },
      ],
      notes: [cutNote(cases.length)],
    };
  },
};

export const plan = marketFigure("plan-map", [], ({ grid, source }, _, { width }) => {
  const assets = source.table("investments");
  const { buses, branches } = grid;
  const find = (/** @type {string} */ kind, /** @type {string} */ name) =>
    assets.find((asset) => asset.kind === kind && asset.name === name);
  const links = branches.map(({ kind, name }) => (kind === "link" ? find("link", name) : undefined));
  const plants = buses.map(({ name }) => find("electrolyser", `h2-${name}`));
  const built = (/** @type {typeof links[0]} */ asset) => asset?.capacity >= 0.5;
  const largest = extent(links.map((link) => link?.capacity ?? 0))[1];
  const labels = [
    ...buses.flatMap(({ name }, i) => (built(plants[i]) ? [{ buses: [i], text: `${name}: H₂ ${megawatts(plants[i]?.capacity)}` }] : [])),
    ...branches.flatMap(({ from, to }, i) => (built(links[i]) ? [{ buses: [from, to], text: `+${megawatts(links[i]?.capacity)}` }] : [])),
  ];
  const { picture, note } = drawMap(
    grid,
    {
      focus: [...buses.keys()],
      labels: [
        ...labels,
        ...(buses.length > 30 ? [] : buses.flatMap(({ name }, i) => (built(plants[i]) ? [] : [{ buses: [i], text: name }]))),
      ],
      bus: (i) => ({ colour: built(plants[i]) ? PARTS.coral : "#fff", ring: built(plants[i]), tip: buses[i].name }),
      branch: (i) =>
        built(links[i])
          ? {
              colour: PARTS.navy,
              width: 2.5 + (5 * links[i]?.capacity) / largest,
              rank: 1,
              tip: `${branches[i].name}: +${megawatts(links[i]?.capacity)}`,
            }
          : { colour: GREY, width: 1.3, rank: 0, tip: branches[i].name },
    },
    width,
  );
  const amounts = (/** @type {string} */ name) => assets.map((asset) => asset[name]);
  const scale = moneyScale([...amounts("cost"), ...amounts("operating_profit")]);
  return {
    title: `What is built: ${source.name}`,
    says: [
      `Links of ${megawatts(source.figure("link_mw"))} cost ${money(source.figure("link_investment"))}, and electrolysers of ` +
        `${megawatts(source.figure("electrolyser_mw"))} cost ${money(source.figure("electrolyser_investment"))}.`,
    ],
    legend: [
      { name: "Link built", colour: PARTS.navy, shape: "line" },
      { name: "Electrolyser built", colour: PARTS.coral, shape: "dot" },
      { name: "Unchanged", colour: GREY, shape: "line" },
    ],
    body: picture,
    open: true,
    table: [
      { title: "Candidate", values: amounts("name") },
      { title: "Kind", values: amounts("kind") },
      { title: "Built", values: amounts("capacity"), scale: MEGAWATTS },
      { title: "Limit", values: amounts("limit"), scale: MEGAWATTS },
      { title: "Cost", values: amounts("cost"), scale },
      { title: "Operating profit", values: amounts("operating_profit"), scale },
    ],
    notes: [note],
  };
});

/** @type {Figure} */
export const search = {
  id: "search",
  on: ["case"],
  view({ now: { case: c } }) {
    const [steps, title] = [c.table("search"), `The course of the search: ${c.name}`];
    if (steps.length === 0) return undefined;
    if (steps.length === 1)
      return { title, says: [c.figure("optimal") ? "The first plan reaches the bound." : "Only one plan was tried."] };
    const against = (/** @type {string} */ name) => steps.map((step) => [step.evaluation, step[name] - c.figure("welfare_bound")]);
    const [tried, best] = [against("welfare"), against("best_welfare")];

    // A few very poor plans must not flatten the rest.
    const gaps = tried
      .map(([, gap]) => gap)
      .filter(Number.isFinite)
      .sort((a, b) => b - a);
    const floor = 1.5 * gaps[Math.floor(0.9 * (gaps.length - 1))];
    const shown = (/** @type {number[][]} */ points) => points.filter(([, gap]) => gap >= floor);
    const hidden = tried.length - shown(tried).length;
    const lines = [
      { name: "Plan tried", colour: GREY, shape: "dot", points: shown(tried), style: { type: "scatter", symbolSize: 5 } },
      { name: "Best so far", colour: c.colour, shape: "line", points: shown(best), style: { step: "end", z: 3 } },
    ];
    const found = steps.find((step) => step.best_welfare === steps[steps.length - 1].best_welfare) ?? steps[0];
    const scale = moneyScale([floor]);
    return {
      title,
      says: [
        `Of ${counted(steps.length, "plan")} tried for `,
        named(c),
        `, the best was number ${fixed(found.evaluation)} (${found.stage}). `,
        c.figure("optimal") ? "It reaches the bound." : `It is ${money(c.figure("gap"))} below the bound.`,
      ],
      legend: lines,
      chart: lineChart({
        lines,
        x: ["Plans tried", PLAIN],
        y: ["Welfare less the bound", scale],
        xAxis: { minInterval: 1 },
        yAxis: { max: 0 },
      }),
      table: [
        { title: "Plan", values: steps.map((step) => step.evaluation), scale: PLAIN },
        { title: "Stage", values: steps.map((step) => step.stage) },
        { title: "Welfare less the bound", values: tried.map(([, gap]) => gap), scale },
        { title: "Best so far", values: best.map(([, gap]) => gap), scale },
        { title: "Links", values: steps.map((step) => step.link_mw), scale: MEGAWATTS },
      ],
      notes: [hidden > 0 && `Below the chart, and only in the CSV: ${counted(hidden, "plan")}.`],
    };
  },
};
