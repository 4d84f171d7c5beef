// Draws a grid on its coastlines. What the colours mean is up to the figure.
import { isCharted, rings } from "./coast.js";
import { INK } from "./colours.js";
import { html, svg, textWidth } from "./dom.js";
import { counted, extent, greatest } from "./numbers.js";
import { placeBuses, project } from "./placement.js";
import { clip, hull, square } from "./polygons.js";

/** @import { Grid } from "./market-data.js" */
/**
 * @typedef {object} Dress
 * @property {(branch: number) => { colour: string, width: number, tip: string, rank: number } | undefined} branch Higher ranks lie on top.
 * @property {(bus: number) => { colour: string, tip: string, ring?: boolean }} bus
 * @property {{ of: (bus: number) => number, colours: string[], opacity: number }} [areas] Tints the ground around groups of buses.
 * @property {Map<number, string>} [land] The colours of some countries' outlines.
 * @property {{ buses: number[], text: string, minor?: boolean }[]} labels Each stands amid its buses; earlier ones win where they collide.
 * @property {number[]} focus The buses that must be in view.
 * @property {(bus: number) => void} [onClick]
 */

const NEAREST_RIVALS = 40;

// A page has several maps, whose clipping paths need names of their own.
let areasDrawn = 0;

/** @param {string} name @param {string[]} ramp @param {string} low @param {string} high */
export const rampKey = (name, ramp, low, high) =>
  html("span", {}, `${name}: ${low}`, html("span", { class: "ramp", style: `background:linear-gradient(to right,${ramp})` }), high);

/** @param {number[][]} points */
const trace = (points) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

/** @param {number[][][]} outlines @param {(point: number[]) => number[]} toScreen @param {number} width @param {number} height */
function landPath(outlines, toScreen, width, height) {
  return outlines
    .map((degrees) => {
      const ring = degrees.map(([x, y]) => toScreen(project(x, y)));
      const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(ring.map((point) => point[axis])));
      return right < 0 || left > width || bottom < 0 || top > height ? "" : `${trace(ring)}Z`;
    })
    .join("");
}

/** @param {Dress["labels"]} labels @param {number[][]} points @param {number} width @param {number} height */
function placeLabels(labels, points, width, height) {
  /** @type {number[][]} */
  const taken = [];
  return labels.flatMap(({ buses, text, minor }) => {
    const [x, y] = [0, 1].map((axis) => buses.reduce((total, bus) => total + points[bus][axis], 0) / buses.length);
    const half = textWidth(text) / 2 + 2;
    if (x < 0 || x > width) return [];
    const spots = [0, half + 11, -half - 11].flatMap((dx) =>
      (dx ? [0, -16, 16] : [-19, 20]).map((dy) => [Math.min(Math.max(x + dx, half), width - half), y + dy]),
    );
    const clear = (/** @type {number[]} */ [sx, sy]) =>
      taken.every(([tx, ty, th]) => Math.abs(tx - sx) > th + half || Math.abs(ty - sy) > 16);
    const free = spots.filter((spot) => spot[1] > 8 && spot[1] < height - 8 && clear(spot));
    if (free.length === 0) return [];
    const spot = greatest(free, ([sx, sy]) => -points.filter(([px, py]) => Math.abs(px - sx) < half + 5 && Math.abs(py - sy) < 13).length);
    taken.push([...spot, half]);
    const plate = { x: spot[0] - half, y: spot[1] - 8, width: 2 * half, height: 16, rx: 3, class: "plate" };
    return [
      svg("rect", plate),
      svg("text", { x: spot[0], y: spot[1] + 4, "text-anchor": "middle", class: minor ? "minor" : undefined }, text),
    ];
  });
}

/**
 * A group's area is the padded hull of its buses, less what lies nearer to another group's. Hubs off several shores span no area.
 * @param {Grid} grid @param {number[][]} points @param {number} group @param {NonNullable<Dress["areas"]>} areas @param {number} radius
 */
function groupArea(grid, points, group, { of, colours, opacity }, radius) {
  const [colour, id] = [colours[group], `area-${areasDrawn++}`];
  const [own, foreign] = [true, false].map((inside) => points.filter((_, bus) => (of(bus) === group) === inside));
  const cells = own.map(([x, y]) => {
    const rivals = foreign
      .map(([fx, fy]) => ({ a: fx - x, b: fy - y, distance: Math.hypot(fx - x, fy - y) }))
      .sort((p, q) => p.distance - q.distance)
      .slice(0, NEAREST_RIVALS);
    const cell = rivals.reduce((left, { a, b, distance }) => clip(left, { a, b, bound: distance * (distance / 2 - 1.5) }), square(5000));
    return cell.length > 0 ? `${trace(cell.map((corner) => [x + corner.x, y + corner.y]))}Z` : "";
  });
  const look = { fill: colour, stroke: colour, "stroke-width": 5 * radius, opacity, "clip-path": `url(#${id})` };
  const scattered = points.every((_, bus) => of(bus) !== group || placeBuses(grid).moved.includes(bus));
  const d = (scattered ? own.map((point) => [point]) : [hull(own)]).map((outline) => `${trace(outline)}Z`).join("");
  return [svg("clipPath", { id }, svg("path", { d: cells.join("") })), svg("path", { d, ...look })];
}

/** @param {Grid} grid @param {Dress} dress @param {number} width */
export function drawMap(grid, dress, width) {
  const placement = placeBuses(grid);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(dress.focus.map((bus) => placement.points[bus][axis])));
  const margin = width < 600 ? 28 : 52;
  const [spanX, spanY] = right > left || bottom > top ? [right - left, bottom - top] : [2, 1];
  const tallest = grid.buses.length > 20 ? 660 : grid.buses.length > 6 ? 520 : 380;
  const zoom = Math.min((width - 2 * margin) / spanX, (tallest - 2 * margin) / spanY);
  const height = Math.max(Math.round(zoom * spanY + 2 * margin), 200);
  const toScreen = (/** @type {number[]} */ [x, y]) => [
    width / 2 + zoom * (x - (left + right) / 2),
    height / 2 + zoom * (y - (top + bottom) / 2),
  ];
  const points = placement.points.map(toScreen);
  const inEurope = placement.kind === "geographic" && grid.buses.some(({ x, y }) => x !== null && y !== null && isCharted(x, y));
  const radius = Math.min(Math.max(0.075 * Math.sqrt((width * height) / dress.focus.length), 2), 7);

  const tints = dress.areas;
  const areas = tints?.colours.flatMap((_, group) => groupArea(grid, points, group, tints, radius)) ?? [];
  const land = (/** @type {number[][][]} */ outlines, /** @type {string} */ fill) =>
    svg("path", { class: "land", d: landPath(outlines, toScreen, width, height), fill, stroke: "#c3ccd4", "stroke-width": 0.7 });
  const branches = grid.branches
    .flatMap((branch, index) => {
      const look = dress.branch(index);
      return look ? [{ ...branch, ...look }] : [];
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ from, to, kind, colour, width: thickness, tip }) =>
      svg(
        "path",
        {
          d: trace([points[from], points[to]]),
          stroke: colour,
          "stroke-width": thickness * Math.min(radius / 5, 1),
          "stroke-dasharray": kind === "link" ? "7 3" : undefined,
          "stroke-linecap": "butt",
        },
        svg("title", {}, tip),
      ),
    );
  const marks = grid.buses.map(({ offshore }, bus) => {
    const [{ colour, tip, ring }, [x, y]] = [dress.bus(bus), points[bus]];
    const r = (ring ? 1.3 : 1) * (offshore ? 1.35 : 1) * radius;
    const shape = offshore
      ? {
          d: `${trace([
            [x - r, y],
            [x, y - r],
            [x + r, y],
            [x, y + r],
          ])}Z`,
        }
      : { cx: x, cy: y, r };
    const look = { class: "bus", fill: colour, stroke: INK, "stroke-width": ring ? 2.5 : 0.7, onclick: () => dress.onClick?.(bus) };
    return svg(offshore ? "path" : "circle", { ...shape, ...look }, svg("title", {}, tip));
  });
  const labels = dress.labels.map(({ buses, ...rest }) => ({
    ...rest,
    buses: buses.every((bus) => placement.moved.includes(bus)) ? buses.slice(0, 1) : buses,
  }));
  const layer = svg("g", { fill: "none", "stroke-linecap": "round", "stroke-linejoin": "round" });
  for (const element of [...areas, ...branches, ...marks]) layer.append(element);
  return {
    picture: svg(
      "svg",
      { class: "map", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Map of the grid" },
      svg("rect", { width, height, fill: inEurope ? "#e9f1f7" : "#f6f8fa" }),
      inEurope && land(rings, "#fdfdfb"),
      ...[...(dress.land ?? [])].map(([ring, colour]) => land([rings[ring]], colour)),
      layer,
      ...placeLabels(labels, points, width, height),
    ),
    note:
      "Circles are buses on land and diamonds at sea; dashed branches are links." +
      (placement.kind === "automatic" ? " The network has no coordinates, so the layout is automatic." : "") +
      (placement.guessed > 0
        ? ` Drawn beside their neighbours for want of coordinates: ${counted(placement.guessed, "bus", "buses")}.`
        : "") +
      (placement.moved.length > 0
        ? ` Drawn in the nearest open water for want of coordinates: ${counted(placement.moved.length, "hub")}.`
        : ""),
  };
}
