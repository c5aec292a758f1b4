import { readSettings } from "../../checks/readings";
import { findSlips, SLIP_SETTINGS } from "../../checks/slips";
import { askQuestions } from "../../evaluation/questions";
import type { FaultCode } from "../../fault";
import { isExpect, isModelName, isReport } from "../../generated/ast";
import { contains, placeOf, type Place } from "../../syntax/place";
import { addTo, type Fix, type Fixer } from "./fix";

/** Finds the slip again, and offers those of its remedies that suit every point at which it shows. */
export function fixSlip(code: FaultCode): Fixer {
  return ({ node, place, uses }) => {
    const runs = uses.runsOf(node).filter(({ model }) => !isModelName(node) || model?.name === node.name);
    const asked = runs.flatMap(
      ({ scenario }) => scenario?.members.filter((each) => isReport(each) || isExpect(each)) ?? [],
    );
    const isShown = (at?: Place): boolean => !!at && contains(at, place) && contains(place, at);
    const { readings } = uses.survey(runs, [...SLIP_SETTINGS, ...asked], ({ environment, scenario }) =>
      findSlips(readSettings(environment), scenario && askQuestions(scenario, environment.top)).filter(
        ({ warning }) =>
          warning.code === code && (isModelName(node) || isShown(warning.place) || isShown(warning.use)),
      ),
    );
    const fixes = readings
      .flatMap(({ result }) => result.remedies())
      .filter((remedy) => ("block" in remedy ? placeOf(remedy.block) : remedy.place).source === place.source)
      .map((remedy): Fix => ("block" in remedy ? addTo(remedy.block, [remedy.text], remedy.title) : remedy));
    // A swept threshold, for one, asks for another count at each point.
    return fixes.filter((fix) =>
      fixes.every((other) => other.place.start !== fix.place.start || other.text === fix.text),
    );
  };
}
