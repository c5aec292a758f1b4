import { basename } from "node:path";
import type { AstNode } from "langium";
import { isReserved } from "../evaluation/resolver";
import { errorAt, type FaultSink } from "../fault";
import {
  isAssignment,
  isLet,
  isModel,
  isSteps,
  isSweep,
  type Assignment,
  type Let,
  type Model,
  type Sweep,
} from "../generated/ast";
import type { Block, Namespace } from "../program/namespace";
import { lineOf, nameOf, placeOf, sourceOf } from "../syntax/place";
import type { SourceFile } from "../syntax/source";
import { OPTIMISE, RESERVED_SETTINGS, SCHEDULE, SCHEDULED_SETTINGS, TIME } from "../vocabulary";
import { quote } from "../wording";

type Named = AstNode & { readonly name: string };

/** Finds what is declared twice, misplaced or circular in one file. */
export function checkStructure(file: SourceFile, namespace: Namespace, report: FaultSink): void {
  const { lets, models, scenarios } = file.root;
  const roots = namespace.files.map(({ root }) => root);
  const advice = "Rename one, or set it again inside a model or scenario.";
  checkUnique(
    roots.flatMap((root) => root.lets),
    report,
    advice,
  );
  checkUnique(
    roots.flatMap((root) => root.models),
    report,
    "Rename one, or use `extends`.",
  );
  checkUnique(scenarios, report, "Rename one.");
  for (const declaration of lets) checkLet(declaration, report);
  for (const model of models) checkLineage(model, namespace, report);
  for (const scenario of scenarios) {
    checkUnique(scenario.models, report);
    if (scenario.name.trim() === "") report(errorAt(nameOf(scenario), "syntax", "A scenario needs a name."));
  }
  for (const block of [...models, ...scenarios]) checkBlock(block, namespace, report);
}

function checkUnique(declarations: readonly Named[], report: FaultSink, advice = "Remove one."): void {
  const firsts = new Map<string, Named>();
  for (const declaration of declarations) {
    const first = firsts.get(declaration.name);
    if (!first) {
      firsts.set(declaration.name, declaration);
      continue;
    }
    const file = sourceOf(first) === sourceOf(declaration) ? "" : ` of ${basename(sourceOf(first).path)}`;
    const message = `${quote(first.name)} is already given on line ${lineOf(nameOf(first))}${file}. ${advice}`;
    report(errorAt(nameOf(declaration), "duplicate", message));
  }
}

function checkLet(declaration: Let, report: FaultSink): void {
  const { name } = declaration;
  if (RESERVED_SETTINGS.has(name)) {
    const message = `${quote(name)} is a setting. Set it without \`let\` in a model or scenario, or choose another name.`;
    report(errorAt(nameOf(declaration), "duplicate", message));
  } else if (isReserved(name)) {
    const message = `${quote(name)} is built in${name === TIME ? ": it is time" : ""}. Choose another name.`;
    report(errorAt(nameOf(declaration), "duplicate", message));
  }
  checkUnique(declaration.signature?.variables ?? [], report, "Rename one.");
}

function checkLineage(model: Model, namespace: Namespace, report: FaultSink): void {
  const lineage = namespace.lineage(model);
  const last = lineage[lineage.length - 1];
  const isCircle = last.base && namespace.models.get(last.base.name) === model;
  const isFirst = lineage.every((other) => placeOf(other).start >= placeOf(model).start);
  if (model.base && isCircle && isFirst) {
    const circle = [...lineage, model].map(({ name }) => name).join(" → ");
    report(
      errorAt(model.base, "cycle", `${quote(model.name)} extends itself: ${circle}. Remove one \`extends\`.`),
    );
  }
}

function checkBlock(block: Block, namespace: Namespace, report: FaultSink): void {
  const assignments = block.members.filter(isAssignment);
  const sweeps = block.members.filter(isSweep);
  checkUnique(block.members.filter(isLet), report);
  for (const layer of [assignments, sweeps]) {
    checkUnique(layer, report);
    checkSchedule(layer, report);
  }
  if (!isModel(block)) checkSearches(sweeps, report);
  for (const member of block.members) {
    if (isLet(member)) checkLet(member, report);
    else if (isAssignment(member)) checkSignature(member, namespace, report);
    else if (isModel(block)) {
      const keyword = (isSweep(member) && member.search) || member.$type.toLowerCase();
      const place = placeOf(member);
      const message = `${quote(keyword)} belongs in a scenario, not in a model.`;
      report(errorAt({ ...place, end: place.start + keyword.length }, "syntax", message));
    }
  }
}

function checkSearches(sweeps: readonly Sweep[], report: FaultSink): void {
  const searches = sweeps.filter(({ search }) => search);
  for (const statement of searches) {
    const { search = "", domain, name } = statement;
    const word = placeOf(statement, "search");
    if (search !== OPTIMISE) {
      const sense = search.startsWith("opt")
        ? ""
        : " The first quantity says whether less or more is better.";
      report(errorAt(word, "syntax", `Write ${quote(OPTIMISE)}, not ${quote(search)}.${sense}`));
    } else if (statement !== searches[0] && name !== searches[0].name) {
      const message =
        `A scenario can optimise only one name, and line ${lineOf(nameOf(searches[0]))} has ${quote(searches[0].name)}. ` +
        `Sweep ${quote(name)}: each of its values then gets an optimum.`;
      report(errorAt(word, "duplicate", message));
    }
    if (!isSteps(domain)) {
      const message =
        "`optimise` takes a range such as `0..10`. To compare the values of a list, use `sweep`.";
      report(errorAt(domain, "type", message));
    } else if (domain.step) {
      const { source, end } = placeOf(domain);
      const by = source.lexed.tokens.find(({ start }) => start >= placeOf(domain.to).end);
      const message = "`optimise` chooses its own steps. Remove `by`, or use `sweep`.";
      report(errorAt({ source, start: by?.start ?? end, end }, "syntax", message));
    }
  }
}

function checkSchedule(layer: readonly Named[], report: FaultSink): void {
  const schedule = layer.find(({ name }) => name === SCHEDULE.name);
  if (!schedule) return;
  for (const other of layer.filter(({ name }) => SCHEDULED_SETTINGS.includes(name))) {
    const later = layer.indexOf(other) > layer.indexOf(schedule) ? other : schedule;
    const message =
      `\`h(t)\` stands for both \`capital\` and \`premium\`, so one block cannot hold it and ${quote(other.name)}. ` +
      "Remove one.";
    report(errorAt(nameOf(later), "duplicate", message));
  }
}

export function checkSignature(assignment: Assignment, namespace: Namespace, report: FaultSink): void {
  const { name, signature } = assignment;
  if (name === SCHEDULE.name) {
    if (signature?.variables.map((variable) => variable.name).join() === TIME) return;
    report(
      errorAt(signature ?? nameOf(assignment), "syntax", "`h` is a function of time. Write `h(t) = …`."),
    );
  } else if (signature && namespace.settingOf(assignment)) {
    const message = `${quote(name)} is not a function. Write ${quote(`${name} = …`)}, or \`h(t) = …\` for a premium that varies.`;
    report(errorAt(signature, "syntax", message));
  }
}
