/** Checks the equations as they are printed, with copies as numbers. */
import { present } from "../../../base/errors.js";
import { type Family, type IndexSymbol, type Path } from "../../inference/index-term.js";
import { type NumberedIndex, numberOfPath } from "../../inference/numbered.js";
import { NumberedForest } from "../forest.js";
import { assign, entriesOf, type Numbers, type Semantics } from "../semantics.js";
import { asNumber, printCall } from "../symbols.js";
import { shown } from "../wording.js";
import { Broken, sameValue } from "./types.js";

/** `undefined` where no numbers for its variables make a pattern equal to the argument. */
type Solution = Numbers | undefined;

export class EquationChecker {
  private readonly readings = new Map<Path, NumberedIndex>();
  private readonly forests = new Map<string, NumberedForest>();
  private readonly starts = new Map<string, bigint[]>();

  constructor(private readonly semantics: Semantics) {}

  /** Some equation must cover the point, and all that do must give the symbol's value there. */
  check(symbol: IndexSymbol, point: Numbers): void {
    const args = entriesOf(point).map(({ value }) => value);
    const value = this.semantics.symbols.at(symbol, args);
    let isCovered = false;
    for (const { patterns, body } of symbol.equations) {
      const numbers = this.solveAll(patterns, args, null);
      if (numbers === undefined) continue;
      // The solution is only a guess: what counts is that the printed left side has these arguments.
      if (patterns.some((pattern, position) => this.numberOf(pattern, numbers) !== args[position])) continue;
      isCovered = true;
      const right = this.semantics.datum(body, numbers);
      if (!sameValue(right, value))
        throw new Broken(`${printCall(symbol, args)} is ${shown(value)}, and its equation gives ${shown(right)}`);
    }
    if (!isCovered) throw new Broken(`no equation covers ${printCall(symbol, args)}`);
  }

  private solveAll(patterns: readonly Path[], args: readonly bigint[], known: Numbers): Solution {
    return patterns.reduce<Solution>(
      (numbers, pattern, position) =>
        numbers === undefined ? undefined : this.solve(pattern, present(args[position]), numbers),
      known,
    );
  }

  private solve(pattern: Path, number: bigint, known: Numbers): Solution {
    switch (pattern.kind) {
      case "variable":
        return assign(known, pattern.name, number);
      case "one":
        return number === 0n ? known : undefined;
      case "left":
        return number < this.semantics.of(pattern.before, known) ? this.solve(pattern.copy, number, known) : undefined;
      case "right": {
        const rest = number - this.semantics.of(pattern.before, known);
        return rest >= 0n ? this.solve(pattern.copy, rest, known) : undefined;
      }
      case "in":
        return this.solveAll([pattern.outer, pattern.copy], this.blockOf(pattern.each, number, known), known);
      case "root":
      case "call": {
        const { parent, position } = this.forestOf(pattern.calls, known).linkOf(number);
        if (pattern.kind === "root") return parent === null ? this.solve(pattern.copy, position, known) : undefined;
        return parent === null ? undefined : this.solveAll([pattern.outer, pattern.copy], [parent, position], known);
      }
    }
  }

  /** The `a` and the `c < each(a)` for which `number = Σ_{d<a} each(d) + c`. */
  private blockOf(each: Family, number: bigint, known: Numbers): [bigint, bigint] {
    const { key, member } = this.instantiate(each, known);
    let starts = this.starts.get(key);
    if (starts === undefined) this.starts.set(key, (starts = [0n]));
    while (present(starts.at(-1)) <= number) starts.push(present(starts.at(-1)) + member(BigInt(starts.length - 1)));
    let [low, high] = [0, starts.length - 1];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (present(starts[middle]) <= number) low = middle;
      else high = middle;
    }
    return [BigInt(low), number - present(starts[low])];
  }

  private forestOf(calls: Family, known: Numbers): NumberedForest {
    const { key, member } = this.instantiate(calls, known);
    let forest = this.forests.get(key);
    if (forest === undefined) this.forests.set(key, (forest = new NumberedForest(member)));
    return forest;
  }

  private instantiate({ symbol, args }: Family, known: Numbers): { key: string; member: (last: bigint) => bigint } {
    const fixed = args.map((path) => this.numberOf(path, known));
    return {
      key: printCall(symbol, fixed),
      member: (last) => asNumber(this.semantics.symbols.at(symbol, [...fixed, last])),
    };
  }

  private numberOf(path: Path, numbers: Numbers): bigint {
    let reading = this.readings.get(path);
    if (reading === undefined) this.readings.set(path, (reading = numberOfPath(path)));
    return this.semantics.number(reading, numbers);
  }
}
