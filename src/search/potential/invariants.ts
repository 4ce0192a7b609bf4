/**
 * Linear relations between the parameters and the results of a group, by iteration on polyhedra with widening, after
 * Cousot and Halbwachs. There is one polyhedron for each class of results.
 */
import { present } from "../../base/errors.js";
import { postOrder } from "../../base/graph.js";
import { type Condition, sortOf } from "../../logic/formula.js";
import type { Fact } from "../../proof/claims.js";
import { callsOf, outputVariable, type Recurrence } from "../../relations/system.js";
import { classesOf, type Fineness } from "./classes.js";
import { LIMITS } from "./limits.js";
import { combination, type Form, vectorOf } from "./linear/form.js";
import { axis, type Frame, inequalitiesOf, opposite, Polyhedron, satisfies, type Vector } from "./linear/polyhedron.js";
import { conditionOf, firstUnknowns } from "./regions/affine.js";
import { casesOf, entrance, type Site, type Version, type Walk } from "./regions/cases.js";
import { evaluateAll, inTurn } from "./regions/evaluate.js";
import type { Region } from "./regions/region.js";
import { versionAt } from "./versions.js";

/** The parameters and results seen so far in one class. */
interface Piece {
  readonly constraints: Frame;
  readonly shape: Polyhedron;
  /** How often it has grown since it last gained a dimension. */
  readonly joins: number;
  /** Constraints of earlier iterates, which widening keeps as long as they hold. */
  readonly earlier: readonly Vector[];
}

export function guessInvariants(
  versions: readonly Version[],
  wanted: (recurrence: Recurrence) => readonly number[],
  fineness: Fineness,
  walk: Walk,
): Fact[] {
  const summaries = new Map(
    versions.map((version) => [version, new Summary(version, wanted(version.recurrence), fineness, walk)]),
  );
  const callees = ({ recurrence }: Version): Version[] => {
    const names = callsOf(recurrence.body).map(({ callee }) => callee);
    return versions.filter((other) => names.includes(other.recurrence.name));
  };
  const order = postOrder(versions.toReversed(), callees);
  const readers = new Map(versions.map((version) => [version, new Set<Version>()]));
  const stale = new Set(order);
  while (stale.size > 0) {
    for (const [position, version] of order.entries()) {
      if (!stale.delete(version)) continue;
      const suppose = (region: Region, site: Site): Region[] => {
        const target = versionAt(versions, site);
        if (target === undefined) return [region];
        readers.get(target)?.add(version);
        return present(summaries.get(target)).at(region, site);
      };
      const closesCycle = (): boolean =>
        [...present(readers.get(version))].some((reader) => order.indexOf(reader) <= position);
      const summary = present(summaries.get(version));
      const seen = summary.unfold(suppose);
      if (summary.absorb(seen, closesCycle() ? LIMITS.wideningDelay : LIMITS.patientDelay))
        readers.get(version)?.forEach((reader) => stale.add(reader));
    }
  }
  return [...summaries.values()].flatMap((summary) => summary.facts());
}

function within(region: Region, { lines, rays }: Frame, forms: readonly Form[]): Region[] {
  return lines
    .reduce((regions, line) => regions.flatMap((part) => part.zero(combination(line, forms))), [region])
    .flatMap((part) => part.all(rays.map((ray) => combination(ray, forms))));
}

function union(frames: readonly Frame[]): Frame {
  return { lines: frames.flatMap(({ lines }) => lines), rays: frames.flatMap(({ rays }) => rays) };
}

/** Whether it says that one of several sizes is positive. There are many such, and they bound nothing. */
function isDisjunction([offset = 0, ...slopes]: Vector): boolean {
  return offset < 0 && slopes.every((slope) => slope >= 0) && slopes.filter(Boolean).length > 1;
}

/** What is supposed of one version. Its vectors are over the parameters and then the outputs that are wanted. */
class Summary {
  private readonly names: readonly string[];
  /** That the naturals are at least 0. */
  private readonly signs: readonly Vector[];
  private readonly classes: readonly Frame[];
  private readonly pieces: (Piece | undefined)[] = [];

  constructor(
    private readonly version: Version,
    private readonly outputs: readonly number[],
    private readonly fineness: Fineness,
    private readonly walk: Walk,
  ) {
    const { recurrence } = version;
    this.names = [...recurrence.parameters, ...outputs.map((output) => outputVariable(recurrence, output))];
    this.signs = this.names.flatMap((name, index) => (sortOf(name) === "Nat" ? [axis(index + 1)] : []));
    this.classes = classesOf(walk.knowledge, recurrence, outputs, fineness);
  }

  at(region: Region, { args, outputs }: Site): Region[] {
    if (this.outputs.length === 0) return [region];
    const forms = [...args, ...this.outputs.map((output) => present(outputs[output]))];
    return this.pieces.flatMap((piece) => (piece ? within(region, piece.constraints, forms) : []));
  }

  /** What one unfolding gives in each class. */
  unfold(suppose: NonNullable<Walk["suppose"]>): Frame[] {
    const { version, outputs, classes, walk } = this;
    if (outputs.length === 0) return [];
    const { parameters, outputs: names } = version.recurrence;
    const ends = casesOf(version, { ...walk, suppose }).flatMap(({ region, scope, values }) =>
      evaluateAll(
        region,
        outputs.map((output) => present(values[output])),
        scope,
      ).flatMap(([inner, forms]) =>
        inTurn(inner, forms, (before, form, at) => [before.linear(form, sortOf(present(names[outputs[at] ?? 0])))]),
      ),
    );
    return classes.map((guard) =>
      union(
        ends.flatMap(([region, results]) => {
          const forms = [...firstUnknowns(parameters.length), ...results];
          return within(region, guard, forms).map(({ shape }) => shape.image(forms.map(vectorOf)));
        }),
      ),
    );
  }

  /** Whether any piece had to grow. */
  absorb(seen: readonly Frame[], delay: number): boolean {
    const grown = seen.map((frame, index) => this.join(this.pieces[index], frame, present(this.classes[index]), delay));
    const changed = grown.some((piece, index) => piece !== this.pieces[index]);
    this.pieces.splice(0, Infinity, ...grown);
    return changed;
  }

  private join(old: Piece | undefined, seen: Frame, guard: Frame, delay: number): Piece | undefined {
    const [{ work }, { length }] = [this.walk, this.names];
    const before = old ? inequalitiesOf(old.constraints) : [];
    if (seen.rays.length === 0 || (old && before.every((constraint) => satisfies(seen, constraint)))) return old;
    const hull = Polyhedron.constraints(work, length, old ? union([old.shape, seen]) : seen);
    const joins = old?.constraints.lines.length === hull.lines.length ? old.joins + 1 : 0;
    const kept = [...(old?.earlier ?? this.thresholds()), ...before.filter((constraint) => this.isSimple(constraint))];
    const earlier = [...new Map(kept.map((constraint) => [constraint.join(), constraint])).values()].filter(
      (constraint) => satisfies(seen, constraint),
    );
    const rays = joins > delay ? earlier : hull.rays.filter((ray) => !isDisjunction(ray));
    const shape = Polyhedron.of(work, length, union([guard, { lines: hull.lines, rays: [...this.signs, ...rays] }]));
    return { constraints: Polyhedron.constraints(work, length, shape), shape, joins, earlier };
  }

  /** Relations that often hold, and that the first iterates may not show. */
  private thresholds(): Vector[] {
    const count = this.version.recurrence.parameters.length;
    const indices = this.names.map((_, index) => index + 1);
    const naturals = indices.filter((index) => sortOf(this.names[index - 1] ?? "") === "Nat");
    const inputs = indices.slice(0, count);
    const atMost = (output: number, sum: readonly number[]): Vector =>
      [0, ...indices].map((index) => (index === output ? -1 : sum.includes(index) ? 1 : 0));
    return indices
      .slice(count)
      .flatMap((output) =>
        [...inputs.map((input) => [input]), inputs.filter((input) => naturals.includes(input))].map((sum) =>
          atMost(output, sum),
        ),
      );
  }

  /** A result that grows faster than linearly has ever more lower bounds, and none of them is of use. */
  private isSimple(constraint: Vector): boolean {
    if (isDisjunction(constraint)) return false;
    const { length } = this.version.recurrence.parameters;
    const isCeiling = constraint.slice(length + 1).some((entry) => entry < 0);
    return constraint.every(
      (entry, index) => index === 0 || Math.abs(entry) <= (isCeiling || index > length ? LIMITS.coefficient : 1),
    );
  }

  /** What holds in all classes, and then what each adds to that. */
  facts(): Fact[] {
    const { version, names, classes, pieces, outputs } = this;
    const { work } = this.walk;
    if (outputs.length === 0) return [];
    const { length } = version.recurrence.parameters;
    const starts = entrance(work, version).map(([{ shape }]) => shape.image(firstUnknowns(length).map(vectorOf)));
    const start = Polyhedron.of(
      work,
      names.length,
      union([Polyhedron.constraints(work, length, union(starts)), { lines: [], rays: this.signs }]),
    );
    const state = (known: Polyhedron, given: readonly Condition[], constraints: Frame | undefined): Fact[] =>
      additions(known, constraints).map(([constraint, relation]) => ({
        recurrence: version.recurrence.name,
        given,
        claim: { kind: "relation", condition: conditionOf(constraint, names, relation) },
      }));
    const shapes = pieces.flatMap((piece) => piece?.shape ?? []);
    if (shapes.length === 0) return state(start, version.given, undefined);
    // How the sizes depend on an output that picks the class is for each class to say.
    const picks = (constraint: Vector): boolean =>
      classes.some(({ lines }) => lines.some((line) => constraint[line.length - 1]));
    const isShared = (constraint: Vector): boolean =>
      !isDisjunction(constraint) &&
      (this.fineness === "zeros" || !picks(constraint) || constraint.slice(1).filter(Boolean).length === 1);
    const whole = Polyhedron.constraints(work, names.length, union(shapes));
    const hull = { lines: whole.lines, rays: classes.length === 1 ? whole.rays : whole.rays.filter(isShared) };
    const conditional = classes.flatMap((guard, index) => {
      const tests = [
        ...guard.lines.map((line) => conditionOf(line, names, "=")),
        ...guard.rays.map((ray) => conditionOf(ray, names)),
      ];
      const known = inequalitiesOf(union([hull, guard])).reduce((shape, constraint) => shape.meet(constraint), start);
      return state(known, [...version.given, ...tests], pieces[index]?.constraints);
    });
    return [...state(start, version.given, hull), ...conditional];
  }
}

/** Those constraints that do not follow from what is known. Without any, nothing is possible. */
function additions(start: Polyhedron, constraints: Frame | undefined): [Vector, "=" | "<="][] {
  const { lines, rays } = constraints ?? { lines: [], rays: [[-1]] };
  const added: [Vector, "=" | "<="][] = [];
  let known = start;
  for (const constraint of [...lines, ...rays]) {
    const isEquation = lines.includes(constraint);
    const missing = (isEquation ? [constraint, opposite(constraint)] : [constraint]).filter(
      (side) => !satisfies(known, side),
    );
    if (known.isEmpty || missing[0] === undefined) continue;
    added.push([missing[0], missing.length > 1 ? "=" : "<="]);
    known = known.meet(constraint, isEquation);
  }
  return added;
}
