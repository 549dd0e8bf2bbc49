import assert from "node:assert/strict";
import { basename } from "node:path";
import { DIABETES, assertAgrees, command, dataFile, file, fixture, textOf } from "./expected.js";
import { assertDiabetesShown } from "./main-job.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const OPEN = /^open a saved analysis/i;

async function adjust(app) {
  await app.start();
  await app.expose("height");
  await app.type(app.bandwidth("Controls", "age", "textbox"), "8.5");
  // This recomputes one estimator alone, where a reopened analysis computes all together.
  await app.type(app.bandwidth("Cases", "height", "textbox"), "1.5");
  await app.tab("Fit");
  await app.type(app.field("k"), "3");
}

/** Reloads the page, and tells whether it warned first. */
async function warnsOnLeaving(app) {
  let warned = false;
  const accept = (dialog) => {
    warned = dialog.type() === "beforeunload";
    return dialog.accept();
  };
  app.page.on("dialog", accept);
  await app.after(app.page.reload());
  app.page.off("dialog", accept);
  return warned;
}

for (const withData of [true, false]) {
  const save = `Save ${withData ? "with" : "without"} data`;
  test(`${save}, reload and reopen gives identical numbers`, async (app) => {
    await adjust(app);
    await app.runBootstrap(60);
    const [before, saved] = [await app.jsonWithBootstrap(), await app.export(save)];
    assert.equal(JSON.parse(saved).contents.length, withData ? 2 : 0);
    await app.press("Export");
    assert.equal(await app.button("I have the file").count(), Number(withData));
    if (withData) await app.press("I have the file");
    assert.equal(await warnsOnLeaving(app), !withData, "only a save that holds the data ends the warning");
    await app.press("Discard these settings");
    await app.upload(OPEN, file("saved.json", saved));
    if (!withData) await app.load();
    assert.deepEqual(await app.jsonWithBootstrap(), before);
  });
}

test("a file of format 1 opens to the command's numbers", async (app) => {
  const path = fixture("saved/format-1.tiltlab.json");
  await app.open();
  await app.upload(OPEN, path);
  const { tilts, variables } = command("run", path);
  assertAgrees(await app.json(), { tilts, variables });
});

test("a damaged or newer file gets a message and changes nothing", async (app) => {
  await app.start();
  const saved = String(await app.export("Save with data"));
  await app.expose("height");
  const before = await app.json();
  for (const [text, message] of [
    [saved.slice(0, saved.length / 2), /is damaged/],
    [saved.replace(/("base64": ".{40})./, (_, head) => `${head}+`), /missing or altered/],
    [JSON.stringify({ ...JSON.parse(saved), version: 99 }), /newer Tiltlab/],
    ["{}", /not a saved Tiltlab analysis/],
  ]) {
    await app.press("Export");
    await app.upload(OPEN, file("saved.json", text));
    await assertText(app.alert, message);
  }
  assert.deepEqual(await app.json(), before);
});

test("leaving warns of the user's own unsaved data, and not of an example", async (app) => {
  await adjust(app);
  assert.equal(await warnsOnLeaving(app), true);
  await app.press("Try the diabetes example");
  await app.press("Discard it");
  assert.equal(await warnsOnLeaving(app), false);
});

test("a save that wrote no file does not end the warning", { acceptDownloads: false }, async (app) => {
  await app.start();
  await app.press("Export");
  await assertText(app.dialog, /your files whole, with unused columns and hidden sheets/);
  await app.press("Save with data");
  await app.button("I have the file").waitFor();
  assert.equal(await warnsOnLeaving(app), true);
});

test("unsaved work waits behind a saved analysis that is opened over it", async (app) => {
  await adjust(app);
  const before = await app.json();
  await app.press("Export");
  await app.upload(OPEN, fixture("saved/format-1.tiltlab.json"));
  await assertText(app.page.getByRole("complementary", { name: "Unsaved work" }), /diabetes_cases.csv and diabetes_controls.csv is not saved/);
  await app.press("Return to it");
  assert.deepEqual(await app.json(), before);
});

test("settings without data take the files that come with them, or that are loaded", async (app) => {
  await adjust(app);
  const [before, saved] = [await app.json(), file("saved.json", await app.export("Save without data"))];
  const [together, loaded] = [await app.newTab(), await app.newTab()];
  await together.upload("Cases", [saved, ...DIABETES.map((path) => file(basename(path), textOf(path)))]);
  await loaded.load();
  await loaded.upload("Cases", saved);
  for (const other of [together, loaded]) assert.deepEqual(await other.json(), before);
});

test("a reload keeps the set-up and no rows, asks for the files, and goes on from the same place", async (app) => {
  await adjust(app);
  await app.tab("Curves");
  await app.choose("Predict at", "Typed values");
  await app.type(app.field("age", app.card("Predicted height")), "61.125");
  await app.tab("Fit");
  const before = await app.json();
  const stored = await app.page.evaluate(() => Object.values(sessionStorage));
  const settings = Buffer.from(/^settings3\/([\w-]+)/.exec(stored[0])[1], "base64url").toString();
  assert.ok(stored.length === 1 && settings.length < 1000 && !/61\.125|[0-9a-f]{16}/.test(settings), settings);
  await app.after(app.page.reload());
  await assertText(app.page.getByRole("main"), /Add diabetes_cases.csv and diabetes_controls.csv/);
  await app.load();
  assert.equal(await app.currentTab(), "Fit");
  assert.deepEqual([await app.json(), new URL(app.page.url()).hash], [before, ""]);
  await app.tab("Curves");
  await assertText(app.card("Predicted height"), /typed rows were left out/);
});

test("a reload keeps a set-up that was not yet accepted", async (app) => {
  await app.open();
  await app.upload("Cases", dataFile("self_reported"));
  await app.press(/^status \(/);
  await app.setUp("weight_lb", "age");
  await app.chooseControls("prediabetes");
  await app.after(app.page.reload());
  await app.upload("Cases", dataFile("self_reported"));
  assert.deepEqual([await app.field("Exposure").inputValue(), await app.field("Adjust for age").isChecked()], ["weight_lb", true]);
  assert.match(await app.field("The controls are").inputValue(), /^prediabetes/);
  await app.press("Show results");
  assert.equal(await app.currentTab(), "Overview");
});

test("a browser that forbids storage runs the page, and a reload starts afresh", async (app) => {
  await app.page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied.", "SecurityError");
    };
    for (const name of ["sessionStorage", "localStorage"]) Object.defineProperty(window, name, { get });
  });
  await app.start();
  await assertDiabetesShown(app);
  await app.after(app.page.reload());
  await app.button("Try the diabetes example").waitFor();
  assert.equal(await app.button("Discard these settings").count(), 0);
});
