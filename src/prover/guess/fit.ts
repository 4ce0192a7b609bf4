/** Fits samples exactly, by a polynomial in the parameters and one or two blocks of further terms. */
import { withinLimits } from "../../arithmetic/normalise.js";
import { Polynomial } from "../../arithmetic/polynomial.js";
import { present } from "../../core/errors.js";
import { checkDeadline, type Deadline } from "../../core/tools.js";
import { Rational } from "../../formula/rational.js";
import type { Block } from "./blocks.js";
import type { Roles } from "./flow.js";
import { Echelon, multiply, PRIME, residueOf, solveExactly } from "./linear.js";
import { countProducts, pairsOf, productsOf } from "./monomials.js";
import type { Sample } from "./samples.js";

/** A product of terms, whose coefficient is sought. */
type Column = readonly Polynomial[];

/** Counts the arithmetic left to spend on fitting. */
export interface Budget {
  work: number;
}

const MAX_COLUMNS = 130;
const MAX_PAIRED_BLOCKS = 60;
/** A fit is offered once this many samples in a row have agreed with it. */
const CONFIRMATIONS = 24;
/** When the samples run out first, this many will do. */
const FEW_CONFIRMATIONS = 4;

export class Fitter {
  private readonly variables: readonly Polynomial[];
  private readonly passive: readonly Polynomial[];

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
      const generators = [...block, ...this.variables];
      if (countProducts(generators.length, degree) * (this.passive.length + 1) > MAX_COLUMNS) continue;
      const columns = productsOf(generators, degree).flatMap((product) => [
        product,
        ...this.passive.map((name) => [...product, name]),
      ]);
      for (let fit = this.fit(columns); fit !== null && !offered.has(fit.key); fit = this.fit(columns)) {
        offered.add(fit.key);
        yield fit;
      }
    }
  }

  private *families(): Generator<readonly [Block, number]> {
    for (const degree of [1, 2, 3, 4]) yield [[], degree];
    const singles = this.blocks();
    const pairs = pairsOf(singles.slice(0, MAX_PAIRED_BLOCKS)).map(([first, second]) => [...first, ...second]);
    const stages: (readonly [readonly Block[], number])[] = [
      [singles, 1],
      [singles, 2],
      [pairs, 1],
      [[[]], 6],
      [singles, 3],
      [[[]], 10],
      [pairs, 2],
      [singles, 4],
      [pairs, 3],
    ];
    for (const [blocks, degree] of stages) for (const block of blocks) yield [block, degree];
  }

  private fit(columns: readonly Column[]): Polynomial | null {
    const echelon = new Echelon();
    const decisive: Sample[] = [];
    let agreed = 0;
    let streak = 0;
    for (const sample of this.samples) {
      const row = rowOf(sample, columns);
      this.budget.work -= columns.length * (echelon.rank + 4) + 20;
      if (row === null) continue;
      const effect = echelon.add(row);
      if (effect === "contradicted") return null;
      if (effect === "new") decisive.push(sample);
      else agreed++;
      streak = effect === "new" ? 0 : streak + 1;
      if (streak >= CONFIRMATIONS) break;
    }
    const determined = this.variables.length === 0 && decisive.length > 0;
    if (agreed < FEW_CONFIRMATIONS && !determined) return null;
    const support = echelon.support().map((index) => present(columns[index]));
    return withinLimits(() => {
      const coefficients = solveExactly(support.length, exactRows(decisive, support));
      const parts = coefficients?.map((factor, index) => Polynomial.product(present(support[index])).scaled(factor));
      return parts === undefined ? null : Polynomial.sum(parts);
    });
  }
}

function rowOf({ terms, value }: Sample, columns: readonly Column[]): Float64Array | null {
  const row = new Float64Array(columns.length + 1);
  for (const { weight, probe } of terms) {
    const scale = weight === Rational.ONE ? 1 : residueOf(weight);
    for (let index = 0; index < columns.length; index++) {
      let product = scale;
      for (const term of columns[index] ?? []) {
        const residue = probe.residue(term);
        if (residue === null) return null;
        product = multiply(product, residue);
      }
      row[index] = ((row[index] ?? 0) + product) % PRIME;
    }
  }
  row[columns.length] = residueOf(value);
  return row;
}

function* exactRows(samples: readonly Sample[], columns: readonly Column[]): Generator<Rational[]> {
  for (const { terms, value } of samples) {
    const entry = (column: Column): Rational =>
      terms
        .map(({ weight, probe }) => column.reduce((product, term) => product.times(present(probe.value(term))), weight))
        .reduce((sum, part) => sum.plus(part));
    yield [...columns.map(entry), value];
  }
}
