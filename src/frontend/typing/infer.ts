import { InputError, present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { NamedFunction } from "../../core/term.js";
import type { Binding, Definitions, Expression, ExpressionOf, Item, Name, TypeExpression } from "../pcf/ast.js";
import { type Demand, TypeErrors } from "./errors.js";
import { BASE_TYPES, CONSTANTS, type Primitive, PRIMITIVES } from "./predefined.js";
import { Scope } from "./scope.js";
import {
  type Binder,
  type Definition,
  isCopyable,
  type Node,
  parameter,
  type Typed,
  type TypedFile,
  type TypedFix,
} from "./typed.js";
import { arrow, BOOL, NAT, resolve, type Type, Unifier } from "./types.js";

/** Finds principal types (Damas and Milner), generalising only the `let`s that bind a value or a name. */
export function inferTypes(source: string, items: readonly Item[]): TypedFile {
  return new Inference(new TypeErrors(source, items)).file(items);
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
  private owner: NamedFunction | null = null;

  constructor(private readonly errors: TypeErrors) {}

  file(items: readonly Item[]): TypedFile {
    const definitions: Definition[][] = [];
    const expressions: Typed[] = [];
    for (const item of items) {
      try {
        if (item.kind === "alias") this.typeNames.set(item.name.text, this.typeOf(item.type, item.name.text));
        else if (item.kind === "definitions") definitions.push(this.define(item));
        else expressions.push(this.infer(item));
      } catch (error) {
        throw error instanceof InputError ? this.errors.withLayoutAdvice(error, item) : error;
      }
    }
    return { definitions: definitions.flat(), expressions };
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
      this.usedInGroup.get(binder)?.add(binder);
      const type = binder.polymorphic ? this.types.instantiate(binder.type, name.span) : binder.type;
      return { kind: "variable", binder, ...this.node(name, type) };
    }
    const constant = CONSTANTS.get(name.text);
    if (constant !== undefined) return { kind: "numeral", value: constant.value, ...this.node(name, constant.type) };
    const primitive = PRIMITIVES.get(name.text);
    if (primitive !== undefined) return this.barePrimitive(name, primitive);
    throw this.errors.unbound(name, [...PRIMITIVES.keys(), ...CONSTANTS.keys(), ...this.scope.names()]);
  }

  /** A bare `succ` is `fun x -> succ x`. */
  private barePrimitive(name: Name, primitive: Primitive): Typed {
    const binder = parameter("x", primitive.operand ?? this.types.fresh());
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
    const binder = this.parameterOf(lambda);
    this.scope.enter(binder);
    const body = this.infer(lambda.body, position === "body" ? "body" : "parameters");
    this.scope.leave(binder);
    const enters = position !== "body" && unannotated(lambda.body).kind !== "lambda";
    return { kind: "lambda", parameter: binder, body, enters, ...this.node(lambda, arrow(binder.type, body.type)) };
  }

  /** A `fix` that no `let` names is a named function of its own. */
  private fix(fix: ExpressionOf<"lambda" | "fix">, position: Position): Typed {
    if (position !== "head" && isFunction(fix)) {
      return this.within({ name: fix.parameter.name.text, span: fix.span }, () => this.fix(fix, "head"));
    }
    const self = this.parameterOf(fix);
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
    const primitive = this.primitiveAt(application.callee);
    if (primitive === undefined) return this.call(application);
    const operand = this.infer(application.argument);
    const demand: Demand = { kind: "argument", callee: application.callee };
    if (primitive.operand !== null) this.demand(application.argument, operand.type, primitive.operand, demand);
    return primitive.apply(operand, { span: application.span, owner: this.owner });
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

  private letIn(expression: ExpressionOf<"let">): Typed {
    const definitions = this.define(expression.definitions);
    const inner = this.infer(expression.body);
    for (const definition of definitions) this.scope.leave(definition);
    const node = this.node(expression, inner.type);
    return definitions.reduceRight((body, definition): Typed => ({ kind: "let", definition, body, ...node }), inner);
  }

  /** Types the bindings of one `let`, and brings them into scope. */
  private define({ recursive, bindings }: Definitions): Definition[] {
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
      const definition = { name: name.text, type: value.type, value, polymorphic, span };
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

  private parameterOf({ parameter: { name, type } }: ExpressionOf<"lambda" | "fix">): Binder {
    return parameter(name.text, type === null ? this.types.fresh() : this.typeOf(type));
  }

  private typeOf(written: TypeExpression, alias: string | null = null): Type {
    this.types.spend(written.span);
    if (written.kind === "arrow") return arrow(this.typeOf(written.from), this.typeOf(written.to), alias);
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
