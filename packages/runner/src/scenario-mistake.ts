/** Why the `wanted` scenarios cannot be run, if they cannot. `hasNone` says where none was found. */
export function scenarioMistake(
  declared: readonly string[],
  wanted: readonly string[] | undefined,
  hasNone: string,
): string | undefined {
  if (declared.length === 0)
    return `${hasNone} Add one, such as: scenario "One year" for MyModel { horizon = 1 }`;
  const unknown = wanted?.find((name) => !declared.includes(name));
  if (unknown === undefined) return undefined;
  return `There is no scenario "${unknown}". The scenarios are ${declared.map((name) => `"${name}"`).join(", ")}.`;
}
