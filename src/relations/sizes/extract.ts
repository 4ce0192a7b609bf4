/** From a program with data to cost relations over the measures that matter. */
import { present } from "../../base/errors.js";
import { predecessors, reachable } from "../../base/graph.js";
import type { Span } from "../../base/span.js";
import type { Deadline } from "../../base/tools.js";
import type { CostModel } from "../../core/cost.js";
import { allSubterms, type Program } from "../../core/term.js";
import type { Value } from "../../core/value.js";
import { bareName, type Condition, variablesOf } from "../../logic/formula.js";
import { type Hint, namesUsedBy } from "../../logic/hint.js";
import { mapEnd, splitCalls, withCalls } from "../body.js";
import { Budget, Stuck } from "../extraction/budget.js";
import { printRecurrence } from "../print.js";
import { simplifySystem } from "../simplification/simplify.js";
import {
  bodiesIn,
  type Body,
  callsOf,
  COST,
  type Recurrence,
  recurrenceNamed,
  type RecurrenceSystem,
} from "../system.js";
import { wishOf } from "./abstraction.js";
import { ZERO } from "./formulas.js";
import { LIMITS } from "./limits.js";
import { anatomyOf, type Family, type Measure } from "./measures.js";
import { meaningOf } from "./names.js";
import { type Pricing, pricingOf } from "./pricing.js";
import type { Procedure } from "./procedures.js";
import { followsOnePath, withoutDescent } from "./recursion.js";
import { Relevance } from "./relevance.js";
import { invariantsOf, type Size, sizesOf } from "./sizes.js";
import { slice } from "./slice.js";
import { outputsUsedBy } from "./subjects.js";
import { tidy } from "./tidy.js";
import { type Translation, Translator } from "./translate.js";

export { type Size, sizesOf };

export interface SizeOptions {
  /** Names of sizes that must be parameters of the entry, whether or not the cost depends on them. */
  readonly wanted?: readonly string[];
  readonly hints?: readonly Hint[];
  /** False when only the cost is wanted. */
  readonly result?: boolean;
}

/**
 * Each run of the program is a run of the system's entry at the sizes of its inputs, with `scale` times the cost. If
 * it diverges, the entry makes an endless chain of calls there. The converse does not hold.
 */
export interface SizedSystem {
  readonly kind: "system";
  readonly system: RecurrenceSystem;
  /** One for each parameter of the entry. */
  readonly sizes: readonly Size[];
  readonly invariants: readonly Condition[];
  /** One for each output of the entry after the cost, where it returns. With none, the second output is 0. */
  readonly results: readonly { readonly name: string; readonly meaning: string; of(result: Value): bigint }[];
  readonly scale: bigint;
  /** Negative ticks are charged as 0, so the system's cost is only an upper bound on the program's. */
  readonly overcharges: boolean;
}

export type SizedExtraction = SizedSystem | { readonly kind: "stuck"; readonly reason: string; readonly span: Span };

/** Different systems for one program, coarsest first. Throws `OutOfTime` at the deadline. */
export function* relationsBySize(
  program: Program,
  model: CostModel,
  deadline: Deadline,
  options: SizeOptions = {},
): Generator<SizedExtraction> {
  const { span } = program.term;
  if (model.strategy === "cbn") return yield { kind: "stuck", reason: "sizes are followed only by value", span };
  const seen = new Set<string>();
  try {
    for (const sized of new Extraction(program, model, deadline, options).systems()) {
      const { entry, recurrences } = sized.system;
      const text = [entry, ...recurrences.values()].map((one) => printRecurrence(one, sized.system)).join("\n");
      if (!seen.has(text)) yield sized;
      seen.add(text);
    }
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
    if (seen.size === 0) yield { kind: "stuck", reason: error.message, span: error.span };
  }
}

class Extraction {
  private readonly sizes: readonly Size[];
  private readonly wanted: readonly Size[];
  private readonly hints: readonly Hint[];
  private readonly pricing: Pricing;
  private readonly translator: Translator;
  private readonly budget: Budget;

  constructor(
    private readonly program: Program,
    model: CostModel,
    deadline: Deadline,
    private readonly options: SizeOptions,
  ) {
    const { term } = program;
    const names = (options.wanted ?? []).map(bareName);
    this.sizes = sizesOf(program);
    this.wanted = this.sizes.filter(({ name }) => names.includes(bareName(name)));
    this.budget = new Budget(LIMITS.baseWork + LIMITS.workPerTerm * allSubterms(term).length, deadline, term.span);
    this.hints = options.hints ?? [];
    this.pricing = pricingOf(program, model);
    this.translator = new Translator(program, this.sizes, this.hints, this.pricing, this.budget);
  }

  *systems(): Generator<SizedSystem> {
    const named = [...this.wanted.map(({ name }) => name), ...this.hints.flatMap(namesIn)];
    const wants = (words: string): boolean => named.some((name) => new RegExp(`^(?:${words})\\(`).test(name));
    const greatest = wants("greatest|longest|largest|tallest");
    const least: Family = {
      counts: wants("count") ? "all" : "none",
      greatest,
      trees: wants("height|tallest") ? "both" : "size",
    };
    const coarse = this.systemOver(least);
    const hasTree = coarse.sizes.some(({ measure }) => measure !== null && isTree(measure));
    if (!wants("size|total|largest") && (wants("height") || (hasTree && followsOnePath(coarse.system))))
      yield this.systemOver({ ...least, trees: "height" });
    yield coarse;
    if (least.counts === "none") yield this.systemOver({ ...least, counts: "nodes" });
    yield this.systemOver({ ...least, counts: "all" });
    yield this.systemOver({ ...least, greatest: true, trees: "both" });
  }

  private systemOver(family: Family): SizedSystem {
    const translation = this.translator.translate(family);
    const { entry, roles, measures } = translation;
    const relevance = new Relevance(translation);
    const results = this.options.result === false ? [] : resultsOf(translation, relevance);
    const asked = entry.parameters.filter((name) => this.wanted.some((size) => size.name === wishOf(name)));
    const hinted = [...translation.procedures.values()].flatMap((one) => hintedIn(one, this.hints));
    const roots = [present(entry.outputs[COST]), ...results, ...asked, ...hinted];
    const simplified = (
      live: ReadonlySet<string>,
    ): { system: RecurrenceSystem; origins: ReadonlyMap<string, Procedure> } => {
      const { system, origins } = slice(translation, relevance, live, results);
      const auxiliary = [...origins].flatMap(([name, { loops }]) => (loops ? [] : [name]));
      const options = { auxiliary, budget: this.budget };
      const lean = mapRecurrences(simplifySystem(system, options), tidy);
      return { system: simplifySystem(mapRecurrences(simplifySystem(lean, options), tidy), options), origins };
    };
    // Numbers that come out of data are followed only if some loop has no other reason to end.
    const plain = relevance.liveFrom(roots, new Set());
    const first = simplified(plain);
    const unexplained = withoutDescent(first.system).map(({ name }) => present(first.origins.get(name)));
    const counting = reachable(unexplained, (one) => relevance.calleesOf(one).filter(({ loops }) => !loops));
    const full = relevance.liveFrom(roots, counting);
    const system = marked(full.size > plain.size ? simplified(full).system : first.system);
    const sizes = system.entry.parameters.map((name) =>
      present(
        this.sizes.find((size) => size.name === name),
        name,
      ),
    );
    return {
      kind: "system",
      system: results.length > 0 ? system : { ...system, entry: withBlankResult(system.entry) },
      sizes,
      invariants: invariantsOf(sizes, this.program),
      results: results.map((name) => {
        const measure = present(roles.get(name));
        return {
          name: wishOf(name),
          meaning: meaningOf(measure, "result"),
          of: (value) => measures.valueOf(value, measure),
        };
      }),
      scale: this.pricing.scale,
      overcharges: this.pricing.overcharges,
    };
  }
}

function namesIn(hint: Hint): string[] {
  return [...namesUsedBy(hint), ...outputsUsedBy([hint], hint.functionName)];
}

/** The variables of the procedure that hints speak of. */
function hintedIn({ subject, outputs, name }: Procedure, hints: readonly Hint[]): string[] {
  if (subject === null) return [];
  const used = outputsUsedBy(hints, name);
  const spoken = outputs.filter((output, at) => at === COST || used.has(bareName(wishOf(output))));
  return [...variablesOf(...subject.variables.values()), ...spoken];
}

function isTree(measure: Measure): boolean {
  const { basic } = anatomyOf(measure);
  return basic.kind === "size" && basic.branching;
}

/** The outputs that say how large the result is, or which number it is if that follows from the sizes. */
function resultsOf({ entry, roles }: Translation, relevance: Relevance): string[] {
  return (entry.signature.returns?.kind === "any" ? entry.results : []).filter((name) => {
    const { basic, steps } = anatomyOf(present(roles.get(name)));
    if (steps.some(({ kind }) => kind !== "field")) return false;
    if (basic.kind === "number" || basic.kind === "length") return steps.length === 0 && relevance.isPlain(name);
    return basic.kind === "size" || basic.kind === "height";
  });
}

/** Marks as approximate each recurrence whose arguments may not determine its run. */
function marked(system: RecurrenceSystem): RecurrenceSystem {
  const all = [system.entry, ...system.recurrences.values()];
  const chooses = ({ body }: Recurrence): boolean =>
    bodiesIn(body).some((part) => part.kind === "choice" || (part.kind === "fresh" && part.names.length > 0));
  const callersOf = predecessors(all, ({ body }) => callsOf(body).map(({ callee }) => recurrenceNamed(system, callee)));
  const approximate = reachable(all.filter(chooses), callersOf);
  return mapRecurrences(system, (one) => (approximate.has(one) ? { ...one, approximate: true } : one));
}

function mapRecurrences(system: RecurrenceSystem, image: (one: Recurrence) => Recurrence): RecurrenceSystem {
  const recurrences = new Map([...system.recurrences].map(([name, one]) => [name, image(one)]));
  return { ...system, entry: image(system.entry), recurrences };
}

function withBlankResult(entry: Recurrence): Recurrence {
  const padded = (body: Body): Body => {
    const { calls, end } = splitCalls(body);
    return withCalls(calls, end.kind === "return" ? { ...end, values: [...end.values, ZERO] } : mapEnd(end, padded));
  };
  return { ...entry, outputs: [...entry.outputs, "result"], body: padded(entry.body) };
}
