/** Plain Maude rejects a proof file that has been changed in any way that matters. */
import fc from "fast-check";
import t from "tap";
import { printProof } from "../../src/proof/print.js";
import { proofOf } from "../prover/support.js";
import { corpus } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { verdictsOf } from "./support.js";

const SEED = Number(process.env["SEED"] ?? 1);
const PER_KIND = 40;
const PROGRAMS = [
  "paper/add",
  "polynomial/mult",
  "polynomial/triangle",
  "piecewise/half",
  "exponential/fibonacci",
  "logarithmic/bits",
  "higher-order/iterate-add",
  "termination/mccarthy",
];

const tools = withTools(t);
const modules: string[] = [];
for (const name of PROGRAMS) {
  const { checked } = await proofOf(tools, corpus.find((program) => program.name === name)!.source);
  modules.push(printProof(checked.object).module);
}

/** One changed text for each match of the pattern inside an equation for the operator. */
function changes(text: string, operator: string, pattern: RegExp, change: (...match: string[]) => string): string[] {
  return [...text.matchAll(new RegExp(`^  eq ${operator}\\b[^]*? \\.$`, "gm"))].flatMap((equation) =>
    [...equation[0].matchAll(pattern)].map((match) => {
      const start = equation.index + match.index;
      return text.slice(0, start) + change(...match) + text.slice(start + match[0].length);
    }),
  );
}

const next = (_: string, digits: string) => `# ${BigInt(digits) + 1n}`;

const MUTATIONS: Record<string, (text: string) => string[]> = {
  "a numeral of the theorem": (text) => changes(text, "theorem", /# (\d+)/g, next),
  "a claim that is false, in the lemma and in the theorem alike": (text) =>
    [...text.matchAll(/part\(\d+, (holds\(.*)\), nil,$/gm)].map(([, claim]) =>
      text.replaceAll(`${claim})`, `${claim} + # 1)`),
    ),
  "a dropped case": (text) => changes(text, "lemma", /(?<=,\n)^ {6}\w[^]*? ;\n(?= {6}\w)/gm, () => ""),
  "a dropped side of a split": (text) => changes(text, "lemma", /split\(\d+, [^,]*,/g, () => "split(0, # 0 <= # 0,"),
  "a stronger hypothesis": (text) =>
    changes(text, "lemma", /(holds\("\w+", )always/g, (_, head) => `${head}# 1 <= # 0`),
  "a ranking that does not fall": (text) =>
    changes(text, "lemma", /(terminates\("\w+", always\), )(?!nil).*,$/gm, (_, head) => `${head}# 7,`),
  "a lemma that uses itself": (text) =>
    changes(text, "lemma", /falls\((\d+), .*?\)\)(?=,\n)/g, (_, id) => `ends(${id}, noDeductions)`),
  "lemmas out of order": (text) => [text.replace(/(lemma\(1\)) ; (.*)(, theorem)/, "$2 ; $1$3")],
  "a changed cost in a relation": (text) =>
    changes(text, "definition", /(return\([^;\n]*)# (\d+) ;/g, (_, head, digits) => `${head}${next("", digits)} ;`),
  "a call that no longer moves": (text) =>
    changes(text, "definition", /(call\("\w+", )monus\[(nat\("\w+"\)) ; # 1\]/g, (_, head, name) => head + name),
  "a weaker law": (text) => changes(text, "law", / is /g, () => " isnt "),
  "a stuck term": (text) => changes(text, "(lemma|definition|theorem)", /# (\d+)/g, () => "# (1 quo (1 - 1))"),
  "an undefined part": (text) => changes(text, "(lemma|definition|law|theorem)", /^[^]*$/g, () => ""),
  "an undefined step": (text) =>
    changes(text, "lemma", /absurd\(at\(\d+\)\)/g, () => "trustMe").map((one) =>
      one.replace("  op check", "  op trustMe : -> Refutation .\n$&"),
    ),
};

t.test("the proofs are accepted as they are", async (t) => {
  t.same(verdictsOf(modules), Array(modules.length).fill("proved"));
});

for (const [kind, mutate] of Object.entries(MUTATIONS)) {
  t.test(kind, async (t) => {
    const all = modules.flatMap((module) => mutate(module).filter((mutant) => mutant !== module));
    const [mutants] = fc.sample(
      fc.shuffledSubarray(all, {
        minLength: Math.min(PER_KIND, all.length),
        maxLength: Math.min(PER_KIND, all.length),
      }),
      { seed: SEED, numRuns: 1 },
    );
    t.ok(mutants!.length >= 5, `${mutants!.length} mutants`);
    const verdicts = verdictsOf(mutants!);
    t.same(mutants!.filter((_, index) => verdicts[index] === "proved").slice(0, 1), []);
    if (!kind.includes("stuck") && !kind.includes("undefined part"))
      t.same(
        verdicts.filter((verdict) => !verdict.startsWith("rejected")).slice(0, 1),
        [],
        "each is read, and rejected",
      );
  });
}
