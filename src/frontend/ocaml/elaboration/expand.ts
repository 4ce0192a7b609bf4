/**
 * The program for one entry: the definitions that it needs and no others, each copied once for each type that it is
 * used at. The time is linear in the size of the result, whatever else the file holds.
 */
import { InputError, present } from "../../../base/errors.js";
import { MAX_TERM_DEPTH, MAX_TERM_SIZE, overLimit } from "../../../base/limits.js";
import type { Span } from "../../../base/span.js";
import { type Fix, type NamedFunction, subterms, type Term, type Variable } from "../../../core/term.js";
import { addConstructor, arrowOf, FLOAT, holdsFunction, type SimpleType, typesWithin } from "../../../core/type.js";
import type { Binder, Definition, Typed, TypedBinding, TypedOf } from "../typing/typed.js";
import { type Comparison, isComparison, requireMeaningful, structural } from "./comparisons.js";
import type { Assignment, Instances } from "./instances.js";
import { nameFor } from "./names.js";

export function expand(entry: TypedOf<"variable">, types: Instances): { term: Term; functions: NamedFunction[] } {
  const expansion = new Expansion(types);
  const term = expansion.program(entry);
  let level: readonly Term[] = [term];
  for (let depth = 0; level.length > 0; depth++, level = level.flatMap(subterms))
    if (depth > MAX_TERM_DEPTH) throw overLimit("the program", MAX_TERM_DEPTH, "levels", entry.span);
  // An exception that comes from outside may be none of those that the program names, and no type may be empty.
  if (types.exn.constructors.length === 0 || typesWithin([term.type]).has(types.exn))
    addConstructor(types.exn, "Sys_blocked_io");
  for (const comparison of expansion.comparisons) requireMeaningful(comparison, types.exn);
  // A given function may raise many others. The field, of which nothing is ever known, tells those apart.
  if (takesFunction(term.type)) addConstructor(types.exn, "Other", [FLOAT]);
  const functions = [...expansion.functions.values()].sort(
    (left, right) => left.span.start.offset - right.span.start.offset,
  );
  return { term, functions };
}

function takesFunction(type: SimpleType): boolean {
  return type.kind === "arrow" && (holdsFunction(type.from) || takesFunction(type.to));
}

/** A definition at one type. */
interface Copy {
  readonly definition: Definition;
  readonly assignment: Assignment;
  /** The library has no place in the user's text, so its code takes that of its first use. */
  readonly origin: Span | null;
  /** For the bindings that are used, in the order of their first use. */
  readonly variables: Map<Binder, Variable>;
  readonly values: Map<Variable, Term>;
}

type Node = Pick<Term, "id" | "span" | "type" | "owner">;

class Expansion {
  readonly functions = new Map<NamedFunction, NamedFunction>();
  readonly comparisons: Comparison[] = [];
  /** The parameters and the variables of patterns in scope, and the name of a lone recursive function within it. */
  private readonly variables = new Map<Binder, Variable>();
  private readonly copies = new Map<Definition, Map<string, Copy>>();
  /** Within a `let rec`, its functions have the types of the copy being made. */
  private readonly underWay = new Map<Definition, Copy>();
  /** The top-level copies, once for each binding that is used. */
  private readonly needed: Copy[] = [];
  private readonly madeUp = new Map<string, number>();
  private owner: NamedFunction | null = null;
  private origin: Span | null = null;
  private nodes = 0;
  private binders = 0;

  constructor(private readonly types: Instances) {}

  program(entry: TypedOf<"variable">): Term {
    const use = this.term(entry);
    for (const copy of this.needed) this.complete(copy);
    const definitions = new Set(this.needed.map(({ definition }) => definition));
    const ranked = [...definitions].sort((left, right) => present(left.rank) - present(right.rank));
    return ranked.reduceRight((body, definition) => {
      const copy = present(this.needed[0]);
      this.origin = present([...present(this.copies.get(definition)).values()][0]).origin;
      // The entry comes last, and stands in place of its name.
      if (body === use && definition.bindings.length === 1) return present([...copy.values.values()][0]);
      return this.bind(definition, body, definition.span);
    }, use);
  }

  private term(typed: Typed, isSpine = false): Term {
    const { span } = typed;
    if (typed.kind === "let") return this.letIn(typed);
    if (typed.kind === "define" && typed.value.kind === "variable") {
      this.variables.set(typed.binder, this.use(typed.value));
      return this.term(typed.body, isSpine);
    }
    const node = this.node(span, this.types.of(typed.type));
    switch (typed.kind) {
      case "variable":
        return { kind: "variable", variable: this.use(typed), ...node };
      case "literal":
        return { kind: "literal", value: typed.value, ...node };
      case "lambda": {
        const parameter = this.declare(typed.parameter);
        const body = this.term(typed.body, isSpine);
        const enters = isSpine && body.kind !== "lambda";
        return { kind: "lambda", parameter, body, enters, ...(typed.weightless && { weightless: true }), ...node };
      }
      case "application":
        return { kind: "application", callee: this.term(typed.callee), argument: this.term(typed.argument), ...node };
      case "primitive": {
        const { operator } = typed;
        const operands = typed.operands.map((operand) => this.term(operand));
        if (isComparison(operator))
          this.comparisons.push({ operator, type: present(operands[0]).type, span: node.span });
        return { kind: "primitive", operator: structural(operator), operands, ...node };
      }
      case "construct": {
        const head = this.types.constructorOf(typed.head, node.type);
        return { kind: "construct", head, operands: typed.operands.map((operand) => this.term(operand)), ...node };
      }
      case "match": {
        const scrutinee = this.term(typed.scrutinee);
        const cases = typed.cases.map(({ head, binders, body }) => ({
          head: this.types.constructorOf(head, scrutinee.type),
          variables: binders.map((binder) => this.declare(binder)),
          body: this.term(body),
        }));
        return { kind: "match", scrutinee, cases, otherwise: typed.otherwise && this.term(typed.otherwise), ...node };
      }
      case "define": {
        const value = this.term(typed.value);
        return { kind: "define", value, variable: this.declare(typed.binder), body: this.term(typed.body), ...node };
      }
      case "raise":
        return { kind: "raise", operand: this.term(typed.operand), ...node };
      case "try": {
        const body = this.term(typed.body);
        return { kind: "try", body, variable: this.declare(typed.binder), handler: this.term(typed.handler), ...node };
      }
      case "tick":
        return { kind: "tick", amount: typed.amount, operand: this.term(typed.operand), ...node };
    }
  }

  private use({ binder, type, span }: TypedOf<"variable">): Variable {
    const { definition } = binder;
    const own = this.variables.get(binder);
    if (own !== undefined || definition === null) return present(own, `the binder of ${binder.name}`);
    const simple = this.types.of(type);
    const copy =
      this.underWay.get(definition) ??
      this.copyAt(definition, this.types.matching(definition.generics, binder.type, simple), span);
    const known = copy.variables.get(binder);
    if (known !== undefined) return known;
    const isTopLevel = definition.rank !== null;
    const variable = this.variable(
      binder,
      simple,
      isTopLevel && definition.copyable && definition.bindings.length === 1,
    );
    copy.variables.set(binder, variable);
    if (isTopLevel) this.needed.push(copy);
    return variable;
  }

  private copyAt(definition: Definition, assignment: Assignment, span: Span): Copy {
    const copies = this.copies.get(definition) ?? new Map<string, Copy>();
    this.copies.set(definition, copies);
    const key = this.types.keyOf(assignment.values());
    const origin = this.origin ?? ((definition.rank ?? 0) < 0 ? span : null);
    const copy = copies.get(key) ?? { definition, assignment, origin, variables: new Map(), values: new Map() };
    copies.set(key, copy);
    if (copies.size === 1 || definition.copyable) return copy;
    const name = present(definition.bindings[0]).binder.name;
    throw new InputError(
      "type",
      `\`${name}\` is computed once, so it cannot have two types`,
      origin ?? span,
      "Give it a parameter.",
    );
  }

  /** Makes the values of the bindings that are used, which may use others of their group. */
  private complete(copy: Copy): void {
    if (copy.values.size === copy.variables.size) return;
    const { definition } = copy;
    const bindings = new Map(definition.bindings.map((binding) => [binding.binder, binding]));
    const { owner, origin } = this;
    this.origin = copy.origin;
    this.underWay.set(definition, copy);
    this.types.at(copy.assignment, () => {
      for (const [binder, variable] of copy.variables) {
        if (copy.values.has(variable)) continue;
        const binding = present(bindings.get(binder));
        this.owner = binding.named === null ? owner : this.named(binding.named);
        copy.values.set(variable, this.value(definition, binding, variable));
      }
    });
    this.underWay.delete(definition);
    [this.owner, this.origin] = [owner, origin];
  }

  private value({ recursive, bindings }: Definition, { binder, value, named }: TypedBinding, variable: Variable): Term {
    if (!recursive) return this.term(value, named !== null);
    const node = this.node(value.span, variable.type);
    const self = bindings.length === 1 ? this.declare(binder) : variable;
    const body = this.term(value, true);
    this.variables.delete(binder);
    return { kind: "fix", self, body, ...node };
  }

  private named(written: NamedFunction): NamedFunction {
    const named = this.functions.get(written) ?? { name: written.name, span: this.origin ?? written.span };
    this.functions.set(written, named);
    return named;
  }

  private letIn({ definition, body, span }: TypedOf<"let">): Term {
    this.copies.delete(definition);
    const inner = this.term(body);
    // A binding that is never used is still paid for.
    const { binder } = present(definition.bindings[0]);
    if (!this.copies.has(definition)) this.use({ kind: "variable", binder, type: binder.type, span });
    for (const copy of present(this.copies.get(definition)).values()) this.complete(copy);
    return this.bind(definition, inner, span);
  }

  /** `let x = t in u` is `(λx. u) t`. Further copies, a top-level value and mutual recursion are bound at no cost. */
  private bind(definition: Definition, inner: Term, span: Span): Term {
    return [...present(this.copies.get(definition)).values()].reduceRight((body, { values }, position): Term => {
      const node = this.node(span, body.type);
      if (definition.bindings.length > 1)
        return { kind: "mutual", functions: [...values.values()] as Fix[], body, ...node };
      const [variable, value] = present([...values][0]);
      if (variable.abbreviation || position > 0) return { kind: "define", variable, value, body, ...node };
      const place = this.node(span, arrowOf(variable.type, body.type));
      const callee: Term = { kind: "lambda", parameter: variable, body, enters: false, ...place };
      return { kind: "application", callee, argument: value, ...node };
    }, inner);
  }

  private declare(binder: Binder): Variable {
    const variable = this.variable(binder, this.types.of(binder.type), false);
    this.variables.set(binder, variable);
    return variable;
  }

  private variable({ name }: Binder, type: SimpleType, abbreviation: boolean): Variable {
    return { id: this.binders++, name: name ?? this.makeUpName(nameFor(type)), type, abbreviation };
  }

  private makeUpName(stem: string): string {
    const earlier = this.madeUp.get(stem) ?? 0;
    this.madeUp.set(stem, earlier + 1);
    return earlier === 0 ? stem : `${stem}${earlier + 1}`;
  }

  private node(written: Span, type: SimpleType): Node {
    const span = this.origin ?? written;
    if (this.nodes >= MAX_TERM_SIZE)
      throw overLimit("the program, with a copy of each function for each of its types,", MAX_TERM_SIZE, "nodes", span);
    return { id: this.nodes++, span, type, owner: this.owner };
  }
}
