// @ts-check
"use strict";

/**
 * @typedef {Map<string, number | string>} Point
 * @typedef {{op: "number", value: number}
 *   | {op: "factor", name: string}
 *   | {op: "is", name: string, level: string}
 *   | {op: "ln" | "exp", of: Expression}
 *   | {op: "power", of: Expression, exponent: number}
 *   | {op: "sum" | "product", of: Expression[]}
 *   | {op: "kernels", at: Expression[], lengths: number[], centres: number[][], weights: number[]}} Expression
 * @typedef {{expression: Expression, unknown: [string, string][]}} Law
 */

/** @type {(expression: Expression, point: Point) => number} */
function evaluate(expression, point) {
  /** @type {(part: Expression) => number} */
  const value = (part) => evaluate(part, point);
  /** @type {(part: Expression) => number} */
  const positive = (part) => (value(part) > 0 ? value(part) : NaN);
  switch (expression.op) {
    case "number":
      return expression.value;
    case "factor":
      return Number(point.get(expression.name));
    case "is":
      return Number(point.get(expression.name) === expression.level);
    case "ln":
      return Math.log(positive(expression.of));
    case "exp":
      return Math.exp(value(expression.of));
    case "power":
      return positive(expression.of) ** expression.exponent;
    case "sum":
      return expression.of.map(value).reduce((a, b) => a + b);
    case "product":
      return expression.of.map(value).reduce((a, b) => a * b);
    case "kernels": {
      const { lengths, centres, weights } = expression;
      const at = expression.at.map(value);
      /** @type {(centre: number[]) => number} */
      const distance = (centre) => at.reduce((sum, x, axis) => sum + ((x - centre[axis]) / lengths[axis]) ** 2, 0);
      return centres.reduce((sum, centre, run) => sum + weights[run] * Math.exp(-0.5 * distance(centre)), 0);
    }
  }
}

/**
 * With the digits that `orthocut predict` prints.
 * @type {(value: number) => string}
 */
function format(value) {
  if (!Number.isFinite(value)) return "–";
  return Math.abs(value) >= 10 && Math.abs(value) < 1e7 ? value.toFixed(2) : value.toPrecision(4);
}

/** @type {(root: HTMLElement) => void} */
function start(root) {
  const rows = [...root.querySelectorAll("[data-factor]")].map((row) => ({
    row,
    name: row.getAttribute("data-factor") ?? "",
    slider: /** @type {HTMLInputElement | null} */ (row.querySelector("[type=range]")),
    field: /** @type {HTMLInputElement | HTMLSelectElement} */ (row.querySelector("[type=number], select")),
  }));
  const outputs = [...root.querySelectorAll("output")].map((output) => ({
    output,
    law: /** @type {Law} */ (JSON.parse(output.dataset.law ?? "")),
  }));

  function update() {
    /** @type {Point} */
    const point = new Map();
    for (const { row, name, slider, field } of rows) {
      const number = parseFloat(field.value);
      point.set(name, slider ? number : field.value);
      if (!slider) continue;
      row.classList.toggle("doubtful", number < Number(slider.min) || number > Number(slider.max));
    }
    root.classList.toggle("outside", root.querySelector(".doubtful") !== null);
    for (const { output, law } of outputs) {
      const isKnown = law.unknown.every(([name, level]) => point.get(name) !== level);
      const value = isKnown ? evaluate(law.expression, point) : NaN;
      output.value = format(value);
      output.dataset.value = String(value);
    }
  }

  for (const { slider, field } of rows) {
    slider?.addEventListener("input", () => {
      // To about a thousandth of the range, but the ends exactly.
      const [min, max, raw] = [slider.min, slider.max, slider.value].map(Number);
      const decimals = Math.min(Math.max(Math.ceil(-Math.log10((max - min) / 1000)), 0), 100);
      const end = [min, max].find((end) => Math.abs(raw - end) < 1e-9 * (max - min));
      field.value = String(end ?? Math.min(Math.max(Number(raw.toFixed(decimals)), min), max));
      update();
    });
    field.addEventListener("input", () => {
      if (slider && field.value !== "") slider.value = field.value;
      update();
    });
  }
  root.querySelector("fieldset")?.removeAttribute("disabled");
  update();
}

start(/** @type {HTMLElement} */ (document.getElementById("calculator")));
