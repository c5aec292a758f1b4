// Writes what the solver's messages about treaties say to write.
import { AstUtils } from "langium";
import {
  isArgument,
  isList,
  isNumberLiteral,
  isReference,
  type Argument,
  type Reference,
} from "../../generated/ast";
import { descendantsOf } from "../../syntax/descendants";
import { placeOf, textOf } from "../../syntax/place";
import { quote } from "../../wording";
import { removal } from "./arguments";
import { at, type Fix, type Trouble } from "./fix";

const LAYER = "excess_of_loss";

/** Undefined for any other trouble with an argument. */
export function fixProgramme(trouble: Trouble): Fix[] | undefined {
  const { node, message } = trouble;
  if (message.includes("Put the `stop_loss` last")) return moveStopLoss(trouble);
  const argument = AstUtils.getContainerOfType(node, isArgument);
  const layer = argument?.$container;
  if (!argument || !layer) return undefined;
  const prices = ["loading", "cost"].flatMap((name) => argumentOf(layer, name) ?? []);
  if (prices.length === 2 && prices.includes(argument)) return prices.map(removal);
  if (layer.name !== LAYER) return undefined;
  if (message.includes("may not overlap")) return partLayers(layer, message);
  const count = /Write `reinstatements: (\d+)`/.exec(message)?.[1];
  if (count) return setArgument(layer, "reinstatements", count);
  if (!message.includes("Give a finite `limit`")) return undefined;
  const retention = argumentOf(layer, "retention")?.value;
  const limit = isNumberLiteral(retention) && retention.value > 0 ? textOf(retention) : "1";
  return [...setArgument(layer, "limit", limit), removal(argument)];
}

function argumentOf(call: Reference, name: string): Argument | undefined {
  return call.args.find((each) => each.name === name);
}

/** A formula or a name is left alone, since a number would cut it off from what it follows. */
function setArgument(call: Reference, name: string, value: string, where = ""): Fix[] {
  const written = `${name}: ${value}`;
  const old = argumentOf(call, name);
  if (old) {
    const isPlain = isNumberLiteral(old.value) || textOf(old.value) === "infinity";
    return isPlain
      ? [{ title: `Change to ${quote(written)}${where}`, place: placeOf(old.value), text: value }]
      : [];
  }
  const before = placeOf(argumentOf(call, name === "limit" ? "retention" : "limit") ?? call.args[0]);
  return [{ title: `Add ${quote(written)}${where}`, place: at(before, before.end), text: `, ${written}` }];
}

/** Raises this layer, or ends the one below. */
function partLayers(layer: Reference, message: string): Fix[] {
  // The numbers are those of one point of a sweep, and would not suit the others.
  if (/\(In model .*, at /.test(message)) return [];
  const retention = /`retention: ([^`]+)` here/.exec(message)?.[1];
  const [, limit, from] = /`limit: ([^`]+)` in the layer from (\S+?)\.(?: |$)/.exec(message) ?? [];
  const startsThere = (call: Reference): boolean => {
    const start = argumentOf(call, "retention")?.value;
    return call.name === LAYER && isNumberLiteral(start) && start.value === Number(from);
  };
  const scopes = [layer.$container, AstUtils.findRootNode(layer)].filter((scope) => scope !== undefined);
  const [below] =
    scopes
      .map((scope) => descendantsOf(scope).filter(isReference).filter(startsThere))
      .find(({ length }) => length === 1) ?? [];
  return [
    ...(retention ? setArgument(layer, "retention", retention) : []),
    ...(below ? setArgument(below, "limit", limit, ` in the layer from ${from}`) : []),
  ];
}

/** Only the items move: the commas, comments and line breaks between them stay. */
function moveStopLoss({ node, uses }: Trouble): Fix[] {
  const list = node.$container;
  if (!isList(list)) return [];
  const isStopLoss = (item: (typeof list.items)[number]): boolean =>
    uses.valuesOf(item, (value) => value.type === "spec" && value.data.kind === "stop_loss").readings[0]
      ?.result;
  const last = list.items.filter(isStopLoss);
  const order = [...list.items.filter((item) => !last.includes(item)), ...last];
  if (order.every((item, index) => item === list.items[index])) return [];
  const places = list.items.map((item) => placeOf(item));
  const { text: source } = places[0].source;
  const text = order
    .map(
      (item, index) =>
        textOf(item) + source.slice(places[index].end, places[index + 1]?.start ?? places[index].end),
    )
    .join("");
  return [
    { title: "Put the `stop_loss` last", place: { ...places[0], end: places[places.length - 1].end }, text },
  ];
}
