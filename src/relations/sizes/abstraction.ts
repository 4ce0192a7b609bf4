/** Values as their measures: what building a value and taking one apart do to them. */
import { present } from "../../base/errors.js";
import type { ArrowType, SimpleType } from "../../core/type.js";
import {
  bareName,
  type Condition,
  condition,
  type Formula,
  number,
  sortOf,
  variable,
  withSort,
} from "../../logic/formula.js";
import { absolute, greatest, opposite, sum, ZERO } from "./formulas.js";
import { anatomyOf, belongsTo, canonical, type Family, type Head, type Measure, Measures } from "./measures.js";
import { nameOf } from "./names.js";
import type { Path } from "./path.js";
import type { Built, Measured, Symbolic } from "./values.js";

/** One arm of a match. */
export interface Arm {
  readonly head: Head;
  /** What to call the fields. */
  readonly names: readonly string[];
  run(fields: readonly Symbolic[], path: Path): void;
}

const SERIAL = "#";

/** The name that a variable of the abstraction wishes to have, with its sort. */
export function wishOf(name: string): string {
  const bare = bareName(name);
  return withSort(bare.slice(0, bare.lastIndexOf(SERIAL)), sortOf(name));
}

export class Abstraction {
  readonly measures: Measures;
  /** The measure for which each variable stands, if it stands for one. */
  readonly roles = new Map<string, Measure>();
  /** The closures that have become data, and that `measures` does not know. If there is one, all work is void. */
  readonly escaped = new Map<ArrowType, Set<Head>>();
  private readonly used = new Map<readonly Measure[], readonly Measure[]>();
  private readonly measured = new WeakMap<Built, Measured["measures"]>();
  private serial = 0;

  constructor(
    private readonly family: Family,
    closures: ReadonlyMap<ArrowType, readonly Head[]>,
  ) {
    this.measures = new Measures(closures);
  }

  measuresOf(type: SimpleType): readonly Measure[] {
    const all = this.measures.of(type);
    const used = this.used.get(all) ?? all.filter((measure) => belongsTo(this.family, measure));
    this.used.set(all, used);
    return used;
  }

  /** All the measures of the types that have been measured, in the family or not. */
  get measuresMet(): Measure[] {
    return [...this.used.keys()].flat();
  }

  /** A name that no other variable of the program has. */
  newName(wish: string, role?: Measure): string {
    const name = withSort(`${bareName(wish)}${SERIAL}${this.serial++}`, sortOf(wish));
    if (role !== undefined) this.roles.set(name, role);
    return name;
  }

  /** A value with the `given` measures, and a new variable for each other one. Those are added to `names`. */
  unknown(type: SimpleType, subject: string, names: string[], given?: ReadonlyMap<Measure, Formula>): Measured {
    const formulaOf = (measure: Measure): Formula => {
      const name = this.newName(nameOf(this.measures, type, measure, subject), measure);
      names.push(name);
      return variable(name);
    };
    const measures = new Map(this.measuresOf(type).map((one) => [one, given?.get(one) ?? formulaOf(one)]));
    return { kind: "measured", type, measures };
  }

  /** Any value of the type that meets its constraints. */
  arbitrary(type: SimpleType, subject: string, path: Path, constrain?: (value: Measured) => Condition[]): Measured {
    const names: string[] = [];
    const value = this.unknown(type, subject, names);
    path.fresh(names, constrain?.(value));
    return value;
  }

  /** Notes that a closure with this head may be found in a function that is known only by its measures. */
  escape(type: ArrowType, head: Head): void {
    if (this.measures.headsOf(type).includes(head)) return;
    const key = canonical(type) as ArrowType;
    this.escaped.set(key, (this.escaped.get(key) ?? new Set()).add(head));
  }

  measure(value: Symbolic): Measured["measures"] {
    if (value.kind === "measured") return value.measures;
    let measures = this.measured.get(value);
    if (measures === undefined) {
      const { type, head } = value;
      if (type.kind === "arrow") this.escape(type, head);
      const fields = value.fields.map((field) => this.measure(field));
      const formulaOf = (measure: Measure): Formula => {
        const { own, combine, parts } = this.measures.ruleOf(type, head, measure);
        const amounts = parts.map((part) => {
          const amount = present(fields[part.field]?.get(part.measure));
          return part.absolute ? absolute(amount) : amount;
        });
        return sum([...(combine === "sum" ? amounts : [greatest(amounts)]), number(own)]);
      };
      measures = new Map(this.measuresOf(type).map((measure) => [measure, formulaOf(measure)]));
      this.measured.set(value, measures);
    }
    return measures;
  }

  /** Runs the arm of each head that the value may have, and `otherwise` for the heads that have none. */
  match(given: Symbolic, arms: readonly Arm[], otherwise: ((path: Path) => void) | null, path: Path): void {
    const value = path.view(given);
    if (value.kind === "built") {
      const arm = arms.find(({ head }) => head === value.head);
      return arm === undefined ? present(otherwise)(path) : arm.run(value.fields, path);
    }
    const heads = this.measures.headsOf(value.type);
    const measures = [...value.measures.keys()];
    const spent = measures.filter(({ kind }) => kind === "count" || kind === "height");
    const spending = spent.map((measure) => present(value.measures.get(measure)));
    const tested = measures.find(({ kind }) => kind === "tag" || kind === "size" || kind === "height");
    const enter = (arm: Arm) => (on: Path) => arm.run(this.open(value, arm, on), on);
    /** An option for each arm among the heads, and one for all the others. */
    const optionsAmong = (some: readonly Head[]): { head: Head | null; run: (path: Path) => void }[] => {
      const listed = arms.filter(({ head }) => some.includes(head));
      const [other, ...more] = some.filter((head) => !listed.some((arm) => arm.head === head));
      const options = listed.map((arm) => ({ head: arm.head, run: enter(arm) }));
      if (other === undefined) return options;
      const run = (_: unknown, on: Path): void => present(otherwise)(on);
      if (more.length === 0) return [...options, { head: other, run: enter({ head: other, names: [], run }) }];
      return [...options, { head: null, run: present(otherwise) }];
    };
    const among = (some: readonly Head[]) => (on: Path) =>
      on.choose(
        optionsAmong(some).map(({ run }) => run),
        spending,
      );
    if (tested === undefined || heads.length < 2) return among(heads)(path);
    const amount = present(value.measures.get(tested));
    if (tested.kind === "size" || tested.kind === "height") {
      const nodes = heads.filter((head) => tested.nodes.includes(head));
      const leaves = heads.filter((head) => !nodes.includes(head));
      return path.branch(condition(amount, "=", ZERO), among(leaves), among(nodes), spending);
    }
    const position = (head: Head | null): number => (head === null ? heads.length : heads.indexOf(head));
    const options = optionsAmong(heads).sort((a, b) => position(a.head) - position(b.head));
    const chain = options.reduceRight((next, { head, run }) => {
      const test = condition(amount, "=", number(position(head)));
      return { head, run: (on) => on.branch(test, run, next.run, spending) };
    });
    chain.run(path);
  }

  /** The fields of a value that has the arm's head: any values whose measures give those of the whole. */
  private open(value: Measured, { head, names: subjects }: Arm, path: Path): Symbolic[] {
    const { type } = value;
    const rules = [...value.measures].map(([measure, whole]) => ({
      measure,
      whole,
      ...this.measures.ruleOf(type, head, measure),
    }));
    const copied = rules.filter(({ measure, parts }) => measure.kind === "field" && parts.length === 1);
    const names: string[] = [];
    const fields = head.fields.map((fieldType, at) => {
      const given = copied.flatMap(({ whole, parts }) =>
        parts.flatMap(({ field, measure }) => (field === at ? [[measure, whole] as const] : [])),
      );
      const subject = [subjects[at], head.labels?.[at]].find((name) => name && name !== "_") ?? "part";
      return this.unknown(fieldType, subject, names, new Map(given));
    });
    const constraints: Condition[] = [];
    for (const rule of rules) {
      const { measure, whole, own, combine, parts } = rule;
      if (copied.includes(rule) || measure.kind === "tag") continue;
      const amounts = parts.map((part) => {
        const amount = present(fields[part.field]?.measures.get(part.measure));
        if (!part.absolute) return amount;
        const magnitude = this.newName("magnitude", measure);
        names.push(magnitude);
        constraints.push(...[amount, opposite(amount)].map((signed) => condition(signed, "<=", variable(magnitude))));
        return variable(magnitude);
      });
      if (combine === "sum" || amounts.length < 2)
        constraints.push(condition(sum([...amounts, number(own)]), "=", whole));
      else constraints.push(...amounts.map((amount) => condition(sum([amount, number(own)]), "<=", whole)));
    }
    path.fresh(names, constraints);
    path.learn(value, { kind: "built", type, head, fields });
    return fields;
  }
}

/** Whether the measure counts constructors, or nodes on a path, in recursive data. */
export function isStored(measure: Measure): boolean {
  const { steps, basic } = anatomyOf(measure);
  if (basic.kind !== "count") return basic.kind === "height";
  return basic.role !== "option" || steps.some(({ kind }) => kind !== "field");
}
