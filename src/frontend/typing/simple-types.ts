import { present } from "../../base/errors.js";
import { MAX_TYPE_SIZE } from "../../base/limits.js";
import type { Span } from "../../base/span.js";
import { arrowOf, listOf, NAT, type SimpleType, tupleOf } from "../../core/type.js";
import { partsOfType, resolve, type Type, typeTooLarge, workBudget } from "./types.js";

/**
 * Turns source types into simple types, within the instances of the polymorphic definitions being copied. Equal simple
 * types are one object. `Bool`, and a variable that nothing constrains, become `Nat`.
 */
export class SimpleTypes {
  private readonly sizes = new Map<SimpleType, number>([[NAT, 1]]);
  private readonly assigned = new Map<Type, SimpleType>();
  /** Valid for the present assignment only. */
  private known = new Map<Type, SimpleType>();
  private readonly spend = workBudget();

  of(source: Type, span: Span): SimpleType {
    const type = resolve(source);
    if (type.kind !== "arrow" && !("parts" in type)) return this.assigned.get(type) ?? NAT;
    let simple = this.known.get(type);
    if (simple === undefined) {
      this.spend(span);
      const parts = partsOfType(type).map((part) => this.of(part, span));
      const [first = NAT, second = NAT] = parts;
      simple = type.kind === "arrow" ? arrowOf(first, second) : type.kind === "list" ? listOf(first) : tupleOf(parts);
      this.known.set(type, this.measured(simple, span));
    }
    return simple;
  }

  arrow(from: SimpleType, to: SimpleType, span: Span): SimpleType {
    return this.measured(arrowOf(from, to), span);
  }

  /** Runs `copy` with the variables of `scheme` assigned so that it is `instance`. */
  at<T>(scheme: Type, instance: SimpleType, span: Span, copy: () => T): T {
    const variables: Type[] = [];
    const assign = (source: Type, simple: SimpleType): void => {
      this.spend(span);
      const type = resolve(source);
      partsOfType(type).forEach((part, position) => assign(part, present(simpleParts(simple)[position])));
      if (type.kind === "variable" && !this.assigned.has(type)) {
        this.assigned.set(type, simple);
        variables.push(type);
      }
    };
    assign(scheme, instance);
    const outer = this.known;
    this.known = new Map();
    const result = copy();
    this.known = outer;
    for (const variable of variables) this.assigned.delete(variable);
    return result;
  }

  private measured(type: SimpleType, span: Span): SimpleType {
    const size = simpleParts(type).reduce((total, part) => total + present(this.sizes.get(part)), 1);
    if (size > MAX_TYPE_SIZE) throw typeTooLarge(span);
    this.sizes.set(type, size);
    return type;
  }
}

function simpleParts(type: SimpleType): readonly SimpleType[] {
  return type.kind === "arrow" ? [type.from, type.to] : type.kind === "data" ? type.parameters : [];
}
