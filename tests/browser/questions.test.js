import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { DIABETES, assertAgrees, command, file, fixture } from "./expected.js";
import { assertDrawn, assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const OPEN = /^open a saved analysis/i;
const questions = (app) => app.page.getByRole("region", { name: "Questions" });

/** The diabetes files, with a row of totals among the cases, and in each two more men whose weight is 999. */
function messyFiles() {
  const [cases, controls] = DIABETES.map((path) => readFileSync(path, "utf8").trimEnd().split("\n"));
  const named = (lines) => lines.map((line, row) => `${row ? `P${row}` : "name"},${line}`);
  const spoilt = [named(cases), named(controls)].map((lines) => [...lines, "X1,50,175,999", "X2,60,180,999"]);
  spoilt[0].splice(100, 0, "Total,5000,17000,9000");
  return [file("cases.csv", spoilt[0].join("\n")), file("controls.csv", spoilt[1].join("\n"))];
}

test("a messy file goes through its questions to the curves, is saved, and reopens without them", async (app) => {
  await app.start(messyFiles());
  await assertText(questions(app), /line 101.*Are those rows totals, or subjects\?/);
  assert.equal(await app.card("Summary").count(), 0, "there is no result before the answer");
  await app.press("Leave them out", questions(app));
  await assertText(questions(app), /cases\.csv: “weight” has 999 in 2 cells.*controls\.csv: “weight” has 999/);
  await app.press("Yes, it is missing (both)", questions(app));
  assertDrawn(await app.plots(app.card(/^Mean weight/)), 1);
  const { tilts } = command("fit", ...DIABETES);
  assertAgrees(await app.json(), { tilts });

  const saved = await app.export("Save with data");
  await app.after(app.page.reload());
  await app.upload(OPEN, file("saved.json", saved));
  assert.equal(await questions(app).count(), 0);
  assertAgrees(await app.json(), { tilts });
});

test("an answer can be undone, and taken back on the Data tab", async (app) => {
  await app.start(messyFiles());
  await app.press("Leave them out", questions(app));
  await app.press("Undo");
  await app.press("Leave them out", questions(app));
  await app.press("No, it is a real value (both)", questions(app));
  await app.tab("Data");
  await assertText(app.card("Your answers"), /cases\.csv: In “weight”, “999” was taken as real/);
  await app.press("Undo this answer", app.card("Your answers"));
  await assertText(questions(app), /cases\.csv: “weight” has 999/);
});

test("files that are dropped the wrong way round are asked about", async (app) => {
  await app.start([DIABETES[1], DIABETES[0]]);
  await app.press("diabetes_controls.csv", questions(app));
  assertAgrees(await app.json(), { tilts: command("fit", ...DIABETES).tilts });
});

test("a file of format 2 opens unasked, and shows its old guesses", async (app) => {
  const path = fixture("released-2/codes.tiltlab.json");
  await app.open();
  await app.upload(OPEN, path);
  await app.page.getByText("saved by an earlier Tiltlab").waitFor();
  assertAgrees(await app.json(), { tilts: command("run", path).tilts });
  await app.tab("Data");
  await assertText(app.card("Your answers"), /“-99” was taken as real.*“race” are amounts/);
});
