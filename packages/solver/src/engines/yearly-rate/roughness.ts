// Claims of set sizes leave kinks in ruin. Where many lie between the points that a series can tell apart, all its
// levels agree on the same smoothed value, so their height is counted apart.
import { ClaimTransform } from "../../laws/laplace";
import { firstIndex } from "../../numerics/lists";
import { betaP, gammaP } from "../../numerics/special";
import { ceilingAt, Exponent } from "../transform/exponent";
import { canRipple, rippleHeight, rippleInTime } from "../transform/ripples";
import type { Cell } from "../../process/ruin-problem";
import { IGNORED_CLAIMS, type Book } from "./book";
import { panelAt, type Mesh } from "./mesh";

/**
 * At a capital that equals a size, the slope of ruin jumps by that size's rate over the premium, times survival from 0.
 * This is what the two sizes beside a capital can hide, for each unit of that survival.
 */
export function kinksNear({ claims, mean, even, premium }: Book, mesh: Mesh, capital: number): number {
  const [atoms, panel] = [claims.atoms?.list ?? [], panelAt(mesh, capital)];
  const [from, to] = [mesh.edges[panel], mesh.edges[panel + 1]];
  const next = firstIndex(atoms.length, (k) => atoms[k].value > capital);
  const inside = [atoms[next - 1], atoms[next]].filter((atom) => from < atom?.value && atom.value < to);
  if (inside.length === 0) return 0;
  const gap = Math.min(atoms[next]?.value - atoms[next - 1]?.value || Infinity, (to - from) / mesh.terms);
  // A year of more than twice the claims that break even is hardly ever survived from 0.
  return (Math.max(...inside.map(({ mass }) => mass)) * gap * Math.min(mean, 2 * even.rate)) / (4 * premium);
}

/** The largest size within the funds at which the law has an atom, a kink or perhaps a narrow peak. */
function largestSetSize({ claims, law, funds }: Book): number {
  if (claims.continuous?.peaks.length) return claims.cap;
  const sizes = [...(claims.atoms?.list ?? []).map(({ value }) => value), ...law.kinks];
  return sizes.reduce((most, size) => (size <= funds ? Math.max(most, size) : most), 0);
}

/** The years whose rates lie between two bounds. */
export interface Band {
  /** The most that they can add to the rate of ruin at a year's end. */
  readonly rate: number;
  /** Their ripples for each unit of that rate. */
  readonly height: number;
}

/** The ratio of a band's bounds, and the least count in a year that gets a band: fewer claims damp nothing. */
const [BAND_RATIO, FEWEST_CLAIMS] = [1.5, 0.5];
/** The rate of ruin at a year's end is taken to be at most this many times the chance of ruin by then. */
const STEEPEST = 4;
/** Beyond this size, the rate has a spread of under a tenth of a band. */
const NEARLY_POISSON = 1e4;

/**
 * As the funds at a year's end pass one sum of sizes after another, ruin ripples. That takes a year whose claims have used
 * up its premium, and the fewer they are, the less they damp it. The bands ascend. `time` is at most a year.
 */
export function rippleBands(book: Book, time: number, allowed: number): Band[] {
  const { claims, premium, mean } = book;
  if (!canRipple(new Exponent(claims, mean, premium))) return [];
  // A claim far over all the set sizes has a smooth density, which leaves no ripple.
  const largest = 2 * largestSetSize(book);
  if (largest === 0) return [];
  const small = largest < claims.cap ? new ClaimTransform(book.law, largest, IGNORED_CLAIMS) : claims;
  const [size, premiums] = [Math.min(book.size, NEARLY_POISSON), { capital: premium * time, horizon: time }];

  const bands: Band[] = [];
  for (let high = Infinity, low = mean * (1 + 1 / size); high > 0; [high, low] = [low, low / BAND_RATIO]) {
    const chance = high === Infinity ? 1 : gammaP(size, (size * high) / mean);
    const usedUp =
      high === Infinity ? 1 : ceilingAt(new Exponent(small, high, 0).bestTilt(premiums), premiums);
    const rate = (STEEPEST * chance * usedUp) / time;
    if (rate * time < allowed) break;
    const exponent = new Exponent(claims, low, premium);
    const heightOf = (wavelength: number): number => Math.min(time, rippleInTime(exponent, wavelength));
    // The search gives up once it is over its aim, and then counts the rest as undamped.
    const heightFor = (aim: number): number => {
      const found = rippleHeight(exponent, time, 1 / book.funds, heightOf, aim);
      return found > aim && aim < time ? heightFor(8 * aim) : found;
    };
    const height = heightFor(allowed / Math.min(rate, 1 / time));
    bands.unshift({ rate, height });
    if (low * time < FEWEST_CLAIMS) break;
  }
  return bands;
}

/** The ripples where the rates of ruin at the ends of so many years add up to `rate`. The roughest bands get it first. */
export function ripplesOf(bands: readonly Band[], years: number, rate: number): number {
  let [left, total] = [rate, 0];
  for (const band of bands) {
    const part = band === bands.at(-1) ? left : Math.min(left, years * band.rate);
    [left, total] = [left - part, total + part * band.height];
  }
  return total;
}

/** If the ripples last for more years than this, the bound is no better than that of the bands. */
const MOST_ROUGH_YEARS = 1000;
/** The step between the frequencies at which a density's transform is read, and how many are read at most. */
const [FREQUENCY_RATIO, MOST_FREQUENCIES] = [1.03, 200];

/** The most that the size of a claim's characteristic function can be, from a frequency on. */
export function leastDamping({ claims: { continuous } }: Book, from: number): number {
  if (!continuous) return 1;
  const part = { re: 0.5, im: 0.5 };
  let [most, frequency] = [0, from];
  for (let k = 0; k < MOST_FREQUENCIES && most * frequency < continuous.variation; k++) {
    continuous.integrate(0, frequency, part);
    most = Math.max(
      most,
      Math.hypot(continuous.mass - frequency * part.im, frequency * (continuous.area - part.re)),
    );
    frequency *= FREQUENCY_RATIO;
  }
  return Math.min(1, 1 - continuous.mass + Math.max(most, continuous.variation / frequency));
}

/**
 * Another bound on the ripples, which is the better where claims are few and most have a density. A kink at the funds of
 * a year's end takes enough claims of set sizes to reach them, and each of those damps it. A kink is smoothed over `blur`.
 */
export function ripplesOfFewClaims(
  book: Book,
  { capital, horizon }: Cell,
  blur: number,
  dampingFrom: (frequency: number) => number,
): number {
  const largest = largestSetSize(book);
  // Nine tenths of a wave is past the slope of the bulk, and before the first ripple.
  const damping = dampingFrom((1.8 * Math.PI) / Math.min(largest, blur));
  if (!(damping < 1)) return Infinity;
  const size = Math.min(book.size, NEARLY_POISSON);
  let total = 0;
  for (let year = 1; year < horizon + 1; year++) {
    // The last part of a year only adds claims, which damp.
    const [mean, years] =
      year > horizon && year > 1 ? [book.mean, year - 1] : [book.mean * Math.min(1, horizon), year];
    const kept = (1 + (mean * (1 - damping)) / size) ** (-size * years);
    const fewest = Math.max(1, (capital + book.premium * Math.min(year, horizon)) / largest - 1);
    total += kept * betaP(fewest, size * year, (damping * mean) / (size + mean));
    if (kept < IGNORED_CLAIMS) break;
    if (year === MOST_ROUGH_YEARS) return Infinity;
  }
  return (total * Math.min(1, blur / largest)) / 4;
}
