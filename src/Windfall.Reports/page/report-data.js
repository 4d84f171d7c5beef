import { caseColour } from "./colours.js";

/** @typedef {Record<string, any>} Row A row of a result table. A missing number is NaN. */
/** @typedef {{ name: string, unit: string, meaning: string }} ColumnNote */
/**
 * @typedef {{ command: string, version: string, title: string, study: string, overrides: string[], caseCount: number,
 *   unfinished: string[], inputCount: number, inputs: { name: string, sha256: string }[], cases: Case[],
 *   description?: string, currency?: string, variedKeys: string[], summaryColumns: ColumnNote[], farmColumns: ColumnNote[] }} Report
 */

/** @param {Uint8Array} bytes */
const parse = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

/** @type {Map<string, any>} Cases that clear alike share their parts, and so what is made from them. */
const made = new Map();

export class Case {
  /**
   * @param {{ summary: Row, outdated: boolean, parts: Record<string, number[]> }} stored @param {number} index @param {Uint8Array[]} blobs
   * @param {string[]} keys Those that the study varies.
   */
  constructor(stored, index, blobs, keys) {
    this.name = String(stored.summary.case);
    this.colour = caseColour(index);
    this.summary = stored.summary;
    /** @type {Row} */
    this.varied = Object.fromEntries(keys.map((key) => [key, stored.summary[key] ?? null]));
    this.outdated = stored.outdated;
    this.parts = stored.parts;
    this.blobs = blobs;
  }

  /** A column of summary.csv; NaN if it is empty. @param {string} column @returns {number} */
  figure(column) {
    return this.summary[column] ?? NaN;
  }

  /** @template T @param {string} name @param {(pieces: Uint8Array[]) => T} make @returns {T | undefined} */
  part(name, make) {
    const ids = this.parts[name];
    if (!ids) return undefined;
    const key = `${name} ${ids}`;
    if (!made.has(key)) made.set(key, make(ids.map((id) => this.blobs[id])));
    return made.get(key);
  }

  /** @param {string} name */
  json(name) {
    return this.part(name, ([bytes]) => parse(bytes));
  }

  /** The rows of one of the case's result files; none if the page does not have it. @param {string} name @returns {Row[]} */
  table(name) {
    return (
      this.part(name, ([bytes]) => {
        const { columns, cells } = /** @type {{ columns: string[], cells: unknown[] }} */ (parse(bytes));
        return Array.from({ length: cells.length / columns.length }, (_, row) =>
          Object.fromEntries(columns.map((column, i) => [column, cells[row * columns.length + i] ?? NaN])),
        );
      }) ?? []
    );
  }
}

/** @param {string} base64 */
async function inflate(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("deflate"));
  return text ? new Uint8Array(await new Response(stream).arrayBuffer()) : bytes;
}

/** The page holds a line for each part, and the index last. @returns {Promise<Report>} */
export async function loadReport() {
  const lines = (document.getElementById("data")?.textContent ?? "").split("\n").slice(1, -1);
  const blobs = await Promise.all(lines.map(inflate));
  const index = parse(blobs[blobs.length - 1]);
  const { varied_keys: variedKeys = [], ...about } = index.about ?? {};
  const cases = index.cases.map((/** @type {any} */ stored, /** @type {number} */ i) => new Case(stored, i, blobs, variedKeys));
  return { ...index, ...about, variedKeys, cases };
}
