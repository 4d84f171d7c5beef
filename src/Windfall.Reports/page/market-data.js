// Reads what MarketRecorder.cs and GridParts.cs wrote.
import { sum } from "./numbers.js";
import { Rows } from "./rows.js";

/** @import { Case } from "./report-data.js" */
/**
 * @typedef {{ name: string, x: number | null, y: number | null, zone: number, node: number, offshore: number, farm: number,
 *   country?: string }} Bus
 */
/** @typedef {{ name: string, from: number, to: number, kind: "line" | "link", mw: number | null }} Branch */
/** @typedef {{ name: string, mwh: number | null, holds?: string }} Store It holds electricity, or else the carrier named. */
/** @typedef {{ kind: string, name: string, members: number, mean: number }} Track */
/** @typedef {{ kind: number, name: string, perMwh: number, price: number }} BidPart */
/**
 * @typedef {{ nodal: boolean, keysVary?: boolean, zones: string[], names: string[], buses: Bus[], branches: Branch[],
 *   storage?: Store[], nodeCount?: number, published?: boolean }}
 * Grid
 */
/** @typedef {{ kind: number, element: string, outage: string | null }} Element */
/** @typedef {Element & { direction: number, shadowPrice: number, perMw?: number[] }} Limit */
/** @typedef {{ kind: number, name: string, bus: string, parts: BidPart[] }} Order */
/** @typedef {{ prices: number[], limits: Limit[], orders: Order[] }} Clearing The prices are by node. */

/** @typedef {{ zoneOfNode: number[], balances: number[][], names: string[], perMw: number[][], outages: number[][] }} StoredDomain */
/**
 * Balances and limits are linear in the ports: what the nodes inject, then what the transfers carry.
 * @typedef {object} Domain
 * @property {number[]} zoneOfNode
 * @property {number[][]} balances
 * @property {{ name: string, perMw: number[], range: number[], binds?: boolean }[]} limits A range's open end is NaN.
 * @property {number[]} positions The zones' net positions as cleared.
 */

export const LIMIT_KINDS = ["line", "link", "border", "position", "nomination"];
const PRICE_STEPS = 1e6;
const PTDF_STEPS = 1e9;

export class Market {
  /** @param {Case} source */
  constructor(source) {
    const rows = (/** @type {string} */ layer) => source.part(layer, (pieces) => new Rows(pieces)) ?? new Rows([]);
    this.source = source;
    /** @type {Grid} */
    this.grid = source.json("grid");
    /** @type {{ labels: string[], hours: number[] }} */
    this.time = source.json("time");
    /**
     * @type {{ prices: number[], loading: (number | null)[], limits: (Element & { hours: number, worth: number })[], tracks?: Track[] }}
     */
    this.totals = source.json("totals");
    this.prices = rows("prices");
    this.flows = rows("flows");
    this.margins = rows("margins");
    this.stored = rows("stored");
    this.tracks = rows("tracks");
    this.nodeCount = this.grid.nodeCount ?? new Set(this.grid.buses.map((bus) => bus.node)).size;
  }

  /** @param {string} name */
  bus(name) {
    return this.grid.buses.find((bus) => bus.name === name);
  }

  /** The price at a bus in each snapshot that is kept. @param {Bus} bus */
  priceSeries(bus) {
    return this.prices.snapshots.map((snapshot) => sum(this.prices.at(snapshot, bus.node + 1)) / PRICE_STEPS);
  }

  /** What each storage unit holds at the end of a snapshot, in MWh. @param {number} snapshot */
  storedMwh(snapshot) {
    return this.stored.at(snapshot).map((kwh) => kwh / 1000);
  }

  /** Its value in each snapshot that is kept. @param {Track} track */
  trackSeries(track) {
    const at = this.totals.tracks?.indexOf(track) ?? 0;
    return this.tracks.snapshots.map((snapshot) => this.tracks.at(snapshot, at + 1)[at] / 1000);
  }

  /** @param {number} snapshot @returns {Clearing} */
  clearing(snapshot) {
    const [row, names] = [this.prices.at(snapshot), this.grid.names];
    let [at, steps] = [0, 0];
    const prices = Array.from({ length: this.nodeCount }, () => (steps += row[at++]) / PRICE_STEPS);
    const limits = Array.from({ length: row[at++] }, () => {
      const [kind, element, outage, shadow] = row.slice(at, (at += 4));
      const shadowPrice = Math.abs(shadow) / PRICE_STEPS;
      const own = this.grid.keysVary && LIMIT_KINDS[kind] === "line" ? row.slice(at + 1, (at += 1 + row[at])) : undefined;
      const perMw = own?.map((value) => value / PTDF_STEPS);
      return { kind, element: names[element], outage: names[outage] ?? null, direction: Math.sign(shadow), shadowPrice, perMw };
    });
    /** @type {Order[]} */
    const orders = [];
    while (at < row.length) {
      const [kind, name, third, price] = row.slice(at, (at += row[at] < 0 ? 4 : 3));
      if (kind >= 0) orders.push({ kind, name: names[name], bus: names[third], parts: [] });
      else orders.at(-1)?.parts.push({ kind: -1 - kind, name: names[name] ?? "", perMwh: third / PRICE_STEPS, price: price / PRICE_STEPS });
    }
    return { prices, limits, orders };
  }

  /** The limits of the intact grid, and those under an outage that bind. @param {number} snapshot @returns {Domain} */
  domain(snapshot) {
    const { zoneOfNode, balances, names, perMw, outages } = /** @type {StoredDomain} */ (this.source.json("domain"));
    const row = this.margins.at(snapshot);
    const positions = row.splice(0, this.grid.zones.length).map((tenths) => tenths / 10);
    /** @type {Domain["limits"]} */
    const limits = names.map((name, i) => ({ name, perMw: perMw[i], range: row.splice(0, 2) }));
    // Where the shift keys vary, the snapshot has its own balances and PTDFs, for every line.
    const own = () => (this.grid.keysVary ? row.splice(0, balances[0].length).map((value) => value / PTDF_STEPS) : undefined);
    const ownBalances = balances.map((balance) => own() ?? balance);
    for (const [i, branch] of this.grid.branches.entries()) if (this.grid.keysVary && branch.kind === "line") limits[i].perMw = own() ?? [];
    /** @type {Map<string, number>} A published domain's rows may share a name, and are then numbered. */
    const seen = new Map();
    while (this.grid.published && row.length > 0) {
      const [element, outage, binds, tenths] = row.splice(0, 4);
      const name = limitName({ element: this.grid.names[element], outage: this.grid.names[outage] ?? null });
      const count = (seen.get(name) ?? 0) + 1;
      seen.set(name, count);
      limits.push({ name: count > 1 ? `${name} (row ${count})` : name, range: [NaN, tenths / 10], perMw: own() ?? [], binds: binds > 0 });
    }
    while (row.length > 0) {
      const [line, outage, ...range] = row.splice(0, 4);
      const name = limitName({ element: this.grid.branches[line].name, outage: this.grid.branches[outage].name });
      limits.push({ name, range, perMw: own() ?? outages.find((one) => one[0] === line && one[1] === outage)?.slice(2) ?? [] });
    }
    return { zoneOfNode, balances: ownBalances, positions, limits };
  }
}

/** @type {Map<Case, Market>} */
const markets = new Map();

/** Undefined if the page has only the case's totals. @param {Case} source */
export function marketOf(source) {
  if (source.json("grid")?.buses.length > 0 && !markets.has(source)) markets.set(source, new Market(source));
  return markets.get(source);
}

/** @param {{ kind?: number | string, element: string, outage: string | null }} limit Its kind is a name, or that name's place. */
export function limitName({ kind, element, outage }) {
  if ((typeof kind === "number" ? LIMIT_KINDS[kind] : kind) === "position") return `Net position of ${element}`;
  return outage === null ? element : `${element} if ${outage} fails`;
}
