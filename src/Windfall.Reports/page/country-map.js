// A figure for each country, on the map: gains in green and losses in brown.
import { drawMap, rampKey } from "./atlas.js";
import { ringAt } from "./coast.js";
import { GAIN_RAMP, INK, shade, SOFT } from "./colours.js";
import { html } from "./dom.js";
import { extent, greatest, signedMoney } from "./numbers.js";
import { placeBuses } from "./placement.js";

/** @import { Grid } from "./market-data.js" */

// A few buses near a border may fall on its other side, as the outlines are coarse.
const LEAST_SHARE = 0.75;

/** @type {Map<Grid, Map<number, string> | undefined>} */
const outlines = new Map();

/**
 * By outline, the country whose buses stand in it. Undefined unless every country has its own, as it has not where the names stand
 * for parts of a real country, or the grid is made up.
 * @param {Grid} grid
 */
function realCountries(grid) {
  if (placeBuses(grid).kind !== "geographic") return undefined;
  const ashore = grid.buses.filter((bus) => !bus.offshore && bus.x !== null && bus.y !== null);
  /** @type {Map<number, string[]>} */
  const inside = new Map();
  for (const { x, y, country = "" } of ashore) {
    const ring = ringAt(x ?? 0, y ?? 0);
    if (ring >= 0) inside.set(ring, [...(inside.get(ring) ?? []), country]);
  }
  const owners = new Map(
    [...inside].flatMap(([ring, names]) => {
      const count = (/** @type {string} */ name) => names.filter((other) => other === name).length;
      const most = greatest([...new Set(names)], count);
      return count(most) >= LEAST_SHARE * names.length ? [/** @type {const} */ ([ring, most])] : [];
    }),
  );
  const drawn = new Set(owners.values());
  return ashore.every((bus) => drawn.has(bus.country ?? "")) ? owners : undefined;
}

/**
 * @param {Grid} grid @param {Map<string, number>} gains By country, in money. @param {string} title What they are.
 * @param {number} width @param {{ branches: Set<number>, buses: Set<number> }} [marked] What to draw heavily.
 */
export function countryMap(grid, gains, title, width, marked) {
  if (!outlines.has(grid)) outlines.set(grid, realCountries(grid));
  const real = outlines.get(grid);
  const names = [...gains.keys()].filter((name) => grid.buses.some((bus) => bus.country === name));
  const reach = Math.max(extent(names.map((name) => Math.abs(gains.get(name) ?? 0)))[1], 1);
  const colourOf = (/** @type {string | undefined} */ name) => shade(GAIN_RAMP, 0.5 + (gains.get(name ?? "") ?? NaN) / reach / 2);
  const say = (/** @type {string} */ name) => `${name}: ${signedMoney(gains.get(name) ?? 0)}`;
  const members = (/** @type {string} */ name) => {
    const all = [...grid.buses.keys()].filter((bus) => grid.buses[bus].country === name);
    const ashore = all.filter((bus) => !grid.buses[bus].offshore);
    return ashore.length > 0 ? ashore : all;
  };
  const { picture, note } = drawMap(
    grid,
    {
      focus: [...grid.buses.keys()],
      areas: real ? undefined : { of: (bus) => names.indexOf(grid.buses[bus].country ?? ""), colours: names.map(colourOf), opacity: 0.8 },
      land: real && new Map([...real].map(([ring, name]) => [ring, colourOf(name)])),
      labels: [...names]
        .sort((a, b) => Math.abs(gains.get(b) ?? 0) - Math.abs(gains.get(a) ?? 0))
        .map((name) => ({ buses: members(name), text: say(name) })),
      bus: (i) => ({
        colour: colourOf(grid.buses[i].country),
        ring: marked?.buses.has(i),
        tip: `${grid.buses[i].name}, ${say(grid.buses[i].country ?? "")}`,
      }),
      branch: (i) =>
        marked?.branches.has(i)
          ? { colour: INK, width: 4.5, rank: 1, tip: grid.branches[i].name }
          : { colour: SOFT, width: 0.5, rank: 0, tip: grid.branches[i].name },
    },
    width,
  );
  const legend = html("div", { class: "legend" }, rampKey(title, GAIN_RAMP, signedMoney(-reach), signedMoney(reach)));
  return { body: html("div", {}, picture, legend), note };
}
