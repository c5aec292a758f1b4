import type { Fault } from "../fault";
import { lineOf, type Place, type SourceText } from "../syntax/place";

const IGNORE_COMMENT = /^\/\/\s*ruin-ignore\s+(.*)/;

const ignoredCodes = new WeakMap<SourceText, ReadonlyMap<number, readonly string[]>>();

/** Whether `// ruin-ignore CODE` stands above a warning, the use of its value, or the mention of its line or model. */
export function isIgnored({ severity, code, place, use, via, line = [] }: Fault): boolean {
  const silences = (at?: Place): boolean => {
    const codes = at && codesByLine(at.source);
    return !!at && !!codes?.size && linesOf(at).some((number) => codes.get(number)?.includes(code));
  };
  return severity === "warning" && [place, use, ...line.map(({ item }) => item), via].some(silences);
}

/** A value may start on the line after its `name =`. */
function linesOf(place: Place): number[] {
  const before = place.source.text.slice(0, place.start).trimEnd();
  return [lineOf(place), ...(before.endsWith("=") ? [lineOf({ ...place, start: before.length - 1 })] : [])];
}

function codesByLine(source: SourceText): ReadonlyMap<number, readonly string[]> {
  const known = ignoredCodes.get(source);
  if (known) return known;
  const codes = new Map<number, string[]>();
  for (const comment of source.lexed.comments) {
    const written = IGNORE_COMMENT.exec(comment.text)?.[1].split(/[^\w-]+/);
    if (!written) continue;
    const line = lineOf({ source, ...comment });
    // Several such comments in a row all apply to the line after the last.
    codes.set(line + 1, [...(codes.get(line) ?? []), ...written]);
  }
  ignoredCodes.set(source, codes);
  return codes;
}
