// PriceExplainer.cs, step for step. A test holds the two to the same answers.
import { sum } from "./numbers.js";

/** @import { Clearing, Order } from "./market-data.js" */
/**
 * @typedef {object} PriceMap A case's price-map.json.
 * @property {{ zone: string, buses: string[], group: number }[]} nodes
 * @property {{ name: string | null, from: number, to: number }[]} transfers
 * @property {{ line: string, outage: string | null, per_mw: number[] }[]} lines
 */
/**
 * @typedef {object} PricePart
 * @property {"line" | "position" | "transfer" | "passage" | "other"} kind
 * @property {string} element
 * @property {string | null} outage
 * @property {number} loadMw By how much each MW delivered loads the limit.
 * @property {number} shadowPrice
 * @property {number} amount
 */
/**
 * @typedef {{ zone: string, price: number, orders: Order[], parts: PricePart[] }} Route The price plus the parts is the price explained.
 */
/** @typedef {{ transfer: number, sign: number }[]} Way */

const VISIBLE = 1e-4;
const LINE = 0;
const POSITION = 3;
const CONVERTER = 7;

/** @param {string} a @param {string} b */
const ordinal = (a, b) => Number(a > b) - Number(a < b);

/**
 * The routes to a node from each node with marginal orders that is joined to it, the most direct first.
 * @param {PriceMap} map @param {Clearing} clearing @param {number} target @returns {Route[]}
 */
export function explain(map, { prices, limits, orders }, target) {
  const perMwIn = (/** @type {string} */ zone) => [...map.nodes.map((node) => Number(node.zone === zone)), ...map.transfers.map(() => 0)];
  const isSum = (/** @type {{ kind: number }} */ { kind }) => kind === LINE || kind === POSITION;
  const lines = limits
    .filter(isSum)
    .map((limit) => ({
      limit,
      perMw:
        limit.kind === POSITION
          ? perMwIn(limit.element)
          : (limit.perMw ?? map.lines.find((line) => line.line === limit.element && line.outage === limit.outage)?.per_mw ?? []),
    }));
  const total = (/** @type {PricePart[]} */ parts) => sum(parts.map((part) => part.amount));

  /** @param {number} from @param {number} to @param {Way} way @returns {PricePart[]} */
  const lineParts = (from, to, way) =>
    lines.map(({ limit: { kind, element, outage, direction, shadowPrice }, perMw }) => {
      const loadMw =
        direction * (perMw[from] - perMw[to] + sum(way.map(({ transfer, sign }) => sign * perMw[map.nodes.length + transfer])));
      return { kind: kind === POSITION ? "position" : "line", element, outage, loadMw, shadowPrice, amount: loadMw * shadowPrice };
    });
  const tolls = map.transfers.map(
    ({ from, to }, transfer) => prices[to] - prices[from] - total(lineParts(from, to, [{ transfer, sign: 1 }])),
  );

  /** @param {number} from @param {Way} way */
  function partsFrom(from, way) {
    const parts = lineParts(from, target, way);
    for (const { transfer, sign } of way) {
      const element = map.transfers[transfer].name ?? "";
      const { direction = 0, shadowPrice = 0 } = limits.find((limit) => !isSum(limit) && limit.element === element) ?? {};
      const amount = sign * direction * shadowPrice;
      parts.push({ kind: "transfer", element, outage: null, loadMw: sign * direction, shadowPrice, amount });
      parts.push({ kind: "passage", element, outage: null, loadMw: NaN, shadowPrice: NaN, amount: sign * tolls[transfer] - amount });
    }
    const rest = prices[target] - prices[from] - total(parts);
    parts.push({ kind: "other", element: "", outage: null, loadMw: NaN, shadowPrice: NaN, amount: rest });
    return parts.filter((part) => Math.abs(part.amount) > VISIBLE).sort((a, b) => Math.abs(b.amount) - Math.abs(a.amount));
  }

  const ways = waysTo(map, tolls, map.nodes[target].group);
  const nodeOfBus = new Map(map.nodes.flatMap((node, index) => node.buses.map((bus) => [bus, index])));
  const routes = [...new Set(orders.map((order) => nodeOfBus.get(order.bus) ?? 0))].flatMap((node) => {
    const way = ways.get(map.nodes[node].group);
    const here = orders
      .filter((order) => nodeOfBus.get(order.bus) === node)
      .sort((a, b) => Number(a.kind === CONVERTER) - Number(b.kind === CONVERTER));
    return way ? [{ zone: map.nodes[node].zone, price: prices[node], orders: here, parts: partsFrom(node, way) }] : [];
  });
  const length = (/** @type {Route} */ route) => Math.round(1000 * sum(route.parts.map((part) => Math.abs(part.amount))));
  const away = (/** @type {Route} */ route) => Number(route.zone !== map.nodes[target].zone);
  return routes.sort((a, b) => length(a) - length(b) || away(a) - away(b) || ordinal(a.orders[0].name, b.orders[0].name));
}

/**
 * From each group that is joined to the target, the transfers with the least tolls.
 * @param {PriceMap} map @param {number[]} tolls @param {number} target
 */
function waysTo(map, tolls, target) {
  const steps = map.transfers.flatMap((ends, transfer) => {
    const [from, to] = [map.nodes[ends.from].group, map.nodes[ends.to].group];
    return [
      { from, to, transfer, sign: 1 },
      { from: to, to: from, transfer, sign: -1 },
    ];
  });
  /** @type {Map<number, Way>} */
  const ways = new Map();
  const queue = [{ group: target, way: /** @type {Way} */ ([]), toll: 0 }];
  for (let here; (here = queue.shift());) {
    if (ways.has(here.group)) continue;
    ways.set(here.group, here.way);
    for (const step of steps) {
      if (step.to !== here.group || ways.has(step.from)) continue;
      queue.push({ group: step.from, way: [step, ...here.way], toll: here.toll + Math.round(1000 * Math.abs(tolls[step.transfer])) });
    }

    // The sort is stable, so equal tolls go to the way with fewer steps, and then to the one found first.
    queue.sort((a, b) => a.toll - b.toll || a.way.length - b.way.length);
  }
  return ways;
}
