import { crc32, statedChecksums } from "./checksum";
import { utf16Order } from "./decode";
import { fflate, saxen } from "./libraries";
import { DATA_LIMITS, DataProblem, pastLimit } from "./problem";
import type { Paced } from "./sheet";

/** Small, because it may unpack to a thousand times as much. */
const PACKED_CHUNK = 2 ** 13;

/** Names come without their namespace prefix. */
export interface XmlReader {
  open?(name: string, attributes: () => Record<string, string>, decode: (text: string) => string): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damaged(): DataProblem {
  return new DataProblem("is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV.");
}

interface Entry {
  readonly name: string;
  readonly size: number;
  readonly checksum: number;
}

/** Excel finds a part whatever its case, its slashes, its escapes and the dots on the way to it. */
export function partKey(name: string): string {
  const steps: string[] = [];
  for (const step of name.replace(/%20/g, " ").toLowerCase().split(/[/\\]/)) {
    if (step === "..") steps.pop();
    else if (step !== "" && step !== ".") steps.push(step);
  }
  return steps.join("/");
}

/** A zip file of XML parts, none of which is ever held unpacked as a whole. */
export class Archive {
  private readonly entries = new Map<string, Entry>();

  constructor(private readonly bytes: Uint8Array) {
    let [count, unpacked] = [0, 0];
    try {
      const checksums = statedChecksums(bytes);
      fflate().unzipSync(bytes, {
        filter: ({ name, originalSize: size }) => {
          this.entries.set(partKey(name), { name, size, checksum: checksums[count++] });
          unpacked += size;
          return false;
        },
      });
    } catch {
      throw damaged();
    }
    if (unpacked > DATA_LIMITS.unpackedBytes) {
      throw pastLimit(
        "unpacks to more than the limit of 500 MB for a workbook. Save the column of claims as CSV.",
      );
    }
  }

  *read(part: string, reader: XmlReader): Paced<void> {
    const parser = new (saxen().Parser)();
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    parser.on("openTag", (name, attributes, decode) => reader.open?.(local(name), attributes, decode));
    parser.on("text", (text, decode) => reader.text?.(decode(text)));
    parser.on("cdata", (text) => reader.text?.(text));
    parser.on("closeTag", (name) => reader.close?.(local(name)));
    parser.on("error", () => {
      throw damaged();
    });
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for (const chunk of this.unpack(part)) {
      if (chunk.length > 0) {
        decoder ??= new TextDecoder(utf16Order(chunk));
        parser.write(decoder.decode(chunk, { stream: true }));
      }
      yield;
    }
    parser.end();
  }

  private *unpack(part: string): Generator<Uint8Array> {
    const entry = this.entries.get(partKey(part));
    if (!entry) throw damaged();
    // The stated size has been held to the limit, so a part may not outgrow it.
    let [left, checksum] = [entry.size, 0];
    const chunks: Uint8Array[] = [];
    let isWhole = false;
    const unzip = new (fflate().Unzip)((file) => {
      if (file.name !== entry.name) return;
      file.ondata = (error, chunk, isLast) => {
        if (error) throw error;
        chunks.push(chunk);
        isWhole = isLast;
      };
      file.start();
    });
    unzip.register(fflate().UnzipInflate);
    for (let start = 0; start < this.bytes.length && !isWhole; start += PACKED_CHUNK) {
      const end = start + PACKED_CHUNK;
      try {
        unzip.push(this.bytes.subarray(start, end), end >= this.bytes.length);
      } catch {
        throw damaged();
      }
      for (const chunk of chunks) [left, checksum] = [left - chunk.length, crc32(chunk, checksum)];
      if (left < 0 || (left === 0 && checksum !== entry.checksum)) throw damaged();
      yield* chunks.length > 0 ? chunks.splice(0) : [new Uint8Array()];
    }
    if (left !== 0) throw damaged();
  }
}
