// Prints the benchmark's tables as Markdown. Arguments, if any, are the parts to run.

import { readdirSync, readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { openBench } from "./bench.js";
import { designs } from "./designs.js";
import { million, moreRows, paper } from "./measurements.js";
import { steps } from "./steps.js";
import { Tables } from "./tables.js";

/** @typedef {(bench: import("./bench.js").Bench, tables: Tables) => Promise<void>} Part */

/** @type {Record<string, Part>} */
const PARTS = { paper, rows: moreRows, million, steps, designs };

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

const [bench, tables] = [await openBench(), new Tables()];
try {
  for (const name of chosen) await PARTS[name](bench, tables);
  tables.remarks.push(
    `The download to the first result is ${(downloadSize(bench.site.folder) / 1e6).toFixed(2)} MB gzipped.`,
    `${cpus().length} cores of ${cpus()[0].model}, Chromium ${bench.browser.version()}.`,
  );
} finally {
  // A failure in one part should not lose the figures before it.
  console.log(String(tables));
  await bench.close();
}
