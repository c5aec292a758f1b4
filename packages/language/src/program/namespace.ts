import type { Parameter } from "@ruin/solver";
import { AstUtils, type AstNode } from "langium";
import {
  isLet,
  isModel,
  isScenario,
  isSweep,
  type Assignment,
  type Let,
  type Model,
  type Scenario,
  type Sweep,
  type Variable,
} from "../generated/ast";
import type { SourceFile } from "../syntax/source";
import { RESERVED_SETTINGS, SETTINGS } from "../vocabulary";
import { DataReader } from "./data-reader";
import { namedLines } from "./named-lines";

export type Block = Model | Scenario;

export function blockOf(node: AstNode): Block | undefined {
  return AstUtils.getContainerOfType(node, (parent) => isModel(parent) || isScenario(parent));
}

/** The variables of the function in which a node stands. */
export function variablesAt(node: AstNode): readonly Variable[] {
  return AstUtils.getContainerOfType(node, isLet)?.signature?.variables ?? [];
}

function letsOf(blocks: readonly Block[]): Let[] {
  return blocks.flatMap(({ members }) => members.filter(isLet));
}

function byName<T extends { name: string }>(declarations: readonly T[]): Map<string, T> {
  const map = new Map<string, T>();
  for (const declaration of declarations)
    if (!map.has(declaration.name)) map.set(declaration.name, declaration);
  return map;
}

/** The declarations of a file and of all that it imports. Of two with one name, the first counts. */
export class Namespace {
  readonly lets: ReadonlyMap<string, Let>;
  readonly models: ReadonlyMap<string, Model>;
  readonly scenarios: readonly Scenario[];
  private readonly letsByBlock = new Map<Block, ReadonlyMap<string, Let>>();
  private readonly linesByBlock = new Map<Block, readonly Model[]>();
  private allLetNames?: ReadonlySet<string>;
  private usersByModel?: Map<Model, Block[]>;

  constructor(
    readonly files: readonly SourceFile[],
    readonly data: DataReader = new DataReader(files.at(-1)),
  ) {
    this.lets = byName(files.flatMap((file) => file.root.lets));
    this.models = byName(files.flatMap((file) => file.root.models));
    this.scenarios = files.flatMap((file) => file.root.scenarios);
  }

  get blocks(): Block[] {
    return [...this.models.values(), ...this.scenarios];
  }

  /** The name of every `let`, wherever it stands. */
  letNames(): ReadonlySet<string> {
    return (this.allLetNames ??= new Set([
      ...this.lets.keys(),
      ...letsOf(this.blocks).map(({ name }) => name),
    ]));
  }

  /** The setting that a definition sets. A sweep or an override means a `let` of the same name, if there is one. */
  settingOf(definition: Let | Assignment | Sweep): Parameter | undefined {
    const { name } = definition;
    const setting = SETTINGS.get(name);
    if (!setting || RESERVED_SETTINGS.has(name)) return setting;
    if (isLet(definition)) return undefined;
    const block = blockOf(definition);
    const isOwn = block ? isSweep(definition) && this.letsIn(block).has(name) : this.letNames().has(name);
    return isOwn ? undefined : setting;
  }

  /** A model, then its base, and so on, up to a name that is unknown or repeated. */
  lineage(model: Model): Model[] {
    const lineage = new Set<Model>();
    let next: Model | undefined = model;
    while (next && !lineage.has(next)) {
      lineage.add(next);
      next = next.base && this.models.get(next.base.name);
    }
    return [...lineage];
  }

  /** A block, then the models that it builds on. */
  foundations(block: Block): Block[] {
    if (isModel(block)) return this.lineage(block);
    const models = block.models.flatMap(({ name }) => this.models.get(name) ?? []);
    return [block, ...models.flatMap((model) => this.lineage(model))];
  }

  /** The models that may be a block's lines, at all depths. */
  linesOf(block: Block): readonly Model[] {
    let lines = this.linesByBlock.get(block);
    if (!lines) {
      lines = namedLines(
        this.foundations(block).flatMap(({ members }) => members),
        this,
      );
      this.linesByBlock.set(block, lines);
    }
    return lines;
  }

  /** A block, the models that it builds on, and then its lines with their own bases. */
  parts(block: Block): Block[] {
    return [...this.foundations(block), ...this.linesOf(block).flatMap((line) => this.lineage(line))];
  }

  /** The models and scenarios that build on a model, or hold it as a line. */
  users(model: Model): readonly Block[] {
    if (!this.usersByModel) {
      this.usersByModel = new Map([...this.models.values()].map((each) => [each, []]));
      for (const block of this.blocks) {
        for (const base of this.parts(block).slice(1)) {
          if (isModel(base)) this.usersByModel.get(base)?.push(block);
        }
      }
    }
    return this.usersByModel.get(model) ?? [];
  }

  /**
   * The `let`s that a block may name, each by its nearest declaration. Binding is late, so a model
   * may also leave a name to those that build on it or hold it.
   */
  letsIn(block: Block | undefined): ReadonlyMap<string, Let> {
    if (!block) return this.lets;
    let lets = this.letsByBlock.get(block);
    if (!lets) {
      const users = isModel(block) ? this.users(block) : [];
      const companies = users.filter((user) => this.linesOf(user).length > 0);
      const others = [...users, ...companies.flatMap((each) => this.foundations(each)), ...this.parts(block)];
      lets = byName([...letsOf(this.foundations(block)), ...this.lets.values(), ...letsOf(others)]);
      this.letsByBlock.set(block, lets);
    }
    return lets;
  }

  /** The user's own declaration that a name at `node` refers to, before any later block sets it again. */
  declarationOf(name: string, node: AstNode): Let | Variable | undefined {
    return (
      variablesAt(node).find((variable) => variable.name === name) ?? this.letsIn(blockOf(node)).get(name)
    );
  }
}
