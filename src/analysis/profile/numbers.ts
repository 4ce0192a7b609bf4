/** A profile at given inputs: from its formulas where they are exact, else from the machine. */
import { checkDeadline, type Deadline, OutOfTime } from "../../base/tools.js";
import { evaluate, TooLarge } from "../../logic/evaluate.js";
import { DEFAULT_FUEL, run } from "../../core/machine/run.js";
import type { Owner } from "./models.js";
import type { Profiled, ProfileRow, Quantity } from "./profile.js";

export interface Tally {
  readonly calls: bigint;
  readonly cost: bigint;
}

/** Null where there is no exact formula and the run is too long. What lies outside any function has no calls. */
export interface Numbers {
  readonly calls: bigint | null;
  readonly cost: bigint | null;
}

type Subject = Pick<Profiled, "program" | "strategy" | "metric">;

/** What the machine charges to each owner, up to where the run stops. */
export function talliesAt(
  { program, strategy, metric }: Subject,
  point: readonly bigint[],
  fuel: number,
  poll?: () => void,
): { finished: boolean; tallies: Map<Owner, Tally> } {
  const { kind, shares } = run(program, point, { strategy, fuel, poll });
  const tallies = new Map<Owner, Tally>();
  for (const [owner, share] of shares)
    tallies.set(owner, { calls: BigInt(share.entries), cost: BigInt(share[metric]) });
  return { finished: kind === "finished", tallies };
}

export function numbersAt(
  subject: Profiled,
  rows: readonly Pick<ProfileRow, "owner" | "calls" | "cost">[],
  point: readonly bigint[],
  deadline: Deadline,
): Numbers[] {
  const values = new Map(subject.program.inputs?.map(({ name }, position) => [name, point[position] ?? 0n]));
  let tallies: ReadonlyMap<Owner, Tally> | undefined;
  const measured = (owner: Owner): Tally | undefined => (tallies ??= wholeRun(subject, point, deadline)).get(owner);
  return rows.map(({ owner, calls, cost }) => ({
    calls: calls && (valueOf(calls, values) ?? measured(owner)?.calls ?? null),
    cost: valueOf(cost, values) ?? measured(owner)?.cost ?? null,
  }));
}

function valueOf({ exact }: Quantity, values: ReadonlyMap<string, bigint>): bigint | null {
  try {
    return exact && evaluate(exact, values).numerator;
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

/** Empty unless the run finishes. */
function wholeRun(subject: Profiled, point: readonly bigint[], deadline: Deadline): ReadonlyMap<Owner, Tally> {
  const { termination } = subject.proof;
  if (termination.status === "refuted" && termination.witness.join() === point.join()) return new Map();
  try {
    const { finished, tallies } = talliesAt(subject, point, DEFAULT_FUEL, () => checkDeadline(deadline));
    return finished ? tallies : new Map();
  } catch (error) {
    if (error instanceof OutOfTime) return new Map();
    throw error;
  }
}
