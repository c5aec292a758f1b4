import {
  cededAmount,
  insideLayer,
  outsideLayer,
  retainedAmount,
  type ClaimTerms,
} from "../../laws/retained/treaty";
import {
  claimTermsOf,
  paidBandOf,
  reinstatedBandsOf,
  yearOf,
  type Band,
  type Cover,
  type PricedBand,
} from "../../process/covers";
import type { ProcessGenerator } from "./index";

/** One cover's account for the year so far. */
class Ledger {
  /** Of the latest claim: what the reinsurer paid, and what reinstating that cost, in initial premiums. */
  recovered = 0;
  reinstated = 0;
  private total = 0;
  private year = -1;
  private readonly terms: ClaimTerms;
  private readonly paid: Band;
  private readonly reinstatedBands: readonly PricedBand[];

  constructor(
    private readonly cover: Cover,
    readonly place: number,
  ) {
    this.terms = claimTermsOf(cover.treaty);
    this.paid = paidBandOf(cover.treaty);
    this.reinstatedBands = reinstatedBandsOf(cover.treaty);
  }

  startPath(): void {
    this.year = -1;
  }

  /** Returns what the cover leaves of the claim. */
  take(claim: number, year: number): number {
    const before = year === this.year ? this.total : 0;
    const total = (this.total = before + cededAmount(this.terms, claim));
    this.year = year;
    this.recovered = this.reinstated = 0;
    const outside = retainedAmount(this.terms, claim);
    if (total === before) return outside;
    const { from, width } = this.paid;
    this.recovered = insideLayer(total, from, width) - insideLayer(before, from, width);
    for (const band of this.reinstatedBands)
      this.reinstated +=
        band.rate * (insideLayer(total, band.from, band.width) - insideLayer(before, band.from, band.width));
    // The claim less the recovery would lose the digits of what is kept of a huge one.
    return outside + (outsideLayer(total, from, width) - outsideLayer(before, from, width));
  }

  /** That which the latest claim brought. */
  reinstatementPremium(): number {
    const premiums = this.cover.initialPremiums;
    return premiums ? this.reinstated * premiums[Math.min(this.year, premiums.length - 1)] : 0;
  }
}

/** Passes each claim through the covers of its line. What comes out is the retained claim with its reinstatement premiums. */
export class CoveredGenerator implements ProcessGenerator {
  private readonly ledgers: readonly Ledger[];
  private readonly ledgersOfLine: Ledger[][] = [];

  constructor(
    private readonly incoming: ProcessGenerator,
    covers: readonly Cover[],
  ) {
    this.ledgers = covers.map((cover, place) => new Ledger(cover, place));
    covers.forEach(({ lines }, place) => {
      for (const line of lines) (this.ledgersOfLine[line] ??= []).push(this.ledgers[place]);
    });
  }

  get stream(): number {
    return this.incoming.stream;
  }

  get line(): number {
    return this.incoming.line;
  }

  firstTime(): number {
    return this.incoming.firstTime();
  }

  nextTime(previous: number): number {
    return this.incoming.nextTime(previous);
  }

  startClaims(): void {
    this.incoming.startClaims?.();
    for (const ledger of this.ledgers) ledger.startPath();
  }

  /** Those that the latest claim goes through. */
  ledgersOfClaim(): readonly Ledger[] {
    return this.ledgersOfLine[this.incoming.line] ?? [];
  }

  nextClaim(time: number): number {
    let claim = this.incoming.nextClaim(time);
    const year = yearOf(time);
    let premiums = 0;
    for (const ledger of this.ledgersOfClaim()) {
      claim = ledger.take(claim, year);
      premiums += ledger.reinstatementPremium();
    }
    return claim + premiums;
  }
}
