import { InputError } from "../base/errors.js";
import { MAX_SOURCE_BYTES, overLimit } from "../base/limits.js";

/** Control characters other than blanks, and than the escape that colours text. */
// eslint-disable-next-line no-control-regex
const CONTROL = /[\x00-\x08\x0e-\x1a\x1c-\x1f]/;
/** Some DOS tools end a text with Ctrl-Z. */
// eslint-disable-next-line no-control-regex
const DOS_ENDING = /\x1a$/;
/** Text pasted from a PDF has `fi` and `fl` as one letter, and `fix` would be a name. A string stays as it is. */
const STRING_OR_LIGATURE = /"(?:[^"\\\n]+|\\.)*"?|([\ufb00-\ufb06])/g;

/** The text of a source file, with no byte-order mark and with `\n` at the end of each line. */
export function decodeSource(bytes: Uint8Array): string {
  if (bytes.length > MAX_SOURCE_BYTES) throw overLimit("the file", MAX_SOURCE_BYTES, "bytes");
  const text = decode(bytes)?.replace(DOS_ENDING, "");
  if (text === undefined || CONTROL.test(text)) throw new InputError("file", "this is a binary file, not a program");
  if (text.trim() === "") throw new InputError("file", "the file is empty");
  return text
    .replace(/\r\n?/g, "\n")
    .replace(STRING_OR_LIGATURE, (piece, letter?: string) => letter?.normalize("NFKC") ?? piece);
}

/** Null when the bytes begin as UTF-16 and are not. */
function decode(bytes: Uint8Array): string | null {
  const order = utf16Order(bytes);
  if (order === null) return strictly("utf-8", bytes) ?? decodeMixed(bytes);
  // Node without full ICU lacks the big-endian decoder.
  return strictly("utf-16le", order === "little" ? bytes : bytes.map((_, index) => bytes[index ^ 1] ?? 0));
}

function strictly(encoding: string, bytes: Uint8Array): string | null {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return null;
    throw error;
  }
}

/** Without a mark, UTF-16 shows by the zero in one half of each ASCII character. */
function utf16Order(bytes: Uint8Array): "little" | "big" | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "little";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "big";
  const zeros = (parity: number): number => bytes.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (!bytes.includes(0)) return null;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 8 < bytes.length) return null;
  return odd > even ? "little" : "big";
}

/** Latin-1, but for the well-formed UTF-8 sequences that a second editor may have put in. */
function decodeMixed(bytes: Uint8Array): string {
  const latin1 = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return latin1.replace(/[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g, (sequence) => {
    const part = Uint8Array.from(sequence, (character) => character.charCodeAt(0));
    return strictly("utf-8", part) ?? sequence;
  });
}
