// What the page does while the user waits: for its engine on a slow line, and for a large study's slow results.

import assert from "node:assert/strict";
import { csv, DIABETES, file } from "./expected.js";
import { assertDiabetesShown } from "./main-job.js";
import { assertDrawn, chromiumTests } from "./page.js";

const test = chromiumTests();

/** Evenly spread, and without ties. */
function group(name, shift) {
  const spread = (row, step) => shift + ((row * step) % 1) + ((row * step * step) % 1);
  const rows = Array.from({ length: 25_000 }, (_, row) => [spread(row, Math.PI), spread(row, Math.E), spread(row, Math.PI) + spread(row, Math.LN2)]);
  return file(name, csv(["x1", "x2", "y"], rows));
}

/** Keeps back the page's next request for slow results, and all that follow it, until the function that it gives is called. */
async function holdSlowResults(page) {
  await page.evaluate(() => {
    const post = Worker.prototype.postMessage;
    const held = [];
    // A request's first byte is its place in the worker's `Request`.
    const RUN_SLOW_UNITS = 10;
    Worker.prototype.postMessage = function (message) {
      if (held.length > 0 || message[0]?.[0] === RUN_SLOW_UNITS) held.push(() => post.call(this, message));
      else post.call(this, message);
    };
    window.release = () => {
      Worker.prototype.postMessage = post;
      held.forEach((send) => send());
    };
  });
  return () => page.evaluate("release()");
}

const countMeasures = (app) => app.page.evaluate(() => ["curves", "redraw"].map((name) => performance.getEntriesByName(name).length));

test("in a large study the curves come first, and the residuals are stale and cannot be saved until they follow", async (app) => {
  await app.startLinear([group("cases.csv", 0.1), group("controls.csv", 0)]);
  const [curves, residuals] = [app.card("Mean y"), app.card("residuals")];
  const save = app.button("Save, copy or embed", residuals);
  const [before, counts] = [[await app.plots(curves), await app.plots(residuals)], await countMeasures(app)];

  const release = await holdSlowResults(app.page);
  await app.bandwidth("Cases", "x1").fill("190");
  await residuals.getByText("Updating…").waitFor();
  assert.notDeepEqual(await app.plots(curves), before[0]);
  assert.deepEqual(await app.plots(residuals), before[1]);
  assert.deepEqual(await countMeasures(app), [counts[0] + 1, counts[1]]);
  assert.ok((await save.isDisabled()) && (await app.page.locator("main[aria-busy=true]").count()) === 1);

  await app.after(release());
  assert.notDeepEqual(await app.plots(residuals), before[1]);
  assert.deepEqual(await countMeasures(app), [counts[0] + 1, counts[1] + 1]);
  assert.ok((await save.isEnabled()) && (await app.page.locator(".stale").count()) === 0);
  assertDrawn(await app.plots(), 4);
});

test("an input that comes during the residuals of the last one gives the same plots as if it had come alone", async (app) => {
  await app.startLinear([group("cases.csv", 0.1), group("controls.csv", 0)]);
  const [slider, residuals] = [app.bandwidth("Cases", "x1"), app.card("residuals")];
  await app.after(slider.fill("170"));
  const [alone, counts] = [await app.plots(), await countMeasures(app)];

  const release = await holdSlowResults(app.page);
  await slider.fill("190");
  await residuals.getByText("Updating…").waitFor();
  await slider.fill("170");
  await app.after(release());
  assert.deepEqual(await countMeasures(app), [counts[0] + 2, counts[1] + 1]);
  assert.deepEqual(await app.plots(), alone);
});

test("a large study's predictions are stale until their page arrives, and its button keeps the focus", async (app) => {
  await app.startLinear([group("cases.csv", 0.1), group("controls.csv", 0)]);
  await app.tab("Curves");
  const predictions = app.card("Predicted y");
  const [save, next] = [app.button("Save, copy or embed", predictions), app.button("Next", predictions)];

  const release = await holdSlowResults(app.page);
  await next.press("Enter");
  await predictions.getByText("Updating…").waitFor();
  assert.match(await predictions.innerText(), /Lines 1 to 12 of 50,000/);
  assert.ok(await save.isDisabled());

  await app.after(release());
  assert.match(await predictions.innerText(), /Lines 13 to 24 of 50,000/);
  assert.ok((await save.isEnabled()) && (await next.evaluate((button) => button === document.activeElement)));
});

test("the opening screen takes files before the engine has arrived, and says that it is on its way", { serviceWorkers: "block" }, async (app) => {
  let letThrough;
  const arrival = new Promise((resolve) => (letThrough = resolve));
  await app.page.route(/worker-\w+\.bin/, (route) => arrival.then(() => route.continue()));
  await app.open();
  const bar = app.page.getByRole("progressbar", { name: "Loading the engine" });
  await bar.waitFor();
  await app.page.getByLabel("Tilt β").fill("-0.5");
  await app.page.locator(".live-tilt").getByText("−0.50").waitFor();
  for (const [index, label] of ["Cases", "Controls"].entries()) await app.field(label).setInputFiles(DIABETES[index]);

  letThrough();
  await bar.waitFor({ state: "detached" });
  await app.card("Summary").waitFor();
  await app.idle();
  await assertDiabetesShown(app);
});

const ERROR_PAGE = "<!doctype html><title>Please sign in to this network</title>";

for (const [fault, spoil] of [["is cut short", (bytes) => bytes.subarray(0, bytes.length / 2)], ["is some other page", () => ERROR_PAGE]]) {
  test(`an engine whose download ${fault} is reported`, { serviceWorkers: "block" }, async (app) => {
    await app.page.route(/worker-\w+\.bin/, async (route) => route.fulfill({ body: spoil(await (await route.fetch()).body()) }));
    await app.page.goto(app.site.address);
    await app.page.getByRole("alert").getByText(/could not be loaded/).waitFor();
  });
}
