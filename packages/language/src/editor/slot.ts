import type { Parameter, ValueType } from "@ruin/solver";
import { callableOf } from "../evaluation/resolver";
import type { Block, Statement } from "../syntax/outline";
import { argumentsAfter, endsOperand, openBracket, type Token } from "../syntax/tokens";
import { entriesOf, itemTypeOf, SETTINGS, type Callable } from "../vocabulary";
import type { Cursor } from "./cursor";

/** A place for a value. With no type, anything goes. */
export interface ValueSlot {
  readonly type?: ValueType;
  readonly timeVarying?: boolean;
  /** A condition may well start with a number, where an argument such as `rotated` hardly does. */
  readonly isCondition?: boolean;
  /** Whether a list would be worked through. */
  readonly takesLists?: boolean;
}

/** What may be written at the cursor. */
export interface Slot {
  readonly keywords?: readonly string[];
  readonly statements?: boolean;
  readonly models?: boolean;
  readonly sweepTargets?: boolean;
  readonly parameters?: readonly Parameter[];
  readonly value?: ValueSlot;
}

const ARITHMETIC = ["+", "-", "*", "/", "^", "<", "<=", ">", ">=", "==", "!=", "..", "by", "within"];
const LOGIC = ["if", "and", "or", "not"];

export function slotAt(cursor: Cursor): Slot {
  const { tokens, index, block, statement } = cursor;
  if (block && (block.open === undefined || index <= block.open)) return headerSlot(cursor, block);
  if (!statement) return { statements: true };
  const written = index - statement.first;
  if (statement.kind === "import") return { statements: written > 1 };
  if ((statement.kind === "sweep" || statement.kind === "optimise") && written <= 2)
    return written === 1 ? { sweepTargets: true } : { keywords: ["in"] };
  const isDefinition = statement.kind === "let" || statement.kind === "setting";
  if (isDefinition && (statement.value === undefined || index < statement.value)) return {};
  if (endsOperand(tokens[index - 1])) return continuation(cursor, statement);
  return new SlotFinder(cursor, statement).at(index);
}

function headerSlot({ tokens, index }: Cursor, block: Block): Slot {
  if (["extends", "for", ","].includes(tokens[index - 1].kind)) return { models: true };
  const joint = block.kind === "model" ? "extends" : "for";
  return index === block.first + 2 ? { keywords: [joint] } : {};
}

/** After a whole value comes the rest of its statement, or the next one. */
function continuation({ tokens, index }: Cursor, statement: Statement): Slot {
  const opener = openBracket(tokens, index, statement.first);
  const kinds = tokens.slice(opener ?? statement.first, index).map(({ kind }) => kind);
  const count = (kind: string): number => kinds.filter((each) => each === kind).length;
  if (count("if") > count("then")) return { keywords: ["then", "and", "or"] };
  if (count("then") > count("else")) return { keywords: ["else"] };
  if (opener !== undefined) return {};
  if (statement.kind === "expect") {
    if (count("=") > count("within")) return { keywords: ["within"] };
    if (!["=", "<", "<=", ">", ">="].some(count)) return {};
  }
  return {
    statements: true,
    keywords: statement.kind === "sweep" && count("..") > count("by") ? ["by"] : [],
  };
}

/** Works outward from a place where a value starts, to whatever says what it must be. */
class SlotFinder {
  private readonly tokens: readonly Token[];

  constructor(
    private readonly cursor: Cursor,
    private readonly statement: Statement,
  ) {
    this.tokens = cursor.tokens;
  }

  at(index: number): Slot {
    const { tokens, statement } = this;
    const { kind } = tokens[index - 1];
    const opener = openBracket(tokens, index, statement.first);
    if (ARITHMETIC.includes(kind) || LOGIC.includes(kind)) {
      const isCondition = LOGIC.includes(kind);
      const around = this.enclosing(index, opener).value;
      const takesLists = around?.takesLists || !around?.type || itemTypeOf(around.type) !== undefined;
      return {
        value: {
          type: isCondition ? "boolean" : "number",
          isCondition,
          timeVarying: around?.timeVarying,
          takesLists,
        },
      };
    }
    if (kind === "then" || kind === "else") return { value: this.at(this.matchingIf(index - 1)).value };
    return this.enclosing(index, opener);
  }

  private matchingIf(branch: number): number {
    const { kind } = this.tokens[branch];
    let open = 0;
    for (let index = branch - 1; index > this.statement.first; index--) {
      if (this.tokens[index].kind === kind) open++;
      else if (this.tokens[index].kind === "if" && open-- === 0) return index;
    }
    return branch;
  }

  private enclosing(index: number, opener: number | undefined): Slot {
    if (opener === undefined) return { value: this.ofStatement(index) };
    const { tokens } = this;
    if (tokens[opener].kind === "[") {
      const list = this.at(opener).value;
      return { value: { type: itemTypeOf(list?.type), timeVarying: list?.timeVarying } };
    }
    if (tokens[opener - 1].kind !== "ID") return { value: this.at(opener).value };

    const { symbols } = this.cursor;
    const outer = this.at(opener - 1).value;
    const meaning = symbols.meaningAt(tokens, opener - 1, outer?.type);
    const timeVarying = outer?.timeVarying;
    const callable = callableOf(meaning);
    // The place settles which `fit` is meant, and so which families are offered.
    const entry =
      (callable && outer?.type && entriesOf(outer.type).find(({ name }) => name === callable.name)) ||
      callable;
    if (entry) return this.ofEntry(entry, opener, index, timeVarying);
    if (meaning.kind === "function") {
      const position = argumentsAfter(tokens, opener).findLastIndex(({ start }) => start <= index);
      const takes = meaning.builtIn.takes?.[position];
      if (takes === "condition") return { value: { type: "boolean", isCondition: true, takesLists: true } };
      return {
        value: { type: takes === "list" ? { listOf: "number" } : "number", timeVarying, takesLists: true },
      };
    }
    return symbols.lets.get(tokens[opener - 1].text)?.declaration.variables ? { value: { timeVarying } } : {};
  }

  private ofStatement(index: number): ValueSlot {
    const { kind, name, first } = this.statement;
    if (kind === "report" || (kind === "expect" && index === first + 1)) return { type: "quantity" };
    if (kind === "expect" || kind === "optimise") return { type: "number" };
    if (kind === "let") return { timeVarying: true };
    if (kind === "setting") return SETTINGS.get(name) ?? {};
    const type = this.cursor.symbols.typeOf(name) ?? "number";
    // A range starts with a number, and a list with a bracket.
    const isBracketed = this.tokens[index]?.kind === "[" && index < this.cursor.index;
    return { type: type === "number" && !isBracketed ? type : { listOf: type } };
  }

  private ofEntry(entry: Callable, opener: number, index: number, timeVarying?: boolean): Slot {
    const args = argumentsAfter(this.tokens, opener);
    const current = args.findLast(({ start }) => start <= index) ?? args[0];
    const slotOf = (parameter: Parameter | undefined): ValueSlot | undefined =>
      parameter && entry.category === "distribution" ? { ...parameter, timeVarying } : parameter;
    if (index >= current.value && current.name)
      return { value: slotOf(entry.parameters.find(({ name }) => name === current.name)) };
    const others = args.filter((each) => each !== current);
    const nameless = others.filter(({ start, name }) => start < current.start && !name).length;
    const unnamed = entry.parameters.filter((parameter) => parameter.unnamed);
    const given = [...others, ...unnamed.slice(0, nameless)].map(({ name }) => name);
    const groups = entry.alternatives ?? [];
    const chosen = groups.flat().filter((name) => given.includes(name));
    const isOpen = (name: string): boolean =>
      !groups.flat().includes(name) ||
      groups.some((group) => [name, ...chosen].every((each) => group.includes(each)));
    const parameters = entry.parameters.filter(
      ({ name, unnamed }) => !unnamed && !given.includes(name) && isOpen(name),
    );
    return { parameters: index === current.start ? parameters : [], value: slotOf(unnamed[nameless]) };
  }
}
