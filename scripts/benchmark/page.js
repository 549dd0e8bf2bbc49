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
 * Drops the files at once, and waits until their result or their set-up is drawn.
 * @param {Page} page
 * @param {string[]} paths
 */
export async function dropFiles(page, paths) {
  await page.getByLabel("Cases").setInputFiles(paths);
  await page.waitForSelector('[role="tablist"], .set-up', { timeout: PATIENCE_MS });
  await idle(page);
}

/**
 * In the set-up, makes y the response and every other column a covariate, and accepts.
 * The response comes first, so that the covariates keep the order of the file.
 * @param {Page} page
 * @param {number} covariates
 */
export async function useAllColumns(page, covariates) {
  for (const name of ["y", ...Array.from({ length: covariates }, (_, index) => `x${index + 1}`)]) {
    await page.getByLabel(`Role of ${name}`).selectOption(name === "y" ? "Response" : "Covariate");
    await idle(page);
  }
  await page.getByRole("button", { name: "Accept" }).click();
  await idle(page);
}

/**
 * Moves one of the controls' bandwidth sliders to and fro, each move waiting for its result, and then resets it.
 * Returns the median milliseconds until the curves are drawn, and until the whole overview is.
 * @param {Page} page
 * @param {number} moves
 * @param {string} variable
 */
export async function drag(page, moves, variable = "x1") {
  const slider = page.getByRole("group", { name: "Controls" }).getByRole("slider", { name: `Bandwidth for ${variable}` });
  const [curvesBefore, redrawsBefore] = [(await durations(page, "curves")).length, (await durations(page, "redraw")).length];
  const longestTask = await slider.evaluate(async (/** @type {HTMLInputElement} */ input, count) => {
    let longest = 0;
    const observer = new PerformanceObserver((list) => list.getEntries().forEach((task) => (longest = Math.max(longest, task.duration))));
    observer.observe({ type: "longtask" });
    const start = input.valueAsNumber;
    for (let move = 1; move <= count; move += 1) {
      input.valueAsNumber = start + Math.abs(((move + 30) % 40) - 20) - 10;
      input.dispatchEvent(new Event("input", { bubbles: true }));
      do await new Promise(requestAnimationFrame);
      while (document.querySelector('main[aria-busy="true"]'));
    }
    observer.disconnect();
    return longest;
  }, moves);
  const curvesMs = median((await durations(page, "curves")).slice(curvesBefore));
  const overviewMs = median((await durations(page, "redraw")).slice(redrawsBefore));
  await page.getByRole("button", { name: `Reset ${variable}` }).last().click();
  await idle(page);
  return { curvesMs, overviewMs, longestTask };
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
 * @param {number} inARow Each repeat is the mean of this many.
 */
export async function timeWork(page, folder, work, repeats, inARow = 1) {
  await saveAnswer(page, folder, work);
  const times = await page.workers()[0].evaluate(([name, count, run]) => {
    /** @type {Program} */
    const program = Reflect.get(self, "program");
    return Array.from({ length: count }, () => {
      const start = performance.now();
      for (let done = 0; done < run; done += 1) program.benchmark(name);
      return (performance.now() - start) / run;
    });
  }, /** @type {const} */ ([work, repeats, inARow]));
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
 * Opens the overview, and returns the milliseconds until it is drawn.
 * @param {Page} page
 */
export async function timeOverview(page) {
  const before = (await durations(page, "redraw")).length;
  await page.getByRole("tab", { name: "Overview" }).click();
  await idle(page);
  return median((await durations(page, "redraw")).slice(before));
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
  await page.getByText(/bootstrap test (rejects|does not)/).waitFor();
  await idle(page);
  const took = performance.now() - start;
  await page.getByRole("tab", { name: "Overview" }).click();
  await idle(page);
  return took;
}
