// What each line of a company earns and risks, by itself and as a part of the whole.
import {
  checkProblem,
  grossLinesOf,
  lineAlone,
  noValue,
  withoutSharedCovers,
  type Answer,
  type Quantity,
  type Question,
  type RiskModel,
} from "@ruin/solver";
import { answerInTurn } from "./answer-questions";
import { SECONDS_FOR_CURVES, type Workplace } from "./curves";
import { groupBy } from "./group-by";
import { evidentNetPremium, findNetPremiums, type NetPremium } from "./net-premium";
import { reportedAt } from "./solved-points";
import { canBeSharpened, ROUGH_ACCURACY, type TotalSubject } from "./totals";

/** The table shows five digits. Many lines get three, or their tails would take many seconds. */
const [FEW_LINES, ACCURACY_OF_FEW, ACCURACY_OF_MANY] = [12, 1e-5, 1e-3];

/** Beyond the time of a chart. A tail of one of 200 lines takes about a third of it. */
const SECONDS_FOR_EACH_FIGURE = 0.1;

/** An answer that is left out is still to come. */
export interface Figures {
  /** Null where there is none. */
  readonly premium?: NetPremium | null;
  readonly mean?: Answer;
  readonly sd?: Answer;
  /** Its part in the company's tail. */
  readonly part?: Answer;
  /** Its tail value at risk. */
  readonly alone?: Answer;
}

export interface LineFigures extends Figures {
  /** From the outermost line that holds it down to its own. */
  readonly names: readonly string[];
  /** How often it stands in the company. Its figures are of them all. */
  readonly count: number;
}

export interface CompanyFigures {
  readonly lines: readonly LineFigures[];
  /** Like the lines, it is without the treaties whose yearly terms they share. */
  readonly company: Figures;
  /** The company with those treaties, if it has any. */
  readonly covered?: Figures;
}

type Column = Exclude<keyof Figures, "premium">;
type Sheet = { -readonly [Key in keyof Figures]: Figures[Key] };

interface Cell {
  readonly sheet: Sheet;
  readonly column: Column;
  readonly question: Question;
}

/** The lines that have no lines of their own, at any depth. Only the premiums that need no solving are known yet. */
export function openFigures({ problem }: TotalSubject): CompanyFigures {
  const apart = withoutSharedCovers(problem.model);
  const open = (model: RiskModel): Figures => ({ premium: evidentNetPremium({ ...problem, model }) });
  const lines = groupBy(grossLinesOf(apart), ({ names }) => nameOf(names)).map((same) => ({
    names: same[0].names,
    count: same.length,
    ...open(lineAlone(apart, nameOf(same[0].names))),
  }));
  return { lines, company: open(apart), covered: apart === problem.model ? undefined : open(problem.model) };
}

/** Fills in the figures, roughly and then sharply. `onStage` gets them each time that there are more. */
export async function fillFigures(
  subject: TotalSubject,
  open: CompanyFigures,
  workplace: Workplace,
  onStage: (figures: CompanyFigures) => void,
): Promise<CompanyFigures> {
  const { problem, level } = subject;
  const figures = structuredClone(open);
  const cell = (sheet: Sheet, column: Column, model: RiskModel, quantity: Quantity): Cell[] => {
    sheet[column] = model === problem.model ? reportedAt(subject.point, quantity) : undefined;
    return sheet[column] ? [] : [{ sheet, column, question: { ...problem, model, quantity } }];
  };
  const apart = withoutSharedCovers(problem.model);
  const alone: [Sheet, RiskModel][] = figures.lines.map((line) => [
    line,
    lineAlone(apart, nameOf(line.names)),
  ]);
  const covered: typeof alone = figures.covered ? [[figures.covered, problem.model]] : [];
  const all: typeof alone = [[figures.company, apart], ...alone, ...covered];
  const tail = { kind: "tail_value_at_risk", level } as const;
  const stages = [
    all.flatMap(([sheet, model]) => [
      ...cell(sheet, "mean", model, { kind: "mean_total" }),
      ...cell(sheet, "sd", model, { kind: "sd_total" }),
    ]),
    answerable(
      figures.lines.flatMap((line) =>
        cell(line, "part", apart, { kind: "tail_contribution", level, line: nameOf(line.names) }),
      ),
    ),
    [...alone, ...covered].flatMap(([sheet, model]) => cell(sheet, "alone", model, tail)),
  ];
  const ofCompany = cell(figures.company, "alone", apart, tail);

  const fill = async (cells: readonly Cell[], relativeAccuracy: number): Promise<void> => {
    if (cells.length === 0 || workplace.signal?.aborted) return;
    const answers = await answerInTurn(
      cells.map(({ question }) => ({ ...question, relativeAccuracy })),
      { ...workplace, timeLimit: SECONDS_FOR_CURVES + SECONDS_FOR_EACH_FIGURE * cells.length },
    );
    cells.forEach(({ sheet, column }, place) => {
      const earlier = sheet[column];
      if (!earlier || (answers[place].error ?? Infinity) < (earlier.error ?? 0))
        sheet[column] = answers[place];
    });
    onStage(figures);
  };
  const unpriced = all.filter(([{ premium }]) => premium === undefined);
  const premiums = await findNetPremiums(
    unpriced.map(([, model]) => ({ ...problem, model })),
    workplace,
  );
  unpriced.forEach(([sheet], place) => (sheet.premium = premiums[place]));
  for (const cells of stages) await fill(cells, ROUGH_ACCURACY);
  // The parts give the company's tail for nothing, but the errors of simulated ones add up to too much.
  if (!figures.lines.every(({ part }) => part && canBeSharpened(part))) {
    await fill(ofCompany, ROUGH_ACCURACY);
    stages.push(ofCompany);
  }
  const accuracy = figures.lines.length <= FEW_LINES ? ACCURACY_OF_FEW : ACCURACY_OF_MANY;
  const isRough = ({ sheet, column }: Cell): boolean => {
    const answer = sheet[column];
    return !!answer && canBeSharpened(answer) && (answer.error ?? 0) > accuracy * (answer.value ?? 0);
  };
  for (const cells of stages) await fill(cells.filter(isRough), accuracy);
  return figures;
}

/** No method may be able to split the tail, which the scenario's checks have not looked into. The cells then say why. */
function answerable(cells: readonly Cell[]): readonly Cell[] {
  if (cells.length === 0) return cells;
  const [{ question }] = cells;
  const refusal = checkProblem(question, [question.quantity]).find(({ severity }) => severity === "error");
  if (!refusal) return cells;
  for (const { sheet, column } of cells) sheet[column] = { ...noValue(refusal.message), method: "auto" };
  return [];
}

function nameOf(names: readonly string[]): string {
  return names[names.length - 1];
}
