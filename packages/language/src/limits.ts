/** Past any of these, the language refuses with a `limit` error. */
export const LIMITS = {
  sourceBytes: 2 ** 20,
  nesting: 100,
  sweepPoints: 100_000,
  /** The same beside an `optimise`, which tries about a hundred values at each. */
  optima: 1_000,
  /** Over all the scenarios, models, points and quantities of a file, which are held at once. */
  rows: 500_000,
  /** Evaluation steps for one sweep point, or for one block checked by itself. */
  stepsPerPoint: 1_000_000,
  stepsPerModel: 50_000_000,
  /** Expressions, names and calls in progress at once. Well short of the end of the stack. */
  evaluationDepth: 800,
  /** Terms of a function of time, once its names and calls are written out. */
  timeTerms: 10_000,
  /** Numbers and entries in one value, once its names are written out. */
  valueParts: 1_000_000,
  /** Elements that operations on lists work through at one point: a second or so, and 400 MB at worst. */
  elementsPerPoint: 50_000_000,
  elementsPerModel: 400_000_000,
  /** Values in the lists that are worked out for one model, over all its points. Each takes some 40 bytes. */
  keptElements: 12_000_000,
} as const;
