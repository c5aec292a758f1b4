import { NEGATIVE_ADVICE, withoutNegatives } from "../../evaluation/lists/in-entries";
import { isArgument, isStringLiteral } from "../../generated/ast";
import { textOf } from "../../syntax/place";
import { quote, suggestedIn } from "../../wording";
import type { Fix, Trouble } from "./fix";

export function fixNegativeAmounts({ node, place, message, uses }: Trouble): Fix[] {
  const isTaken = uses.namespace.letNames().has("where");
  if (!message.includes(NEGATIVE_ADVICE) || !isArgument(node.$container) || isTaken) return [];
  return [{ title: "Leave out the negative amounts", place, text: withoutNegatives(textOf(node)) }];
}

/** A text that no row has. */
export function fixLabel({ node, place, message }: Trouble): Fix[] {
  if (!isStringLiteral(node)) return [];
  return suggestedIn(message).map((label) => {
    const text = `"${label.replace(/["\\]/g, "\\$&")}"`;
    return { title: `Change to ${quote(text)}`, place, text };
  });
}
