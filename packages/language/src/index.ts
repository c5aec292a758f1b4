export { compileFile } from "./compile";
export { formatFile } from "./format-file";
export type * from "./plan";
export { readText } from "./program/read-text";
export { listScenarios, scenarioAtLine } from "./syntax/outline";
export { testedScenarios } from "./syntax/tested-scenarios";
export { openDataFile } from "./program/open-data-file";
