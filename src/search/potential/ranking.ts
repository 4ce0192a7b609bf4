/**
 * Lexicographic rankings by linear programming, after Alias, Darte, Feautrier and Gonnord: each component makes as
 * many of the remaining calls fall as it can, and lets none of them rise.
 */
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import { normalise } from "../arithmetic/normalise.js";
import { toFormula } from "../arithmetic/readback.js";
import { type Form, fractionOf, ONE } from "./linear/form.js";
import { LinearProgram } from "./linear/program.js";
import type { Norms } from "./norms.js";
import { firstUnknowns } from "./regions/affine.js";
import type { Version } from "./regions/cases.js";
import { evaluateAll, scopeOf } from "./regions/evaluate.js";
import { FIXED, Goal, requireNonNegative } from "./regions/positivity.js";
import type { Region } from "./regions/region.js";
import type { Flow } from "./versions.js";
import type { Work } from "./work.js";

const MISS_WEIGHT = 10_000;
const CONSTANT_WEIGHT = 0.1;

/** One case of a call within the group, with 1 and the norms on each side. */
interface Transition {
  readonly region: Region;
  readonly from: Version;
  readonly to: Version;
  readonly before: readonly Form[];
  readonly after: readonly Form[];
}

export type Ranking = ReadonlyMap<Version, readonly Formula[]>;

export function guessRanking(flow: Flow, norms: Norms, work: Work): Ranking | null {
  const ranking = new Map(flow.versions.map((version) => [version, [] as Formula[]]));
  for (let left = transitionsOf(flow, norms); left.length > 0;) {
    const program = new LinearProgram(work);
    const columns = new Map(
      flow.versions.map((version) => [
        version,
        [program.column(CONSTANT_WEIGHT), ...norms(version).map(() => program.column(1))],
      ]),
    );
    const misses = left.map(({ region, from, to, before, after }) => {
      const miss = program.column(MISS_WEIGHT);
      program.require({ columns: [miss], coefficients: [-1], constant: 1 });
      const fall = new Goal().add(FIXED, ONE, -1).add(miss, ONE);
      columns.get(from)?.forEach((column, index) => fall.add(column, present(before[index])));
      columns.get(to)?.forEach((column, index) => fall.add(column, present(after[index]), -1));
      requireNonNegative(program, region, fall);
      return miss;
    });
    const solution = program.solve();
    const remaining = left.filter((_, index) => (solution?.[misses[index] ?? 0] ?? 1) > 1e-6);
    if (solution === null || remaining.length === left.length) return null;
    left = remaining;
    const parts = flow.versions.map((version) => {
      const sizes = [Polynomial.ONE, ...norms(version).map(({ formula }) => normalise(formula))];
      const weights = present(columns.get(version)).map((column) => fractionOf(solution[column] ?? 0));
      return Polynomial.sum(sizes.map((size, index) => size.scaled(present(weights[index]))));
    });
    const scale = parts.reduce((common, part) => common * part.scaled(common).denominator, 1n);
    flow.versions.forEach((version, index) =>
      ranking.get(version)?.push(toFormula(present(parts[index]).scaled(scale), version.recurrence.parameters)),
    );
  }
  return ranking;
}

function transitionsOf(flow: Flow, norms: Norms): Transition[] {
  const sizes = (region: Region, version: Version, args: readonly Form[]): ReturnType<typeof evaluateAll> =>
    evaluateAll(
      region,
      norms(version).map(({ formula }) => formula),
      scopeOf(version.recurrence.parameters, args),
    );
  return flow.versions.flatMap((from) =>
    flow.sites(from).flatMap((site) => {
      const to = flow.target(site);
      if (to === undefined) return [];
      return sizes(site.before, from, firstUnknowns(from.recurrence.parameters.length)).flatMap(([part, before]) =>
        sizes(part, to, site.args).map(([region, after]) => ({
          region,
          from,
          to,
          before: [ONE, ...before],
          after: [ONE, ...after],
        })),
      );
    }),
  );
}
