// fflate neither checks nor gives the checksums of a zip file, and Node has `zlib.crc32` only from 20.15.
// The offsets are those of PKWARE's APPNOTE, section 4.3.

const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_END = 0x06054b50;
const ZIP64_LOCATOR = 0x07064b50;
const POLYNOMIAL = 0xedb88320;

const REMAINDERS = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

/** `before` is the CRC-32 of the bytes that came before these. */
export function crc32(bytes: Uint8Array, before: number): number {
  let crc = ~before;
  for (let at = 0; at < bytes.length; at++) crc = REMAINDERS[(crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** The CRC-32 of each entry, in the order of the zip's directory. Throws a `RangeError` if there is none. */
export function statedChecksums(zip: Uint8Array): number[] {
  const view = new DataView(zip.buffer, zip.byteOffset, zip.length);
  const short = (at: number): number => view.getUint16(at, true);
  const long = (at: number): number => view.getUint32(at, true);
  let end = zip.length - 22;
  while (long(end) !== DIRECTORY_END) end--;
  let entry = long(end - 20) === ZIP64_LOCATOR ? long(long(end - 12) + 48) : long(end + 16);
  const checksums: number[] = [];
  while (long(entry) === DIRECTORY_ENTRY) {
    checksums.push(long(entry + 16));
    entry += 46 + short(entry + 28) + short(entry + 30) + short(entry + 32);
  }
  return checksums;
}
