/** What a hint on a source function says of recurrences, and where that is not the same claim. */
import { predecessors, reachable } from "../base/graph.js";
import { bareName, type Formula, variable, variablesOf } from "../logic/formula.js";
import { type Hint, namesUsedBy } from "../logic/hint.js";
import { callsOf, outputVariable, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "./system.js";

/** A recurrence of the hint's function. */
export interface Target {
  readonly recurrence: Recurrence;
  /** What the names in the hint's claim stand for there; null if one of them stands for nothing. */
  readonly meaning: {
    readonly inputs: ReadonlyMap<string, Formula>;
    readonly outputs: ReadonlyMap<string, Formula>;
  } | null;
  /** Why the claim there is not the hint. It may still be true and of use. */
  readonly obstacle: string | null;
}

/** The recurrences of all functions that have the hint's name and the variables that it uses. */
export function targetsOf(hint: Hint, recurrences: readonly Recurrence[]): Target[] {
  const named = recurrences.filter(({ origin }) => origin.name === hint.functionName);
  const meant = new Set(named.filter((one) => hasNames(hint, nameable(one))).map(definitionOf));
  return named.filter((one) => meant.has(definitionOf(one))).map((one) => targetOf(hint, one));
}

/** Why the hint could fail at calls that no recurrence stands for, if there are such. */
export function obstacleIn(
  hint: Hint,
  targets: readonly Target[],
  { unsummarised = [] }: RecurrenceSystem,
): string | null {
  const meant = new Set(targets.map(({ recurrence }) => definitionOf(recurrence)));
  const missed = unsummarised.find(
    ({ name, definition, names }) =>
      name === hint.functionName && (meant.size === 0 || meant.has(definition.start.offset) || hasNames(hint, names)),
  );
  return missed?.reason ?? null;
}

/** The source's variables, and the recurrence's own, which a claim on it can use. */
export function nameable(recurrence: Recurrence): string[] {
  return [...new Set([...(recurrence.origin.subject?.names ?? []), ...ownVariables(recurrence).keys()])];
}

/** The recurrence, and all through which it comes to call its function again. A ranking must fall among these. */
export function recursionFrom(start: Recurrence, system: RecurrenceSystem): Set<Recurrence> {
  const calleesOf = ({ body }: Recurrence): Recurrence[] =>
    callsOf(body).map(({ callee }) => recurrenceNamed(system, callee));
  const below = reachable([start], calleesOf);
  const again = [...below].filter(
    (one) => one.origin.name === start.origin.name && definitionOf(one) === definitionOf(start),
  );
  return reachable(again, predecessors(below, calleesOf));
}

function targetOf(hint: Hint, recurrence: Recurrence): Target {
  const { claim, functionName } = hint;
  const { subject } = recurrence.origin;
  const inputs = new Map([...ownVariables(recurrence), ...(subject?.variables ?? [])]);
  const outputs = new Map(
    recurrence.outputs.map((name, at) => [bareName(name), variable(outputVariable(recurrence, at))]),
  );
  const used = namesUsedBy(hint);
  const absent = claim.kind === "ranking" ? undefined : [...variablesOf(claim.left)].find((name) => !outputs.has(name));
  const meaning = absent === undefined && used.every((name) => inputs.has(name)) ? { inputs, outputs } : null;
  const blocked = (obstacle: string | null): Target => ({ recurrence, meaning, obstacle });

  if (subject === undefined) return blocked(`the recurrence ${recurrence.name} is no whole call of a source function`);
  const speaksOfCost = claim.kind !== "ranking" && variablesOf(claim.left).has("cost");
  const obstacle = subject.obstacles[claim.kind] ?? (speaksOfCost ? subject.obstacles.cost : undefined);
  if (obstacle !== undefined) return blocked(obstacle);
  const foreign = used.find((name) => !subject.variables.has(name)) ?? absent;
  return blocked(foreign === undefined ? null : `\`${foreign}\` is not known at every call of ${functionName}`);
}

function ownVariables({ parameters, origin }: Recurrence): Map<string, Formula> {
  const gone = [...(origin.eliminated ?? [])].filter(([, value]) =>
    [...variablesOf(value)].every((name) => parameters.includes(name)),
  );
  const all = [...parameters.map((name) => [name, variable(name)] as const), ...gone];
  return new Map(all.map(([name, value]) => [bareName(name), value]));
}

function definitionOf({ origin }: Recurrence): number {
  return (origin.subject?.definition ?? origin.span).start.offset;
}

function hasNames(hint: Hint, names: readonly string[]): boolean {
  return namesUsedBy(hint).every((name) => names.includes(name));
}
