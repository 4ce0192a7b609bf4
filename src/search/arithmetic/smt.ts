/** Asks Z3 about a case that rewriting left. Atoms that Z3 cannot define are constants bounded by known facts. */
import { present } from "../../base/errors.js";
import type { Deadline, SmtSolver } from "../../base/tools.js";
import type { Rational } from "../../logic/rational.js";
import { isInteger } from "./evident.js";
import { type Valuation, withinLimits } from "./normalise.js";
import { type Atom, atomsOf, type Polynomial } from "../../logic/polynomial.js";
import { type Constraint, nonNegative, polynomialsOf, type Problem } from "./problem.js";
import { hypothesesWithFacts } from "./search.js";

/** A model is only a suggestion: it may give `2^n` a value that it does not have. */
export type SmtAnswer = { readonly kind: "valid" | "unknown" } | { readonly kind: "model"; readonly values: Valuation };

/** Z3's own count of work, which unlike a time limit gives the same answer under any load. */
const RESOURCE_LIMIT = 400_000;

export async function askZ3(problem: Problem, solver: SmtSolver, deadline: Deadline): Promise<SmtAnswer> {
  const known = withinLimits(() => hypothesesWithFacts(problem, deadline)) ?? [];
  const atoms = atomsOf(...polynomialsOf(problem), ...known);
  const names = new Map(atoms.map(({ key }, index) => [key, `a${index}`]));
  const script = [
    `(set-option :rlimit ${RESOURCE_LIMIT})`,
    ...atoms.flatMap((atom) => declaration(atom, names)),
    ...[...problem.constraints, ...known.map(nonNegative)].map(
      (constraint) => `(assert ${statement(constraint, names)})`,
    ),
    `(assert (not ${statement(problem.goal, names)}))`,
    "(check-sat)",
    "(get-model)",
  ];
  const output = await solver.run(script.join("\n"), deadline);
  // An error before the verdict would mean that an assertion was dropped, so only the first line counts.
  const verdict = output.trimStart().split("\n", 1)[0]?.trim();
  if (verdict !== "sat") return { kind: verdict === "unsat" ? "valid" : "unknown" };
  const found = [...output.matchAll(/\(define-fun a(\d+) \(\) Int\s+(\d+)\)/g)];
  const values = found.map(([, index, value]) => [present(atoms[Number(index)]).key, BigInt(present(value))] as const);
  return { kind: "model", values: new Map(values) };
}

/** An equation between terms that Z3 cannot define does not follow from bounds on them. */
export function isBeyondZ3({ goal }: Problem): boolean {
  const undefinable = ["^", "log2", "fib", "fact", "gcd"];
  return goal.is === "zero" && atomsOf(goal.polynomial).some(({ operator }) => undefinable.includes(operator ?? ""));
}

type Names = ReadonlyMap<string, string>;

function statement({ polynomial, is }: Constraint, names: Names): string {
  const relation = { zero: "=", nonnegative: ">=", nonzero: "distinct" }[is];
  return `(${relation} ${term(polynomial.scaled(polynomial.denominator), names)} 0)`;
}

function term({ summands }: Polynomial, names: Names): string {
  const products = summands.map(({ monomial, coefficient }) => {
    const factors = monomial.factors.flatMap(([atom, power]) =>
      Array.from({ length: power }, () => names.get(atom.key)),
    );
    return factors.length === 0 ? numeral(coefficient) : `(* ${numeral(coefficient)} ${factors.join(" ")})`;
  });
  return products.length === 0 ? "0" : `(+ 0 ${products.join(" ")})`;
}

function numeral(value: Rational): string {
  const { numerator, denominator } = value.abs();
  const size = denominator === 1n ? `${numerator}` : `(/ ${numerator}.0 ${denominator}.0)`;
  return value.sign < 0 ? `(- ${size})` : size;
}

function declaration(atom: Atom, names: Names): string[] {
  const name = present(names.get(atom.key));
  const meaning = definition(atom, name, names);
  return [
    `(declare-const ${name} ${atom.integer ? "Int" : "Real"})`,
    ...(atom.least === null ? [] : [`(assert (>= ${name} ${atom.least}))`]),
    ...(meaning === null ? [] : [`(assert ${meaning})`]),
  ];
}

function definition({ operator, args }: Atom, name: string, names: Names): string | null {
  const [a, b, c] = args.map((argument) => term(argument, names));
  const [m, n] = args.map((argument) => {
    const text = term(argument, names);
    return `(ite (< ${text} 0) 0 ${argument.denominator === 1n && isInteger(argument) ? text : `(to_int ${text})`})`;
  });
  switch (operator) {
    case "monus":
      return `(= ${name} (ite (> ${a} ${b}) (- ${a} ${b}) 0))`;
    case "min":
      return `(= ${name} (ite (< ${a} ${b}) ${a} ${b}))`;
    case "max":
      return `(= ${name} (ite (> ${a} ${b}) ${a} ${b}))`;
    case "ifz":
      return `(= ${name} (ite (= ${a} 0) ${b} ${c}))`;
    case "div":
      return `(= ${name} (ite (= ${n} 0) 0 (div ${m} ${n})))`;
    case "mod":
      return `(= ${name} (ite (= ${n} 0) ${m} (mod ${m} ${n})))`;
    case "isqrt":
      return `(and (<= (* ${name} ${name}) ${m}) (< ${m} (* (+ ${name} 1) (+ ${name} 1))))`;
    case "/":
      return `(ite (= ${b} 0) (= ${name} 0) (= (* ${name} ${b}) ${a}))`;
    default:
      return null;
  }
}
