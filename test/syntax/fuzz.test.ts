import fc from "fast-check";
import t from "tap";
import { InputError } from "../../src/base/errors.js";
import { decodeSource } from "../../src/frontend/decode.js";
import { RULES } from "../../src/frontend/pcf/grammar.generated.js";
import type { TokenType } from "../../src/frontend/pcf/lexer.js";
import { parse } from "../../src/frontend/pcf/parse.js";
import { printItems } from "../../src/frontend/pcf/print.js";
import { compile } from "../../src/frontend/typing/compile.js";
import { corpus } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";

const SPELLINGS: Partial<Record<TokenType, string[]>> = {
  name: ["x", "f", "Nat", "succ", "zero", "_"],
  numeral: ["0", "0", "7"],
  fun: ["fun", "λ"],
  rec: ["rec", "fix", "fix"],
  if: ["if", "ifz"],
  arrow: ["->"],
  doubleArrow: ["=>"],
  dot: ["."],
  colon: [":"],
  semicolon: [";;"],
  bar: ["|"],
  open: ["("],
  close: [")"],
  equals: ["="],
  comparison: ["<"],
  additive: ["+", "-"],
  multiplicative: ["*"],
  openList: ["["],
  closeList: ["]"],
  comma: [","],
  cons: ["::"],
  conjunction: ["&&"],
  disjunction: ["||"],
  eof: [""],
};
const spellingsOf = (type: TokenType) => SPELLINGS[type] ?? [type];
const WORDS = RULES.flatMap(({ symbols }) =>
  symbols.flatMap((s) => (typeof s === "string" ? [] : spellingsOf(s.type))),
);

/** A text derived from the grammar, blind to its guards. Past the last choice it takes each symbol's first rule. */
function sentence(choices: number[]): string {
  let position = 0;
  const pick = <T>(options: readonly T[]) => options[(choices[position++] ?? 0) % options.length]!;
  // Patterns and `let rec` are fixed, or most texts would be refused for them alone.
  const derive = (name: string, last = false): string => {
    if (name === "Arm") return `${last ? "succ x" : "0"} ${pick(["->", "=>"])} ${derive("Expression")}`;
    const rules = RULES.filter((rule) => rule.name === name);
    const { symbols } = pick([rules[0]!, rules[0]!, ...rules]);
    const words = symbols.map((symbol, index) => {
      if (typeof symbol === "string") return derive(symbol, index === symbols.length - 1);
      return name === "Definitions" ? symbol.type : pick(spellingsOf(symbol.type));
    });
    return words.join(" ");
  };
  return derive("Unfinished");
}

const tree = (source: string) =>
  JSON.stringify(parse(source).items, (key, value) =>
    key === "span" ? undefined : typeof value === "bigint" ? `${value}` : value,
  );

/** Whether the text parses. Two parses, a crash, or a printed form that reads differently throws. */
function survives(source: string): boolean {
  let parsed = false;
  try {
    const printed = printItems(parse(source).items);
    parsed = true;
    if (tree(printed) !== tree(source)) throw new Error(`printed as ${printed}`);
    parsed = false;
    compile(source);
  } catch (error) {
    if (!(error instanceof InputError) || parsed || /expected ,|undefined/.test(error.message)) {
      throw new Error(`on ${source}`, { cause: error });
    }
    return error.kind === "type" || error.kind === "unbound";
  }
  return true;
}

const sample = <T>(arbitrary: fc.Arbitrary<T>, numRuns: number) => fc.sample(arbitrary, { numRuns, seed: 1 });

t.test("printing a program and reading it back gives the same tree", async (t) => {
  const sources = [...corpus.map(({ source }) => source), ...samplePrograms(100, 1)];
  t.equal(sources.filter(survives).length, sources.length);
});

t.test("sentences of the grammar have one parse", async (t) => {
  const choices = fc.noBias(fc.array(fc.nat(9999), { minLength: 20, maxLength: 200, size: "max" }));
  t.ok(sample(choices, 1000).map(sentence).filter(survives).length > 500);
});

t.test("a program with a word changed is read or refused", async (t) => {
  const edits = fc.tuple(fc.constantFrom(...corpus), fc.nat(), fc.nat(1), fc.constantFrom(...WORDS));
  const sources = sample(edits, 1000).map(([{ source }, place, removed, word]) => {
    const words = source.replace(/^.*\n/, "").split(/\s+|(?=[()])|(?<=[()])/);
    return words.toSpliced(place % words.length, removed, word).join(" ");
  });
  t.ok(sources.filter(survives).length > 50);
});

t.test("word salad, any text and any bytes are read or refused", async (t) => {
  const salad = fc.array(fc.constantFrom(...WORDS, "(*", "*)", "\n"), { maxLength: 8 }).map((words) => words.join(" "));
  const texts = [...sample(salad, 2000), ...sample(fc.string({ unit: "binary" }), 500), ...sample(fc.string(), 500)];
  t.ok(texts.filter(survives).length > 20);
  for (const bytes of sample(fc.uint8Array(), 500)) {
    try {
      survives(decodeSource(bytes));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
});
