export const INK = "#1d2733";
export const SOFT = "#566372";
export const GREY = "#b4bec8";

// Okabe and Ito's colours for colour-blind readers, then some of Paul Tol's. Cases beyond these repeat them, and are told by name.
const CASES = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#332288",
  "#999933",
  "#882255",
  "#44aa99",
  "#555555",
  "#aa4499",
];

/** @param {number} index */
export const caseColour = (index) => CASES[index % CASES.length];

/** For the parts of a whole, which must not be taken for cases. From Paul Tol's schemes; neighbours differ in lightness. */
export const PARTS = { navy: "#364b9a", sky: "#98cae1", sand: "#feda8b", coral: "#f67e4b", wine: "#a50026", slate: "#7d8b99" };

export const PRICE_RAMP = ["#e6ec84", "#8fd3a8", "#41b0c4", "#2667ad", "#152567"];
// Brown to green, which neither the sea nor colour blindness hides.
export const GAIN_RAMP = ["#c2701c", "#e8c27f", "#f5f5f0", "#8fd0b4", "#2a9478"];
export const LOADING_RAMP = ["#b4bec8", "#bfb9b0", "#f0a848", "#dd5a1c", "#8c0d1c"];

/** @param {string[]} ramp @param {number} share From 0 to 1. */
export function shade(ramp, share) {
  if (Number.isNaN(share)) return GREY;
  const at = Math.min(Math.max(share, 0), 1) * (ramp.length - 1);
  const step = Math.min(Math.floor(at), ramp.length - 2);
  const channel = (/** @type {number} */ i, /** @type {number} */ start) => parseInt(ramp[i].slice(start, start + 2), 16);
  return `rgb(${[1, 3, 5].map((c) => Math.round(channel(step, c) + (at - step) * (channel(step + 1, c) - channel(step, c))))})`;
}
