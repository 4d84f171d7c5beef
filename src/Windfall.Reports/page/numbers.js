/** @param {number} value @param {number} decimals */
export function fixed(value, decimals = 0) {
  if (!Number.isFinite(value)) return "–";
  const text = Math.abs(value).toLocaleString("en-GB", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return value < 0 && /[1-9]/.test(text) ? `−${text}` : text;
}

/** @param {number} value @param {number} decimals */
export const signed = (value, decimals = 0) => fixed(value, decimals).replace(/^(?=\d.*[1-9]|[1-9])/, "+");

/** As many decimals as a tick on an axis needs. @param {number} value */
export const tick = (value) => value.toLocaleString("en-GB", { maximumFractionDigits: 6 }).replace("-", "−");

/** @param {number[]} values */
export const sum = (values) => values.reduce((total, value) => total + value, 0);

/** Missing values are left out. @param {number[]} values @returns {[number, number]} */
export const extent = (values) =>
  values.reduce(([low, high], value) => [value < low ? value : low, value > high ? value : high], [Infinity, -Infinity]);

/** @template T @param {T[]} items @param {(item: T) => number} value */
export const greatest = (items, value) => items.reduce((best, item) => (value(item) > value(best) ? item : best));

/** @typedef {{ unit: string, per: number, decimals: number }} Scale A unit in which to show some values. */

/** @param {string[]} units @returns {(values: number[]) => Scale} */
const scaleIn = (units) => (values) => {
  const largest = Math.max(extent(values.map(Math.abs))[1], 1);
  const power = Math.min(Math.max(Math.floor(Math.log10(largest / 10) / 3), 0), units.length - 1);
  const shown = largest / 1000 ** power;
  return { unit: units[power], per: 1000 ** power, decimals: shown >= 1000 ? 0 : shown >= 100 ? 1 : 2 };
};

export const moneyScale = scaleIn(["money", "thousand", "million", "billion"]);
export const energyScale = scaleIn(["MWh", "GWh", "TWh"]);
export const massScale = scaleIn(["t", "kt", "Mt"]);
export const PRICE = { unit: "money/MWh", per: 1, decimals: 2 };
export const PERCENT = { unit: "%", per: 1, decimals: 1 };
export const MEGAWATTS = { unit: "MW", per: 1, decimals: 0 };
export const HOURS = { unit: "h", per: 1, decimals: 0 };
export const PLAIN = { unit: "", per: 1, decimals: 0 };

/** @param {string[]} units @returns {(value: number) => string} An amount for a sentence, to three digits. */
const amountIn = (units) => (value) => {
  const rounded = Number(value.toPrecision(3));
  const power = Math.min(Math.max(Math.floor(Math.log10(Math.abs(rounded)) / 3), 0), units.length - 1);
  return units[power] ? `${tick(rounded / 1000 ** power)}\u00a0${units[power]}` : fixed(value);
};

let currency = "";

/** Names the money in every unit and sentence from now on. @param {string} label */
export const useCurrency = (label) => {
  currency = label;
};

/** A unit as the reader sees it. @param {{ unit: string }} scale */
export const unitOf = ({ unit }) =>
  currency ? unit.replace(/^(?:money|(thousand|million|billion))/, (_, size) => (size ? `${size} ${currency}` : currency)) : unit;

const bareMoney = amountIn(["", "", "million", "billion", "trillion"]);

/** @param {number} value */
export const money = (value) => bareMoney(value) + (currency && `\u00a0${currency}`);
export const energy = amountIn(["MWh", "GWh", "TWh"]);
export const mass = amountIn(["t", "kt", "Mt"]);

/** An amount in any unit for a sentence, as its table shows it. @param {number} value @param {Scale} scale */
export const amount = (value, scale) => `${fixed(value / scale.per, scale.decimals)}\u00a0${unitOf(scale)}`.trimEnd();

/** @param {number} value */
export const signedMoney = (value) => (value >= 0.5 ? `+${money(value)}` : money(value));

/** @param {number} share Of 100. */
export const percent = (share) => `${fixed(share, 1)}%`;

/** @param {number} count @param {string} one @param {string} many */
export const counted = (count, one, many = `${one}s`) => `${fixed(count)} ${count === 1 ? one : many}`;

/** @param {string[]} words @param {number} most */
export const listed = (words, most = 4) =>
  new Intl.ListFormat("en-GB").format(words.length > most ? [...words.slice(0, most - 1), `${words.length - most + 1} others`] : words);
