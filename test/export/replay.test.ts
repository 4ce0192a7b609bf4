/** Whatever the search derives is true, and Coq accepts the script: that is why an exported file always compiles. */
import fc from "fast-check";
import t from "tap";
import { withinLimits } from "../../src/search/arithmetic/normalise.js";
import { IMPORTS, libraryFor, RESERVED } from "../../src/output/export/coq/library.js";
import { print, Script } from "../../src/output/export/coq/script.js";
import { atLeastZero } from "../../src/output/export/relations.js";
import { Algebra, Budget } from "../../src/output/export/replay/algebra.js";
import { Context } from "../../src/output/export/replay/context.js";
import { derive } from "../../src/output/export/replay/search.js";
import { fractionOf, overIntegers } from "../../src/output/export/terms.js";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import {
  apply,
  ARITY,
  type Condition,
  condition,
  type Formula,
  number,
  type Operator,
  type Relation,
  subformulas,
  substitute,
  variable,
} from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { printCondition } from "../../src/logic/print.js";
import { needs } from "../support/external.js";
import { coq } from "./support.js";

const NAMES = ["x", "y"];
const SEED = Number(process.env["SEED"] ?? 1);
const POINTS = [0n, 1n, 2n, 3n, 7n].flatMap((x) =>
  [0n, 1n, 2n, 5n].map(
    (y) =>
      new Map([
        ["x", x],
        ["y", y],
      ]),
  ),
);

function formulas(depth: number): fc.Arbitrary<Formula> {
  const leaf = fc.constantFrom(...NAMES.map(variable), ...NAMES.map(variable), ...[0, 1, 2, 3].map(number));
  if (depth === 0) return leaf;
  const part = formulas(depth - 1);
  const operators = [...Object.keys(ARITY), "+", "+", "*", "monus"] as Operator[];
  const compound = fc
    .tuple(fc.constantFrom(...operators), part, part, part)
    .map(([operator, ...args]) => apply(operator, ...args.slice(0, ARITY[operator])));
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: compound, weight: 3 });
}

function read(text: string): Condition {
  const [left, relation, right] = text.split(/ (<=|<>|<|=) /);
  return condition(parseFormula(left!, NAMES), relation as Relation, parseFormula(right!, NAMES));
}

/** A goal for Coq with the derived proof, or null. */
function replay(assumptions: Condition[], goal: Condition): string | null {
  return withinLimits(() => {
    const premises = [...NAMES.map(variable).map(atLeastZero), ...assumptions.map(overIntegers)];
    const hypotheses = premises.map((condition, index) => ({
      condition,
      reason: { kind: "given", name: `H${index}` } as const,
      premises: [],
    }));
    const algebra = new Algebra(new Budget(60_000));
    NAMES.forEach((name, index) => algebra.declare(name, hypotheses[index]!));
    const context = new Context(algebra);
    for (const hypothesis of hypotheses.slice(NAMES.length)) context.assume(hypothesis);
    const derivation = derive(context, overIntegers(goal));
    if (derivation === null) return null;
    const statement = [...premises, overIntegers(goal)].map(print.condition).join(" -> ");
    const intros = `intros x y ${hypotheses.map(({ reason }) => reason.name).join(" ")}.`;
    return [`Goal forall x y, ${statement}.`, intros, ...new Script().prove(derivation), "Qed."].join("\n");
  });
}

function withLibrary(goals: string[], names = ""): string {
  const { definitions, support } = libraryFor([names, ...goals].join("\n"));
  return [IMPORTS, ...definitions, ...support, ...goals].join("\n");
}

const TRUTHS = [
  "x + y = min(x, y) + max(x, y)",
  "monus(x, y) + y = max(x, y)",
  "div(x + 3*y, 3) = div(x, 3) + y",
  "mod(x, 2) + mod(x + 1, 2) = 1",
  "mod(x, 12) <> 0 -> mod(5*(x + 7), 12) < mod(5*x, 12)",
  "2*x + 2 <= x^2 + 4",
  "x^3 <= 2^(x + 3)",
  "2^(x + y + 1) = 2*2^x*2^y",
  "4^x = 2^x*2^x",
  "2*2^(x - 1) = 2^x",
  "0 < x -> log2(8*x + 5) = log2(x) + 3",
  "0 < y -> gcd(x, y) = gcd(y, mod(x, y))",
  "fib(x + 3) = 2*fib(x + 1) + fib(x)",
  "fact(x + 2) = (x + 2)*(x + 1)*fact(x)",
  "x*x <= y -> x <= isqrt(y)",
  "0 <= x/(y + 1)",
];

t.test("every law of the library has a proof, and known truths are derived from them", needs("coqc"), async (t) => {
  const goals = TRUTHS.map((text) => {
    const conditions = text.split(" -> ").map(read);
    const goal = replay(conditions.slice(0, -1), conditions.at(-1)!);
    t.ok(goal, text);
    return goal ?? "";
  });
  t.equal(coq(withLibrary(goals, RESERVED.join(" ")))[0]!.complaints, "");
});

const relations = fc.constantFrom<Relation>("=", "<>", "<", "<=", "<=");
const conditions = (depth: number) =>
  fc.tuple(formulas(depth), relations, formulas(depth)).map((parts) => condition(...parts));
const problems = fc.sample(fc.tuple(fc.array(conditions(1), { maxLength: 2 }), conditions(2)), {
  seed: SEED,
  numRuns: 500,
});
const derived = problems.flatMap(([assumptions, goal]) => {
  const script = replay(assumptions, goal);
  return script === null ? [] : [{ assumptions, goal, script }];
});

t.test("only true implications are derived", async (t) => {
  t.ok(derived.length > 80, `${derived.length} were derived`);
  const wrong = derived.filter(({ assumptions, goal }) =>
    POINTS.some((at) =>
      withinLimits(() => assumptions.every((test) => holds(test, at, 4096)) && !holds(goal, at, 4096)),
    ),
  );
  t.same(
    wrong.map(({ assumptions, goal }) => [...assumptions, goal].map(printCondition).join(" -> ")),
    [],
  );
});

t.test("Coq accepts each derivation", needs("coqc"), async (t) => {
  t.equal(coq(withLibrary(derived.map(({ script }) => script)))[0]!.complaints, "");
});

t.test("a formula without its denominators has the same value in Coq", needs("coqc"), async (t) => {
  const samples = fc.sample(fc.tuple(formulas(3), fc.constantFrom(...POINTS)), { seed: SEED, numRuns: 400 });
  const goals = samples.flatMap(([formula, point]) => {
    const values = withinLimits(() => subformulas(formula).map((part) => evaluate(part, point, 64)));
    if (values === null || values.some((value) => value.abs().floor() > 20n)) return [];
    const numerals = new Map([...point].map(([name, value]) => [name, number(value)]));
    const fraction = fractionOf(formula);
    const [top, bottom] = [fraction.numerator, fraction.denominator].map((term) =>
      print.argument(substitute(term, numerals)),
    );
    const { numerator, denominator } = values[0]!;
    return [`Goal ${top} * ${denominator} = (${numerator}) * ${bottom} /\\ 0 < ${bottom}. now vm_compute. Qed.`];
  });
  t.ok(goals.length > 250);
  t.equal(coq(withLibrary(goals))[0]!.complaints, "");
});
