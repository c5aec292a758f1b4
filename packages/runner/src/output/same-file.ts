import { realpathSync, statSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";

/** The one of `inputs` that a write to `path` would replace, by whatever link, spelling or case it leads there. */
export function inputAt(path: string, inputs: readonly string[]): string | undefined {
  const [real, identity] = [realPath(path), identityOf(path)];
  return inputs.find((input) => realPath(input) === real || (identity && identityOf(input) === identity));
}

/** By its own name, or by that of the file that it links to. */
export function hasModelName(path: string): boolean {
  return [path, realPath(path)].some((name) => extname(name).toLowerCase() === ".ruin");
}

/** Also of a file that is absent: results written there would be read as the claims next time. */
function realPath(path: string): string {
  return followed(path) ?? resolve(followed(dirname(path)) ?? dirname(path), basename(path));
}

function followed(path: string): string | undefined {
  try {
    return realpathSync.native(path);
  } catch {
    return undefined;
  }
}

/** What hard links share. Windows needs more than 53 bits for it, and some network drives give every file 0. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return ino === 0n ? undefined : `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
