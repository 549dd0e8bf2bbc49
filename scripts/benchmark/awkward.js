// Whole analyses that could be slow: awkward data beside ordinary data of its size, and Firth's profile intervals.

import { idle, saveAnswer, timeWork } from "./page.js";
import { inTurns } from "./turns.js";

const FIRTH_ROWS = 10_000;

/** @type {[name: string, rows: number, label: string][]} */
const AWKWARD = [
  ["far-row", 400, "one far row under Firth's penalty"],
  ["one-bend", 10_000, "one bent variable among 49"],
];

/** @type {import("./run.js").Part} */
export async function awkward(bench, table) {
  for (const [name, rows, label] of AWKWARD) {
    bench.makeData("awkward", rows);
    const [page, ordinary] = [await bench.openPage([`${name}.tiltlab.json`]), await bench.openPage([`no-${name}.tiltlab.json`])];
    const { ourMs, ms } = await inTurns(async () => ({
      ourMs: await timeWork(page, bench.folder, "analysis", 1),
      ms: await timeWork(ordinary, bench.folder, "analysis", 1),
    }));
    await Promise.all([page.close(), ordinary.close()]);
    table.addRace([`Whole analysis, ${label}`, rows, "The same without it"], ourMs, { ms });
  }

  bench.makeData("designs", FIRTH_ROWS);
  const [page, rival] = [await bench.openPage(["firth.tiltlab.json"]), await bench.startRival("firth")];
  await page.getByRole("tab", { name: "Overview" }).click();
  await idle(page);
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await timeWork(page, bench.folder, "analysis", 1), ms: await rival.time() }));
  await saveAnswer(page, bench.folder, "fit");
  rival.stop();
  await page.close();
  table.addRace(["Whole analysis, 30 columns under Firth's penalty", FIRTH_ROWS, `One fit of ${rival.name}`], ourMs, { ...bench.peer("peers.R", "firth"), ms });
}
