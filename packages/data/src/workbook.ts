import { Archive, damaged, partKey } from "./archive";
import { serialText, type DateSystem } from "./calendar";
import { sumsUpColumn } from "./formula";
import { letterOf, UNCALCULATED, type Cell, type Paced, type Row, type Sheet } from "./sheet";

/** The built-in number formats that show a date or a time (ECMA-376, part 1, 18.8.30). */
const DATE_FORMATS = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

/** What the cells of all sheets refer to. */
interface Shared {
  readonly strings: readonly string[];
  readonly isDateStyle: readonly boolean[];
  readonly dateSystem: DateSystem;
}

interface Relation {
  readonly id: string;
  readonly type: string;
  readonly part: string;
}

export function* workbookSheets(bytes: Uint8Array): Paced<Sheet[]> {
  const archive = new Archive(bytes);
  const partOf = (relations: Relation[], type: string): string | undefined =>
    relations.find((relation) => relation.type === type)?.part;
  const main = partOf(yield* relationsOf(archive, ""), "officeDocument");
  if (!main?.endsWith(".xml")) throw damaged();
  const relations = yield* relationsOf(archive, main);
  const [stringsPart, stylesPart] = ["sharedStrings", "styles"].map((type) => partOf(relations, type));
  const shared = {
    strings: stringsPart ? yield* readStrings(archive, stringsPart) : [],
    isDateStyle: stylesPart ? yield* readDateStyles(archive, stylesPart) : [],
    dateSystem: "1900" as DateSystem,
  };

  const sheets: Sheet[] = [];
  let awaitsCalculation = false;
  yield* archive.read(main, {
    open(tag, attributes, decode) {
      if (tag === "workbookPr" && isTrue(attributes().date1904)) shared.dateSystem = "1904";
      if (tag === "calcPr") awaitsCalculation = isTrue(attributes().fullCalcOnLoad);
      if (tag !== "sheet") return;
      const { name = "", state = "visible", ...rest } = attributes();
      const id = Object.entries(rest).find(([key]) => key.endsWith(":id"))?.[1];
      const part = partOf(
        relations.filter((relation) => relation.id === id),
        "worksheet",
      );
      if (!part) return;
      sheets.push({
        name: decode(name),
        isHidden: state !== "visible",
        batches: () => batchesOf(archive, part, shared),
      });
    },
  });
  if (sheets.length === 0) throw damaged();
  return sheets.map((sheet) => ({ ...sheet, awaitsCalculation, dateSystem: shared.dateSystem }));
}

function isTrue(attribute?: string): boolean {
  return attribute === "1" || attribute === "true";
}

function* relationsOf(archive: Archive, owner: string): Paced<Relation[]> {
  const folder = owner.slice(0, owner.lastIndexOf("/") + 1);
  const relations: Relation[] = [];
  yield* archive.read(`${folder}_rels/${owner.slice(folder.length)}.rels`, {
    open(tag, attributes, decode) {
      if (tag !== "Relationship") return;
      const { Id: id, Type: type = "", Target: target = "" } = attributes();
      const part = partKey(decode(/^[/\\]/.test(target) ? target : folder + target));
      relations.push({ id, type: type.slice(type.lastIndexOf("/") + 1), part });
    },
  });
  return relations;
}

function* readStrings(archive: Archive, part: string): Paced<string[]> {
  const strings: string[] = [];
  let [inText, inPhonetics] = [false, false];
  yield* archive.read(part, {
    open(tag) {
      if (tag === "si") strings.push("");
      else if (tag === "rPh") inPhonetics = true;
      inText = tag === "t" && !inPhonetics;
    },
    text(text) {
      if (inText) strings[strings.length - 1] += text.replaceAll("_x000D_", "");
    },
    close(tag) {
      inText = false;
      if (tag === "rPh") inPhonetics = false;
    },
  });
  return strings;
}

/** A date is stored as a number, and only its format tells it from a claim. */
function* readDateStyles(archive: Archive, part: string): Paced<boolean[]> {
  const codes = new Map<string, string>();
  const styles: boolean[] = [];
  let inCellStyles = false;
  yield* archive.read(part, {
    open(tag, attributes, decode) {
      const { numFmtId: id, formatCode = "" } = attributes();
      if (tag === "numFmt")
        codes.set(id, decode(formatCode).replace(/"[^"]*"|\[[^\]]*\]|[\\_*].|[A-Z]{3}(?<![DMY]{3})/g, ""));
      else if (tag === "cellXfs") inCellStyles = true;
      else if (tag === "xf" && inCellStyles) {
        const code = codes.get(id);
        styles.push(
          code === undefined
            ? DATE_FORMATS.some(([from, to]) => from <= +id && +id <= to)
            : /[dmyh]/i.test(code) && !code.includes("#"),
        );
      }
    },
    close(tag) {
      if (tag === "cellXfs") inCellStyles = false;
    },
  });
  return styles;
}

function* batchesOf(archive: Archive, part: string, shared: Shared): Generator<Row[]> {
  const rows: Row[] = [];
  let cells: Cell[] = [];
  let cell: Record<string, string> = {};
  let [number, column, stored] = [0, -1, ""];
  let formulas: ("total" | "other")[] | undefined;
  let formula: { text: string; sharedAs?: string } | undefined;
  let [inValue, inFormula, hasValue] = [false, false, false];
  // A formula that was filled across or down is written out only in its first cell.
  const sharedTotals = new Set<string | undefined>();
  const closeCell = (): void => {
    if (stored !== "") cells[column] = cellValue(stored, cell, shared);
    if (!formula) return;
    // A formula may also have been calculated, and give empty text.
    if (stored === "" && !(cell.t === "str" && hasValue)) cells[column] = UNCALCULATED;
    const { text, sharedAs } = formula;
    const isTotal = text === "" ? sharedTotals.has(sharedAs) : sumsUpColumn(text, letterOf(column));
    if (isTotal && sharedAs !== undefined) sharedTotals.add(sharedAs);
    (formulas ??= [])[column] = isTotal ? "total" : "other";
  };
  const reading = archive.read(part, {
    open(tag, attributes) {
      inValue = tag === "v" || tag === "t";
      inFormula = tag === "f";
      if (inValue) hasValue = true;
      else if (inFormula) formula = { text: "", sharedAs: attributes().si };
      else if (tag === "c") {
        cell = attributes();
        column = cell.r ? columnIndex(cell.r) : column + 1;
        stored = "";
        formula = undefined;
        hasValue = false;
      } else if (tag === "row") {
        number = Number(attributes().r) || number + 1;
        cells = [];
        formulas = undefined;
        column = -1;
      }
    },
    text(text) {
      if (inValue) stored += text;
      else if (inFormula && formula) formula.text += text;
    },
    close(tag) {
      inValue = inFormula = false;
      if (tag === "row") rows.push({ number, cells, formulas });
      else if (tag === "c") closeCell();
    },
  });
  while (!reading.next().done) yield rows.splice(0);
  yield rows;
}

/** Of a reference such as AB12, from 0. */
function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; at < 3 && reference[at] >= "A"; at++) index = 26 * index + reference.charCodeAt(at) - 64;
  return index - 1;
}

function cellValue(
  stored: string,
  { t: type = "n", s: style }: Record<string, string>,
  shared: Shared,
): Cell {
  if (type === "s") return shared.strings[Number(stored)];
  if (type === "b") return stored === "1" ? "TRUE" : "FALSE";
  const value = Number(stored);
  if (type !== "n" || !Number.isFinite(value)) return stored;
  if (!shared.isDateStyle[Number(style ?? 0)]) return value;
  return serialText(value, shared.dateSystem) ?? "a date";
}
