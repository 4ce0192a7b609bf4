import fc from "fast-check";
import t from "tap";
import { type PrimitiveName, PRIMITIVES } from "../../src/core/primitives.js";
import { BOOL, CHAR, FLOAT, INT, type SimpleType, STRING } from "../../src/core/type.js";
import { equalValues, truthValue, type Value } from "../../src/core/value.js";
import { DataVocabulary } from "../../src/dlpcf/maude/data.js";
import { printTerm } from "../../src/dlpcf/maude/module.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { inferred } from "../inference/support.js";
import { plainMaude } from "./support.js";

const words = new DataVocabulary(inferred("0").program);
const byte = fc.integer({ min: 0, max: 255 });
const VALUES = new Map<SimpleType, fc.Arbitrary<Value>>([
  [INT, fc.oneof(fc.bigInt(-4n, 8n), fc.bigInt(-(2n ** 62n), 2n ** 62n))],
  [CHAR, byte.map(BigInt)],
  [BOOL, fc.boolean().map(truthValue)],
  [STRING, fc.array(byte, { maxLength: 5 }).map((codes) => String.fromCharCode(...codes))],
  [
    FLOAT,
    fc.oneof(
      fc.constantFrom(0, 1, -2, 0.5, 0.1, 1e-4, 1.5e-5, 1e11, 1e12, 123456789012.7, 1e100, Infinity, -Infinity),
      fc.double({ min: 1e-7, max: 1e15, noNaN: true }),
    ),
  ],
]);

t.test("each primitive that rounds alike everywhere gives in Maude what it gives on the machine", async (t) => {
  const names = (Object.keys(PRIMITIVES) as PrimitiveName[]).filter(
    (name) => !/^(\*\*|exp|log|sin|cos|a?tan)$/.test(name),
  );
  const cases = names.flatMap((name, seed) => {
    const { operands, apply } = PRIMITIVES[name];
    const args = fc
      .constantFrom(...VALUES.keys())
      .chain((any) => fc.tuple(...operands.map((type) => VALUES.get(type ?? any)!)));
    return fc.sample(args, { seed, numRuns: 60 }).flatMap((values) => {
      const term = printTerm(
        words.apply(
          { kind: "primitive", name },
          values.map((value) => words.value(value)),
        ),
      );
      const expected = apply(...values);
      return Object.is(expected, NaN) ? [] : [{ term, expected }];
    });
  });
  const answers = plainMaude(
    maudeLibrary("index") + maudeLibrary("data"),
    cases.map(({ term }) => term),
  );
  const wrong = cases.flatMap(({ term, expected }, at) => {
    const found = words.read(answers[at]!);
    return found !== null && equalValues(found, expected) ? [] : [`${term} is ${answers[at]}`];
  });
  t.same(wrong, []);
});

t.test("a stuck term is no value", async (t) => {
  for (const text of ["0.0 / 0.0", "result(3)", "1 + stuck", 'concat("a", stuck)', ""])
    t.equal(words.read(text), null, text);
});
