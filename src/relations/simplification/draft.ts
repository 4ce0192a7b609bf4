import { present } from "../../base/errors.js";
import { components, postOrder, predecessors, reachable } from "../../base/graph.js";
import { bodiesIn, type Body, callsOf, type Recurrence, type RecurrenceSystem } from "../system.js";

export type Editable = { -readonly [Field in keyof Recurrence]: Recurrence[Field] };

export interface DraftOptions {
  /** The recurrences that stand for no recursion of the source. They are inlined even on a cycle. */
  readonly auxiliary?: Iterable<string>;
  /** Told of each step of work. It may throw. */
  readonly budget?: { spend(work?: number): void };
}

/**
 * A copy of a system, which the passes change in place.
 *
 * Every pass keeps this invariant: when the program makes a call, the variable for its cost reaches the cost of the
 * caller, unless the same call is made and counted elsewhere. So a speculative call of which nothing is used can go.
 */
export class Draft {
  readonly entry: Editable;
  readonly auxiliary: Set<string>;
  /** The bodies that came out of `rewrite`, which has no more to fold in them. */
  readonly folded = new WeakSet<Body>();
  readonly budget: NonNullable<DraftOptions["budget"]>;
  private readonly byName: ReadonlyMap<string, Editable>;
  private readonly callees = new WeakMap<Body, readonly Editable[]>();
  private readonly withChoices: ReadonlySet<Recurrence>;

  constructor(
    private readonly original: RecurrenceSystem,
    { auxiliary, budget }: DraftOptions,
  ) {
    this.byName = new Map([...original.recurrences.values(), original.entry].map((one) => [one.name, { ...one }]));
    this.entry = this.named(original.entry.name);
    this.auxiliary = new Set(auxiliary);
    this.budget = budget ?? { spend: () => undefined };
    const all = [...this.byName.values()];
    const choosing = all.filter(({ body }) => bodiesIn(body).some(({ kind }) => kind === "choice" || kind === "fresh"));
    this.withChoices = reachable(choosing, predecessors(all, this.calleesOf));
  }

  /** Whether equal arguments are sure to give equal outputs. */
  isDeterministic(recurrence: Recurrence): boolean {
    return !this.withChoices.has(recurrence);
  }

  named(name: string): Editable {
    return present(this.byName.get(name), `the recurrence ${name}`);
  }

  readonly calleesOf = ({ body }: Recurrence): readonly Editable[] => {
    const known = this.callees.get(body) ?? callsOf(body).map(({ callee }) => this.named(callee));
    this.callees.set(body, known);
    return known;
  };

  /** What the root reaches, each after its callees unless a cycle forbids it. */
  calleesFirst(root = this.entry): Editable[] {
    return postOrder([root], this.calleesOf);
  }

  cycles(): (readonly Editable[])[] {
    return components([this.entry], this.calleesOf).flatMap(({ members, cyclic }) => (cyclic ? [members] : []));
  }

  /** Visits each recurrence, and again the callers of one that says it has changed, until none does. */
  settle(recurrences: readonly Editable[], visit: (one: Editable, pending: Set<Editable>) => boolean): void {
    const callersOf = predecessors(recurrences, this.calleesOf);
    const pending = new Set(recurrences);
    for (const recurrence of pending) {
      pending.delete(recurrence);
      if (visit(recurrence, pending)) for (const caller of callersOf(recurrence)) pending.add(caller);
    }
  }

  /** What the entry still reaches. */
  get system(): RecurrenceSystem {
    const others = this.calleesFirst().filter((one) => one !== this.entry);
    return { ...this.original, entry: this.entry, recurrences: new Map(others.map((one) => [one.name, one])) };
  }
}
