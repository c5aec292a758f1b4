export { orderedArrivalsChance } from "./ordered-arrivals";
export { termsKept, truncationPoints, type Truncation, type TruncationOptions } from "./truncation";
export { RECURRENCES, type Recurrence } from "./recurrences";
