import type { ScenarioResult } from "../results";
import { formatCsv } from "./csv";
import { formatText } from "./text";

function formatJson(scenarios: readonly ScenarioResult[]): string {
  return JSON.stringify({ format: 1, scenarios }, null, 2) + "\n";
}

export const FORMATS = { table: formatText, json: formatJson, csv: formatCsv };

export type Format = keyof typeof FORMATS;
