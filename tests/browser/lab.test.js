import assert from "node:assert/strict";
import { assertShows, command, dataFile, numberIn, textOf } from "./expected.js";
import { curvesText } from "./main-job.js";
import { assertDrawn, assertText, chromiumTests } from "./page.js";

const test = chromiumTests();

test("a simulation follows its sliders and seed, and its link gives the same numbers in a new tab", async (app) => {
  await app.open();
  await app.press("Lab");
  await app.press(/^2\. /);
  const first = await app.json();
  await app.press("Draw again");
  assert.notDeepEqual((await app.json()).tilts, first.tilts);
  await app.type(app.field("Typed value: Number of subjects in Cases"), "75");
  await app.type(app.bandwidth("Cases", "x", "textbox"), "0.9");
  await app.tab("Model");
  const changed = await app.json();
  assert.deepEqual([changed.groups[0].n, changed.groups[0].bandwidth[0]], [75, 0.9]);
  const other = await app.newTab(app.page.url());
  assert.equal(await other.currentTab(), "Model");
  assert.deepEqual(await other.json(), changed);
});

test("each example fits, has a link and is its own template", async (app) => {
  await app.open();
  for (const [title, template, groups] of [["Diabetes", "diabetes_cases", 2], ["Three groups, rounded", "self_reported", 3], ["Penguins", "penguins", 3]]) {
    await app.press("Examples");
    assert.equal(String(await app.download(`${template}.csv`, app.dialog)), textOf(dataFile(template)));
    await app.press(title, app.dialog);
    assert.match(app.page.url(), /#example\/\w+$/);
    assertDrawn(await app.plots(app.card("Model fit")), groups);
  }
});

test("Back and Forward return to tabs and examples, and a damaged link changes nothing", async (app) => {
  await app.open();
  await app.press("Try the diabetes example");
  const tilt = await app.table("tilt of");
  await app.tab("Model");
  await app.press("Lab");
  await app.press(/^1\. /);
  for (const [move, heading] of [["goBack", "which basis?"], ["goBack", "Mean weight"], ["goBack", "See how cases differ"], ["goForward", "Mean weight"]]) {
    await app.page[move]();
    await app.after(app.page.getByRole("heading", { name: heading }).waitFor());
  }
  await app.open("#settings1/damaged");
  await assertText(app.alert, /link is damaged/);
  assert.deepEqual(await app.table("tilt of"), tilt);
});

test("undo and redo step through the settings, by button and by key", async (app) => {
  await app.start();
  const states = [await curvesText(app)];
  for (const change of [() => app.bandwidth("Cases", "age").fill("150"), () => app.choose("Along", "age")]) {
    await app.after(change());
    states.push(await curvesText(app));
  }
  const key = (keys) => app.page.keyboard.press(`ControlOrMeta+${keys}`);
  for (const [step, state] of [[() => app.press("Undo"), 1], [() => key("z"), 0], [() => key("Shift+z"), 1], [() => app.press("Redo"), 2]]) {
    await app.after(step());
    assert.deepEqual(await curvesText(app), states[state]);
  }
  assert.equal(new Set(states.map((state) => JSON.stringify(state))).size, 3);
  assert.ok(await app.button("Redo").isDisabled());
});

test("Repeat rebuilds Table 1 as `tiltlab simulate` does, and shows that pooling helps", async (app) => {
  await app.open("#simulation/2/repeat");
  await app.type(app.field("Runs"), "12");
  await app.press("Repeat", app.card("Table 1"));
  const rows = await app.table("Table 1");
  const wanted = ["1", "2", "3", "4"].flatMap((number) => command("simulate", number, "--runs", "12").groups);
  assert.equal(rows.length, 8);
  rows.forEach((row, index) => {
    assertShows(row["R²3"], wanted[index].r2_3);
    assertShows(row["R².05,2"], wanted[index].r2_alpha_k);
  });
  assert.equal(rows[0]["In the paper"], "0.6307");
  assert.ok((await app.table("Table 5")).every((row) => numberIn(row.MSE) > 0));
  await app.press("Repeat", app.card("Does pooling help?"));
  const gains = await app.table("Does pooling help?");
  assert.ok(numberIn(gains.at(-1).Ratio) < 1);
  assert.equal(new Set(gains.map((row) => row.Pooled.length)).size, 1);
});

test("every card has an explanation, and formulas are MathML", async (app) => {
  await app.open("#simulation/2");
  let formulas = 0;
  await app.eachTab(async (tab) => {
    for (const explain of await app.results.getByRole("button", { name: "Explain" }).all()) {
      await explain.dispatchEvent("click");
      assert.ok((await app.dialog.textContent()).length > 100, tab);
      formulas += await app.dialog.locator("math").evaluateAll((all) => all.filter((formula) => formula instanceof MathMLElement).length);
      await app.page.keyboard.press("Escape");
    }
  });
  assert.ok(formulas >= 10, `${formulas} formulas`);
});
