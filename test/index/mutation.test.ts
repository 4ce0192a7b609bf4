/** Plain Maude rejects a proof file whose index module has been changed so that the theorem is false. */
import fc from "fast-check";
import t from "tap";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { proofFile } from "../../src/proof/kernel.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { at, commandsIn, plainMaude } from "../maude/support.js";
import { withTools } from "../support/tools.js";
import { proofOf, sourceOf } from "./support.js";

const SEED = Number(process.env["SEED"] ?? 1);
const PER_KIND = 6;
const NAMES = ["paper/add", "polynomial/mult", "polynomial/nested-loops", "exponential/fibonacci"]
  .concat("exponential/tree-with-addition", "logarithmic/unary-log", "termination/mccarthy", "plain/branch-on-call")
  .concat("higher-order/iterate-double", "second-of-a-pair");

const REFUSED = /^(notOfIndexModule\(proved\)|rejected\("the index module)/;

/** The last modules of a proof file. Those before them are the same in all. */
interface File {
  readonly module: string;
  readonly inputs: number;
  readonly index: string;
  readonly rest: string;
}

const tools = withTools(t);
const files: File[] = [];
const altered: string[] = [];
let fixedPart = "";
for (const name of NAMES) {
  const { object } = (await proofOf(tools, sourceOf(name))).checked!;
  const { module } = object.index!;
  const text = proofFile(object, maudeLibrary);
  if (!text.includes(emitMaude(module.inference, maudeLibrary))) altered.push(name);
  const start = text.indexOf(`fmod ${module.name} is`);
  const end = text.indexOf("endfm", start);
  fixedPart = text.slice(0, start);
  const inputs = module.inference.program.inputs.length;
  files.push({ module: module.name, inputs, index: text.slice(start, end), rest: text.slice(end) });
}

const verdictsOf = (all: readonly File[]) =>
  commandsIn(fixedPart, ["set show advisories off .", ...all.map(({ index, rest }) => `${index}${rest}\nred check .`)]);

/** What the module computes at a few inputs. */
function valuesOf({ module, inputs, index }: File) {
  const points = [0, 1, 2, 3].map((size) => Array.from({ length: inputs }, (_, position) => size + position));
  const terms = points.flatMap((point) => ["result", "weight"].map((name) => `in ${module} : ${at(name, point)}`));
  return plainMaude(`${maudeLibrary("index")}\n${index}endfm`, terms);
}

/** One changed module for each match in an equation. */
function changes(text: string, pattern: RegExp, change: (...match: string[]) => string): string[] {
  return [...text.matchAll(/^ {2}eq [^]*? \.$/gm)].flatMap((equation) =>
    [...equation[0].matchAll(pattern)].map((match) => {
      const start = equation.index + match.index;
      return text.slice(0, start) + change(...match) + text.slice(start + match[0].length);
    }),
  );
}

const whole =
  (change: (left: string, right: string) => string, name = "\\w+") =>
  (text: string) =>
    changes(text, new RegExp(`^ {2}eq (${name}\\([^=\\]]*?)\\s+= ([^]*) \\.$`, "g"), (_, left, right) =>
      change(left!, right!),
    );

/** These may leave the theorem true, as where a branch is dead. */
const SEMANTIC: Record<string, (text: string) => string[]> = {
  "a numeral": (text) => changes(text, /\b\d+\b/g, (digits) => `${Number(digits) + 1}`),
  "a potential": (text) => changes(text, /\b(single|none)\b/g, (name) => (name === "none" ? "single" : "none")),
  "an operator": (text) => changes(text, / [+*] /g, (sign) => (sign === " + " ? " * " : " + ")),
  "a path": (text) => changes(text, /(?<==[^]*)\b(left|right)\(/g, (tag) => (tag === "left(" ? "right(" : "left(")),
};

const FALSE: Record<string, (text: string) => string[]> = {
  "a call that no longer moves": (text) =>
    changes(text, /(?<=call\([^=]*= )monus\((\w+\([^()]*\)), \d\)/g, (_, same) => same!),
  "a weight": whole((left, right) => `  eq ${left} = ${right} + 1 .`, "weight"),
  "a result": whole((left, right) => `  eq ${left} = ${right} + 1 .`, "\\w*[rR]esult"),
  "a missing equation": whole(() => ""),
  "an equation that goes round in circles": whole((left) => `  eq ${left} = ${left} .`),
  "an equation that overlaps": whole(
    (left, right) => `  eq ${left} = 77 .\n  eq ${left} = ${right} .`,
    "\\w*[rR]esult",
  ),
  "a condition": whole((left, right) => `  ceq ${left} = ${right} if false .`),
  "an equation that is not used": whole((left, right) => `  eq ${left} = ${right} [nonexec] .`),
  "another input": (text) => changes(text, /(?<==[^]*(?:Nodes|Result)\()[A-Z]\w*/g, (input) => `${input} + 1`),
  "inputs that may not be 0": (text) => [text.replace(/(vars? [\w ]+) : Nat \./, "$1 : NzNat .")],
  "an equation for a fixed operator": (text) => [`${text}  eq monus(1, 1) = 1 .\n`, `${text}  eq left(one) = one .\n`],
  "a fixed operator that is declared again": (text) => [
    `${text}  op count : Copies ~> Nat .\n  eq count(none) = 1 .\n`,
  ],
  "an equation for a family": (text) =>
    changes(text, /^ {2}eq (\w+\([^=]*\))\[\w+\] =/g, (start, family) => `  eq ${family} = ${family} .\n${start}`),
  "a family that is partial": (text) => [text.replace(/-> (Potentials|Numbers) \[ctor\]/, "~> $1 [ctor]")],
  "another import": (text) => [text.replace("including PCF-INDEX .", "including PCF-INDEX .\n  including QID .")],
};

function mutantsBy(mutate: (text: string) => string[]) {
  const all = files.flatMap((file) =>
    mutate(file.index).flatMap((index) => (index === file.index ? [] : { ...file, index, original: file })),
  );
  const count = Math.min(PER_KIND, all.length);
  return fc.sample(fc.shuffledSubarray(all, { minLength: count, maxLength: count }), { seed: SEED, numRuns: 1 })[0]!;
}

t.test("the proofs hold the emitted file, and are accepted as they are", async (t) => {
  t.same(altered, []);
  t.same(verdictsOf(files), Array(files.length).fill("proved"));
});

for (const [kind, mutate] of Object.entries(FALSE)) {
  t.test(kind, async (t) => {
    const mutants = mutantsBy(mutate);
    const verdicts = verdictsOf(mutants);
    t.ok(mutants.length >= 5, `${mutants.length} mutants`);
    t.same(mutants.filter((_, position) => !REFUSED.test(verdicts[position]!)).slice(0, 1), []);
  });
}

for (const [kind, mutate] of Object.entries(SEMANTIC)) {
  t.test(kind, async (t) => {
    const mutants = mutantsBy(mutate);
    const verdicts = verdictsOf(mutants);
    const accepted = mutants.filter((_, position) => verdicts[position] === "proved");
    t.ok(
      mutants.length >= 5 && accepted.length <= mutants.length / 2,
      `${accepted.length} of ${mutants.length} accepted`,
    );
    for (const mutant of accepted) t.same(valuesOf(mutant), valuesOf(mutant.original), mutant.index);
  });
}

t.test("an obligation that does not hold", async (t) => {
  const mutants = files.map((file) => ({
    ...file,
    rest: file.rest.replace(/(eq o1\b[^=]*= )[^]*? \.$/m, "$1false ."),
  }));
  t.same(verdictsOf(mutants), Array(files.length).fill("notOfIndexModule(proved)"));
});

t.test("a theorem that leaves out termination", async (t) => {
  const mutants = files.map((file) => ({ ...file, rest: file.rest.replace(/(eq theorem = )terminates.*;\n/, "$1") }));
  for (const verdict of verdictsOf(mutants)) t.match(verdict, /^rejected\("the theorem does not begin/);
});
