/** Computes a result for each item, a group of items with the same key at a time. */
export function byGroup<Item, Result>(
  items: readonly Item[],
  keyOf: (item: Item) => unknown,
  compute: (group: readonly Item[]) => readonly Result[],
): Result[] {
  const groups = new Map<unknown, number[]>();
  items.forEach((item, index) => {
    const key = keyOf(item);
    const group = groups.get(key) ?? [];
    groups.set(key, group);
    group.push(index);
  });
  const results = new Array<Result>(items.length);
  for (const group of groups.values()) {
    compute(group.map((index) => items[index])).forEach((result, place) => (results[group[place]] = result));
  }
  return results;
}
