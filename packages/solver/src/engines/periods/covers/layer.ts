// What a line with a layer costs in a year. With n hits, of which t go through, the transform of that is
//
//   the sum over n and t of P(n hits) U(n) exp(-s n retention) T^t E[exp(-s g(C)); t | n],
//
// with U(n) the transform of the claims under the layer, T that of a claim's part over it, C the total in the layer, and
// g what the insurer pays for that. Past its last break g is linear, so each further hit only multiplies one running sum.
import { claimLawOf, type ClaimLaw } from "../../../laws/claim-law";
import { lawOf } from "../../../laws/distributions";
import { sum } from "../../../numerics/lists";
import { memo } from "../../../numerics/memo";
import { addScaled } from "../../../numerics/small-arrays";
import { GridTooLarge } from "../../grid/limits";
import type { Cutoff } from "../bounds";
import type { Count, Split } from "../count";
import { multiplyBy, spectrumOfCases, type Circle, type Spectrum } from "../spectrum";
import { MOST_CELLS } from "../tail";
import { hitOf, Hits, TOO_MANY, type Hit, type LayerClaims, type Piece } from "./hits";
import { negligibleIn, Slices, TOO_MANY_SLICES, type Claims, type Joint } from "./joint";
import { LEAD, massTransformOn, Placement, snapped, type Target } from "./placement";
import { lastBreakOf, reinstatedAt } from "./programme";
import { costsOf, Tally, type PricedLayer } from "./tally";

export interface LayerYear extends PricedLayer {
  readonly claims: LayerClaims;
  /** Of what the insurer keeps outside the layer. */
  readonly outsideMean: number;
}

const constantLaw = memo((value: number): ClaimLaw => claimLawOf(lawOf({ kind: "constant", x: value })), {
  capacity: 32,
});

/** The transforms of what the insurer keeps outside the layer. */
class Outside {
  /** T, of a claim's part over the layer. */
  readonly over: Float64Array;
  logScale = NaN;
  private readonly retention: Float64Array;
  private readonly retentions: Float64Array;
  private readonly ones: Float64Array;
  private readonly power: Float64Array;
  private readonly under: Circle;
  private latest?: { rest: Count; spectrum: Spectrum };

  constructor(
    private readonly year: LayerYear,
    hit: Hit,
    private readonly split: Split,
    circle: Circle,
    private readonly deadline: number,
  ) {
    const excess = circle.claims(constantLaw(year.layer.retention));
    const under = circle.claims(year.claims.under).map((value, k) => value - hit.chance * excess[k]);
    const plusOne = (value: number, k: number): number => (k % 2 === 0 ? value + 1 : value);
    this.under = { ...circle, claims: () => under };
    this.retention = excess.map(plusOne);
    if (split.step)
      divideBy(
        this.retention,
        under.map((value, k) => plusOne((split.step as number) * value, k)),
      );
    this.ones = excess.map((_, k) => plusOne(0, k));
    [this.retentions, this.power] = [this.ones.slice(), this.ones.slice()];
    this.over =
      hit.through > 0
        ? circle.claims(year.claims.over).map((value, k) => plusOne(value / hit.throughChance, k))
        : this.ones;
  }

  /** P(n hits) U(n) exp(-s n retention), over exp(`logScale`), for n = 0, 1 and so on in turn. */
  next(count: number, chance: number): Float64Array | undefined {
    if (count > 0) multiplyBy(this.retentions, this.retention);
    if (chance === 0) return undefined;
    const rest = this.split.rest(this.split.step === undefined ? count : 0);
    if (rest !== this.latest?.rest) {
      const batches = [{ count: rest, law: this.year.claims.under }];
      this.latest = { rest, spectrum: spectrumOfCases([{ batches }], this.under, this.deadline) };
    }
    const { logScale, values } = this.latest.spectrum;
    if (Number.isNaN(this.logScale)) this.logScale = logScale;
    const weights = new Float64Array(values.length);
    addScaled(weights, values, chance * Math.exp(logScale - this.logScale));
    return multiplyBy(weights, this.retentions);
  }

  /** Gives each piece to `take` with T^t. */
  withPowers(pieces: readonly Piece[], take: (piece: Piece, power: Float64Array) => void): void {
    if (pieces.length === 0) return;
    const { power } = this;
    power.set(this.ones);
    let through = 0;
    for (const piece of pieces) {
      for (; through < piece.through; through++) multiplyBy(power, this.over);
      take(piece, power);
    }
  }
}

/** The points of all the transforms for one layer on one grid, which take a few seconds. */
const MOST_WORK = 1e8;

/** With a `premiumAxis`, the reinstatement premiums are kept apart on it. */
export function layerJoint(
  year: LayerYear,
  circle: Circle,
  premiumAxis: Target | undefined,
  cutoff: Omit<Cutoff, "cap">,
): Joint {
  const { layer, grid, premium } = year;
  const axis = premium > 0 && layer.reinstated.length > 0 ? premiumAxis : undefined;
  // A running sum can stand for only one premium.
  const isEndless = axis && layer.paid.width === Infinity;
  const hit = hitOf(year.claims, layer, grid, cutoff.negligible);
  const hits = new Hits(
    hit,
    year.claims.count,
    isEndless ? Infinity : lastBreakOf(layer) / grid.span,
    cutoff,
  );
  const costs = costsOf(year, hits.nodes);
  const { kept, charged, keptSlope, chargedSlope } = costs;
  const [outside, tally] = [
    new Outside(year, hit, hits.split, circle, cutoff.deadline),
    new Tally(hit, grid.span, costs),
  ];

  const between = Math.round(grid.unit / grid.span);
  const isSpread = (node: number): boolean => !grid.isExact && node % between !== 0;
  const target = massTransformOn(circle);
  const placement = new Placement(axis ? kept : kept.map((own, k) => own + charged[k]), target, isSpread);
  const transform = (masses: Float64Array, first: number): Float64Array =>
    target.of(placement.of(masses, first));

  const slope = keptSlope + chargedSlope;
  const linear = new Placement(
    hit.inside.map((_, k) => slope * k * grid.span),
    target,
    isSpread,
  );
  const oneMore = target.of(linear.of(hit.inside));
  addScaled(oneMore, multiplyBy(target.ofAmount(slope * hit.width * grid.span), outside.over), hit.through);

  const slices = new Slices(oneMore.length, negligibleIn(cutoff));
  const [free] = slices.all;
  const charges = axis && new Charges(charged, axis, isSpread, slices);
  const [deductible, firstPaid] = [
    target.ofAmount(layer.paid.from),
    Math.ceil(snapped(layer.paid.from / grid.span)),
  ];

  const [past, factor] = [new Float64Array(oneMore.length), new Float64Array(oneMore.length)];
  const ended = { values: new Float64Array(oneMore.length), mass: 0 };
  const means = { claims: year.outsideMean, premiums: 0 };
  let work = 0;
  for (const after of hits) {
    const { chance, open, passed } = after;
    work += (open.length + passed.length) * target.fft.size;
    if (work > MOST_WORK) throw new GridTooLarge(TOO_MANY);
    const [weights, sums] = [outside.next(after.hits, chance), tally.next(after)];
    multiplyBy(past, oneMore);
    outside.withPowers(passed, ({ masses, first }, power) =>
      addProduct(past, power, transform(masses, first)),
    );
    if (!weights) continue;
    addProduct(ended.values, weights, past);
    ended.mass += chance * tally.past.mass;
    means.claims += chance * sums.kept;
    means.premiums += chance * sums.charged;
    outside.withPowers(open, ({ first, masses }, power) => {
      factor.set(power);
      multiplyBy(factor, weights);
      // Under the deductible only the claims grow, and from there to the end only the premiums.
      const cut = charges ? Math.max(0, Math.min(masses.length, firstPaid - first)) : masses.length;
      if (cut > 0) addProduct(free.values, factor, transform(masses.subarray(0, cut), first));
      for (let k = 0; k < cut; k++) free.mass += chance * masses[k];
      if (charges && cut < masses.length) {
        const claims = { values: multiplyBy(factor, deductible), mass: chance, size: chance };
        charges.add(masses.subarray(cut), first + cut, claims);
      }
    });
  }
  const premiums = axis ? (premium * reinstatedAt(layer, Infinity)) / axis.span : 0;
  if (ended.mass > 0 && premiums <= (axis?.cells ?? 0))
    slices.add(snapped(premiums), { ...ended, size: ended.mass });
  free.size = free.mass;
  const meanNoise = hits.leftOut * Math.max(1, slope) * hits.nodes * grid.span;
  return {
    logScale: outside.logScale,
    slices: slices.all,
    ...means,
    noise: hits.leftOut + slices.leftOut,
    meanNoise,
  };
}

/** Puts the premiums for the totals of a layer on their axis. */
class Charges {
  private readonly placement: Placement;

  constructor(
    private readonly charged: Float64Array,
    private readonly axis: Target,
    private readonly isSpread: (node: number) => boolean,
    private readonly slices: Slices,
  ) {
    if (Math.min(axis.cells, charged[charged.length - 1] / axis.span) > MOST_CELLS)
      throw new GridTooLarge(TOO_MANY_SLICES);
    this.placement = new Placement(charged, axis, isSpread);
  }

  /** For the masses on the nodes from the `first` on, which all come with the same claims. */
  add(masses: Float64Array, first: number, claims: Claims): void {
    const { charged, axis, slices } = this;
    const [atoms, rest] = [new Map<number, number>(), masses.slice()];
    masses.forEach((mass, k) => {
      const amount = charged[first + k];
      // Premiums are an atom where they stand still, and where all hits went through.
      if (masses.length > 1 && amount !== charged[first + k - 1] && amount !== charged[first + k + 1]) return;
      // A node at the end of such a stretch also stands for half a span outside it.
      rest[k] = sum(
        [k - 1, k + 1].map((next) =>
          charged[first + next] !== amount && this.isSpread(first + next) ? (masses[next] ?? 0) / 2 : 0,
        ),
      );
      atoms.set(amount, (atoms.get(amount) ?? 0) + mass - rest[k]);
    });
    for (const [amount, mass] of atoms)
      if (amount <= axis.cells * axis.span && slices.counts(Math.abs(mass) * claims.size))
        slices.add(snapped(amount / axis.span), claims, mass);
    if (rest.some(Boolean)) slices.add(this.placement.of(rest, first).subarray(LEAD), claims);
  }
}

function divideBy(values: Float64Array, divisor: Float64Array): void {
  const norm = (k: number): number => divisor[k - (k % 2)] ** 2 + divisor[k - (k % 2) + 1] ** 2;
  multiplyBy(
    values,
    divisor.map((value, k) => (k % 2 === 0 ? value : -value) / norm(k)),
  );
}

/** Adds a times b to `sum`. All hold real and imaginary parts in turn. */
function addProduct(sum: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let k = 0; k < sum.length; k += 2) {
    sum[k] += a[k] * b[k] - a[k + 1] * b[k + 1];
    sum[k + 1] += a[k] * b[k + 1] + a[k + 1] * b[k];
  }
}
