/** From a slice to the few and small relations that the prover gets. */
import { predecessors, reachable } from "../../base/graph.js";
import { mapEnd, splitCalls, withCalls } from "../body.js";
import type { Budget } from "../extraction/budget.js";
import { Draft } from "../simplification/draft.js";
import { prune } from "../simplification/prune.js";
import { inline, simplifySystem } from "../simplification/simplify.js";
import { bodiesIn, type Body, callsOf, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../system.js";
import { ZERO } from "./formulas.js";
import type { Slice } from "./slice.js";
import { withoutSigns } from "./symmetry.js";
import { tidy } from "./tidy.js";

export function leanSystem({ system: sliced, origins }: Slice, budget: Budget): RecurrenceSystem {
  const auxiliary = [...origins].flatMap(([name, { loops }]) => (loops ? [] : [name]));
  let system = simplifySystem(sliced, { auxiliary, budget });
  // Tidying brings equations together, which the simplifier then solves. That may leave more to tidy.
  for (let round = 0; round < 2 && recurrencesOf(system).some(chooses); round++) {
    const draft = new Draft(mapRecurrences(system, tidy), { auxiliary, budget });
    inline(draft);
    prune(draft);
    system = draft.system;
  }
  return marked(mapRecurrences(withoutSigns(system), tidy));
}

/** The prover expects a result after the cost. */
export function withBlankResult(system: RecurrenceSystem): RecurrenceSystem {
  const padded = (body: Body): Body => {
    const { calls, end } = splitCalls(body);
    return withCalls(calls, end.kind === "return" ? { ...end, values: [...end.values, ZERO] } : mapEnd(end, padded));
  };
  const { entry } = system;
  return { ...system, entry: { ...entry, outputs: [...entry.outputs, "result"], body: padded(entry.body) } };
}

function chooses({ body }: Recurrence): boolean {
  return bodiesIn(body).some((part) => part.kind === "choice" || (part.kind === "fresh" && part.names.length > 0));
}

/** Marks as approximate each recurrence whose arguments may not determine its run. */
function marked(system: RecurrenceSystem): RecurrenceSystem {
  const all = recurrencesOf(system);
  const callersOf = predecessors(all, ({ body }) => callsOf(body).map(({ callee }) => recurrenceNamed(system, callee)));
  const approximate = reachable(all.filter(chooses), callersOf);
  return mapRecurrences(system, (one) => (approximate.has(one) ? { ...one, approximate: true } : one));
}

export function recurrencesOf({ entry, recurrences }: RecurrenceSystem): Recurrence[] {
  return [entry, ...recurrences.values()];
}

function mapRecurrences(system: RecurrenceSystem, image: (one: Recurrence) => Recurrence): RecurrenceSystem {
  const recurrences = new Map([...system.recurrences].map(([name, one]) => [name, image(one)]));
  return { ...system, entry: image(system.entry), recurrences };
}
