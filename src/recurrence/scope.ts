import { present } from "../core/errors.js";
import { type Define, type Lambda, type SimpleType, subterms, type Term, type Variable } from "../core/term.js";

/** Which variables a closure over a term must hold. */
export class Scopes {
  /** The number of terms in the program. */
  readonly size: number;
  /** The abbreviations of closed values. They are the same everywhere, so no closure holds them. */
  private readonly constants = new Map<Variable, Define["value"]>();
  private readonly captures = new Map<Term, readonly Variable[]>();

  constructor(root: Term) {
    const terms = [root];
    for (const term of terms) {
      // Breadth first, a definition comes before those in its scope.
      if (term.kind === "define" && term.variable.abbreviation && this.captured(term.value).length === 0) {
        this.constants.set(term.variable, term.value);
      }
      terms.push(...subterms(term));
    }
    this.size = terms.length;
  }

  constant(variable: Variable): Define["value"] | undefined {
    return this.constants.get(variable);
  }

  /** The free variables that are not constants, in order of first use. */
  captured(root: Term): readonly Variable[] {
    const pending = [root];
    for (let term = pending.at(-1); term !== undefined; term = pending.at(-1)) {
      const missing = this.captures.has(term) ? [] : subterms(term).filter((part) => !this.captures.has(part));
      if (missing.length > 0) pending.push(...missing);
      else if (this.captures.has(term)) pending.pop();
      else this.captures.set(term, this.combine(term));
    }
    return present(this.captures.get(root));
  }

  private combine(term: Term): readonly Variable[] {
    if (term.kind === "variable") return this.constants.has(term.variable) ? [] : [term.variable];
    const bound = binderOf(term);
    const free = new Set(subterms(term).flatMap((part) => present(this.captures.get(part))));
    if (bound !== null) free.delete(bound);
    return [...free];
  }
}

function binderOf(term: Term): Variable | null {
  if (term.kind === "lambda") return term.parameter;
  if (term.kind === "fix") return term.self;
  if (term.kind === "ifz") return term.predecessor;
  return term.kind === "define" ? term.variable : null;
}

/** How many arguments lead from the type to a natural. */
export function arityOf(type: SimpleType): number {
  let arity = 0;
  for (; type.kind === "arrow"; type = type.to) arity++;
  return arity;
}

/** The `λ`s that open a function, below its `fix` if it has one. */
export function leadingLambdas(term: Term): Lambda[] {
  const lambdas: Lambda[] = [];
  for (let rest = term.kind === "fix" ? term.body : term; rest.kind === "lambda"; rest = rest.body) lambdas.push(rest);
  return lambdas;
}
