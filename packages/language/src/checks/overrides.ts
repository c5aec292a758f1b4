import { AstUtils } from "langium";
import { BUILT_IN_MEANINGS } from "../evaluation/resolver";
import { errorAt, type FaultSink } from "../fault";
import { isReference, type Assignment } from "../generated/ast";
import type { Namespace } from "../program/namespace";
import { nameOf } from "../syntax/place";
import { Source } from "../syntax/source";
import { SETTINGS } from "../vocabulary";
import { didYouMean, quote } from "../wording";
import { checkSignature } from "./structure";

/** Reads the values given from outside the file, as `name = value`, and keeps those that are sound. */
export function readOverrides(
  overrides: ReadonlyMap<string, string>,
  namespace: Namespace,
  report: FaultSink,
): Assignment[] {
  const names = new Set([...namespace.letNames(), ...SETTINGS.keys()]);

  return [...overrides].flatMap(([target, value]) => {
    const source = new Source<Assignment>("", `${target} = ${value}`, "Assignment");
    const faults = [...source.faults];
    const assignment = source.root;
    if (faults.length === 0) {
      checkSignature(assignment, namespace, (fault) => faults.push(fault));
      const variables = assignment.signature?.variables.map(({ name }) => name) ?? [];
      const references = AstUtils.streamAllContents(assignment).filter(isReference);
      const used = references.filter(
        ({ name }) =>
          !BUILT_IN_MEANINGS.has(name) && !variables.includes(name) && !namespace.models.has(name),
      );
      for (const node of [assignment, ...used].filter(({ name }) => !names.has(name))) {
        const message = `${quote(node.name)} is neither a \`let\` nor a setting. ${didYouMean(node.name, names, "")}`;
        faults.push(errorAt(nameOf(node), "unknown-name", message.trim()));
      }
    }
    faults.forEach(report);
    return faults.length === 0 ? [assignment] : [];
  });
}
