/** Asks Z3 whether facts contradict each other. An atom that Z3 cannot define is a constant that only the facts bound. */
import { present } from "../../base/errors.js";
import type { Deadline, SmtSolver } from "../../base/tools.js";
import { type Atom, atomsOf, type Polynomial } from "../../logic/polynomial.js";
import type { Constraint } from "../../proof/normal.js";
import type { Valuation } from "./normalise.js";
import { ARITHMETIC } from "../limits.js";

/** A model is only a suggestion: it may give `2^n` a value that it does not have. */
export type SmtAnswer = { readonly kind: "valid" | "unknown" } | { readonly kind: "model"; readonly values: Valuation };

export async function askZ3(facts: readonly Constraint[], solver: SmtSolver, deadline: Deadline): Promise<SmtAnswer> {
  const atoms = atomsOf(...facts.map(({ polynomial }) => polynomial));
  const names = new Map(atoms.map(({ key }, index) => [key, `a${index}`]));
  const script = [
    `(set-option :rlimit ${ARITHMETIC.z3Work})`,
    ...atoms.flatMap((atom) => declaration(atom, names)),
    ...facts.map((fact) => `(assert ${statement(fact, names)})`),
    "(check-sat)",
    "(get-model)",
  ];
  const output = await solver.run(script.join("\n"), deadline);
  // An error before the verdict would mean that an assertion was dropped, so only the first line counts.
  const verdict = output.trimStart().split("\n", 1)[0]?.trim();
  if (verdict !== "sat") return { kind: verdict === "unsat" ? "valid" : "unknown" };
  const found = [...output.matchAll(/\(define-fun a(\d+) \(\) Int\s+(\(- )?(\d+)\)/g)];
  const values = found.map(
    ([, index, minus, value]) => [present(atoms[Number(index)]).key, BigInt(`${minus ? "-" : ""}${value}`)] as const,
  );
  return { kind: "model", values: new Map(values) };
}

/** An equation between terms that Z3 cannot define does not follow from bounds on them. */
export function isBeyondZ3(denial: Constraint | null): boolean {
  const undefinable = ["^", "log", "fib", "fact", "gcd"];
  return (
    denial?.is === "nonzero" && atomsOf(denial.polynomial).some(({ operator }) => undefinable.includes(operator ?? ""))
  );
}

type Names = ReadonlyMap<string, string>;

function statement({ polynomial, is }: Constraint, names: Names): string {
  const relation = { zero: "=", nonnegative: ">=", nonzero: "distinct" }[is];
  return `(${relation} ${term(polynomial, names)} 0)`;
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

function numeral({ numerator }: { readonly numerator: bigint }): string {
  return numerator < 0n ? `(- ${-numerator})` : `${numerator}`;
}

function declaration(atom: Atom, names: Names): string[] {
  const name = present(names.get(atom.key));
  const meaning = definition(atom, name, names);
  return [
    `(declare-const ${name} Int)`,
    ...(atom.least === null ? [] : [`(assert (>= ${name} ${atom.least}))`]),
    ...(meaning === null ? [] : [`(assert ${meaning})`]),
  ];
}

function definition({ operator, args }: Atom, name: string, names: Names): string | null {
  const [a, b, c] = args.map((argument) => term(argument, names));
  const [m, n] = [a, b].map((text) => `(ite (< ${text} 0) 0 ${text})`);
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
    default:
      return null;
  }
}
