// Which cases may be ranked against each other, and what a comparison of them leaves out.
import { listed } from "./numbers.js";

/** @import { Case } from "./report-data.js" */
/** @typedef {"assumption" | "asset" | "rule"} Kind The world that is taken as given, what is built in it, and how its market is run. */

/** @type {[RegExp, Kind][]} The first that fits a setting's key. Any other key is a rule. */
const KINDS = [
  [/^(battery|electrolyser|add|investment\.plan|offshore\.cable_share)\b/, "asset"],
  [/^(set|scale)\..*\.(p_nom|s_nom|e_nom|max_hours|num_parallel|active)$/, "asset"],
  [/^forecast\.trader_error$/, "rule"],
  [/^set\..*\.(zone|offshore_zone|owner)$/, "rule"],
  [/^(network|ignore|snapshots|series|wind|forecast|set|scale|market\.(co2_price|voll))\b/, "assumption"],
  [/^domain\.(file|sheet|fixed|ignore)\b/, "assumption"],
  [/^investment\.(\w+_cost_per_mw|willingness_to_pay)\b/, "assumption"],
];

/** Each setting's dotted key and its value as text. @param {any} value @param {string} path @returns {[string, string][]} */
export const flatten = (value, path = "") =>
  value instanceof Object && !(Array.isArray(value) && !value.some((item) => item instanceof Object))
    ? Object.entries(value).flatMap(([key, inner]) =>
        flatten(inner, Array.isArray(value) ? `${path}[${Number(key) + 1}]` : path ? `${path}.${key}` : key),
      )
    : [[path, Array.isArray(value) ? `[${value.join(", ")}]` : String(value)]];

/** @type {Map<Case, Map<string, string>>} */
const flattened = new Map();

/** A sweep may be too long for the page to hold every case's settings. The keys that it varies then stand in. @param {Case[]} cases */
function settingsOf(cases) {
  if (!cases.every((c) => c.parts.settings)) return cases.map((c) => new Map(flatten(c.varied)));
  const given = (/** @type {[string, string]} */ [key, value]) => value !== "[]" && !(key.startsWith("scale.") && value === "1");
  for (const c of cases) if (!flattened.has(c)) flattened.set(c, new Map(flatten(c.json("settings")).filter(given)));
  return cases.map((c) => flattened.get(c) ?? new Map());
}

/** The keys of a kind in which some of the cases differ. @param {Case[]} cases @param {Kind} kind @returns {string[]} */
export function differences(cases, kind) {
  const settings = settingsOf(cases);
  return [...new Set(settings.flatMap((one) => [...one.keys()]))].filter(
    (key) =>
      (KINDS.find(([form]) => form.test(key))?.[1] ?? "rule") === kind && settings.some((one) => one.get(key) !== settings[0].get(key)),
  );
}

/** @template T @param {T[]} items @param {(item: T, index: number) => string} key @returns {T[][]} In the order of their first members. */
export function grouped(items, key) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const [i, item] of items.entries()) {
    const name = key(item, i);
    if (!groups.get(name)?.push(item)) groups.set(name, [item]);
  }
  return [...groups.values()];
}

/** What all of a case's load is worth, at the value of lost load. Welfare and consumers' surplus count it. @param {Case} c */
const loadValue = (c) => c.figure("consumer_surplus") + c.figure("consumer_payments");

/** @param {number} a @param {number} b */
const apart = (a, b) => Math.abs(a - b) > 1e-6 * Math.abs(b);

/** Whether two cases serve the same load and value it alike. @param {Case} c @param {Case} other */
export const sameDemand = (c, other) =>
  !apart(c.figure("load_mwh"), other.figure("load_mwh")) &&
  (!apart(loadValue(c), loadValue(other)) ||
    !differences([c, other], "assumption").some((key) => /voll|value_of_lost_load|\.loads\./.test(key)));

/** By how much a change in welfare or in consumers' surplus is only the value put on other load. @param {Case} c @param {Case} against */
export const loadValueChange = (c, against) => (sameDemand(c, against) ? 0 : loadValue(c) - loadValue(against));

/** The sets of cases that assume the same world, within which a ranking says something about a choice. @param {Case[]} cases */
export function likeGroups(cases) {
  const [keys, settings] = [differences(cases, "assumption"), settingsOf(cases)];
  const loads = cases.map((c) => c.figure("load_mwh"));
  return grouped(cases, (_, i) =>
    JSON.stringify([keys.map((key) => settings[i].get(key)), loads.findIndex((load) => !apart(load, loads[i]))]),
  );
}

/** In words: what the cases assume differently. Empty if nothing. @param {Case[]} cases */
export function unlike(cases) {
  const keys = differences(cases, "assumption");
  return keys.length > 0 ? listed(keys, 3) : cases.every((c) => sameDemand(c, cases[0])) ? "" : "load";
}

/** What sets one case's assumptions apart, such as "network = meshed", if few keys do. @param {Case} c @param {Case[]} cases */
export function assumed(c, cases) {
  const [keys, own] = [differences(cases, "assumption"), settingsOf(cases)[cases.indexOf(c)]];
  const given = keys.filter((key) => own.has(key));
  return given.length > 3 ? "" : listed(given.map((key) => `${key}\u00a0= ${own.get(key)}`));
}

/** What the assets that a case adds cost over the study's hours. @param {Case} c */
export const addedCost = (c) => c.figure("added_cost") || 0;

/** @param {Case} c */
export const netWelfare = (c) => c.figure("welfare") - addedCost(c);

/** Whether two cases have other assets and the study puts no cost on that. @param {Case} c @param {Case} against */
export const uncosted = (c, against) => addedCost(c) === addedCost(against) && differences([c, against], "asset").length > 0;

/** What a chart of gains against one case leaves out. @param {Case[]} others @param {Case} against */
export const gainNotes = (others, against) => [
  unlike([against, ...others]) && `These cases also differ in ${unlike([against, ...others])}, and the changes include the effect of that.`,
  others.some((c) => !sameDemand(c, against)) &&
    "Where the load differs, consumers count with what they pay: the value of having more or less load served is left out.",
  others.some((c) => addedCost(c) !== addedCost(against) || uncosted(c, against)) && "The gains are before the cost of any added assets.",
];
