import { AstUtils } from "langium";
import { isArgument } from "../../generated/ast";
import { placeOf, textOf } from "../../syntax/place";
import { quote } from "../../wording";
import type { Fix, Trouble } from "./fix";

/** `min(lognormal(…), 1000)` is a policy limit. */
export function fixCappedDistribution({ node, place, uses }: Trouble): Fix[] {
  const call = AstUtils.getContainerOfType(node, isArgument)?.$container;
  if (call?.name !== "min" || call.args.length !== 2 || call.args.some(({ name }) => name)) return [];
  const operands = call.args.map(({ value }) => value);
  const losses = operands.find(
    (operand) => placeOf(operand).start <= place.start && place.end <= placeOf(operand).end,
  );
  const limit = operands.find((operand) => operand !== losses);
  const kinds = operands.map((operand) =>
    uses.valuesOf(operand, (value) => value.type === "spec" && value.entry?.category === "distribution"),
  );
  const isDistribution = kinds.map(({ readings }) => readings[0]?.result === true);
  if (!losses || !limit || operands.some((operand, i) => isDistribution[i] !== (operand === losses)))
    return [];
  const text = `layer(${textOf(losses)}, limit: ${textOf(limit)})`;
  return [{ title: `Cap each claim with ${quote("layer")}`, place: placeOf(call), text }];
}
