// Who pays for the contracts, and in how many hours wind goes unsold.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { PARTS } from "./colours.js";
import { across, read } from "./findings.js";
import { grouped } from "./likeness.js";
import { counted, energy, energyScale, HOURS, money, moneyScale, PERCENT, PRICE, sum } from "./numbers.js";
import { telling } from "./overview.js";
import { caseColumn } from "./table.js";

/** @import { Figure } from "./figure.js" */
/** @import { Row } from "./report-data.js" */

const PAYERS = [
  { word: "public", name: "Taxpayers", column: "public_spending", colour: PARTS.wine },
  { word: "rent", name: "Grid users", column: "rent_payments", colour: PARTS.sand },
  { word: "private", name: "Private buyers", column: "private_payments", colour: PARTS.coral },
];

/** @type {Figure} */
export const contractPayers = {
  id: "contract-payers",
  on: [],
  view({ cases }, { width }) {
    const series = PAYERS.map(({ name, column, colour }) => ({ name, colour, values: cases.map((c) => c.figure(column) || 0) })).filter(
      ({ values }) => values.some((value) => Math.abs(value) > 0.5),
    );
    if (series.length === 0 || cases.length < 2) return undefined;
    const scale = moneyScale(series.flatMap(({ values }) => values));
    return {
      title: "Who pays for the contracts",
      says: ["What they pay in all, net, ", ...across(cases, read("contract_payments"), money), "."],
      legend: series,
      chart: barChart({ rows: cases.map((c) => c.name), series, title: "Net payments", scale, width }),
      table: [caseColumn(cases), ...columnsOf(series, scale)],
      notes: [
        "Payments are for the study's hours; a negative one comes from the farms. Grid users pay out of congestion rent.",
        cutNote(cases.length),
      ],
    };
  },
};

/** @type {Figure} */
export const contractList = {
  id: "contract-list",
  on: ["case"],
  view({ now: { case: c } }) {
    const contracts = grouped(c.table("contracts"), (row) => String(row.contract));
    if (contracts.length === 0) return undefined;
    const total = (/** @type {string} */ column) => contracts.map((rows) => sum(rows.map((row) => row[column] || 0)));
    const first = (/** @type {string} */ column) => contracts.map((rows) => rows[0][column] ?? NaN);
    const scale = moneyScale([...total("top_up"), ...total("clawback")]);
    const capped = contracts.flatMap((rows) =>
      rows
        .filter((row) => row.capped_from)
        .sort((a, b) => String(a.capped_from).localeCompare(String(b.capped_from), "en", { numeric: true }))
        .slice(0, 1),
    );
    const keptOut = c.figure("offshore_kept_out_mwh");
    const levels = contracts.map(([row]) => (row.type === "financial" ? NaN : row.strike));
    const rights = contracts.map((rows) => sum(rows.map((row) => row.right_price ?? NaN)) / rows.length);
    return {
      title: `The contracts in ${c.name}`,
      says: [
        ...capped.map((row) => `A cap of contract ${row.contract} first cuts a payment at ${row.capped_from}. `),
        keptOut > 0 && `Line limits and capacity held back on links keep ${energy(keptOut)} of offshore wind out of the market. `,
        keptOut === 0 && "Neither line limits nor capacity held back on links keep offshore wind out of the market. ",
        Math.abs(c.figure("offshore_buy_back")) > 0.5 &&
          `The farms buy back what redispatch turns down, for ${money(c.figure("offshore_buy_back"))}.`,
      ].filter(Boolean),
      open: true,
      table: telling([
        { title: "Contract", values: contracts.map(([row]) => `${row.contract}: ${row.type}`) },
        { title: "Held by", values: contracts.map((rows) => (rows.length > 1 ? counted(rows.length, "generator") : rows[0].farm)) },
        { title: "Paid by", values: first("paid_by").map((word) => PAYERS.find((payer) => payer.word === word)?.name ?? word) },
        { title: "Strike", values: levels, scale: PRICE },
        { title: "Mean price of the right", values: rights, scale: PRICE },
        ...(first("share").some((share) => share < 1)
          ? [{ title: "Share", values: first("share").map((s) => 100 * s), scale: PERCENT }]
          : []),
        { title: "Top-up", values: total("top_up"), scale },
        { title: "Clawback", values: total("clawback"), scale },
        { title: "Net", values: total("payments"), scale },
        { title: "Beyond the caps", values: total("beyond_caps"), scale },
      ]),
      notes: [capped.length > 0 && "Beyond the caps is what they kept from being paid out, less what they kept from being taken back."],
    };
  },
};

const CAUSES = [
  ["withheld_hours", "Withheld"],
  ["capacity_calculation_hours", "Capacity calculation"],
  ["capacity_allocation_hours", "Capacity allocation"],
  ["home_curtailed_hours", "In the home zone"],
  ["redispatch_curtailed_hours", "Redispatch"],
  ["kept_out_hours", "Kept out by the grid"],
];

/** @type {Figure} */
export const curtailedHours = {
  id: "curtailed-hours",
  on: ["case"],
  view({ now: { case: c } }) {
    const farms = c.table("farms").filter((row) => row.offshore !== 0);
    const column = (/** @type {string} */ name) => farms.map((/** @type {Row} */ row) => row[name] ?? NaN);
    const columns = telling([
      ...CAUSES.map(([name, title]) => ({ title, values: column(name), scale: HOURS })),
      { title: "Energy kept out", values: column("kept_out_mwh"), scale: energyScale(column("kept_out_mwh").map((mwh) => mwh || 0)) },
    ]);
    if (columns.length === 0) return undefined;
    return {
      title: `Hours in which wind is lost, by cause: ${c.name}`,
      open: true,
      table: [{ title: "Farm", values: column("name") }, ...columns],
      notes: [
        "An hour can count under several causes.",
        column("kept_out_hours").some((hours) => hours > 0) &&
          "Kept out is what a farm would also have sold with no line limits and full links. The access guarantee pays for that.",
      ],
    };
  },
};
