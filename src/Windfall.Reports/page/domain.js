import { INK, PARTS } from "./colours.js";
import { keptSnapshot, marketFigure, placeIn } from "./detail.js";
import { html, select } from "./dom.js";
import { LIMIT_KINDS, limitName } from "./market-data.js";
import { fixed, greatest, listed, MEGAWATTS, sum } from "./numbers.js";
import { outlineOf, outlineOption, TOUCH_MW } from "./outline.js";
import { slice } from "./slice.js";

/** The zones that the reader has chosen, by name: across, up and balancing. @type {(string | undefined)[]} */
let wanted = [];

export const domain = marketFigure("domain", ["snapshot", "place"], (market, state, { width, redraw }) => {
  /** @type {{ secured: boolean } | undefined} */
  const shape = market.source.json("domain");
  const { zones, buses, branches, nodal, published } = market.grid;
  if (!shape) {
    const reason = nodal
      ? "Nodal pricing has no flow-based domain: the market sees the grid itself."
      : zones.length === 1
        ? "With one zone there is no domain."
        : "This domain has too many limits and zones to be drawn here.";
    return { title: `The day-ahead domain: ${market.source.name}`, says: [reason] };
  }

  const { snapshot, label, note } = keptSnapshot(market, market.margins, state);
  const [cleared, { prices, limits }] = [market.domain(snapshot), market.clearing(snapshot)];

  // At first: the chosen bus's zone, then the large zones whose prices differ most from it, since limits bind between them.
  const home = placeIn(market, state);
  const interest = zones.map((_, zone) => {
    const own = buses.filter((bus) => bus.zone === zone);
    const joined = published || branches.some(({ from, to }) => (buses[from].zone === zone) !== (buses[to].zone === zone));
    return zone === home.zone ? Infinity : Number(joined) * own.length * (1 + Math.abs(prices[own[0].node] - prices[home.node]));
  });
  const chosen = [0, 1, 2].slice(0, zones.length).map((i) => zones.findIndex((name) => name === wanted[i]));
  for (const [i, zone] of chosen.entries()) {
    if (zone < 0)
      chosen[i] = greatest(
        [...zones.keys()].filter((other) => !chosen.includes(other)),
        (other) => interest[other],
      );
  }
  const controls = chosen.map((zone, i) =>
    select(["Across", "Up", "Balanced by"][i], zones, zone, (picked) => {
      wanted = chosen.map((other, j) => zones[j === i ? picked : other === picked ? zone : other]);
      redraw();
    }),
  );

  const title = `The day-ahead domain: ${market.source.name}, ${label}`;
  const reachMw = 1000 + sum([...cleared.positions, ...cleared.limits.flatMap(({ range }) => range)].map((mw) => Math.abs(mw) || 0));
  const corners = slice(cleared, chosen, reachMw);
  if (!corners) return { title, controls, says: ["The outline could not be found for these zones. Choose others."] };
  const point = chosen.slice(0, 2).map((zone) => cleared.positions[zone]);
  const byPrice = limits.toSorted((a, b) => b.shadowPrice - a.shadowPrice);
  const binding = new Set([
    ...cleared.limits.filter(({ binds }) => binds).map(({ name }) => name),
    ...byPrice.filter(({ kind }) => !published || LIMIT_KINDS[kind] !== "line").map(limitName),
  ]);
  const outline = outlineOf(corners, point, binding);
  const { edges, flat, spanMw } = outline;
  const names = chosen.map((zone) => zones[zone]);
  const ends = (/** @type {string} */ name, /** @type {(edge: typeof edges[0]) => number} */ value) => ({
    title: name,
    values: edges.map(value),
    scale: MEGAWATTS,
  });
  return {
    title,
    controls,
    says: [
      `The market clears at ${fixed(point[0])} MW in ${names[0]} and ${fixed(point[1])} MW in ${names[1]}. `,
      limits.length === 0 ? "No limit binds." : `Binding: ${listed([...new Set(byPrice.map(limitName))], 5)}.`,
      spanMw < 2 * TOUCH_MW ? " With the other zones held, these two cannot move." : flat && " In this plane the domain is a line.",
    ],
    legend: [
      { name: "Allowed", colour: PARTS.sky },
      { name: "Limit", colour: PARTS.navy, shape: "line" },
      { name: "Binding limit", colour: PARTS.wine, shape: "line" },
      { name: "Cleared", colour: INK, shape: "diamond" },
    ],
    chart: { height: width < 600 ? 340 : 420, option: outlineOption(outline, names) },
    body: html(
      "ol",
      { class: "edges" },
      ...edges.map((edge) => html("li", { class: edge.binds ? "binds" : undefined }, listed(edge.limits, 5))),
    ),
    table:
      edges.length === 0
        ? undefined
        : [
            { title: "Edge", values: edges.map((edge, i) => `${i + 1}. ${edge.limits.join(", ")}${edge.binds ? " (binding)" : ""}`) },
            ends(`From: ${names[0]}`, ({ from }) => from.x),
            ends(`From: ${names[1]}`, ({ from }) => from.y),
            ends(`To: ${names[0]}`, ({ to }) => to.x),
            ends(`To: ${names[1]}`, ({ to }) => to.y),
          ],
    notes: [
      names.length === 2
        ? "With two zones, one exports what the other imports."
        : `${names[2]} takes up the balance, other zones stay as cleared, and links move freely. A limit may bind without bounding ` +
          `this plane.`,
      "An edge with several names is where those limits are reached together. Exports are positive.",
      published && "The domain is a published one. Where its rows share a name, the later ones are numbered.",
      shape.secured && "Of the limits under an outage only the binding ones are drawn, so far from the cleared point it may be smaller.",
      spanMw > 1.99 * reachMw && "The domain goes on where its edge is not drawn.",
      note,
    ],
  };
});
