// All the cells on one mesh, with one length of each series.
import { distinctAscending } from "../../numerics/lists";
import type { Cell } from "../../process/ruin-problem";
import type { Book } from "./book";
import { claimMatrix } from "./claim-matrix";
import { poleFor } from "./laguerre";
import { lastTerms, panelAt, readAt, type Mesh } from "./mesh";
import { finiteProfiles, lastingProfile, type Profile } from "./profiles";
import { rateNodes } from "./rates";
import { kinksNear } from "./roughness";
import { Year } from "./year";

/** Ruin in one cell. */
export interface Reading {
  readonly value: number;
  /** In the capital. */
  readonly slope: number;
  /** What the series of the capital's own panel may miss. */
  readonly unresolved: number;
  readonly leftOut: number;
  /** The length of surplus within which detail is lost. */
  readonly blur: number;
}

/** The share of the least tolerance that all the years together may leave out of the rate's tails, and again of the profiles. */
const LEFT_OUT = 0.01;
/** Over all time, the years are taken to be so many. */
const LASTING_YEARS = 1e6;
/** Nothing smaller is worth keeping beside the rounding of the profiles. */
const LEAST_LEFT_OUT = 1e-18;

export class Level {
  readonly readings: Reading[];
  private readonly profiles: Map<number, Profile>;

  /** The horizons are all finite, or all infinite. `powers` is the length of a year's series. */
  constructor(
    private readonly book: Book,
    private readonly cells: readonly Cell[],
    private readonly mesh: Mesh,
    { powers, tolerance, deadline }: { powers: number; tolerance: number; deadline: number },
  ) {
    const horizons = distinctAscending(cells.map(({ horizon }) => horizon));
    const years = horizons[0] < Infinity ? Math.ceil(horizons[horizons.length - 1]) : LASTING_YEARS;
    const negligible = Math.max(LEAST_LEFT_OUT, (LEFT_OUT * tolerance) / years);
    const equation = { mesh, rows: claimMatrix(book.claims, mesh), premium: book.premium };
    const year = new Year(equation, rateNodes(book, book.even, powers, negligible), powers, deadline);
    this.profiles =
      horizons[0] < Infinity
        ? finiteProfiles(year, horizons, negligible, deadline)
        : new Map([[Infinity, lastingProfile(book, equation, year, 10 * LEFT_OUT * tolerance)]]);
    this.readings = cells.map(({ capital, horizon }) => {
      const { series, error } = this.profiles.get(horizon) as Profile;
      const kinks = kinksNear(book, mesh, capital) * Math.abs(1 - readAt(mesh, series, 0).value);
      const panel = panelAt(mesh, capital);
      const unresolved = lastTerms(mesh, series, panel) + kinks;
      const inTime = (2 * Math.PI * book.premium) / poleFor(Math.min(1, horizon), powers);
      const blur = Math.max(inTime, (Math.PI * (mesh.edges[panel + 1] - mesh.edges[panel])) / mesh.terms);
      return { ...readAt(mesh, series, capital), unresolved, leftOut: error, blur };
    });
  }

  /**
   * The panels that would leave a cell over its tolerance even with so many `terms`. Away from the capital, the error of
   * Galerkin's method is about the square of the share that the series misses, and counts as often as the surplus is there.
   */
  roughPanels(tolerances: readonly number[], terms: number): Set<number> {
    const { mesh, book } = this;
    const rough = new Set<number>();
    const sizeOf = (series: Float64Array, panel: number): number =>
      Math.abs(series[panel * mesh.terms]) + lastTerms(mesh, series, panel);
    this.cells.forEach(({ capital, horizon }, i) => {
      const { value, unresolved } = this.readings[i];
      const { series } = this.profiles.get(horizon) as Profile;
      const own = panelAt(mesh, capital);
      const shrink =
        Math.min(1, unresolved / sizeOf(series, own)) ** ((terms - mesh.terms) / (mesh.terms - 2));
      if (unresolved * shrink > tolerances[i] / 4) rough.add(own);
      const reach = Math.min(book.funds, capital + book.premium * horizon);
      for (const profile of [series, this.profiles.get(Math.min(1, horizon))?.series ?? series]) {
        for (let panel = 0; mesh.edges[panel] < reach; panel++) {
          const size = sizeOf(profile, panel);
          const missed = (lastTerms(mesh, profile, panel) / size) ** ((terms - 2) / (mesh.terms - 2));
          const visits = Math.min(1, mesh.edges[panel + 1] / capital);
          if (missed ** 2 * visits * Math.min(size, Math.abs(value) + unresolved) > tolerances[i])
            rough.add(panel);
        }
      }
    });
    return rough;
  }
}
