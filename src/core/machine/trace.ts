import { printTerm } from "../print.js";
import { type Code, type Instruction, LOCAL } from "./code.js";
import { lookUp, type Machine } from "./machine.js";
import type { Binding, Environment, Frame, Rule } from "./state.js";

/** The process after a transition. Its parts are cut short, so that a line costs the same however large the state. */
export interface TraceStep {
  /** 0 for the process that the run starts from. */
  readonly step: number;
  readonly rule: Rule | "start";
  /** The weight so far. */
  readonly weight: number;
  readonly term: string;
  /** What the term's free variables stand for, as in `x = 3, f = λy. y`. */
  readonly environment: string;
  /** Top first, as in `arg(3) · succ · ε`. */
  readonly stack: string;
}

const TERM_LENGTH = 60;
const CLOSURE_LENGTH = 20;
const SHOWN = 4;
/** How many nodes of the term in focus are searched for free variables. */
const SEARCHED = 100;

export function describeStep(machine: Machine): TraceStep {
  const { code, environment, stack } = machine.process;
  const frames: string[] = [];
  let rest = stack;
  for (; rest !== null && frames.length < SHOWN; rest = rest.next) frames.push(printFrame(rest));
  return {
    step: machine.steps,
    rule: machine.rule ?? "start",
    weight: machine.tallies.reduce((sum, { weight }) => sum + weight, 0),
    term: printCode(code, TERM_LENGTH),
    environment: printEnvironment(code, environment, machine.globals),
    stack: [...frames, rest === null ? "ε" : "…"].join(" · "),
  };
}

export function printStep({ step, rule, term, environment, stack }: TraceStep): string {
  const closure = environment === "" ? term : `${term}  {${environment}}`;
  return `${String(step).padStart(5)}  ${rule.padEnd(8)}  ${closure}  ⋆  ${stack}`;
}

function printCode(code: Code, maxLength: number): string {
  return typeof code === "bigint" ? String(code) : printTerm(code.term, { maxLength });
}

function printFrame({ kind, origin, code }: Frame): string {
  const short = (part: Code): string => printCode(part, CLOSURE_LENGTH);
  const operator = origin.term.kind === "binary" ? origin.term.operator : "";
  switch (kind) {
    case "argument":
      return `arg(${short(code)})`;
    case "function":
      return `fun(${short(code)})`;
    case "ifz":
      return `ifz(${short(origin.second)}, ${short(origin.third)})`;
    case "succ":
    case "pred":
      return kind;
    case "left":
      return `(□ ${operator} ${short(origin.second)})`;
    case "right":
      return `(${short(code)} ${operator} □)`;
  }
}

function printEnvironment(focus: Code, environment: Environment, globals: readonly Binding[]): string {
  const shown = new Map<string, string>();
  const pending: [Code, number][] = [[focus, 0]];
  for (let searched = 0, next = pending.pop(); next !== undefined && searched < SEARCHED; next = pending.pop()) {
    const [code, binders] = next;
    if (typeof code === "bigint") continue;
    searched++;
    const binding = bindingOf(code, binders, environment, globals);
    if (binding !== undefined) shown.set(printTerm(code.term), printCode(binding.code, CLOSURE_LENGTH));
    const under = (binds: boolean): number => binders + (binds && code.slot === LOCAL ? 1 : 0);
    pending.push([code.third, under(code.marked)], [code.second, under(code.kind === "define")]);
    pending.push([code.first, under(code.kind === "lambda" || code.kind === "fix")]);
  }
  const entries = [...shown].map(([name, value]) => `${name} = ${value}`);
  return (entries.length > SHOWN ? [...entries.slice(0, SHOWN), "…"] : entries).join(", ");
}

/** The binding of a free variable that stands under some of the focus's own `binders`. An abbreviation has none. */
function bindingOf(
  code: Instruction,
  binders: number,
  environment: Environment,
  globals: readonly Binding[],
): Binding | undefined {
  if (code.kind !== "variable" || code.marked) return undefined;
  if (code.slot !== LOCAL) return globals[code.slot];
  if (code.distance < binders) return undefined;
  return lookUp({ ...code, distance: code.distance - binders }, environment, globals);
}
