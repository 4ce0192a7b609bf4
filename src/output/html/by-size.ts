/** The plot for data: against a measure, the dearest run that was found and the most that the bound allows. */
import type { Analysis } from "../../analysis/analysis.js";
import { measure, meets, valueAt } from "../../analysis/measure.js";
import { constantSizes } from "../../analysis/question.js";
import { inputsAt } from "../../analysis/samples.js";
import { present } from "../../base/errors.js";
import type { Value } from "../../core/value.js";
import { bareName, type Formula, variablesOf } from "../../logic/formula.js";
import { heightOf, refutationOf, type Series, type Spot, type View } from "./series.js";

const LARGEST_SIZE = 24;
/** In machine steps. The first size at which no run ends is the last. */
const RUN_FUEL = 200_000;

/** Null where the entry has nothing to measure. */
export function plotBySize(analysis: Analysis): { view: Pick<View, "axis" | "end">; series: Series } | null {
  const { sizes, cost, domain, bound, assumptions } = analysis;
  const upper = domain?.cost.upper ?? cost.upper;
  const claim = bound?.isClass === false ? bound.formula : null;
  const growing = sizes.filter(({ name }) => !constantSizes(analysis).includes(name));
  const named = variablesOf(...[upper, claim].filter((formula) => formula !== null));
  const used = growing.filter(({ name }) => named.has(name));
  const shown = used.length > 0 ? used : growing.filter(({ input }, at) => growing[at - 1]?.input !== input);
  if (shown.length === 0) return null;
  const placeOf = (inputs: readonly Value[]): number =>
    Math.max(...shown.map(({ input, of }) => Math.abs(Number(present(of)(present(inputs[input]))))));

  const [runs, proved, claimed] = [new Highest(), new Highest(), new Highest()];
  for (let size = 0, ended = true; size <= LARGEST_SIZE && ended; size++) {
    const tuples = [...inputsAt(analysis, size)].filter((inputs) =>
      meets([...assumptions, ...(domain?.when ?? [])], analysis, inputs),
    );
    ended = tuples.length === 0;
    for (const inputs of tuples) {
      const x = placeOf(inputs);
      if (x > LARGEST_SIZE) continue;
      const height = (formula: Formula | null): number | null =>
        heightOf(formula && valueAt(formula, analysis, inputs));
      const run = measure(analysis, inputs, RUN_FUEL);
      ended ||= run !== null;
      runs.add(x, heightOf(run?.cost ?? null));
      proved.add(x, height(upper));
      claimed.add(x, height(claim));
    }
  }
  const refutation = refutationOf(analysis);
  const counterexample = refutation && { x: placeOf(refutation.witness), y: heightOf(refutation.cost) };
  const series = { runs: runs.spots(), proved: proved.spots(), claimed: claimed.spots(), stopped: [], counterexample };
  const end = Math.max(1, counterexample?.x ?? 0, ...[...series.runs, ...series.proved].map(([x]) => x));
  const names = shown.map(({ name }) => bareName(name)).join(", ");
  return { view: { axis: shown.length === 1 ? names : `the largest of ${names}`, end: BigInt(end) }, series };
}

/** The greatest height seen at each place. */
class Highest {
  private readonly heights = new Map<number, number>();

  add(x: number, y: number | null): void {
    if (y !== null) this.heights.set(x, Math.max(y, this.heights.get(x) ?? y));
  }

  spots(): Spot[] {
    return [...this.heights].sort(([left], [right]) => left - right);
  }
}
