// Prints the benchmark's tables as Markdown. Arguments, if any, are the row counts to run.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { launchChromium, ROOT, serve } from "../../tests/browser/site.js";
import { drag, dropFiles, idle, timeBootstrap, timeWork, useAllColumns, workerMemory } from "./page.js";

const PAPER_ROWS = 1691;
const SIZES = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [PAPER_ROWS, 10_000, 100_000, 1_000_000];
/** Between opening the page and dropping the files. */
const FINDING_FILES_MS = 2000;
/** The largest error that each check allows. */
const TOLERANCE = { integral: 1e-3, fit: 1e-6, gam: 0.03, search: 1e-6 };

const folder = mkdtempSync(join(tmpdir(), "tiltlab-bench-"));
const [site, browser] = await Promise.all([serve(), launchChromium()]);
const races = ["| Work | Rows | Tiltlab, ms | Peer | Peer, ms | Times faster | Target | Met | Our error | Peer's |", `|${"---|".repeat(10)}`];
const scaling = ["| Covariates | Rows | First result, ms | Slider, ms | Longest task, ms | Worker memory, MB |", `|${"---|".repeat(6)}`];
const remarks = /** @type {string[]} */ ([]);

/** @param {number} value */
const shown = (value) => value.toLocaleString("en", value < 100 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 });
/** @param {(string | number)[]} cells */
const line = (cells) => `| ${cells.map((cell) => (typeof cell === "number" ? shown(cell) : cell)).join(" | ")} |`;

/**
 * @param {string} script
 * @param {string} command
 * @param {number[]} more
 * @returns {{ ms: number, error?: number, peerError?: number }}
 */
function peer(script, command, ...more) {
  const words = [join(ROOT, "scripts/benchmark", script), command, folder, ...more.map(String)];
  return JSON.parse(execFileSync(script.endsWith(".R") ? "Rscript" : "python3", words, { encoding: "utf8" }));
}

/**
 * @param {[work: string, rows: number, peer: string]} labels
 * @param {number} ms
 * @param {ReturnType<typeof peer>} theirs
 * @param {number} target
 * @param {number} [tolerance]
 */
function race([work, rows, name], ms, theirs, target, tolerance) {
  if (tolerance !== undefined && !((theirs.error ?? NaN) <= tolerance)) throw new Error(`${work} at ${rows} rows is off by ${theirs.error}`);
  const errors = [theirs.error, theirs.peerError].map((error) => (tolerance === undefined ? "" : (error?.toExponential(0) ?? "")));
  races.push(line([work, rows, ms, name, theirs.ms, theirs.ms / ms, target, theirs.ms / ms >= target ? "yes" : "no", ...errors]));
}

/**
 * @param {import("playwright-core").Page} page
 * @param {number} rows
 * @param {number} sliderMs
 */
async function racePeers(page, rows, sliderMs) {
  await page.getByRole("button", { name: "Reset x1" }).last().click();
  await idle(page);
  await timeWork(page, folder, "bandwidths", 1);
  const ms = await timeWork(page, folder, "integral", rows < 100_000 ? 51 : 9);
  const [theirs, name] = [peer("peers.py", "integral"), rows < 3000 ? "NumPy" : "KDEpy"];
  race(["Integral estimator", rows, name], ms, theirs, 3, TOLERANCE.integral);
  if (rows !== 10_000) race(["Slider to drawn overview", rows, name], sliderMs, theirs, rows === PAPER_ROWS ? 0.5 : 1);
  if (rows === 100_000) {
    race(["Fitting the tilt", rows, "R glm"], await timeWork(page, folder, "fit", 7), peer("peers.R", "fit"), 3, TOLERANCE.fit);
    race(["Additive GAM", rows, "mgcv"], await timeWork(page, folder, "gam", 5), peer("peers.R", "gam"), 10, TOLERANCE.gam);
  }
  if (rows === PAPER_ROWS) {
    race(["CV search", rows, "statsmodels"], await timeWork(page, folder, "search", 3), peer("peers.py", "search"), 20, TOLERANCE.search);
    race(["Bootstrap, 1,000 draws", rows, "1,000 glm fits"], await timeBootstrap(page), peer("peers.R", "bootstrap"), 1);
  }
}

/**
 * @param {number} rows
 * @param {number} covariates
 */
async function measure(rows, covariates) {
  console.error(`${rows} rows, ${covariates} covariates`);
  peer("peers.py", "make", rows, covariates);
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(site.address);
  await page.waitForTimeout(FINDING_FILES_MS);
  const firstMs = await dropFiles(page, folder);
  if (covariates > 2) await useAllColumns(page, covariates);
  const { ms, longestTask } = await drag(page, covariates > 2 && rows >= 100_000 ? 7 : 39);
  const memory = await workerMemory(page);
  scaling.push(line([covariates, rows, covariates > 2 ? "" : firstMs, ms, longestTask || "under 50", memory / 1e6]));
  if (covariates === 2) await racePeers(page, rows, ms);
  if (covariates === 2 && rows === 100_000) {
    const before = await workerMemory(page);
    await drag(page, 1000);
    remarks.push(`Over 1,000 slider moves at 100,000 rows, worker memory went from ${shown(before / 1e6)} to ${shown((await workerMemory(page)) / 1e6)} MB.`);
  }
  await page.close();
}

try {
  for (const rows of SIZES) await measure(rows, 2);
  for (const covariates of process.env.QUICK ? [] : [1, 3, 5]) {
    for (const rows of SIZES.filter((size) => size >= 100_000)) await measure(rows, covariates);
  }
  const needed = readdirSync(site.folder).filter((name) => name !== "tiltlab.html" && !name.startsWith("reader-"));
  const bytes = needed.reduce((total, name) => total + gzipSync(readFileSync(join(site.folder, name)), { level: 9 }).length, 0);
  remarks.push(`The download to the first result is ${(bytes / 1e6).toFixed(2)} MB gzipped.`, `${cpus().length} cores of ${cpus()[0].model}, Chromium ${browser.version()}.`);
  console.log([races, scaling, remarks].map((lines) => lines.join("\n")).join("\n\n"));
} finally {
  await browser.close();
  site.close();
  rmSync(folder, { recursive: true });
}
