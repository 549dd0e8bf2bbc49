// Opening the diabetes example on a repeat visit, beside another build of the page if there is one.

import { serve } from "../../tests/browser/site.js";
import { idle } from "./page.js";
import { shown } from "./table.js";
import { inTurns } from "./turns.js";

const DIABETES_ROWS = 2250;

/**
 * Visits the page once, so that the browser stores it. Returns a function that times a later visit.
 * @param {import("./bench.js").Bench} bench
 * @param {string} address
 */
async function returningVisitor(bench, address) {
  const profile = await bench.browser.newContext({ viewport: { width: 1366, height: 768 } });
  async function timeVisit() {
    const page = await profile.newPage();
    await page.goto(address);
    await page.getByRole("button", { name: "Try the diabetes example" }).click();
    await page.waitForFunction(() => performance.getEntriesByName("redraw").length > 0 && document.querySelector('[role="tablist"]'));
    await idle(page);
    const ms = await page.evaluate(() => Math.max(...performance.getEntriesByName("redraw").map((drawn) => drawn.startTime + drawn.duration)));
    await page.evaluate(() => navigator.serviceWorker.ready.then(() => null));
    await page.close();
    return ms;
  }
  await timeVisit();
  return timeVisit;
}

/** @type {import("./run.js").Part} */
export async function visit(bench, table) {
  const [ours, label] = [await returningVisitor(bench, bench.site.address), "Opening the diabetes example on a repeat visit"];
  if (!process.env.OTHER_PAGE) {
    table.remarks.push(`${label} takes ${shown((await inTurns(async () => ({ ms: await ours() }))).ms)} ms.`);
    return;
  }
  const otherSite = await serve(process.env.OTHER_PAGE);
  const theirs = await returningVisitor(bench, otherSite.address);
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await ours(), ms: await theirs() }));
  otherSite.close();
  table.addRace([label, DIABETES_ROWS, "the other build"], ourMs, { ms });
}
