import type { Span } from "../../base/span.js";
import type { CostModel } from "../../core/cost.js";
import type { Input, Term } from "../../core/term.js";
import { number, variable } from "../../logic/formula.js";
import { groupsOf } from "../groups.js";
import type { Recurrence, RecurrenceSystem } from "../system.js";
import { Stuck } from "./budget.js";
import { type Context, IDENTITY, outputsOf } from "./calls.js";
import { evaluateBody } from "./evaluate.js";
import type { Session } from "./generalise.js";
import { Growth, Restart } from "./growth.js";
import { leadingLambdas } from "./scope.js";
import { siteOf, type Specialisation, Specialisations } from "./specialisation.js";
import type { Subjects } from "./subjects.js";

/** A recurrence for each specialisation, under names that are only distinct. */
export interface Specialised {
  readonly system: RecurrenceSystem;
  /** Undefined for the identity. */
  readonly specialisationOf: (recurrence: string) => Specialisation | undefined;
}

export function specialise(
  session: Session,
  subjects: Subjects,
  model: CostModel,
  term: Term,
  inputs: readonly Input[],
): Specialised {
  const growth = new Growth(session);

  /** Evaluates the entry and all that it calls, and starts again whenever a closure is found to grow. */
  const attempt = (staged: ReadonlySet<string>): Specialised => {
    for (;;) {
      const specialisations = new Specialisations(session, growth);
      const entry = specialisations.entry(term, inputs, model.strategy);
      const evaluate = (pending: Specialisation): void => {
        specialisations.pending.delete(pending);
        evaluateBody(context, pending, pending === entry ? model.evaluate(term) + model.input * inputs.length : 0);
      };
      const context: Context = {
        ...session,
        model,
        growth,
        subjects,
        specialisations,
        staged,
        inlined: new Set(),
        evaluate,
      };
      try {
        for (const pending of specialisations.pending) evaluate(pending);
        return collect(context, entry);
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
      }
    }
  };

  const plain = attempt(new Set());
  const staged = model.strategy === "cbv" ? stagedSites(plain) : new Set<string>();
  try {
    return staged.size === 0 ? plain : attempt(staged);
  } catch (error) {
    if (error instanceof Stuck) return plain;
    throw error;
  }
}

function collect({ specialisations, subjects, inlined }: Context, entry: Specialisation): Specialised {
  const recurrenceOf = (one: Specialisation): Recurrence => {
    const subject = one === entry ? null : subjects.subjectOf(one, specialisations.unsteadyNames);
    const origin = { name: one.sourceName, span: one.span, fixes: [...one.fixes], ...(subject && { subject }) };
    return {
      name: one.name,
      parameters: one.parameters.map(({ id }) => id),
      outputs: outputsOf(one),
      body: one.body,
      origin,
    };
  };
  const others = [...specialisations.byName.values()].filter((one) => one !== entry).map(recurrenceOf);
  const recurrences = new Map([identity(entry.span), ...others].map((one) => [one.name, one]));
  return {
    system: { entry: recurrenceOf(entry), recurrences, unsummarised: subjects.unsummarised(inlined) },
    specialisationOf: (name) => specialisations.byName.get(name),
  };
}

/**
 * The sites where a `fix` gets more arguments than it has parameters, though it never calls itself with that many. A
 * recurrence for such a call would only repeat the first step of building the function and then applying it.
 */
function stagedSites({ system, specialisationOf }: Specialised): Set<string> {
  const overAppliedAt = (name: string): string[] => {
    const one = specialisationOf(name);
    if (one?.isRecursion !== true || one.head.kind !== "closure" || one.replayed !== null) return [];
    return one.args.length > Math.max(1, leadingLambdas(one.head.term).length) ? [siteOf(one)] : [];
  };
  const sites = new Set([...system.recurrences.keys()].flatMap(overAppliedAt));
  if (sites.size === 0) return sites;
  for (const { members } of groupsOf(system).filter(({ recursive }) => recursive)) {
    for (const site of members.flatMap(({ name }) => overAppliedAt(name))) sites.delete(site);
  }
  return sites;
}

function identity(span: Span): Recurrence {
  const body = { kind: "return", values: [number(0), variable("x")] } as const;
  return {
    name: IDENTITY,
    parameters: ["x"],
    outputs: ["cost", "result"],
    body,
    origin: { name: IDENTITY, span, fixes: [] },
  };
}
