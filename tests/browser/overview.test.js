import assert from "node:assert/strict";
import { basename } from "node:path";
import { DIABETES, assertAgrees, command, rowsOf, textOf } from "./expected.js";
import { assertDiabetesDocument, assertDiabetesShown, assertMainJob, assertSliderWorks, curvesText } from "./main-job.js";
import { assertText, chromiumTests } from "./page.js";

const test = chromiumTests();
const bandwidthsOf = async (app) => (await app.json()).groups.map((group) => group.bandwidth);

async function drop(app, target, paths) {
  const dataTransfer = await app.page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    files.forEach(([name, text]) => transfer.items.add(new File([text], name)));
    return transfer;
  }, paths.map((path) => [basename(path), textOf(path)]));
  await app.after(target.dispatchEvent("drop", { dataTransfer }));
}

test("two files give NumPy's numbers, and a slider changes them", async (app) => {
  await app.start();
  await assertText(app.card("Summary"), /10\.3 higher.*adjusted for age and height.*odds ratio for weight per 10 units is 1\.31.*splines, which fit better \(p < 0\.001\), mainly for age/);
  await assertMainJob(app);
});

test("Download JSON is the command's document", async (app) => {
  await app.start();
  const [found, wanted] = [await app.json(), command("fit", ...DIABETES)];
  assert.deepEqual(Object.keys(found), Object.keys(wanted));
  assertAgrees(found, wanted);
});

test("files can be dropped on their zones", async (app) => {
  await app.open();
  await drop(app, app.field("Controls"), [DIABETES[1]]);
  await drop(app, app.field("Cases"), [DIABETES[0]]);
  await assertDiabetesShown(app);
});

test("both files can be dropped anywhere at once", async (app) => {
  await app.open();
  await drop(app, app.page.getByRole("banner"), DIABETES.toReversed());
  await assertDiabetesShown(app);
});

test("the example is one click away, and the labels Cases and Controls find only the file inputs", async (app) => {
  await app.open();
  assert.deepEqual([await app.page.getByLabel("Cases").count(), await app.page.getByLabel("Controls").count()], [1, 1]);
  await app.press("Try the diabetes example");
  assertDiabetesDocument(await app.json());
});

test("results follow a slider while it is held, and each redraw is measured", async (app) => {
  await app.start();
  const redraws = () => app.page.evaluate(() => performance.getEntriesByName("redraw", "measure").map((entry) => entry.duration));
  const [box, curves, earlier] = [await app.bandwidth("Cases", "age").boundingBox(), await curvesText(app), await redraws()];
  await app.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await app.page.mouse.down();
  await app.after(app.page.mouse.move(box.x + box.width * 0.9, box.y + box.height / 2, { steps: 4 }));
  assert.notEqual(await curvesText(app), curves);
  await app.until(async () => (await redraws()).length > earlier.length);
  assert.ok((await redraws()).every((duration) => duration > 0));
});

test("after a burst of inputs the page is busy until the last one is drawn", async (app) => {
  await app.start();
  await app.checked();
  const slider = app.bandwidth("Cases", "height");
  const busy = await slider.evaluate(async (range) => {
    for (let step = 0; step <= 40; step += 1) {
      await new Promise((resolve) => setTimeout(resolve));
      range.value = step === 40 ? 150 : (step * 37) % 200;
      range.dispatchEvent(new Event("input", { bubbles: true }));
    }
    for (let turn = 0; turn < 20; turn += 1) await null;
    return document.querySelector("main").ariaBusy;
  });
  assert.equal(busy, "true");
  await app.idle();
  assert.equal(await slider.inputValue(), "150");
  const [drawn, [widths]] = [await app.plots(), await bandwidthsOf(app)];
  assert.equal(widths[1], Number(await app.bandwidth("Cases", "height", "textbox").inputValue()));
  await app.after(slider.fill("10"));
  await app.after(slider.fill("150"));
  assert.deepEqual(await app.plots(), drawn);
});

test("a bandwidth can be typed, reset and linked, and an impossible one is refused", async (app) => {
  await app.start();
  const [[cases, controls], typed] = [await bandwidthsOf(app), app.bandwidth("Cases", "age", "textbox")];
  await app.type(typed, "12.5");
  for (const impossible of ["0", "-3", "wide"]) {
    await app.type(typed, impossible);
    await assertText(app.alert, /bandwidth|number/i);
    assert.equal(await typed.inputValue(), "12.5");
  }
  assert.deepEqual(await bandwidthsOf(app), [cases.with(0, 12.5), controls]);
  await app.press("Reset: Bandwidth for age in Cases");
  await assertDiabetesShown(app);
  await app.after(app.field("Same for all groups").check());
  await app.type(app.bandwidth("All groups", "age", "textbox"), "7");
  const linked = await bandwidthsOf(app);
  assert.deepEqual(linked, [linked[1].with(0, 7), linked[0]]);
});

test("curves can be switched, held and turned", async (app) => {
  await app.start();
  const [curves, seen] = [app.card("Mean weight"), new Set()];
  for (const change of [
    () => app.choose("Dots", "All dots", curves),
    () => app.field("Paper's formula (biased)", curves).check(),
    () => app.type(app.field("Typed value: Hold age at"), "30"),
    () => app.choose("Along", "age"),
  ]) {
    seen.add((await app.plots(curves))[0].hash);
    await app.after(change());
    assert.ok(!seen.has((await app.plots(curves))[0].hash), `${change} drew nothing new`);
  }
  await assertText(curves, /Mean weight by age at height 173.6/);
});

test("Ĝ can be drawn as its difference from G̃, and α changes which rows are outside the band", async (app) => {
  await app.start();
  await app.after(app.field("Difference").check());
  await assertText(app.card("Model fit"), /Vertical: Model minus observed/);
  await app.tab("Fit");
  await app.type(app.field("α"), "0.5");
  const { inside } = command("fit", ...DIABETES, "--alpha", "0.5").groups[0].goodness_of_fit;
  await assertText(app.card("Model fit"), new RegExp(`${396 - inside} of 396 outside`));
});

test("pointing at a row gives its values and its line in the file, and shows it in the other plots", async (app) => {
  await app.start();
  const curves = app.card("Mean weight");
  for (const curve of ["Paper's formula (biased)", "Model (integral)"]) await app.after(app.field(curve, curves).uncheck());
  await app.checked();
  const { width, height } = await curves.getByRole("img").boundingBox();
  await curves.getByRole("img").hover({ position: { x: width * 0.55, y: height * 0.65 } });
  const [, group, line, ...values] = /(\w+), line (\d+) of diabetes_\w+.csv\s+age: (\S+)\s+height: (\S+)\s+weight: (\S+)/.exec(await curves.getByText(/, line /).textContent());
  assert.deepEqual(values.map(Number), rowsOf(DIABETES[group === "Cases" ? 0 : 1])[line - 2]);
  const rings = app.results.locator(".tip");
  assert.equal(await rings.count(), 3);
  await app.page.mouse.move(0, 0);
  await app.until(async () => (await rings.count()) === 0);
});

test("a bandwidth's slider shows its kernel on the curves, as wide as its value", async (app) => {
  await app.start();
  const [kernel, typed] = [app.card("Mean weight").locator(".kernel"), app.bandwidth("Cases", "height", "textbox")];
  const widthAt = async (bandwidth) => {
    await app.type(typed, bandwidth);
    await app.page.mouse.move(0, 0);
    await typed.hover();
    await assertText(kernel, new RegExp(`within about ${bandwidth}`));
    return kernel.locator("path").evaluate((path) => path.getBBox().width);
  };
  assert.ok(Math.abs((await widthAt("3")) / (await widthAt("1.5")) - 2) < 0.02);
  await app.page.mouse.move(0, 0);
  await kernel.waitFor({ state: "detached" });
});

test("the curves' axes hold still during a drag, and fit again after it", async (app) => {
  await app.start();
  const axes = async () => (await curvesText(app)).split("Shown")[0];
  const [box, before] = [await app.page.getByRole("slider", { name: "Hold age at" }).boundingBox(), await axes()];
  await app.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  await app.page.mouse.down();
  await app.after(app.page.mouse.move(box.x + box.width * 0.95, box.y + box.height / 2, { steps: 4 }));
  await app.card(/Mean weight by height at age [78]/).waitFor();
  assert.equal(await axes(), before);
  await app.page.mouse.up();
  await app.until(async () => (await axes()) !== before);
});

test("plots are sharp on a dense screen, and follow the window's size", { deviceScaleFactor: 2 }, async (app) => {
  await app.start();
  const widths = () => app.results.getByRole("img").first().evaluate((canvas) => [canvas.width, canvas.clientWidth]);
  const [pixels, shown] = await widths();
  assert.equal(pixels, 2 * shown);
  await app.page.setViewportSize({ width: 1800, height: 900 });
  await app.until(async () => (await widths())[0] > pixels);
  const [morePixels, wider] = await widths();
  assert.equal(morePixels, 2 * wider);
});

const DEATHS = {
  "throws": () => void setTimeout(() => { throw new Error("provoked"); }),
  "ends without a word": () => void setTimeout(() => self.close()),
};
for (const [manner, die] of Object.entries(DEATHS)) {
  test(`a worker that ${manner} is replaced, and files and settings are kept`, { tolerate: /provoked/ }, async (app) => {
    await app.start();
    await app.type(app.bandwidth("Cases", "age", "textbox"), "9");
    const before = await app.json();
    await app.page.workers()[0].evaluate(die).catch((error) => assert.match(error.message, /closed/));
    await assertText(app.alert, /stopped, and was restarted/);
    await app.idle();
    assert.deepEqual(await app.json(), before);
    await assertSliderWorks(app);
  });
}
