/** Lends the arithmetic the products by which a template was solved, so that the checker can follow a guess. */
import { present } from "../../base/errors.js";
import { type Atom, Polynomial, TooComplex } from "../../logic/polynomial.js";
import { LIMITS } from "./limits.js";
import { accumulate, EPSILON, factorsOf, type Form, fractionOf, ONE, times, unknown } from "./linear/form.js";
import { LinearProgram } from "./linear/program.js";
import { FIXED, Goal, requireCombination } from "./regions/positivity.js";
import { Work } from "./work.js";

/** Multiples of products of hypotheses that, up to rounding, leave the goal without a negative coefficient. */
export function guessProducts(
  goal: Polynomial,
  hypotheses: readonly Polynomial[],
): { multiplier: Polynomial; hypotheses: Polynomial[] }[] | null {
  const atoms: Atom[] = [];
  const unknownOf = (atom: Atom): Form =>
    unknown(atoms.findIndex(({ key }) => key === atom.key) + 1 || atoms.push(atom));
  const formOf = ({ summands }: Polynomial): Form => {
    const sum = new Map<number, number>();
    for (const { monomial, coefficient } of summands) {
      const factors = monomial.factors.flatMap(([atom, power]) => new Array<Form>(power).fill(unknownOf(atom)));
      accumulate(sum, factors.reduce(times, ONE), Number(coefficient.numerator) / Number(coefficient.denominator));
    }
    return sum;
  };
  try {
    const program = new LinearProgram(new Work({ remaining: () => Infinity }, LIMITS.certificateWork));
    const [target, facts] = [new Goal().add(FIXED, formOf(goal)), hypotheses.map(formOf)];
    const nonNegative = new Set(atoms.flatMap(({ least }, index) => (least === null ? [] : [index + 1])));
    const products = requireCombination(program, { rewrite: (form) => form, nonNegative, facts }, target);
    const solution = program.solve();
    if (solution === null) return null;
    return [...products].flatMap(([column, { monomial, facts }]) => {
      const weight = solution[column] ?? 0;
      if (weight < EPSILON) return [];
      const factors = factorsOf(monomial).map((index) => Polynomial.atom(present(atoms[index - 1])));
      const multiplier = Polynomial.product(factors).scaled(fractionOf(weight));
      return [{ multiplier, hypotheses: facts.map((index) => present(hypotheses[index])) }];
    });
  } catch (error) {
    if (error instanceof TooComplex) return null;
    throw error;
  }
}
