/**
 * Forgets the variables that are not live. A test that reads one becomes a choice, and a constraint that reads one
 * goes, so every run stays a run. A call goes only if it is sure to return and nothing reads its outputs.
 */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { type Condition, type Formula, substitute, substituteCondition, variable } from "../../logic/formula.js";
import { Names } from "../names.js";
import { type Body, COST, mapOrigin, type Recurrence, type RecurrenceSystem } from "../system.js";
import { wishOf } from "./abstraction.js";
import { ZERO } from "./formulas.js";
import type { Procedure } from "./procedures.js";
import { type Relevance, variablesIn } from "./relevance.js";
import type { Translation } from "./translate.js";

export interface Slice {
  readonly system: RecurrenceSystem;
  /** What each recurrence was made from, by its name. */
  readonly origins: ReadonlyMap<string, Procedure>;
}

/** The entry has the cost and the `results` as its outputs. */
export function slice(
  { entry, procedures, limits, unsummarised }: Translation,
  relevance: Relevance,
  live: ReadonlySet<string>,
  results: readonly string[],
): Slice {
  const reached = [...reachable([entry], relevance.calleesOf)];
  const supply = new Names();
  const ranked = [...reached.filter(({ loops }) => loops), ...reached.filter(({ loops }) => !loops)];
  const names = new Map(ranked.map((procedure) => [procedure, supply.fresh(procedure.name)]));
  const shared = [...limits].filter((name) => live.has(name));
  const passed = ({ parameters }: Procedure): number[] =>
    [...parameters.keys()].filter((at) => live.has(present(parameters[at])) && !limits.has(present(parameters[at])));
  const returned = (procedure: Procedure): number[] => {
    const { outputs } = procedure;
    if (procedure === entry) return [COST, ...results.map((name) => outputs.indexOf(name))];
    return [...outputs.keys()].filter((at) => at === COST || live.has(present(outputs[at])));
  };

  const recurrenceOf = (procedure: Procedure): Recurrence => {
    const variables = new Names();
    const renaming = new Map<string, Formula>();
    const declare = (name: string): string => {
      const given = variables.fresh(wishOf(name));
      renaming.set(name, variable(given));
      return given;
    };
    const isKnown = (test: Condition): boolean => variablesIn(test).every((name) => renaming.has(name));
    const outputs = returned(procedure);
    // A cost that nobody reads is one that the callers have paid as a constant.
    const paid = procedure !== entry && !live.has(present(procedure.outputs[COST]));
    const bodyOf = (body: Body): Body => {
      switch (body.kind) {
        case "return": {
          const valueAt = (at: number): Formula => (at === COST && paid ? ZERO : present(body.values[at]));
          return { kind: "return", values: outputs.map((at) => substitute(valueAt(at), renaming)) };
        }
        case "branch": {
          const test = isKnown(body.test) ? substituteCondition(body.test, renaming) : null;
          const [yes, no] = [bodyOf(body.yes), bodyOf(body.no)];
          return test === null ? { kind: "choice", options: [yes, no] } : { kind: "branch", test, yes, no };
        }
        case "choice":
          return { kind: "choice", options: body.options.map(bodyOf) };
        case "fresh": {
          const own = new Set(body.names);
          const kept = body.constraints.filter((test) => {
            const mentioned = variablesIn(test);
            const anchored = mentioned.some((name) => !own.has(name));
            return mentioned.every((name) => (own.has(name) ? anchored || live.has(name) : renaming.has(name)));
          });
          const used = new Set(kept.flatMap(variablesIn));
          const fresh = body.names.filter((name) => live.has(name) || used.has(name)).map(declare);
          const constraints = kept.map((test) => substituteCondition(test, renaming));
          const next = bodyOf(body.next);
          return fresh.length + constraints.length === 0 ? next : { kind: "fresh", names: fresh, constraints, next };
        }
        case "call": {
          const callee = present(procedures.get(body.call.callee));
          const { args, binds } = body.call;
          if (!relevance.needed.has(callee) && !binds.some((name) => live.has(name))) return bodyOf(body.next);
          const given = [...passed(callee).map((at) => present(args[at])), ...shared.map(variable)];
          const call = {
            callee: present(names.get(callee)),
            args: given.map((argument) => substitute(argument, renaming)),
            binds: returned(callee).map((at) => declare(present(binds[at]))),
            speculative: false,
          };
          return { kind: "call", call, next: bodyOf(body.next) };
        }
      }
    };
    const own = [...passed(procedure).map((at) => present(procedure.parameters[at])), ...shared];
    const parameters = (procedure === entry ? entry.parameters.filter((name) => live.has(name)) : own).map(declare);
    const labels = new Names();
    const { name, span, fixes, subject } = procedure;
    const origin = subject === null ? { name, span, fixes } : { name, span, fixes, subject };
    return {
      name: present(names.get(procedure)),
      parameters,
      outputs: outputs.map((at) => labels.fresh(wishOf(present(procedure.outputs[at])))),
      body: bodyOf(present(procedure.body)),
      origin: mapOrigin(origin, (formula) => substitute(formula, renaming)),
    };
  };

  const recurrences = reached.filter((procedure) => procedure !== entry).map(recurrenceOf);
  return {
    system: {
      entry: recurrenceOf(entry),
      recurrences: new Map(recurrences.map((one) => [one.name, one])),
      unsummarised,
    },
    origins: new Map([...names].map(([procedure, name]) => [name, procedure])),
  };
}
