// What an auction study finds. A price is set only against prices for the same contract, and the public bill against what else moves.
import { costFindings, pricesRisk, PUBLIC_AND_GRID, riskFindings } from "./auction-risk.js";
import { barChart, columnsOf, cutNote } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { html, select } from "./dom.js";
import { across, named, read } from "./findings.js";
import { grouped } from "./likeness.js";
import { counted, fixed, greatest, money, moneyScale, percent, PRICE, signedMoney, sum, tick, unitOf } from "./numbers.js";
import { caseSelect, summaryText } from "./overview.js";
import { tornadoChart } from "./sweep.js";
import { caseColumn } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Figure } from "./figure.js" */
/** @import { Case } from "./report-data.js" */

const MOST_CONTRACTS = 8;

/** @param {number} value */
const perMwh = (value) => `${fixed(value, 2)}\u00a0${unitOf(PRICE)}`;

/** @param {Case[]} cases @param {string} column */
const has = (cases, column) => cases.some((c) => Number.isFinite(c.figure(column)));

/** With what load pays for its power. */
const BURDENS = [...PUBLIC_AND_GRID, { name: "What load pays", colour: PARTS.slate, of: read("consumer_payments") }];

/** @param {Case} c */
const burden = (c) => sum(BURDENS.map(({ of }) => of(c)));

/** The public bill beside all else that the same people pay or get. @param {Case[]} cases With one contract. @returns {Child[][]} */
function billInContext(cases) {
  const known = cases.filter((c) => Number.isFinite(burden(c)));
  if (known.length < 2) return [];
  const [low, high] = [-1, 1].map((sign) => greatest(known, (c) => sign * c.figure("public_bill")));
  const [bill, redispatch, rent, load] = BURDENS.map(({ of }) => of(high) - of(low));
  if (Math.max(...[redispatch, rent, load].map(Math.abs)) < 0.5) return [];
  const more = burden(high) - burden(low);
  return [
    [
      `The bill is not all that moves. It is ${money(bill)} a year higher in `,
      named(high),
      " than in ",
      named(low),
      `, while congestion rent changes by ${signedMoney(-rent)}, redispatch by ${signedMoney(redispatch)} and what load pays by `,
      `${signedMoney(load)}. In all, taxpayers and consumers pay ${money(Math.abs(more))} ${more > 0 ? "more" : "less"}.`,
      rent < 0 &&
        ` That is no measure of welfare: the rent comes from all producers, and the bill makes up for it only on the ` +
          `${fixed(high.figure("mean_awarded_mw"))}\u00a0MW that win.`,
    ],
  ];
}

/** The price of each pot and group. @param {Case[]} cases @returns {Child[][]} */
function potFindings(cases) {
  const names = [...new Set(cases.flatMap((c) => c.table("pots").map((row) => row.name)))];
  return names.map((name) => {
    const price = (/** @type {Case} */ c) => c.table("pots").find((row) => row.name === name)?.mean_price ?? NaN;
    return [html("strong", {}, `${name}: `), "the mean price ", ...across(cases, price, perMwh), "."];
  });
}

/** @type {Figure} */
export const auctionFindings = {
  id: "findings",
  on: [],
  view({ cases }) {
    const about = (/** @type {string} */ lead, /** @type {string} */ name, /** @type {(value: number) => string} */ say) =>
      has(cases, name) ? [[lead, ...across(cases, read(name), say), "."]] : [];
    const contracts = grouped(cases, (c) => c.summary.contract ?? "");
    const [mixed, market] = [contracts.length > 1, has(cases, "congestion_rent")];
    const pots = potFindings(cases);
    const lead = !has(cases, "mean_price")
      ? ["No bid wins in any run."]
      : mixed
        ? [
            `The cases auction ${fixed(contracts.length)} kinds of contract. Their prices buy different things, so each stands alone.`,
            cases.some((c) => c.summary.contract?.startsWith("one-sided")) &&
              " A one-sided floor can be low because the farm keeps every price above it.",
          ]
        : pots.length > 1
          ? [`The auction has ${fixed(pots.length)} clearing prices, by pot and group. A mean over them moves with what each is awarded.`]
          : about("The mean price awarded ", "mean_price", perMwh)[0];
    const byContract = contracts
      .filter((own) => has(own, "mean_price"))
      .slice(0, MOST_CONTRACTS)
      .map((own) => [
        html("strong", {}, `${own[0].summary.contract || "No market study"}: `),
        "the mean price ",
        ...across(own, read("mean_price"), perMwh, "each of its cases"),
        ".",
      ]);
    const bill = cases.every((c) => c.figure("public_bill") < 0)
      ? [
          [
            "The winners pay back more than they get. The public's net income in a contract year ",
            ...across(cases, (c) => -c.figure("public_bill"), money),
            ".",
          ],
        ]
      : about("What the public pays the winners in a contract year, net, ", "public_bill", money);
    const unsettled = cases.filter((c) => c.figure("feedback_settled") === 0).length;
    const findings = [
      ...pots.slice(0, MOST_CONTRACTS),
      ...riskFindings(cases),
      ...costFindings(cases),
      ...(mixed ? byContract : about("The strike that the projects need, weighted by capacity, ", "strike_needed", perMwh)),
      ...bill,
      ...(contracts.map(billInContext).find((some) => some.length > 0) ?? []),
      ...about("The mean capacity awarded ", "mean_awarded_mw", (mw) => `${fixed(Number(mw.toPrecision(3)))}\u00a0MW`),
      ...about("The chance that a winner's price is below its true break-even strike ", "winners_curse", (share) => percent(100 * share)),
    ];
    const leftOut = [
      market
        ? "The bill is for the winners alone, while rent, redispatch and what load pays are the whole market's, with every farm built."
        : "The bill hangs on the market price that the file assumes.",
      "Bidders bid the strikes that they need, so any mark-up is left out of these prices.",
      pricesRisk(cases) && "What risk adds hangs on the gearing, the cover and the spread of years that the file assumes.",
      unsettled > 0 && `In ${counted(unsettled, "case")} the auction and its market did not settle, so the figures are no equilibrium.`,
      new Set(cases.map((c) => c.json("settings")?.rules?.pricing)).size > 1 &&
        "That flatters pay-as-bid, under which bidders have every reason to add one.",
    ];
    return { body: summaryText(lead, findings, cases, leftOut) };
  },
};

/** @type {Figure} */
export const whoPays = {
  id: "who-pays",
  on: ["against"],
  view(state, { width }) {
    const { against } = state.now;
    const cases = state.cases.filter((c) => c !== against && Number.isFinite(burden(c) - burden(against)));
    if (cases.length === 0) return undefined;
    const series = BURDENS.map(({ name, colour, of }) => ({ name, colour, values: cases.map((c) => of(c) - of(against)) }));
    const marks = { name: "In all", colour: INK, shape: "diamond", values: cases.map((c) => burden(c) - burden(against)) };
    const scale = moneyScale(series.flatMap(({ values }) => values));
    return {
      title: `What taxpayers and consumers pay a year, against ${against.name}`,
      controls: [caseSelect(state, "Against", "against")],
      legend: [...series, marks],
      chart: barChart({ rows: cases.map((c) => c.name), series, marks, title: "Paid more", scale, width }),
      table: [caseColumn(cases), ...columnsOf([...series, marks], scale)],
      notes: [
        "Congestion rent counts as theirs, since it lowers grid tariffs; more of it is a bar to the left. " +
          "This is no measure of welfare: what they save, producers may lose.",
        cutNote(cases.length),
      ],
    };
  },
};

let wantedProject = "";

/** @type {Figure} */
export const strikeSensitivity = {
  id: "strike-sensitivity",
  on: ["case"],
  view({ now }, { width, redraw }) {
    const all = now.case.table("sensitivity").filter((row) => Math.abs(row.change_low) > 0 || Math.abs(row.change_high) > 0);
    const names = [...new Set(all.map((row) => row.project))];
    if (names.length === 0) return undefined;
    const project = names.includes(wantedProject) ? wantedProject : names[0];
    const rows = all.filter((row) => row.project === project);
    const short = (/** @type {number} */ value) => tick(Number(value.toPrecision(3)));
    const swings = rows.map((row) => ({
      label: `${row.input}: ${short(row.low)} to ${short(row.high)}`,
      low: row.change_low,
      high: row.change_high,
    }));
    const own = now.case.table("projects").find((row) => row.name === project);
    const central = own?.strike_needed ?? own?.break_even;
    const choose = (/** @type {number} */ index) => {
      wantedProject = names[index];
      redraw();
    };
    const input = { unit: "", per: 1, decimals: 3 };
    return {
      title: `What moves the strike that ${project} needs: ${now.case.name}`,
      says: [`At central inputs it is ${perMwh(central)}. Over the ranges tried, `, html("strong", {}, rows[0].input), " moves it most."],
      controls: [names.length > 1 && select("Project", names, names.indexOf(project), choose)],
      ...tornadoChart(swings, "Change in the strike", PRICE, width),
      table: [
        { title: "Input", values: rows.map((row) => row.input) },
        { title: "Lower value", values: rows.map((row) => row.low), scale: input },
        { title: "Higher value", values: rows.map((row) => row.high), scale: input },
        { title: "Change at the lower", values: swings.map(({ low }) => low), scale: PRICE, signed: true },
        { title: "Change at the higher", values: swings.map(({ high }) => high), scale: PRICE, signed: true },
      ],
      notes: ["One input moves at a time, so the bars do not add up. Inputs that change nothing are left out."],
    };
  },
};
