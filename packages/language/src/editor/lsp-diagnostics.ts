import { basename } from "node:path";
import { DiagnosticSeverity, type Diagnostic, type Range } from "vscode-languageserver";
import { isError, type Fault } from "../fault";
import type { Program } from "../program/program";
import { lineOf, placeOf, type Place } from "../syntax/place";
import { uriOf } from "./workspace";

/** Told by the start of its message, since not every client keeps the related information. */
export function isFromImport({ message }: Diagnostic): boolean {
  return /^[^`]+, line \d+: /.test(message);
}

/** The faults of a program as its root shows them. One in an imported file goes on what brought it in. */
export function toDiagnostics(faults: readonly Fault[], program: Program): Diagnostic[] {
  return faults.flatMap((fault) => {
    const { place, use, via, code } = fault;
    const entry = [...program.entries].find(([file]) => file === place.source)?.[1];
    const items = fault.line?.map(({ item }) => item) ?? [];
    const candidates = [
      place,
      use,
      ...items,
      via,
      entry && isError(fault) ? placeOf(entry, "path") : undefined,
    ];
    const shown = candidates.find((candidate) => candidate?.source === program.root);
    if (!shown) return [];
    const prefix = shown === place ? "" : `${basename(place.source.path)}, line ${lineOf(place)}: `;
    const related = [
      { at: place, message: "The cause is here." },
      { at: use, message: "The value is used here." },
    ];
    return {
      range: rangeOf(shown),
      severity: isError(fault) ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      source: "ruin",
      code,
      message: prefix + fault.message,
      relatedInformation: related.flatMap(({ at, message }) =>
        at && at !== shown ? { location: { uri: uriOf(at.source.path), range: rangeOf(at) }, message } : [],
      ),
    };
  });
}

export function rangeOf({ source: { document }, start, end }: Place): Range {
  return { start: document.positionAt(start), end: document.positionAt(end) };
}
