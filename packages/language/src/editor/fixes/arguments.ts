import type { Parameter } from "@ruin/solver";
import { AstUtils } from "langium";
import { matchArguments } from "../../evaluation/arguments";
import { isArgument, isList, isReference, type Argument, type Reference } from "../../generated/ast";
import { nameOf, placeOf, textOf } from "../../syntax/place";
import { callableNamed, type Callable } from "../../vocabulary";
import { quote, suggestedIn } from "../../wording";
import { exampleArguments, formsOf, writeArgument } from "../snippets";
import { at, type Fix, type Trouble } from "./fix";
import { renamed, textbookName } from "./names";

const SHARES = ["probabilities", "weights"];

export function fixArgument(trouble: Trouble): Fix[] {
  const { node, place } = trouble;
  const [meant] = isArgument(node) ? textbookName(node.$container, trouble.uses.namespace) : [];
  if (meant && node.$container) return [renamed({ ...trouble, place: nameOf(node.$container) }, meant)];
  const argument = AstUtils.getContainerOfType(node, isArgument);
  const owner =
    argument && placeOf(argument).start === place.start && callableNamed(argument.$container.name);
  if (argument && owner) {
    const fixes = argument.name ? fixNamed(argument, owner, trouble) : nameArguments(argument, owner);
    if (fixes.length > 0) return fixes;
  }
  const entry = isReference(node) && callableNamed(node.name);
  return entry ? addMissing(node, entry) : [];
}

/** For each form that agrees with the names given, its parameters that are still open. */
function openParameters(call: Reference, entry: Callable, except?: Argument): Parameter[][] {
  const known = entry.parameters.map(({ name }) => name);
  const given = call.args.flatMap((each) =>
    each !== except && each.name && known.includes(each.name) ? each.name : [],
  );
  return formsOf(entry)
    .filter((form) => given.every((name) => form.some((each) => each.name === name)))
    .map((form) => form.filter(({ name }) => !given.includes(name)));
}

function withoutNames(call: Reference): Argument[] {
  return call.args.filter(({ name }) => !name);
}

/** An argument whose name is unknown, repeated or in conflict. */
function fixNamed(argument: Argument, entry: Callable, trouble: Trouble): Fix[] {
  const call = argument.$container;
  const forms = openParameters(call, entry, argument);
  const open = forms.flat().filter(({ unnamed }) => !unnamed || withoutNames(call).length === 0);
  const names = [...new Set(open.map(({ name }) => name))];
  if (names.includes(argument.name ?? "")) return [];
  const nearest = suggestedIn(trouble.message).filter((name) => names.includes(name));
  const fixes = (nearest.length > 0 ? nearest : names).map((name) => renamed(trouble, name));
  const isNeeded = forms.every((form) => form.some(({ optional, unnamed }) => !optional && !unnamed));
  if (isNeeded || call.args.length === 1) return fixes;
  return [...fixes, removal(argument)];
}

/** Takes its comma with it, so it must not be the only argument. */
export function removal(argument: Argument): Fix {
  const call = argument.$container;
  const index = call.args.indexOf(argument);
  const whole = placeOf(argument);
  const place =
    index > 0
      ? { ...whole, start: placeOf(call.args[index - 1]).end }
      : { ...whole, end: placeOf(call.args[1]).start };
  return { title: `Remove ${quote(textOf(argument))}`, place, text: "" };
}

/** Names all the nameless arguments at once, in the order of each form: `exponential(2)` has two readings. */
function nameArguments(first: Argument, entry: Callable): Fix[] {
  const call = first.$container;
  const nameless = withoutNames(call);
  const whole = placeOf(call);
  const texts = openParameters(call, entry)
    .filter((open) => open.length >= nameless.length && !open[nameless.indexOf(first)].unnamed)
    .map((open) =>
      nameless.reduceRight((text, argument, index) => {
        const start = placeOf(argument).start - whole.start;
        return text.slice(0, start) + writeArgument(open[index], text.slice(start));
      }, textOf(call)),
    );
  return [...new Set(texts)].map((text) => ({ title: `Change to ${quote(text)}`, place: whole, text }));
}

function addMissing(call: Reference, entry: Callable): Fix[] {
  const given = matchArguments(call, entry, () => undefined)?.map(([{ name }]) => name);
  if (!given) return [];
  const example = new Map(exampleArguments(entry));
  // Probabilities pair off with the list that is there.
  const count = call.args.map(({ value }) => value).find(isList)?.items.length;
  if (count)
    for (const name of SHARES)
      if (example.has(name)) example.set(name, `[${Array(count).fill(`1/${count}`).join(", ")}]`);
  // A Pareto's `sd` must be over its mean.
  const valueOf = ({ name, range }: Parameter): string =>
    example.get(name) ?? (range?.below === 1 ? "0.5" : name === "sd" ? "2" : "1");
  const lists = openParameters(call, entry).map((open) =>
    open
      .filter(({ name, optional }) => (!optional || example.has(name)) && !given.includes(name))
      .map((each) => writeArgument(each, valueOf(each)))
      .join(", "),
  );
  if (lists.includes("")) return [];
  const whole = placeOf(call);
  const last = call.args.at(-1);
  return [...new Set(lists)].map((list) => {
    const title = `Add ${quote(list)}`;
    if (last) return { title, place: at(whole, placeOf(last).end), text: `, ${list}` };
    return { title, place: whole, text: `${call.name}(${list})` };
  });
}
