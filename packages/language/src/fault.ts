import { headingOfLine, type FindingCode } from "@ruin/solver";
import type { AstNode } from "langium";
import { placeOf, type Place } from "./syntax/place";

/** The warnings of `checks/slips`. */
export const SLIP_CODES = ["missing-percent", "wrong-tail", "claim-count", "treaty-terms"] as const;

export type FaultCode =
  | FindingCode
  | "syntax"
  | "unknown-name"
  | "missing-setting"
  | "duplicate"
  | "cycle"
  | "data-file"
  | (typeof SLIP_CODES)[number];

/** A line, and then each company that holds it as a line in turn, with the item of `lines` that names it. */
export type LineTrail = readonly { readonly name: string; readonly item: Place }[];

/** A diagnostic, before it takes the form that the editor or the command line wants. */
export interface Fault {
  readonly code: FaultCode;
  readonly severity: "error" | "warning";
  readonly message: string;
  readonly place: Place;
  /** Where the value at fault is used, if it is written somewhere else. */
  readonly use?: Place;
  /** The mention of the model that was being checked. */
  readonly via?: Place;
  /** The line in which it was found. The log puts its name before the message. */
  readonly line?: LineTrail;
  /** As in the solver's finding: the values are valid, but they have no answer. */
  readonly unanswerable?: boolean;
}

export type FaultSink = (fault: Fault) => void;

export function errorAt(at: AstNode | Place, code: FaultCode, message: string): Fault {
  return { code, severity: "error", message, place: "$type" in at ? placeOf(at) : at };
}

export function headingOf(line: LineTrail | undefined): string {
  return line ? headingOfLine(line.map(({ name }) => name).reverse()) : "";
}

export function isError(fault: Fault): boolean {
  return fault.severity === "error";
}
