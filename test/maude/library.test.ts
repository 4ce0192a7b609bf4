import fc from "fast-check";
import t from "tap";
import { evaluate } from "../../src/logic/evaluate.js";
import { apply, ARITY, number, type Operator } from "../../src/logic/formula.js";
import { Rational } from "../../src/logic/rational.js";
import { formulaTerm } from "../../src/dlpcf/maude/lemmas.js";
import { prefix, printTerm } from "../../src/dlpcf/maude/module.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { plainMaude } from "./support.js";

function reduces(files: string[], module: string, cases: Record<string, string>) {
  const text = [...files.map(maudeLibrary), `fmod TEST is ${module} endfm`].join("\n");
  const answers = plainMaude(text, Object.keys(cases));
  return [Object.fromEntries(Object.keys(cases).map((term, i) => [term, answers[i]])), cases] as const;
}

t.test("the operators compute on numerals, and a stuck test takes no branch", async (t) => {
  t.same(
    ...reduces(["index"], "including PCF-INDEX . op x : -> Nat . op stuck : ~> Nat .", {
      "monus(2, 5)": "0",
      "monus(5, 2)": "3",
      "div(7, 2) + div(7, 0)": "3",
      "mod(7, 2) + mod(7, 0)": "8",
      "less(1, 1) + 2 * atmost(1, 1) + 4 * equal(1, 1) + 8 * unequal(1, 1)": "6",
      "less(1, 2) + 2 * atmost(2, 1) + 4 * equal(1, 2) + 8 * unequal(2, 1)": "9",
      "div(x, 2)": "div(x, 2)",
      "ifz(0, 1, stuck)": "1",
      "ifz(x + 1, stuck, 2)": "2",
      "ifz(x, 1, 2)": "ifz(x, 1, 2)",
      "ifz(stuck + 1, 1, 2)": "ifz(stuck + 1, 1, 2)",
      "defined(x + 1)": "true",
      "defined(0 * stuck)": "defined(0 * stuck)",
    }),
  );
});

t.test("the paper's forest has 13, 8, 5 and 6 nodes", async (t) => {
  // A node's label is its number in the paper, and `from(N)` starts the trees at the labels of the given roots.
  const module = `including PCF-INDEX .
    vars A B : Path . vars M N K : Nat .
    op label : Nat Nat Nat Path ~> Nat .
    eq label(M, N, K, root(one)) = M .
    eq label(M, N, K, root(left(one))) = M .
    eq label(M, N, K, root(right(one))) = N .
    eq label(M, N, K, root(right(left(one)))) = N .
    eq label(M, N, K, root(right(right(one)))) = K .
    eq label(M, N, K, call(B, A)) = child(label(M, N, K, B), A) .
    op child : Nat Path -> Nat .
    eq child(1, right(left(one))) = 5 .
    eq child(1, right(right(one))) = 6 .
    eq child(2, right(one)) = 4 .
    eq child(8, right(one)) = 11 .
    eq child(N, A) = N + 1 [owise] .
    ops two three : -> Copies .
    eq two = union(single, single) .
    eq three = union(single, two) .
    op children : Nat -> Copies .
    eq children(1) = three .
    ceq children(N) = two if N == 2 or N == 8 .
    ceq children(N) = single if N == 0 or N == 6 or N == 9 or N == 11 .
    eq children(N) = none [owise] .
    op from : Nat Nat Nat -> Potentials .
    eq from(M, N, K)[B] = children(label(M, N, K, B)) .
    op labels : -> Numbers .
    eq labels[B] = label(0, 8, 0, B) .`;
  t.same(
    ...reduces(["index"], module, {
      "count(forest(two, from(0, 8, 0)))": "13",
      "count(forest(single, from(0, 0, 0)))": "8",
      "count(forest(single, from(8, 0, 0)))": "5",
      "count(forest(three, from(2, 5, 6)))": "6",
      "sum(forest(two, from(0, 8, 0)), labels)": "78",
      "forest(single, from(6, 0, 0))": "root(one) ; call(root(one), one) ; none",
      "dig(root(one) ; none, from(2, 0, 0))": "in(root(one), left(one)) ; in(root(one), right(one)) ; none",
    }),
  );
});

t.test("split reduces each branch under its assumption", async (t) => {
  const module = `including PCF-SYMBOLIC . ops x y : -> Nat . op stuck : ~> Nat .
    op twice : -> Potentials . eq twice[A:Path] = ifz(y, none, union(single, single)) .`;
  t.same(
    ...reduces(["index", "symbolic"], module, {
      "split(ifz(x, ifz(x, 1, stuck), 2))": "cases(x, 1, 2)",
      "split(ifz(x, y, y))": "y",
      "split(ifz(less(x, y), 3, 4))": "cases(monus(y, x), 3, 4)",
      "split(count(dig(ifz(x, single, none), twice)))": "cases(x, cases(y, 0, 2), 0)",
      "split(defined(ifz(x, 1, 2)))": "true",
      "split(defined(ifz(x, 1, stuck))) == true": "false",
    }),
  );
});

t.test("only total recursions or termination close an obligation", async (t) => {
  const module = "including PCF-VERDICT . ops f g : -> Recursion . eq total(f) = true .";
  t.same(
    ...reduces(["verdict"], module, { "given(f)": "total-recursions", "given(f g)": "open", "given(g f)": "open" }),
  );
  t.same(...reduces(["verdict"], `${module} eq terminates = true .`, { "given(f g)": "termination" }));
});

t.test("the functions of formulas agree with their evaluator on the rationals", async (t) => {
  const rational = fc
    .tuple(fc.integer({ min: -4, max: 18 }), fc.constantFrom(1n, 1n, 2n, 3n))
    .map(([p, q]) => number(Rational.of(p, q)));
  const samples = [
    ...fc.sample(fc.tuple(rational, rational, rational), { seed: 1, numRuns: 40 }),
    [0, 0, 1].map(number),
    [0, -1, 1].map(number),
  ];
  const formulas = (Object.keys(ARITY) as Operator[]).flatMap((operator) =>
    samples.map((args) => apply(operator, ...args.slice(0, ARITY[operator]))),
  );
  formulas.push(
    apply("-", number(1), apply("-", number(5), number(2))),
    apply("*", apply("+", number(1), number(2)), number(3)),
  );
  t.same(
    plainMaude(
      maudeLibrary("formula"),
      formulas.map((formula) => printTerm(formulaTerm(formula, prefix))),
    ),
    formulas.map((formula) => evaluate(formula, new Map()).toString()),
  );
});
