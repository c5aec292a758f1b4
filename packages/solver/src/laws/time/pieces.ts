import { bandsOf, type Bands, type Levels } from "./bands";
import { COMPARISONS } from "./evaluate";
import type { BinaryOperator, Expression, UnaryOperator } from "./expression";
import { FaultError, orFault, type Budget } from "./fault";
import { sameFormula, type Formula } from "./formula";
import { roundTimeBetween } from "./times";
import { steadyValue } from "./varying";

/** A stretch of time [start, end) inside which an expression equals one smooth formula. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  readonly formula: Formula;
}

/**
 * Tiles [start, end), which is not empty, with smooth pieces. What the expression is at a single time between
 * two of them is ignored, which makes it right-continuous. Throws a `FaultError` where it is undefined.
 */
export function splitIntoPieces(expression: Expression, start: number, end: number, budget: Budget): Piece[] {
  return new Splitter(budget).split(expression, start, end);
}

/** Far beyond the rounding of a time, and too short to hold many pieces. */
const LOOK_AHEAD = 1e-10;

/** The formula that holds just after a time, if the expression is defined there. */
export function formulaAfter(expression: Expression, time: number, budget: Budget): Formula | undefined {
  // Next to 0, the share of a time underflows.
  const end = time + Math.max(LOOK_AHEAD * (time || 1), Number.MIN_VALUE);
  const pieces = orFault(() => splitIntoPieces(expression, time, end, budget));
  if (!(pieces instanceof FaultError)) return pieces[0].formula;
  if ("time" in pieces.fault) return undefined;
  throw pieces;
}

class Splitter {
  /** Where a root meets 0, as in sqrt((t - 1)^2): the formula stays the same, but is not smooth. */
  private readonly corners = new Set<number>();

  constructor(private readonly budget: Budget) {}

  split(expression: Expression, start: number, end: number): Piece[] {
    this.budget.spend(1);
    if (typeof expression === "number" || expression.op === "t") return [{ start, end, formula: expression }];
    if (expression.op === "if") {
      return this.choose(expression.condition, expression.ifTrue, expression.ifFalse, start, end);
    }
    if ("operand" in expression) {
      return this.join(this.split(expression.operand, start, end), (x) => this.unary(expression.op, x));
    }
    const { op, left, right } = expression;
    if (op === "and" || op === "or") {
      const second: Expression = { op: "!=", left: right, right: 0 };
      return op === "and"
        ? this.choose(left, second, 0, start, end)
        : this.choose(left, 1, second, start, end);
    }
    return this.join(this.split(left, start, end), (x) =>
      this.join(this.split(right, x.start, x.end), (y) => this.binary(op, x.formula, y)),
    );
  }

  /** A branch is only looked at where it is taken: elsewhere it may be undefined. */
  private choose(
    condition: Expression,
    yes: Expression,
    no: Expression,
    start: number,
    end: number,
  ): Piece[] {
    const verdicts = this.split({ op: "!=", left: condition, right: 0 }, start, end);
    return this.join(verdicts, (verdict) =>
      this.split(verdict.formula ? yes : no, verdict.start, verdict.end),
    );
  }

  private unary(op: UnaryOperator, piece: Piece): Piece[] {
    const { start, end, formula: operand } = piece;
    switch (op) {
      case "floor":
      case "ceil":
        return this.byPlace(piece, "integers", (place) => Math[op](place) + 0);
      case "abs":
        return this.byPlace(piece, "zero", (sign) => (sign < 0 ? { op: "negate", operand } : operand));
      case "not":
        return this.byPlace(piece, "zero", (sign) => Number(sign === 0));
      case "sqrt":
        return this.root(piece, { op, operand });
      case "log":
        this.forbidZero(this.signsOfNonNegative(piece).contacts);
        return [{ start, end, formula: { op, operand } }];
      default:
        return [{ start, end, formula: { op, operand } }];
    }
  }

  private binary(op: Exclude<BinaryOperator, "and" | "or">, left: Formula, piece: Piece): Piece[] {
    const { start, end, formula: right } = piece;
    switch (op) {
      case "+":
      case "-":
      case "*":
        return [{ start, end, formula: { op, left, right } }];
      case "/":
        if (typeof right !== "number") this.forbidZero(this.bands(piece, "zero").contacts);
        return [{ start, end, formula: { op, left, right } }];
      case "^":
        return this.power({ start, end, formula: left }, right);
      default:
        return this.byPlace({ start, end, formula: { op: "-", left, right } }, "zero", (sign) => {
          if (op === "min") return sign <= 0 ? left : right;
          if (op === "max") return sign >= 0 ? left : right;
          return Number(COMPARISONS[op](sign, 0));
        });
    }
  }

  private power(base: Piece, exponent: Formula): Piece[] {
    const constant = steadyValue(exponent);
    const formula: Formula = { op: "^", left: base.formula, right: constant ?? exponent };
    if (constant !== undefined && constant < 0) this.forbidZero(this.bands(base, "zero").contacts);
    return Number.isInteger(constant)
      ? [{ start: base.start, end: base.end, formula }]
      : this.root(base, formula);
  }

  private root(base: Piece, formula: Formula): Piece[] {
    const { contacts } = this.signsOfNonNegative(base);
    contacts.forEach((time) => this.corners.add(time));
    return [...contacts, base.end].map((end, i) => ({ start: contacts[i - 1] ?? base.start, end, formula }));
  }

  private signsOfNonNegative(piece: Piece): Bands {
    const signs = this.bands(piece, "zero");
    const negative = signs.bands.find(({ place }) => place < 0);
    if (!negative) return signs;
    // The start itself is still defined, so name a time soon after it.
    const soon = negative.start + (negative.end - negative.start) / 100;
    throw new FaultError({ kind: "undefined", time: roundTimeBetween(negative.start, soon) });
  }

  /** A zero at an end of the piece is left to the caller: min(1 / t, 5) has a value at 0. */
  private forbidZero(contacts: readonly number[]): void {
    if (contacts.length > 0) throw new FaultError({ kind: "undefined", time: contacts[0] });
  }

  private bands({ formula, start, end }: Piece, levels: Levels): Bands {
    return bandsOf(formula, levels, start, end, this.budget);
  }

  private byPlace(piece: Piece, levels: Levels, formulaAt: (place: number) => Formula): Piece[] {
    const { bands } = this.bands(piece, levels);
    return bands.map(({ start, end, place }) => ({ start, end, formula: formulaAt(place) }));
  }

  /** Splits each piece further, and merges neighbours that have the same formula. */
  private join(pieces: readonly Piece[], refine: (piece: Piece) => Piece[]): Piece[] {
    const joined: Piece[] = [];
    for (const piece of pieces) {
      for (const part of refine(piece)) {
        this.budget.spend(1);
        const last = joined.at(-1);
        if (last && !this.corners.has(part.start) && sameFormula(last.formula, part.formula)) {
          joined[joined.length - 1] = { start: last.start, end: part.end, formula: last.formula };
        } else joined.push(part);
      }
      this.budget.allowPieces(joined.length);
    }
    return joined;
  }
}
