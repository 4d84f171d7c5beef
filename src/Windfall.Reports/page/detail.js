// What the views of one case's market share: the choice of place and snapshot, and owning up to what the page leaves out.
import { html, select } from "./dom.js";
import { explain } from "./explainer.js";
import { marketOf } from "./market-data.js";
import { extent, fixed, greatest } from "./numbers.js";

/** @import { Figure, Frame, View } from "./figure.js" */
/** @import { Market } from "./market-data.js" */
/** @import { Rows } from "./rows.js" */
/** @import { Choices, State } from "./state.js" */

/**
 * A figure of the chosen case's market, which is hidden if the page has none.
 * @param {string} id @param {(keyof Choices)[]} on @param {(market: Market, state: State, frame: Frame) => View | undefined} view
 * @returns {Figure}
 */
export const marketFigure = (id, on, view) => ({
  id,
  on: ["case", ...on],
  view(state, frame) {
    const market = marketOf(state.now.case);
    return market && view(market, state, frame);
  },
});

/** The chosen bus, or else the first with a farm. @param {Market} market @param {State} state */
export const placeIn = (market, state) => market.bus(state.now.place) ?? market.grid.buses.find((bus) => bus.farm) ?? market.grid.buses[0];

/** @param {Market} market @param {State} state */
export function placeSelect(market, state) {
  const { buses, zones } = market.grid;
  const names = buses.map((bus) => (zones[bus.zone] === bus.name ? bus.name : `${bus.name} (${zones[bus.zone]})`));
  return select("Bus", names, buses.indexOf(placeIn(market, state)), (index) => state.choose({ place: buses[index].name }));
}

/** The snapshot to show, and a note if it is not the chosen one. @param {Market} market @param {Rows} layer @param {State} state */
export function keptSnapshot(market, layer, state) {
  // Every view needs the prices too, and the thinner of two layers is part of the other.
  const rows = greatest([layer, market.prices], (some) => -some.snapshots.length);
  const snapshot = rows.nearest(state.now.snapshot);
  const note =
    snapshot !== state.now.snapshot && `This is the nearest to the chosen snapshot of the ${keptOf(market, rows)} kept for this view.`;
  return { snapshot, label: market.time.labels[snapshot], note };
}

/** @param {Market} market @param {Rows} rows */
export const keptOf = (market, rows) => `${fixed(rows.snapshots.length)} in ${fixed(market.time.labels.length)}`;

/** @param {Market} market @param {Rows} rows */
export const sampleNote = (market, rows) =>
  rows.snapshots.length < market.time.labels.length &&
  `To stay small, the page draws this from a sample of the snapshots, ${keptOf(market, rows)}.`;

/** Opens on a zonal case, in a snapshot that every view has and in which limits shape the price.
 * @param {State} state */
export function chooseOpening(state) {
  const chosen = greatest(state.cases, (c) =>
    c.parts.grid ? 1 + Number(Boolean(c.parts.domain)) * (1 + Number(c !== state.cases[0]) + (c.figure("evaluations") || 0)) : 0,
  );
  const market = marketOf(chosen);
  state.now.case = chosen;
  if (!market || market.prices.snapshots.length === 0) return;
  const kept = [market.prices, market.flows, market.margins]
    .map((rows) => rows.snapshots)
    .filter((some) => some.length > 0)
    .reduce((fewest, some) => (some.length < fewest.length ? some : fewest))
    .slice(0, 200);
  const [map, place] = [chosen.json("price-map"), placeIn(market, state)];
  const telling = kept.filter(
    (snapshot) => map && explain(map, market.clearing(snapshot), place.node)[0]?.parts.some((part) => Math.abs(part.amount) > 0.5),
  );
  const spreads = (telling.length > 0 ? telling : kept)
    .map((snapshot) => ({ snapshot, range: extent(market.clearing(snapshot).prices) }))
    .sort((a, b) => a.range[1] - a.range[0] - (b.range[1] - b.range[0]));
  state.now.snapshot = spreads[Math.floor(0.8 * spreads.length)].snapshot;
  state.now.place = place.name;
}

/** Steps through the snapshots that have prices. @param {State} state */
export function snapshotControl(state) {
  const [text, slider] = [html("input", { type: "text", name: "snapshot", "aria-label": "Snapshot" }), html("input", { type: "range" })];
  let [kept, labels, at] = [[0], [""], 0];
  const go = (/** @type {number} */ index) => state.choose({ snapshot: kept[Math.min(Math.max(index, 0), kept.length - 1)] });
  const step = (/** @type {string} */ name, /** @type {string} */ arrow, /** @type {number} */ by) =>
    html("button", { name, "aria-label": `${name} snapshot`, onclick: () => go(at + by) }, arrow);
  const control = html(
    "div",
    { class: "snapshot" },
    html("span", {}, "Snapshot"),
    step("previous", "‹", -1),
    text,
    step("next", "›", 1),
    slider,
  );
  const missing = html("span", { class: "quiet" }, "The page has only this case's totals.");

  function show() {
    const market = marketOf(state.now.case);
    [control.hidden, missing.hidden] = [!market || market.time.labels.length === 1, Boolean(market)];
    if (!market) return;
    [kept, labels] = [market.prices.snapshots, market.time.labels];
    at = kept.indexOf(market.prices.nearest(state.now.snapshot));
    Object.assign(slider, { max: kept.length - 1, value: at, ariaLabel: "Snapshot" });
    Object.assign(text, { value: labels[kept[at]], ariaInvalid: "false" });
  }

  slider.oninput = () => {
    text.value = labels[kept[slider.valueAsNumber]];
  };
  slider.onchange = () => go(slider.valueAsNumber);
  text.onchange = () => {
    const typed = text.value.trim();
    const snapshot = labels.includes(typed) ? labels.indexOf(typed) : labels.findIndex((label) => label.startsWith(typed));
    if (snapshot < 0) text.ariaInvalid = "true";
    else state.choose({ snapshot });
  };
  show();
  state.watch(["case", "snapshot"], show);
  return [control, missing];
}
