import { present } from "../../base/errors.js";
import { allSubterms, type Lambda, type SimpleType, subterms, type Term, type Variable } from "../../core/term.js";

/**
 * Which variables a closure over a term must hold. A variable that is bound directly to a function, or abbreviates a
 * numeral, is not among them: each use builds its value again. So a chain of definitions makes no chain of closures.
 */
export class Scopes {
  /** The number of terms in the program. */
  readonly size: number;
  private readonly definitions = new Map<Variable, Term>();
  private readonly captures = new Map<Term, readonly Variable[]>();

  constructor(root: Term) {
    const terms = allSubterms(root);
    for (const term of terms) {
      if (term.kind === "define" && term.value.kind !== "variable") this.definitions.set(term.variable, term.value);
      if (term.kind === "application" && term.callee.kind === "lambda") {
        const { argument } = term;
        if (argument.kind === "lambda" || argument.kind === "fix")
          this.definitions.set(term.callee.parameter, argument);
      }
    }
    this.size = terms.length;
  }

  definition(variable: Variable): Term | undefined {
    return this.definitions.get(variable);
  }

  /** The free variables in order of first use, with those of its definition in place of a defined one. */
  captured(root: Term): readonly Variable[] {
    const pending = [root];
    for (let term = pending.at(-1); term !== undefined && !this.captures.has(root); term = pending.at(-1)) {
      const parts = this.partsOf(term);
      const missing = parts.filter((part) => !this.captures.has(part));
      if (missing.length > 0) {
        pending.push(...missing);
        continue;
      }
      const own = term.kind === "variable" && parts.length === 0 ? [term.variable] : [];
      const bound = binderOf(term);
      const free = new Set([...own, ...parts.flatMap((part) => present(this.captures.get(part)))]);
      this.captures.set(
        term,
        [...free].filter((variable) => variable !== bound),
      );
      pending.pop();
    }
    return present(this.captures.get(root));
  }

  private partsOf(term: Term): readonly Term[] {
    const definition = term.kind === "variable" ? this.definitions.get(term.variable) : undefined;
    return definition === undefined ? subterms(term) : [definition];
  }
}

/** The variable that the term binds in its last subterm. */
export function binderOf(term: Term): Variable | null {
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

/** The name that the source gives to this very function. */
export function ownName(code: Term): string | null {
  if (code.kind === "variable") return code.variable.abbreviation ? code.variable.name : null;
  if (code.owner !== null && leadingLambdas(code).some((lambda) => lambda.enters)) return code.owner.name;
  return code.kind === "fix" ? code.self.name : null;
}
