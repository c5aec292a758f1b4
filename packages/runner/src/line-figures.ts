// What each line of a company earns and risks, by itself and as a part of the whole.
import {
  batchesOf,
  checkProblem,
  grossLinesOf,
  lineAlone,
  netPremiumBy,
  noValue,
  type Answer,
  type Quantity,
  type Question,
  type RiskModel,
} from "@ruin/solver";
import { answerQuestions } from "./answer-questions";
import { SECONDS_FOR_CURVES, type Workplace } from "./curves";
import { groupBy } from "./group-by";
import { canBeSharpened, reported, ROUGH_ACCURACY, type TotalSubject } from "./totals";

/** The table shows five digits. Many lines get three, or their tails would take many seconds. */
const [FEW_LINES, ACCURACY_OF_FEW, ACCURACY_OF_MANY] = [12, 1e-5, 1e-3];

/** Beyond the time of a chart. A tail of one of 200 lines takes about a third of it. */
const SECONDS_FOR_EACH_FIGURE = 0.1;

/** An answer that is left out is still to come. */
export interface Figures {
  readonly premium?: number;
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
  readonly company: Figures;
}

type Column = Exclude<keyof Figures, "premium">;
type Sheet = { -readonly [Key in keyof Figures]: Figures[Key] };

interface Cell {
  readonly sheet: Sheet;
  readonly column: Column;
  readonly question: Question;
}

/** The lines that have no lines of their own, at any depth. Only their premiums are known yet. */
export function openFigures({ problem: { model, horizon } }: TotalSubject): CompanyFigures {
  const lines = groupBy(grossLinesOf(model), ({ names }) => nameOf(names)).map((same) => ({
    names: same[0].names,
    count: same.length,
    premium: netPremiumBy(lineAlone(model, nameOf(same[0].names)), horizon),
  }));
  return { lines, company: { premium: netPremiumBy(model, horizon) } };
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
    sheet[column] = model === problem.model ? reported(subject, quantity) : undefined;
    return sheet[column] ? [] : [{ sheet, column, question: { ...problem, model, quantity } }];
  };
  const alone = figures.lines.map((line) => [line, lineAlone(problem.model, nameOf(line.names))] as const);
  const all = [[figures.company, problem.model] as const, ...alone];
  const tail = { kind: "tail_value_at_risk", level } as const;
  const stages = [
    all.flatMap(([sheet, model]) => [
      ...cell(sheet, "mean", model, { kind: "mean_total" }),
      ...cell(sheet, "sd", model, { kind: "sd_total" }),
    ]),
    answerable(
      figures.lines.flatMap((line) =>
        cell(line, "part", problem.model, { kind: "tail_contribution", level, line: nameOf(line.names) }),
      ),
    ),
    alone.flatMap(([sheet, model]) => cell(sheet, "alone", model, tail)),
  ];
  const ofCompany = cell(figures.company, "alone", problem.model, tail);

  const fill = async (cells: readonly Cell[], relativeAccuracy: number): Promise<void> => {
    if (cells.length === 0 || workplace.signal?.aborted) return;
    const answers = await answerInTurn(
      cells.map(({ question }) => ({ ...question, relativeAccuracy })),
      workplace,
    );
    cells.forEach(({ sheet, column }, place) => {
      const earlier = sheet[column];
      if (!earlier || (answers[place].error ?? Infinity) < (earlier.error ?? 0))
        sheet[column] = answers[place];
    });
    onStage(figures);
  };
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

/** No batch may take more than half of the time left, or one line that has to be simulated would leave the others none. */
async function answerInTurn(questions: readonly Question[], workplace: Workplace): Promise<Answer[]> {
  const waiting = batchesOf(questions);
  const deadline = Date.now() + 1000 * (SECONDS_FOR_CURVES + SECONDS_FOR_EACH_FIGURE * questions.length);
  const answers = new Array<Answer>(questions.length);
  while (waiting.length > 0) {
    const places = waiting.splice(0, workplace.pool.jobs).flat();
    const timeLimit = (Math.max(0, deadline - Date.now()) / 1000) * (waiting.length > 0 ? 0.5 : 1);
    const found = await answerQuestions(
      places.map((place) => questions[place]),
      { ...workplace, timeLimit },
    );
    places.forEach((place, index) => (answers[place] = found[index]));
  }
  return answers;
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
