// The program that reads workbooks, statistical files and legacy text is apart from the worker's.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { assertDiabetesShown } from "./main-job.js";
import { assertText, chromiumTests } from "./page.js";
import { ROOT } from "./site.js";

const test = chromiumTests();
const READER = /reader-\w+\.bin/;
const NO_CACHE = { serviceWorkers: "block" };
const LEGACY = { name: "legacy.csv", mimeType: "text/csv", buffer: Buffer.from("group,CRP (µg/L)\ncafé,1.5\nthé,2.5\ncafé,3.5\nthé,4.5\n", "latin1") };
const fixture = (name) => join(ROOT, "tests/fixtures/table", name);
const fetches = (app) => app.site.requests.filter((line) => READER.test(line)).length;

/** Gives the page one file, and expects an offer to group by a column, with labels that only a reader can know. */
async function assertRead(app, file, offer) {
  await app.upload("Cases", file);
  await app.page.getByRole("button", { name: offer }).first().waitFor();
}

async function assertEveryKindRead(app) {
  await assertRead(app, fixture("survey.xlsx"), "group (R&D, café)");
  for (const name of ["zipped.zsav", "legacy12.dta"]) {
    await assertRead(app, LEGACY, "group (café, thé)");
    await assertRead(app, fixture(`statistical/${name}`), "status: Disease status (Control, Case, café)");
  }
  await assertRead(app, fixture("statistical/legacy.sas7bdat"), "status (2, 1, 3)");
}

test("the readers are fetched once, and only for a file that needs them", NO_CACHE, async (app) => {
  await app.start();
  await assertDiabetesShown(app);
  assert.equal(fetches(app), 0);
  await app.after(app.page.reload());
  await app.press("Discard these settings");
  await assertEveryKindRead(app);
  assert.equal(fetches(app), 1);
});

test("the readers work offline after a visit that did not use them", async (app) => {
  await app.open();
  await app.until(() => app.page.evaluate(() => navigator.serviceWorker.controller?.state === "activated"));
  app.site.close();
  await app.after(app.page.reload());
  await assertEveryKindRead(app);
});

test("the readers work in the single file", async (app) => {
  await app.page.context().setOffline(true);
  await app.open(pathToFileURL(join(app.site.folder, "tiltlab.html")).href);
  await assertEveryKindRead(app);
});

test("a saved analysis that holds a workbook brings the readers", NO_CACHE, async (app) => {
  await app.start([fixture("formatted.xls"), fixture("formatted.xls")]);
  await app.press("25 (both)");
  const [before, saved] = [await app.json(), await app.export("Save with data")];
  const other = await app.newTab();
  await other.upload("Cases", { name: "saved.json", mimeType: "application/json", buffer: saved });
  assert.deepEqual(await other.json(), before);
});

test("readers that cannot be fetched lose nothing, and are fetched again", { ...NO_CACHE, tolerate: /Failed to load resource/ }, async (app) => {
  await app.start();
  await app.page.route(READER, (route) => route.abort());
  await app.upload("Cases", fixture("survey.xlsx"));
  await assertText(app.alert, /survey\.xlsx was not read.*could not be loaded/);
  await assertDiabetesShown(app);
  await app.page.unroute(READER);
  await app.upload("Cases", { name: "cut.sav", mimeType: "", buffer: Buffer.from("$FL2 and no more") });
  await assertText(app.alert, /cut\.sav: it is cut short/);
});

test("the other examples come with the readers, and lose nothing if they cannot", { ...NO_CACHE, tolerate: /Failed to load resource/ }, async (app) => {
  await app.start();
  const openPenguins = async () => {
    await app.press("Examples");
    await app.press(/^Penguins/, app.dialog);
  };
  await app.page.route(READER, (route) => route.abort());
  await openPenguins();
  await assertText(app.alert, /penguins\.csv could not be loaded/);
  await assertDiabetesShown(app);
  await app.page.unroute(READER);
  await openPenguins();
  await app.card("Mean body mass").waitFor();
});

test("a reader that stops loses nothing", NO_CACHE, async (app) => {
  await app.start();
  // A module with nothing in it, which fails as soon as it is used.
  const body = gzipSync(Buffer.from([0, 97, 115, 109, 1, 0, 0, 0]));
  await app.page.route(READER, (route) => route.fulfill({ body }));
  await app.upload("Cases", fixture("survey.xlsx"));
  await assertText(app.alert, /survey\.xlsx: the reader stopped/);
  await assertDiabetesShown(app);
});
