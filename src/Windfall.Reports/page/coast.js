// Europe's coastlines, and what is land.

/** @type {{ west: number, south: number, east: number, north: number, rings: number[][] }} */
const stored = JSON.parse(document.getElementById("coast")?.textContent ?? "");

/** The outlines of the land, each a list of longitude and latitude. They are stored as steps, in hundredths of a degree. */
export const rings = stored.rings.map((steps) => {
  let [x, y] = [0, 0];
  return Array.from({ length: steps.length / 2 }, (_, i) => [(x += steps[2 * i]) / 100, (y += steps[2 * i + 1]) / 100]);
});

/** Whether the coastlines reach as far as this. @param {number} x @param {number} y */
export const isCharted = (x, y) => x > stored.west && x < stored.east && y > stored.south && y < stored.north;

const ROWS_PER_DEGREE = 20;

/** By parallel, the longitudes at which it crosses a coast. @type {Map<number, number[]>} */
const crossings = new Map();

/** @param {number} longitude @param {number} latitude */
export function isSea(longitude, latitude) {
  const y = Math.round(latitude * ROWS_PER_DEGREE) / ROWS_PER_DEGREE;
  let row = crossings.get(y);
  if (!row) {
    crossings.set(y, (row = []));
    for (const ring of rings)
      for (let i = 0, from = ring[ring.length - 1]; i < ring.length; from = ring[i++]) {
        const to = ring[i];
        if (from[1] > y !== to[1] > y) row.push(from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]));
      }
  }
  return isCharted(longitude, y) && row.filter((x) => x < longitude).length % 2 === 0;
}

/** The place in `rings` of the outline around a point; −1 at sea. @param {number} x @param {number} y */
export const ringAt = (x, y) =>
  rings.findIndex((ring) => {
    let inside = false;
    for (let i = 0, from = ring[ring.length - 1]; i < ring.length; from = ring[i++]) {
      const to = ring[i];
      if (from[1] > y !== to[1] > y && from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1]) < x) inside = !inside;
    }
    return inside;
  });
