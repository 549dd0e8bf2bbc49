// Writes the smallest xlsx file that holds a table.

import { crc32 } from "node:zlib";

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/** Numbers in little-endian fields of the given sizes. */
function fields(...pairs) {
  return Buffer.concat(pairs.map(([size, value]) => Buffer.from(new Uint32Array([value]).buffer, 0, size)));
}

/** An archive whose entries are stored, not compressed. */
function zip(entries) {
  const [bodies, listing] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(entries)) {
    const data = Buffer.from(text);
    const shared = fields([2, 20], [2, 0], [2, 0], [2, 0], [2, 33], [4, crc32(data)], [4, data.length], [4, data.length], [2, name.length], [2, 0]);
    bodies.push(Buffer.concat([fields([4, 0x04034b50]), shared, Buffer.from(name), data]));
    listing.push(Buffer.concat([fields([4, 0x02014b50], [2, 20]), shared, fields([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]), Buffer.from(name)]));
    offset += bodies.at(-1).length;
  }
  const directory = Buffer.concat(listing);
  return Buffer.concat([...bodies, directory, fields([4, 0x06054b50], [4, 0], [2, bodies.length], [2, bodies.length], [4, directory.length], [4, offset], [2, 0])]);
}

/** `rows` holds numbers, and text with no markup in it. */
export function xlsx(rows) {
  const cell = (value) => (typeof value === "number" ? `<c><v>${value}</v></c>` : `<c t="inlineStr"><is><t>${value}</t></is></c>`);
  const relation = (kind, target) => `<Relationships><Relationship Id="r" Type="${RELATIONS}/${kind}" Target="${target}"/></Relationships>`;
  return zip({
    "_rels/.rels": relation("officeDocument", "xl/workbook.xml"),
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><sheets><sheet name="Study" r:id="r"/></sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relation("worksheet", "sheet.xml"),
    "xl/sheet.xml": `<worksheet><sheetData>${rows.map((row) => `<row>${row.map(cell).join("")}</row>`).join("")}</sheetData></worksheet>`,
  });
}
