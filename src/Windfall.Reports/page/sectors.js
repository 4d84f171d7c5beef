// Beyond electricity: converters, the prices of other carriers, commitment, and limits over the study. Tracks.cs records their series.
import { barChart, columnsOf, cutNote } from "./charts.js";
import { GREY, PARTS } from "./colours.js";
import { marketFigure, sampleNote } from "./detail.js";
import { html, select } from "./dom.js";
import { across, named } from "./findings.js";
import { energy, energyScale, extent, fixed, greatest, MEGAWATTS, percent, PLAIN, PRICE } from "./numbers.js";
import { telling } from "./overview.js";
import { timeline } from "./timeline.js";

/** @import { Figure, View } from "./figure.js" */
/** @import { Market, Track } from "./market-data.js" */
/** @import { Scale } from "./numbers.js" */
/** @import { Case } from "./report-data.js" */

const PER_UNIT = { unit: "money/unit", per: 1, decimals: 2 };
const MOST_SENTENCES = 4;

/** @param {Market} market @param {string} kind */
const tracksOf = (market, kind) => (market.totals.tracks ?? []).filter((track) => track.kind === kind);

/** @param {Market} market @param {string} kind @param {string} name */
const trackOf = (market, kind, name) => /** @type {Track} */ (tracksOf(market, kind).find((track) => track.name === name));

/**
 * A figure that follows one track, or a pair of the same name, over time.
 * @param {string} id @param {string} label What the reader chooses.
 * @param {[kind: string, name: string][]} kinds The last is drawn on top. @param {[string, Scale]} y
 * @param {(tracks: Track[], market: Market) => View | undefined} words
 * @param {(all: Track[]) => Track} opening The track that it opens on.
 */
export function overTime(id, label, kinds, y, words, opening = (all) => greatest(all, ({ mean }) => Math.abs(mean))) {
  let wanted = "";
  return marketFigure(id, ["snapshot"], (market, state, { width, redraw }) => {
    const [all, kept] = [tracksOf(market, kinds[0][0]), market.tracks.snapshots];
    if (all.length === 0 || kept.length < 2) return undefined;
    const chosen = all.find(({ name }) => name === wanted) ?? opening(all);
    const tracks = kinds.map(([kind]) => trackOf(market, kind, chosen.name));
    const lines = tracks.map((track, i) => ({
      name: kinds[i][1],
      colour: i < tracks.length - 1 ? GREY : market.source.colour,
      shape: "line",
      values: market.trackSeries(track),
    }));
    const choose = (/** @type {number} */ index) => {
      wanted = all[index].name;
      redraw();
    };
    const view = words(tracks, market);
    if (!view) return undefined;
    return {
      ...view,
      title: `${view.title}: ${chosen.name}, ${market.source.name}`,
      controls: [
        all.length > 1 &&
          select(
            label,
            all.map(({ name }) => name),
            all.indexOf(chosen),
            choose,
          ),
      ],
      legend: lines.length > 1 ? lines : undefined,
      chart: timeline({ market, rows: market.tracks, lines, y, step: "middle", state, width }).chart,
      table: [{ title: "Snapshot", values: kept.map((snapshot) => market.time.labels[snapshot]) }, ...columnsOf(lines, y[1])],
      notes: [...(view.notes ?? []), sampleNote(market, market.tracks)],
    };
  });
}

export const converters = marketFigure("converters", [], (market, _, { width }) => {
  const hours = market.source.figure("hours");
  const all = tracksOf(market, "flow")
    .map(({ name, mean }) => ({ name, taken: hours * mean, power: hours * trackOf(market, "power", name).mean }))
    .sort((a, b) => Math.abs(b.taken) - Math.abs(a.taken));
  if (all.length === 0) return undefined;
  const series = [
    { name: "Taken in", colour: PARTS.sand, values: all.map(({ taken }) => taken) },
    { name: "Electricity made, or used if negative", colour: PARTS.navy, values: all.map(({ power }) => power) },
  ];
  const [rows, scale] = [all.map(({ name }) => name), energyScale(series.flatMap(({ values }) => values))];
  const most = (/** @type {number} */ sign, /** @type {string} */ verb) => {
    const { name, power } = greatest(all, (one) => sign * one.power);
    return sign * power > 1e-3 ? [html("strong", {}, name), ` ${verb} the most electricity, ${energy(Math.abs(power))}. `] : [];
  };
  return {
    title: `What converters turn over: ${market.source.name}`,
    says: [...most(1, "makes"), ...most(-1, "uses")],
    legend: series,
    chart: barChart({ rows, series, title: "Energy", scale, width, grouped: true }),
    table: [{ title: "Converter", values: rows }, ...columnsOf(series, scale)],
    notes: [
      "A converter is a link to another carrier, such as a gas plant, an electrolyser or a battery's charger. " +
        "It takes in at its first bus. Energy is day-ahead, and net.",
      cutNote(rows.length),
    ],
  };
});

export const converterFlow = overTime("converter-flow", "Converter", [["flow", "Taken in"]], ["Taken in", MEGAWATTS], ([{ mean }]) => ({
  title: "Flow over time",
  says: [`It takes in ${fixed(mean)} MW on average, day-ahead.`],
}));

export const carrierPrices = marketFigure("carrier-prices", [], (market) => {
  const all = tracksOf(market, "price");
  if (all.length === 0) return undefined;
  const ranges = all.map((track) => extent(market.trackSeries(track)));
  const together = all.some(({ members }) => members > 1);
  return {
    title: `Prices of other carriers: ${market.source.name}`,
    open: true,
    table: [
      { title: together ? "Carrier" : "Bus", values: all.map(({ name }) => name) },
      ...(together ? [{ title: "Buses", values: all.map(({ members }) => members), scale: PLAIN }] : []),
      { title: "Mean", values: all.map(({ mean }) => mean), scale: PER_UNIT },
      { title: "Lowest", values: ranges.map(([low]) => low), scale: PER_UNIT },
      { title: "Highest", values: ranges.map(([, high]) => high), scale: PER_UNIT },
    ],
    notes: [
      "These buses are in no zone and not on the map. The unit is a MWh, or for CO₂ a tonne.",
      together && "A carrier's price is the plain mean over its buses.",
      sampleNote(market, market.tracks),
    ],
  };
});

export const carrierPrice = overTime("carrier-price", "Carrier", [["price", "Price"]], ["Price", PER_UNIT], ([{ mean }]) => ({
  title: "Price over time",
  says: [`The mean is ${fixed(mean, PRICE.decimals)}.`],
}));

export const commitment = overTime(
  "commitment",
  "Unit",
  [
    ["online", "Online"],
    ["output", "Running"],
  ],
  ["Power", MEGAWATTS],
  ([online, output]) => ({
    title: "Commitment",
    says: [
      online.mean > 1e-3
        ? `On average ${fixed(online.mean)} MW are online, and run at ${percent((100 * output.mean) / online.mean)}.`
        : "It is never online.",
    ],
    notes: ["Commitment is linearised, so any share of a unit may be online. This is the day-ahead schedule."],
  }),
);

/** @type {Figure} */
export const studyLimits = {
  id: "study-limits",
  on: [],
  view({ cases }) {
    const all = cases.flatMap((c) => c.table("limits").map((row) => ({ c, row })));
    if (all.length === 0) return undefined;
    const column = (/** @type {string} */ name) => all.map(({ row }) => row[name]);
    const priceOf = (/** @type {string} */ name) => (/** @type {Case} */ c) => c.table("limits").find((row) => row.name === name)?.price;
    const binding = [...new Set(all.filter(({ row }) => Math.abs(row.price) >= 0.005).map(({ row }) => row.name))];
    return {
      title: "Limits over the study",
      says: binding.length === 0 ? ["None has a price: none binds."] : undefined,
      findings: binding
        .slice(0, MOST_SENTENCES)
        .map((name) => ["The price of ", named({ name }), " ", ...across(cases, priceOf(name), (price) => fixed(price, 2)), "."]),
      open: true,
      table: [
        ...(cases.length > 1 ? [{ title: "Case", values: all.map(({ c }) => c.name) }] : []),
        { title: "Limit", values: column("name") },
        ...telling([{ title: "At least", values: column("least"), scale: PLAIN }]),
        { title: "At most", values: column("most"), scale: PLAIN },
        { title: "Day-ahead", values: column("day_ahead"), scale: PLAIN },
        { title: "After redispatch", values: column("final"), scale: PLAIN },
        { title: "Price", values: column("price"), scale: PER_UNIT },
      ],
      notes: [
        "Each is in its own unit, such as tonnes of CO₂ or MWh. Its price is what one more unit would save, and is part of the bids.",
      ],
    };
  },
};

// Most limits have one price throughout, which the table gives.
export const limitPrice = overTime("limit-price", "Limit", [["limit", "Price"]], ["Price", PER_UNIT], ([{ mean }], market) =>
  tracksOf(market, "limit").some((track) => extent(market.trackSeries(track)).reduce((low, high) => high - low) >= 0.01)
    ? { title: "A limit's price over time", says: [`The mean is ${fixed(mean, PRICE.decimals)}.`] }
    : undefined,
);
