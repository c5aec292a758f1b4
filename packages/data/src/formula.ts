// A workbook stores its formulas in English, whatever language they were typed in.

const AGGREGATE =
  /\b(?:SUM(?:IFS?|PRODUCT)?|SUBTOTAL|AGGREGATE|AVERAGE(?:A|IFS?)?|COUNT(?:A|IFS?)?|MAX|MIN|MEDIAN|STDEV[.A-Z]*|VAR[.A-Z]*|PERCENTILE[.A-Z]*)\(/i;
const TEXT = /"[^"]*"/g;
/** A cell, a range or whole columns, after the `!` of another sheet if there is one. */
const REFERENCE = /(!?)(?<![\w.])([A-Z]{1,3})(?:\d+(?::([A-Z]{1,3})\d+)?|:([A-Z]{1,3}))(?![\w(!'])/g;
/** As in the total row of a table, `SUBTOTAL(109,Claims[Paid])`. */
const OF_TABLE_COLUMN = /^(?:(?:SUBTOTAL\(\d+,|SUM\()[\p{L}\d_.]*\[[^[\]@#]+\]\))$/iu;
const ADDITION = /^\+?(?:SUM\(|SUBTOTAL\(\d+,|[A-Z]+\d+\+)[A-Z\d+,]+\)?$/;

/** Whether a formula sums up other rows of its own column, as against working out one claim. */
export function sumsUpColumn(formula: string, letter: string): boolean {
  const bare = formula.replace(TEXT, "").replace(/[$\s]/g, "");
  if (OF_TABLE_COLUMN.test(bare)) return true;
  const [isAggregate, isAddition] = [AGGREGATE.test(bare), ADDITION.test(bare)];
  if (!isAggregate && !isAddition) return false;
  const references = [...bare.matchAll(REFERENCE)].map(
    ([, otherSheet, first, lastOfRange, lastOfColumns]) => {
      const last = lastOfRange ?? lastOfColumns;
      return {
        isOwn: !otherSheet && first === letter && (last ?? first) === letter,
        isRange: last !== undefined,
      };
    },
  );
  if (isAggregate && references.some(({ isOwn, isRange }) => isOwn && isRange)) return true;
  return isAddition && references.length > 0 && references.every(({ isOwn }) => isOwn);
}
