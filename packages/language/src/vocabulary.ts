import { DATE_ORDERS } from "@ruin/data";
import {
  accepts,
  CATALOG,
  MODEL_SETTINGS,
  PROBLEM_SETTINGS,
  type Entry,
  type Parameter,
  type ValueType,
} from "@ruin/solver";
import { quoteAll } from "./wording";

export const DEFAULT_TIME_LIMIT = 60;

export const TIME_LIMIT: Parameter = {
  name: "time_limit",
  type: "number",
  range: { above: 0, infinite: true },
  optional: true,
  doc: `Seconds of solving allowed for the whole scenario. The default is ${DEFAULT_TIME_LIMIT}.`,
};

export const DATA_INTERVAL: Parameter = {
  name: "data_interval",
  type: "number",
  range: { above: 0, atMost: 0.999 },
  optional: true,
  doc:
    "Gives each row the range that the limited data leave open, at this level, such as `90%`. " +
    "It comes from resamples of the rows of each data file, at the premiums and prices of the real data.",
};

export const SCHEDULE: Parameter = {
  name: "h",
  type: "number",
  timeVarying: true,
  optional: true,
  doc:
    "Capital plus all premium received by time `t`: any non-decreasing expression. " +
    "It stands for both `capital` and `premium`.",
};

/** The settings that `h(t)` stands for. */
export const SCHEDULED_SETTINGS: readonly string[] = ["capital", "premium"];

export const SETTINGS_OF_MODEL: readonly Parameter[] = [...MODEL_SETTINGS, SCHEDULE];
export const SETTINGS_OF_SCENARIO: readonly Parameter[] = [...PROBLEM_SETTINGS, TIME_LIMIT, DATA_INTERVAL];

export const SETTINGS: ReadonlyMap<string, Parameter> = new Map(
  [...SETTINGS_OF_MODEL, ...SETTINGS_OF_SCENARIO].map((setting) => [setting.name, setting]),
);

export const LINES = "lines";

export const REINSURANCE = "reinsurance";

export const OPTIMISE = "optimise";
export const OPTIMISE_DOC =
  "`optimise x in a..b` finds the `x` that makes the scenario's first quantity best, and reports every quantity there. " +
  "It passes over values that have no answer, and says how flat the optimum is.";

/** The settings of the first release. The name of any later one is free, since a file may have taken it before. */
export const RESERVED_SETTINGS: ReadonlySet<string> = new Set([
  ...["capital", "premium", "arrivals", "claims", "dependence", "reinsurance", SCHEDULE.name],
  ...["horizon", "accuracy", "relative_accuracy", "method", "ruin_when", "seed", TIME_LIMIT.name],
]);

export function isSettingOfModel(name: string): boolean {
  return SETTINGS_OF_MODEL.some((setting) => setting.name === name);
}

/** Of two entries with one name, as `fit` has, the last stands for both, and takes the families of both. */
function withAllFamilies(entry: Entry): Entry {
  const namesakes = CATALOG.filter(({ name }) => name === entry.name).reverse();
  if (namesakes.length === 1) return entry;
  const [family, ...others] = entry.parameters;
  const oneOf = namesakes.flatMap(({ parameters }) => wordsOf(parameters[0].type));
  return { ...entry, parameters: [{ ...family, type: { oneOf } }, ...others] };
}

export const ENTRIES: ReadonlyMap<string, Entry> = new Map(
  CATALOG.map((entry) => [entry.name, withAllFamilies(entry)]),
);

/** Text in quotes: no bare word will do. */
export const TEXT: ValueType = { oneOf: [] };

/** What is called with named arguments. */
export type Callable = Omit<Entry, "category"> & Partial<Pick<Entry, "category">>;

/** Reads a column of a file. It is called like an entry, but its value is a list, so the solver never hears of it. */
export interface Reader extends Callable {
  readonly content: "amounts" | "dates" | "labels";
  /** The only texts that some arguments take. */
  readonly choices: ReadonlyMap<string, readonly string[]>;
}

const PATH: Parameter = {
  name: "path",
  type: TEXT,
  unnamed: true,
  doc: "The file, starting from the folder of the file that names it.",
};

const SHEET: Parameter = {
  name: "sheet",
  type: TEXT,
  optional: true,
  doc: "The sheet of a workbook. Needed where several sheets have the column.",
};

function columnOf(things: string): Parameter {
  const doc = `The column's header, in any case, or its letter. Needed where several columns hold ${things}.`;
  return { name: "column", type: TEXT, optional: true, doc };
}

const DATA: Reader = {
  name: "data",
  content: "amounts",
  doc: "The numbers in one column of a CSV, TSV or .xlsx file, as a list.",
  example: 'data("claims.csv", column: "Loss")',
  parameters: [
    PATH,
    columnOf("numbers"),
    SHEET,
    {
      name: "decimal",
      type: TEXT,
      optional: true,
      doc: 'The decimal mark, `"."` or `","`. Needed where all values look like `1,234`.',
    },
  ],
  choices: new Map([["decimal", [".", ","]]]),
};

const DATES: Reader = {
  name: "dates",
  content: "dates",
  doc: "The dates or years in one column of a file, as a list of decimal years: the start of 2 July 2024 is 2024.5.",
  example: 'dates("claims.csv", column: "Date")',
  parameters: [
    PATH,
    columnOf("dates"),
    SHEET,
    {
      name: "order",
      type: TEXT,
      optional: true,
      doc:
        'The order of day, month and year: `"dmy"`, `"mdy"` or `"ymd"`. Needed only where no date settles it. ' +
        'For serial numbers, Excel\'s system: `"1900"` or `"1904"`.',
    },
  ],
  choices: new Map([["order", DATE_ORDERS]]),
};

const LABELS: Reader = {
  name: "labels",
  content: "labels",
  doc: "The texts in one column of a file, as a list to compare with `==` and `!=`, in any case and spacing.",
  example: 'labels("claims.csv", column: "Peril")',
  parameters: [PATH, columnOf("text"), SHEET],
  choices: new Map(),
};

export const READERS: ReadonlyMap<string, Reader> = new Map(
  [DATA, DATES, LABELS].map((reader) => [reader.name, reader]),
);

export function callableNamed(name: string): Callable | undefined {
  return READERS.get(name) ?? ENTRIES.get(name);
}

export const TIME = "t";
export const TIME_DOC = "Time, from 0.";

export const CONSTANTS: ReadonlyMap<string, { readonly value: number; readonly doc: string }> = new Map([
  ["pi", { value: Math.PI, doc: "3.14159…" }],
  ["infinity", { value: Infinity, doc: "Larger than any number." }],
]);

/** Every bare word that some setting or argument takes. */
export const WORDS: ReadonlySet<string> = new Set(
  [...SETTINGS.values(), ...CATALOG.flatMap((entry) => entry.parameters)].flatMap(({ type }) =>
    wordsOf(type),
  ),
);

export function wordsOf(type: ValueType): readonly string[] {
  return typeof type === "object" && "oneOf" in type ? type.oneOf : [];
}

export function entriesOf(type: ValueType): Entry[] {
  return CATALOG.filter((entry) => accepts(type, entry.category));
}

/** Where one value or a list will do, an item may be a list again, which is flattened. */
export function itemTypeOf(type: ValueType | undefined): ValueType | undefined {
  if (typeof type !== "object") return undefined;
  return "listOf" in type ? type.listOf : "oneOrListOf" in type ? type : undefined;
}

/** The type of a value that stands alone, where a list of them would do too. Any other type is its own. */
export function singleTypeOf(type: ValueType): ValueType {
  return typeof type === "object" && "oneOrListOf" in type ? type.oneOrListOf : type;
}

export function isNumeric(wanted: ValueType): boolean {
  const type = singleTypeOf(wanted);
  return type === "number" || type === "integer" || type === "number_or_distribution";
}

export function takesModel(type: ValueType | undefined): boolean {
  return type === "line" || type === "line_name";
}

/** The catalog's words and entries that may stand where `type` is wanted. */
export function namesOf(type: ValueType): string[] {
  return [...wordsOf(type), ...entriesOf(type).map((entry) => entry.name)];
}

/** The words that by themselves settle a call which suits `type`, such as `approximation(formula: normal)`. */
export function callsByWord(type: ValueType): Map<string, string> {
  return new Map(
    entriesOf(type).flatMap(({ name, parameters }) => {
      const [only, ...others] = parameters.filter(({ optional }) => !optional);
      const words = only && others.length === 0 ? wordsOf(only.type) : [];
      return words.map((word) => [word, `${name}(${only.name}: ${word})`] as const);
    }),
  );
}

export function describeType(type: ValueType): string {
  if (type === TEXT) return "text in quotes";
  if (typeof type === "object") {
    if ("oneOrListOf" in type) return `${describeType(type.oneOrListOf)}, or a list of those`;
    return "oneOf" in type ? quoteAll(type.oneOf, "or") : `a list, each item ${describeType(type.listOf)}`;
  }
  if (type === "reinsurance") return "a treaty";
  if (type === "integer") return "a whole number";
  if (type === "boolean") return "`true` or `false`";
  if (type === "claims") return "a distribution or a gap rule";
  if (type === "number_or_distribution") return "a number or a distribution";
  if (type === "line" || type === "line_name") return "the name of a model";
  const noun = type.replaceAll("_", " ");
  if (noun.endsWith("s")) return `a kind of ${noun}`;
  return `${/^[aeiou]/.test(noun) ? "an" : "a"} ${noun}`;
}
