import fc from "fast-check";
import t from "tap";
import { derive } from "../../src/dlpcf/derivation/derive.js";
import { stepsOf } from "../../src/dlpcf/derivation/steps.js";
import type { Derived } from "../../src/dlpcf/derivation/subject.js";
import { evaluatorAt } from "../../src/dlpcf/inference/evaluate.js";
import { NONE, type Path } from "../../src/dlpcf/inference/index-term.js";
import { corpus, finishedRun } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { offByOne, replaced, sitesOf } from "./mutations.js";
import { ADD, checked, derived, inputsFor, METRICS, sourceOf, STRATEGIES } from "./support.js";

const judgementsOf = (subject: Derived) =>
  stepsOf(subject.inference.derivation().root).map(({ judgement }) => judgement);

/** The changes of one index by 1 that change a value at these inputs. The evaluator says which, not the checker. */
function mutantsOf(subject: Derived, at: bigint[]) {
  const evaluator = evaluatorAt(subject.inference.program, at);
  return judgementsOf(subject)
    .flatMap(sitesOf)
    .flatMap((site) => {
      const values = evaluator.valuations(site.scope).map((valuation) => evaluator.number(site.index, valuation));
      const operators = [...(values.length > 0 ? "+" : ""), ...(values.some((value) => value > 0n) ? "-" : "")];
      return operators.map((operator) => ({ site, changed: site.put(offByOne(site.index, operator as "+" | "-")) }));
    });
}

function survivors(subject: Derived, at: bigint[], mutants: ReturnType<typeof mutantsOf>) {
  return mutants
    .filter(({ site, changed }) => checked(replaced(subject, site.judgement, changed), at).kind !== "failed")
    .map(({ site }) => `${site.kind} in ${site.judgement.rule} at offset ${site.judgement.term.span.start.offset}`);
}

for (const strategy of STRATEGIES) {
  t.test(`every change of one index fails in the paper's programs, ${strategy}`, async (t) => {
    for (const source of [ADD, sourceOf("paper/two-copies"), "let main n = match n with 0 -> 1 | succ m -> m + m"]) {
      const subject = derived(source, strategy);
      const at = inputsFor(subject, 2);
      const mutants = mutantsOf(subject, at);
      t.equal(checked(subject, at).kind, "passed");
      t.ok(mutants.length > 30);
      t.same(survivors(subject, at, mutants), []);
    }
  });

  t.test(`seeded changes fail in the corpus and in random programs, ${strategy}`, async (t) => {
    const tried = { weight: 0, potential: 0, nat: 0 };
    const missed = [...corpus.map(({ source }) => source), ...samplePrograms(30, 7)].flatMap((source, seed) => {
      const subject = derived(source, strategy, METRICS[seed % 3]);
      const at = inputsFor(subject, 1);
      if (finishedRun(subject.program, at, strategy, 300) === null) return [];
      const all = mutantsOf(subject, at);
      const mutants = fc.sample(fc.noBias(fc.nat(all.length - 1)), { seed, numRuns: 12 }).map((pick) => all[pick]!);
      for (const { site } of mutants) tried[site.kind]++;
      return survivors(subject, at, mutants).map((survivor) => `${survivor} of ${source}`);
    });
    t.same(missed, []);
    t.ok(Math.min(...Object.values(tried)) > 80, "each kind of index is changed often");
  });

  t.test(`a changed equation fails, ${strategy}`, async (t) => {
    const { symbols } = derived(ADD, strategy).inference.program;
    for (const [position, { name, sort, equations }] of symbols.entries()) {
      // A potential is no number, and a changed argument may make the recursion endless.
      if (sort === "copies" || equations.length > 1) continue;
      const subject = derived(ADD, strategy);
      subject.inference.derivation();
      const symbol = subject.inference.program.symbols[position]!;
      symbol.equations = symbol.equations.map(({ patterns, body }) => ({ patterns, body: offByOne(body, "-") }));
      t.equal(checked(subject, [2n, 3n]).kind, "failed", name);
    }
  });
}

t.test("copies that are numbered wrongly fail, though their paths evaluate as before", async (t) => {
  const subject = derived(sourceOf("paper/twice-succ"));
  const { auxiliary } = subject.inference.derivation();
  const renumber = (path: Path): Path => (path.kind === "right" ? { ...path, before: NONE } : path);
  for (const symbol of [...subject.inference.program.symbols, ...auxiliary])
    symbol.equations = symbol.equations.map(({ patterns, body }) => ({ patterns: patterns.map(renumber), body }));
  t.match(checked(subject, [5n]), { kind: "failed", culprit: { kind: "equation" } });
});

t.test("a derivation of the wrong shape fails", async (t) => {
  const subject = derived(ADD);
  const conditional = judgementsOf(subject).find(({ rule }) => rule === "If")!;
  const [test, zero, nonzero] = conditional.premises;
  for (const [change, reason] of [
    [{ rule: "App" }, /needs the rule \(If\)/],
    [{ premises: [test!, nonzero!, zero!] }, /not about the subterms/],
    [{ premises: [test!, { ...zero!, scope: nonzero!.scope }, nonzero!] }, /constraint of its case/],
    [{ context: new Map() }, /missing from the context/],
  ] as const)
    t.match(checked(replaced(subject, conditional, { ...conditional, ...change }), [2n, 3n]), {
      kind: "failed",
      reason,
    });
});

t.test("a failure names the rule, the place and the values", async (t) => {
  const subject = derived(ADD);
  const pred = judgementsOf(subject).find(({ rule }) => rule === "Pred")!;
  const site = sitesOf(pred).find(({ kind }) => kind === "nat")!;
  const broken = replaced(subject, pred, site.put(offByOne(site.index, "+")));
  const { text, outcome } = derive(broken, { at: [2n, 3n], check: true });
  t.equal(outcome, "failed");
  t.match(
    text.replace(/\s+/g, " "),
    /Step 11, rule \(Pred\) at 1:4\d, with a = 0.*: the type has Nat\[2\], where the rule needs Nat\[1\]/,
  );
});
