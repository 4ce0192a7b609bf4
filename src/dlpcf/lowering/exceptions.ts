/** Exceptions as results that are tested. Only what may raise is changed. */
import { InternalError, present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { allSubterms, type Program, subterms, type Term, type Try, type Variable } from "../../core/term.js";
import { addConstructor, arrowOf, type Constructor, dataType, type SimpleType } from "../../core/type.js";
import { type Builder, rebuilt, canonicalTypes } from "./builder.js";

/** The two constructors of `τ outcome`. */
export interface Outcome {
  readonly returned: Constructor;
  readonly raised: Constructor;
}

/** What to do with a value, given as a term that cannot raise and is still to be evaluated. It is called at most once. */
type Continuation = (value: Term) => Term;

/** No data type of the program may hold a function. The entry gives an outcome if it may raise. */
export function withoutExceptions(program: Program, build: Builder): { term: Term; outcomes: Outcome[] } {
  const terms = allSubterms(program.term);
  const exceptions = terms.flatMap((term) => {
    return term.kind === "raise" ? [term.operand.type] : term.kind === "try" ? [term.variable.type] : [];
  });
  if (exceptions[0] === undefined) return { term: program.term, outcomes: [] };
  let [term, pass] = [program.term, new ExceptionPass(build, exceptions[0], terms)];
  if (pass.raisesEarly(term)) {
    const inputs = build.inputs(program);
    term = build.lambda(
      term,
      inputs,
      build.apply(
        term,
        term,
        inputs.map((input) => build.use(program.term, input)),
      ),
    );
    pass = new ExceptionPass(build, exceptions[0], allSubterms(term));
  }
  return { term: pass.entry(term), outcomes: [...pass.outcomes.values()] };
}

class ExceptionPass {
  readonly outcomes = new Map<SimpleType, Outcome>();
  private readonly canonical = canonicalTypes();
  /** The terms whose evaluation may raise, and the function types of which some function may. */
  private readonly raising: ReadonlySet<Term | SimpleType>;
  private readonly types = new Map<SimpleType, SimpleType>();
  private readonly variables = new Map<Variable, Variable>();

  constructor(
    private readonly build: Builder,
    private readonly exception: SimpleType,
    terms: readonly Term[],
  ) {
    const reaches = new Map<Term | SimpleType, (Term | SimpleType)[]>();
    const link = (from: Term | SimpleType, to: Term | SimpleType): unknown =>
      reaches.get(from)?.push(to) ?? reaches.set(from, [to]);
    for (const term of terms) {
      if (term.kind === "lambda") link(term.body, this.canonical(term.type));
      else if (term.kind === "try") link(term.handler, term);
      else for (const part of subterms(term)) link(part, term);
      if (term.kind === "application") link(this.canonical(term.callee.type), term);
    }
    const raises = terms.filter(({ kind }) => kind === "raise");
    this.raising = reachable<Term | SimpleType>(raises, (from) => reaches.get(from) ?? []);
  }

  /** Whether the function may raise before it has all its arguments. */
  raisesEarly(term: Term): boolean {
    for (let type = this.canonical(term.type); type.kind === "arrow"; type = type.to)
      if (type.to.kind === "arrow" && this.raising.has(type)) return true;
    return term.type.kind === "arrow" && this.raising.has(term);
  }

  entry(term: Term): Term {
    return this.raising.has(term) ? this.outcome(term) : this.value(term);
  }

  /** A term that cannot raise keeps its shape. */
  private value(term: Term): Term {
    if (term.kind === "try") return this.handle(term, (value) => value, this.value(term.handler));
    const raises = term.kind === "lambda" && this.raising.has(this.canonical(term.type));
    const parts = subterms(term).map((part) => (raises ? this.outcome(part) : this.value(part)));
    return { ...rebuilt(term, parts, this), type: this.type(term.type) };
  }

  private outcome(term: Term): Term {
    return this.translate(term, this.outcomeOf(this.type(term.type)), null);
  }

  /** A term of the type of `answer` that evaluates `term` and goes on with `next`. Without one it returns the value. */
  private translate(term: Term, answer: Outcome, next: Continuation | null): Term {
    const { build } = this;
    const proceed = next ?? ((value: Term): Term => build.construct(term, answer.returned, [value]));
    if (!this.raising.has(term)) return proceed(this.value(term));
    if (next !== null && this.joins(term)) return this.test(this.outcome(term), answer, next);
    // The term's own cost is paid first, since the machine pays it whether or not a subterm raises.
    const paid = (rest: Term): Term => build.charged(term, build.costs.evaluate(term), rest);
    const again = (parts: readonly Term[], type = this.type(term.type)): Term => ({
      ...rebuilt(term, parts, this),
      ...build.node(term, type),
    });
    const tail = (part: Term): Term => this.translate(part, answer, next);
    const { type } = answer.returned;
    switch (term.kind) {
      case "tick":
        return paid(tail(term.operand));
      case "raise":
        return paid(this.translate(term.operand, answer, (value) => build.construct(term, answer.raised, [value])));
      case "try":
        return paid({ ...this.handle(term, proceed, tail(term.handler)), ...build.node(term, type) });
      case "mutual":
        return again([...term.functions.map((member) => this.value(member)), tail(term.body)], type);
      case "define":
        return this.translate(term.value, answer, (value) =>
          build.define(term, this.variable(term.variable), value, tail(term.body)),
        );
      case "match":
      case "ifz": {
        const [tested, ...branches] = subterms(term);
        return paid(this.translate(present(tested), answer, (value) => again([value, ...branches.map(tail)], type)));
      }
      case "lambda":
      case "fix":
        throw new InternalError("the evaluation of a function raises");
      default:
        return paid(
          this.operands(subterms(term), answer, (values) => {
            if (term.kind !== "application" || !this.raising.has(this.canonical(term.callee.type)))
              return proceed(again(values));
            const call = again(values, this.outcomeOf(this.type(term.type)).returned.type);
            return next === null ? call : this.test(call, answer, next);
          }),
        );
    }
  }

  /** Whether the value comes from one of several places, so that what follows cannot be put there. */
  private joins(term: Term): boolean {
    return term.kind === "try" || term.kind === "ifz" || (term.kind === "match" && subterms(term).length > 2);
  }

  /** Evaluates the parts from right to left, as far as the last that may raise. */
  private operands(parts: readonly Term[], answer: Outcome, next: (values: Term[]) => Term): Term {
    const [before, last] = [parts.slice(0, -1), present(parts.at(-1))];
    return this.translate(last, answer, (value) => {
      if (!before.some((part) => this.raising.has(part)))
        return next([...before.map((part) => this.value(part)), value]);
      const rest = (kept: Term): Term => this.operands(before, answer, (values) => next([...values, kept]));
      const isInert = value.kind === "lambda" || subterms(value).length === 0;
      if (isInert && this.build.costs.evaluate(value) === 0) return rest(value);
      const variable = this.build.variable("v", value.type);
      return this.build.define(last, variable, value, rest(this.build.use(last, variable)));
    });
  }

  /** `match outcome with Returned v -> next v | Raised e -> Raised e` */
  private test(outcome: Term, answer: Outcome, next: Continuation): Term {
    const { build } = this;
    const [returned, raised] = outcome.type.kind === "data" ? outcome.type.constructors : [];
    return build.match(outcome, outcome, [
      build.case(outcome, present(returned), ["v"], next),
      build.case(outcome, present(raised), ["e"], (value) => build.construct(outcome, answer.raised, [value])),
    ]);
  }

  /** `match body with Returned v -> next v | Raised e -> handler`, under the id of the `try`. */
  private handle(term: Try, next: Continuation, handler: Term): Term {
    const { returned, raised } = this.outcomeOf(this.type(term.type));
    const cases = [
      this.build.case(term, returned, ["v"], next),
      { head: raised, variables: [this.variable(term.variable)], body: handler },
    ];
    return { ...this.build.match(term, this.outcome(term.body), cases), id: term.id };
  }

  readonly variable = (variable: Variable): Variable => {
    if (!this.variables.has(variable)) this.variables.set(variable, { ...variable, type: this.type(variable.type) });
    return present(this.variables.get(variable));
  };

  private type(original: SimpleType): SimpleType {
    if (original.kind !== "arrow") return original;
    const type = this.canonical(original);
    if (!this.types.has(type)) {
      const to = this.type(original.to);
      this.types.set(
        type,
        arrowOf(this.type(original.from), this.raising.has(type) ? this.outcomeOf(to).returned.type : to),
      );
    }
    return present(this.types.get(type));
  }

  private outcomeOf(value: SimpleType): Outcome {
    const key = this.canonical(value);
    if (!this.outcomes.has(key)) {
      const type = dataType("outcome", [key]);
      this.outcomes.set(key, {
        returned: addConstructor(type, "Returned", [key]),
        raised: addConstructor(type, "Raised", [this.exception]),
      });
    }
    return present(this.outcomes.get(key));
  }
}
