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
  COUNT_UP,
  DRAIN,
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
    ...samplePrograms(2, Number(process.env["SEED"] ?? 2), { size: 20 }),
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

const program = (wanted: string) => corpus.find(({ name }) => name === wanted)!.source;
const unproved = (goals: Map<string, boolean>) => [...goals].flatMap(([goal, isProved]) => (isProved ? [] : [goal]));

t.test("Z3 proves the obligations and every lemma that they rest on", needs("why3", "z3"), async (t) => {
  for (const name of ["polynomial/mult", "piecewise/count-up"]) {
    const analysis = await analyze(program(name));
    const goals = why3Goals(emitWhy3(analysis, "p.pcf"), "Program", [], false);
    t.same(unproved(goals), [], name);
    t.equal([...goals.keys()].filter((goal) => /^o\d/.test(goal)).length, analysis.obligations.length);
  }
});

t.test("a wrong lemma, ranking or equation is a goal that fails", needs("why3", "z3"), async (t) => {
  const text = emitWhy3(await analyze(ADD), "p.pcf");
  const proves = (module: string, old = "", wrong = "") =>
    why3Goals(text.replaceAll(old, wrong), module, ["add_run'vc"], module !== "Program").get("add_run'vc");
  t.same([proves("Program"), proves("Recurrences")], [true, true]);
  t.equal(proves("Recurrences", "3 * x + 3", "3 * x + 4"), false);
  t.equal(proves("Program", "variant { x }", "variant { y }"), false);
  t.equal(proves("Program", "value = monus v 1", "value = v"), false);
});

t.test("a call on numerals, and a recursion that ends for two reasons", needs("why3", "z3"), async (t) => {
  const sources = [
    `${COLLATZ}${DRAIN}let main n = drain (n + collatz 4)`,
    "let rec go up i n = if up then (if i < n then go true (i + 1) n else go false i n) else ifz i then 0 else go false (i - 1) n",
  ];
  for (const source of sources)
    t.same(unproved(why3Goals(emitWhy3(await analyze(source), "p.pcf"), "Program", [], false)), []);
});

t.test("the goals are under the assumptions", needs("why3", "z3"), async (t) => {
  const text = emitWhy3(await analyze(COUNT_UP, { assume: ["i <= n"] }), "p.pcf");
  t.match(text, /goal o1 :\s+equations -> 0 <= input_i -> 0 <= input_n -> input_i <= input_n -> exists/);
  t.same(unproved(why3Goals(text, "Program", [], false)), []);
});

t.test("a diverging program proves neither termination nor false", needs("why3", "z3"), async (t) => {
  for (const name of ["trap/loop", "trap/late-loop"]) {
    const analysis = await analyze(program(name));
    const text = emitWhy3(analysis, "p.pcf")
      .replace(/^end$/m, "  goal inconsistent : not equations\nend ")
      .replace(/^end$/m, "  goal inconsistent : false\nend");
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
