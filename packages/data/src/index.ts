export type { Column } from "./column";
export { DataFile, type ColumnRequest } from "./data-file";
export { decodeText } from "./decode";
export { encodeLike } from "./encode";
export { DATA_LIMITS, DataProblem, tooLarge } from "./problem";
export type { ColumnSummary } from "./summary";
export { finish, type Decimal, type Paced } from "./sheet";
