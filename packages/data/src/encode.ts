import { decodeCodePage } from "./code-page";
import { decodeText } from "./decode";

const BYTE_ORDER_MARK = "\uFEFF";

type Encoder = (text: string) => Uint8Array;

const utf8: Encoder = (text) => new TextEncoder().encode(text);

function utf16(isLittleEndian: boolean): Encoder {
  return (text) => {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittleEndian);
    return new Uint8Array(view.buffer);
  };
}

function windows1252(text: string): Uint8Array {
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const characters = decodeCodePage(everyByte, "windows-1252");
  return Uint8Array.from(text, (character) => characters.indexOf(character));
}

const UNICODE = [utf8, utf16(true), utf16(false)];
const ENCODERS: readonly Encoder[] = [
  ...UNICODE,
  ...UNICODE.map((encode) => (text: string) => encode(BYTE_ORDER_MARK + text)),
  windows1252,
];

/** A text in the encoding of `original`, mark included. Undefined if either would not survive the round trip. */
export function encodeLike(original: Uint8Array, text: string): Uint8Array | undefined {
  const decoded = decodeText(original);
  const encoder = ENCODERS.find((encode) => {
    const bytes = encode(decoded);
    return bytes.length === original.length && bytes.every((byte, at) => byte === original[at]);
  });
  const bytes = encoder?.(text);
  return bytes && decodeText(bytes) === text ? bytes : undefined;
}
