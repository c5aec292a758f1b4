export const MAX_NODES = 10_000;
export const MAX_DEPTH = 500;

const operators = (names: string, parts: readonly string[]): [string, readonly string[]][] =>
  names.split(" ").map((name) => [name, parts]);

const PARTS = new Map<unknown, readonly string[]>([
  ...operators("t", []),
  ...operators("negate not exp log sqrt abs floor ceil sin cos", ["operand"]),
  ...operators("+ - * / ^ min max and or < <= > >= == !=", ["left", "right"]),
  ...operators("if", ["condition", "ifTrue", "ifFalse"]),
]);

export type ShapeFault =
  | { readonly kind: "too-large" }
  /** `path` leads to the part that is no expression. */
  | { readonly kind: "malformed"; readonly path: readonly string[] };

/** Why data from a caller is not an `Expression` of a size that can be analysed. Cycles are too large. */
export function shapeFault(value: unknown): ShapeFault | undefined {
  let nodes = 0;
  const path: string[] = [];
  const visit = (node: unknown): ShapeFault | undefined => {
    if (++nodes > MAX_NODES || path.length > MAX_DEPTH) return { kind: "too-large" };
    if (typeof node === "number") return undefined;
    const fields = (typeof node === "object" && node !== null ? node : {}) as Record<string, unknown>;
    const parts = PARTS.get(fields.op);
    if (!parts || Object.keys(fields).length > parts.length + 1) return { kind: "malformed", path };
    for (const part of parts) {
      path.push(part);
      const fault = visit(fields[part]);
      if (fault) return fault;
      path.pop();
    }
    return undefined;
  };
  return visit(value);
}
