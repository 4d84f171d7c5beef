/** @import { Case, Report } from "./report-data.js" */

/**
 * What the reader has chosen. Places, farms and zones go by name, so that a choice carries over to another case.
 * @typedef {object} Choices
 * @property {Case} case The case that the detailed views show.
 * @property {Case} against The case that the others are compared with.
 * @property {number} snapshot
 * @property {string} place A bus.
 * @property {string | null} farm Null for all farms.
 * @property {string} measure The column that a sweep plots; empty for a default.
 * @property {string | null} subject The farm whose column that is; null for the summary.
 * @property {string} project Of an assessment; empty for the first.
 * @property {string} method Likewise.
 * @property {string} scored The zone whose scores are drawn; empty for the first.
 */

export class State {
  /** @type {{ keys: (keyof Choices)[], redraw: () => void }[]} */
  #watchers = [];

  /** @param {Report} report */
  constructor(report) {
    this.report = report;
    this.cases = report.cases;
    /** @type {Choices} */
    this.now = {
      case: this.cases[0],
      against: this.cases[0],
      snapshot: 0,
      place: "",
      farm: null,
      measure: "",
      subject: null,
      project: "",
      method: "",
      scored: "",
    };
  }

  /** @param {(keyof Choices)[]} keys @param {() => void} redraw */
  watch(keys, redraw) {
    this.#watchers.push({ keys, redraw });
  }

  /** @param {Partial<Choices>} changes */
  choose(changes) {
    Object.assign(this.now, changes);
    for (const { keys, redraw } of this.#watchers) if (keys.some((key) => key in changes)) redraw();
  }

  /** All cases if there are at most so many, and otherwise the two chosen ones. @param {number} most */
  few(most) {
    return this.cases.length <= most ? this.cases : [...new Set([this.now.against, this.now.case])];
  }
}
