// Measurements of the release page in Chromium.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{ benchmark(work: string): Float64Array }} Program */

const PATIENCE_MS = 600_000;

/** @param {number[]} values */
export function median(values) {
  if (values.length === 0) throw new Error("nothing was measured");
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** @param {Page} page */
export async function idle(page) {
  await page.waitForSelector('main[aria-busy="false"]', { timeout: PATIENCE_MS });
}

/**
 * The durations of the page's measures of one name, so far.
 * @param {Page} page
 * @param {"redraw" | "curves"} name
 */
export function durations(page, name) {
  return page.evaluate((wanted) => performance.getEntriesByName(wanted).map((measure) => measure.duration), name);
}

/**
 * Lets the time pass that a user takes to find the files.
 * @param {Page} page
 */
export function findFiles(page) {
  return page.waitForTimeout(2000);
}

/**
 * Drops the files at once, and waits until their result is drawn.
 * @param {Page} page
 * @param {string[]} paths
 */
export async function dropFiles(page, paths) {
  await page.getByLabel("Cases").setInputFiles(paths);
  await page.waitForSelector('[role="tablist"]', { timeout: PATIENCE_MS });
  await idle(page);
}

/**
 * Moves a bandwidth slider of the controls to and fro, each move waiting for its result, and then resets it.
 * Returns the median milliseconds until the curves are drawn, and until the whole overview is.
 * @param {Page} page
 * @param {number} moves
 */
export async function drag(page, moves) {
  const slider = page.getByRole("group", { name: "Controls" }).getByRole("slider", { name: "Bandwidth for x1" });
  const [curvesBefore, redrawsBefore] = [(await durations(page, "curves")).length, (await durations(page, "redraw")).length];
  await slider.evaluate(async (/** @type {HTMLInputElement} */ input, count) => {
    const start = input.valueAsNumber;
    for (let move = 1; move <= count; move += 1) {
      input.valueAsNumber = start + Math.abs(((move + 30) % 40) - 20) - 10;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      do await new Promise(requestAnimationFrame);
      while (document.querySelector('main[aria-busy="true"]'));
    }
  }, moves);
  const curvesMs = median((await durations(page, "curves")).slice(curvesBefore));
  const overviewMs = median((await durations(page, "redraw")).slice(redrawsBefore));
  await page.getByRole("button", { name: "Reset: Bandwidth for x1 in Controls" }).click();
  await idle(page);
  return { curvesMs, overviewMs };
}

/**
 * Does one piece of work in the engine's worker, and leaves its answer in the folder for the peers to check.
 * @param {Page} page
 * @param {string} folder
 * @param {string} work
 */
export async function saveAnswer(page, folder, work) {
  const answer = await page.workers()[0].evaluate((name) => {
    /** @type {Program} */
    const program = Reflect.get(self, "program");
    return new Uint8Array(program.benchmark(name).buffer);
  }, work);
  writeFileSync(join(folder, `${work}.f64`), answer);
}

/**
 * The same, and then the median milliseconds of doing it again.
 * @param {Page} page
 * @param {string} folder
 * @param {string} work
 * @param {number} repeats
 */
export async function timeWork(page, folder, work, repeats) {
  await saveAnswer(page, folder, work);
  const times = await page.workers()[0].evaluate(([name, count]) => {
    /** @type {Program} */
    const program = Reflect.get(self, "program");
    return Array.from({ length: count }, () => {
      const start = performance.now();
      program.benchmark(name);
      return performance.now() - start;
    });
  }, /** @type {const} */ ([work, repeats]));
  return median(times);
}

/**
 * The engine worker's whole wasm memory, which never shrinks, in bytes.
 * @param {Page} page
 * @returns {Promise<number>}
 */
export function workerMemory(page) {
  return page.workers()[0].evaluate(() => Reflect.get(self, "exports").memory.buffer.byteLength);
}

/**
 * Parts of the bootstrap run unasked, so each timing takes a new seed.
 * @param {Page} page
 * @param {number} seed
 */
export async function timeBootstrap(page, seed) {
  await page.getByRole("tab", { name: "Fit" }).click();
  await page.getByLabel("Seed").fill(String(seed));
  await page.getByLabel("Seed").blur();
  await idle(page);
  const start = performance.now();
  await page.getByRole("button", { name: "Run bootstrap" }).click();
  await page.getByText(/goodness-of-fit test (rejects|does not)/).waitFor();
  await idle(page);
  const took = performance.now() - start;
  await page.getByRole("tab", { name: "Overview" }).click();
  await idle(page);
  return took;
}
