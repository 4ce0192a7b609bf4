import t from "tap";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { normalise } from "../../src/search/arithmetic/normalise.js";
import { Polynomial } from "../../src/logic/polynomial.js";
import { toFormula } from "../../src/search/arithmetic/readback.js";
import { condition, number, variable } from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { Checker } from "../../src/search/check/check.js";
import { Knowledge } from "../../src/search/knowledge.js";
import { corpus, programOf } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { proofOf, systemOf, text } from "./support.js";

const sourceOf = (wanted) => corpus.find(({ name }) => name === wanted).source;

function checkerFor(tools, source) {
  const knowledge = new Knowledge(systemOf(programOf(source)));
  const checker = new Checker(knowledge, new Arithmetic(tools));
  const read = (name, formula) => parseFormula(formula, knowledge.recurrence(name).parameters);
  return {
    knowledge,
    output: (recurrence, output, relation, formula, given = []) =>
      checker.check([
        { recurrence, given, claim: { kind: "output", output, relation, formula: read(recurrence, formula) } },
      ]),
    ranking: (recurrence, ranking, given = [], options = {}) =>
      checker.check(
        [{ recurrence, given, claim: { kind: "terminates", ranking: ranking.map((part) => read(recurrence, part)) } }],
        options,
      ),
  };
}

t.test("every closed form is rejected once a coefficient is off by one", async (t) => {
  const tools = withTools(t);
  const chosen = corpus.filter(({ name, expected }) => expected.goal === "exact" && !/^(paper|plain|trap)/.test(name));
  let mutants = 0;
  for (const { name, source } of chosen) {
    const proof = await proofOf(tools, source);
    const checker = new Checker(new Knowledge(proof.system), new Arithmetic(tools));
    for (const { facts } of proof.lemmas) {
      for (const fact of facts.filter(({ claim }) => claim.kind === "output" && claim.relation === "=")) {
        const form = normalise(fact.claim.formula);
        const changes = [Polynomial.ONE, ...form.summands.map(({ monomial }) => Polynomial.monomial(monomial))];
        for (const change of changes.flatMap((part) => [part, part.negated()])) {
          const mutant = { ...fact, claim: { ...fact.claim, formula: toFormula(form.plus(change)) } };
          const failure = await checker.check(
            facts.map((other) => (other === fact ? mutant : other)),
            { z3: false },
          );
          if (failure === null) t.fail(`${name}: ${text(mutant.claim.formula)} was accepted`);
          mutants++;
        }
      }
      if ((await checker.check(facts)) !== null) t.fail(`${name}: a lemma does not replay`);
    }
  }
  t.ok(mutants > 500, `${mutants} mutants`);
});

t.test("a formula that ignores the base case is rejected there", async (t) => {
  const check = checkerFor(withTools(t), "let rec main n = ifz n then 7 else succ (main (pred n))");
  t.match(await check.output("main", 1, "=", "n"), { path: 0, values: new Map([["n", 0n]]) });
  t.same(check.knowledge.lemmas, [], "and nothing is kept");
  t.equal(await check.output("main", 1, "=", "n + 7"), null);
});

t.test("a formula that holds up to 5000 is rejected", async (t) => {
  const check = checkerFor(
    withTools(t),
    "let rec main n = ifz n then 0 else (if n > 5000 then 2 else 1) + main (pred n)",
  );
  t.ok((await check.output("main", 1, "=", "n")).values.get("n") > 5000n);
});

t.test("rankings", async (t) => {
  const tools = withTools(t);
  const ackermann = checkerFor(tools, sourceOf("termination/ackermann"));
  for (const ranking of [[], ["m"], ["n"], ["n", "m"], ["m + n"], ["m", "0"]]) {
    t.ok(await ackermann.ranking("main", ranking), `(${ranking}) does not fall`);
  }
  t.equal(await ackermann.ranking("main", ["m", "n"]), null);
  t.ok(await ackermann.ranking("main", ["n"], [], { source: "hint" }), "nor, as a hint, once termination is known");

  const climb = checkerFor(tools, sourceOf("trap/climb"));
  t.ok(await climb.ranking("main", ["100 - n"]), "a ranking must not fall below 0");
  t.ok(await climb.ranking("main", ["1/n"]), "nor by less than 1");
  t.ok(await climb.ranking("main", ["monus(100, n)"]), "nor stay at 0");
});

t.test("what holds of the calls that return does not make them return", async (t) => {
  const check = checkerFor(withTools(t), sourceOf("trap/loop"));
  t.equal(await check.output("main", 1, "<=", "0 - 1"), null, "vacuous, as no call returns");
  t.ok(await check.ranking("main", ["1"]));
  t.ok(await check.ranking("program", []));
});

t.test("a precondition must be kept by the recursion and met by the caller", async (t) => {
  const tools = withTools(t);
  const source = (start) => `let rec go i n = if i = n then 0 else go (succ i) n\nlet main i n = go ${start} n`;
  const below = [condition(variable("i"), "<=", variable("n"))];
  const careless = checkerFor(tools, source("i"));
  t.ok(await careless.ranking("go", ["n - i"], [condition(variable("i"), "=", number(0))]), "i = 0 is not kept");
  t.equal(await careless.ranking("go", ["n - i"], below), null);
  t.match(await careless.ranking("program", []), { callee: "go" });
  const careful = checkerFor(tools, source("(n - i)"));
  await careful.ranking("go", ["n - i"], below);
  t.equal(await careful.ranking("program", []), null);
});
