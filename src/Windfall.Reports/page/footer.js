import { keptOf } from "./detail.js";
import { html } from "./dom.js";
import { flatten } from "./likeness.js";
import { marketOf } from "./market-data.js";
import { counted, fixed, listed } from "./numbers.js";
import { tableOf } from "./table.js";

/** @import { State } from "./state.js" */

/** What the page lacks, in sentences. @param {State} state */
export function omissions({ report, cases, now }) {
  const bare = cases.filter((c) => !c.parts[report.command === "auction" ? "projects" : "grid"]);
  const market = marketOf(now.case);
  const thinned = !market
    ? []
    : Object.entries({ prices: market.prices, "the map": market.flows, "the domain": market.margins })
        .filter(([, rows]) => rows.snapshots.length > 0 && rows.snapshots.length < market.time.labels.length)
        .map(([view, rows]) => `${keptOf(market, rows)} for ${view}`);
  return [
    report.caseCount > cases.length && `This page has the first ${fixed(cases.length)} of ${fixed(report.caseCount)} cases.`,
    bare.length > 0 &&
      `For ${listed(bare.map((c) => c.name))} this page has only totals: there was no room for more, ` +
        "or their folders hold no report data.",
    thinned.length > 0 && `To stay small, this page keeps a sample of the snapshots: ${listed(thinned)}. Totals and means cover them all.`,
  ]
    .filter(Boolean)
    .join(" ");
}

/** Each table's name with its keys and values. @param {[string, string][]} settings */
function byTable(settings) {
  /** @type {Map<string, string[]>} */
  const tables = new Map();
  for (const [path, value] of settings) {
    const dot = path.lastIndexOf(".");
    const [table, key] = [dot < 0 ? "general" : path.slice(0, dot), path.slice(dot + 1)];
    tables.set(table, [...(tables.get(table) ?? []), `${key}\u00a0= ${value}`]);
  }
  return [...tables].map(([table, keys]) => [table, keys.join(", ")]);
}

/** @param {State} state */
export function footer({ report, cases }) {
  const known = cases.filter((c) => c.parts.settings);
  const settings = known.map((c) => new Map(flatten(c.json("settings")).filter(([key]) => key !== "name")));
  const keys = [...new Set(settings.flatMap((one) => [...one.keys()]))];
  const shared = new Set(keys.filter((key) => settings.every((one) => one.get(key) === settings[0].get(key))));
  const groups = (/** @type {Map<string, string>} */ one, /** @type {boolean} */ common) =>
    byTable([...one].filter(([key]) => shared.has(key) === common));
  const details = (/** @type {string} */ summary, /** @type {Node} */ content, open = false) =>
    html("details", { open: open ? "" : undefined }, html("summary", {}, summary), content);
  const own = [
    { title: "Case", values: known.map((c) => c.name) },
    {
      title: "Settings",
      values: settings.map((one) =>
        groups(one, false)
          .map(([table, keys]) => `${table}: ${keys}`)
          .join("\n"),
      ),
    },
  ];
  return html(
    "footer",
    { id: "settings" },
    html("h2", {}, "Settings and version"),
    html(
      "p",
      {},
      `Made by Windfall ${report.version} with the command ${report.command}, from ${report.study}`,
      report.overrides.length > 0 && `, with ${report.overrides.map((text) => `--set ${text}`).join(" ")}`,
      ".",
    ),
    shared.size < keys.length && details("Settings that differ", tableOf(own, 40), true),
    shared.size > 0 &&
      details(
        cases.length > 1 ? "Settings of all cases" : "Settings",
        tableOf(["Table", "Settings"].map((title, i) => ({ title, values: groups(settings[0], true).map((group) => group[i]) }))),
        true,
      ),
    report.inputs.length > 0 &&
      details(
        counted(report.inputCount, "input file"),
        tableOf([
          { title: "File", values: report.inputs.map(({ name }) => name) },
          { title: "SHA-256", values: report.inputs.map(({ sha256 }) => sha256) },
        ]),
      ),
  );
}
