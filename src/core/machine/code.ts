import { InternalError, present } from "../../base/errors.js";
import { bindersOf, type NamedFunction, type Program, subterms, type Term, type Variable } from "../term.js";
import type { Value } from "../value.js";

export const LOCAL = -1;

/** A term with its variables resolved to places. All instructions have one shape, which keeps the machines fast. */
export interface Instruction {
  readonly kind: Term["kind"];
  readonly term: Term;
  /** The position of the term's owner in `Compiled.owners`. */
  readonly owner: number;
  /** The subterms, in source order. */
  readonly parts: Code[];
  /** For a variable or its binder, the (first) variable's slot among the globals; LOCAL if it is in environments. */
  readonly slot: number;
  /** For a local variable, how many bindings lie before its own. */
  readonly distance: number;
  /**
   * A look-up that is no transition, a call that enters a named function, an `ifz` that binds the
   * predecessor, or a `fix` whose name its group has bound.
   */
  readonly marked: boolean;
  readonly weightless: boolean;
}

/** A first-order value is its own code. */
export type Code = Instruction | Value;

export function isInstruction(code: Code): code is Instruction {
  return typeof code === "object" && (code as Partial<Instruction>).kind !== undefined;
}

export interface Compiled {
  readonly term: Term;
  readonly code: Code;
  /** Null comes first. */
  readonly owners: readonly (NamedFunction | null)[];
  readonly argumentFirst: boolean;
}

/** A term that waits for compilation, under `depth` local binders. It is `outermost` on the program's spine. */
interface Task {
  readonly term: Term;
  readonly depth: number;
  readonly outermost: boolean;
  readonly into: Code[];
}

const cache = new WeakMap<Program, Compiled>();

export function compiled(program: Program): Compiled {
  const result = cache.get(program) ?? compileProgram(program);
  cache.set(program, result);
  return result;
}

/**
 * The spine of a program goes through definitions, callees and the bodies of functions. Nothing on it is ever bound to
 * a name, so it runs at most once. Its variables are globals, and a look-up does not walk a long chain of definitions.
 */
function compileProgram(program: Program): Compiled {
  const owners = [null, ...program.functions];
  const ownerIndex = new Map(owners.map((owner, index) => [owner, index]));
  const slots = new Map<Variable, number>();
  const depths = new Map<Variable, number>();
  const grouped = new Set<Term>();
  const root: Code[] = [];
  const tasks: Task[] = [{ term: program.term, depth: 0, outermost: true, into: root }];

  function compileTerm({ term, depth, outermost }: Task): Code {
    if (term.kind === "numeral" || term.kind === "literal") return term.value;
    const global = outermost && (term.kind === "define" || term.kind === "lambda" || term.kind === "mutual");
    const slot = global ? slots.size : term.kind === "variable" ? (slots.get(term.variable) ?? LOCAL) : LOCAL;
    const distance = term.kind === "variable" && slot === LOCAL ? depth - present(depths.get(term.variable)) : 0;
    const owner = present(ownerIndex.get(term.owner), "the owner of a term");
    const weightless = term.kind === "lambda" && term.weightless === true;
    const marked = isMarked(term) || grouped.has(term);
    const instruction: Instruction = { kind: term.kind, term, owner, parts: [], slot, distance, marked, weightless };
    if (term.kind === "mutual") for (const member of term.functions) grouped.add(member);

    const parts = subterms(term);
    for (let position = parts.length - 1; position >= 0; position--) {
      const bound = grouped.has(term) ? [] : bindersOf(term, position);
      for (const [before, variable] of bound.entries()) {
        if (global) slots.set(variable, slot + before);
        else depths.set(variable, depth + before + 1);
      }
      const isSpine =
        term.kind === "application" ? outermost && position === 0 : global && position === parts.length - 1;
      const under = global ? depth : depth + bound.length;
      tasks.push({ term: present(parts[position]), depth: under, outermost: isSpine, into: instruction.parts });
    }
    return instruction;
  }

  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) task.into.push(compileTerm(task));
  return { term: program.term, code: present(root[0]), owners, argumentFirst: program.language === "ocaml" };
}

/** The code of the entry applied to values. These applications belong to no named function. */
export function applied({ code, term: entry }: Compiled, inputs: readonly Value[]): Code {
  let callee = entry;
  return inputs.reduce<Code>((first, input) => {
    if (callee.type.kind !== "arrow") throw new InternalError("an input has no parameter");
    const { from, to } = callee.type;
    const node = { id: -1, span: callee.span, owner: null };
    // This term is only printed.
    const name = typeof input === "bigint" ? String(input) : "…";
    const variable = { id: -1, name, type: from, abbreviation: false };
    callee = {
      kind: "application",
      callee,
      argument: { kind: "variable", variable, type: from, ...node },
      type: to,
      ...node,
    };
    return {
      kind: callee.kind,
      term: callee,
      owner: 0,
      parts: [first, input],
      slot: LOCAL,
      distance: 0,
      marked: false,
      weightless: false,
    };
  }, code);
}

function isMarked(term: Term): boolean {
  if (term.kind === "variable") return term.variable.abbreviation;
  return term.kind === "lambda" ? term.enters : term.kind === "ifz" && term.predecessor !== null;
}
