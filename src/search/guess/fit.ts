/** Fits samples exactly, by a polynomial in the parameters and one or two blocks of further terms. */
import { withinLimits } from "../arithmetic/normalise.js";
import { Polynomial } from "../../logic/polynomial.js";
import type { Budget } from "../arithmetic/simplex.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { Rational } from "../../logic/rational.js";
import { FIT } from "../limits.js";
import type { Block } from "./blocks.js";
import type { Roles } from "./flow.js";
import { Echelon, isPlain, multiply, PRIME, residueOf, solveExactly } from "./linear.js";
import { countProducts, pairsOf, productsOf } from "./monomials.js";
import type { Sample } from "./samples.js";

/** The products of terms, by their positions, whose coefficients are sought. */
interface Family {
  readonly terms: readonly Polynomial[];
  readonly columns: readonly (readonly number[])[];
}

/** After the plain polynomials of low degree: how many blocks, and to which degree. */
// prettier-ignore
const STAGES = [[1, 1], [2, 1], [1, 2], [0, 6], [1, 3], [0, 10], [2, 2], [1, 4], [2, 3]] as const;

export class Fitter {
  private readonly variables: readonly Polynomial[];
  private readonly passive: readonly Polynomial[];
  private readonly shapes = new Map<number, Family["columns"]>();

  constructor(
    { active, passive }: Roles,
    private readonly blocks: () => readonly Block[],
    private readonly samples: Iterable<Sample>,
    private readonly budget: Budget,
    private readonly deadline: Deadline,
  ) {
    this.variables = active.map((name) => Polynomial.variable(name));
    this.passive = passive.map((name) => Polynomial.variable(name));
  }

  /** The fits, simplest first. A family is fitted again for as long as new samples change its answer. */
  *fits(): Generator<Polynomial> {
    const offered = new Set<string>();
    for (const [block, degree] of this.families()) {
      if (this.budget.work <= 0) return;
      checkDeadline(this.deadline);
      const family = this.familyOf(block, degree);
      if (family === null) continue;
      for (let fit = this.fit(family); fit !== null && !offered.has(fit.key); fit = this.fit(family)) {
        offered.add(fit.key);
        yield fit;
      }
    }
  }

  private *families(): Generator<readonly [Block, number]> {
    for (const degree of [1, 2, 3, 4]) yield [[], degree];
    const singles = this.blocks();
    let known: Block[] | undefined;
    const pairs = (): Block[] => (known ??= pairsOf(singles.slice(0, FIT.pairedBlocks)).map((pair) => pair.flat()));
    for (const [size, degree] of STAGES) {
      for (const block of size === 0 ? [[]] : size === 1 ? singles : pairs()) yield [block, degree];
    }
  }

  private familyOf(block: Block, degree: number): Family | null {
    const count = block.length + this.variables.length;
    if (countProducts(count, degree) * (this.passive.length + 1) > FIT.columns) return null;
    const key = count * FIT.columns + degree;
    if (!this.shapes.has(key)) {
      const products = productsOf([...Array(count).keys()], degree);
      const columns = products.flatMap((product) => [
        product,
        ...this.passive.map((_, at) => [...product, count + at]),
      ]);
      this.shapes.set(key, columns);
    }
    return { terms: [...block, ...this.variables, ...this.passive], columns: present(this.shapes.get(key)) };
  }

  private fit(family: Family): Polynomial | null {
    const echelon = new Echelon();
    const decisive: Sample[] = [];
    let agreed = 0;
    let streak = 0;
    for (const sample of this.samples) {
      const row = rowOf(sample, family);
      this.budget.work -= family.columns.length * (echelon.rank + 8) + 100;
      if (row === null) continue;
      const effect = echelon.add(row);
      if (effect === "contradicted") return null;
      if (effect === "new") decisive.push(sample);
      else agreed++;
      streak = effect === "new" ? 0 : streak + 1;
      if (streak >= FIT.confirmations + echelon.rank) break;
    }
    const solution = echelon.support();
    const determined = this.variables.length === 0 && decisive.length > 0;
    if (agreed < FIT.fewConfirmations + solution.length && !determined) return null;
    // A mere interpolation has wild coefficients, and is costly to compute and to refute.
    if (
      solution.filter(({ residue }) => !isPlain(residue)).length > Math.max(FIT.wildCoefficients, solution.length / 3)
    )
      return null;
    const support = solution.map(({ column }) =>
      present(family.columns[column]).map((at) => present(family.terms[at])),
    );
    const smallFirst = decisive.toSorted((a, b) => a.value.abs().compare(b.value.abs()));
    return withinLimits(() => {
      const coefficients = solveExactly(support.length, exactRows(smallFirst, support));
      const parts = coefficients?.map((factor, index) => Polynomial.product(present(support[index])).scaled(factor));
      return parts === undefined ? null : Polynomial.sum(parts);
    });
  }
}

function rowOf(sample: Sample, { terms, columns }: Family): number[] | null {
  const row = new Array<number>(columns.length).fill(0);
  for (const { weight, probe } of sample.terms) {
    const residues = terms.map((term) => probe.residue(term));
    if (residues.includes(null)) return null;
    const scale = weight === Rational.ONE ? 1 : residueOf(weight);
    for (let index = 0; index < columns.length; index++) {
      let product = scale;
      for (const at of columns[index] ?? []) product = multiply(product, residues[at] ?? 0);
      row[index] = ((row[index] ?? 0) + product) % PRIME;
    }
  }
  row.push(residueOf(sample.value));
  return row;
}

function* exactRows(samples: readonly Sample[], columns: readonly Block[]): Generator<Rational[]> {
  for (const { terms, value } of samples) {
    const entry = (column: Block): Rational =>
      terms
        .map(({ weight, probe }) => column.reduce((product, term) => product.times(present(probe.value(term))), weight))
        .reduce((sum, part) => sum.plus(part));
    yield [...columns.map(entry), value];
  }
}
