/** The numbers that stand for a value, and how each follows from the constructor and the fields. */
import { present } from "../../base/errors.js";
import { components } from "../../base/graph.js";
import { type ArrowType, arrowOf, INT, NAT, type SimpleType } from "../../core/type.js";
import type { Data, Value } from "../../core/value.js";
import type { Sort } from "../../logic/formula.js";
import { LIMITS } from "./limits.js";

/** A constructor, or the code of a closure, whose fields are what it captures. */
export interface Head {
  readonly name: string;
  readonly fields: readonly SimpleType[];
  readonly labels: readonly string[] | null;
}

/** A measure of what one field of one head holds. */
export interface Lifted {
  /** `field` is for a type that is not recursive, and is 0 under any other head. The others range over all nodes. */
  readonly kind: "field" | "total" | "greatest";
  readonly owner: SimpleType;
  readonly head: Head;
  readonly field: number;
  readonly inner: Measure;
}

export type Basic =
  | { readonly kind: "number"; readonly sort: Sort }
  /** Of a string. */
  | { readonly kind: "length" }
  /** The position of the head among those of a type that is not recursive. */
  | { readonly kind: "tag"; readonly heads: readonly Head[] }
  /** How many of the `nodes` there are: in all, or on the longest path. Both are 0 just under the other heads. */
  | {
      readonly kind: "size" | "height";
      readonly nodes: readonly Head[];
      readonly branching: boolean;
      readonly list: boolean;
    }
  | {
      readonly kind: "count";
      readonly head: Head;
      readonly closure: boolean;
      /** An `option` is a head of a type that is not recursive. The others are nodes and leaves of one that is. */
      readonly role: "option" | "node" | "leaf";
    };

/** Types that reach each other through their fields share their measures, as objects. */
export type Measure = Basic | Lifted;

export const NATURAL: Basic = { kind: "number", sort: "Nat" };
export const INTEGER: Basic = { kind: "number", sort: "Int" };
export const LENGTH: Basic = { kind: "length" };

/** Under one head, a measure is `own` plus the sum or the greatest of the parts. */
export interface Rule {
  readonly own: number;
  readonly combine: "sum" | "max";
  readonly parts: readonly Part[];
}

export interface Part {
  readonly field: number;
  readonly measure: Measure;
  /** The part is signed, and its absolute value is meant. */
  readonly absolute: boolean;
}

export function isLifted(measure: Measure): measure is Lifted {
  return "inner" in measure;
}

/** The steps from a value down to what is measured, and the measure there. */
export function anatomyOf(measure: Measure): { steps: Lifted[]; basic: Basic } {
  const steps: Lifted[] = [];
  let rest = measure;
  for (; isLifted(rest); rest = rest.inner) steps.push(rest);
  return { steps, basic: rest };
}

export function sortOfMeasure(measure: Measure): Sort {
  if (measure.kind === "field") return sortOfMeasure(measure.inner);
  return measure.kind === "number" ? measure.sort : "Nat";
}

/** One object for each type. A character is an integer. */
export function canonical(type: SimpleType): SimpleType {
  if (type.kind === "arrow") return arrowOf(canonical(type.from), canonical(type.to));
  return type.kind === "nat" ? NAT : type.kind === "int" ? INT : type;
}

interface Layout {
  readonly measures: readonly Measure[];
  /** The types that this one reaches and that reach it. It is empty unless the type is recursive. */
  readonly cycle: ReadonlySet<SimpleType>;
}

/** The measures of every type. A function type is a data type whose heads are the closures listed for it. */
export class Measures {
  private readonly layouts = new Map<SimpleType, Layout>();

  constructor(private readonly closures: ReadonlyMap<ArrowType, readonly Head[]> = new Map()) {}

  of(type: SimpleType): readonly Measure[] {
    return this.layoutOf(type).measures;
  }

  isRecursive(type: SimpleType): boolean {
    return this.layoutOf(type).cycle.size > 0;
  }

  headsOf(type: SimpleType): readonly Head[] {
    if (type.kind === "arrow") return this.closures.get(canonical(type) as ArrowType) ?? [];
    return type.kind === "data" ? type.constructors : [];
  }

  /** The rule for one of the measures of the type under one of its heads. */
  ruleOf(type: SimpleType, head: Head, measure: Measure): Rule {
    const { cycle } = this.layoutOf(type);
    const below = head.fields.flatMap((child, field) =>
      cycle.has(canonical(child)) ? [{ field, measure, absolute: false }] : [],
    );
    switch (measure.kind) {
      case "number":
      case "length":
        return present<Rule>(null, "the rule of a scalar");
      case "tag":
        return { own: measure.heads.indexOf(head), combine: "sum", parts: [] };
      case "size":
        return { own: measure.nodes.includes(head) ? 1 : 0, combine: "sum", parts: below };
      case "height":
        return { own: measure.nodes.includes(head) ? 1 : 0, combine: "max", parts: below };
      case "count":
        return { own: measure.head === head ? 1 : 0, combine: "sum", parts: below };
      case "field":
      case "total":
      case "greatest": {
        const { kind, field, inner } = measure;
        const absolute = kind !== "field" && sortOfMeasure(inner) === "Int";
        const here = measure.head === head ? [{ field, measure: inner, absolute }] : [];
        return { own: 0, combine: kind === "greatest" ? "max" : "sum", parts: [...here, ...below] };
      }
    }
  }

  /** The measure of a concrete value. It recurses on the nesting of types, and not on the value. */
  valueOf(value: Value, measure: Measure): bigint {
    if (typeof value !== "object") return typeof value === "string" ? BigInt(value.length) : BigInt(value);
    let result = 0n;
    const pending: [node: Data, above: bigint][] = [[value, 0n]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [{ head, fields }, above] = next;
      const { own, combine, parts } = this.ruleOf(head.type, head, measure);
      const found = [BigInt(own)];
      for (const part of parts) {
        const child = present(fields[part.field]);
        if (part.measure === measure) pending.push([child as Data, above + BigInt(own)]);
        else {
          const inner = this.valueOf(child, part.measure);
          found.push(part.absolute && inner < 0n ? -inner : inner);
        }
      }
      for (const amount of found) {
        if (combine === "sum") result += amount;
        else if (above + amount > result) result = above + amount;
      }
    }
    return result;
  }

  private layoutOf(given: SimpleType): Layout {
    const type = canonical(given);
    const known = this.layouts.get(type);
    if (known !== undefined) return known;
    const newFields = (one: SimpleType): SimpleType[] =>
      this.headsOf(one)
        .flatMap(({ fields }) => fields.map(canonical))
        .filter((field) => !this.layouts.has(field));
    for (const { members, cyclic } of components([type], newFields)) {
      const cycle = new Set(cyclic ? members : []);
      const all = cyclic ? this.recursive(cycle) : this.flat(present(members[0]));
      const layout = { measures: all.slice(0, LIMITS.measures), cycle };
      for (const member of members) this.layouts.set(member, layout);
    }
    return present(this.layouts.get(type));
  }

  private flat(type: SimpleType): Measure[] {
    if (type.kind === "nat") return [NATURAL];
    if (type.kind === "int") return [INTEGER];
    if (type.kind === "string") return [LENGTH];
    const heads = this.headsOf(type);
    const fields = this.lift("field", type, new Set());
    if (heads.length < 2) return fields;
    const closure = type.kind === "arrow";
    const counts = heads.map((head): Measure => ({ kind: "count", head, closure, role: "option" }));
    return [{ kind: "tag", heads }, ...fields, ...counts];
  }

  private recursive(cycle: ReadonlySet<SimpleType>): Measure[] {
    const types = [...cycle];
    const children = ({ fields }: Head): number => fields.filter((field) => cycle.has(canonical(field))).length;
    // The only head of a type, as a record has, is no node of its own.
    const nodes = types.flatMap((type) => {
      const heads = this.headsOf(type);
      return heads.length > 1 ? heads.filter((head) => children(head) > 0) : [];
    });
    const branching = types.some((type) => this.headsOf(type).some((head) => children(head) > 1));
    const list = types.every((type) => type.kind === "data" && type.notation === "list");
    const closure = types.some(({ kind }) => kind === "arrow");
    const leavesOf = (type: SimpleType): Head[] => this.headsOf(type).filter((head) => children(head) === 0);
    const counts = (heads: readonly Head[], role: "node" | "leaf"): Measure[] =>
      heads.length > 1 ? heads.map((head) => ({ kind: "count", head, closure, role })) : [];
    const shape = { nodes, branching, list };
    return [
      { kind: "size", ...shape },
      ...(branching ? [{ kind: "height", ...shape } as const] : []),
      ...counts(nodes, "node"),
      ...types.flatMap((type) => this.lift("total", type, cycle)),
      ...types.flatMap((type) => this.lift("greatest", type, cycle)),
      ...types.flatMap((type) => counts(leavesOf(type), "leaf")),
    ];
  }

  private lift(kind: Lifted["kind"], owner: SimpleType, cycle: ReadonlySet<SimpleType>): Lifted[] {
    return this.headsOf(owner).flatMap((head) =>
      head.fields.flatMap((type, field) => {
        const inside = cycle.has(canonical(type)) ? [] : this.of(type).filter((inner) => canLift(kind, inner));
        return inside.map((inner) => ({ kind, owner, head, field, inner }));
      }),
    );
  }
}

/** Sums of sums and maxima of maxima say something of a value. A sum of tags does not. */
function canLift(kind: Lifted["kind"], inner: Measure): boolean {
  if (kind === "field") return true;
  const { steps, basic } = anatomyOf(inner);
  if (steps.some((step) => step.kind !== "field" && step.kind !== kind)) return false;
  return basic.kind !== "tag" && basic.kind !== (kind === "total" ? "height" : "count");
}

/** Which measures an abstraction may use, beside numbers, lengths, tags and totals. */
export interface Family {
  /** Of the constructors of data: `nodes` is all but the leaves of recursive types. Those of closures are counted. */
  readonly counts: "none" | "nodes" | "all";
  readonly trees: "size" | "height" | "both";
  readonly greatest: boolean;
}

/** Whatever a member's rules mention is a member too. */
export function belongsTo({ counts, trees, greatest }: Family, measure: Measure): boolean {
  const { steps, basic } = anatomyOf(measure);
  if (!greatest && steps.some(({ kind }) => kind === "greatest")) return false;
  if (basic.kind === "count") return basic.role === "leaf" ? counts === "all" : counts !== "none" || basic.closure;
  if (basic.kind === "height") return trees !== "size";
  return basic.kind !== "size" || !basic.branching || trees !== "height";
}
