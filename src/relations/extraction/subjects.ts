/** How specialisations stand for the source functions that hints name. */
import { present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import { allSubterms, subterms, type Term, type Variable } from "../../core/term.js";
import { type Formula, number, variable } from "../../logic/formula.js";
import { type Hint, namesUsedBy } from "../../logic/hint.js";
import { formulaOf } from "../linear.js";
import type { Subject, Unsummarised } from "../system.js";
import { binderOf, leadingLambdas, ownName, type Scopes } from "./scope.js";
import { givesNatural, type Specialisation } from "./specialisation.js";
import { partOf, type Value } from "./value.js";

interface SourceFunction {
  readonly name: string;
  readonly definition: Span;
}

export class Subjects {
  /** By the `fix` or the first `λ` of each copy. */
  private readonly functions = new Map<Term, SourceFunction>();
  private readonly parents = new Map<Term, Term>();
  /** Hinted names that a `let` gives to the value of some other expression. */
  private readonly computed: Unsummarised[] = [];

  constructor(
    root: Term,
    private readonly scopes: Scopes,
    private readonly hints: readonly Hint[],
  ) {
    const hinted = new Set(hints.map(({ functionName }) => functionName));
    for (const term of hinted.size === 0 ? [] : allSubterms(root)) {
      for (const part of subterms(term)) this.parents.set(part, term);
      const parent = this.parents.get(term);
      const opens =
        term.kind === "fix" || (term.kind === "lambda" && parent?.kind !== "lambda" && parent?.kind !== "fix");
      const name = opens ? ownName(term) : null;
      if (name !== null && hinted.has(name)) {
        this.functions.set(term, { name, definition: term.owner?.name === name ? term.owner.span : term.span });
      }
      const bound = parent === undefined ? null : variableFor(term, parent);
      const called = term.kind === "variable" ? term.variable.name : name;
      if (bound?.type.kind === "arrow" && hinted.has(bound.name) && bound.name !== called) {
        const reason = `the ${bound.name} of line ${term.span.start.line} is defined without parameters`;
        this.computed.push({ name: bound.name, definition: term.span, names: [], reason });
      }
    }
  }

  /** Whether the term is the `fix` or the first `λ` of a hinted function. */
  has(term: Term): boolean {
    return this.functions.has(term);
  }

  /** Null unless it is a first call of a hinted function: no later stage, and no repeat. */
  subjectOf(one: Specialisation, unsteadyNames: ReadonlySet<string>): Subject | null {
    const { head } = one;
    if (head.kind !== "closure" || one.replayed !== null || one.isResumption) return null;
    const source = this.functions.get(head.term);
    if (source === undefined) return null;
    const used = this.hints.filter(({ functionName }) => functionName === source.name).flatMap(namesUsedBy);
    const isOverApplied = one.args.length > leadingLambdas(head.term).length;
    const all = isOverApplied ? new Map<string, Formula>() : nestedVariables(one, unsteadyNames);
    for (const name of used) {
      const visible = this.visibleAt(head.term, name);
      const definition = visible && this.scopes.definition(visible);
      if (definition?.kind === "numeral") all.set(name, number(definition.value));
    }
    const inScope = new Map<string, Value>();
    this.scopes.captured(head.term).forEach((captured, at) => {
      if (this.visibleAt(head.term, captured.name) === captured) inScope.set(captured.name, partOf(head, at));
    });
    leadingLambdas(head.term).forEach(({ parameter }, at) => inScope.set(parameter.name, present(one.args[at])));
    // By name a variable is a thunk, and `x_cost` is the cost of forcing `x` once.
    for (const [name, value] of inScope) if (value.kind === "thunk") declare(all, `${name}_cost`, partOf(value, 0));
    for (const [name, value] of inScope) declare(all, name, value.kind === "thunk" ? partOf(value, 1) : value);
    return {
      definition: source.definition,
      names: [...all.keys()],
      variables: new Map([...all].filter(([name]) => used.includes(name))),
      obstacles: this.obstaclesOf(one, head.term, source.name),
    };
  }

  /** `inlined` are the terms whose code was run within some caller's body. */
  unsummarised(inlined: ReadonlySet<Term>): Unsummarised[] {
    const bypassed = [...this.functions].filter(([term]) => inlined.has(term));
    return this.computed.concat(
      bypassed.map(([term, source]) => ({
        ...source,
        names: [...leadingLambdas(term).map(({ parameter }) => parameter), ...this.scopes.captured(term)].map(
          ({ name }) => name,
        ),
        reason: `${source.name} is applied to only some of its parameters, returns a function or is given a continuation, and is written out in its caller`,
      })),
    );
  }

  private obstaclesOf(one: Specialisation, code: Term, name: string): Subject["obstacles"] {
    const obstacles: { -readonly [Kind in keyof Subject["obstacles"]]: string } = {};
    if (one.args.length > leadingLambdas(code).length) {
      obstacles.cost =
        obstacles.result = `${name} returns a function, and is followed only together with the call of that`;
    }
    if (one.exits.length > 0) {
      obstacles.cost =
        obstacles.result = `${name} is given a continuation, and is followed only up to the call of that`;
    }
    if (!one.exitsLast)
      obstacles.ranking = `${name} is given a function that grows, and goes on after it has called that`;
    if (!givesNatural(one)) {
      obstacles.result = `${name} returns a function`;
      if (this.postponesRecursion(code)) obstacles.ranking = `${name} may be called from the function that it returns`;
    }
    return obstacles;
  }

  /** Whether a closure that the body of a `fix` builds can call it. */
  private postponesRecursion(code: Term): boolean {
    if (code.kind !== "fix") return false;
    const body = allSubterms(leadingLambdas(code).at(-1)?.body ?? code.body);
    const lets = new Set(body.flatMap((term) => (term.kind === "application" ? [term.callee] : [])));
    return body.some(
      (term) => term.kind === "lambda" && !lets.has(term) && this.scopes.captured(term).includes(code.self),
    );
  }

  /** The variable that the name means at the term. */
  private visibleAt(term: Term, name: string): Variable | null {
    for (let above = this.parents.get(term); above !== undefined; term = above, above = this.parents.get(term)) {
      const binder = binderOf(above);
      if (binder?.name === name && subterms(above).at(-1) === term) return binder;
    }
    return null;
  }
}

/** The variable that a `let` binds to this part of it. */
function variableFor(term: Term, parent: Term): Variable | null {
  if (parent.kind === "define" && parent.value === term) return parent.variable;
  const isBound = parent.kind === "application" && parent.argument === term;
  return isBound && parent.callee.kind === "lambda" ? parent.callee.parameter : null;
}

function declare(variables: Map<string, Formula>, name: string, value: Value): void {
  if (value.kind === "natural") variables.set(name, formulaOf(value.form));
  else variables.delete(name);
}

/** The naturals inside the functions that the call is given, where a name means one of them at every call. */
function nestedVariables(
  { head, args, parameters }: Specialisation,
  unsteady: ReadonlySet<string>,
): Map<string, Formula> {
  if ([head, ...args].some((value) => value.hasTower)) return new Map();
  const isClear = (name: string): boolean =>
    !unsteady.has(name) && parameters.filter((other) => other.name === name).length === 1;
  const nested = parameters.filter(({ role, name }) => role !== "own" && isClear(name));
  return new Map(nested.map(({ id, name }) => [name, variable(id)]));
}
