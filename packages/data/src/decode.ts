import { decodeCodePage } from "./code-page";

const SNIFFED_BYTES = 1000;
const REPLACEMENT_CHARACTER = 0xfffd;

/** Text saved as UTF-8 or UTF-16, with or without a mark, or else in Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUnicode(bytes) ?? decodeCodePage(bytes, "windows-1252");
}

/** Undefined for text in a code page. */
export function decodeUnicode(bytes: Uint8Array): string | undefined {
  const wide = utf16Order(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const lenient = new TextDecoder().decode(bytes);
    return hasStrayBytes(lenient) ? lenient : undefined;
  }
}

/** A code page seldom makes a valid sequence by chance, so a text with more of them than faults is UTF-8 that was damaged. */
function hasStrayBytes(text: string): boolean {
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) balance += code === REPLACEMENT_CHARACTER ? -1 : 1;
  }
  return balance > 0;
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
