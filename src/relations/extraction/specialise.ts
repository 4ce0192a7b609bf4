import type { CostModel } from "../../core/cost.js";
import type { Span } from "../../base/span.js";
import type { Input, Term } from "../../core/term.js";
import { Stuck } from "./budget.js";
import type { Context } from "./calls.js";
import { evaluateBody } from "./evaluate.js";
import type { Workshop } from "./generalise.js";
import { Growth, Restart } from "./growth.js";
import { emptyProcedure, cyclesOf, type Procedure } from "./procedure.js";
import { leadingLambdas } from "./scope.js";
import { siteOf, type Specialisation, Specialisations } from "./specialisation.js";
import { Sum } from "./sum.js";

/** The program as procedures, of which this gives the entry. */
export function specialise(workshop: Workshop, model: CostModel, term: Term, inputs: readonly Input[]): Procedure {
  const growth = new Growth(workshop);
  const identity = identityProcedure(term.span);

  /** Evaluates the entry and all that it calls, and starts again whenever a closure is found to grow. */
  const attempt = (staged: ReadonlySet<string>): { entry: Procedure; all: Specialisation[] } => {
    for (;;) {
      const specialisations = new Specialisations(workshop, growth);
      const entry = specialisations.entry(term, inputs, model.strategy);
      const evaluate = (pending: Specialisation): void => {
        specialisations.pending.delete(pending);
        evaluateBody(context, pending, pending === entry ? model.evaluate(term) + model.input * inputs.length : 0);
      };
      const context: Context = { ...workshop, model, growth, specialisations, identity, staged, evaluate };
      try {
        for (const pending of specialisations.pending) evaluate(pending);
        return { entry: entry.procedure, all: specialisations.all() };
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
      }
    }
  };

  const { entry, all } = attempt(new Set());
  const staged = model.strategy === "cbv" ? stagedSites(entry, all) : new Set<string>();
  try {
    return staged.size === 0 ? entry : attempt(staged).entry;
  } catch (error) {
    if (error instanceof Stuck) return entry;
    throw error;
  }
}

/**
 * The sites where a `fix` gets more arguments than it has parameters, though it never calls itself with that many. A
 * recurrence for such a call would only repeat the first step of building the function and then applying it.
 */
function stagedSites(entry: Procedure, all: readonly Specialisation[]): Set<string> {
  const cyclic = cyclesOf(entry);
  const overApplied = all.filter(
    ({ head, args, replayed, procedure }) =>
      procedure.recursion &&
      head.kind === "closure" &&
      replayed === null &&
      args.length > Math.max(1, leadingLambdas(head.term).length),
  );
  const sites = new Set(overApplied.map(siteOf));
  for (const one of overApplied) if (cyclic.has(one.procedure)) sites.delete(siteOf(one));
  return sites;
}

function identityProcedure(span: Span): Procedure {
  const identity = { name: "value", sourceName: "value", span, recursion: false, hasExits: false };
  return {
    ...emptyProcedure(identity, [{ id: "p0", name: "x", role: "own" }]),
    outputs: ["cost", "result"],
    body: { calls: [], end: { kind: "return", values: [Sum.ZERO, Sum.variable("p0")] } },
  };
}
