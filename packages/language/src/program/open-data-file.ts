import { DataProblem, type DataFile } from "@ruin/data";
import { isWithin, OUTSIDE } from "./boundary";
import { cachedFile } from "./data-cache";

/** A data file by its absolute path, as a model will then find it, with all that has been read. Throws `DataProblem`. */
export function openDataFile(path: string, confinedTo?: readonly string[]): DataFile {
  if (confinedTo && !isWithin(confinedTo, path)) throw new DataProblem(`${OUTSIDE}.`);
  const file = cachedFile(path);
  if (file instanceof DataProblem) throw file;
  return file.content;
}
