/** What the text of a program says of its functions: what each captures, and which ones close a loop. */
import { present } from "../../base/errors.js";
import { components, reachable } from "../../base/graph.js";
import {
  allSubterms,
  bindersOf,
  type Fix,
  type Lambda,
  type Literal,
  type Numeral,
  subterms,
  type Term,
  type Variable,
} from "../../core/term.js";
import { leadingLambdas, ownName } from "../extraction/scope.js";
import type { Head } from "./measures.js";

/** The head of the closures of one `λ` or `fix`. */
export interface Code extends Head {
  readonly term: Lambda | Fix;
  /** One for each field. */
  readonly captured: readonly Variable[];
  /** Every cycle of calls by name goes through a function that loops. */
  readonly loops: boolean;
  /** It is a whole function of the source, under its own name, and not what a partial application leaves. */
  readonly opens: boolean;
}

export function isCode(head: Head): head is Code {
  return "term" in head;
}

type Definition = Lambda | Fix | Literal | Numeral;

/**
 * A variable that is bound directly to a function or a constant is never captured: each use builds its value again,
 * from the variables that its definition captures.
 */
export class Closures {
  private readonly definitions = new Map<Variable, Definition>();
  private readonly free = new Map<Term, ReadonlySet<Variable>>();
  private readonly codes = new Map<Term, Code>();
  private readonly looping = new Set<Term>();
  /** The bodies of functions. */
  private readonly inner = new Set<Term>();

  constructor(root: Term) {
    const terms = allSubterms(root);
    for (const term of terms) {
      if (term.kind === "fix") this.definitions.set(term.self, term);
      if (term.kind === "fix" || term.kind === "lambda") this.inner.add(term.body);
      if (term.kind === "define") this.define(term.variable, term.value);
      if (term.kind === "mutual") for (const one of term.functions) this.definitions.set(one.self, one);
      if (term.kind === "application" && term.callee.kind === "lambda")
        this.define(term.callee.parameter, term.argument);
    }
    const siblings = new Set(terms.flatMap((term) => (term.kind === "mutual" ? term.functions : [])));
    for (const term of terms) {
      if (term.kind === "mutual") this.markLoops(term.functions);
      if (term.kind === "fix" && !siblings.has(term)) this.markLoops([term]);
    }
  }

  definitionOf(variable: Variable): Definition | undefined {
    return this.definitions.get(variable);
  }

  codeOf(term: Lambda | Fix): Code {
    let code = this.codes.get(term);
    if (code === undefined) {
      const needed = reachable(this.freeIn(term), (variable) => {
        const definition = this.definitions.get(variable);
        return definition === undefined ? [] : this.freeIn(definition);
      });
      const captured = [...needed].filter((variable) => !this.definitions.has(variable));
      const own = ownName(term);
      const name = own ?? `fun_line${term.span.start.line}`;
      const opens = own !== null && !this.inner.has(term) && leadingLambdas(term).length > 0;
      const [fields, labels] = [captured.map(({ type }) => type), captured.map((variable) => variable.name)];
      code = { name, fields, labels, term, captured, opens, loops: this.looping.has(term) };
      this.codes.set(term, code);
    }
    return code;
  }

  /** The functions in the text of the codes, and of the definitions that those use in turn. */
  codesWithin(codes: readonly Code[]): Code[] {
    const roots: Term[] = codes.map(({ term }) => term);
    const terms = reachable(roots, (term): readonly Term[] => {
      const definition = term.kind === "variable" ? this.definitions.get(term.variable) : undefined;
      return definition === undefined ? subterms(term) : [definition];
    });
    return [...terms].flatMap((term) => (term.kind === "lambda" || term.kind === "fix" ? [this.codeOf(term)] : []));
  }

  private define(variable: Variable, value: Term): void {
    const term = value.kind === "variable" ? this.definitions.get(value.variable) : value;
    if (term?.kind === "lambda" || term?.kind === "fix" || term?.kind === "literal" || term?.kind === "numeral")
      this.definitions.set(variable, term);
  }

  /** Takes functions out until no cycle is left: first those that call themselves, then the first of each cycle. */
  private markLoops(functions: readonly Fix[]): void {
    const uses = (caller: Fix, callee: Fix): boolean => this.freeIn(caller.body).has(callee.self);
    const left = new Set(functions.filter((one) => !uses(one, one)));
    for (;;) {
      const cycles = components(left, (one) => [...left].filter((other) => uses(one, other))).filter((c) => c.cyclic);
      if (cycles.length === 0) break;
      for (const { members } of cycles) left.delete(present(functions.find((one) => members.includes(one))));
    }
    for (const one of functions) {
      if (!left.has(one)) for (const term of [one, ...leadingLambdas(one)]) this.looping.add(term);
    }
  }

  freeIn(root: Term): ReadonlySet<Variable> {
    let free = this.free.get(root);
    if (free === undefined) {
      const terms = allSubterms(root);
      const bound = new Set(terms.flatMap((term) => subterms(term).flatMap((_, at) => bindersOf(term, at))));
      free = new Set(
        terms.flatMap((term) => (term.kind === "variable" && !bound.has(term.variable) ? term.variable : [])),
      );
      this.free.set(root, free);
    }
    return free;
  }
}
