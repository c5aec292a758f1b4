import type { Finding } from "../catalog/entry";
import { methodError } from "../catalog/findings";
import { findMethod, METHODS } from "../methods";
import { applies, featuresIn, obstacleTo } from "../methods/method";
import type { NetProblem } from "../problem";
import { toRuinProblem } from "../process/compile";
import type { RuinProblem } from "../process/ruin-problem";
import { findQuantity, type Quantity } from "../quantities";

export function checkMethodApplies(problem: NetProblem, quantities: readonly Quantity[]): Finding[] {
  const plain = quantities.filter(({ kind }) => !findQuantity(kind).recast);
  const findings = plain.length > 0 || quantities.length === 0 ? checkAsked(problem, plain) : [];
  for (const quantity of quantities) {
    const recast = findings.length === 0 && findQuantity(quantity.kind).recast?.(problem);
    if (!recast) continue;
    const aside = `For \`${quantity.kind}\`, which sets the premium aside`;
    for (const finding of checkAsked(recast, [quantity]))
      findings.push({ ...finding, message: `${aside}: ${finding.message}` });
  }
  return findings;
}

function checkAsked(problem: NetProblem, quantities: readonly Quantity[]): Finding[] {
  const asked = ruinProblemOf(problem, quantities);
  if (asked.cells.length === 0) return [];
  const spec = problem.method;
  if (spec && spec.kind !== "auto") {
    const obstacle = obstacleTo(findMethod(spec.kind), asked, spec);
    if (obstacle === undefined) return [];
    const others = METHODS.filter((method) => !obstacleTo(method, asked));
    const names = others.map(({ name }) => (name === spec.kind ? `${name} without arguments` : name));
    const advice =
      names.length > 0 ? `Methods that do: ${names.join(", ")}.` : "No other method does either.";
    return [
      methodError(["method"], `The method ${spec.kind} does not apply, because ${obstacle}. ${advice}`),
    ];
  }

  if (anyMethodApplies(asked)) return [];
  const byReason = new Map<string | undefined, string[]>();
  for (const method of METHODS) {
    const reason = obstacleTo(method, asked);
    byReason.set(reason, [...(byReason.get(reason) ?? []), method.name]);
  }
  const reasons = [...byReason].map(([reason, names]) => `${names.join(", ")}: ${reason}`);
  const why = `(${reasons.join("; ")}).`;
  const wouldDo = (change: Partial<NetProblem>): boolean =>
    problem.horizon === Infinity && anyMethodApplies(ruinProblemOf({ ...problem, ...change }, quantities));
  if (wouldDo({ horizon: 0 })) {
    const atYearEnds = { ...problem.model, ruinCheck: { kind: "every", step: 1 } } as const;
    const other = wouldDo({ model: atYearEnds }) ? ", or `ruin_check = every(1)`" : "";
    return [methodError(["horizon"], `No method applies over all time. Use a finite horizon${other} ${why}`)];
  }
  return [methodError(["model"], `No method applies ${why}`)];
}

function ruinProblemOf(problem: NetProblem, quantities: readonly Quantity[]): RuinProblem {
  const asked: readonly Quantity[] = quantities.length > 0 ? quantities : [{ kind: "ruin" }];
  const cells = asked.flatMap((quantity) => findQuantity(quantity.kind).cells?.(problem, quantity) ?? []);
  return toRuinProblem(problem, cells, Infinity);
}

function anyMethodApplies(problem: RuinProblem): boolean {
  // The most general methods come last, and have the least to look at.
  const features = featuresIn(problem);
  return METHODS.findLastIndex((method) => applies(method, problem, features)) >= 0;
}
