import { components } from "../base/graph.js";
import { callsOf, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "./system.js";

/** Recurrences that all reach each other. */
export interface Group {
  readonly members: readonly Recurrence[];
  /** False for a single recurrence that does not call itself. */
  readonly recursive: boolean;
}

/** The groups that the entry reaches, callees first. The entry's own comes last. */
export function groupsOf(system: RecurrenceSystem): Group[] {
  const calleesOf = ({ body }: Recurrence): Recurrence[] =>
    callsOf(body).map(({ callee }) => recurrenceNamed(system, callee));
  return components([system.entry], calleesOf).map(({ members, cyclic }) => ({ members, recursive: cyclic }));
}
