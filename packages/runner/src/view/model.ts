// What the panel draws: plain data, already worded and rounded. No imports, so a browser can share it.

export interface ResultsView {
  readonly title: string;
  /** The file, and how the run stands. */
  readonly subtitle: string;
  readonly state: "idle" | "running" | "finished" | "cancelled" | "failed";
  /** From 0 to 1, while running and where it is known. */
  readonly progress?: number;
  /** A sentence in place of results, or above the problems that stopped the run. */
  readonly message?: string;
  readonly problems?: readonly ProblemView[];
  /** A scenario with one point has answers, and any other a table. */
  readonly answers?: readonly AnswerView[];
  /** The same answers, had the claims been independent. Empty while they are still to come. */
  readonly independent?: readonly AnswerView[];
  /** What a table comes to, in a sentence for each quantity. */
  readonly summary?: readonly string[];
  readonly table?: TableView;
  readonly fits?: readonly FitView[];
  readonly companies?: readonly CompanyView[];
  readonly towers?: readonly TowerView[];
  /** What was read, in a sentence for each column of data. */
  readonly data?: readonly string[];
  readonly expectations?: readonly ExpectationView[];
  readonly charts?: readonly ChartView[];
  readonly computation?: ComputationView;
}

/** Lines and columns count from 1. */
export interface ProblemView {
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** As in `motor.ruin:3:12`. */
  readonly place: string;
}

export interface AnswerView {
  readonly label: string;
  /** The sentence up to the value, as in `The probability of ruin by time 5 is`. */
  readonly lead: string;
  readonly value: string;
  readonly error: string;
  /** As in `about 1 in 15`. */
  readonly odds?: string;
  /** As in `90% range from the data: 640 to 1,900`. */
  readonly range?: string;
  /** The method, and the kind of error. */
  readonly detail: string;
  readonly warning?: string;
  readonly notes: readonly string[];
  /** Only for an approximation. */
  readonly truth?: TruthView;
}

export interface TruthView {
  /** With its error. */
  readonly value: string;
  /** Where it is from, and how far off the approximation is. */
  readonly remark: string;
}

/** The evidence for the families that might be fitted to one sample. */
export interface FitView {
  readonly title: string;
  /** The families, or some of their answers, are still to come. */
  readonly pending: boolean;
  /** What the table comes to, or why there is none. */
  readonly summary: string;
  /** The first is that of the names, and the last that of the parameters. */
  readonly headings: readonly string[];
  /** The best supported first. */
  readonly families: readonly FamilyView[];
  /** What is folded away, if anything is. */
  readonly folded?: string;
  readonly notes: readonly string[];
  /** The ids of the charts that stand with the table. */
  readonly charts: readonly string[];
}

export interface FamilyView {
  readonly name: string;
  /** Whether it is the model's. */
  readonly isOwn: boolean;
  readonly isSupported: boolean;
  readonly isFolded: boolean;
  readonly figures: readonly FigureView[];
  /** With their standard errors. Empty where there is no fit. */
  readonly parameters: string;
  /** Such as why there is no fit, or no answer. */
  readonly remark?: string;
}

/** A table of the lines of a company. */
export interface CompanyView {
  readonly title: string;
  /** Some figures are still to come. */
  readonly pending: boolean;
  /** What diversification saves. */
  readonly summary: string;
  /** The first is that of the names. */
  readonly headings: readonly string[];
  readonly lines: readonly { readonly name: string; readonly cells: readonly FigureView[] }[];
  readonly totals: CompanyView["lines"];
  readonly notes: readonly string[];
}

export interface FigureView {
  readonly value: string;
  /** Left out where it is under the last digit. */
  readonly error?: string;
}

/** The programmes of one point. */
export interface TowerView {
  readonly title: string;
  /** The chances are still to come. */
  readonly pending: boolean;
  /** Whether it stands above the charts. */
  readonly leads: boolean;
  /** In the order in which a claim meets them. */
  readonly stages: readonly StageView[];
  readonly notes: readonly string[];
}

/** The treaties that look at one amount. */
export interface StageView {
  /** That amount, as in `Fire: each claim`. */
  readonly heading: string;
  /** From the top down. */
  readonly bands: readonly BandView[];
}

/** A layer, a quota share, or what is retained between layers. */
export interface BandView {
  /** As in `10 xs 5`. */
  readonly name: string;
  readonly terms: string;
  /** Its lower edge. */
  readonly from: string;
  /** The reinsurer's share of its width. */
  readonly ceded: number;
  /** From 0 to 1. */
  readonly height: number;
  readonly hit?: ChanceView;
  readonly runsOut?: ChanceView;
}

export interface ChanceView extends FigureView {
  readonly odds?: string;
  /** The probability, for a bar. */
  readonly share?: number;
}

export interface TableView {
  readonly headings: readonly string[];
  readonly valueColumn: number;
  /** Whether the last column has marks of treaties, and so stays in view. */
  readonly hasMarks?: boolean;
  /** A flagged row has no value, missed its accuracy or loses money. The best is a treaty that does none of these. */
  readonly rows: readonly {
    readonly cells: readonly string[];
    readonly flagged: boolean;
    readonly best?: boolean;
  }[];
  readonly notes: readonly string[];
}

export interface ExpectationView {
  readonly text: string;
  readonly passed: boolean;
  readonly notes?: readonly string[];
}

export interface ComputationView {
  readonly methods: readonly {
    readonly method: string;
    /** As in `3 of 6 rows`, unless it gave them all. */
    readonly share?: string;
    readonly about?: string;
    /** Why it was used, and what its error means. */
    readonly reasons: readonly string[];
    readonly notes: readonly string[];
  }[];
  readonly seed: string;
}

export interface ChartView {
  /** The same from run to run. */
  readonly id: string;
  readonly title: string;
  /** Still to come. The drawing of an earlier run may hold its place, marked as out of date. */
  readonly pending?: boolean;
  readonly xLabel: string;
  readonly yLabel: string;
  /** The names of the places 0, 1, 2 and so on, on an axis that is not a scale. */
  readonly xNames?: readonly string[];
  readonly yNames?: readonly string[];
  /** Both axes. Every point is then above 0. */
  readonly logarithmic?: boolean;
  /** Whether the reader may put the values on a logarithmic scale. */
  readonly offersLog?: boolean;
  /** Whether they are on it until the reader says otherwise. */
  readonly startsLog?: boolean;
  /** The axes need not start at 0. */
  readonly fitsData?: boolean;
  readonly xRange?: readonly [number, number];
  readonly yRange?: readonly [number, number];
  readonly series: readonly SeriesView[];
  readonly levels?: readonly LevelView[];
  readonly marks?: readonly MarkView[];
  readonly heat?: HeatView;
  /** How the curves were computed and how far to trust them, or why there are none. */
  readonly caption: string;
}

/** A horizontal line, such as a target. */
export interface LevelView {
  readonly y: number;
  readonly label: string;
}

/** An upright line. One without a label, such as the date of a check, is faint. */
export interface MarkView {
  readonly x: number;
  readonly label: string;
  /** Whether it has the colour of ruin. */
  readonly isAlarm?: boolean;
}

/** Its lists follow the points of the chart's one series. */
export interface HeatView {
  readonly figures: readonly string[];
  readonly linear: HeatScale;
  readonly logarithmic?: HeatScale;
}

export interface HeatScale {
  /** From 0 to 1, or null where there is no value. */
  readonly shades: readonly (number | null)[];
  /** The values of evenly spaced shades, from 0 to 1. */
  readonly ticks: readonly string[];
}

export interface SeriesView {
  readonly label: string;
  /**
   * A curve, when left out. `scattered` and `separate` points have no line, and the latter have error bars.
   * A `beaten` treaty is a hollow point.
   * A `guide`, such as a bound, may leave the chart. `ceiling`, `paths` and `ruined` make up a fan.
   */
  readonly role?:
    "scattered" | "separate" | "beaten" | "guide" | "ceiling" | "paths" | "ruined" | "cells" | "bars";
  /** Of `bars`, each of which is centred on its point. */
  readonly barWidth?: number;
  /** A curve that keeps each value up to the next point. */
  readonly stepped?: boolean;
  /** A place among the theme's colours, each of which has its own dashes and marker. */
  readonly colour?: number;
  readonly points: readonly ChartPoint[];
  /** Paths, each as x and y by turns. The points are then their ends. */
  readonly lines?: readonly (readonly number[])[];
}

export interface ChartPoint {
  readonly x: number;
  readonly y: number;
  /** The error band, where the error is known. */
  readonly low?: number;
  readonly high?: number;
  /** The value with its error. */
  readonly text: string;
  /** Written beside it, where there is room. */
  readonly label?: string;
  /** Where it is, if `x` does not say so. */
  readonly place?: string;
  /** Whether it has a marker, as the points that the scenario itself asks about do. */
  readonly marked: boolean;
}

/** What an HTML report holds. */
export interface ReportView {
  readonly version: string;
  /** As in `theta = 2`. */
  readonly overrides: readonly string[];
  readonly sources: readonly { readonly name: string; readonly text: string }[];
  readonly views: readonly ResultsView[];
}

export type MessageToPanel = { readonly type: "show"; readonly view: ResultsView };

export type MessageFromPanel =
  | { readonly type: "ready" }
  | { readonly type: "cancel" }
  /** `name` is a file name that ends in .png. */
  | { readonly type: "savePng"; readonly name: string; readonly dataUrl: string }
  | { readonly type: "reveal"; readonly problem: ProblemView };
