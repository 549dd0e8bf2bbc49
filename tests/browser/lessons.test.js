import assert from "node:assert/strict";
import axe from "axe-core";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const WCAG = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
const PROJECTOR = { width: 1280, height: 720 };
const PHONE = { width: 390, height: 664 };
const LESSONS = { table: 8, tilt: 6, borrowing: 6, smoothing: 6, wrong: 7, confounding: 6, flat: 6 };

/** The parts of a lesson's step. */
function stageOf({ page }) {
  const stage = page.getByRole("region", { name: "Lesson" });
  return {
    heading: stage.getByRole("heading", { level: 2 }),
    picture: stage.locator(".stage-picture"),
    reading: stage.getByRole("status"),
    control: stage.locator(".stage-controls").locator("button, input").first(),
    forward: stage.getByRole("navigation").getByRole("button").last(),
  };
}

async function assertAccessible({ page }, where) {
  // A picture's thousands of shapes are one image to a screen reader.
  const scan = async (runOnly) => (await window.axe.run({ exclude: [".scene svg"] }, { runOnly, resultTypes: ["violations"] })).violations;
  const violations = await page.evaluate(scan, WCAG);
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), [], where);
}

/** Nothing of the stage needs scrolling to, and its picture has at least this share of the screen. */
async function assertInView({ page }, share, where) {
  const { outside, area } = await page.evaluate(() => {
    const isOutside = ({ left, top, right, bottom }) => left < 0 || top < 0 || right > innerWidth + 1 || bottom > innerHeight + 1;
    const parts = [...document.querySelectorAll(".stage-words, .scene, .as-label, .stage-reading, .stage button, .stage input")];
    const { width, height } = document.querySelector(".stage-picture").getBoundingClientRect();
    return {
      outside: parts.filter((part) => isOutside(part.getBoundingClientRect())).map((part) => part.outerHTML.slice(0, 80)),
      area: (width * height) / (innerWidth * innerHeight),
    };
  });
  assert.deepEqual(outside, [], where);
  assert.ok(area >= share, `${where}: the picture has ${area} of the screen`);
}

/** Goes through every step of every lesson. `operate` works a step's control, and `advance` goes on. */
async function walk(app, share, operate, advance) {
  const { heading, picture, reading, control } = stageOf(app);
  const shown = async () => (await picture.innerHTML()) + (await reading.textContent());
  await app.page.evaluate(axe.source);
  for (const [lesson, steps] of Object.entries(LESSONS)) {
    for (let step = 1; step <= steps; step += 1) {
      const where = `#lesson/${lesson}/${step}`;
      assert.ok(new URL(app.page.url()).hash.startsWith(where), `${app.page.url()} is not ${where}`);
      assert.ok(await heading.evaluate((element) => element === document.activeElement), `${where} does not have the focus`);
      await assertInView(app, share, where);
      if (await control.count()) {
        const before = await shown();
        await app.after(operate(control));
        assert.ok((await shown()) !== before, `${where} ignores its control`);
        await assertInView(app, share, where);
      }
      assert.doesNotMatch(await shown(), /NaN|—/, where);
      await assertAccessible(app, where);
      await app.after(advance());
    }
  }
  await app.page.getByRole("heading", { name: "See how cases differ" }).waitFor();
}

const isSlider = async (control) => (await control.getAttribute("type")) === "range";

test("every lesson can be walked by keyboard on a projector", { viewport: PROJECTOR, reducedMotion: "reduce" }, async (app) => {
  const { keyboard } = app.page;
  await app.open();
  await app.after(app.button(/Take a short lesson/).press("Enter"));
  const operate = async (control) => {
    await keyboard.press("Tab");
    assert.ok(await control.evaluate((element) => element === document.activeElement), "Tab does not lead to the control");
    const isAtEnd = await control.evaluate((element) => element.value === element.max);
    await keyboard.press((await isSlider(control)) ? (isAtEnd ? "Home" : "End") : "Space");
  };
  await walk(app, 0.5, operate, () => keyboard.press("PageDown"));
});

test("every lesson can be walked by touch on a phone, in the dark", { viewport: PHONE, hasTouch: true, isMobile: true, colorScheme: "dark", reducedMotion: "reduce" }, async (app) => {
  await app.open();
  await app.after(app.button(/Take a short lesson/).tap());
  const operate = async (control) => control.tap((await isSlider(control)) ? { position: { x: 0.3 * (await control.boundingBox()).width, y: 15 } } : {});
  await walk(app, 0.45, operate, () => stageOf(app).forward.tap());
});

test("a guess is asked for before its answer shows, and arrows go both ways", async (app) => {
  const { heading, reading } = stageOf(app);
  await app.open("#lesson/confounding/2");
  await assertText(reading, /^Guess:/);
  await app.press("Nearly all");
  await assertText(reading, /^Not so\. It falls from/);
  await app.button(/Almost none.✓/).waitFor();
  await app.after(app.page.keyboard.press("ArrowRight"));
  await assertText(heading, /Balancing/);
  await app.after(app.page.keyboard.press("ArrowLeft"));
  await assertText(reading, /^Guess:/);
  await app.after(app.page.keyboard.press("ArrowRight"));
  await assertText(reading, /^It falls from/);
});

test("draws leave traces, and survive a reload, Undo and a visit to the full page", async (app) => {
  const { reading, picture } = stageOf(app);
  await app.open("#lesson/borrowing/4");
  for (const name of ["Draw 100", "Draw again", "Draw again", "Undo"]) await app.press(name);
  await app.page.waitForURL(/#lesson\/borrowing\/4\/draws=101$/);
  assert.equal(await picture.locator(".trace").count(), 2 * 100);
  const gain = await reading.textContent();
  await app.after(app.page.reload());
  assert.equal(await reading.textContent(), gain);
  await app.after(app.page.keyboard.press("ControlOrMeta+z"));
  assert.equal(await reading.textContent(), gain);
  await app.press("Full page");
  assert.equal(await app.field("Seed").inputValue(), "101");
  await app.page.goBack();
  await assertText(reading, /^Over 101 samples/);
});

test("the window follows a drag, and a point of the Ĝ plot lights its quadrant", { viewport: PROJECTOR }, async (app) => {
  const fields = app.page.locator(".scene-field");
  const drag = async (field, [across, down]) => {
    const { x, y, width, height } = await field.boundingBox();
    await app.page.mouse.move(x + width / 2, y + height / 2);
    await app.page.mouse.down();
    await app.page.mouse.move(x + across * width, y + down * height, { steps: 3 });
    await app.after(app.page.mouse.up());
  };
  await app.open("#lesson/smoothing/1");
  // The axis runs from −3 to 4.5.
  await drag(fields.first(), [0.2, 0.5]);
  await app.page.waitForURL(/at=-1\.5$/);
  await app.open("#lesson/wrong/2");
  await app.after(app.page.getByRole("heading", { name: "count twice" }).waitFor());
  await drag(fields.last(), [0.6, 0.4]);
  const [, counted, share] = /holds (\d+) of the 150 cases, so G̃ = (\d\.\d+)/.exec(await stageOf(app).reading.textContent());
  assert.ok(Math.abs(share - 0.6) < 0.05, `G̃ is ${share}`);
  assert.equal(await fields.first().locator(".paint-cases circle[fill-opacity='0.85']").count(), Number(counted));
});

test("nothing of one step shows under the number of the next", async (app) => {
  await app.open("#lesson/borrowing/5");
  // The next step refits a hundred samples, so frames pass before it is there.
  const frames = await app.page.evaluate(async () => {
    const text = (selector) => document.querySelector(selector)?.textContent;
    const seen = [];
    document.querySelector(".stage-way .primary").click();
    while (text(".stage h2") !== "Recap") {
      await new Promise(requestAnimationFrame);
      seen.push(`${text("#step-count")}: ${text(".stage h2")}`);
    }
    return seen;
  });
  assert.deepEqual(frames.filter((frame) => /Step 6.*Real data/.test(frame)), []);
});

test("the opening picture tilts before the engine has arrived, and keeps still if asked to", { reducedMotion: "reduce", serviceWorkers: "block" }, async (app) => {
  await app.page.route(/worker.*\.bin/, () => {});
  await app.open();
  const [slider, last] = [app.page.getByRole("slider", { name: "Tilt β" }), app.page.locator(".scene circle").last()];
  assert.deepEqual([await slider.inputValue(), await last.evaluate((dot) => getComputedStyle(dot).transitionDuration)], ["0.5", "0s"]);
  const before = parseFloat(await last.getAttribute("r"));
  await slider.fill("1");
  await app.until(async () => parseFloat(await last.getAttribute("r")) > 1.5 * before);
  await app.page.emulateMedia({ reducedMotion: "no-preference" });
  await app.page.reload();
  await app.until(async () => (await slider.inputValue()) === "1");
});

test("presentation mode gives a card the stage with its sliders, and a clicker goes through the cards", { viewport: PROJECTOR }, async (app) => {
  const stage = app.page.getByRole("region", { name: "Presentation" });
  await app.open("#simulation/5");
  await app.press("Presentation mode");
  const { width, height, y } = await stage.getByRole("img").first().boundingBox();
  assert.ok(width * height > 0.5 * PROJECTOR.width * PROJECTOR.height && y + height < PROJECTOR.height, `the plot is ${width} by ${height}`);
  assert.ok(y + height <= (await stage.locator(".stage-controls").boundingBox()).y, "the sliders hide part of the plot");
  const before = await app.plots(stage);
  await app.after(stage.getByRole("slider", { name: "Bandwidth for x" }).press("End"));
  assert.notDeepEqual(await app.plots(stage), before);
  await app.page.evaluate(axe.source);
  await assertAccessible(app, "presentation mode");
  const titles = new Set();
  while ((await app.field("Tab").inputValue()) === "Overview") {
    assert.ok(titles.size < titles.add(await stage.getByRole("heading", { level: 2 }).textContent()).size, "a card came twice");
    await app.after(app.page.keyboard.press("PageDown"));
  }
  await app.after(app.page.keyboard.press("Escape"));
  assert.equal(await app.currentTab(), "Groups");
});
