/** Types patterns. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { Scalar } from "../../../core/value.js";
import type { Pattern } from "../syntax/ast.js";
import { constructorFor, fieldsInOrder, operandsFor, recordFor } from "./constructors.js";
import type { Context } from "./context.js";
import { CHAR, ERROR, OK, SCALARS, tupleConstructor } from "./predefined.js";
import { type Binder, construct, define, newBinder, type Typed, variable } from "./typed.js";
import { type ConstructorDeclaration, partsOf, resolve, type Type } from "./types.js";

export type TypedPattern = { readonly type: Type } & (
  | { readonly kind: "any" }
  | { readonly kind: "alias"; readonly binder: Binder; readonly pattern: TypedPattern }
  | { readonly kind: "construct"; readonly head: ConstructorDeclaration; readonly fields: readonly TypedPattern[] }
  /** A constant is a range of one value. */
  | { readonly kind: "range"; readonly low: Scalar; readonly high: Scalar }
  | { readonly kind: "or"; readonly alternatives: readonly TypedPattern[] }
);

export interface CheckedPattern {
  readonly pattern: TypedPattern;
  /** Those that `pattern` binds. */
  readonly binders: readonly Binder[];
  /** The source's names, which have their values in a term that has been through `enclose`. */
  readonly named: ReadonlyMap<string, Binder>;
  enclose(term: Typed): Typed;
}

/** For a `match` with cases for exceptions, `outcome` is set and `expected` is `('a, exn) result`. */
export function checkPattern(context: Context, written: Pattern, expected: Type, outcome = false): CheckedPattern {
  const checker = new PatternChecker(context);
  const pattern = outcome ? checker.outcome(written, expected) : checker.check(written, expected);
  const { named, rebuilt, parts } = checker;
  return {
    pattern,
    binders: [...[...named.values()].filter((binder) => !rebuilt.has(binder)), ...parts],
    named,
    enclose: (term) =>
      [...rebuilt].reduceRight((body, [binder, value]) => define(binder, value, body, term.span), term),
  };
}

/** Brings the names of a pattern into scope. */
export function bindNames({ scope }: Context, { named }: CheckedPattern): void {
  for (const [name, binder] of named) scope.define("value", name, binder);
}

class PatternChecker {
  named = new Map<string, Binder>();
  /** The names whose values are put together again from `parts`. */
  readonly rebuilt = new Map<Binder, Typed>();
  readonly parts: Binder[] = [];
  /** Every binder so far, as the alternatives of an or-pattern share theirs. */
  private readonly known = new Map<string, Binder>();
  private alternativesEntered = 0;

  constructor(private readonly context: Context) {}

  outcome(pattern: Pattern, type: Type): TypedPattern {
    if (pattern.kind === "or") return this.either(pattern.alternatives, type, (each) => this.outcome(each, type));
    const [head, inner] = pattern.kind === "exception" ? [ERROR, pattern.pattern] : [OK, pattern];
    return this.construct(head, [inner], type, pattern.span);
  }

  check(pattern: Pattern, type: Type): TypedPattern {
    const { context } = this;
    const { span } = pattern;
    switch (pattern.kind) {
      case "refused":
        throw pattern.error;
      case "any":
        return { kind: "any", type };
      case "alias":
        return this.alias(pattern.name, this.check(pattern.pattern, type), span);
      case "constant":
        context.expect(SCALARS[pattern.type], type, span, "this pattern");
        return { kind: "range", low: pattern.value, high: pattern.value, type };
      case "range": {
        const ends = [pattern.low, pattern.high];
        for (const end of ends) context.expect(SCALARS[end.type], CHAR, end.span, "this end of a range");
        context.expect(CHAR, type, span, "this pattern");
        const [low, high] = ends.map(({ value }) => value).sort((left, right) => Number(left) - Number(right));
        return { kind: "range", low: present(low), high: present(high), type };
      }
      case "tuple":
        return this.construct(tupleConstructor(pattern.components.length), pattern.components, type, span);
      case "construct": {
        const head = constructorFor(context, pattern.path, type);
        return this.construct(head, operandsFor<Pattern>(head, pattern.argument, span), type, span);
      }
      case "record": {
        const head = recordFor(
          context,
          pattern.fields.map(({ path }) => path),
          [type],
          false,
        );
        const fields = fieldsInOrder(head, pattern.fields).map((field): Pattern => field ?? { kind: "any", span });
        return this.construct(head, fields, type, span);
      }
      case "or":
        return this.either(pattern.alternatives, type, (alternative) => this.check(alternative, type));
      case "annotated":
        context.expect(context.annotation(pattern.type), type, span, "this pattern");
        return this.check(pattern.pattern, type);
      case "open":
        return context.scope.nested(() => {
          context.scope.open(context.scope.lookUp("module", pattern.module));
          return this.check(pattern.pattern, type);
        });
      case "exception":
        throw new InputError("syntax", "`exception` can only begin a case of `match`", span);
    }
  }

  private construct(head: ConstructorDeclaration, written: readonly Pattern[], type: Type, span: Span): TypedPattern {
    const instance = this.context.types.instance(head);
    this.context.expect(instance.type, type, span, "this pattern");
    const fields = written.map((field, position) => this.check(field, present(instance.fields[position])));
    return { kind: "construct", head, fields, type };
  }

  private alias(name: string, pattern: TypedPattern, span: Span): TypedPattern {
    const { type } = pattern;
    if (this.named.has(name)) throw new InputError("type", `\`${name}\` is bound twice in this pattern`, span);
    if (pattern.kind === "construct" && this.alternativesEntered === 0 && leavesParameterFree(pattern.head))
      return this.rebuilding(name, pattern, span);
    const binder = this.known.get(name) ?? newBinder(name, type);
    this.context.expect(type, binder.type, span, `\`${name}\``);
    this.known.set(name, binder);
    this.named.set(name, binder);
    return { kind: "alias", binder, pattern, type };
  }

  /** `Error _ as e` gives `e` a type whose other parameter is free. In a typed core that takes a new value. */
  private rebuilding(name: string, pattern: TypedPattern & { kind: "construct" }, span: Span): TypedPattern {
    const instance = this.context.types.instance(pattern.head);
    const operands: Typed[] = [];
    const fields = pattern.fields.map((field, position): TypedPattern => {
      const part = newBinder(null, field.type);
      this.context.types.unify(present(instance.fields[position]), field.type);
      this.parts.push(part);
      operands.push(variable(part, span));
      return { kind: "alias", binder: part, pattern: field, type: field.type };
    });
    const binder = newBinder(name, instance.type);
    this.named.set(name, binder);
    this.rebuilt.set(binder, construct(pattern.head, operands, instance.type, span));
    return { ...pattern, fields };
  }

  private either(written: readonly Pattern[], type: Type, check: (pattern: Pattern) => TypedPattern): TypedPattern {
    const before = this.named;
    let first: ReadonlyMap<string, Binder> | undefined;
    this.alternativesEntered++;
    const alternatives = written.map((alternative) => {
      this.named = new Map(before);
      const typed = check(alternative);
      const own = this.named;
      const other = (first ??= own);
      const odd = [...own.keys(), ...other.keys()].find((name) => own.has(name) !== other.has(name));
      if (odd !== undefined)
        throw new InputError("type", `\`${odd}\` must be bound on both sides of \`|\``, alternative.span);
      return typed;
    });
    this.alternativesEntered--;
    return { kind: "or", alternatives, type };
  }
}

function leavesParameterFree({ declaration, fields }: ConstructorDeclaration): boolean {
  const mentioned = new Set(fields.map(resolve));
  for (const type of mentioned) for (const part of partsOf(type)) mentioned.add(resolve(part));
  return declaration.parameters.some((parameter) => !mentioned.has(parameter));
}
