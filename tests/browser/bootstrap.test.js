import assert from "node:assert/strict";
import { DIABETES, assertAgrees, assertShows, command } from "./expected.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const STALE = "Out of date: the settings have changed";

async function prepare(app, tab, draws) {
  await app.start();
  await app.tab(tab);
  await app.type(app.field("Bootstrap samples"), String(draws));
}

test("a bootstrap shows bands early, leaves the sliders live, and can be cancelled and restarted", async (app) => {
  await prepare(app, "Compare", 20_000);
  const difference = app.card("Difference in mean weight");
  const bare = await app.plots(difference);
  await app.button("Run bootstrap").click();
  await difference.getByText(/darker is.*From [\d,]+ of 20,000 bootstrap samples/).waitFor();
  await app.page.getByRole("progressbar").waitFor();
  assert.notDeepEqual(await app.plots(difference), bare);
  await app.field("Typed value: Cut-off on weight").fill("100");
  await app.page.keyboard.press("Enter");
  await app.card("A cut-off on weight").getByText("Positive: weight ≥ 100").waitFor();
  await app.press("Cancel");
  assert.equal(await app.page.getByRole("progressbar").count(), 0);
  await assertText(difference, /From [\d,]+ of 20,000 bootstrap samples/);
  await app.type(app.field("Bootstrap samples"), "100");
  await difference.getByText(/From 100 bootstrap samples/).waitFor();
  assert.equal(await app.page.getByText(STALE).count(), 0);
});

test("the bootstrap runs unasked, is marked stale when a slider moves, and catches up", async (app) => {
  await prepare(app, "Compare", 100);
  const difference = app.card("Difference in mean weight");
  await difference.getByText(/From 100 bootstrap samples/).waitFor();
  assert.equal(await difference.getByText(STALE).count(), 0);
  await Promise.all([difference.getByText(STALE).waitFor(), app.bandwidth("Cases", "height").fill("150")]);
  await difference.getByText(STALE).waitFor({ state: "detached" });
  await difference.getByText(/From 100 bootstrap samples/).waitFor();
});

test("a stale card cannot be saved", async (app) => {
  await prepare(app, "Compare", 100);
  const difference = app.card("Difference in mean weight");
  await difference.getByText(/From 100 bootstrap samples/).waitFor();
  // With no answer from the workers, the draws cannot catch up.
  await Promise.all(app.page.workers().slice(1).map((worker) => worker.evaluate(() => void (self.onmessage = null))));
  await app.bandwidth("Cases", "height").fill("150");
  await difference.getByText(STALE).waitFor();
  await app.button("Save, copy or embed", difference).click();
  await assertText(app.dialog, /Part of this result is out of date/);
  assert.deepEqual(await app.dialog.getByRole("button", { name: /Download|Copy(?! embed code)/ }).count(), 0);
});

test("any number of workers gives the command's p-value, bands and intervals", async (app) => {
  // On height alone the test does not reject, so its p-value depends on every draw.
  const wanted = [["--vars", "height"], []].map((choice) => command("fit", ...DIABETES, ...choice, "--basis", "linear", "--bootstrap", "120", "--seed", "7"));
  assert.ok(wanted[0].model_test.p_value > 0.02);
  const documents = [];
  for (const cores of [1, 3]) {
    const tab = await app.newTab();
    await tab.page.evaluate((value) => void Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    await tab.load();
    await tab.useLinearTilt();
    await tab.tab("Fit");
    await tab.type(tab.field("Seed"), "7");
    await tab.runBootstrap(120);
    assert.equal(tab.page.workers().length, 1 + cores);
    const card = tab.card("Does the model hold?");
    await assertText(card, /departs most/);
    const whole = await tab.jsonWithBootstrap();
    assertAgrees(whole.model_test, wanted[1].model_test);
    assertAgrees(whole.probabilities, wanted[1].probabilities);
    await tab.type(tab.field("Bootstrap samples"), "20");
    await tab.expose("height", "age", "weight");
    await tab.runBootstrap(120);
    assertShows(/p = ([\d.]*\d)/.exec(await card.textContent())[1], wanted[0].model_test.p_value);
    assertAgrees((await tab.jsonWithBootstrap()).model_test, wanted[0].model_test);
    documents.push(whole);
  }
  assert.deepEqual(documents[0], documents[1]);
  // A difference is a difference of two weights near 100, each good to 1e-5 of itself.
  const [found, bands] = [documents[0], wanted[1]].map(({ differences: [difference] }) => [difference.pointwise, difference.simultaneous].flat(2).filter((end) => end !== null));
  assert.ok(bands.length > 0 && found.length === bands.length && found.every((end, at) => Math.abs(end - bands[at]) < 1e-3));
});
