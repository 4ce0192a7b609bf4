import t from "tap";
import { MAX_SOURCE_BYTES } from "../../src/base/limits.js";
import { decodeSource } from "../../src/frontend/decode.js";
import { parse } from "../../src/frontend/pcf/parse.js";
import { printItems } from "../../src/frontend/pcf/print.js";
import { refusal } from "../support/refusal.js";

const CLEAN = "(* déjà vu *)\nlet f = fun x -> x - 1\n";
const utf16 = (text: string) => Buffer.from(text, "utf16le");

t.test("every encoding gives the same text", async (t) => {
  const files = {
    "UTF-8": Buffer.from(CLEAN),
    "UTF-8 with a mark": Buffer.from(`\ufeff${CLEAN}`),
    "UTF-16LE with a mark": utf16(`\ufeff${CLEAN}`),
    "UTF-16BE with a mark": utf16(`\ufeff${CLEAN}`).swap16(),
    "UTF-16LE": utf16(CLEAN),
    "UTF-16BE": utf16(CLEAN).swap16(),
    "Latin-1": Buffer.from(CLEAN, "latin1"),
    "Latin-1 edited as UTF-8": Buffer.concat([Buffer.from(CLEAN.slice(0, 6), "latin1"), Buffer.from(CLEAN.slice(6))]),
    CRLF: Buffer.from(CLEAN.replaceAll("\n", "\r\n")),
    "a DOS ending": Buffer.from(`${CLEAN}\x1a`),
    CR: Buffer.from(CLEAN.replaceAll("\n", "\r")),
  };
  for (const [name, bytes] of Object.entries(files)) t.equal(decodeSource(bytes), CLEAN, name);
});

t.test("text pasted from a PDF gives the same tree", async (t) => {
  const pasted = decodeSource(Buffer.from("let\u00a0f\t=\u2009fun x → x\u200b − 1"));
  t.equal(printItems(parse(pasted).items), printItems(parse(CLEAN).items));
  t.equal(decodeSource(Buffer.from("\ufb01x f. \ufb02oor")), "fix f. floor");
});

t.test("what is no program text is named", async (t) => {
  const message = (bytes: Uint8Array) => refusal(() => decodeSource(bytes)).message;
  t.match(message(Buffer.from("")), /empty/);
  t.match(message(Buffer.from("\ufeff \r\n")), /empty/);
  t.match(message(Buffer.from("\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\0\0", "latin1")), /binary/);
  t.match(message(Buffer.from("\x89PNG\r\n\x1a\n", "latin1")), /binary/);
  t.match(message(Buffer.alloc(64)), /binary/);
  t.match(message(Buffer.from([0xff, 0xfe, 0x41, 0xd8, 0x41, 0x00])), /binary/);
  t.match(message(Buffer.alloc(MAX_SOURCE_BYTES + 1, " ")), /limit of 1,048,576 bytes/);
});

t.test("a ligature is spelt out, except in a string", async (t) => {
  t.equal(decodeSource(Buffer.from('\ufb01x "\ufb01\\"\ufb01" \ufb02')), 'fix "\ufb01\\"\ufb01" fl');
});
