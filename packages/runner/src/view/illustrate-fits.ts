import { setTimeout as delay } from "node:timers/promises";
import {
  dataDistributionsIn,
  isCountFit,
  type FamilyEvidence,
  type Fit,
  type Losses,
  type LossPlots,
} from "@ruin/solver";
import { partsOf } from "../company";
import type { Workplace } from "../curves";
import { familyInquiries, plotsInquiry, type Inquiry } from "../fits/evidence";
import { answerFamilies } from "../fits/family-answers";
import { rankCandidates, type Candidate } from "../fits/ranking";
import { sampleKey } from "../fits/sample-key";
import { fitSubjects, type FitSubject } from "../fits/subjects";
import { groupBy } from "../group-by";
import { describePoint } from "../output/labels";
import type { SolvedPoint } from "../solved-points";
import { pendingChart } from "./charts";
import {
  drawnFits,
  FIT_CHARTS,
  meanExcessDrawing,
  quantileDrawing,
  tailDrawing,
  type Drawing,
} from "./fit-charts";
import { fitTable, fitTitle } from "./fit-table";
import type { ChartView, FitView } from "./model";

const MOST_SAMPLES = 6;
const MOST_EMPIRICAL = 2;
/** With fewer values there is no threshold to choose. */
const FEWEST_EMPIRICAL = 20;
/** For the fits to all the samples. What was found by then is kept, and the next run goes on from there. */
const SECONDS_TO_FIT = 20;
/** For the answers of one sample's families, and of all the samples'. */
const [SECONDS_TO_ANSWER, SECONDS_TO_ANSWER_ALL] = [8, 20];
/** The ranges stand in the headline, so the families' answers leave them the threads for as long as they usually take. */
const MILLISECONDS_FOR_RANGES = 3000;

export interface FitsCanvas {
  draw(chart: ChartView): void;
  judge(place: number, fit: FitView): void;
  /** Settles once the ranges from the data are in. */
  ranges(): Promise<unknown>;
}

export interface PlannedFits {
  /** Gives each table and chart its place, with what earlier runs have found. */
  show(): void;
  fill(): Promise<void>;
}

/** The evidence on each sample that is fitted, and the mean excesses of those that are taken as they are. */
export function planFits(
  points: readonly SolvedPoint[],
  canvas: FitsCanvas,
  workplace: Workplace,
): PlannedFits {
  const subjects = fitSubjects(points);
  const omitted =
    subjects.length > MOST_SAMPLES ? [`Showing ${MOST_SAMPLES} of ${subjects.length} fitted samples.`] : [];
  const judgements = subjects.slice(0, MOST_SAMPLES).map((subject, place) => {
    const { point } = subject;
    const which = points.length > 1 || Object.keys(point.point).length > 0 ? `: ${describePoint(point)}` : "";
    const heading = { title: fitTitle(subject) + which, notes: place === 0 ? omitted : [] };
    return new Judgement(subject, place, heading, canvas);
  });
  const empirical = empiricalSamples(points, subjects).map((losses, place) => {
    const [inquiry, id] = [plotsInquiry(losses), `empirical-${place + 1}`];
    const show = (): void => canvas.draw(chartOf(id, FIT_CHARTS.excess, inquiry, meanExcessDrawing));
    return { inquiry, show };
  });
  return {
    show: () => [...judgements, ...empirical].forEach((part) => part.show()),
    async fill() {
      const deadline = Date.now() + 1000 * SECONDS_TO_FIT;
      for (const judgement of judgements) await judgement.weigh(deadline, workplace);
      for (const { inquiry, show } of empirical) await inquiry.settle(deadline, workplace).then(show);
      if (judgements.length === 0) return;
      await Promise.race([canvas.ranges(), delay(MILLISECONDS_FOR_RANGES, undefined, { ref: false })]);
      const seconds = Math.min(SECONDS_TO_ANSWER, SECONDS_TO_ANSWER_ALL / judgements.length);
      for (const judgement of judgements) await judgement.answer(Date.now() + 1000 * seconds, workplace);
    },
  };
}

/** The table and the charts of one sample, as they fill in. */
class Judgement {
  private readonly families: ReadonlyMap<string, Inquiry<FamilyEvidence>>;
  /** Of the values that are fitted, and of all of them. Counts have none. */
  private readonly plots?: Record<"fitted" | "all", Inquiry<LossPlots | null>>;
  private candidates?: readonly Candidate[];
  private isAnswered = false;

  constructor(
    private readonly subject: FitSubject,
    private readonly place: number,
    private readonly heading: Pick<FitView, "title" | "notes">,
    private readonly canvas: FitsCanvas,
  ) {
    const { fit } = subject;
    this.families = familyInquiries(fit);
    if (!isCountFit(fit)) this.plots = { fitted: plotsInquiry(fit), all: plotsInquiry(allOf(fit)) };
  }

  private get inquiries(): Inquiry<unknown>[] {
    return [...Object.values(this.plots ?? {}), ...this.families.values()];
  }

  show(): void {
    if (!this.inquiries.some(({ isOpen }) => isOpen))
      this.candidates ??= rankCandidates(this.subject, this.families);
    this.showTable();
    this.charts().forEach(this.canvas.draw);
  }

  /** One task at a time, which leaves the other threads to a slider, and has only one of them hold the sample. */
  async weigh(deadline: number, workplace: Workplace): Promise<void> {
    for (const inquiry of this.inquiries.filter(({ isOpen }) => isOpen)) {
      await inquiry.settle(deadline, workplace);
      if (workplace.signal?.aborted) return;
      this.show();
    }
  }

  async answer(deadline: number, workplace: Workplace): Promise<void> {
    await answerFamilies(this.subject, this.candidates ?? [], deadline, workplace, () => this.showTable());
    this.isAnswered = true;
    this.showTable();
  }

  private showTable(): void {
    const { subject, candidates, heading, families } = this;
    const done = [...families.values()].filter(({ isOpen }) => !isOpen).length;
    const table = candidates
      ? fitTable(subject, candidates, this.plots?.fitted.result)
      : {
          summary: `Fitting the families: ${done} of ${families.size}…`,
          headings: [],
          families: [],
          notes: [],
        };
    this.canvas.judge(this.place, {
      ...table,
      title: heading.title,
      pending: !this.isAnswered,
      notes: [...table.notes, ...heading.notes],
      charts: this.plots ? Object.keys(FIT_CHARTS).map((kind) => this.idOf(kind)) : [],
    });
  }

  private charts(): ChartView[] {
    const { subject, candidates, plots } = this;
    if (!plots) return [];
    if (!candidates)
      return Object.entries(FIT_CHARTS).map(([kind, title]) => pendingChart({ id: this.idOf(kind), title }));
    const { above } = subject.fit as Fit;
    const fits = drawnFits(candidates, subject.families);
    const own = fits.find(({ candidate }) => candidate.isOwn);
    const threshold = typeof above === "number" && above > 0 ? above : undefined;
    return [
      chartOf(this.idOf("tail"), FIT_CHARTS.tail, plots.fitted, (found) =>
        tailDrawing(found, fits, typeof above !== "object"),
      ),
      chartOf(this.idOf("qq"), FIT_CHARTS.qq, plots.fitted, (found) => quantileDrawing(found, fits)),
      chartOf(this.idOf("excess"), FIT_CHARTS.excess, plots.all, (found) =>
        meanExcessDrawing(found, threshold, own),
      ),
    ];
  }

  private idOf(kind: string): string {
    return `${kind}-${this.place + 1}`;
  }
}

function chartOf(
  id: string,
  title: string,
  inquiry: Inquiry<LossPlots | null>,
  draw: (plots: LossPlots) => Drawing,
): ChartView {
  const { isOpen, result, failure } = inquiry;
  if (result) return { id, title, ...draw(result) };
  const caption = failure ? `It could not be drawn: ${failure}` : "No value reaches the threshold.";
  return { ...pendingChart({ id, title }), ...(!isOpen && { pending: false, caption }) };
}

/** One threshold for all is the user's choice. Those of each claim say how the losses were recorded, and stay. */
function allOf({ data, above, censored }: Losses): Losses {
  return { data, above: typeof above === "object" ? above : undefined, censored };
}

/** Those of the claims, where no fit to the same values has the plot already. */
function empiricalSamples(points: readonly SolvedPoint[], subjects: readonly FitSubject[]): Losses[] {
  const fitted = subjects.map(({ fit: { data } }) => sampleKey({ data }));
  const samples = points
    .flatMap(({ problem }) => partsOf(problem.model))
    .flatMap(({ claims }) => dataDistributionsIn(claims))
    .flatMap((spec) =>
      spec.kind === "empirical" && !spec.weights ? [{ data: spec.data ?? spec.values }] : [],
    )
    .filter((losses) => losses.data.length >= FEWEST_EMPIRICAL && !fitted.includes(sampleKey(losses)));
  return groupBy(samples, sampleKey)
    .slice(0, MOST_EMPIRICAL)
    .map(([losses]) => losses);
}
