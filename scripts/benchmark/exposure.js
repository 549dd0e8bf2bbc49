// An exposure's table with its strata and alternatives, and how soon its headline is drawn.

import { findFiles, saveAnswer, timeWork } from "./page.js";
import { shown } from "./table.js";
import { inTurns } from "./turns.js";

const ROWS = 100_000;

/** @type {import("./run.js").Part} */
export async function exposure(bench, table) {
  bench.makeData("designs", ROWS);
  let [droppedAt, headlineAt] = [0, Promise.resolve(0)];
  const page = await bench.openPage(["exposure.tiltlab.json"], async (empty) => {
    await findFiles(empty);
    droppedAt = performance.now();
    headlineAt = empty.waitForFunction(() => document.body.textContent?.includes("The odds ratio for c4")).then(() => performance.now());
  });
  const [whole, headline] = [performance.now(), await headlineAt].map((at) => shown(at - droppedAt));
  table.remarks.push(`From the drop of the study with an exposure, its headline shows after ${headline} ms, and its last alternative after ${whole} ms.`);
  const rival = await bench.startRival("exposure");
  const { ourMs, ms } = await inTurns(async () => ({ ourMs: await timeWork(page, bench.folder, "analysis", 1), ms: await rival.time() }));
  await saveAnswer(page, bench.folder, "fit");
  rival.stop();
  await page.close();
  table.addRace(["An exposure's table, strata and alternatives", ROWS, "The same fits in R"], ourMs, { ...bench.peer("peers.R", "exposure"), ms });
}
