/**
 * Functions as data, by Reynolds's defunctionalisation. Each function becomes a constructor that holds its free
 * variables, and one recursive function, `apply`, holds all their bodies.
 */
import { present } from "../../base/errors.js";
import { type Case, type Fix, type Lambda, type Program, subterms, type Term, type Variable } from "../../core/term.js";
import {
  addConstructor,
  arrowOf,
  type Constructor,
  type DataType,
  dataType,
  holdsFunction,
  type SimpleType,
} from "../../core/type.js";
import { OPAQUE_FUNCTION } from "../../core/value.js";
import { type Builder, freeVariables, rebuilt, canonicalTypes } from "./builder.js";

interface Closure {
  readonly head: Constructor;
  readonly captured: readonly Variable[];
}

/** The entry must be first-order. `originals` gives the constructor that each new one stands for in a result. */
export function withoutFunctions(
  program: Program,
  build: Builder,
): { term: Term; originals: ReadonlyMap<Constructor, Constructor> } {
  const pass = new ClosurePass(build);
  return { term: pass.entry(program), originals: pass.originals };
}

class ClosurePass {
  readonly originals = new Map<Constructor, Constructor>();
  /** `apply` takes a closure with its argument, and gives a value of one of the result types. */
  private readonly requests = dataType("call");
  private readonly answers = dataType("answer");
  private readonly calls = new Map<SimpleType, { readonly request: Constructor; readonly answer: Constructor }>();
  private readonly canonical = canonicalTypes();
  private readonly types = new Map<SimpleType, DataType>();
  /** The variables that name a function. A use builds its closure again, so no closure holds itself. */
  private readonly named = new Map<Variable, Closure>();
  private readonly functions: { readonly term: Lambda | Fix; readonly closure: Closure }[] = [];

  constructor(readonly build: Builder) {}

  entry(program: Program): Term {
    const { build } = this;
    const { term } = program;
    const type = arrowOf(this.requests, this.answers);
    const [apply, self] = [build.variable("apply", type, true), build.variable("apply", type)];
    const inputs = build.inputs(program);
    const scope = new Scope(apply, this);
    const applied = build.apply(
      term,
      term,
      inputs.map((input) => build.use(term, input)),
    );
    const entry = build.lambda(term, inputs.map(scope.variable), this.translate(applied, scope));

    // Translating a body adds the functions in it to the list.
    const bodies = new Map<SimpleType, { argument: Variable; cases: Case[] }>();
    for (const { term: member, closure } of this.functions) {
      const { request } = this.callOf(member.type);
      const group = bodies.get(closure.head.type) ?? {
        argument: build.variable("x", present(request.fields[1])),
        cases: [],
      };
      bodies.set(closure.head.type, group);
      group.cases.push(this.caseOf(member, closure, group.argument, new Scope(self, this)));
    }
    const cases = [...this.calls.values()].flatMap(({ request, answer }): Case[] => {
      const group = bodies.get(present(request.fields[0]));
      if (group === undefined) return [];
      const closure = build.variable("f", present(request.fields[0]));
      const value = build.match(term, build.use(term, closure), group.cases);
      return [{ head: request, variables: [closure, group.argument], body: build.construct(term, answer, [value]) }];
    });
    const request = build.variable("call", this.requests);
    const body =
      cases.length === 0
        ? build.use(term, self)
        : build.lambda(term, [request], build.match(term, build.use(term, request), cases));
    return build.define(term, apply, { kind: "fix", self, body, ...build.node(term, type), owner: null }, entry);
  }

  /** What `apply` does with one function. It pays for the call, or for the unfolding. */
  private caseOf(term: Lambda | Fix, { head, captured }: Closure, argument: Variable, scope: Scope): Case {
    const { build } = this;
    const enter = (callee: Term): Term => {
      const given = build.use(callee, argument);
      if (callee.kind !== "lambda") return this.call(callee, this.translate(callee, scope), given, scope);
      const body = build.define(callee, scope.variable(callee.parameter), given, this.translate(callee.body, scope));
      return build.charged(callee, build.costs.call(callee), body);
    };
    const body = term.kind === "fix" ? build.charged(term, build.costs.unfold(term), enter(term.body)) : enter(term);
    return { head, variables: captured.map(scope.variable), body };
  }

  private translate(term: Term, scope: Scope): Term {
    const { build } = this;
    const paid = (rest: Term): Term => build.charged(term, build.costs.evaluate(term), rest);
    const built = ({ head, captured }: Closure): Term =>
      paid(
        build.construct(
          term,
          head,
          captured.map((variable) => build.use(term, scope.variable(variable))),
        ),
      );
    if (term.kind === "variable" && this.named.has(term.variable)) return built(present(this.named.get(term.variable)));
    if (term.kind === "lambda" || term.kind === "fix") return built(present(this.close([term])[0]));
    if (term.kind === "application") {
      const [callee, argument] = [this.translate(term.callee, scope), this.translate(term.argument, scope)];
      return paid(this.call(term.callee, callee, argument, scope));
    }
    if (term.kind === "mutual") {
      this.close(term.functions);
      return this.translate(term.body, scope);
    }
    if (term.kind === "define" && (term.value.kind === "lambda" || term.value.kind === "fix")) {
      this.named.set(term.variable, present(this.close([term.value], term.variable.name)[0]));
      return this.translate(term.body, scope);
    }
    const parts = subterms(term).map((part) => this.translate(part, scope));
    if (term.kind === "define")
      return build.define(term, scope.variable(term.variable), present(parts[0]), present(parts[1]));
    return { ...rebuilt(term, parts, scope), type: this.type(term.type) };
  }

  /** `match apply (Call (callee, argument)) with Answer v -> v` */
  private call(at: Term, callee: Term, argument: Term, { apply }: Scope): Term {
    const { build } = this;
    const { request, answer } = this.callOf(at.type);
    const answered = build.apply(at, build.use(at, apply), [build.construct(at, request, [callee, argument])]);
    return build.match(at, answered, [build.case(at, answer, ["v"], (value) => value)]);
  }

  /** Makes the constructors of functions that may call each other, and so hold the same variables. */
  private close(group: readonly (Lambda | Fix)[], name?: string): Closure[] {
    const selves = new Set(group.flatMap((term) => (term.kind === "fix" ? [term.self] : [])));
    const free = group.flatMap((term) => [...freeVariables(term)]).filter((variable) => !selves.has(variable));
    const captured = [...new Set(free.flatMap((variable) => this.named.get(variable)?.captured ?? [variable]))];
    const fields = captured.map(({ type }) => this.type(type));
    return group.map((term) => {
      const label =
        name ?? (term.kind === "fix" ? term.self.name : `${term.owner?.name ?? "fun"}_${term.parameter.name}`);
      const closure = { head: addConstructor(this.type(term.type) as DataType, `Fun_${label}`, fields), captured };
      this.originals.set(closure.head, OPAQUE_FUNCTION.head);
      if (term.kind === "fix") this.named.set(term.self, closure);
      this.functions.push({ term, closure });
      return closure;
    });
  }

  private callOf(original: SimpleType): { readonly request: Constructor; readonly answer: Constructor } {
    const type = this.canonical(original);
    if (type.kind === "arrow" && !this.calls.has(type)) {
      const number = this.calls.size + 1;
      this.calls.set(type, {
        request: addConstructor(this.requests, `Call${number}`, [this.type(type), this.type(type.from)]),
        answer: addConstructor(this.answers, `Answer${number}`, [this.type(type.to)]),
      });
    }
    return present(this.calls.get(type), "the type of a function");
  }

  /** A function type becomes a data type of closures, and a data type that holds functions a copy that holds those. */
  type(original: SimpleType): SimpleType {
    const type = original.kind === "arrow" ? this.canonical(original) : original;
    if (type.kind !== "arrow" && type.kind !== "data") return type;
    const known = this.types.get(type);
    if (known !== undefined) return known;
    if (type.kind === "data" && !holdsFunction(type)) return present(this.types.set(type, type).get(type));
    const image =
      type.kind === "arrow" ? dataType("closure", [type]) : dataType(type.name, type.parameters, type.notation);
    this.types.set(type, image);
    for (const head of type.kind === "data" ? type.constructors : []) {
      const fields = head.fields.map((field) => this.type(field));
      this.originals.set(addConstructor(image, head.name, fields, head.labels), head);
    }
    return image;
  }
}

/** The names within one case of `apply`, or within the entry. Each has its own variables. */
class Scope {
  private readonly variables = new Map<Variable, Variable>();

  constructor(
    readonly apply: Variable,
    private readonly pass: ClosurePass,
  ) {}

  readonly variable = (variable: Variable): Variable => {
    if (!this.variables.has(variable))
      this.variables.set(
        variable,
        this.pass.build.variable(variable.name, this.pass.type(variable.type), variable.abbreviation),
      );
    return present(this.variables.get(variable));
  };

  readonly head = ({ type, tag }: Constructor): Constructor =>
    present((this.pass.type(type) as DataType).constructors[tag]);
}
