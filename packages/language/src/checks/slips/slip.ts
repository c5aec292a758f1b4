import type { Use } from "../../evaluation/value";
import type { Fault } from "../../fault";
import type { Block } from "../../program/namespace";
import { contains, placeOf, type Place } from "../../syntax/place";

/** A change that mends a slip: new text for a place, or a further statement for a block. */
export type Remedy = { readonly title: string; readonly text: string } & (
  { readonly place: Place } | { readonly block: Block }
);

/** Something legal that is seldom meant, and whose answer looks like any other. */
export interface Slip {
  readonly warning: Fault;
  /** The likeliest first. They are only worked out when the editor asks. */
  remedies(): Remedy[];
}

export function warningAt(place: Place, { node }: Use, code: Fault["code"], message: string): Fault {
  const use = placeOf(node);
  return { code, severity: "warning", message, place, use: contains(use, place) ? undefined : use };
}
