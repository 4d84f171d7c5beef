import { barChart } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { keptSnapshot, marketFigure, placeIn, placeSelect } from "./detail.js";
import { html, select } from "./dom.js";
import { explain } from "./explainer.js";
import { LIMIT_KINDS, limitName } from "./market-data.js";
import { fixed, listed, PRICE, signed, sum, tick } from "./numbers.js";

/** @import { PriceMap, PricePart, Route } from "./explainer.js" */
/** @import { Limit, Order } from "./market-data.js" */

const COUPLED_KINDS = [4, 5, 6];

/** @param {Order} order */
const orderName = ({ kind, name }) =>
  [
    name,
    `${name} (demand)`,
    `shedding of ${name}`,
    `dumping at ${name}`,
    `${name} (storage)`,
    `${name} (ramping)`,
    `${name} (committed)`,
    `${name} (converter)`,
  ][kind];

/** @param {Route} route */
const ordersOf = (route) => listed([...new Set(route.orders.map(orderName))], 3);

/** What a bid is made of, where other carriers or limits over the study have a part in it. @param {Order} order */
function bidOf({ name, parts }) {
  const words = parts.map(({ kind, name: other, perMwh, price }) => {
    const each = `${tick(Math.round(1000 * Math.abs(perMwh)) / 1000)} per MWh`;
    const source = ["its own cost", `${each} at ${other}`, `${each} of the limit ${other}`, "its ramp limits and commitment"][kind];
    return `${fixed(perMwh * price, 2)} for ${source}${other && `, priced ${fixed(price, 2)}`}`;
  });
  return ["The bid of ", html("strong", {}, name), ` is made of ${words.join("; ")}.`];
}

/** @param {PricePart} part @param {Limit[]} limits */
const isNominated = (part, limits) =>
  part.kind === "transfer" && limits.some(({ kind, element }) => LIMIT_KINDS[kind] === "nomination" && element === part.element);

/** @param {PricePart} part @param {Limit[]} limits */
const partName = (part, limits) =>
  part.kind === "other"
    ? "Border balances"
    : part.kind === "passage"
      ? `Passing ${part.element || "within the zone"}`
      : `${isNominated(part, limits) ? "Nominated flow" : "Limit"}: ${limitName(part)}`;

/** Floating bars from the order's price to the price explained. @param {string[]} rows @param {number[]} amounts @param {number} width */
function waterfall(rows, amounts, width) {
  const whole = (/** @type {number} */ row) => row === 0 || row === rows.length - 1;
  const decimals = amounts.some((amount, row) => !whole(row) && Math.abs(amount) < 0.005) ? 4 : 2;
  const colours = amounts.map((amount, row) => (whole(row) ? PARTS.slate : amount > 0 ? PARTS.coral : PARTS.navy));
  const chart = barChart({ rows, series: [], title: "Price", scale: PRICE, width });
  const data = amounts.map((amount, row) =>
    whole(row) ? [row, 0, amount] : [row, sum(amounts.slice(0, row)), sum(amounts.slice(0, row + 1))],
  );
  const renderItem = (/** @type {any} */ { dataIndex: row }, /** @type {any} */ api) => {
    const [[from, y], [to]] = [1, 2].map((i) => api.coord([api.value(i), row]));
    const [x, span] = [Math.min(from, to), Math.max(Math.abs(to - from), 1.5)];
    const text = (whole(row) ? fixed : signed)(amounts[row], decimals);
    return {
      type: "group",
      children: [
        { type: "rect", shape: { x, y: y - 9, width: span, height: 18 }, style: { fill: colours[row] } },
        { type: "text", style: { x: x + span + 5, y, text, fill: INK, verticalAlign: "middle", font: api.font({}) } },
      ],
    };
  };
  const series = /** @type {any} */ ({ type: "custom", silent: true, renderItem, data, encode: { y: 0, x: [1, 2] } });
  return { ...chart, option: { ...chart.option, grid: { ...chart.option.grid, right: 60 }, tooltip: undefined, series } };
}

let chosen = { of: "", route: 0 };

export const why = marketFigure("why", ["place", "snapshot"], (market, state, { width, redraw }) => {
  /** @type {PriceMap | undefined} */
  const map = market.source.json("price-map");
  if (!map) return undefined;
  const { snapshot, label, note } = keptSnapshot(market, market.prices, state);
  const [bus, clearing] = [placeIn(market, state), market.clearing(snapshot)];
  const [zone, price] = [market.grid.zones[bus.zone], clearing.prices[bus.node]];

  // Like the command, this explains a zone at its first node, unless the bus has a price of its own.
  const target = map.nodes.findIndex((node, index) => node.zone === zone && Math.abs(clearing.prices[index] - price) < 1e-4);
  const routes = explain(map, clearing, target);
  const title = `Why ${fixed(price, 2)} in ${zone}? ${market.source.name}, ${label}`;
  if (routes.length === 0) {
    const says = ["No order that can reach this zone is marginal, so a range of prices fits. The tie rule took the one nearest zero."];
    return { title, says, controls: [placeSelect(market, state)], notes: [note] };
  }

  const of = JSON.stringify([market.source.name, snapshot, target]);
  if (chosen.of !== of) chosen = { of, route: 0 };
  const route = routes[chosen.route];
  const choose = (/** @type {number} */ index) => {
    chosen.route = index;
    redraw();
  };
  const rows = [`Bid of ${ordersOf(route)}`, ...route.parts.map((part) => partName(part, clearing.limits)), `Price in ${zone}`];
  const amounts = [route.price, ...route.parts.map((part) => part.amount), price];
  const between = (/** @type {(part: PricePart) => number} */ value) => [NaN, ...route.parts.map(value), NaN];
  const [gap, direct] = [price - route.price, route.parts.length === 0];
  return {
    title,
    says: [
      html("strong", {}, ordersOf(route)),
      ` in ${route.zone} ${route.orders.length > 1 ? "are" : "is"} marginal at ${fixed(route.price, 2)}`,
      direct
        ? route.zone === zone
          ? ", and that sets the price."
          : `, and no binding limit separates it from ${zone}.`
        : `. Bringing one more MW from there to ${zone} ${gap < 0 ? "saves" : "costs"} ${fixed(Math.abs(gap), 2)} on the grid.`,
    ],
    controls: [
      placeSelect(market, state),
      routes.length > 1 &&
        select(
          "Starting from",
          routes.map((r) => `${ordersOf(r)} (${fixed(r.price, 2)})`),
          chosen.route,
          choose,
        ),
    ],
    findings: route.orders
      .filter(({ parts }) => parts.some((part) => part.kind > 0))
      .slice(0, 3)
      .map(bidOf),
    chart: direct ? undefined : waterfall(rows, amounts, width),
    table: [
      { title: "Part", values: rows },
      { title: "Load per MW", values: between((part) => part.loadMw), scale: { unit: "MW", per: 1, decimals: 3 } },
      { title: "Shadow price", values: between((part) => part.shadowPrice), scale: PRICE },
      { title: "Amount", values: amounts, scale: PRICE },
    ],
    notes: [
      route.orders.some(({ kind }) => COUPLED_KINDS.includes(kind)) &&
        "Storage bids what stored energy is worth in other hours, and a ramping or committed unit its cost plus what those hours add.",
      !direct &&
        "A limit's share is its shadow price times the load that this MW puts on it; relief counts as negative. Figures are rounded.",
      route.parts.some((part) => isNominated(part, clearing.limits)) &&
        "A link that is held at its nominated flow does not bring the prices on its two sides together.",
      routes.length > 1 && "Each marginal order leads to the same price; start from another to see which limits lie between.",
      note,
    ],
  };
});
