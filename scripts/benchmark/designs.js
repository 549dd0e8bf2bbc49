// The fit with 30 columns of categories and splines, and the overview that follows it, in each design.

import { saveAnswer, timeOverview, timeWork } from "./page.js";
import { inTurns } from "./turns.js";

/** @type {[work: import("./bench.js").Work, label: string][]} */
const DESIGNS = [
  ["independent", "independent rows"],
  ["counts", "rows with counts"],
  ["survey", "a survey"],
  ["firth", "Firth's penalty"],
  ["matched", "matched sets of 1:4"],
];

/** @type {import("./run.js").Part} */
export async function designs(bench, tables) {
  bench.makeData("designs", 10_000);
  const smallPages = [];
  for (const [work] of DESIGNS) {
    const page = await bench.openPage([`${work}.tiltlab.json`]);
    await saveAnswer(page, bench.folder, "fit");
    bench.peer("peers.R", work);
    smallPages.push(page);
  }
  bench.makeData("designs", 100_000);
  for (const [index, [work, label]] of DESIGNS.entries()) {
    const pages = [smallPages[index], await bench.openPage([`${work}.tiltlab.json`])];
    const rival = await bench.startRival(work);
    const fits = await inTurns(async () => ({
      // A short timing slips between a shared machine's slow spells, so both sizes are timed for as long.
      small: await timeWork(pages[0], bench.folder, "fit", 3, 10),
      large: await timeWork(pages[1], bench.folder, "fit", 3),
      peerMs: await rival.time(),
    }));
    rival.stop();
    const overviews = [];
    for (const page of pages) {
      overviews.push(await timeOverview(page));
      await page.close();
    }
    tables.addRace([`Fit with 30 columns, ${label}`, 100_000, rival.name], fits.large, { ...bench.peer("peers.R", work), ms: fits.peerMs });
    tables.addGrowth(label[0].toUpperCase() + label.slice(1), [fits.small, fits.large], overviews);
  }
}
