import { present } from "../base/errors.js";
import { callsOf, type Recurrence, type RecurrenceSystem } from "./system.js";

/** Recurrences that all reach each other. */
export interface Group {
  readonly members: readonly Recurrence[];
  /** False for a single recurrence that does not call itself. */
  readonly recursive: boolean;
}

interface Visit {
  readonly recurrence: Recurrence;
  readonly callees: readonly string[];
  readonly index: number;
  lowest: number;
  next: number;
  open: boolean;
}

/** The groups that the entry reaches, callees first, by Tarjan's algorithm. The entry's own comes last. */
export function groupsOf({ entry, recurrences }: RecurrenceSystem): Group[] {
  const groups: Group[] = [];
  const visits = new Map<string, Visit>();
  const unassigned: Visit[] = [];
  const stack: Visit[] = [];
  const enter = (recurrence: Recurrence): void => {
    const callees = callsOf(recurrence.body).map(({ callee }) => callee);
    const visit = { recurrence, callees, index: visits.size, lowest: visits.size, next: 0, open: true };
    visits.set(recurrence.name, visit);
    unassigned.push(visit);
    stack.push(visit);
  };
  enter(entry);
  for (let visit = stack.at(-1); visit !== undefined; visit = stack.at(-1)) {
    const callee = visit.callees[visit.next];
    if (callee !== undefined) {
      const seen = visits.get(callee);
      if (seen === undefined) enter(present(recurrences.get(callee), `the recurrence ${callee}`));
      else {
        if (seen.open) visit.lowest = Math.min(visit.lowest, seen.lowest);
        visit.next++;
      }
      continue;
    }
    stack.pop();
    if (visit.lowest < visit.index) continue;
    const members = unassigned.splice(unassigned.lastIndexOf(visit));
    for (const member of members) member.open = false;
    const recursive = members.length > 1 || visit.callees.includes(visit.recurrence.name);
    groups.push({ members: members.map(({ recurrence }) => recurrence), recursive });
  }
  return groups;
}
