import { drawMap, rampKey } from "./atlas.js";
import { LOADING_RAMP, PRICE_RAMP, shade } from "./colours.js";
import { keptSnapshot, marketFigure, placeIn } from "./detail.js";
import { html, select } from "./dom.js";
import { extent, fixed, MEGAWATTS, PERCENT, PRICE, unitOf } from "./numbers.js";

/** @import { Grid } from "./market-data.js" */

const MOST_LABELS = 60;
const FEW_BUSES = 15;
let [showsMean, wantedFocus] = [true, ""];

/** The parts of a grid that a reader can zoom to. @param {Grid} grid @param {number[][]} members By zone. */
function focuses({ buses, branches, zones }, members) {
  const atSea = branches.filter(({ from, to }) => buses[from].offshore || buses[to].offshore).flatMap(({ from, to }) => [from, to]);
  const parts = [
    { name: "the offshore grid", buses: [...new Set(atSea)] },
    ...zones.map((name, z) => ({ name: `zone ${name}`, buses: members[z] })),
  ];
  return [
    { name: "the whole grid", buses: [...buses.keys()] },
    ...parts.filter((part) => part.buses.length > 2 && part.buses.length < buses.length),
  ];
}

export const map = marketFigure("grid-map", ["snapshot", "place"], (market, state, { width, redraw }) => {
  const { grid, totals } = market;
  const { buses, branches, zones } = grid;
  const single = market.time.labels.length === 1;

  const { snapshot, label, note } = keptSnapshot(market, market.flows, state);
  const nodePrices = market.clearing(snapshot).prices;
  const prices = showsMean ? totals.prices : buses.map((bus) => nodePrices[bus.node]);
  const loading = (showsMean ? totals.loading : market.flows.at(snapshot)).map((share, i) => (branches[i].mw ? (share ?? NaN) : NaN));
  const [low, high] = extent(prices);
  const flat = high - low < 0.005;
  const colourOf = (/** @type {number} */ price) => shade(PRICE_RAMP, flat ? 0.5 : (price - low) / (high - low));
  const members = zones.map(() => /** @type {number[]} */ ([]));
  buses.forEach(({ zone }, bus) => members[zone].push(bus));
  const views = focuses(grid, members);
  const focus = views.find(({ name }) => name === wantedFocus) ?? views[0];
  const place = placeIn(market, state);
  const labelled = [...zones.keys()]
    .filter((zone) => zones.length <= MOST_LABELS || buses[members[zone][0]].farm || zone === place.zone)
    .sort((a, b) => Number(b === place.zone) - Number(a === place.zone) || members[b].length - members[a].length)
    .slice(0, MOST_LABELS);

  // Zoomed in, or on a small grid, there is room to name the buses too.
  const busLabels = (focus !== views[0] || buses.length <= FEW_BUSES ? focus.buses : [])
    .filter((bus) => zones[buses[bus].zone] !== buses[bus].name || !labelled.includes(buses[bus].zone))
    .sort((a, b) => buses[b].offshore - buses[a].offshore)
    .slice(0, MOST_LABELS)
    .map((bus) => ({ buses: [bus], text: buses[bus].name, minor: true }));

  const { picture, note: shapes } = drawMap(
    grid,
    {
      focus: focus.buses,
      areas: grid.nodal ? undefined : { of: (i) => buses[i].zone, colours: members.map(([i]) => colourOf(prices[i])), opacity: 0.3 },
      labels: [
        ...labelled.map((zone) => ({ buses: members[zone], text: `${zones[zone]}: ${fixed(prices[members[zone][0]], 1)}` })),
        ...busLabels,
      ],
      bus: (i) => ({
        colour: colourOf(prices[i]),
        ring: buses[i] === place,
        tip: `${buses[i].name}, zone ${zones[buses[i].zone]}: ${fixed(prices[i], 2)} per MWh`,
      }),
      branch(i) {
        const [{ name, mw, from, to }, share] = [branches[i], Math.abs(loading[i]) / 100];
        if (mw === 0) return undefined;
        const towards = !showsMean && share > 0 ? `, towards ${buses[loading[i] > 0 ? to : from].name}` : "";
        const tip = mw === null ? `${name}: no limit` : `${name}: ${fixed(100 * share)}% of ${fixed(mw)} MW${towards}`;
        return { colour: shade(LOADING_RAMP, share), width: 1.2 + 2.8 * Math.min(share || 0, 1) ** 2, rank: share || 0, tip };
      },
      onClick: (i) => state.choose({ place: buses[i].name }),
    },
    width,
  );

  const zoneAt = (/** @type {number} */ price) => html("strong", {}, zones[buses[prices.indexOf(price)].zone]);
  const noun = showsMean && !single ? "mean price" : "price";
  const blanks = (/** @type {unknown[]} */ items) => items.map(() => NaN);
  return {
    title: `Prices and loading: ${market.source.name}, ${showsMean && !single ? "mean over time" : label}`,
    says: flat
      ? [`The ${noun} is ${fixed(low, 2)} everywhere.`]
      : [`The ${noun} is lowest in `, zoneAt(low), `, at ${fixed(low, 2)}, and highest in `, zoneAt(high), `, at ${fixed(high, 2)}.`],
    controls: [
      !single &&
        select("Show", ["the mean over time", "the chosen snapshot"], Number(!showsMean), (i) => {
          showsMean = i === 0;
          redraw();
        }),
      views.length > 1 &&
        select(
          "Zoom to",
          views.map(({ name }) => name),
          views.indexOf(focus),
          (i) => {
            wantedFocus = views[i].name;
            redraw();
          },
        ),
    ],
    body: html(
      "div",
      {},
      picture,
      html(
        "div",
        { class: "legend" },
        !flat && rampKey(`Price, ${unitOf(PRICE)}`, PRICE_RAMP, fixed(low, 1), fixed(high, 1)),
        rampKey("Loading", LOADING_RAMP, "0%", "100%"),
      ),
    ),
    table: [
      { title: "Name", values: [...buses, ...branches].map(({ name }) => name) },
      { title: "Kind", values: [...buses.map(({ zone }) => `bus in ${zones[zone]}`), ...branches.map(({ kind }) => kind)] },
      { title: "Price", values: [...prices, ...blanks(branches)], scale: PRICE },
      { title: "Rating", values: [...blanks(buses), ...branches.map(({ mw }) => mw ?? NaN)], scale: MEGAWATTS },
      { title: "Loading", values: [...blanks(buses), ...loading.map(Math.abs)], scale: { ...PERCENT, decimals: Number(showsMean) } },
    ],
    notes: [
      shapes,
      grid.published
        ? "Prices and flows are day-ahead. A published domain has no lines to show."
        : "Prices are day-ahead, and flows are after redispatch.",
      "The chosen bus has a heavy outline.",
      !showsMean && note,
    ],
  };
});
