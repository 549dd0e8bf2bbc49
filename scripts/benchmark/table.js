// The benchmark's results, as Markdown.

const HEADINGS = ["Work", "Rows", "Tiltlab, ms", "Peer", "Peer, ms", "Our time over the peer's", "Our error"];

/** @param {number} value */
export const shown = (value) => value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });

/** @param {(string | number)[]} cells */
const line = (cells) => `| ${cells.map((cell) => (typeof cell === "number" ? shown(cell) : cell)).join(" | ")} |`;

export class Table {
  #lines = [line(HEADINGS), `|${"---|".repeat(HEADINGS.length)}`];
  /** @type {string[]} */
  remarks = [];

  /**
   * @param {[work: string, rows: number, peer: string]} labels
   * @param {number} ms
   * @param {import("./bench.js").Verdict} verdict
   */
  addRace([work, rows, peer], ms, verdict) {
    this.#lines.push(line([work, rows, ms, peer, verdict.ms, ms / verdict.ms, verdict.error?.toExponential(0) ?? ""]));
  }

  toString() {
    return [...this.#lines, "", ...this.remarks].join("\n");
  }
}
