export const DATA_LIMITS = {
  fileBytes: 100 * 2 ** 20,
  unpackedBytes: 500 * 2 ** 20,
  values: 10_000_000,
} as const;

/** Why a file gives no column. The message completes a sentence that starts with the file's name. */
export class DataProblem extends Error {
  constructor(
    message: string,
    /** The part of the request that is at fault. */
    readonly about: "path" | "sheet" | "column" | "decimal" | "order" = "path",
    readonly code: "data-file" | "limit" = "data-file",
    /** Where the file can be read in several ways: what that part of the request may be, and what each would mean. */
    readonly choices: readonly { readonly value: string; readonly meaning: string }[] = [],
  ) {
    super(message);
  }
}

export function pastLimit(message: string): DataProblem {
  return new DataProblem(message, "path", "limit");
}

export function tooLarge(): DataProblem {
  return pastLimit("is larger than the limit of 100 MB for a data file. Save only the column of claims.");
}

export function requireWithinLimit(values: { readonly length: number }): void {
  if (values.length > DATA_LIMITS.values)
    throw pastLimit("has more than the limit of 10,000,000 values in a column.");
}
