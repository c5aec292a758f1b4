import { AstUtils } from "langium";
import { isSteps, isSweep } from "../../generated/ast";
import { placeOf } from "../../syntax/place";
import { OPTIMISE } from "../../vocabulary";
import { quote } from "../../wording";
import type { Fix, Trouble } from "./fix";

/** Another spelling, a step, a list, or a second `optimise`. */
export function fixOptimise({ node, place }: Trouble): Fix[] {
  const statement = AstUtils.getContainerOfType(node, isSweep);
  if (!statement?.search) return [];
  const word = placeOf(statement, "search");
  const respelt = (text: string): Fix => ({ title: `Change to ${quote(text)}`, place: word, text });
  const { domain } = statement;
  if (place.start === word.start) return [respelt(statement.search === OPTIMISE ? "sweep" : OPTIMISE)];
  if (!isSteps(domain)) return node === domain ? [respelt("sweep")] : [];
  if (!domain.step || place.end !== placeOf(domain).end || place.start <= placeOf(domain.to).end) return [];
  const step = { ...place, start: placeOf(domain.to).end };
  return [{ title: "Remove the step", place: step, text: "" }, respelt("sweep")];
}
