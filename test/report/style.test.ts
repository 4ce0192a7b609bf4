import fc from "fast-check";
import t from "tap";
import { excerptOf, showExcerpt } from "../../src/output/report/excerpt.js";
import { harmless, shellQuote, styleOf } from "../../src/output/report/style.js";
import { execute } from "../support/cli.js";

const anyText = fc.string({
  unit: fc.oneof(fc.string({ unit: "binary-ascii", maxLength: 1 }), fc.constantFrom("é", "\u009b", "\u202e", "𝜆")),
});
const at = (offset: number) => ({ offset, line: 1, column: offset + 1 });

t.test("a quoted word reaches a program as it was", async (t) => {
  const words = fc.sample(anyText, { seed: 1, numRuns: 300 }).map((word) => word.replaceAll("\0", ""));
  const { stdout } = execute("sh", ["-c", `printf '%s\\0' ${words.map(shellQuote).join(" ")}`]);
  t.strictSame(stdout.split("\0").slice(0, -1), words);
});

t.test("harmless text keeps its columns, and harmless JSON its value", async (t) => {
  for (const text of fc.sample(anyText, { seed: 2, numRuns: 200 })) {
    const json = harmless(JSON.stringify(text), "json");
    t.ok(
      harmless(text).length === text.length &&
        JSON.parse(json) === text &&
        !/[\p{Cc}\u202e]/u.test(harmless(text) + json),
    );
  }
});

t.test("carets stand under the place, on a long line and at the end of the text too", async (t) => {
  const show = (source: string, start: number, end: number) =>
    showExcerpt(7, excerptOf(source, { start: at(start), end: at(end) }), styleOf(false), String);
  t.strictSame(show("one\n𝜆x. yy\nthree", 9, 11), ["7 | 𝜆x. yy", "  |     ^^"]);
  t.strictSame(show("let f =", 7, 7), ["7 | let f =", "  |        ^"]);
  const [line, carets] = show(`${"a ".repeat(500)}HERE${" b".repeat(500)}`, 1000, 1004);
  t.ok(line!.length < 120);
  t.equal(carets!.indexOf("^^^^"), line!.indexOf("HERE"));
});
