// A study that strains the layout, and a search for text that does not fit.

import { DIABETES, csv, file, rowsOf } from "./expected.js";

const NAMES = ["age_of_the_participant_at_first_visit_yr", "standing_height_measured_without_shoe_cm", "Body weight measured in light clothes kg"];
const GROUPS = ["one", "two", "three"].map((arm) => `Patients of the university hospital ${arm}`).concat("Healthy controls from the same districts");

/** Opens a file with 40-letter names and four groups. */
export async function openLongNames(app) {
  const [cases, controls] = DIABETES.map(rowsOf);
  const rows = [...cases.map((row, at) => [GROUPS[at % 3], ...row]), ...controls.slice(0, 400).map((row) => [GROUPS[3], ...row])];
  await app.open();
  await app.upload("Cases", file("long.csv", csv(["status", ...NAMES], rows)));
  await app.press(/^status \(/);
  await app.press(GROUPS[3]);
}

/** Whatever sticks out of its card or panel, is cut off, or lies on top of another card. */
export function misfits(app) {
  return app.page.evaluate(() => {
    const found = [];
    const boxes = [...document.querySelectorAll(".card, .panel")].filter((box) => box.checkVisibility());
    const outside = (inner, outer) => inner.right > outer.right + 1 || inner.left < outer.left - 1 || inner.bottom > outer.bottom + 1;
    for (const box of boxes) {
      const [title, edges] = [box.querySelector("h2").textContent, box.getBoundingClientRect()];
      for (const part of box.querySelectorAll("h2, h3, p, legend, label, select, input, button, figure, figcaption, .name, .sheet, dt, dd")) {
        if (!part.checkVisibility() || part.clientWidth <= 1 || part.parentElement.closest(".sheet")) continue;
        const isCut = !part.matches("select, input, figure") && part.scrollWidth > part.clientWidth + 1;
        if (isCut || outside(part.getBoundingClientRect(), edges)) found.push(`${title}: ${part.localName} “${part.textContent.slice(0, 30)}”`);
      }
      for (const caption of box.querySelectorAll(".plot ~ figcaption:not(:empty)")) {
        const plot = caption.parentElement.querySelector(".plot").getBoundingClientRect();
        if (plot.bottom > caption.getBoundingClientRect().top + 1) found.push(`${title}: a plot covers “${caption.textContent}”`);
      }
      const tools = box.querySelector(".card-tools")?.getBoundingClientRect();
      for (const control of [...box.querySelectorAll(".card-controls :is(label, button)")].filter((control) => control.checkVisibility())) {
        const own = control.getBoundingClientRect();
        if (own.right > tools.left + 3 && own.top < tools.bottom - 3) found.push(`${title}: its tools cover “${control.textContent}”`);
      }
      for (const other of boxes.filter((other) => other !== box && other.parentElement === box.parentElement)) {
        const theirs = other.getBoundingClientRect();
        const shared = (from, to) => Math.min(edges[to], theirs[to]) - Math.max(edges[from], theirs[from]);
        if (shared("left", "right") > 1 && shared("top", "bottom") > 1) found.push(`${title} overlaps another`);
      }
    }
    return found;
  });
}

/** The controls on show that offer a finger less than 44 pixels each way. */
export function smallTargets(app) {
  return app.page.evaluate(() => {
    const size = (control) => {
      const reaches = [control.getBoundingClientRect(), control.closest("label")?.getBoundingClientRect(), getComputedStyle(control, "::before")];
      const along = (side) => Math.max(...reaches.map((reach) => parseFloat(reach?.[side]) || 0));
      return Math.min(along("width"), along("height"));
    };
    const controls = [...document.querySelectorAll("button, a[href], select, input, summary, textarea")].filter((control) => control.checkVisibility());
    return controls.filter((control) => size(control) < 43.5).map((control) => `${control.localName}.${control.className} ${control.ariaLabel ?? control.labels?.[0]?.textContent ?? control.textContent}`);
  });
}
