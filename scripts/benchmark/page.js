// Measurements of the release page in Chromium.

import { writeFileSync } from "node:fs";
import { join } from "node:path";

/** @typedef {import("playwright-core").Page} Page */

const PATIENCE_MS = 600_000;

/** @param {number[]} values */
export function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** @param {Page} page */
export async function idle(page) {
  await page.waitForSelector('main[aria-busy="false"]', { timeout: PATIENCE_MS });
}

/** @param {Page} page */
function redraws(page) {
  return page.evaluate(() => performance.getEntriesByName("redraw").map(({ startTime, duration }) => ({ startTime, duration })));
}

/**
 * Drops both files at once, and returns the milliseconds until their result or their set-up is drawn.
 * @param {Page} page
 * @param {string} folder
 */
export async function dropFiles(page, folder) {
  await page.getByLabel("Cases").setInputFiles(["cases.csv", "controls.csv"].map((name) => join(folder, name)));
  await page.waitForSelector("canvas, .set-up", { timeout: PATIENCE_MS });
  await idle(page);
  return (await redraws(page))[0].duration;
}

/**
 * In the set-up, makes y the response and every other column a covariate, and accepts.
 * @param {Page} page
 * @param {number} covariates
 */
export async function useAllColumns(page, covariates) {
  for (const name of [...Array.from({ length: covariates }, (_, index) => `x${index + 1}`), "y"]) {
    await page.getByLabel(`Role of ${name}`).selectOption(name === "y" ? "Response" : "Covariate");
    await idle(page);
  }
  await page.getByRole("button", { name: "Accept" }).click();
  await idle(page);
}

/**
 * Moves the controls' first bandwidth slider to and fro, each move waiting for its result.
 * @param {Page} page
 * @param {number} moves
 */
export async function drag(page, moves) {
  const slider = page.getByRole("group", { name: "Controls" }).getByRole("slider", { name: "Bandwidth for x1" });
  const before = (await redraws(page)).length;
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
  return { ms: median((await redraws(page)).slice(before).map((redraw) => redraw.duration)), longestTask };
}

/**
 * Times one piece of work in the engine's worker, and leaves its answer in the folder for the peers to check.
 * @param {Page} page
 * @param {string} folder
 * @param {string} work
 * @param {number} repeats
 */
export async function timeWork(page, folder, work, repeats) {
  const { times, answer } = await page.workers()[0].evaluate(([name, count]) => {
    /** @type {{ benchmark(work: string): Float64Array }} */
    const program = Reflect.get(self, "program");
    const bytes = new Uint8Array(program.benchmark(name).buffer);
    const timed = () => {
      const start = performance.now();
      program.benchmark(name);
      return performance.now() - start;
    };
    return { times: Array.from({ length: count }, timed), answer: bytes };
  }, /** @type {const} */ ([work, repeats]));
  writeFileSync(join(folder, `${work}.f64`), answer);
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
 * Parts of the bootstrap have run unasked by now, so it takes a new seed.
 * @param {Page} page
 */
export async function timeBootstrap(page) {
  await page.getByRole("tab", { name: "Fit" }).click();
  await page.getByLabel("Seed").fill("2");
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
