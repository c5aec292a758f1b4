import type { Parameter } from "./entry";

export function positive(name: string, doc: string): Parameter {
  return { name, type: "number", range: { above: 0 }, doc };
}

export function nonNegative(name: string, doc: string): Parameter {
  return { name, type: "number", range: { atLeast: 0 }, doc };
}

export function probabilityList(name: string, doc: string): Parameter {
  return { name, type: { listOf: "number" }, range: { atLeast: 0, atMost: 1 }, doc };
}
