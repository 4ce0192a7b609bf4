import t from "tap";
import { emitWhy3 } from "../../src/output/export/why3.js";
import { needs } from "../support/external.js";
import { corpus } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import {
  ADD,
  analyzer,
  AWKWARD_FILE,
  AWKWARD_NAMES,
  COLLATZ,
  CONTINUED_FRACTION,
  SHARED,
} from "./programs.js";
import { why3Complaints, why3Goals } from "./support.js";

const analyze = analyzer(t);

t.test("goals have the report's names and places, and an open recursion is shown", async (t) => {
  const analysis = await analyze(COLLATZ);
  const text = emitWhy3(analysis, "c.pcf");
  for (const { obligation, statement } of analysis.obligations) {
    const { line, column } = obligation.span.start;
    t.match(text, `(* ${obligation.id}, at c.pcf:${line}:${column}: ${statement}`);
    t.match(text, `goal ${obligation.id} :`);
  }
  t.match(text, "collatz.cost(n) = ");
  t.match(text, "goal program_terminates");
  t.notMatch(text, /\b(axiom|lemma|val|assume)\b/);
});

t.test("awkward names, shared formulas, higher-order entries and random programs", needs("why3"), async (t) => {
  const sources = [
    AWKWARD_NAMES,
    SHARED,
    "let rec iter f n x = ifz n then x else f (iter f (pred n) x)",
    `${COLLATZ}let main = collatz 6`,
    ...samplePrograms(10, Number(process.env["SEED"] ?? 2), { size: 20 }),
  ];
  const texts: string[] = [];
  for (const source of sources) {
    texts.push(emitWhy3(await analyze(source), AWKWARD_FILE));
    texts.push(emitWhy3(await analyze(source, { strategy: "cbn", metric: "steps" }), AWKWARD_FILE));
  }
  const bound = "2^y + fact(x) + fib(x) + gcd(x, y) + isqrt(y) + log2(x) + x/(y + 1) + mod(x, 3) + 3*x + 3";
  texts.push(emitWhy3(await analyze(ADD, { bound }), "p.pcf"));
  texts.push(emitWhy3(await analyze(COLLATZ, { bound: `2^n + 1000 + ${CONTINUED_FRACTION}` }), "p.pcf"));
  t.equal(why3Complaints(...texts), "");
});

t.test("Z3 proves total symbols, and the inductions of proved recursions", needs("why3", "z3"), async (t) => {
  const twice = emitWhy3(await analyze("let main n = (fun f -> f (f n)) (fun x -> succ x)"), "p.pcf");
  t.same([...new Set(why3Goals(twice, "Program").values())], [true]);
  const add = emitWhy3(await analyze(ADD), "p.pcf");
  t.same(Object.fromEntries(why3Goals(add, "Recurrences")), { "add_run'vc": true, "program_run'vc": true });
  t.equal(why3Goals(add.replace("3 * x + 3", "3 * x + 4"), "Recurrences").get("add_run'vc"), false);
});

t.test("the relations compute what the machine does", needs("why3", "z3"), async (t) => {
  const text = emitWhy3(await analyze(ADD), "p.pcf");
  const goals = "goal right : forall v. result 0 5 v -> v = 5\ngoal wrong : forall v. result 0 5 v -> v = 6\nend";
  const proved = why3Goals(text.replace(/^end$/m, goals), "Program", ["right", "wrong"]);
  t.same(Object.fromEntries(proved), { right: true, wrong: false });
});

t.test("a diverging program proves neither termination nor false", needs("why3", "z3"), async (t) => {
  for (const { name, source } of corpus.filter(({ expected }) => expected.goal === "diverges")) {
    const analysis = await analyze(source);
    const text = emitWhy3(analysis, "p.pcf").replace(/^end$/gm, "  goal inconsistent : false\nend");
    const infinite = analysis.obligations.flatMap(({ status, obligation: { id, symbol } }) =>
      status === "refuted" || symbol.name === "weight" ? [id] : [],
    );
    const results = [
      ...why3Goals(text, "Program", [...infinite, "inconsistent"]).values(),
      ...why3Goals(text, "Recurrences", ["program_terminates", "inconsistent"]).values(),
    ];
    t.same(results, Array(infinite.length + 3).fill(false), name);
  }
});
