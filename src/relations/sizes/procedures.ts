/** Bodies as relations: one for each specialised function, and one for each term after which paths meet again. */
import { present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import { condition, type Formula, variable, variablesOf } from "../../logic/formula.js";
import { formulasAt } from "../body.js";
import { bodiesIn, type Body, RAISED, type Subject } from "../system.js";
import type { Abstraction } from "./abstraction.js";
import { numeralOf, ONE, ZERO } from "./formulas.js";
import { type Exit, Path } from "./path.js";
import { commonShape, exactShape, instantiate, leavesOf, type Shape, type Symbolic } from "./values.js";

/** The shapes of what a call returns and of what it raises. Null means that it never does. */
export interface Signature {
  readonly returns: Shape | null;
  readonly raises: Shape | null;
}

/**
 * A relation over all the measures that the abstraction uses. Its outputs are the cost, a flag if it both returns and
 * raises, and the measures of the result and of the exception. Those of whichever is absent are 0.
 */
export interface Procedure {
  readonly id: string;
  readonly name: string;
  readonly span: Span;
  /** A variable has one name in the whole program, so the parameters of a join are the variables that it reads. */
  parameters: readonly string[];
  outputs: readonly string[];
  /** The outputs that measure the result. */
  results: readonly string[];
  signature: Signature;
  /** Null while it is being written. */
  body: Body | null;
  /** The cost of every call, if that is plainly one number. */
  fixedCost: bigint | null;
  /** It stands for a loop of the source. */
  loops: boolean;
  /** It was called while it was being written. Every cycle of calls has such a member. */
  recursive: boolean;
  fixes: readonly number[];
  subject: Subject | null;
}

export class Procedures {
  readonly all = new Map<string, Procedure>();
  /** For some forks, the measures that their arms use up. */
  readonly spending = new Map<Body, readonly Formula[]>();

  constructor(private readonly abstraction: Abstraction) {}

  declare(name: string, span: Span, parameters: readonly string[], signature: Signature): Procedure {
    const id = this.abstraction.newName(name);
    const blank = {
      outputs: [],
      results: [],
      body: null,
      fixedCost: null,
      loops: false,
      recursive: false,
      fixes: [],
      subject: null,
    };
    const procedure = { id, name, span, parameters, signature, ...blank };
    this.all.set(id, procedure);
    return procedure;
  }

  /** Gives the procedure the body that starts at `root`, each exit of which must fit the signature. */
  define(procedure: Procedure, root: Path, signature: Signature): void {
    const { returns, raises } = signature;
    const { names, results, exceptions } = this.receive(signature);
    const outputsAt = ({ path, value, raised }: Exit): Formula[] => {
      const flag = returns !== null && raises !== null ? [raised ? ONE : ZERO] : [];
      const given = this.flatten(value, present(raised ? raises : returns), path);
      const absent = (raised ? results : exceptions).map(() => ZERO);
      return [path.cost, ...flag, ...(raised ? [...absent, ...given] : [...given, ...absent])];
    };
    const [cost = null, ...others] = new Set(root.exits.map(({ path }) => numeralOf(path.cost)));
    procedure.signature = signature;
    procedure.outputs = names;
    procedure.results = results;
    procedure.body = root.finish(outputsAt, names.length, this.spending);
    procedure.fixedCost = others.length === 0 && procedure.subject === null ? cost : null;
  }

  flatten(value: Symbolic, shape: Shape, path: Path): Formula[] {
    return leavesOf(value, shape, path).flatMap((leaf) => [...this.abstraction.measure(leaf).values()]);
  }

  invoke(procedure: Procedure, args: readonly Formula[], path: Path): void {
    const { names, cost, flag, result, exception } = this.receive(procedure.signature);
    path.call({ callee: procedure.id, args, binds: names, speculative: false });
    path.pay(procedure.fixedCost ?? variable(cost));
    const returning = (on: Path): void => void (result && on.leave(result, false));
    const raising = (on: Path): void => void (exception && on.leave(exception, true));
    if (flag !== null) path.branch(condition(variable(flag), "=", ZERO), returning, raising);
    else (result === null ? raising : returning)(path);
  }

  /**
   * The exits of `run`, as places from which to go on. If they are `crowded`, they first meet in a relation of their
   * own, so that what comes after is written once: at most one exit then returns, and one raises.
   */
  gather(path: Path, span: Span, run: (path: Path) => void, crowded: (exits: readonly Exit[]) => boolean): Exit[] {
    const inner = Path.start(path);
    run(inner);
    if (!crowded(inner.exits)) return path.splice(inner);
    const signature = signatureOf(inner.exits);
    const join = this.declare("branches", span, [], signature);
    this.define(join, inner, signature);
    join.parameters = freeVariablesOf(present(join.body));
    const after = Path.start(path);
    this.invoke(join, join.parameters.map(variable), after);
    return path.splice(after);
  }

  /** The value of `run`, with the path moved to after it. It is null if `run` never returns. */
  valueOf(path: Path, span: Span, run: (path: Path) => void): Symbolic | null {
    const exits = this.gather(path, span, run, (all) => all.filter(({ raised }) => !raised).length > 1);
    for (const exit of exits) if (exit.raised) exit.path.leave(exit.value, true);
    const returned = exits.find(({ raised }) => !raised);
    if (returned !== undefined) path.moveTo(returned.path);
    return returned?.value ?? null;
  }

  /** New variables for the outputs of a call, and the values that they stand for. */
  private receive({ returns, raises }: Signature): Received {
    const cost = this.abstraction.newName("cost");
    const flag = returns !== null && raises !== null ? this.abstraction.newName(RAISED) : null;
    const valueOf = (shape: Shape | null, subject: string, names: string[]): Symbolic | null =>
      shape && instantiate(shape, subject, (type, part) => this.abstraction.unknown(type, part, names));
    const [results, exceptions]: [string[], string[]] = [[], []];
    const [result, exception] = [valueOf(returns, "result", results), valueOf(raises, "exception", exceptions)];
    const names = [cost, ...(flag === null ? [] : [flag]), ...results, ...exceptions];
    return { names, cost, flag, results, result, exceptions, exception };
  }
}

interface Received {
  readonly names: readonly string[];
  readonly cost: string;
  readonly flag: string | null;
  readonly result: Symbolic | null;
  readonly exception: Symbolic | null;
  readonly results: readonly string[];
  readonly exceptions: readonly string[];
}

/** The most that all the exits have in common with each other, and with the `least` signature. */
export function signatureOf(exits: readonly Exit[], least: Signature = { returns: null, raises: null }): Signature {
  let { returns, raises } = least;
  for (const { path, value, raised } of exits) {
    if (raised) raises = commonShape(raises, exactShape(value, path));
    else returns = commonShape(returns, exactShape(value, path));
  }
  return { returns, raises };
}

function freeVariablesOf(body: Body): string[] {
  const parts = bodiesIn(body);
  const bound = new Set(
    parts.flatMap((part) => (part.kind === "call" ? part.call.binds : part.kind === "fresh" ? part.names : [])),
  );
  return [...variablesOf(...parts.flatMap(formulasAt))].filter((name) => !bound.has(name));
}
