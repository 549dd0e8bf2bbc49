// An action changes only what it names.

import assert from "node:assert/strict";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const rows = async (app) => /uses ([\d,]+) of/.exec(await app.card("Set up the study").textContent())[1];

async function enter(app, box, text) {
  await box.pressSequentially(text);
  await app.after(box.press("Enter"));
}

test("a refused formula stays in its box, to be mended", async (app) => {
  await app.open("#example/diabetes/data");
  const box = app.field("Add a new column");
  for (const formula of ["bmi weight", "bmi = weight / hieght"]) {
    await app.type(box, formula);
    await app.alert.waitFor();
    await app.tab("Model");
    await app.tab("Data");
    assert.deepEqual([await box.inputValue(), await box.getAttribute("aria-invalid")], [formula, "true"]);
  }
  await app.type(box, "bmi = weight / height");
  await assertText(app.card("New columns"), /Clear a formula/);
  assert.deepEqual([await box.inputValue(), await app.page.locator("[aria-invalid]").count()], ["", 0]);
});

test("Ctrl+Z after Enter undoes the filter along with its text", async (app) => {
  await app.open("#example/diabetes/data");
  const [box, all] = [app.field("Include only"), await rows(app)];
  await enter(app, box, "age > 60");
  assert.notEqual(await rows(app), all);
  const search = app.field("Search the columns");
  await search.pressSequentially("h");
  await app.after(search.press("ControlOrMeta+Z"));
  assert.deepEqual([await search.inputValue(), await box.inputValue()], ["", "age > 60"], "a search is no setting");
  await app.after(box.press("ControlOrMeta+Z"));
  assert.deepEqual([await box.inputValue(), await rows(app)], ["", all]);
});

test("Back returns to the last tab, and keeps the edits made since", async (app) => {
  await app.start();
  await app.tab("Data");
  await app.tab("Fit");
  await app.type(app.bandwidth("Cases", "age", "textbox"), "9");
  await app.page.goBack();
  await app.until(async () => (await app.currentTab()) === "Data");
  assert.equal(await app.bandwidth("Cases", "age", "textbox").inputValue(), "9");
});

test("on a phone, a scroll that starts on a slider leaves it alone, and a drag or a tap moves it", { viewport: { width: 390, height: 700 }, hasTouch: true, isMobile: true }, async (app) => {
  await app.open("#example/diabetes");
  await app.press("Study and sliders");
  const [slider, box] = ["slider", "textbox"].map((role) => app.bandwidth("Diabetes", "age", role));
  const screen = await app.page.context().newCDPSession(app.page);
  const touch = async (share, [right, down], steps) => {
    await slider.scrollIntoViewIfNeeded();
    await app.frames();
    const { x, y, width, height } = await slider.boundingBox();
    for (let step = 0; step <= steps; step += 1) {
      const touchPoints = [{ x: x + share * width + step * right, y: y + height / 2 + step * down }];
      await screen.send("Input.dispatchTouchEvent", { type: step === 0 ? "touchStart" : "touchMove", touchPoints });
      await app.frames();
    }
    await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await app.after(app.frames());
    return [await box.inputValue(), await slider.inputValue()];
  };
  const before = [await box.inputValue(), await slider.inputValue()];
  const tapped = await touch(0.2, [0, 0], 0);
  const dragged = await touch(0.2, [8, 0], 8);
  assert.ok(Number(tapped[0]) < Number(before[0]) && Number(dragged[0]) > Number(tapped[0]), `${before}; ${tapped}; ${dragged}`);
  assert.deepEqual(await touch(0.9, [1, -10], 8), dragged);
});
