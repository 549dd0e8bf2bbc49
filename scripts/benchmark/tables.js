// The benchmark's results, as Markdown.

/** @typedef {(string | number)[]} Row */

/** @param {number} value */
export const shown = (value) => value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });

/**
 * Nothing, if there are no rows.
 * @param {string[]} headings
 * @param {Row[]} rows
 */
function table(headings, rows) {
  /** @param {Row} cells */
  const line = (cells) => `| ${cells.map((cell) => (typeof cell === "number" ? shown(cell) : cell)).join(" | ")} |`;
  return rows.length === 0 ? [] : [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)];
}

export class Tables {
  /** @type {Row[]} */
  #races = [];
  /** @type {Row[]} */
  #sizes = [];
  /** @type {Row[]} */
  #growth = [];
  /** @type {Row[]} */
  #steps = [];
  /** @type {string[]} */
  remarks = [];

  /**
   * @param {[work: string, rows: number, peer: string]} labels
   * @param {number} ms
   * @param {import("./bench.js").Verdict} verdict
   */
  addRace([work, rows, peer], ms, verdict) {
    const errors = [verdict.error, verdict.peerError].map((error) => error?.toExponential(0) ?? "");
    this.#races.push([work, rows, ms, peer, verdict.ms, ms / verdict.ms, ...errors]);
  }

  /**
   * @param {[covariates: number, rows: number]} size
   * @param {{ curvesMs: number, overviewMs: number } | undefined} first None if the files needed a set-up.
   * @param {{ curvesMs: number, overviewMs: number, longestTask: number }} slider
   * @param {number} bytes
   */
  addSize([covariates, rows], first, slider, bytes) {
    const times = [first?.curvesMs ?? "", first?.overviewMs ?? "", slider.curvesMs, slider.overviewMs, slider.longestTask || "under 50"];
    this.#sizes.push([covariates, rows, ...times, bytes / 1e6, bytes / rows]);
  }

  /**
   * @param {string} design
   * @param {number[][]} works For the fit and for the overview, the times at 10,000 rows and at 100,000.
   */
  addGrowth(design, ...works) {
    this.#growth.push([design, ...works.flatMap(([fewer, more]) => [fewer, more, more / fewer])]);
  }

  /**
   * @param {number} covariates
   * @param {number[]} longest After the first curves, and then after a slider on each tab.
   */
  addSteps(covariates, longest) {
    this.#steps.push([covariates, ...longest]);
  }

  toString() {
    const times = ["First curves, ms", "First overview, ms", "Slider to curves, ms", "Slider to overview, ms", "Longest task, ms"];
    const parts = [
      table(["Work", "Rows", "Tiltlab, ms", "Peer", "Peer, ms", "Our time over the peer's", "Our error", "Peer's"], this.#races),
      table(["Covariates", "Rows", ...times, "Worker memory, MB", "Bytes a row"], this.#sizes),
      table(["Covariates", "After the first curves, ms", "A slider on Overview, ms", "On Curves, ms", "On Compare, ms"], this.#steps),
      table(["With 30 columns", "Fit, 10,000 rows, ms", "100,000 rows, ms", "Ratio", "Overview, 10,000 rows, ms", "100,000 rows, ms", "Ratio"], this.#growth),
      this.remarks,
    ];
    return parts.filter((lines) => lines.length > 0).map((lines) => lines.join("\n")).join("\n\n");
  }
}
