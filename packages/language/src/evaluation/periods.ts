import type { AstNode } from "langium";

/**
 * The first and last dates that the real data gave each call. A file covers the same years whichever claims a resample draws, and
 * a span that shrank with them would raise the rate.
 */
export class Periods {
  private readonly dates = new Map<AstNode, (number | undefined)[]>();
  private readonly turns = new Map<AstNode, number>();

  /** Without the `real` ones, it learns them. */
  constructor(private readonly real?: Periods) {}

  /** A call in a function may come several times. */
  hold(call: AstNode, find: () => number | undefined): number | undefined {
    const turn = this.turns.get(call) ?? 0;
    this.turns.set(call, turn + 1);
    if (this.real) return this.real.dates.get(call)?.[turn] ?? find();
    const date = find();
    this.dates.set(call, [...(this.dates.get(call) ?? []), date]);
    return date;
  }
}
