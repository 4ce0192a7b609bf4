/** Random hints on a random `f n a g`. Each call that `main` leads to is run on the machine by itself. */
import fc from "fast-check";
import t from "tap";
import type { Strategy } from "../../src/core/cost.js";
import type { Program } from "../../src/core/term.js";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import { condition, type Formula } from "../../src/logic/formula.js";
import type { Hint } from "../../src/logic/hint.js";
import { finishedRun, programOf } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { proofOf } from "./hinted.js";
import { STRATEGIES } from "./oracle.js";

const one = <T>(...items: T[]) => fc.constantFrom(...items);

const use = fc.record({
  n: one("x", "x", "x + 1", "2"),
  a: one("y", "x", "x + 1", "3"),
  g: one("fun r -> r", "fun r -> r", "fun r -> 0", "fun r -> 7", "fun r -> tick r", "fun r -> r + y"),
});

const hint = fc
  .tuple(
    one("result =", "result <=", "result >=", "cost =", "cost <=", "ranking"),
    one("n", "a", "0", "n + 1", "n + a", "2*n + 1", "n + a + 1", "7*n + a"),
    one("", "", "", " when n <= a", " when a > 0"),
  )
  .map(([claim, formula, when]) => `f: ${claim} ${formula}${when}`);

const subject = fc.record({
  stop: one("n", "n", "n * g 1"),
  base: one("a", "a", "0", "g a"),
  before: one("", "", "1 + ", "g 1 + "),
  a: one("a", "a", "a + 1", "0"),
  g: one("g", "g", "fun r -> g (r + 1)", "fun r -> r"),
  uses: fc.array(use, { minLength: 1, maxLength: 2 }),
  hints: fc.uniqueArray(hint, { minLength: 8, maxLength: 8 }),
});

type Subject = typeof subject extends fc.Arbitrary<infer Sample> ? Sample : never;

function definitionOf({ stop, base, before, a, g }: Subject): string {
  return `let rec f n a (g : Nat -> Nat) = tick (ifz ${stop} then ${base} else ${before}f (n - 1) (${a}) (${g}))`;
}

/** The chain of calls that each use makes at a few inputs, with the result and the ticks of each call. */
function chainsOf(sample: Subject, strategy: Strategy) {
  const programs = new Map<string, Program>();
  const run = (text: string, g: string, inputs: readonly bigint[]) => {
    const source = `${definitionOf(sample)}\nlet main n a x y = let g = ${g} in ${text}`;
    if (!programs.has(source)) programs.set(source, programOf(source));
    return finishedRun(programs.get(source)!, inputs, strategy)!;
  };
  const points = [[0n, 0n], [1n, 4n], [3n, 2n]]; // prettier-ignore
  return sample.uses.flatMap((first) =>
    points.map((point) => {
      const chain = [];
      let { g } = first;
      let [n, a] = [first.n, first.a].map((text) => run(text, g, [0n, 0n, ...point]).result) as [bigint, bigint];
      for (;;) {
        const inputs = [n, a, ...point];
        chain.push({ values: new Map(Object.entries({ n, a })), ...run("f n a g", g, inputs) });
        if (run(sample.stop, g, inputs).result === 0n) return chain;
        [n, a, g] = [n - 1n, run(sample.a, g, inputs).result, sample.g.replace("g", `(${g})`)];
      }
    }),
  );
}

function isTrueOf({ claim, given }: Hint, chain: ReturnType<typeof chainsOf>[number]): boolean {
  const valueAt = (formula: Formula, at: number) => evaluate(formula, chain[at]!.values).numerator;
  return chain.every(({ values, result, ticks }, at) => {
    if (!given.every((test) => holds(test, values))) return true;
    if (claim.kind === "ranking") {
      return at === chain.length - 1 || valueAt(claim.ranking[0]!, at + 1) < valueAt(claim.ranking[0]!, at);
    }
    const { left, relation, formula } = claim;
    const test = relation === ">=" ? condition(formula, "<=", left) : condition(left, relation, formula);
    return holds(test, new Map([...values, ["result", result], ["cost", BigInt(ticks)]]));
  });
}

for (const strategy of STRATEGIES) {
  t.test(`every proved hint is true of every call, ${strategy}`, async (t) => {
    const tools = withTools(t);
    const wrong: string[] = [];
    const counts = { proved: 0, false: 0 };
    for (const sample of fc.sample(fc.noBias(subject), { seed: 10, numRuns: 30 })) {
      const calls = sample.uses.map(({ n, a, g }) => `f (${n}) (${a}) (${g})`);
      const source = `${definitionOf(sample)}\nlet main x y = ${calls.join(" + ")}`;
      const { hints } = await proofOf(tools, source, { strategy, metric: "ticks", hints: sample.hints });
      const chains = chainsOf(sample, strategy);
      for (const { hint, status } of hints) {
        const isTrue = chains.every((chain) => isTrueOf(hint, chain));
        if (status === "proved") counts.proved++;
        if (!isTrue) counts.false++;
        if (status === "proved" && !isTrue) wrong.push(`${hint.text} in\n${source}`);
      }
    }
    t.strictSame(wrong, []);
    t.ok(
      counts.proved >= 25 && counts.false >= 60,
      `${counts.proved} hints were proved, and ${counts.false} are false`,
    );
  });
}
