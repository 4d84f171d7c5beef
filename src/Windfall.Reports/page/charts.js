// The kinds of chart that the figures share. Tooltips are ECharts' own, which escape names, or are built from nodes.
import { INK, SOFT } from "./colours.js";
import { textWidth } from "./dom.js";
import { amount, fixed, tick, unitOf } from "./numbers.js";

/** @import { Chart, Key } from "./figure.js" */
/** @import { Scale } from "./numbers.js" */
/** @import { Column } from "./table.js" */
/** @typedef {Key & { values: number[] }} Series */

export const MOST_BARS = 40;
export const GRID = { left: 4, right: 16, top: 12, bottom: 4, outerBoundsMode: /** @type {const} */ ("same") };

/** @param {string} title @param {Scale} scale */
export const axisTitle = (title, scale) => (scale.unit ? `${title}, ${unitOf(scale)}` : title);

/** @param {string} name @param {object} more @returns {any} */
export const valueAxis = (name, more = {}) => ({
  type: "value",
  name,
  nameLocation: "middle",
  nameGap: 28,
  nameTextStyle: { color: SOFT },
  splitNumber: innerWidth < 600 ? 3 : 5,
  axisLabel: { color: SOFT, formatter: tick, hideOverlap: true },
  axisLine: { show: false, onZero: false },
  axisTick: { show: false },
  splitLine: { lineStyle: { color: "#e8ecf0" } },
  ...more,
});

/** @param {Scale} scale @returns {any} */
export const tooltip = (scale) => ({
  trigger: "axis",
  confine: true,
  valueFormatter: (/** @type {number} */ value) => amount((value ?? NaN) * scale.per, scale),
});

/** @param {string[]} rows @param {number} width @returns {any} */
const rowAxis = (rows, width) => ({
  type: "category",
  data: rows.slice(0, MOST_BARS),
  inverse: true,
  axisTick: { show: false },
  axisLine: { lineStyle: { color: SOFT } },
  axisLabel: {
    color: INK,
    interval: 0,
    width: Math.min(labelWidth(width), Math.max(...rows.slice(0, MOST_BARS).map(textWidth)) + 6),
    overflow: "break",
    lineOverflow: "truncate",
    height: 39,
    lineHeight: 13,
  },
});

/** @param {number} width */
const labelWidth = (width) => Math.min(0.42 * width, 320);

/** Long names get room for three lines. @param {string[]} rows @param {number} width */
const rowHeight = (rows, width) => (rows.some((row) => textWidth(row) > 1.4 * labelWidth(width)) ? 44 : 30);

/** @param {number} count */
export const cutNote = (count) => count > MOST_BARS && `The chart shows the first ${MOST_BARS} of ${fixed(count)} rows; the CSV has all.`;

/** @param {Series[]} series @param {Scale} scale @returns {Column[]} */
export const columnsOf = (series, scale) => series.map(({ name, values }) => ({ title: name, values, scale }));

/**
 * Horizontal bars, so that names stay readable on a phone.
 * @param {{ rows: string[], series: Series[], title: string, scale: Scale, width: number, grouped?: boolean, marks?: Series,
 *   colours?: string[], max?: number }} bars Marks are drawn as diamonds; colours are by row.
 * @returns {Chart}
 */
export function barChart({ rows, series, title, scale, width, grouped, marks, colours, max }) {
  const scaled = (/** @type {number[]} */ values) => values.slice(0, MOST_BARS).map((value) => value / scale.per);
  /** @type {any[]} */
  const drawn = series.map(({ name, colour, values }) => ({
    type: "bar",
    name,
    color: colour,
    stack: grouped ? undefined : "all",
    barMaxWidth: 18,
    barGap: "12%",
    emphasis: { disabled: true },
    data: scaled(values).map((value, row) => ({ value, itemStyle: { color: colours?.[row] } })),
  }));
  if (marks) {
    const itemStyle = { color: marks.colour, opacity: 1, borderColor: "#fff" };
    drawn.push({ type: "scatter", name: marks.name, symbol: "diamond", symbolSize: 12, itemStyle, data: scaled(marks.values) });
  }
  return {
    height: 62 + Math.min(rows.length, MOST_BARS) * (grouped ? Math.max(18 + 11 * series.length, 32) : rowHeight(rows, width)),
    option: {
      grid: GRID,
      tooltip: { ...tooltip(scale), axisPointer: { type: "shadow" } },
      series: drawn,
      xAxis: valueAxis(axisTitle(title, scale), max ? { max, interval: max / 4 } : {}),
      yAxis: rowAxis(rows, width),
    },
  };
}

/**
 * A range with a dot in it for each row: three columns, or five with whiskers first and last. They also name the figures in the tooltip.
 * @param {{ rows: string[], colours: string[], columns: Column[], title: string, scale: Scale, width: number }} ranges
 * @returns {Chart}
 */
export function rangeChart({ rows, colours, columns, title, scale, width }) {
  const data = rows
    .slice(0, MOST_BARS)
    .map((_, row) => ({
      value: [row, ...columns.map((column) => Number(column.values[row]) / scale.per)],
      itemStyle: { color: colours[row] },
    }));
  const places = columns.map((_, i) => i + 1);
  const renderItem = (/** @type {any} */ { dataIndex: row }, /** @type {any} */ api) => {
    const points = places.map((i) => api.coord([api.value(i), row]));
    const [cx, y] = points[(places.length - 1) / 2];
    const line = (/** @type {number} */ inset, /** @type {object} */ style) => {
      const [x1, x2] = [points[inset][0], points[points.length - 1 - inset][0]];
      return Number.isFinite(x1 + x2) ? [{ type: "line", shape: { x1, y1: y, x2, y2: y }, style: { stroke: colours[row], ...style } }] : [];
    };
    const whiskers = places.length > 3 ? line(0, { lineWidth: 1.5 }) : [];
    const range = line(Number(places.length > 3), {
      lineWidth: places.length > 3 ? 13 : 7,
      lineCap: places.length > 3 ? "butt" : "round",
      opacity: 0.45,
    });
    const dot = { type: "circle", shape: { cx, cy: y, r: 5.5 }, style: { fill: colours[row] } };
    return { type: "group", children: [...whiskers, ...range, ...(Number.isFinite(cx) ? [dot] : [])] };
  };
  /** @type {any} */
  const series = {
    type: "custom",
    renderItem,
    data,
    encode: { y: 0, x: places, tooltip: places },
    dimensions: ["row", ...columns.map((column, i) => ({ name: `${i}`, displayName: column.title }))],
  };
  const yAxis = { ...rowAxis(rows, width), axisLine: { show: false } };
  return {
    height: 62 + rowHeight(rows, width) * data.length,
    option: { grid: GRID, tooltip: tooltip(scale), series, xAxis: valueAxis(axisTitle(title, scale), { scale: true }), yAxis },
  };
}

/**
 * @param {{ lines: (Key & { points: number[][], style?: object })[], x: [string, Scale], y: [string, Scale], xAxis?: object,
 *   yAxis?: object, height?: number }} curves A style overrides ECharts' options for that series.
 * @returns {Chart}
 */
export function lineChart({ lines, x, y, xAxis, yAxis, height = 320 }) {
  const label = { formatter: (/** @type {any} */ { value }) => `${x[0]}: ${fixed(value, x[1].decimals)} ${unitOf(x[1])}` };
  return {
    height,
    option: {
      grid: GRID,
      tooltip: tooltip(y[1]),
      xAxis: valueAxis(axisTitle(...x), { splitLine: { show: false }, axisTick: { show: true }, axisPointer: { label }, ...xAxis }),
      yAxis: valueAxis(axisTitle(...y), { splitNumber: 5, ...yAxis }),
      series: lines.map(({ name, colour, points, style }) => ({
        type: "line",
        name,
        color: colour,
        showSymbol: false,
        emphasis: { disabled: true },
        lineStyle: { width: 2 },
        data: points.map(([across, up]) => [across / x[1].per, up / y[1].per]),
        ...style,
      })),
    },
  };
}

/** Upright reference lines for a series' `markLine`. @param {[number, string][]} marks Each a place on the axis and a label. */
export const uprights = (marks) => ({
  silent: true,
  symbol: "none",
  lineStyle: { color: INK, type: /** @type {const} */ ("dashed"), width: 1 },
  data: marks.map(([xAxis, text]) => ({ xAxis, label: { formatter: () => text, color: INK, distance: 3 } })),
});
