import { strToU8, zipSync } from "fflate";
import { DataFile, finish } from "../src";

export const TWELVE = [1200.5, 830.25, 15000, 420.75, 9100, 275.1, 6400, 3300.4, 780, 12050.6, 945.3, 2210];

export function open(content) {
  return new DataFile(typeof content === "string" ? Buffer.from(content) : content);
}

export function read(content, request = {}) {
  return finish(open(content).column(request));
}

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function relations(targets) {
  const items = targets.map(
    ([type, target], index) =>
      `<Relationship Id="r${index}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${items.join("")}</Relationships>`;
}

/** An .xlsx file from rows by sheet. A cell is a number, text, null, or `{ xml }` for all that follows its reference. */
export function workbook(sheets, hidden: string[] = [], settings = "") {
  const escape = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  const strings: string[] = [];
  const cellXml = (cell, reference) => {
    if (cell === null) return "";
    if (typeof cell === "number") return `<c r="${reference}"><v>${cell}</v></c>`;
    if (typeof cell === "string") return `<c r="${reference}" t="s"><v>${strings.push(cell) - 1}</v></c>`;
    return `<c r="${reference}" ${cell.xml}</c>`;
  };
  const rowXml = (cells, at) =>
    cells.length === 0
      ? ""
      : `<row r="${at + 1}">${cells.map((cell, column) => cellXml(cell, "ABCDEF"[column] + (at + 1))).join("")}</row>`;
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, at) =>
      `<sheet name="${escape(name)}" state="${hidden.includes(name) ? "hidden" : "visible"}" r:id="r${at}"/>`,
  );
  const parts = {
    "_rels/.rels": relations([["officeDocument", "xl/workbook.xml"]]),
    "xl/workbook.xml": `<?xml version="1.0"?>\n<workbook xmlns:r="${RELATIONS}"><sheets>${listed.join("")}</sheets>${settings}</workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...names.map((_, at) => ["worksheet", `worksheets/sheet${at}.xml`]),
      ["sharedStrings", "/xl/sharedStrings.xml"],
      ["styles", "styles.xml"],
    ]),
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData></worksheet>`,
      ]),
    ),
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${escape(text)}</t></si>`).join("")}</sst>`,
    // Styles 1 and 2 are dates, and 3 is money.
    "xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy"/>
      <numFmt numFmtId="165" formatCode="0.00 &quot;mio. DKK&quot;;[Red]0"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
      <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`,
  };
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}
