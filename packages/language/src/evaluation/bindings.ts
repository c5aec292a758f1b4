import {
  isAssignment,
  isLet,
  isSweep,
  type Assignment,
  type Let,
  type Model,
  type Scenario,
  type Sweep,
} from "../generated/ast";
import { blockOf, type Block, type Namespace } from "../program/namespace";
import { isSettingOfModel, RESERVED_SETTINGS, SCHEDULE, SCHEDULED_SETTINGS } from "../vocabulary";
import type { Periods } from "./periods";
import type { Resample } from "./resample";

/** What gives a name its value. */
export type Definition = Let | Assignment | Sweep;

/** `capital` or `premium`, as taken from an `h(t)`. */
export interface SchedulePart {
  readonly $type: "SchedulePart";
  readonly name: string;
  readonly schedule: Definition;
}

export type Binding = Definition | SchedulePart;

export interface Context {
  readonly namespace: Namespace;
  readonly model?: Model;
  readonly scenario?: Scenario;
  readonly overrides: readonly Assignment[];
  /** The value of the name that is optimised. Without it, a few values stand for its range. */
  readonly tried?: number;
  /** Stands in for the rows of the data files. */
  readonly resample?: Resample;
  readonly periods?: Periods;
}

export function isFunction(binding: Binding): binding is Let | Assignment {
  return "signature" in binding && binding.signature !== undefined && binding.name !== SCHEDULE.name;
}

/**
 * What each name means for one model in one scenario: the last of file, bases, model, scenario, sweep, override.
 * For a line, all that its company has comes after the model, apart from the company's own settings.
 */
export class Bindings {
  /** The sweeps that no override has fixed, the slowest first. */
  readonly sweeps: readonly Sweep[];
  /** The model and its bases. */
  readonly lineage: ReadonlySet<Block | undefined>;
  private readonly names = new Map<string, Definition>();
  private readonly settings = new Map<string, Binding>();
  private readonly namespace: Namespace;
  private schedule?: Definition;

  constructor({ namespace, model, scenario, overrides }: Context, company?: Bindings) {
    this.namespace = namespace;
    const models = model ? namespace.lineage(model).reverse() : [];
    this.lineage = new Set(models);
    for (const { members } of [...models, ...(scenario ? [scenario] : [])])
      this.bind(members.filter((each) => isLet(each) || isAssignment(each)));
    const sweeps = scenario?.members.filter(isSweep) ?? [];
    this.bind(sweeps);
    this.bind(overrides);
    if (company) this.joinCompany(company);
    this.sweeps = company?.sweeps ?? sweeps.filter((sweep) => this.inPlaceOf(sweep) === sweep);
  }

  /** What an expression means by a name. */
  get(name: string): Binding | undefined {
    return RESERVED_SETTINGS.has(name) ? this.setting(name) : (this.own(name) ?? this.setting(name));
  }

  /** The `let`, or what has replaced it. */
  own(name: string): Definition | undefined {
    return this.names.get(name) ?? this.namespace.lets.get(name);
  }

  /** A `let` that takes a reserved name is one mistake, so it is read as that setting. */
  setting(name: string): Binding | undefined {
    return this.settings.get(name) ?? (RESERVED_SETTINGS.has(name) ? this.own(name) : undefined);
  }

  /** The definition itself, or the later one that counts. `h` only lives on in the settings that it stands for. */
  inPlaceOf(definition: Definition): Binding | undefined {
    const { name } = definition;
    if (name === SCHEDULE.name) return this.schedule;
    return this.namespace.settingOf(definition) ? this.setting(name) : this.own(name);
  }

  private bind(layer: readonly Definition[]): void {
    for (const schedule of layer.filter(({ name }) => name === SCHEDULE.name)) {
      this.schedule = schedule;
      for (const name of SCHEDULED_SETTINGS)
        this.settings.set(name, { $type: "SchedulePart", name, schedule });
    }
    for (const definition of layer.filter(({ name }) => name !== SCHEDULE.name))
      (this.namespace.settingOf(definition) ? this.settings : this.names).set(definition.name, definition);
  }

  private joinCompany(company: Bindings): void {
    // A base that both share comes before the line, which may have set its names again.
    for (const [name, definition] of company.names)
      if (!this.lineage.has(blockOf(definition))) this.names.set(name, definition);
    for (const [name, binding] of company.settings)
      if (!isSettingOfModel(name)) this.settings.set(name, binding);
  }
}
