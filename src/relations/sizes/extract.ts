/** From a program with data to cost relations over the measures that matter. */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import type { Span } from "../../base/span.js";
import type { Deadline } from "../../base/tools.js";
import type { CostModel } from "../../core/cost.js";
import { allSubterms, type Program } from "../../core/term.js";
import { holdsFunction, resultType } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import { bareName, type Condition, sortOf, variablesOf } from "../../logic/formula.js";
import { type Hint, namesUsedBy } from "../../logic/hint.js";
import { Budget, Stuck } from "../extraction/budget.js";
import { printRecurrence } from "../print.js";
import { COST, type RecurrenceSystem } from "../system.js";
import { wishOf } from "./abstraction.js";
import { leanSystem, recurrencesOf, withBlankResult } from "./lean.js";
import { LIMITS } from "./limits.js";
import { anatomyOf, belongsTo, type Family } from "./measures.js";
import { meaningOf } from "./names.js";
import { type Pricing, pricingOf } from "./pricing.js";
import type { Procedure } from "./procedures.js";
import { subtreesFollowed, withoutDescent } from "./recursion.js";
import { Relevance } from "./relevance.js";
import { invariantsOf, type Size, sizesOf } from "./sizes.js";
import { slice } from "./slice.js";
import { outputsUsedBy } from "./subjects.js";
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
      const text = recurrencesOf(sized.system)
        .map((one) => printRecurrence(one, sized.system))
        .join("\n");
      if (!seen.has(text)) yield sized;
      seen.add(text);
    }
  } catch (error) {
    if (!(error instanceof Stuck)) throw error;
    if (seen.size === 0) yield { kind: "stuck", reason: error.message, span: error.span };
  }
}

/** The variables that matter, among those for one family of measures. */
interface Choice {
  readonly translation: Translation;
  readonly relevance: Relevance;
  /** The outputs of the entry that are kept beside the cost. */
  readonly results: readonly string[];
  readonly live: ReadonlySet<string>;
}

class Extraction {
  private readonly sizes: readonly Size[];
  private readonly wanted: readonly string[];
  private readonly hints: readonly Hint[];
  private readonly pricing: Pricing;
  private readonly translator: Translator;
  private readonly budget: Budget;
  /** The places of the loops that have no reason to end but their tests of numbers. */
  private counting = new Set<Span>();

  constructor(
    private readonly program: Program,
    model: CostModel,
    deadline: Deadline,
    private readonly options: SizeOptions,
  ) {
    const { term } = program;
    this.sizes = sizesOf(program);
    this.wanted = (options.wanted ?? []).map(bareName);
    this.hints = options.hints ?? [];
    this.budget = new Budget(LIMITS.baseWork + LIMITS.workPerTerm * allSubterms(term).length, deadline, term.span);
    this.pricing = pricingOf(program, model);
    this.translator = new Translator(program, this.sizes, this.hints, this.pricing, this.budget);
  }

  *systems(): Generator<SizedSystem> {
    const named = [...this.wanted, ...this.hints.flatMap(namesIn)];
    const wants = (...words: string[]): boolean =>
      words.some((word) => named.some((name) => name.startsWith(`${word}(`)));
    const least: Family = {
      counts: wants("count") ? "all" : "none",
      greatest: wants("greatest", "longest", "largest", "tallest"),
      trees: wants("height", "tallest") ? "both" : "size",
    };
    const { choice, sized: coarse } = this.coarsest(least);
    const followed = subtreesFollowed(coarse.system);
    const hasTree = coarse.sizes.some(({ name }) => name.startsWith("size("));
    const suitsHeights = hasTree && followed.includes(1) && followed.every((count) => count <= 1);
    if (!wants("size", "total", "largest") && (wants("height") || suitsHeights))
      yield this.systemOf(this.choose(this.translator.translate({ ...least, trees: "height" })));
    yield coarse;
    const spare = this.choose(choice.translation, choice.relevance, true);
    if ([...choice.live].some((name) => sortOf(name) === "Int" && !spare.live.has(name))) yield this.systemOf(spare);
    const nodes: Family = least.counts === "none" ? { ...least, counts: "nodes" } : least;
    yield* this.refine(least, nodes);
    yield* this.refine(nodes, { ...least, counts: "all" });
    yield* this.refine(least, { ...least, greatest: true, trees: followed.includes(1) ? "both" : least.trees });
  }

  /** Numbers that come out of data are followed only where some loop has no other reason to end. */
  private coarsest(family: Family): { choice: Choice; sized: SizedSystem } {
    const plain = this.choose(this.translator.translate(family));
    const sized = this.systemOf(plain);
    this.counting = new Set(withoutDescent(sized.system).map(({ origin }) => origin.span));
    const full = this.choose(plain.translation, plain.relevance);
    return { choice: full, sized: full.live.size > plain.live.size ? this.systemOf(full) : sized };
  }

  /** The system for the finer family, unless no measure that it adds matters. */
  private *refine(coarse: Family, fine: Family): Generator<SizedSystem> {
    if (this.translator.measuresMet.every((one) => belongsTo(coarse, one) || !belongsTo(fine, one))) return;
    const choice = this.choose(this.translator.translate(fine));
    const added = [...choice.translation.roles].filter(([, measure]) => !belongsTo(coarse, measure));
    if (added.some(([name]) => choice.live.has(name))) yield this.systemOf(choice);
  }

  private choose(translation: Translation, relevance = new Relevance(translation), sparing = false): Choice {
    const { entry } = translation;
    const all = [...translation.procedures.values()];
    const hasResult = !sparing && this.options.result !== false && !holdsFunction(resultType(this.program.term.type));
    const results = hasResult ? resultsOf(translation, relevance) : [];
    const asked = entry.parameters.filter((name) => this.wanted.includes(bareName(wishOf(name))));
    const roots = [
      present(entry.outputs[COST]),
      ...results,
      ...asked,
      ...all.flatMap((one) => hintedIn(one, this.hints)),
    ];
    const counting = reachable(
      all.filter(({ span }) => this.counting.has(span)),
      (one) => relevance.calleesOf(one).filter(({ loops }) => !loops),
    );
    return { translation, relevance, results, live: relevance.liveFrom(roots, counting, sparing) };
  }

  private systemOf({ translation, relevance, results, live }: Choice): SizedSystem {
    const { roles, measures } = translation;
    const system = leanSystem(slice(translation, relevance, live, results), this.budget);
    const sizeNamed = (name: string): Size => present(this.sizes.find((size) => size.name === name));
    const sizes = system.entry.parameters.map(sizeNamed);
    return {
      kind: "system",
      system: results.length > 0 ? system : withBlankResult(system),
      sizes,
      invariants: invariantsOf(sizes, this.program),
      results: results.map((name) => {
        const measure = present(roles.get(name));
        const of = (value: Value): bigint => measures.valueOf(value, measure);
        return { name: wishOf(name), meaning: meaningOf(measure, "result"), of };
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

/** The outputs that say how large the result is, or which number it is if that follows from the sizes. */
function resultsOf({ entry, roles }: Translation, relevance: Relevance): string[] {
  return entry.results.filter((name) => {
    const { basic, steps } = anatomyOf(present(roles.get(name)));
    if (basic.kind === "number" || basic.kind === "length") return steps.length === 0 && relevance.isPlain(name);
    return (basic.kind === "size" || basic.kind === "height") && steps.every(({ kind }) => kind === "field");
  });
}
