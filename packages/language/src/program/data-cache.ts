import { readFileSync, statSync } from "node:fs";
import {
  DATA_LIMITS,
  DataFile,
  DataProblem,
  tooLarge,
  type Column,
  type ColumnRequest,
  type DateColumn,
  type DatesRequest,
  type LabelColumn,
  type Paced,
} from "@ruin/data";
import type { Reader } from "../vocabulary";
import { causeOf, notAFile } from "./read-text";

const MOST_FILES = 200;
const MOST_BYTES = 2 * DATA_LIMITS.fileBytes;

export type AnyColumn = Column | DateColumn | LabelColumn;

export interface Request extends ColumnRequest, DatesRequest {
  readonly content: Reader["content"];
}

/** The reading of one column. Any check may carry it on, so typing never starts it afresh. */
export class ColumnReading {
  outcome?: AnyColumn | DataProblem;

  constructor(private readonly work: Paced<AnyColumn>) {}

  advance(): void {
    if (this.outcome) return;
    try {
      const step = this.work.next();
      if (step.done) this.outcome = step.value;
    } catch (error) {
      this.outcome =
        error instanceof DataProblem ? error : new DataProblem(`cannot be read: ${String(error)}.`);
    }
  }
}

/** A data file as it was at one time. */
export class CachedFile {
  private readonly readings = new Map<string, ColumnReading>();

  constructor(
    readonly content: DataFile,
    readonly size: number,
    readonly stamp: string,
  ) {}

  reading({ content, ...request }: Request): ColumnReading {
    const key = JSON.stringify([content, request.column, request.sheet, request.decimal, request.order]);
    const reading =
      this.readings.get(key) ??
      new ColumnReading(this.content[content === "amounts" ? "column" : content](request));
    this.readings.set(key, reading);
    return reading;
  }
}

/** The most recently used comes last. */
const files = new Map<string, CachedFile>();

/** Reads the disk again only if the file's size or time has changed. */
export function cachedFile(path: string): CachedFile | DataProblem {
  const known = files.get(path);
  files.delete(path);
  try {
    const status = statSync(path);
    if (!status.isFile()) return new DataProblem(`${notAFile(status)}.`);
    if (status.size > DATA_LIMITS.fileBytes) return tooLarge();
    const stamp = [status.size, status.mtimeMs, status.ctimeMs, status.ino].join();
    const file =
      known?.stamp === stamp ? known : new CachedFile(new DataFile(readFileSync(path)), status.size, stamp);
    files.set(path, file);
    forgetOldest();
    return file;
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === "ENOENT";
    return new DataProblem(
      `${causeOf(error)}.${isMissing ? " The path starts from this file's folder." : ""}`,
    );
  }
}

function forgetOldest(): void {
  let bytes = [...files.values()].reduce((sum, { size }) => sum + size, 0);
  for (const [path, { size }] of files) {
    if (files.size <= MOST_FILES && bytes <= MOST_BYTES) return;
    files.delete(path);
    bytes -= size;
  }
}
