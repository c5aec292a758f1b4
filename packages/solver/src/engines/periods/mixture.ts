// The pass for lines with a copula. A line keeps its hidden factor from one period to the next, so with several checks
// the whole pass is averaged over the factors of all such lines together. With one, each is averaged inside the product.
import { sum } from "../../numerics/lists";
import { GridTooLarge } from "../grid/limits";
import type { Joint } from "./covers/joint";
import type { Case, Total } from "./total";
import { productOf, spectrumOfCases, spectrumOfMixture, type Circle, type Spectrum } from "./spectrum";

/** A case for each line that has several, by its place among them. Empty where each is averaged by itself. */
export interface Choice {
  readonly weight: number;
  readonly cases: ReadonlyMap<number, number>;
}

export const NO_CHOICE: Choice = { weight: 1, cases: new Map() };

const MOST_CHOICES = 50_000;
const TOO_MANY = "The lines' copulas have too many combinations of their factors.";

/** The choices, but for the lightest, which together weigh no more than `negligible`. A line that `standsAlone` needs none. */
export function choicesFor(
  total: Total,
  standsAlone: (line: number) => boolean,
  negligible: number,
): Choice[] {
  let choices: Choice[] = [NO_CHOICE];
  const mixed = [...total.keys()].filter((line) => !standsAlone(line) && total[line].cases.length > 1);
  for (const line of mixed) {
    const { cases } = total[line];
    if (choices.length * cases.length > 10 * MOST_CHOICES) throw new GridTooLarge(TOO_MANY);
    const all = choices.flatMap((choice) =>
      cases.map(({ weight }, place) => ({ choice, place, weight: choice.weight * weight })),
    );
    let dropped = 0;
    const lightest =
      all
        .map(({ weight }) => weight)
        .sort((a, b) => a - b)
        .find((weight) => (dropped += weight) > negligible / mixed.length) ?? 0;
    choices = all
      .filter(({ weight }) => weight >= lightest)
      .map(({ choice, place, weight }) => ({ weight, cases: new Map([...choice.cases, [line, place]]) }));
  }
  if (choices.length > MOST_CHOICES) throw new GridTooLarge(TOO_MANY);
  return choices;
}

/** The total given a choice. */
export function totalGiven(total: Total, { cases }: Choice): Total {
  return total.map((line, place) => {
    const chosen = cases.get(place);
    return chosen === undefined ? line : { ...line, cases: [{ ...line.cases[chosen], weight: 1 }] };
  });
}

/** The numbers that may be held for the next choice: 64 MB. */
const MOST_KEPT = 2 ** 23;

/** The transforms of totals on one circle. What does not change from one choice to the next is kept. */
export class Spectra {
  /** Under covers, for covers/outgo.ts to keep its own. */
  readonly joints = new Map<string, Joint>();
  private readonly kept = new Map<Total | Case, Spectrum>();

  constructor(
    readonly circle: Circle,
    private readonly deadline: number,
  ) {}

  of(total: Total, choice: Choice): Spectrum {
    const { circle, deadline } = this;
    const ofShared = (): Spectrum => {
      const lines = total.filter((_, line) => !choice.cases.has(line)).map(({ cases }) => cases);
      const plain = spectrumOfCases(lines.filter(({ length }) => length === 1).flat(), circle, deadline);
      return lines
        .filter(({ length }) => length > 1)
        .reduce((product, cases) => productOf([product, spectrumOfMixture(cases, circle, deadline)]), plain);
    };
    if (choice.cases.size === 0) return ofShared();
    const chosen = [...choice.cases].map(([line, place]) => {
      const one = total[line].cases[place];
      const compute = (): Spectrum => spectrumOfCases([one], circle, deadline);
      return choice.cases.size > 1 ? this.keep(one, compute) : compute();
    });
    return productOf([this.keep(total, ofShared), ...chosen]);
  }

  private keep(key: Total | Case, compute: () => Spectrum): Spectrum {
    const spectrum = this.kept.get(key) ?? compute();
    if ((this.kept.size + 1) * spectrum.values.length <= MOST_KEPT) this.kept.set(key, spectrum);
    return spectrum;
  }
}

/** The weight that the choices leave out. */
export function weightLeftOut(choices: readonly Choice[]): number {
  return choices.length > 1 ? Math.max(0, 1 - sum(choices.map(({ weight }) => weight))) : 0;
}
