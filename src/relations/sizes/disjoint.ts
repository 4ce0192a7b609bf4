/**
 * Two recursions that pick elements of one list, and never both pick the same, as the filters of a quicksort do. Their
 * results are together no longer than the list. Measures alone cannot see that, so it is proved here, by induction.
 */
import { present } from "../../base/errors.js";
import type { DataType, SimpleType } from "../../core/type.js";
import { condition, type Formula } from "../../logic/formula.js";
import { linear } from "../linear.js";
import type { Abstraction } from "./abstraction.js";
import { sum } from "./formulas.js";
import { Path, Undecided } from "./path.js";
import type { Callee, Specialiser } from "./specialise.js";
import type { Symbolic } from "./values.js";

/** A call of a loop that has returned a list, and could not have raised. */
export interface Selection {
  readonly callee: Callee;
  readonly values: readonly Symbolic[];
  readonly length: Formula;
}

type Call = Specialiser["call"];

/** Makes calls as the specialiser does, and adds the constraint wherever it holds. */
export class DisjointSelections {
  /** Takes the calls while a proof is tried. */
  private probe: Call | null = null;

  constructor(
    private readonly abstraction: Abstraction,
    private readonly specialiser: Specialiser,
  ) {}

  call(callee: Callee, values: readonly Symbolic[], path: Path): void {
    if (this.probe !== null) return this.probe(callee, values, path);
    const before = path.exits.length;
    this.specialiser.call(callee, values, path);
    const [exit, ...others] = path.exits.slice(before);
    if (!callee.loops || !this.isList(callee.result) || exit?.path !== path || exit.raised || others.length > 0) return;
    const later = { callee, values, length: this.lengthOf(exit.value) };
    for (const earlier of path.selections) {
      const list = values.findLast((value) => this.isList(value.type) && earlier.values.includes(value));
      if (list === undefined || !this.areDisjoint(earlier, later, list)) continue;
      path.fresh([], [condition(sum([earlier.length, later.length]), "<=", this.lengthOf(list))]);
    }
    path.select(later);
  }

  /** Both give `[]` for `[]`. For `x :: rest`, they add at most one element in all to what they give for `rest`. */
  private areDisjoint(first: Selection, second: Selection, list: Symbolic): boolean {
    const type = list.type as DataType;
    const [nil, cons] = [present(type.constructors[0]), present(type.constructors[1])];
    const fields = cons.fields.map((field) => this.abstraction.unknown(field, "part", []));
    const addAtMost = (most: number, value: Symbolic, rest: Symbolic | null): boolean =>
      this.additions(first, list, value, rest, Path.start()).every((one) =>
        this.additions(second, list, value, rest, Path.start(one.path)).every(({ added }) => one.added + added <= most),
      );
    try {
      return (
        addAtMost(0, { kind: "built", type, head: nil, fields: [] }, null) &&
        addAtMost(1, { kind: "built", type, head: cons, fields }, present(fields[1]))
      );
    } catch (error) {
      if (error instanceof Undecided) return false;
      throw error;
    } finally {
      this.probe = null;
    }
  }

  /**
   * On each path of the call with `value` for the list, by how much the result is longer than that for `rest`, or how
   * long it is if there is no rest. Throws `Undecided` if that is no constant, or if any other loop is called.
   */
  private additions(
    { callee, values }: Selection,
    list: Symbolic,
    value: Symbolic,
    rest: Symbolic | null,
    root: Path,
  ): { added: number; path: Path }[] {
    const position = values.lastIndexOf(list);
    const bases = rest === null ? [sum([])] : [];
    const pending = new Set<object>();
    this.probe = (other, given, path) => {
      const isSameOnRest = (one: Symbolic, at: number): boolean => isSame(one, at === position ? rest : values[at]);
      if (other.identity === callee.identity && given.length === values.length && given.every(isSameOnRest)) {
        const result = this.abstraction.unknown(callee.result, "result", []);
        bases.push(this.lengthOf(result));
        return path.give(result);
      }
      if (other.loops || pending.has(other.identity)) throw new Undecided();
      pending.add(other.identity);
      other.run(given, path);
      pending.delete(other.identity);
    };
    callee.run(values.with(position, value), root);
    return root.exits.map(({ path, value: result, raised }) => {
      const gaps = raised ? [] : bases.flatMap((base) => linear(this.lengthOf(result)).minus(linear(base)).value ?? []);
      if (gaps[0] === undefined) throw new Undecided();
      return { added: Number(gaps[0].floor()), path };
    });
  }

  private lengthOf(list: Symbolic): Formula {
    return present(this.abstraction.measure(list).get(present(this.abstraction.measuresOf(list.type)[0])));
  }

  /** Its first measure is then its length. A list of rose trees has none. */
  private isList(type: SimpleType): boolean {
    const [first] = this.abstraction.measuresOf(type);
    return first?.kind === "size" && first.list;
  }
}

function isSame(one: Symbolic, other: Symbolic | null | undefined): boolean {
  if (one === other) return true;
  if (one.kind !== "built" || other?.kind !== "built" || one.head !== other.head) return false;
  return one.fields.every((field, at) => isSame(field, other.fields[at]));
}
