import { isAscii } from "node:buffer";
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";
import { crc32 } from "node:zlib";

const CHECKSUM_BYTES = 4;

export interface LoadedBundle<Exports> {
  readonly exports: Exports;
  /** Saves what V8 has compiled so far, so call it after typical work. It acts at most once, and never throws. */
  keepCode(): void;
}

/** Runs a CommonJS bundle, with the compiled code of an earlier run if that is sound. */
export function loadBundle<Exports>(path: string): LoadedBundle<Exports> {
  const source = readFileSync(path);
  // Beside the bundle, so that only someone who could change the program can change its cache.
  const cachePath = `${path}.${process.versions.v8}-${process.arch}.cache`;
  const cachedData = readCode(cachePath, source);
  const text = source.toString(isAscii(source) ? "latin1" : "utf8");
  const script = new Script(`(function(module,exports,require,__filename,__dirname){${text}\n})`, {
    filename: path,
    cachedData,
  });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, module.exports, createRequire(path), path, dirname(path));

  // V8 itself rejects the code of another version, or of other flags.
  let kept = cachedData !== undefined && !script.cachedDataRejected;
  const keepCode = (): void => {
    if (!kept) writeCode(cachePath, source, script);
    kept = true;
  };
  return { exports: module.exports, keepCode };
}

/** V8 compares only the length of the source, and would run damaged code. Throws before Node 20.15, which then has no cache. */
function checksum(source: Buffer, code: Buffer): Buffer {
  const bytes = Buffer.alloc(CHECKSUM_BYTES);
  bytes.writeUInt32LE(crc32(code, crc32(source)));
  return bytes;
}

function readCode(cachePath: string, source: Buffer): Buffer | undefined {
  try {
    const file = readFileSync(cachePath);
    const code = file.subarray(0, -CHECKSUM_BYTES);
    return checksum(source, code).equals(file.subarray(-CHECKSUM_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

function writeCode(cachePath: string, source: Buffer, script: Script): void {
  const draft = `${cachePath}.${process.pid}-${threadId}.tmp`;
  try {
    accessSync(dirname(cachePath), constants.W_OK);
    const code = script.createCachedData();
    try {
      writeFileSync(draft, Buffer.concat([code, checksum(source, code)]));
      renameSync(draft, cachePath);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // Without a cache the next start is only slower.
  }
}
