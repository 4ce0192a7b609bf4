import { present } from "../../base/errors.js";
import { MAX_TYPE_SIZE } from "../../base/limits.js";
import type { Span } from "../../base/span.js";
import type { SimpleType } from "../../core/term.js";
import { resolve, type Type, typeTooLarge, workBudget } from "./types.js";

const NAT: SimpleType = { kind: "nat" };

/**
 * Turns source types into simple types, within the instances of the polymorphic definitions being copied. Equal simple
 * types are one object. `Bool`, and a variable that nothing constrains, become `Nat`.
 */
export class SimpleTypes {
  private readonly arrows = new Map<SimpleType, Map<SimpleType, SimpleType>>();
  private readonly sizes = new Map<SimpleType, number>([[NAT, 1]]);
  private readonly assigned = new Map<Type, SimpleType>();
  /** Valid for the present assignment only. */
  private known = new Map<Type, SimpleType>();
  private readonly spend = workBudget();

  of(source: Type, span: Span): SimpleType {
    const type = resolve(source);
    if (type.kind !== "arrow") return this.assigned.get(type) ?? NAT;
    let simple = this.known.get(type);
    if (simple === undefined) {
      this.spend(span);
      simple = this.arrow(this.of(type.from, span), this.of(type.to, span), span);
      this.known.set(type, simple);
    }
    return simple;
  }

  arrow(from: SimpleType, to: SimpleType, span: Span): SimpleType {
    const byResult = this.arrows.get(from) ?? new Map<SimpleType, SimpleType>();
    const existing = byResult.get(to);
    if (existing !== undefined) return existing;
    const size = 1 + present(this.sizes.get(from)) + present(this.sizes.get(to));
    if (size > MAX_TYPE_SIZE) throw typeTooLarge(span);
    const arrow: SimpleType = { kind: "arrow", from, to };
    this.arrows.set(from, byResult.set(to, arrow));
    this.sizes.set(arrow, size);
    return arrow;
  }

  /** Runs `copy` with the variables of `scheme` assigned so that it is `instance`. */
  at<T>(scheme: Type, instance: SimpleType, span: Span, copy: () => T): T {
    const variables: Type[] = [];
    const assign = (source: Type, simple: SimpleType): void => {
      this.spend(span);
      const type = resolve(source);
      if (type.kind === "arrow" && simple.kind === "arrow") {
        assign(type.from, simple.from);
        assign(type.to, simple.to);
      } else if (type.kind === "variable" && !this.assigned.has(type)) {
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
}
