// The plants by rising cost, from what MeritOrder.cs wrote.
import { axisTitle, GRID, uprights, valueAxis } from "./charts.js";
import { caseColour, GREY } from "./colours.js";
import { marketFigure } from "./detail.js";
import { html, select } from "./dom.js";
import { grouped } from "./likeness.js";
import { counted, extent, fixed, MEGAWATTS, PRICE, sum, unitOf } from "./numbers.js";

/** @typedef {{ zone: number, carrier: string, cost: number, mw: number, sold: number }} Block */

const MOST_CARRIERS = 11;
const OTHERS = "others";
let wantedZone = "";

export const plantMeritOrder = marketFigure("plants", [], ({ source, grid }, _, { redraw }) => {
  /** @type {{ loadMw: number[], converters: number, blocks: Block[] } | undefined} */
  const plants = source.json("plants");
  if (!plants || plants.blocks.length === 0) return undefined;
  const zones = grid.zones.filter((_, zone) => plants.blocks.some((block) => block.zone === zone));
  const zone = zones.includes(wantedZone) ? grid.zones.indexOf(wantedZone) : -1;
  const total = (/** @type {Block[]} */ some, /** @type {"mw" | "sold"} */ key) => sum(some.map((block) => block[key]));
  const blocks = grouped(
    plants.blocks.filter((block) => block.mw > 0 && (zone < 0 || block.zone === zone)),
    ({ carrier, cost }) => `${cost} ${carrier}`,
  )
    .map((own) => ({ ...own[0], carrier: own[0].carrier || "no carrier given", mw: total(own, "mw"), sold: total(own, "sold") }))
    .sort((a, b) => a.cost - b.cost || b.mw - a.mw);

  const carriers = grouped(blocks, ({ carrier }) => carrier)
    .sort((a, b) => total(b, "mw") - total(a, "mw"))
    .map(([{ carrier }]) => carrier);
  const legend = carriers.slice(0, MOST_CARRIERS).map((name, i) => ({ name, colour: caseColour(i) }));
  if (carriers.length > MOST_CARRIERS) legend.push({ name: OTHERS, colour: GREY });
  const load = zone < 0 ? sum(plants.loadMw) : plants.loadMw[zone];
  const capacity = total(blocks, "mw");
  const [per, unit] = capacity >= 10_000 ? [1000, "GW"] : [1, "MW"];
  let end = 0;
  const data = blocks.map(({ mw, cost }) => [end / per, (end += mw) / per, cost, 0]);
  const renderItem = (/** @type {any} */ { dataIndex }, /** @type {any} */ api) => {
    const [{ carrier, cost, mw, sold }, [from, to]] = [blocks[dataIndex], data[dataIndex]];
    const [[x, top], [right, floor]] = [api.coord([from, cost]), api.coord([to, 0])];
    const fill = legend.find(({ name }) => name === carrier)?.colour ?? GREY;

    // A plant that costs nothing must still show.
    const bar = { x, y: Math.min(top, floor - 5), height: Math.max(Math.abs(floor - top), 5) };
    const share = Math.min(Math.max(sold / mw, 0), 1);
    return {
      type: "group",
      children: [
        { type: "rect", shape: { ...bar, width: right - x }, style: { fill, opacity: 0.3 } },
        { type: "rect", shape: { ...bar, width: share * (right - x) }, style: { fill } },
      ],
    };
  };
  const formatter = (/** @type {any} */ { dataIndex }) => {
    const { carrier, cost, mw, sold } = blocks[dataIndex];
    return html("div", {}, `${carrier} at ${fixed(cost, 1)}: ${fixed(sold)} of ${fixed(mw)} MW sold`);
  };
  const choose = (/** @type {number} */ index) => {
    wantedZone = zones[index - 1] ?? "";
    redraw();
  };
  const [low, high] = extent(blocks.map(({ cost }) => cost));
  return {
    title: `Merit order: ${zone < 0 ? "all zones" : wantedZone}, ${source.name}`,
    says: [
      `On average ${fixed(capacity)} MW is available, against a load of ${fixed(load)} MW.`,
      high > low && ` It costs from ${fixed(low, 1)} to ${fixed(high, 1)} ${unitOf(PRICE)}.`,
    ],
    controls: [zones.length > 1 && select("Zone", ["All zones", ...zones], zones.indexOf(wantedZone) + 1, choose)],
    legend,
    chart: {
      height: 340,
      option: {
        grid: { ...GRID, top: 22 },
        tooltip: { confine: true, formatter },
        xAxis: valueAxis(`Mean available capacity, ${unit}`, { splitLine: { show: false } }),
        yAxis: valueAxis(axisTitle("Marginal cost", PRICE)),
        series: /** @type {any} */ ([
          { type: "custom", renderItem, data, encode: { x: [0, 1], y: [2, 3] } },
          { type: "line", silent: true, showSymbol: false, data: [[load / per, 0]], markLine: uprights([[load / per, "mean load"]]) },
        ]),
      },
    },
    table: [
      { title: "Carrier", values: blocks.map(({ carrier }) => carrier) },
      { title: "Marginal cost", values: blocks.map(({ cost }) => cost), scale: { ...PRICE, decimals: 1 } },
      { title: "Available", values: blocks.map(({ mw }) => mw), scale: MEGAWATTS },
      { title: "Sold", values: blocks.map(({ sold }) => sold), scale: MEGAWATTS },
    ],
    notes: [
      "The solid part of a block is what it sells day-ahead. All are means over time, of true costs with CO₂ and not of bids, so the " +
        "cost at the mean load is not the mean price. Storage and trade are left out.",
      plants.converters > 0 &&
        `So are ${counted(plants.converters, "converter")}, such as plants that buy their fuel at a bus: they have no fixed cost to rank.`,
    ],
  };
});
