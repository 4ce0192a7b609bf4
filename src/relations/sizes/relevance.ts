/** Which variables matter. Any answer is sound, as long as it holds all that its members are computed from. */
import { present } from "../../base/errors.js";
import { predecessors, reachable } from "../../base/graph.js";
import { type Condition, type Formula, sortOf, subformulas, variablesOf } from "../../logic/formula.js";
import { linear } from "../linear.js";
import { bodiesIn, type Body, callsOf, continuationsOf } from "../system.js";
import { isStored } from "./abstraction.js";
import { anatomyOf } from "./measures.js";
import type { Procedure } from "./procedures.js";
import type { Translation } from "./translate.js";

type Edges = Map<string, string[]>;

/** Stands for termination, on which the tests above a recursive call bear. */
const ENDING = "";

export function variablesIn({ left, right }: Condition): string[] {
  return [...variablesOf(left, right)];
}

export class Relevance {
  /** Those from which a recursion or a hinted function can be reached. A call of any other returns. */
  readonly needed: ReadonlySet<Procedure>;
  /** From each variable to those that give its value. */
  private readonly sources: Edges = new Map();
  /** The forks, each with the outputs that differ between its arms. */
  private readonly forks: { body: Body; procedure: Procedure; decides: readonly string[] }[] = [];
  /** The numbers that come out of data, or of an operation that is not followed. */
  private readonly unknown: ReadonlySet<string>;
  private readonly stored: ReadonlySet<string>;
  private readonly divided = new Set<string>();
  /** What one body computes from a remainder by a variable. No prover learns from a test of that. */
  private remainders = new Set<string>();

  constructor(private readonly translation: Translation) {
    const { procedures, roles } = translation;
    const all = [...procedures.values()];
    const recursions = all.filter(({ recursive, subject }) => recursive || subject !== null);
    this.needed = reachable(recursions, predecessors(all, this.calleesOf));
    const picked: string[] = [];
    for (const procedure of all) {
      const parts = bodiesIn(present(procedure.body));
      for (const part of parts) this.addSources(part, procedure);
      this.addForks(parts, procedure);
      picked.push(...parts.flatMap((part) => (part.kind === "fresh" ? part.names : [])));
    }
    const readers = predecessors(this.sources.keys(), (name) => this.sources.get(name) ?? []);
    const isScalar = (name: string): boolean => {
      const role = roles.get(name);
      return role !== undefined && ["number", "length"].includes(anatomyOf(role).basic.kind);
    };
    this.unknown = reachable(picked.filter(isScalar), readers);
    for (const name of reachable(this.divided, readers)) this.divided.add(name);
    const carried = new Set(all.flatMap(({ loops, parameters }) => (loops ? parameters : [])));
    const onward = (name: string): string[] =>
      carried.has(name) ? [] : readers(name).filter((one) => !carried.has(one));
    this.remainders = new Set([...reachable(this.remainders, onward)].filter((name) => !carried.has(name)));
    this.stored = reachable(
      [...roles].flatMap(([name, role]) => (isStored(role) ? [name] : [])),
      readers,
    );
  }

  readonly calleesOf = ({ body }: Procedure): Procedure[] =>
    callsOf(present(body)).map(({ callee }) => present(this.translation.procedures.get(callee)));

  /** Whether the variable is computed from sizes alone, without a division. */
  isPlain(name: string): boolean {
    return !this.unknown.has(name) && !this.divided.has(name);
  }

  /**
   * What the roots and termination depend on. A test of an unknown number is left as a choice, and so asks for nothing,
   * except in the `counting` procedures, whose loops may end only by such tests. If `sparing`, so is a test of any integer.
   */
  liveFrom(roots: readonly string[], counting: ReadonlySet<Procedure>, sparing: boolean): Set<string> {
    const isIgnored = (name: string): boolean => this.unknown.has(name) || (sparing && sortOf(name) === "Int");
    const steering: Edges = new Map();
    for (const { body, procedure, decides } of this.forks) {
      const tested = body.kind === "branch" ? variablesIn(body.test) : [];
      const isUseful = !tested.some((name) => this.remainders.has(name));
      const followed = isUseful && (counting.has(procedure) || !tested.some(isIgnored));
      const spent = [...variablesOf(...(this.translation.spending.get(body) ?? []))];
      const read = [...(followed ? tested : []), ...spent.filter((name) => this.stored.has(name))];
      for (const output of decides) link(steering, output, read);
    }
    return reachable([ENDING, ...roots], (name) => [...(this.sources.get(name) ?? []), ...(steering.get(name) ?? [])]);
  }

  private addSources(part: Body, { outputs }: Procedure): void {
    const give = (names: readonly string[], values: readonly Formula[]): void => {
      for (const [at, name] of names.entries()) {
        const value = present(values[at]);
        link(this.sources, name, variablesOf(value));
        for (const one of subformulas(value)) {
          if (one.kind !== "apply" || (one.operator !== "div" && one.operator !== "mod")) continue;
          this.divided.add(name);
          if (one.operator === "mod" && one.args[1]?.kind !== "number") this.remainders.add(name);
        }
      }
    };
    if (part.kind === "return") give(outputs, part.values);
    if (part.kind === "call") {
      const callee = present(this.translation.procedures.get(part.call.callee));
      give(callee.parameters, part.call.args);
      part.call.binds.forEach((name, at) => link(this.sources, name, [present(callee.outputs[at])]));
    }
    if (part.kind !== "fresh") return;
    // A part depends on the whole, and not on the other parts. An integer reaches the whole through its magnitude.
    const own = new Set(part.names);
    for (const names of part.constraints.map(variablesIn)) {
      const outer = names.filter((name) => !own.has(name));
      for (const name of names) if (own.has(name)) link(this.sources, name, sortOf(name) === "Int" ? names : outer);
    }
  }

  /** Works from the ends up, with what each part gives for each output: one formula's key, or null for several. */
  private addForks(parts: readonly Body[], procedure: Procedure): void {
    const gives = new Map<Body, { values: readonly (string | null)[]; loops: boolean }>();
    for (const body of parts.toReversed()) {
      if (body.kind === "return") {
        gives.set(body, { values: body.values.map((value) => linear(value).key), loops: false });
        continue;
      }
      const arms = continuationsOf(body).map((next) => present(gives.get(next)));
      const values = present(arms[0]).values.map((key, at) =>
        arms.every((arm) => arm.values[at] === key) ? key : null,
      );
      const callee = body.kind === "call" ? this.translation.procedures.get(body.call.callee) : undefined;
      const loops = arms.some((arm) => arm.loops) || (callee !== undefined && this.needed.has(callee));
      gives.set(body, { values, loops });
      if (arms.length < 2) continue;
      const decides = procedure.outputs.filter((_, at) => values[at] === null);
      this.forks.push({ body, procedure, decides: loops ? [ENDING] : decides });
    }
  }
}

function link(edges: Edges, from: string, to: Iterable<string>): void {
  const known = edges.get(from);
  if (known === undefined) edges.set(from, [...to]);
  else known.push(...to);
}
