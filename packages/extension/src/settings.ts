import { workspace } from "vscode";

const MOST_THREADS = 64;

export function runsLive(): boolean {
  return workspace.getConfiguration("ruin").get("liveRuns") !== false;
}

export function findsRanges(): boolean {
  return workspace.getConfiguration("ruin").get("dataRanges") !== false;
}

/** Undefined for one on each core. A settings file may hold anything. */
export function threadCount(): number | undefined {
  const threads = workspace.getConfiguration("ruin").get("threads");
  return typeof threads === "number" && threads >= 1
    ? Math.min(Math.floor(threads), MOST_THREADS)
    : undefined;
}
