// Turns the corners of a domain into named edges, and draws them.
import { GRID, valueAxis } from "./charts.js";
import { INK, PARTS } from "./colours.js";
import { html } from "./dom.js";
import { extent, fixed, listed, sum } from "./numbers.js";

/** @import { Corner } from "./slice.js" */

// The margins are stored to one MW.
export const TOUCH_MW = 3;

/** @param {Corner[]} corners @param {number[]} point The cleared one. @param {Set<string>} priced The limits that have a shadow price. */
export function outlineOf(corners, point, priced) {
  const [x, y] = point;
  const sides = corners.map((from, i) => {
    const to = corners[(i + 1) % corners.length];
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const along = Math.min(Math.max(((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    const touches = Math.hypot(from.x + along * dx - x, from.y + along * dy - y) < TOUCH_MW * Math.max(from.limits.length, 2);
    return { from, to, limits: from.limits, length: Math.hypot(dx, dy), binds: touches && from.limits.some((name) => priced.has(name)) };
  });
  const spanMw = Math.max(...[extent(corners.map((c) => c.x)), extent(corners.map((c) => c.y))].map(([low, high]) => high - low));
  const area = Math.abs(sum(sides.map(({ from, to }) => from.x * to.y - to.x * from.y))) / 2;

  // Elsewhere a tiny edge comes from rounding, but a domain that is a line ends in two of them.
  const flat = area <= TOUCH_MW * spanMw;
  const edges = sides.filter(
    ({ limits, length, binds }, i) =>
      limits.length > 0 &&
      (flat
        ? i === sides.findIndex((side) => side.binds === binds && `${side.limits.toSorted()}` === `${limits.toSorted()}`)
        : length > TOUCH_MW),
  );
  return { corners, point, edges, flat, spanMw };
}

const MARKER = 18;

/**
 * For each anchor, the nearest place in the plot where a marker covers neither an earlier one nor the cleared point. All in pixels.
 * @param {number[][]} anchors @param {number[]} cleared @param {{ x: number, y: number, width: number, height: number }} plot
 */
function spreadOut(anchors, cleared, plot) {
  const taken = [cleared];
  const isFree = (/** @type {number[]} */ [x, y]) =>
    Math.min(x - plot.x, plot.x + plot.width - x, y - plot.y, plot.y + plot.height - y) >= MARKER / 2 &&
    taken.every(([tx, ty]) => Math.hypot(tx - x, ty - y) > MARKER + 2);
  for (const [x, y] of anchors) {
    const around = Array.from({ length: 48 }, (_, i) => {
      const [radius, angle] = [(MARKER + 6) * (1 + Math.floor(i / 12)), (i * Math.PI) / 6];
      return [x + radius * Math.sin(angle), y - radius * Math.cos(angle)];
    });
    taken.push([[x, y], ...around].find(isFree) ?? [x, y]);
  }
  return taken.slice(1);
}

/** @param {ReturnType<typeof outlineOf>} outline @param {string[]} names Of the zones. @returns {any} */
export function outlineOption({ corners, point, edges, flat, spanMw }, names) {
  const renderItem = (/** @type {unknown} */ _, /** @type {any} */ api) => ({
    type: "polygon",
    shape: { points: corners.map(({ x, y }) => api.coord([x, y])) },
    style: flat ? { stroke: PARTS.sky, lineWidth: 10, lineJoin: "round" } : { fill: PARTS.sky, opacity: 0.35 },
  });

  const middles = edges.map(({ from, to }) => [(from.x + to.x) / 2, (from.y + to.y) / 2]);
  const renderNumber = (/** @type {any} */ { dataIndex: i, coordSys }, /** @type {any} */ api) => {
    const anchors = middles.map((middle) => api.coord(middle));
    const [[x1, y1], [x, y]] = [anchors[i], spreadOut(anchors, api.coord(point), coordSys)[i]];
    const fill = edges[i].binds ? PARTS.wine : PARTS.navy;
    const style = { text: `${i + 1}`, fill: "#fff", fontSize: 11, align: "center", verticalAlign: "middle" };
    return {
      type: "group",
      children: [
        { type: "line", shape: { x1, y1, x2: x, y2: y }, style: { stroke: fill } },
        { type: "circle", z2: 1, shape: { cx: x, cy: y, r: MARKER / 2 }, style: { fill, stroke: "#fff" } },
        { type: "text", z2: 2, x, y, style },
      ],
    };
  };

  // The axes show the corners and some room around the cleared point, however thin the domain is.
  const room = [-1, 1].map((side) => point.map((mw) => mw + side * Math.max(0.04 * spanMw, 10)));
  const axis = (/** @type {string} */ name) => valueAxis(`Net position of ${name}, MW`, { scale: true, boundaryGap: ["3%", "3%"] });
  return {
    grid: GRID,
    xAxis: axis(names[0]),
    yAxis: axis(names[1]),
    tooltip: { confine: true, formatter: (/** @type {any} */ { data }) => html("div", { style: "white-space:normal" }, data.tip) },
    series: [
      { type: "custom", silent: true, renderItem, data: [point] },
      { type: "scatter", silent: true, symbolSize: 0, data: [...room, ...corners.map(({ x, y }) => [x, y])] },
      ...edges.map(({ from, to, binds }) => ({
        type: "line",
        silent: true,
        showSymbol: false,
        data: [
          [from.x, from.y],
          [to.x, to.y],
        ],
        lineStyle: { color: binds ? PARTS.wine : PARTS.navy, width: binds ? 4 : 1.5 },
      })),
      {
        type: "custom",
        z: 4,
        renderItem: renderNumber,
        data: edges.map(({ limits }, i) => ({ value: middles[i], tip: listed(limits, 6) })),
      },
      {
        type: "scatter",
        symbol: "diamond",
        symbolSize: 17,
        z: 5,
        itemStyle: { color: INK, opacity: 1, borderColor: "#fff", borderWidth: 1.5 },
        data: [{ value: point, tip: `Cleared: ${fixed(point[0])} and ${fixed(point[1])} MW` }],
      },
    ],
  };
}
