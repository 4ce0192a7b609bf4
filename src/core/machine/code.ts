import { InternalError, present } from "../../base/errors.js";
import type { NamedFunction, Program, Term, Variable } from "../term.js";

/** A term with its variables resolved to places. All instructions have one shape, which keeps the machines fast. */
export interface Instruction {
  readonly kind: Exclude<Term["kind"], "numeral">;
  readonly term: Term;
  /** The position of the term's owner in `Compiled.owners`. */
  readonly owner: number;
  /** The subterms, in source order. */
  first: Code;
  second: Code;
  third: Code;
  /** For a variable or its binder, the variable's slot among the globals; LOCAL if it lives in environments. */
  readonly slot: number;
  /** For a local variable, how many bindings lie before its own. */
  readonly distance: number;
  /** A look-up that is no transition, a call that enters a named function, or a `match`. */
  readonly marked: boolean;
}

/** A numeral is its own code. */
export type Code = Instruction | bigint;

export const LOCAL = -1;

export interface Compiled {
  readonly term: Term;
  readonly code: Code;
  /** Null comes first. */
  readonly owners: readonly (NamedFunction | null)[];
}

/** A term that waits for compilation, under `depth` local binders. It is `outermost` on the program's spine. */
interface Task {
  readonly term: Term;
  readonly depth: number;
  readonly outermost: boolean;
  readonly store: (code: Code) => void;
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
  let root: Code = 0n;
  const tasks: Task[] = [{ term: program.term, depth: 0, outermost: true, store: (code) => (root = code) }];

  function compileTerm({ term, depth, outermost }: Task): Code {
    if (term.kind === "numeral") return term.value;
    const bound = boundBy(term);
    const global = outermost && (term.kind === "define" || term.kind === "lambda");
    if (bound !== null && global) slots.set(bound, slots.size);
    if (bound !== null && !global) depths.set(bound, depth + 1);
    const variable = term.kind === "variable" ? term.variable : bound;
    const slot = variable === null ? LOCAL : (slots.get(variable) ?? LOCAL);
    const instruction: Instruction = {
      kind: term.kind,
      term,
      owner: present(ownerIndex.get(term.owner), "the owner of a term"),
      first: 0n,
      second: 0n,
      third: 0n,
      slot,
      distance: term.kind === "variable" && slot === LOCAL ? depth - present(depths.get(term.variable)) : 0,
      marked: isMarked(term),
    };
    const inner = bound === null || global ? depth : depth + 1;
    const part = (field: "first" | "second" | "third", subterm: Term, under: number, once = false): void => {
      tasks.push({ term: subterm, depth: under, outermost: once, store: (code) => (instruction[field] = code) });
    };
    switch (term.kind) {
      case "variable":
        break;
      case "lambda":
      case "fix":
        part("first", term.body, inner, global);
        break;
      case "application":
        part("first", term.callee, depth, outermost);
        part("second", term.argument, depth);
        break;
      case "ifz":
        part("first", term.test, depth);
        part("second", term.zero, depth);
        part("third", term.nonzero, inner);
        break;
      case "succ":
      case "pred":
      case "tick":
        part("first", term.operand, depth);
        break;
      case "binary":
        part("first", term.left, depth);
        part("second", term.right, depth);
        break;
      case "define":
        part("first", term.value, depth);
        part("second", term.body, inner, global);
    }
    return instruction;
  }

  for (let task = tasks.pop(); task !== undefined; task = tasks.pop()) task.store(compileTerm(task));
  return { term: program.term, code: root, owners };
}

/** The code of the entry applied to numerals. These applications belong to no named function. */
export function applied({ code, term: entry }: Compiled, inputs: readonly bigint[]): Code {
  let term = entry;
  return inputs.reduce<Code>((first, second) => {
    if (term.type.kind !== "arrow") throw new InternalError("an input has no parameter");
    const node = { id: -1, span: term.span, owner: null };
    const argument: Term = { kind: "numeral", value: second, type: term.type.from, ...node };
    term = { kind: "application", callee: term, argument, type: term.type.to, ...node };
    return { kind: "application", term, owner: 0, first, second, third: 0n, slot: LOCAL, distance: 0, marked: false };
  }, code);
}

function boundBy(term: Term): Variable | null {
  if (term.kind === "lambda") return term.parameter;
  if (term.kind === "fix") return term.self;
  if (term.kind === "ifz") return term.predecessor;
  return term.kind === "define" ? term.variable : null;
}

function isMarked(term: Term): boolean {
  if (term.kind === "variable") return term.variable.abbreviation;
  return term.kind === "lambda" ? term.enters : term.kind === "ifz" && term.predecessor !== null;
}
