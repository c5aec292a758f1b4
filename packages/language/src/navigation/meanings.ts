import type { ValueType } from "@ruin/solver";
import type { AstNode } from "langium";
import type { Binding } from "../evaluation/bindings";
import { hasType } from "../evaluation/conform";
import { Environment } from "../evaluation/environment";
import { mayGiveWay, meansModel, ownOf, resolve } from "../evaluation/resolver";
import { Runaway } from "../evaluation/runaway";
import { wantedType } from "../evaluation/wanted-type";
import {
  isConditional,
  isGroup,
  isLet,
  isList,
  isModel,
  type Assignment,
  type Let,
  type Model,
  type ModelName,
  type Reference,
  type Sweep,
  type Variable,
} from "../generated/ast";
import { blockOf, Namespace, variablesAt, type Block } from "../program/namespace";
import type { Program } from "../program/program";
import { descendantsOf } from "../syntax/descendants";
import type { SourceFile } from "../syntax/source";
import { SETTINGS } from "../vocabulary";

export type Named = Let | Sweep | Assignment | Variable | Reference | Model | ModelName;

/** What a name stands for, over all the models and scenarios in which it is read. */
export interface Referents {
  /** The user's own declarations. */
  readonly targets: readonly Named[];
  /** With targets too, the name is the user's in some uses and built in in others. */
  readonly isBuiltIn: boolean;
}

const BUILT_IN: Referents = { targets: [], isBuiltIn: true };
const UNKNOWN: Referents = { targets: [], isBuiltIn: false };
const NAMED_TYPES = new Set(["Let", "Sweep", "Assignment", "Variable", "Reference", "Model", "ModelName"]);

/** A half-written declaration may have no name yet. */
export function namedNodes({ root }: SourceFile): Named[] {
  const isNamed = (node: AstNode): node is Named => NAMED_TYPES.has(node.$type) && !!(node as Named).name;
  return descendantsOf(root).filter(isNamed);
}

/** Resolves each name of a program in every run that reads it, even in a branch that is never taken. */
export class Meanings {
  readonly namespace: Namespace;
  private readonly environments = new Map<Block | undefined, Environment[]>();
  private readonly letNames: ReadonlySet<string>;

  constructor(private readonly program: Program) {
    this.namespace = new Namespace([...program.files.keys()]);
    this.letNames = this.namespace.letNames();
  }

  of(node: Named): Referents {
    const { name } = node;
    switch (node.$type) {
      case "Model":
      case "ModelName":
        return own(this.namespace.models.get(name));
      case "Assignment":
        return SETTINGS.has(name) ? BUILT_IN : UNKNOWN;
      case "Variable":
        return isLet(node.$container.$container) ? own(variableNamed(node)) : BUILT_IN;
      case "Reference":
        return this.ofReference(node);
      default:
        return !isLet(node) && this.namespace.settingOf(node) ? BUILT_IN : this.ofDefinition(node);
    }
  }

  /** A `let` or sweep is one with all that it overrides or is overridden by. */
  private ofDefinition(node: Let | Sweep): Referents {
    const block = blockOf(node);
    const latest = block ? this.readers(block).map(({ bindings }) => bindings.own(node.name)) : [];
    return own(node, this.namespace.lets.get(node.name), ...new Set(latest.filter(isOwn)));
  }

  private ofReference(node: Reference): Referents {
    const { name } = node;
    const wanted = wantedType(node, this.namespace);
    const variable = variableNamed(node);
    if (variable) return referentsOf(node, wanted, variable);
    const model = this.namespace.models.get(name);
    if (model && meansModel(node, ownOf(this.namespace.declarationOf(name, node)), wanted)) return own(model);
    const withoutLet = referentsOf(node);
    if (!this.letNames.has(name)) return withoutLet;
    const block = blockOf(node);
    if (!block && !withoutLet.isBuiltIn) return own(this.namespace.lets.get(name));

    const readers = block
      ? this.readers(block)
      : [undefined, ...this.namespace.blocks].flatMap((each) => this.environmentsOf(each));
    const all = readers.map((environment) => {
      const binding = environment.bindings.own(name);
      if (!isOwn(binding)) return withoutLet;
      return referentsOf(node, wanted, binding, (type) => this.suits(binding, type, environment));
    });
    return {
      targets: [...new Set(all.flatMap(({ targets }) => targets))],
      isBuiltIn: all.some(({ isBuiltIn }) => isBuiltIn),
    };
  }

  private suits(binding: Binding, wanted: ValueType, environment: Environment): boolean | undefined {
    // A broken tree has no values.
    if (this.program.faults.length > 0) return false;
    try {
      return hasType(environment.valueOf(binding).value, wanted);
    } catch (error) {
      if (error instanceof Runaway) return undefined;
      throw error;
    }
  }

  /** Wherever a block's expressions are read: in itself, in all that builds on it or holds it, and in their lines. */
  private readers(block: Block): Environment[] {
    if (!isModel(block)) return this.environmentsOf(block);
    return [block, ...this.namespace.users(block)]
      .flatMap((user) => this.environmentsOf(user))
      .filter((environment) =>
        [environment, environment.top].some(({ bindings }) => bindings.lineage.has(block)),
      );
  }

  private modelsOf(block: Block): Model[] {
    return isModel(block)
      ? [block]
      : block.models.flatMap(({ name }) => this.namespace.models.get(name) ?? []);
  }

  private environmentsOf(block: Block | undefined): Environment[] {
    let environments = this.environments.get(block);
    if (!environments) {
      const models = block ? this.modelsOf(block) : [];
      const context = {
        namespace: this.namespace,
        scenario: isModel(block) ? undefined : block,
        overrides: [],
      };
      // A company in between ties its own names to its lines' when it is read by itself.
      environments = (models.length > 0 ? models : [undefined]).flatMap((model) => {
        const top = new Environment({ ...context, model }, "alone", () => undefined);
        const lines = block ? this.namespace.linesOf(block) : [];
        return [top, ...lines.map((line) => top.line(line, line))];
      });
      this.environments.set(block, environments);
    }
    return environments;
  }
}

/** `suits` gives undefined where it cannot tell, and then the name may be either. */
function referentsOf(
  node: Reference,
  wanted?: ValueType,
  declaration?: Let | Sweep | Variable,
  suits?: (wanted: ValueType) => boolean | undefined,
): Referents {
  const declared = ownOf(declaration);
  let isOpen = !!declaration && isResult(node) && mayGiveWay(node, declared);
  const { kind } = resolve(node, declared, wanted, (type) => {
    const answer = suits?.(type);
    isOpen ||= answer === undefined;
    return answer ?? true;
  });
  if (kind === "own") return { ...own(declaration), isBuiltIn: isOpen };
  return kind === "unknown" ? UNKNOWN : BUILT_IN;
}

function own(...targets: (Named | undefined)[]): Referents {
  return { targets: targets.filter((target) => target !== undefined), isBuiltIn: false };
}

function isOwn(binding: Binding | undefined): binding is Let | Sweep {
  return binding?.$type === "Let" || binding?.$type === "Sweep";
}

function variableNamed(node: Named): Variable | undefined {
  return variablesAt(node).find(({ name }) => name === node.name);
}

/** Whether a function gives this back, so that the type wanted of it is up to each caller. */
function isResult({ $container: parent, $containerProperty: property }: AstNode): boolean {
  if (isLet(parent)) return parent.signature !== undefined;
  const passesOn = isGroup(parent) || isList(parent) || (isConditional(parent) && property !== "condition");
  return passesOn && isResult(parent);
}
