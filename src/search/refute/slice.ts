/**
 * Whether a run ends depends only on the values that reach a test. Setting the rest to 0 leaves the tree of calls as it
 * is, and turns a loop with a growing accumulator, or by name with a growing cost, into a repeated call.
 */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { type Formula, number, variablesOf } from "../../logic/formula.js";
import type { Body, Recurrence, RecurrenceSystem } from "../../relations/system.js";
import { nodesOf } from "./inputs.js";

/** A variable of a recurrence by its name, or an output by its position. */
type Place = string | number;

const key = (recurrence: string, place: Place): string => `${place} ${recurrence}`;

export class Slice {
  /** The same recurrences, with 0 for each argument and output that is not needed. */
  readonly system: RecurrenceSystem;
  private readonly needed = new Set<string>();

  /** Besides what reaches a test, it keeps what reaches the `wanted` outputs of the entry. */
  constructor(
    private readonly whole: RecurrenceSystem,
    wanted: readonly number[] = [],
  ) {
    for (const output of wanted) this.needed.add(key(whole.entry.name, output));
    const sources = new Map<string, string[]>();
    for (const recurrence of [whole.entry, ...whole.recurrences.values()]) this.trace(recurrence, sources);
    for (const place of reachable(this.needed, (target) => sources.get(target) ?? [])) this.needed.add(place);
    const recurrences = new Map([...whole.recurrences].map(([name, recurrence]) => [name, this.cut(recurrence)]));
    this.system = { entry: this.cut(whole.entry), recurrences };
  }

  keeps(recurrence: string, place: Place): boolean {
    return this.needed.has(key(recurrence, place));
  }

  /** Marks what the tests read, and records from where each other value comes. */
  private trace({ name, body }: Recurrence, sources: Map<string, string[]>): void {
    const read = (...formulas: Formula[]): string[] => [...variablesOf(...formulas)].map((used) => key(name, used));
    const flow = (from: readonly string[], to: string): void => {
      if (!sources.has(to)) sources.set(to, []);
      sources.get(to)?.push(...from);
    };
    for (const node of nodesOf(body)) {
      if (node.kind === "branch") for (const place of read(node.test.left, node.test.right)) this.needed.add(place);
      for (const { left, right } of node.kind === "fresh" ? node.constraints : [])
        for (const place of read(left, right)) this.needed.add(place);
      if (node.kind === "return") for (const [at, value] of node.values.entries()) flow(read(value), key(name, at));
      if (node.kind !== "call") continue;
      const { callee, args, binds } = node.call;
      for (const [at, argument] of args.entries()) flow(read(argument), key(callee, this.parameter(callee, at)));
      for (const [at, bound] of binds.entries()) flow([key(callee, at)], key(name, bound));
    }
  }

  private cut(recurrence: Recurrence): Recurrence {
    const done = new Map<Body, Body>();
    const visit = (body: Body): Body => {
      if (!done.has(body)) done.set(body, rebuild(body));
      return present(done.get(body));
    };
    const rebuild = (body: Body): Body => {
      switch (body.kind) {
        case "branch":
          return { ...body, yes: visit(body.yes), no: visit(body.no) };
        case "choice":
          return { ...body, options: body.options.map(visit) };
        case "fresh":
          return { ...body, next: visit(body.next) };
        case "return":
          return { ...body, values: body.values.map((value, at) => this.orZero(recurrence.name, at, value)) };
        case "call": {
          const { callee } = body.call;
          const args = body.call.args.map((argument, at) => this.orZero(callee, this.parameter(callee, at), argument));
          return { ...body, call: { ...body.call, args }, next: visit(body.next) };
        }
      }
    };
    return { ...recurrence, body: visit(recurrence.body) };
  }

  private orZero(recurrence: string, place: Place, value: Formula): Formula {
    return this.keeps(recurrence, place) ? value : number(0);
  }

  private parameter(callee: string, position: number): string {
    return present(this.whole.recurrences.get(callee)?.parameters[position], `a parameter of ${callee}`);
  }
}
