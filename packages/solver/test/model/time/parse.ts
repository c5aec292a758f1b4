import type { BinaryOperator, Expression, UnaryOperator } from "../../../src/laws/time/expression";

const LEVELS = [["or"], ["and"], ["<", "<=", ">", ">=", "==", "!="], ["+", "-"], ["*", "/"]];

/** Reads a function of time in the notation of a model file, so that tests need not spell out trees. */
export function h(source: string): Expression {
  const tokens = source.match(/[\d.]+(e-?\d+)?|[a-z]+|[<>=!]=|\S/g)!;
  const take = (...options: string[]) => (options.includes(tokens[0]) ? tokens.shift() : undefined);
  const after = (token: string) => {
    if (!take(token)) throw new SyntaxError(`Expected ${token} in ${source}`);
    return binary(0);
  };
  const closed = (expression: Expression) => {
    tokens.shift();
    return expression;
  };

  function binary(level: number): Expression {
    if (level === LEVELS.length) return unary();
    let left = binary(level + 1);
    for (let op; (op = take(...LEVELS[level]));) {
      left = { op: op as BinaryOperator, left, right: binary(level + 1) };
    }
    return left;
  }

  function unary(): Expression {
    if (take("-")) return { op: "negate", operand: unary() };
    const left = primary();
    return take("^") ? { op: "^", left, right: unary() } : left;
  }

  function primary(): Expression {
    if (tokens[0] === "(") return closed(after("("));
    if (tokens[0] === "if") {
      return { op: "if", condition: after("if"), ifTrue: after("then"), ifFalse: after("else") };
    }
    const word = tokens.shift()!;
    if (word === "t") return { op: "t" };
    if (word === "pi") return Math.PI;
    if (word === "infinity") return Infinity;
    if (word === "min" || word === "max") return closed({ op: word, left: after("("), right: after(",") });
    return /^[a-z]/.test(word) ? closed({ op: word as UnaryOperator, operand: after("(") }) : Number(word);
  }

  const expression = binary(0);
  if (tokens.length > 0) throw new SyntaxError(`Unexpected ${tokens[0]} in ${source}`);
  return expression;
}
