import { html, swatch } from "./dom.js";
import { download, tableOf } from "./table.js";

/** @import { Child } from "./dom.js" */
/** @import { Choices, State } from "./state.js" */
/** @import { Column } from "./table.js" */

/** @typedef {{ name: string, colour: string, shape?: string }} Key */
/**
 * @typedef {object} Chart
 * @property {import("echarts").EChartsOption} option
 * @property {number} height
 * @property {(x: number) => void} [onClick] Told where on the horizontal axis the reader clicked.
 * @property {(start: number, end: number) => void} [onZoom] Told which stretch of it shows, as shares of the whole.
 */
/**
 * All that a figure shows. Each part may be left out.
 * @typedef {object} View
 * @property {string} [title]
 * @property {Child[]} [says] What the figure shows, in words.
 * @property {Child[]} [controls]
 * @property {Child[][]} [findings] Sentences that hang on the controls.
 * @property {Key[]} [legend]
 * @property {Chart} [chart]
 * @property {Child} [body] Anything else to draw.
 * @property {Column[]} [table] The figures behind it.
 * @property {boolean} [open] Whether that table always shows.
 * @property {(string | false | undefined)[]} [notes]
 */
/** @typedef {{ width: number, redraw: () => void }} Frame */
/** @typedef {{ id: string, on: (keyof Choices)[], view: (state: State, frame: Frame) => View | undefined }} Figure No view hides it. */
/** @typedef {{ id: string, title: string, figures: Figure[] }} Section */

const MOST_OPEN_ROWS = 60;

// A section that is hidden has no width of its own.
const contentWidth = () => document.querySelector("main")?.clientWidth ?? 0;

/** @param {HTMLElement} box @param {Chart} chart */
function drawChart(box, { option, height, onClick, onZoom }) {
  const drawn = echarts.init(box, null, { renderer: "svg", width: contentWidth(), height });
  drawn.setOption({ animation: false, textStyle: { fontFamily: getComputedStyle(box).fontFamily }, ...option });
  box.querySelector("svg")?.setAttribute("viewBox", `0 0 ${drawn.getWidth()} ${drawn.getHeight()}`);
  drawn.getZr().on("click", ({ offsetX, offsetY }) => {
    const [x] = drawn.convertFromPixel("grid", [offsetX, offsetY]);
    // The click may replace this chart, which must first finish with the event.
    if (onClick && drawn.containPixel("grid", [offsetX, offsetY])) setTimeout(() => onClick(x));
  });
  drawn.on("datazoom", (/** @type {any} */ { start, end }) => onZoom?.(start / 100, end / 100));
  return drawn;
}

/**
 * Draws a figure, and again whenever its choices or its width change.
 * @param {HTMLElement} parent @param {Figure} figure @param {State} state
 */
export function mount(parent, { id, on, view }, state) {
  const element = parent.appendChild(html("figure", { id }));
  /** @type {import("echarts").ECharts | undefined} */
  let drawn;
  let [width, showsTable] = [0, false];

  /** @param {Column[]} table @param {boolean} open */
  function behind(table, open) {
    const holder = html("div");
    const show = () => {
      holder.replaceChildren(open || showsTable ? tableOf(table, open ? MOST_OPEN_ROWS : undefined) : "");
      toggle.textContent = showsTable ? "Hide table" : "Show table";
    };
    const toggle = html("button", {
      name: "table",
      onclick: () => {
        showsTable = !showsTable;
        show();
      },
    });
    show();
    const save = html("button", { name: "csv", onclick: () => download(id, table) }, "Download CSV");
    return { holder, actions: html("div", { class: "actions" }, !open && toggle, save) };
  }

  function redraw() {
    width = contentWidth();
    const shown = view(state, { width, redraw });
    const focused = element.contains(document.activeElement) ? document.activeElement?.getAttribute("name") : null;
    element.hidden = !shown;
    drawn?.dispose();
    drawn = undefined;
    if (!shown) return element.replaceChildren();
    const { title, says, controls = [], findings, legend, chart, body, table, open = false, notes = [] } = shown;
    const box = chart && html("div", { class: "chart", style: `height:${chart.height}px`, role: "img", "aria-label": title });
    const data = table && behind(table, open);
    element.replaceChildren(
      html(
        "div",
        {},
        title && html("h3", {}, title),
        says && html("p", { class: "says" }, ...says),
        html("div", { class: "controls" }, ...controls),
        findings && html("ul", { class: "findings" }, ...findings.map((finding) => html("li", {}, ...finding))),
        legend && html("div", { class: "legend" }, ...legend.map((key) => html("span", {}, swatch(key.colour, key.shape), key.name))),
        box,
        body,
        open && data?.holder,
        notes.some(Boolean) && html("p", { class: "note" }, notes.filter(Boolean).join(" ")),
        data?.actions,
        !open && data?.holder,
      ),
    );
    if (box && chart) drawn = drawChart(box, chart);
    if (focused) [...element.querySelectorAll("select")].find((control) => control.name === focused)?.focus({ preventScroll: true });
  }

  redraw();
  state.watch(on, redraw);
  addEventListener("resize", () => {
    if (contentWidth() !== width && !matchMedia("print").matches) redraw();
  });
}
