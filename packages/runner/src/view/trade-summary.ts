// What a comparison of treaties comes to. The marks stand at the far end of a wide table, so they are said here too.
import { groupBy } from "../group-by";
import { figureText } from "../output/figures";
import { describePoint } from "../output/labels";
import { describeSpans, placeOfTrades } from "../output/trade-columns";
import type { Row, Trade } from "../results";
import { isLossMark } from "../trade/marks";
import { sentences } from "./charts";

const MOST_SENTENCES = 4;
/** A mark that more rows have is left to the table. */
const MOST_NAMED = 2;

type Traded = Row & { readonly trade: Trade };

/** For a single point, which has no table. */
export function describeTrade({ trade }: Row): string[] | undefined {
  if (!trade) return undefined;
  const place = placeOfTrades([trade]);
  const [cost, profit] = [trade.cost, trade.profit].map((amount) => figureText(amount, place));
  const loss = trade.marks.find(isLossMark);
  const span = describeSpans([trade]);
  return [
    sentences([
      trade.cost.value !== null && `The reinsurance costs ${cost} ${span}.`,
      trade.profit.value !== null &&
        `The expected profit ${span} is ${profit}${loss ? `, so it ${loss}` : ""}.`,
    ]),
  ];
}

export function summariseTrade(all: readonly Row[]): string[] {
  const rows = all.filter((row): row is Traded => !!row.trade);
  const place = placeOfTrades(rows.map(({ trade }) => trade));
  const marked = rows.flatMap((row) => row.trade.marks.map((mark) => ({ row, mark })));
  const holders = groupBy(marked, ({ mark }) => mark).map((same) => ({
    mark: same[0].mark,
    points: groupBy(same, ({ row }) => describePoint(row)).map(([{ row }]) => row),
  }));
  const told = (row: Traded): string => {
    const { marks, profit } = row.trade;
    if (profit.value === null) return describePoint(row);
    const amount = `an expected profit of ${figureText(profit, place)} ${describeSpans([row.trade])}`;
    const loss = marks.find(isLossMark);
    return `${describePoint(row)}, ${loss ? `which ${loss}, ` : ""}with ${amount}`;
  };
  return holders
    .filter(({ mark, points }) => !isLossMark(mark) && points.length <= MOST_NAMED)
    .slice(0, MOST_SENTENCES)
    .map(({ mark, points }) => `${mark[0].toUpperCase()}${mark.slice(1)}: ${points.map(told).join("; ")}.`);
}
