/** A profile at given inputs: from its formulas where they are exact, else from the machine. */
import { checkDeadline, type Deadline, OutOfTime } from "../../base/tools.js";
import { exactCost } from "../../core/cost.js";
import { DEFAULT_FUEL, run } from "../../core/machine/run.js";
import type { Value } from "../../core/value.js";
import type { Rational } from "../../logic/rational.js";
import type { Analysis, Quantity } from "../analysis.js";
import { meets, valueAt } from "../measure.js";
import { divergesAt } from "../points.js";
import type { Subject } from "../question.js";
import type { Owner } from "./models.js";
import type { ProfileRow } from "./profile.js";

export interface Tally {
  readonly calls: number;
  readonly cost: number;
}

/** Null where there is no exact formula and the run is too long. What lies outside any function has no calls. */
export interface Numbers {
  readonly calls: Rational | null;
  readonly cost: Rational | null;
}

/** What the machine charges to each owner, up to where the run stops. */
export function talliesAt(
  { program, strategy, metric }: Subject,
  point: readonly Value[],
  fuel: number,
  poll?: () => void,
): { finished: boolean; tallies: Map<Owner, Tally> } {
  const { kind, shares } = run(program, point, { strategy, fuel, poll });
  const tallies = new Map<Owner, Tally>();
  for (const [owner, share] of shares) tallies.set(owner, { calls: share.entries, cost: share[metric] });
  return { finished: kind !== "stopped", tallies };
}

export function numbersAt(
  analysis: Analysis,
  rows: readonly Pick<ProfileRow, "owner" | "calls" | "cost">[],
  point: readonly Value[],
  deadline: Deadline,
): Numbers[] {
  const isAssumed = meets(analysis.assumptions, analysis, point);
  let tallies: ReadonlyMap<Owner, Tally> | undefined;
  const numberOf = ({ exact }: Quantity, owner: Owner, column: keyof Tally): Rational | null => {
    const known = exact !== null && isAssumed ? valueAt(exact, analysis, point) : null;
    const tally = known === null ? (tallies ??= wholeRun(analysis, point, deadline)).get(owner) : undefined;
    return tally === undefined ? known : exactCost(tally[column]);
  };
  return rows.map(({ owner, calls, cost }) => ({
    calls: calls && numberOf(calls, owner, "calls"),
    cost: numberOf(cost, owner, "cost"),
  }));
}

/** Empty unless the run finishes. */
function wholeRun(analysis: Analysis, point: readonly Value[], deadline: Deadline): ReadonlyMap<Owner, Tally> {
  if (divergesAt(analysis.termination, point)) return new Map();
  try {
    const { finished, tallies } = talliesAt(analysis, point, DEFAULT_FUEL, () => checkDeadline(deadline));
    return finished ? tallies : new Map();
  } catch (error) {
    if (error instanceof OutOfTime) return new Map();
    throw error;
  }
}
