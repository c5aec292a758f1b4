import { headingOf, type Fault, type FaultSink } from "../fault";
import type { Place, SourceText } from "../syntax/place";
import { counted, listed } from "../wording";
import { isIgnored } from "./ignore";

const MOST_NAMED_MODELS = 3;

/** One model at one sweep point. */
export interface Occasion {
  readonly model?: string;
  readonly via?: Place;
  /** Says which model and point, where the fault's place leaves that open. */
  describe(fault: Fault): string;
}

interface Logged {
  readonly first: Occasion | undefined;
  readonly faults: Fault[];
  readonly descriptions: string[];
  last: Occasion | undefined;
  readonly otherModels: Set<string>;
  otherPoints: number;
}

/** Gathers faults, and tells each once, as first found, however many models and sweep points share it. */
export class FaultLog {
  private readonly logged = new Map<SourceText, Map<string, Logged>>();
  private count = 0;

  /** Grows with each new fault. */
  get size(): number {
    return this.count;
  }

  /** For faults that belong to no model or point. */
  readonly report: FaultSink = (fault) => this.add(fault);

  clear(): void {
    this.logged.clear();
  }

  add(found: Fault, occasion?: Occasion): void {
    const fault = { ...found, via: occasion?.via ?? found.via };
    if (isIgnored(fault)) return;
    const { source, start, end } = fault.place;
    const inSource = this.logged.get(source) ?? new Map<string, Logged>();
    this.logged.set(source, inSource);
    const key = `${start} ${end} ${fault.code} ${fault.severity}`;
    const logged = inSource.get(key) ?? {
      first: occasion,
      last: occasion,
      faults: [],
      descriptions: [],
      otherModels: new Set<string>(),
      otherPoints: 0,
    };
    inSource.set(key, logged);

    if (occasion === logged.first) {
      if (logged.faults.some(({ message }) => message === fault.message)) return;
      logged.faults.push(fault);
      logged.descriptions.push(occasion?.describe(fault) ?? "");
      this.count++;
    } else if (!logged.first) {
      // What is wrong as written is found before it is known which line it is in.
      const at = logged.faults.findIndex(({ message, line }) => message === fault.message && !line);
      if (at >= 0 && fault.line) logged.faults[at] = { ...logged.faults[at], line: fault.line };
    } else if (occasion !== logged.last && occasion?.model && logged.first.model) {
      logged.last = occasion;
      if (occasion.model !== logged.first.model) logged.otherModels.add(occasion.model);
      else if (occasion.via === logged.first.via) logged.otherPoints++;
    }
  }

  /** In the order of the text, file by file. */
  faults(): Fault[] {
    return [...this.logged.values()].flatMap((inSource) =>
      [...inSource.values()].flatMap(withOccasions).sort((a, b) => a.place.start - b.place.start),
    );
  }
}

function withOccasions({ faults, descriptions, otherModels, otherPoints }: Logged): Fault[] {
  const models = [...otherModels];
  const others = [
    ...(otherPoints > 0 ? [`at ${counted(otherPoints, "more point")}`] : []),
    ...(models.length > MOST_NAMED_MODELS
      ? [`in ${counted(models.length, "other model")}`]
      : models.map((model) => `in ${model}`)),
  ];
  const also = others.length > 0 ? `; also ${listed(others, "and")}` : "";
  return faults.map((fault, index) => {
    const where = descriptions[index] ? ` (${descriptions[index]}${also}.)` : "";
    return { ...fault, message: headingOf(fault.line) + fault.message + where };
  });
}
