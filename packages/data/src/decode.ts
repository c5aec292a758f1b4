import { decodeCodePage, type CodePage } from "./code-page";

const SNIFFED_BYTES = 1000;

/** Text saved as UTF-8 or UTF-16, with or without a mark, or else in the code page. */
export function decodeText(bytes: Uint8Array, codePage: CodePage = "windows-1252"): string {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return decodeCodePage(bytes, codePage);
  }
}

export function utf16Order(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  // Without a mark, digits and Latin letters give it away: every other byte is zero.
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const [even, odd] = [0, 1].map((side) => start.filter((byte, at) => byte === 0 && at % 2 === side).length);
  if (Math.max(even, odd) <= start.length / 4 || Math.min(even, odd) > start.length / 20) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}
