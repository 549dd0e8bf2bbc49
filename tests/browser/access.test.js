import assert from "node:assert/strict";
import axe from "axe-core";
import { DIABETES, csv, dataFile, file, rowsOf } from "./expected.js";
import { assertDiabetesDocument, assertDiabetesShown, curvesText } from "./main-job.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];

/** Calls `look` on the opening screen, every tab, every dialog and an alert. */
async function tour(app, look) {
  const dialog = async (name, within, prepare) => {
    await app.press(name, within);
    await prepare?.();
    await look(`the dialog “${name}”`);
    await app.press("Close");
  };
  await look("the opening screen");
  for (const name of ["Examples", "Lab", "paste cells"]) await dialog(name);
  await app.load(DIABETES.map((path, group) => file(`group${group}.csv`, csv(["age", "height", "weight"], rowsOf(path).slice(0, 80)))));
  await dialog("Export");
  await dialog("Explain", app.card("Model fit"));
  await dialog("Save, copy or embed", app.card("Residuals"), () => app.dialog.getByText("The plot's numbers").click());
  await app.checked();
  await app.eachTab(look);
  await app.upload("Cases", file("empty.csv", ""));
  await look("an alert");
  await app.press("Tiltlab");
  await app.upload("Cases", dataFile("matched_sets"));
  await app.press(/^diabetes \(/);
  await look("the set-up");
  await app.press(/^More: design/);
  await app.press("Details of ethnicity");
  await look("the set-up's details");
  await app.open("#example/oesophageal-cancer");
  await app.choose("By stratum of", "tobacco");
  await look("an exposure's table");
}

async function violations(app, view) {
  const found = await app.page.evaluate(async (runOnly) => (await window.axe.run({ runOnly, resultTypes: ["violations"] })).violations, WCAG);
  return found.map(({ id, nodes }) => `${view}: ${id} in ${nodes.length}, such as ${nodes[0].html} ${nodes[0].failureSummary}`);
}

test("axe finds no violation on a phone, where wide tables are lists", { viewport: { width: 390, height: 664 }, reducedMotion: "reduce" }, async (app) => {
  await app.open("#example/diabetes");
  await app.page.evaluate(axe.source);
  for (const tab of ["Model", "Curves"]) {
    await app.tab(tab);
    await app.results.locator(".records").first().waitFor();
    assert.deepEqual(await violations(app, tab), []);
  }
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no WCAG 2.2 AA violation in the ${colorScheme} theme`, { colorScheme, reducedMotion: "reduce" }, async (app) => {
    await app.open();
    assert.equal(await app.button("Dark theme").getAttribute("aria-pressed"), String(colorScheme === "dark"));
    await app.page.evaluate(axe.source);
    const found = [];
    await tour(app, async (view) => found.push(...(await violations(app, view))));
    assert.deepEqual(found, []);
  });
}

for (const viewport of [{ width: 360, height: 740 }, { width: 2560, height: 1440 }]) {
  test(`nothing scrolls sideways at ${viewport.width} pixels, but tables and tabs within themselves`, { viewport }, async (app) => {
    await app.open();
    const found = [];
    await tour(app, async (view) => {
      await app.frames();
      const wide = await app.page.locator("html, body, main, [role=tabpanel], dialog[open]").evaluateAll((parts) =>
        parts.filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => `${part.role ?? part.localName} is ${part.scrollWidth} wide`),
      );
      found.push(...wide.map((part) => `${view}: ${part}`));
    });
    assert.deepEqual(found, []);
  });
}

test("the main job can be done by keyboard, with the focus visible", async (app) => {
  const { keyboard } = app.page;
  const hasFocus = (target) => target.evaluate((element) => element === document.activeElement);
  const reach = async (target) => {
    for (let presses = 0; !(await hasFocus(target)); presses += 1) {
      assert.ok(presses < 100, `Tab never reaches ${target}`);
      await keyboard.press("Tab");
    }
    const outlined = await target.evaluate((element) => [element, element.parentElement].some((part) => getComputedStyle(part).outlineStyle !== "none"));
    assert.ok(outlined, `${target} shows no focus`);
  };
  const activate = async (target, key, event) => {
    const outcome = event && app.page.waitForEvent(event);
    await reach(target);
    await app.after(keyboard.press(key));
    return outcome;
  };
  await app.open();
  for (const [group, label] of ["Cases", "Controls"].entries()) {
    await app.after((await activate(app.field(label), "Space", "filechooser")).setFiles(DIABETES[group]));
  }
  await assertDiabetesShown(app);
  await activate(app.button("Export"), "Enter");
  const download = await activate(app.button("Download JSON"), "Enter", "download");
  assertDiabetesDocument(JSON.parse(Buffer.concat(await (await download.createReadStream()).toArray())));
  await keyboard.press("Escape");
  const curves = await curvesText(app);
  await activate(app.bandwidth("Cases", "age"), "PageUp");
  assert.notEqual(await curvesText(app), curves);
  await activate(app.page.getByRole("tab", { name: "Overview" }), "ArrowRight");
  assert.equal(await app.currentTab(), "Data");
  await activate(app.button("Explain"), "Enter");
  await app.dialog.waitFor();
  await keyboard.press("Escape");
  await app.dialog.waitFor({ state: "hidden" });
  assert.ok(await hasFocus(app.button("Explain")), "the focus does not return from a dialog");
});

test("with scripts off, the page says that it needs them", { javaScriptEnabled: false }, async (app) => {
  await app.page.goto(app.site.address);
  const message = app.page.locator("noscript p");
  assert.ok(await message.isVisible());
  await assertText(message, /needs JavaScript/);
});

for (const [lack, remove] of [["SIMD", () => (WebAssembly.validate = () => false)], ["WebAssembly", () => delete window.WebAssembly]]) {
  test(`without ${lack}, the page says what it needs`, async (app) => {
    await app.page.addInitScript(remove);
    await app.page.goto(app.site.address);
    await assertText(app.alert, /needs WebAssembly with SIMD/);
  });
}

test("a screen reader is given each plot's description, which follows the sliders", async (app) => {
  const session = await app.page.context().newCDPSession(app.page);
  async function described() {
    const { nodes } = await session.send("Accessibility.getFullAXTree");
    return nodes.filter((node) => node.role?.value === "image" && node.name?.value.startsWith("Plot of")).map((node) => node.description?.value ?? "");
  }
  await app.start(DIABETES);
  const before = await described();
  assert.ok(before.length === 6 && before.every((text) => /from .+ to /.test(text)), before.join("\n"));
  await app.after(app.bandwidth("Cases", "height").fill("190"));
  assert.notEqual((await described())[0], before[0]);
});
