import { InternalError, present } from "../../base/errors.js";
import { MAX_TERM_DEPTH, MAX_TERM_SIZE, overLimit } from "../../base/limits.js";
import type { Span } from "../../base/span.js";
import { type Define, type NamedFunction, subterms, type Term, type Variable } from "../../core/term.js";
import { addConstructor, type Constructor, dataType, type SimpleType } from "../../core/type.js";
import { SimpleTypes } from "./simple-types.js";
import {
  type Binder,
  type Definition,
  isCopyable,
  type Node,
  type Typed,
  type TypedFix,
  type TypedOf,
} from "./typed.js";

/**
 * The simply typed term for an entry, closed by those of the top-level `definitions` that it needs. A polymorphic
 * definition is copied once for each type that it is used at, not once for each use.
 */
export function expand(entry: Typed, definitions: readonly Definition[]): { term: Term; functions: NamedFunction[] } {
  const expansion = new Expansion();
  const term = expansion.program(entry, definitions);
  let level: readonly Term[] = [term];
  for (let depth = 0; level.length > 0; depth++, level = level.flatMap(subterms)) {
    if (depth > MAX_TERM_DEPTH) throw overLimit("the chain of definitions", MAX_TERM_DEPTH, "levels", level[0]?.span);
  }
  const functions = [...expansion.functions].sort((left, right) => left.span.start.offset - right.span.start.offset);
  return { term, functions };
}

type Place = Omit<Node, "type">;
/** A variable with the value that a `define` is to give it. */
type Defined = readonly [Variable, Term];

/** PCF's one exception, which `hd []` raises. */
const EMPTY = addConstructor(dataType("exn"), "Empty");

function constructorOf(type: SimpleType, tag: number): Constructor {
  if (type.kind !== "data") throw new InternalError("a constructor has no data type");
  return present(type.constructors[tag]);
}

class Expansion {
  readonly functions = new Set<NamedFunction>();
  private readonly types = new SimpleTypes();
  /** The parameters and recursive names in scope. */
  private readonly variables = new Map<Binder, Variable>();
  /** For each definition in scope, a variable for each type that it has been used at so far. */
  private readonly instances = new Map<Binder, Map<SimpleType, Variable>>();
  private readonly abbreviations = new Set<Binder>();
  /** Top-level names for an abbreviation, with the abbreviation. */
  private readonly synonyms = new Map<Binder, Binder>();
  private nodes = 0;
  private binders = 0;

  /** Definitions are copied last to first, as only then are all uses of each known. */
  program(entry: Typed, definitions: readonly Definition[]): Term {
    for (const definition of definitions) {
      const { value } = definition;
      this.instances.set(definition, new Map());
      if (value.kind !== "variable") {
        if (isCopyable(value)) this.abbreviations.add(definition);
        continue;
      }
      const original = this.synonyms.get(value.binder) ?? value.binder;
      if (this.abbreviations.has(original)) this.synonyms.set(definition, original);
    }
    return definitions.reduceRight((body, definition) => {
      if (present(this.instances.get(definition)).size === 0) return body;
      const place = { span: definition.span, owner: null };
      const copies = this.copies(definition);
      return this.abbreviations.has(definition) ? this.defineAll(copies, body, place) : this.bind(copies, body, place);
    }, this.term(entry));
  }

  private term(typed: Typed): Term {
    if (typed.kind === "let") return this.letIn(typed);
    if (typed.kind === "fix") return this.fix(typed);
    if (typed.kind === "lambda") return this.lambda(typed, []);
    const node = this.node(typed, this.types.of(typed.type, typed.span));
    switch (typed.kind) {
      case "variable":
        return { kind: "variable", variable: this.use(typed.binder, node.type), ...node };
      case "numeral":
        return { kind: "numeral", value: typed.value, ...node };
      case "application":
        return { kind: "application", callee: this.term(typed.callee), argument: this.term(typed.argument), ...node };
      case "ifz": {
        const predecessor = typed.predecessor === null ? null : this.declare(typed.predecessor, typed.span);
        const [test, zero, nonzero] = [this.term(typed.test), this.term(typed.zero), this.term(typed.nonzero)];
        return { kind: "ifz", test, zero, nonzero, predecessor, ...node };
      }
      case "succ":
      case "pred":
      case "tick":
        return { kind: typed.kind, operand: this.term(typed.operand), ...node };
      case "binary": {
        const { operator } = typed;
        return { kind: "binary", operator, left: this.term(typed.left), right: this.term(typed.right), ...node };
      }
      case "construct": {
        const operands = typed.operands.map((operand) => this.term(operand));
        return { kind: "construct", head: constructorOf(node.type, typed.tag), operands, ...node };
      }
      case "match": {
        const scrutinee = this.term(typed.scrutinee);
        const cases = typed.cases.map(({ binders, body }, tag) => ({
          head: constructorOf(scrutinee.type, tag),
          variables: binders.map((binder) => this.declare(binder, typed.span)),
          body: this.term(body),
        }));
        return { kind: "match", scrutinee, cases, otherwise: null, ...node };
      }
      case "failure": {
        const operand: Term = { kind: "construct", head: EMPTY, operands: [], ...this.node(typed, EMPTY.type) };
        return { kind: "raise", operand, ...node };
      }
    }
  }

  private use(written: Binder, type: SimpleType): Variable {
    const binder = this.synonyms.get(written) ?? written;
    if (binder.value === null) return present(this.variables.get(binder), `the binder of ${binder.name}`);
    const instances = present(this.instances.get(binder), `the definition of ${binder.name}`);
    const variable = instances.get(type) ?? this.variable(binder, type);
    instances.set(type, variable);
    return variable;
  }

  private lambda(lambda: TypedOf<"lambda">, siblings: readonly Defined[]): Term {
    const node = this.node(lambda, this.types.of(lambda.type, lambda.span));
    const parameter = this.declare(lambda.parameter, lambda.span);
    return {
      kind: "lambda",
      parameter,
      body: this.underParameters(lambda.body, siblings),
      enters: lambda.enters,
      ...node,
    };
  }

  /**
   * Mutual recursion becomes nested recursion (Bekić): a function defines, at no cost, each sibling that it calls and
   * that is not in scope yet. So a call of a sibling costs what a recursive call costs.
   */
  private fix(fix: TypedFix): Term {
    const node = this.node(fix, this.types.of(fix.type, fix.span));
    const self = this.declare(fix.self, fix.span);
    const siblings: Defined[] = [];
    const declared = [fix.self];
    for (const sibling of fix.siblings) {
      if (this.variables.has(sibling.self)) continue;
      const value = this.fix(sibling);
      siblings.push([this.declare(sibling.self, sibling.span), value]);
      declared.push(sibling.self);
    }
    const body = this.underParameters(fix.body, siblings);
    for (const binder of declared) this.variables.delete(binder);
    return { kind: "fix", self, body, ...node };
  }

  /** Defines the siblings inside the last `λ`, so that a recursive function keeps the shape `fix f. λx. t`. */
  private underParameters(body: Typed, siblings: readonly Defined[]): Term {
    return body.kind === "lambda" ? this.lambda(body, siblings) : this.defineAll(siblings, this.term(body), body);
  }

  private letIn(typed: TypedOf<"let">): Term {
    const { definition } = typed;
    const instances = new Map<SimpleType, Variable>();
    this.instances.set(definition, instances);
    const body = this.term(typed.body);
    // A binding that is never used is still paid for.
    if (instances.size === 0) this.use(definition, this.types.of(definition.type, definition.span));
    return this.bind(this.copies(definition), body, typed);
  }

  private copies(definition: Definition): Defined[] {
    const { value, type, span, polymorphic } = definition;
    return [...present(this.instances.get(definition)).values()].map((variable) => {
      const copy = (): Term => this.term(value);
      return [variable, polymorphic ? this.types.at(type, variable.type, span, copy) : copy()];
    });
  }

  /** `let x = t in u` is `(λx. u) t`. The first instance pays for the binding, and the others are defined within. */
  private bind([first, ...others]: readonly Defined[], inner: Term, place: Place): Term {
    const [parameter, argument] = present(first);
    const body = this.defineAll(others, inner, place);
    const type = this.types.arrow(parameter.type, body.type, place.span);
    const callee: Term = { kind: "lambda", parameter, body, enters: false, ...this.node(place, type) };
    return { kind: "application", callee, argument, ...this.node(place, body.type) };
  }

  private defineAll(defined: readonly Defined[], inner: Term, place: Place): Term {
    return defined.reduceRight((body, [variable, value]): Define => {
      return { kind: "define", variable, value, body, ...this.node(place, body.type) };
    }, inner);
  }

  private declare(binder: Binder, span: Span): Variable {
    const variable = this.variable(binder, this.types.of(binder.type, span));
    this.variables.set(binder, variable);
    return variable;
  }

  private variable(binder: Binder, type: SimpleType): Variable {
    return { id: this.binders++, name: binder.name, type, abbreviation: this.abbreviations.has(binder) };
  }

  private node({ span, owner }: Place, type: SimpleType): Pick<Term, "id" | "span" | "type" | "owner"> {
    if (this.nodes >= MAX_TERM_SIZE) {
      throw overLimit("the program, with a copy of each function for each of its types,", MAX_TERM_SIZE, "nodes", span);
    }
    if (owner !== null) this.functions.add(owner);
    return { id: this.nodes++, span, type, owner };
  }
}
