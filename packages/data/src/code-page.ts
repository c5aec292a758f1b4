import { looseName } from "./sheet";

export type CodePage = "windows-1252" | "windows-1250";

/** Enough for the header and a few thousand rows. */
const SNIFFED_BYTES = 2 ** 18;

/** How Central European words look when they are taken for Western: `zł` as `z³`, `Kč` as `Kè`, `Łódź` as `£ódŸ`. */
const CENTRAL =
  /[\x8d\x8f\x9dŸšžŠŽý]|\p{L}[¹¿¾¼¥¯]|(?<=\p{L})(?<!\b[cdk]?m)³|[³£¯¾¼](?:ó|\p{Ll}{3})|\bKè|[èÈø][áí]|ì\p{Ll}|œ[cæln]/gu;
/** Western letters whose bytes stand for rare ones in Central Europe. */
const WESTERN = /[àÀåÅðþ]|œu/g;

export function decodeCodePage(bytes: Uint8Array, codePage: CodePage): string {
  // Unless it streams, Node 20 reads Windows-1252 as Latin-1, which has no euro sign.
  return new TextDecoder(codePage).decode(bytes, { stream: true });
}

/** No byte marks a code page. A name that the text is known to hold settles it, and otherwise the spelling does. */
export function guessCodePage(bytes: Uint8Array, expected?: string): CodePage {
  const start = bytes.subarray(0, SNIFFED_BYTES);
  const [western, central] = [decodeCodePage(start, "windows-1252"), decodeCodePage(start, "windows-1250")];
  if (expected !== undefined) {
    const [inWestern, inCentral] = [western, central].map((text) =>
      looseName(text).includes(looseName(expected)),
    );
    if (inWestern !== inCentral) return inWestern ? "windows-1252" : "windows-1250";
  }
  const count = (signs: RegExp): number => western.match(signs)?.length ?? 0;
  return count(CENTRAL) > count(WESTERN) ? "windows-1250" : "windows-1252";
}
