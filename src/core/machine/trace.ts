import { printTerm } from "../print.js";
import { printValue } from "../print-value.js";
import { bindersOf, type SimpleType } from "../term.js";
import { NAT } from "../type.js";
import { type Code, type Instruction, isInstruction, LOCAL } from "./code.js";
import type { Machine } from "./machine.js";
import { type Binding, type Environment, type Frame, lookUp, type Rule, valuesOf } from "./state.js";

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

function printCode(code: Code, maxLength: number, type: SimpleType = NAT): string {
  if (isInstruction(code)) return printTerm(code.term, { maxLength });
  return printValue(code, type, typeof code === "bigint" ? Infinity : maxLength);
}

function printFrame(frame: Frame): string {
  const { kind, code } = frame;
  const { term, parts } = frame.origin;
  const short = (part: Code = 0n): string => printCode(part, CLOSURE_LENGTH);
  const operator = "operator" in term ? term.operator : term.kind === "construct" ? term.head.name : "";
  switch (kind) {
    case "argument":
    case "value":
      return `arg(${short(code)})`;
    case "function":
    case "callee":
      return `fun(${short(code)})`;
    case "ifz":
      return `ifz(${short(parts[1])}, ${short(parts[2])})`;
    case "succ":
    case "pred":
    case "match":
    case "raise":
    case "try":
      return kind;
    case "define":
      return `let(${bindersOf(term, 1)[0]?.name})`;
    case "left":
      return `(□ ${operator} ${short(parts[1])})`;
    case "right":
      return `(${short(code)} ${operator} □)`;
    case "operands": {
      const values = valuesOf(frame);
      const waiting = parts.slice(0, -1 - values.length);
      return `${operator}(${[...waiting.slice(-SHOWN).map(short), "□", ...values.slice(0, SHOWN).map(short)].join(", ")})`;
    }
  }
}

function printEnvironment(focus: Code, environment: Environment, globals: readonly Binding[]): string {
  const shown = new Map<string, string>();
  const pending: [Code, number][] = [[focus, 0]];
  for (let searched = 0, next = pending.pop(); next !== undefined && searched < SEARCHED; next = pending.pop()) {
    const [code, binders] = next;
    if (!isInstruction(code)) continue;
    searched++;
    const { term, parts, slot, marked } = code;
    const binding = bindingOf(code, binders, environment, globals);
    if (binding !== undefined) shown.set(printTerm(term), printCode(binding.code, CLOSURE_LENGTH, term.type));
    const bindsLocally = slot === LOCAL && !(term.kind === "fix" && marked);
    for (const [position, part] of [...parts.entries()].reverse())
      pending.push([part, binders + (bindsLocally ? bindersOf(term, position).length : 0)]);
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
  const { kind, marked, slot, distance } = code;
  if (kind !== "variable" || marked) return undefined;
  if (slot !== LOCAL) return globals[slot];
  if (distance < binders) return undefined;
  return lookUp({ ...code, distance: distance - binders }, environment, globals);
}
