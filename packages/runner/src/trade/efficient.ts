/** The least and the most that an amount can be. */
export type Range = readonly [least: number, most: number];

/** Of the size of the amounts. Two treaties at a fair price have one profit, which rounding must not part. */
const TIE = 1e-9;

/** Those that no other is sure to match on one count and to beat on the other. Of both counts, less is better. */
export function efficientAmong<Item>(
  items: readonly Item[],
  rangesOf: (item: Item) => [Range, Range],
): Set<Item> {
  const ranges = items.map(rangesOf);
  const [first, second] = [0, 1].map(
    (count) => TIE * ranges.reduce((most, pair) => Math.max(most, Math.abs(pair[count][1])), 0),
  );
  const beats = (one: [Range, Range], other: [Range, Range]): boolean => {
    const lead = other[0][0] - one[0][1];
    const otherLead = other[1][0] - one[1][1];
    return lead >= -first && otherLead >= -second && (lead > first || otherLead > second);
  };
  return new Set(items.filter((_, place) => !ranges.some((rival) => beats(rival, ranges[place]))));
}
