// Prints the benchmark's table as Markdown. Arguments, if any, are the parts to run.

import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { awkward } from "./awkward.js";
import { openBench } from "./bench.js";
import { designs } from "./designs.js";
import { exposure } from "./exposure.js";
import { large, paper } from "./measurements.js";
import { Table } from "./table.js";
import { visit } from "./visit.js";
import { waits } from "./waits.js";

/** @typedef {(bench: import("./bench.js").Bench, table: Table) => Promise<void>} Part */

/** @type {Record<string, Part>} */
const PARTS = { paper, large, waits, designs, exposure, awkward, visit };

/**
 * The gzipped bytes of all that the hosted page needs for its first result.
 * @param {string} folder
 */
function downloadSize(folder) {
  const needed = readdirSync(folder).filter((name) => name !== "tiltlab.html" && !name.startsWith("reader-"));
  return needed.reduce((total, name) => total + gzipSync(readFileSync(join(folder, name)), { level: 9 }).length, 0);
}

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
const unknown = chosen.find((name) => !Object.hasOwn(PARTS, name));
if (unknown !== undefined) {
  console.error(`The benchmark has no part “${unknown}”. Its parts are: ${Object.keys(PARTS).join(", ")}.`);
  process.exit(2);
}

const [bench, table] = [await openBench(), new Table()];
try {
  for (const name of chosen) await PARTS[name](bench, table);
  table.remarks.push(
    `The download to the first result is ${(downloadSize(bench.site.folder) / 1e6).toFixed(2)} MB gzipped.`,
    `${cpus().length} cores of ${cpus()[0].model}, Chromium ${bench.browser.version()}.`,
  );
} finally {
  // A failure in one part should not lose the figures before it.
  console.log(String(table));
  await bench.close();
}
