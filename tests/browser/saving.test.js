import assert from "node:assert/strict";
import { assertAgrees, command, file, fixture } from "./expected.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const OPEN = /^open a saved analysis/i;

async function adjust(app) {
  await app.start();
  await app.assign("height", "Response");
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
    assert.equal(await warnsOnLeaving(app), !withData, "only a save that holds the data ends the warning");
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
  await app.assign("height", "Response");
  const before = await app.json();
  for (const [text, message] of [
    [saved.slice(0, saved.length / 2), /is damaged/],
    [saved.replace(/("base64": ".{40})./, (_, head) => `${head}+`), /missing or altered/],
    [JSON.stringify({ ...JSON.parse(saved), version: 3 }), /newer Tiltlab/],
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
  assert.equal(await warnsOnLeaving(app), false);
});
