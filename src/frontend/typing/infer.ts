import { InputError, present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { NamedFunction } from "../../core/term.js";
import type {
  Binder as Written,
  Binding,
  Broken,
  Definitions,
  Expression,
  ExpressionOf,
  Item,
  Name,
  TypeExpression,
} from "../pcf/ast.js";
import { type Demand, TypeErrors } from "./errors.js";
import { BASE_TYPES, CONSTANTS, nil, type Primitive, PRIMITIVES, truth, use } from "./predefined.js";
import { Scope } from "./scope.js";
import {
  type Binder,
  type Definition,
  type Failed,
  isCopyable,
  type Node,
  parameter,
  type Typed,
  type TypedFile,
  type TypedFix,
} from "./typed.js";
import { arrow, BOOL, data, NAT, resolve, type Type, Unifier } from "./types.js";

/** Finds principal types (Damas and Milner), generalising only the `let`s that bind a value or a name. */
export function inferTypes(source: string, items: readonly (Item | Broken)[], recover = false): TypedFile {
  const parsed = items.filter((item) => item.kind !== "broken");
  return new Inference(new TypeErrors(source, parsed)).file(items, recover);
}

/** Where a term stands in a named function: before its first parameter, among its parameters, or in its body. */
type Position = "head" | "parameters" | "body";

class Inference {
  private readonly types = new Unifier();
  private readonly scope = new Scope();
  private readonly typeNames = new Map(BASE_TYPES);
  /** Definitions that would be polymorphic if they were values. */
  private readonly restricted = new Set<Binder>();
  /** For the name of a recursive function, the names of its group that the member being typed has used. */
  private readonly usedInGroup = new Map<Binder, Set<Binder>>();
  /** Names whose definitions have errors. */
  private readonly unusable = new Set<Binder>();
  private owner: NamedFunction | null = null;

  constructor(private readonly errors: TypeErrors) {}

  file(items: readonly (Item | Broken)[], recover: boolean): TypedFile {
    const definitions: Definition[][] = [];
    const expressions: Typed[] = [];
    const failed: Failed[] = [];
    for (const item of items) {
      try {
        this.scope.restoring(() => {
          if (item.kind === "broken") throw item.error;
          if (item.kind === "alias") this.typeNames.set(item.name.text, this.typeOf(item.type, item.name.text));
          else if (item.kind === "definitions") definitions.push(this.define(item));
          else expressions.push(this.infer(item));
        });
      } catch (thrown) {
        if (!(thrown instanceof InputError)) throw thrown;
        const error = item.kind === "broken" ? thrown : this.errors.withLayoutAdvice(thrown, item);
        if (!recover) throw error;
        failed.push(this.fail(item, error));
      }
    }
    return { definitions: definitions.flat(), expressions, failed };
  }

  /** The names of an item with an error stay in scope, so that a use of one names the cause. */
  private fail(item: Item | Broken, error: InputError): Failed {
    const named =
      item.kind === "broken"
        ? item.names.map((name) => ({ name, span: { ...item.span, start: name.span.start } }))
        : [];
    const bindings = item.kind === "definitions" ? item.bindings : named;
    for (const { name } of bindings) {
      const binder = parameter(name.text, NAT);
      this.scope.enter(binder);
      this.unusable.add(binder);
    }
    this.owner = null;
    return {
      bindings: bindings.map(({ name, span }, index) => ({
        name,
        span: index === 0 ? { ...span, start: item.span.start } : span,
      })),
      error,
    };
  }

  private infer(expression: Expression, position: Position = "body"): Typed {
    switch (expression.kind) {
      case "name":
        return this.name(expression);
      case "numeral":
        return { kind: "numeral", value: expression.value, ...this.node(expression, NAT) };
      case "lambda":
        return this.lambda(expression, position);
      case "fix":
        return this.fix(expression, position);
      case "fixpointOf":
        return this.fixpointOf(expression);
      case "application":
        return this.application(expression);
      case "binary":
        return this.binary(expression);
      case "ifz":
      case "if":
        return this.conditional(expression);
      case "match":
        return this.match(expression);
      case "and":
      case "or":
        return this.logical(expression);
      case "tuple":
      case "nil":
      case "cons":
        return this.construct(expression);
      case "matchList":
        return this.matchList(expression);
      case "unpack":
        return this.unpack(expression);
      case "let":
        return this.letIn(expression);
      case "annotated": {
        const typed = this.infer(expression.expression, position);
        this.demand(expression.expression, typed.type, this.typeOf(expression.type), { kind: "annotation" });
        return typed;
      }
    }
  }

  private name(name: Name): Typed {
    const binder = this.scope.find(name.text);
    if (binder !== undefined) {
      if (this.unusable.has(binder)) throw this.errors.unusable(name);
      this.usedInGroup.get(binder)?.add(binder);
      const type = binder.polymorphic ? this.types.instantiate(binder.type, name.span) : binder.type;
      return { kind: "variable", binder, ...this.node(name, type) };
    }
    if (name.text === "nil") return nil(data("list", this.types.fresh()), { span: name.span, owner: this.owner });
    const constant = CONSTANTS.get(name.text);
    if (constant !== undefined) return { kind: "numeral", value: constant.value, ...this.node(name, constant.type) };
    const primitive = PRIMITIVES.get(name.text);
    if (primitive !== undefined) return this.barePrimitive(name, primitive);
    throw this.errors.unbound(name, [...PRIMITIVES.keys(), ...CONSTANTS.keys(), ...this.scope.names()]);
  }

  /** A bare `succ` is `fun x -> succ x`. */
  private barePrimitive(name: Name, primitive: Primitive): Typed {
    const binder = parameter(
      "x",
      primitive.operand(() => this.types.fresh()),
    );
    const operand: Typed = { kind: "variable", binder, ...this.node(name, binder.type) };
    const body = primitive.apply(operand, { span: name.span, owner: this.owner });
    return {
      kind: "lambda",
      parameter: binder,
      body,
      enters: false,
      ...this.node(name, arrow(binder.type, body.type)),
    };
  }

  private lambda(lambda: ExpressionOf<"lambda" | "fix">, position: Position): Typed {
    const { name, type } = lambda.parameter;
    const [binder, body] = this.binding(name, type === null ? this.types.fresh() : this.typeOf(type), () =>
      this.infer(lambda.body, position === "body" ? "body" : "parameters"),
    );
    const enters = position !== "body" && unannotated(lambda.body).kind !== "lambda";
    return { kind: "lambda", parameter: binder, body, enters, ...this.node(lambda, arrow(binder.type, body.type)) };
  }

  /** A `fix` that no `let` names is a named function of its own. */
  private fix(fix: ExpressionOf<"lambda" | "fix">, position: Position): Typed {
    const { name, type } = fix.parameter;
    if (name.kind !== "name") throw new InputError("syntax", "a fixpoint binds one name, and no pair", name.span);
    if (position !== "head" && isFunction(fix))
      return this.within({ name: name.text, span: fix.span }, () => this.fix(fix, "head"));
    const self = parameter(name.text, type === null ? this.types.fresh() : this.typeOf(type));
    this.scope.enter(self);
    const body = this.infer(fix.body, isFunction(fix) ? "head" : "body");
    this.scope.leave(self);
    this.demand(fix.body, body.type, self.type, { kind: "recursion", name: self.name });
    return { kind: "fix", self, body, siblings: [], ...this.node(fix, self.type) };
  }

  /** `fix F` is `fix f. F f`. */
  private fixpointOf(fix: ExpressionOf<"fixpointOf">): Typed {
    const self = parameter("self", this.types.fresh());
    const node = this.node(fix, self.type);
    const argument: Typed = { kind: "variable", binder: self, ...node };
    const callee = this.check(fix.functional, arrow(self.type, self.type), { kind: "operand", of: "fix" });
    const body = this.primitiveAt(fix.functional)?.apply(argument, node) ?? {
      kind: "application",
      callee,
      argument,
      ...node,
    };
    return { kind: "fix", self, body, siblings: [], ...node };
  }

  private application(application: ExpressionOf<"application">): Typed {
    const { callee, argument, span } = application;
    if (callee.kind === "application" && this.isUnbound(callee.callee, "cons"))
      return this.construct({ kind: "cons", parts: [callee.argument, argument], span });
    const primitive = this.primitiveAt(callee);
    if (primitive === undefined) return this.call(application);
    const operand = this.infer(argument);
    const demand: Demand = { kind: "argument", callee };
    this.demand(
      argument,
      operand.type,
      primitive.operand(() => this.types.fresh()),
      demand,
    );
    return primitive.apply(operand, { span, owner: this.owner });
  }

  private call(call: ExpressionOf<"application">): Typed {
    const callee = this.infer(call.callee);
    const argument = this.infer(call.argument);
    if (resolve(callee.type).kind === "variable") {
      this.types.unify(callee.type, arrow(this.types.fresh(), this.types.fresh()), call.span);
    }
    const type = resolve(callee.type);
    if (type.kind !== "arrow") throw this.errors.notAFunction(call.callee, type, call.argument);
    this.demand(call.argument, argument.type, type.from, { kind: "argument", callee: call.callee }, call);
    return { kind: "application", callee, argument, ...this.node(call, type.to) };
  }

  private binary(binary: ExpressionOf<"binary">): Typed {
    const { operator } = binary;
    const left = this.check(binary.left, NAT, { kind: "operand", of: operator });
    const right = this.check(binary.right, NAT, { kind: "operand", of: operator });
    return { kind: "binary", operator, left, right, ...this.node(binary, "+-*/%".includes(operator) ? NAT : BOOL) };
  }

  /** `if b then t else u` is `ifz b then u else t`, and `if iszero n` and `if not b` are one `ifz`. */
  private conditional(conditional: ExpressionOf<"ifz" | "if">): Typed {
    const { kind } = conditional;
    let test = this.check(conditional.test, kind === "if" ? BOOL : NAT, { kind: "operand", of: kind });
    const consequent = this.infer(conditional.consequent);
    const alternative = this.check(conditional.alternative, consequent.type, { kind: "branch" });
    let [zero, nonzero] = kind === "if" ? [alternative, consequent] : [consequent, alternative];
    for (let written = conditional.test; written.kind === "application"; written = written.argument) {
      if (test.kind !== "ifz" || this.primitiveAt(written.callee)?.negates !== true) break;
      [test, zero, nonzero] = [test.test, nonzero, zero];
    }
    return { kind: "ifz", test, zero, nonzero, predecessor: null, ...this.node(conditional, consequent.type) };
  }

  private match(match: ExpressionOf<"match">): Typed {
    const test = this.check(match.test, NAT, { kind: "operand", of: "match" });
    const zero = this.infer(match.zero);
    const predecessor = parameter(match.predecessor.text, NAT);
    this.scope.enter(predecessor);
    const nonzero = this.check(match.nonzero, zero.type, { kind: "branch" });
    this.scope.leave(predecessor);
    return { kind: "ifz", test, zero, nonzero, predecessor, ...this.node(match, zero.type) };
  }

  /** `a && b` is `if a then b else false`, and `a || b` is `if a then true else b`. */
  private logical({ kind, left, right, span }: ExpressionOf<"and" | "or">): Typed {
    const demand: Demand = { kind: "operand", of: kind === "and" ? "&&" : "||" };
    const [test, other] = [this.check(left, BOOL, demand), this.check(right, BOOL, demand)];
    const place = { span, owner: this.owner };
    const [zero, nonzero] = kind === "and" ? [truth(0n, place), other] : [other, truth(1n, place)];
    return { kind: "ifz", test, zero, nonzero, predecessor: null, type: BOOL, ...place };
  }

  private construct(expression: ExpressionOf<"tuple" | "nil" | "cons">): Typed {
    const operands = expression.parts.map((part) => this.infer(part));
    const types = operands.map(({ type }) => type);
    const type = expression.kind === "tuple" ? data("tuple", ...types) : data("list", types[0] ?? this.types.fresh());
    if (expression.kind === "cons")
      this.demand(present(expression.parts[1]), present(types[1]), type, { kind: "rest" });
    return { kind: "construct", tag: expression.kind === "cons" ? 1 : 0, operands, ...this.node(expression, type) };
  }

  private matchList(match: ExpressionOf<"matchList">): Typed {
    const element = this.types.fresh();
    const scrutinee = this.check(match.test, data("list", element), { kind: "operand", of: "match" });
    const empty = this.infer(match.empty);
    const binders: Binder[] = [];
    const [head, body] = this.binding(match.head, element, () => {
      const nonempty = (): Typed => this.check(match.nonempty, empty.type, { kind: "branch" });
      const [tail, inner] = this.binding(match.tail, scrutinee.type, nonempty);
      binders.push(tail);
      return inner;
    });
    const cases = [
      { binders: [], body: empty },
      { binders: [head, ...binders], body },
    ];
    return { kind: "match", scrutinee, cases, ...this.node(match, empty.type) };
  }

  private unpack(unpack: ExpressionOf<"unpack">): Typed {
    const scrutinee = this.infer(unpack.test);
    const [, match] = this.binding(unpack.binder, scrutinee.type, () => this.infer(unpack.body), scrutinee);
    return { ...match, span: unpack.span };
  }

  /**
   * Types a body in the scope of a name, or of the names in a pair. A pair gets a binder of its own, unless `value`
   * gives it, and is taken apart within the body's parameters, so that a function keeps its shape.
   */
  private binding(written: Written, type: Type, infer: () => Typed, value?: Typed): [Binder, Typed] {
    const binder = parameter(written.kind === "name" ? written.text : "_", type);
    if (written.kind === "name") {
      this.scope.enter(binder);
      const body = infer();
      this.scope.leave(binder);
      return [binder, body];
    }
    const types = written.parts.map(() => this.types.fresh());
    if (this.types.unify(type, data("tuple", ...types), written.span) !== "unified")
      throw this.errors.notATuple(written, type);
    const binders: Binder[] = [];
    const from = (position: number): Typed => {
      const part = written.parts[position];
      if (part === undefined) return infer();
      const [inner, body] = this.binding(part, present(types[position]), () => from(position + 1));
      binders[position] = inner;
      return body;
    };
    const scrutinee = value ?? use(binder, { span: written.span, owner: this.owner });
    const wrap = (body: Typed): Typed =>
      body.kind === "lambda" && value === undefined
        ? { ...body, body: wrap(body.body) }
        : { kind: "match", scrutinee, cases: [{ binders, body }], ...this.node(body, body.type) };
    return [binder, wrap(from(0))];
  }

  private letIn(expression: ExpressionOf<"let">): Typed {
    const definitions = this.define(expression.definitions);
    const inner = this.infer(expression.body);
    for (const definition of definitions) this.scope.leave(definition);
    const node = this.node(expression, inner.type);
    return definitions.reduceRight((body, definition): Typed => ({ kind: "let", definition, body, ...node }), inner);
  }

  /** Types the bindings of one `let`, and brings them into scope. */
  private define({ recursive, bindings, span: whole }: Definitions): Definition[] {
    const names = new Set<string>();
    for (const { name } of bindings) {
      if (names.has(name.text) && name.text !== "_") throw this.errors.definedTwice(name);
      names.add(name.text);
    }
    const values = this.types.deeper(() => (recursive ? this.recursiveValues(bindings) : this.values(bindings)));
    const weak = values.map((value) => !isCopyable(value) && this.types.restrict(value.type, value.span));
    return bindings.map(({ name, span }, index) => {
      const value = present(values[index]);
      const polymorphic = isCopyable(value) && this.types.generalise(value.type, name.span);
      const places = { span, nameSpan: name.span, start: (index === 0 ? whole : span).start };
      const definition = { name: name.text, type: value.type, value, polymorphic, ...places };
      if (weak[index] === true) this.restricted.add(definition);
      this.scope.enter(definition);
      return definition;
    });
  }

  private values(bindings: readonly Binding[]): Typed[] {
    return bindings.map((binding) => this.asValueOf(binding, (position) => this.infer(binding.value, position)));
  }

  /** `let rec f = t` binds `fix f. t`, in which the other names of the group may be free. */
  private recursiveValues(bindings: readonly Binding[]): Typed[] {
    const selves = bindings.map(({ name }) => parameter(name.text, this.types.fresh()));
    const used = new Set<Binder>();
    for (const self of selves) {
      this.scope.enter(self);
      this.usedInGroup.set(self, used);
    }
    const members = new Map<Binder, { fix: TypedFix; uses: Binder[] }>();
    for (const [index, binding] of bindings.entries()) {
      const self = present(selves[index]);
      used.clear();
      const fix = this.asValueOf(binding, (position): TypedFix => {
        const body = this.infer(binding.value, position);
        this.demand(binding.name, body.type, self.type, { kind: "recursion", name: self.name });
        return { kind: "fix", self, body, siblings: [], ...this.node(binding, self.type) };
      });
      members.set(self, { fix, uses: [...used].filter((other) => other !== self) });
    }
    for (const self of selves) this.scope.leave(self);
    return [...members.values()].map(({ fix, uses }) => {
      for (const other of uses) fix.siblings.push(present(members.get(other)).fix);
      return fix;
    });
  }

  private asValueOf<T>({ name, value, span }: Binding, infer: (position: Position) => T): T {
    return isFunction(value) ? this.within({ name: name.text, span }, () => infer("head")) : infer("body");
  }

  private within<T>(owner: NamedFunction, infer: () => T): T {
    const outer = this.owner;
    this.owner = owner;
    const result = infer();
    this.owner = outer;
    return result;
  }

  private check(expression: Expression, expected: Type, demand: Demand): Typed {
    const typed = this.infer(expression);
    this.demand(expression, typed.type, expected, demand);
    return typed;
  }

  /** An infinite type is blamed on the `whole`, as neither of its parts is wrong alone. */
  private demand(at: Expression, actual: Type, expected: Type, demand: Demand, whole = at): void {
    const outcome = this.types.unify(actual, expected, at.span);
    if (outcome === "unified") return;
    const restricted = this.restrictedHead(whole) ?? this.restrictedHead(at);
    if (outcome === "cycle") throw this.errors.untypable(whole, actual, expected, restricted);
    throw this.errors.mismatch(at, actual, expected, demand, restricted);
  }

  private restrictedHead(expression: Expression): string | null {
    let head = expression;
    while (head.kind === "application") head = head.callee;
    const binder = head.kind === "name" ? this.scope.find(head.text) : undefined;
    return binder !== undefined && this.restricted.has(binder) ? binder.name : null;
  }

  private primitiveAt(callee: Expression): Primitive | undefined {
    return callee.kind === "name" && this.scope.find(callee.text) === undefined
      ? PRIMITIVES.get(callee.text)
      : undefined;
  }

  private isUnbound(expression: Expression, name: string): boolean {
    return expression.kind === "name" && expression.text === name && this.scope.find(name) === undefined;
  }

  private typeOf(written: TypeExpression, alias: string | null = null): Type {
    this.types.spend(written.span);
    if (written.kind === "arrow") return arrow(this.typeOf(written.from), this.typeOf(written.to), alias);
    if (written.kind !== "name") {
      if (written.kind === "product") return data("tuple", ...written.parts.map((part) => this.typeOf(part)));
      const [element, other] = written.parts.filter((part) => part.kind !== "name" || !/^[lL]ist$/.test(part.text));
      if (element === undefined || other !== undefined) throw this.errors.notAType(written);
      return data("list", this.typeOf(element));
    }
    const type = this.typeNames.get(written.text);
    if (type === undefined) throw this.errors.unknownType(written, this.typeNames.keys());
    return type;
  }

  private node({ span }: { readonly span: Span }, type: Type): Node {
    return { span, type, owner: this.owner };
  }
}

function unannotated(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === "annotated") inner = inner.expression;
  return inner;
}

/** Whether an expression is a `fun`, perhaps under `fix`. */
function isFunction(expression: Expression): boolean {
  let inner = unannotated(expression);
  while (inner.kind === "fix") inner = unannotated(inner.body);
  return inner.kind === "lambda";
}
