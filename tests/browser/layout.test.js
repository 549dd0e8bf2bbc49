import assert from "node:assert/strict";
import { misfits, openLongNames, smallTargets } from "./layout.js";
import { chromiumTests } from "./page.js";

const test = chromiumTests();
const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true };

for (const [study, open] of Object.entries({ "long names and four groups": openLongNames, "the survey": (app) => app.open("#example/health-survey") })) {
  test(`with ${study}, nothing on any tab is cut off or overlaps`, async (app) => {
    await open(app);
    assert.ok((await app.page.getByRole("tab").count()) <= 7);
    const found = [];
    await app.eachTab(async (tab) => {
      for (const width of [390, 1280, 1920]) {
        await app.page.setViewportSize({ width, height: 720 });
        // A table folds one frame after its card has changed size.
        await app.frames();
        await app.frames();
        found.push(...(await misfits(app)).map((misfit) => `${tab} at ${width}: ${misfit}`));
      }
    });
    assert.deepEqual(found, []);
  });
}

const [LAPTOP, SMALL_LAPTOP] = [{ width: 1366, height: 768 }, { width: 1280, height: 720 }];
const [files, example] = [(app) => app.start(), (app) => app.open("#example/diabetes")];

for (const [study, open, viewport] of [["two files", files, LAPTOP], ["two files", files, SMALL_LAPTOP], ["the example", example, SMALL_LAPTOP]]) {
  test(`the overview of ${study} fits ${viewport.width} by ${viewport.height}, with the curves largest`, { viewport }, async (app) => {
    await open(app);
    await app.checked();
    await app.frames();
    const cards = await app.results.locator("section").evaluateAll((all) => all.map((card) => card.getBoundingClientRect().toJSON()));
    assert.deepEqual([cards.length, cards.filter((card) => card.bottom > viewport.height), await misfits(app)], [5, [], []]);
    const areas = cards.map((card) => card.width * card.height);
    assert.equal(areas.indexOf(Math.max(...areas)), 1);
    assert.deepEqual(await app.results.locator(".sheet").evaluate((sheet) => [sheet.scrollWidth - sheet.clientWidth, sheet.scrollHeight - sheet.clientHeight]), [0, 0]);
  });
}

test("on a phone, every control has 44 pixels for a finger, and no two sliders have one name", PHONE, async (app) => {
  const found = new Set();
  const look = async () => {
    for (const fault of [...(await smallTargets(app)), ...(await misfits(app))]) found.add(fault);
    const names = await app.page.locator("[type=range]").evaluateAll((sliders) => sliders.map((slider) => slider.ariaLabel));
    assert.equal(new Set(names).size, names.length, names.join());
  };
  for (const address of ["", "#lesson/table/3", "#lesson/tilt/1"]) {
    await app.open(address);
    await look();
  }
  for (const address of ["#simulation/2", "#example/oesophageal-cancer", "#example/diabetes"]) {
    await app.open(address);
    await app.eachTab(look);
    await app.button("Study and sliders").tap();
    await look();
    await app.button("Study and sliders").tap();
  }
  await app.press("Export");
  await look();
  assert.deepEqual([...found], []);
});

test("on a phone, a slider and the curves that it moves are both in view", PHONE, async (app) => {
  await app.start();
  await app.button("Study and sliders").tap();
  const [slider, curves] = [app.bandwidth("Cases", "height"), app.card("Mean weight")];
  const before = await app.plots(curves);
  const [plot, handle, results] = await Promise.all([curves.getByRole("img"), slider, app.results].map((part) => part.boundingBox()));
  assert.ok(plot.y >= results.y - 1 && plot.y + plot.height <= results.y + results.height + 1 && plot.height > 200, JSON.stringify([plot, results]));
  assert.ok(handle.y > results.y + results.height && handle.y + handle.height <= PHONE.viewport.height);
  await app.after(slider.tap({ position: { x: 0.9 * handle.width, y: handle.height / 2 } }));
  assert.notDeepEqual(await app.plots(curves), before);
});

test("on a phone, a table too wide for two parts is a list of the same cells, which can still be sorted", PHONE, async (app) => {
  await openLongNames(app);
  await app.tab("Model");
  const odds = app.card("Odds ratios").locator(".folds").first();
  await odds.locator(".records").waitFor();
  const [inTable, inList] = await odds.evaluate((holder) => {
    const headings = [...holder.querySelectorAll("th")].map((cell) => cell.textContent);
    const numbers = [...holder.querySelectorAll("td.numeric")].filter((cell) => cell.textContent);
    return [
      numbers.map((cell) => [headings[cell.cellIndex], cell.textContent]),
      [...holder.querySelectorAll("dl > div")].map((pair) => [...pair.children].map((part) => part.textContent)),
    ];
  });
  assert.ok(inTable.length > 10);
  assert.deepEqual(inList, inTable);

  await app.tab("Curves");
  const predicted = app.card("Predicted").locator(".records");
  const ages = () => predicted.locator("div:has(> dt:has-text('age_of')) > dd").allTextContents();
  const sortByAge = async () => {
    await app.press(/^age_of/, predicted);
    return (await app.until(async () => (await ages()).length > 5 && ages())).map(Number);
  };
  const [up, down] = [await sortByAge(), await sortByAge()].sort((a, b) => a[0] - b[0]);
  assert.ok(up[0] < down[0], `${up} and ${down}`);
  assert.deepEqual([up, down], [up.toSorted((a, b) => a - b), down.toSorted((a, b) => b - a)]);
});

test("on a phone, a menu shows the whole of a long choice", PHONE, async (app) => {
  await openLongNames(app);
  await app.tab("Curves");
  const [room, needed] = await app.field("Group", app.card("Error against the bandwidth")).evaluate((menu) => {
    const pen = Object.assign(new OffscreenCanvas(1, 1).getContext("2d"), { font: `${getComputedStyle(menu).fontSize} ${getComputedStyle(menu).fontFamily}` });
    return [menu.clientWidth, pen.measureText(menu.selectedOptions[0].text).width];
  });
  assert.ok(needed < room - 16, `${needed} pixels of text in ${room}, with the arrow`);
});

test("a table that is too wide breaks into two that hold every column, and is whole again where there is room", PHONE, async (app) => {
  await app.start();
  await app.tab("Groups");
  const tables = app.card("Table 1").getByRole("table");
  const headings = () => tables.evaluateAll((all) => all.map((table) => [...table.rows[0].cells].map((cell) => cell.textContent)));
  const parts = await app.until(async () => (await tables.count()) > 1 && headings());
  await app.page.setViewportSize({ width: 1366, height: 768 });
  const [whole] = await app.until(async () => (await tables.count()) === 1 && headings());
  assert.ok(parts.every((part) => part[0] === "Variable" && part[1] === "Statistic"));
  assert.deepEqual(parts[0].slice(2), ["Cases (n = 396)", "Controls (n = 1,854)"]);
  assert.deepEqual(parts.flatMap((part) => part.slice(2)), whole.slice(2));
});

test("presentation mode leaves the opening screen as it is", { viewport: SMALL_LAPTOP }, async (app) => {
  await app.open();
  const example = app.button("Try the diabetes example");
  const before = await example.boundingBox();
  await app.press("Presentation mode");
  await app.frames();
  assert.deepEqual(await example.boundingBox(), before);
});

test("a box that can take a negative number asks for a keypad with a minus sign", PHONE, async (app) => {
  await app.open("#simulation/2");
  const keypad = (label) => app.field(`Typed value: ${label}`).getAttribute("inputmode");
  assert.deepEqual([await keypad("Mean of x in Cases"), await keypad("Bandwidth for x in Cases")], ["text", "decimal"]);
});

test("the theme is remembered", { colorScheme: "light" }, async (app) => {
  await app.open();
  await app.press("Dark theme");
  const other = await app.newTab();
  assert.equal(await other.button("Dark theme").getAttribute("aria-pressed"), "true");
});

test("the addresses of released tabs still open", async (app) => {
  for (const [name, title] of [["densities", /^Density of/], ["tables", "Joint probabilities"], ["regression", "Errors"], ["bandwidths", "choose the bandwidths"]]) {
    await app.open(`#simulation/1/${name}`);
    await app.card(title).waitFor();
  }
});
