// Hand-outs, frames and live adjustment.

import assert from "node:assert/strict";
import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { DIABETES, file, textOf } from "./expected.js";
import { assertText, chromiumTests, inFolder } from "./page.js";
import { ROOT } from "./site.js";

const test = chromiumTests();
const PROJECTOR = { width: 1280, height: 720 };
const TITLE = '</title></script><script>alert(1)</script> Week 3 & "after"';
const NOTE = "<img src=x onerror=alert(2)>\n<!-- Move the slider.";

const policyOf = (html) => html.match(/Content-Security-Policy" content="([^"]*)"/)[1];

/** The diabetes files, with a column of names first. */
function withNames() {
  const named = (line, row) => `${row === 0 ? "surname" : `Zqx${row.toString(36)}son`},${line}`;
  return DIABETES.map((path, group) => file(["cases.csv", "controls.csv"][group], textOf(path).trim().split("\n").map(named).join("\n")));
}

async function exportHandOut(app) {
  await app.open();
  await app.load(withNames());
  await app.press("Export");
  await app.press("Live hand-out");
  await app.field("Title").fill(TITLE);
  await app.field("Note").fill(NOTE);
  await app.dialog.getByRole("combobox").selectOption({ label: await app.card(/^Mean /).getByRole("heading", { includeHidden: true }).textContent() });
  assert.deepEqual(await app.dialog.getByRole("listitem").allTextContents(), ["cases.csv: age, height and weight for 396 rows.", "controls.csv: age, height and weight for 1,854 rows."]);
  return String(await app.download("Save the hand-out", app.dialog));
}

test("a hand-out holds no unused column, and works from disk with no network", (app) =>
  inFolder(async (folder) => {
    const html = await exportHandOut(app);
    const { analysis } = JSON.parse(html.match(/id="hand-out"[^>]*>([^<]*)</)[1]);
    const cells = JSON.parse(analysis).contents.map(({ base64 }) => Buffer.from(base64, "base64").toString()).join();
    assert.match(cells, /"weight"/);
    assert.doesNotMatch(html + cells, /Zqx\w{1,3}son|surname/);
    assert.equal(policyOf(html), policyOf(await readFile(join(ROOT, "dist/tiltlab.html"), "utf8")));

    await writeFile(join(folder, "week 3.html"), html);
    await app.page.context().setOffline(true);
    const reader = await app.newTab(pathToFileURL(join(folder, "week 3.html")).href);
    const stage = reader.page.getByRole("region", { name: "Presentation" });
    await assertText(stage.getByRole("heading", { level: 2 }), /^Mean weight/);
    assert.deepEqual([await reader.page.title(), await stage.getByRole("heading", { level: 1 }).textContent(), await stage.locator(".authors-words p").textContent()], [TITLE, TITLE, NOTE]);
    assert.ok(await reader.button("Undo", stage).isDisabled());
    const before = await reader.plots(stage);
    await reader.after(stage.getByRole("slider", { name: "Bandwidth for height" }).press("End"));
    assert.notDeepEqual(await reader.plots(stage), before);

    await reader.press("Open the full page");
    await assertText(reader.card("Summary"), /10\.3/);
    await reader.press("Export");
    await reader.press("Live hand-out");
    const again = String(await reader.download("Save the hand-out", reader.dialog));
    assert.ok(Math.abs(again.length - html.length) < 2000 && policyOf(again) === policyOf(html) && !again.includes("Week 3"));
  }));

async function embedCode(app, address, open) {
  await app.open(address);
  await app.after(open());
  return app.copy("Copy embed code");
}

const curvesCode = (app, address) => embedCode(app, address, () => app.button("Save, copy or embed", app.card(/^Mean /)).click());
const sized = (code, [width, height]) => code.replace('width="960" height="540"', `width="${width}" height="${height}"`);

/** Nothing in the frame needs scrolling to, and its picture has a fair share of it. */
async function assertFits(frame) {
  const { outside, share } = await frame.locator(".stage").evaluate((stage) => {
    const holder = stage.querySelector(".stage-card");
    const isOutside = ({ left, top, right, bottom }) => left < 0 || top < 0 || right > innerWidth + 1 || bottom > innerHeight + 1;
    const parts = [...stage.querySelectorAll(".plot, .scene, h2, button, input, select")].filter((part) => isOutside(part.getBoundingClientRect()));
    const { width, height } = stage.querySelector(".plot, .scene").getBoundingClientRect();
    return { outside: parts.length + (holder ? holder.scrollHeight - holder.clientHeight : 0), share: (width * height) / (innerWidth * innerHeight) };
  });
  assert.ok(outside === 0 && share > 0.25, `${outside} outside, and the picture has ${share}`);
}

const deck = (slides) => `<!doctype html><link rel="icon" href="data:,"><link rel="stylesheet" href="reveal.css">
  <div class="reveal"><div class="slides">${slides.map((slide) => `<section>${slide}</section>`).join("")}</div></div>
  <script src="reveal.js"></script><script>Reveal.initialize({ transition: "none" })</script>`;

test("a card or a lesson's step fits a frame in a page or a deck, and leaves the deck its keys", { viewport: PROJECTOR }, (app) =>
  inFolder(async (folder) => {
    const codes = [await curvesCode(app, "#example/diabetes"), await embedCode(app, "#lesson/table/3", () => app.button("Embed").click())];
    await cp(join(ROOT, "dist"), folder, { recursive: true });
    for (const name of ["reveal.js", "reveal.css"]) await cp(join(ROOT, "node_modules/reveal.js/dist", name), join(folder, name));
    app.site.folder = folder;
    const page = await app.page.context().newPage();
    const ready = async (index) => {
      const frame = page.frameLocator("iframe").nth(index);
      await frame.locator("main[aria-busy=false] :is(.plot, .scene)").first().waitFor();
      return frame;
    };
    for (const size of [[960, 540], [640, 400]]) {
      const frames = codes.map((code) => sized(code, size));
      await writeFile(join(folder, "plain.html"), `<!doctype html><link rel="icon" href="data:,">${frames.join("")}`);
      await writeFile(join(folder, "deck.html"), deck([...frames, "The end"]));
      await page.goto(`${app.site.address}plain.html`);
      for (const index of [0, 1]) await assertFits(await ready(index));

      await page.goto(`${app.site.address}deck.html`);
      const [entries, slide] = [await page.evaluate(() => history.length), () => page.evaluate(() => window.Reveal.getIndices().h)];
      await assertFits(await ready(0));
      await page.keyboard.press("ArrowRight");
      const lesson = await ready(1);
      await assertFits(lesson);
      assert.equal(await slide(), 1);
      await lesson.getByRole("slider").press("ArrowRight");
      await lesson.getByText("Cases are 31% of heavy drinkers").waitFor();
      assert.deepEqual([await slide(), await page.evaluate(() => history.length)], [1, entries]);
    }
  }));

test("the user's own study is framed from a hand-out beside the page", (app) =>
  inFolder(async (folder) => {
    await writeFile(join(folder, "tiltlab-hand-out.html"), await exportHandOut(app));
    await app.press("Close");
    await app.tab("Groups");
    await app.press("Save, copy or embed", app.card(/^Table 1/));
    await writeFile(join(folder, "slides.html"), await app.copy("Copy embed code"));
    const page = await app.page.context().newPage();
    await page.goto(pathToFileURL(join(folder, "slides.html")).href);
    await page.frameLocator("iframe").getByRole("heading", { name: /^Table 1/ }).waitFor();
  }));

test("each confounder is a switch that moves the estimate", { viewport: PROJECTOR }, async (app) => {
  await app.open("#example/oesophageal-cancer");
  await app.press("Presentation mode");
  const [card, switches] = [app.page.locator(".stage-card"), app.page.getByRole("group", { name: "Adjust for" })];
  // R's odds ratio for 120 g or more is 36.7 with age and tobacco, and the counts' own is 27.2.
  await assertText(card, /36\.7/);
  for (const name of ["age", "tobacco"]) await app.after(switches.getByLabel(name).uncheck());
  assert.doesNotMatch(await card.textContent(), /36\.7/);
  await assertText(card, /27\.2/);
  for (const name of ["tobacco", "age"]) await app.after(switches.getByLabel(name).check());
  await assertText(card, /36\.7/);
});

test("a simulation's confounder is a switch too", { viewport: PROJECTOR }, async (app) => {
  await app.open("#simulation/7");
  await app.press("Presentation mode");
  await app.choose("Card", "Summary");
  const difference = async () => Number((await app.page.locator(".stage-card").textContent()).match(/([\d.]+) higher/)[1]);
  // The truth is 0.5, and leaving z out adds its effect of 2 times the groups' difference in it, 0.4.
  assert.ok(Math.abs((await difference()) - 0.5) < 0.3);
  await app.after(app.page.getByRole("group", { name: "Adjust for" }).getByLabel("z").uncheck());
  assert.ok(Math.abs((await difference()) - 1.3) < 0.3);
});

test("a clicker shows every row and plot of every card whole", { viewport: PROJECTOR }, async (app) => {
  await app.open("#example/oesophageal-cancer");
  await app.press("Presentation mode");
  const look = () => app.page.locator(".stage-card").evaluate((holder) => {
    const { top, height } = holder.getBoundingClientRect();
    const bottom = top + height - parseFloat(holder.style.getPropertyValue("--surplus"));
    const parts = [...holder.querySelectorAll("tbody tr, .plot")].map((part) => part.getBoundingClientRect()).filter((box) => box.height > 0);
    const isCut = parts.some((box) => box.height < height / 2 && box.top < bottom - 1 && box.bottom > bottom + 1);
    return { title: holder.querySelector("h2").textContent, isSeen: parts.map((box) => box.top >= top - 1 && box.bottom <= bottom + 1), isCut, scrolled: holder.scrollTop };
  });
  const seen = new Map();
  for (let [last, now] = [undefined, await look()]; JSON.stringify(last) !== JSON.stringify(now); [last, now] = [now, await look()]) {
    assert.ok(!now.isCut, `a page of ${now.title} ends within a row or a plot`);
    seen.set(now.title, now.isSeen.map((isSeen, part) => isSeen || seen.get(now.title)?.[part]));
    await app.after(app.page.keyboard.press("PageDown"));
    await app.frames();
  }
  assert.ok(seen.size > 5 && [...seen.values()].some((parts) => parts.length > 11));
  assert.deepEqual([...seen].filter(([, parts]) => !parts.every(Boolean)), []);
});
