/** A body while it is being written. Evaluation moves a path along it, and forks the path at each test. */
import { present } from "../../base/errors.js";
import { type Condition, type Formula, negate, number } from "../../logic/formula.js";
import { assume, type Assumptions, decide } from "../guards.js";
import type { Body, Call } from "../system.js";
import type { Selection } from "./disjoint.js";
import { FALSEHOOD, sum, ZERO } from "./formulas.js";
import { LIMITS } from "./limits.js";
import type { Built, Measured, Symbolic } from "./values.js";

type Step =
  | { readonly kind: "call"; readonly call: Call }
  | { readonly kind: "fresh"; readonly names: readonly string[]; readonly constraints: readonly Condition[] };

type End =
  | { readonly kind: "next"; readonly draft: Draft }
  | {
      readonly kind: "fork";
      readonly test: Condition | null;
      readonly arms: Draft[];
      readonly spent: readonly Formula[];
    }
  | { readonly kind: "exit"; readonly exit: Exit };

/** Where it has no end, no run goes on. */
interface Draft {
  readonly steps: Step[];
  end: End | null;
}

/** Where the evaluation of a term ends, with its value or its exception. */
export interface Exit {
  readonly path: Path;
  readonly value: Symbolic;
  readonly raised: boolean;
}

/** What the matches and the tests on a path have found. */
interface History {
  readonly matched: ReadonlyMap<Measured, Built>;
  readonly assumed: Assumptions;
  readonly selections: readonly Selection[];
}

const BLANK: History = { matched: new Map(), assumed: [], selections: [] };

export class Undecided extends Error {}

export class Path {
  private constructor(
    private readonly root: Draft,
    private draft: Draft,
    private costs: Formula[],
    private history: History,
    /** Shared by all paths from one root. */
    readonly exits: Exit[],
    private readonly mayFork: boolean,
  ) {}

  /** The root of a new body, which knows what `outer` has found. */
  static start(outer?: Path): Path {
    const root = { steps: [], end: null };
    return new Path(root, root, [], outer?.history ?? BLANK, [], outer?.mayFork ?? true);
  }

  /** A root from which a fork throws `Undecided`. */
  static straight(): Path {
    const root = { steps: [], end: null };
    return new Path(root, root, [], BLANK, [], false);
  }

  /** Since the root. */
  get cost(): Formula {
    return sum(this.costs);
  }

  pay(cost: Formula | bigint): void {
    if (cost !== 0n) this.costs.push(typeof cost === "bigint" ? number(cost) : cost);
  }

  view(value: Symbolic): Symbolic {
    return (value.kind === "measured" && this.history.matched.get(value)) || value;
  }

  learn(value: Measured, built: Built): void {
    this.history = { ...this.history, matched: new Map(this.history.matched).set(value, built) };
  }

  get selections(): readonly Selection[] {
    return this.history.selections;
  }

  select(selection: Selection): void {
    this.history = { ...this.history, selections: [...this.selections.slice(1 - LIMITS.selections), selection] };
  }

  call(call: Call): void {
    this.draft.steps.push({ kind: "call", call });
  }

  fresh(names: readonly string[], constraints: readonly Condition[] = []): void {
    if (names.length + constraints.length > 0) this.draft.steps.push({ kind: "fresh", names, constraints });
  }

  /**
   * Goes on with `yes` where the test holds, and with `no` where it does not. `spent` are further measures that the
   * arms use up, and that may pay for them: it only guides the choice of measures.
   */
  branch(test: Condition, yes: (path: Path) => void, no: (path: Path) => void, spent: readonly Formula[] = []): void {
    const truth = decide(test, this.history.assumed);
    if (truth === null) this.fork(test, [yes, no], spent);
    else (truth ? yes : no)(this);
  }

  choose(options: readonly ((path: Path) => void)[], spent: readonly Formula[] = []): void {
    if (options.length > 1) this.fork(null, options, spent);
    else options[0]?.(this);
  }

  give(value: Symbolic): void {
    this.leave(value, false);
  }

  leave(value: Symbolic, raised: boolean): void {
    const exit = { path: this, value, raised };
    this.draft.end = { kind: "exit", exit };
    this.exits.push(exit);
  }

  /** Puts the body of `inner` here, and gives its exits as places on this body from which to go on. */
  splice(inner: Path): Exit[] {
    this.draft.end = { kind: "next", draft: inner.root };
    return inner.exits.map(({ path, value, raised }) => {
      path.draft.end = null;
      const costs = [...this.costs, path.cost];
      return { path: new Path(this.root, path.draft, costs, path.history, this.exits, this.mayFork), value, raised };
    });
  }

  /** Takes the place of a later path of the same body. */
  moveTo({ draft, costs, history }: Path): void {
    [this.draft, this.costs, this.history] = [draft, costs, history];
  }

  /** The body from the root. It returns `outputs(exit)` at each exit, and notes in `spending` what its forks spend. */
  finish(outputs: (exit: Exit) => Formula[], width: number, spending: Map<Body, readonly Formula[]>): Body {
    const bodyOf = (start: Draft): Body => {
      const steps = [...start.steps];
      let { end } = start;
      for (; end?.kind === "next"; end = end.draft.end) steps.push(...end.draft.steps);
      return steps.reduceRight((next: Body, step) => ({ ...step, next }), endOf(end));
    };
    const endOf = (end: Exclude<End, { kind: "next" }> | null): Body => {
      if (end === null) {
        const next: Body = { kind: "return", values: Array.from({ length: width }, () => ZERO) };
        return { kind: "fresh", names: [], constraints: [FALSEHOOD], next };
      }
      if (end.kind === "exit") return { kind: "return", values: outputs(end.exit) };
      const [{ test }, options] = [end, end.arms.map(bodyOf)];
      const body: Body =
        test === null
          ? { kind: "choice", options }
          : { kind: "branch", test, yes: present(options[0]), no: present(options[1]) };
      if (end.spent.length > 0) spending.set(body, end.spent);
      return body;
    };
    return bodyOf(this.root);
  }

  private fork(test: Condition | null, options: readonly ((path: Path) => void)[], spent: readonly Formula[]): void {
    if (!this.mayFork) throw new Undecided();
    const arms: Draft[] = [];
    this.draft.end = { kind: "fork", test, arms, spent };
    for (const [at, option] of options.entries()) {
      const { assumed } = this.history;
      const history = {
        ...this.history,
        assumed: test === null ? assumed : assume(assumed, at === 0 ? test : negate(test)),
      };
      const arm = { steps: [], end: null };
      arms.push(arm);
      option(new Path(this.root, arm, [this.cost], history, this.exits, this.mayFork));
    }
  }
}
