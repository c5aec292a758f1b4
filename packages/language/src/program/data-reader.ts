import { DataProblem, type Paced } from "@ruin/data";
import type { Source } from "../syntax/source";
import { OUTSIDE } from "./boundary";
import { cachedFile, type AnyColumn, type CachedFile, type ColumnReading, type Request } from "./data-cache";
import { storeOf } from "./source-store";

/** A column that takes more steps than this to read is left for later. */
const STEPS_AT_ONCE = 16;

/** The data files of one analysis, each as it was when first asked for. */
export class DataReader {
  private readonly files = new Map<string, CachedFile | DataProblem>();
  private readonly unfinished = new Set<ColumnReading>();

  /** `onPath` hears of each path before it is read, whether or not there is such a file. */
  constructor(
    private readonly root: Source | undefined,
    private readonly onPath?: (path: string) => void,
  ) {}

  /** Whether some column was not there when it was asked for. */
  get isBehind(): boolean {
    return this.unfinished.size > 0;
  }

  /** By absolute path. Its `content` lists the sheets and the columns. */
  file(path: string): CachedFile | DataProblem {
    let file = this.files.get(path);
    if (!file) {
      const isAllowed = this.root && storeOf(this.root)?.allows(path);
      if (isAllowed) this.onPath?.(path);
      file = isAllowed ? cachedFile(path) : new DataProblem(`${OUTSIDE}.`);
      this.files.set(path, file);
    }
    return file;
  }

  /** Undefined for a long column that has not been read yet: evaluation cannot pause, but `catchUp` can. */
  column(path: string, request: Request): AnyColumn | DataProblem | undefined {
    const file = this.file(path);
    if (file instanceof DataProblem) return file;
    const reading = file.reading(request);
    if (!this.unfinished.has(reading)) for (let step = 0; step < STEPS_AT_ONCE; step++) reading.advance();
    if (!reading.outcome) this.unfinished.add(reading);
    return reading.outcome;
  }

  *catchUp(): Paced<void> {
    for (const reading of this.unfinished) {
      while (!reading.outcome) {
        yield;
        reading.advance();
      }
    }
    this.unfinished.clear();
  }
}
