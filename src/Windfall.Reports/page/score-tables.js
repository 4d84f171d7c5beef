// The rows of scores.csv, as tables by zone.
import { html } from "./dom.js";
import { amount, counted, fixed, greatest, HOURS, MEGAWATTS, percent, PRICE } from "./numbers.js";

/** @import { Figure } from "./figure.js" */
/** @import { Scale } from "./numbers.js" */
/** @import { Row } from "./report-data.js" */
/** @import { State } from "./state.js" */

const RATIO = { unit: "", per: 1, decimals: 2 };

/** @param {Row[]} rows @param {[string, string, Scale][]} columns Each a title, a column and a scale. Those with no value are left out. */
const columnsOf = (rows, columns) => [
  { title: "Zone", values: rows.map((row) => String(row.zone)) },
  ...columns
    .map(([title, name, scale]) => ({ title, values: rows.map((row) => row[name]), scale }))
    .filter(({ values }) => values.some(Number.isFinite)),
];

/** @param {State} state */
export const pricedZones = (state) => state.now.case.table("scores").filter((row) => row.hours > 0);

/** @type {Figure} */
export const prices = {
  id: "price-scores",
  on: ["case"],
  view(state) {
    const rows = pricedZones(state);
    if (rows.length === 0) return state.now.case.figure("median_price_mae") >= 0 ? { says: ["The scores are in scores.csv."] } : undefined;
    const [best, worst] = [greatest(rows, (row) => -row.mae), greatest(rows, (row) => row.mae)];
    const beaten = rows.filter((row) => row.mae < row.constant_mae).length;
    return {
      title: `Simulated against observed prices: ${state.now.case.name}`,
      says: [
        "The mean absolute error (MAE) is ",
        html("strong", {}, amount(state.now.case.figure("median_price_mae"), PRICE)),
        rows.length > 1
          ? ` in the median zone, from ${fixed(best.mae, 2)} in ${best.zone} to ${fixed(worst.mae, 2)} in ${worst.zone}. `
          : ` in ${best.zone}. `,
        `It is below that of a constant at the observed mean in ${fixed(beaten)} of ${counted(rows.length, "zone")}.`,
      ],
      open: true,
      table: columnsOf(rows, [
        ["Scored", "hours", HOURS],
        ["Mean", "mean_price", PRICE],
        ["Observed mean", "observed_mean_price", PRICE],
        ["MAE", "mae", PRICE],
        ["MAE of a constant", "constant_mae", PRICE],
        ["RMSE", "rmse", PRICE],
        ["Correlation", "correlation", RATIO],
      ]),
      notes: ["Snapshots with no observed price are left out."],
    };
  },
};

/** @type {Figure} */
export const swings = {
  id: "swing-scores",
  on: ["case"],
  view(state) {
    const rows = pricedZones(state);
    if (rows.length === 0) return undefined;
    const windy = rows.filter((row) => row.observed_offshore_capture_price > 0);
    const miss = (/** @type {Row} */ row) => 100 * (row.offshore_capture_price / row.observed_offshore_capture_price - 1);
    const worst = windy.length > 0 && greatest(windy, (row) => Math.abs(miss(row)));
    return {
      title: "Swings, negative prices and offshore wind",
      says: worst
        ? [
            `Offshore wind's capture price is ${windy.length > 1 ? "furthest off in" : "in"} ${worst.zone}: `,
            html("strong", {}, `${percent(Math.abs(miss(worst)))} too ${miss(worst) > 0 ? "high" : "low"}`),
            ".",
          ]
        : undefined,
      open: true,
      table: columnsOf(rows, [
        ["Deviation", "price_sd", PRICE],
        ["Observed deviation", "observed_price_sd", PRICE],
        ["Below zero", "hours_below_zero", HOURS],
        ["Observed below zero", "observed_hours_below_zero", HOURS],
        ["Both below zero", "shared_hours_below_zero", HOURS],
        ["Capture price", "offshore_capture_price", PRICE],
        ["Observed capture price", "observed_offshore_capture_price", PRICE],
      ]),
    };
  },
};

/** @type {Figure} */
export const positions = {
  id: "position-scores",
  on: ["case"],
  view(state) {
    const rows = state.now.case.table("scores").filter((row) => row.net_position_hours > 0);
    if (rows.length === 0) return undefined;
    return {
      title: "Simulated against observed net positions",
      open: true,
      table: columnsOf(rows, [
        ["Scored", "net_position_hours", HOURS],
        ["Mean", "mean_net_position", MEGAWATTS],
        ["Observed mean", "observed_mean_net_position", MEGAWATTS],
        ["MAE", "net_position_mae", MEGAWATTS],
        ["MAE of a constant", "net_position_constant_mae", MEGAWATTS],
        ["Correlation", "net_position_correlation", RATIO],
      ]),
    };
  },
};
