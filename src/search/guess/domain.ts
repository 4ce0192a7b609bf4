/** Guesses a condition on the inputs under which a partial program terminates, from the inputs on which its runs end. */
import { type Condition, condition, substituteCondition } from "../../logic/formula.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { operands } from "../arithmetic/atom.js";
import { normalise, type Valuation } from "../arithmetic/normalise.js";
import { toFormula } from "../arithmetic/readback.js";
import { sizeOf } from "../arithmetic/simplify.js";
import { bindingOf } from "./unfold.js";
import type { Knowledge } from "../knowledge.js";
import { DOMAIN } from "../limits.js";
import { featuresOf } from "./features.js";
import { allHold, smallPoints } from "./points.js";
import { candidateConditions } from "./relations.js";
import { differenceOf, isOnParameters, type Member, type View } from "./view.js";

/** A conjunction, with the samples that it admits as bits. */
interface Guess {
  readonly when: readonly Condition[];
  readonly admits: bigint;
  readonly size: number;
}

/** Conjunctions that admit no input whose run went on, those that admit the most others first. `views` has every group. */
export function guessDomains(
  views: readonly View[],
  knowledge: Knowledge,
  inputs: readonly Condition[],
  deadline: Deadline,
): (readonly Condition[])[] {
  const { name, parameters } = knowledge.system.entry;
  const landmarks = [
    ...new Set(views.flatMap((view) => view.flatMap((member) => featuresOf(view, member, null).landmarks))),
  ];
  const points = [...smallPoints({ parameters, active: parameters, given: inputs, landmarks }, DOMAIN.inputs)];
  const bitsOf = (meets: (point: Valuation) => boolean): bigint =>
    points.reduce((bits, point) => (bits << 1n) | BigInt(meets(point)), 0n);
  const runner = knowledge.sampler();
  const endless = bitsOf((point) => {
    checkDeadline(deadline);
    const { kind } = runner.run(name, [...point.values()], DOMAIN.fuel);
    return kind !== "returned" && kind !== "undetermined";
  });
  if (endless === 0n) return [];
  const singles = best(
    conditionsOn(views, name, DOMAIN.depth).map((test) => ({
      when: [test],
      admits: bitsOf((point) => allHold([test], point)),
      size: sizeOf(differenceOf(test)),
    })),
    endless,
  );
  let guesses = singles;
  for (let length = 1; length < DOMAIN.conditions; length++) {
    const longer = guesses
      .filter(({ admits }) => (admits & endless) !== 0n)
      .slice(0, DOMAIN.beam)
      .flatMap(({ when, admits, size }) =>
        singles.map((other) => ({
          when: [...when, ...other.when],
          admits: admits & other.admits,
          size: size + other.size,
        })),
      );
    guesses = best([...guesses.filter(({ admits }) => (admits & endless) === 0n), ...longer], endless);
  }
  const safe = guesses.filter(({ admits }) => (admits & endless) === 0n && count(admits) >= DOMAIN.leastInputs);
  return safe.slice(0, DOMAIN.guesses).map(({ when }) => when);
}

/** One guess for each set of inputs, the shortest, in the order of the ending runs that they admit. */
function best(guesses: readonly Guess[], endless: bigint): Guess[] {
  const shortest = new Map<bigint, Guess>();
  for (const guess of guesses)
    if (guess.size < (shortest.get(guess.admits)?.size ?? Infinity)) shortest.set(guess.admits, guess);
  const scored = [...shortest.values()].map((guess) => ({
    guess,
    score: count(guess.admits & ~endless) - count(guess.admits & endless) / 2,
  }));
  return scored.sort((a, b) => b.score - a.score || a.guess.size - b.guess.size).map(({ guess }) => guess);
}

/** `b >= 4` for `monus(b, 3) >= 1`. */
function tidy({ left, relation, right }: Condition): Condition {
  const [least, { asAtom }] = [normalise(left), normalise(right)];
  if (relation === "<=" && least.value?.sign === 1 && asAtom?.operator === "monus") {
    const [a, b] = operands(asAtom.args);
    return condition(toFormula(b.plus(least)), relation, toFormula(a));
  }
  return condition(toFormula(normalise(left)), relation, toFormula(normalise(right)));
}

function count(bits: bigint): number {
  return bits.toString(2).replaceAll("0", "").length;
}

/** The conditions that a recurrence suggests, and those of its callees at the arguments that it gives them. */
function conditionsOn(views: readonly View[], name: string, depth: number): Condition[] {
  const find = (wanted: string): [View, Member] => {
    const view = present(views.find((one) => one.some((member) => member.name === wanted)));
    return [view, present(view.find((member) => member.name === wanted))];
  };
  const [view, member] = find(name);
  const sites = new Map(
    member.routes
      .flatMap((route) => (depth > 0 ? route.sites.filter((site) => !route.recursions.includes(site)) : []))
      .map((site) => [`${site.call.callee} ${site.args.map((argument) => normalise(argument).key).join()}`, site]),
  );
  const passed = [...sites.values()].slice(0, DOMAIN.calls).flatMap(({ call, args }) => {
    const binding = bindingOf(find(call.callee)[1].parameters, args);
    return conditionsOn(views, call.callee, depth - 1).map((test) => tidy(substituteCondition(test, binding)));
  });
  const own = [...candidateConditions(view, member).toReversed(), ...member.routes.flatMap(({ branch }) => branch)];
  return [...own, ...passed].filter((test) => isOnParameters(test, member)).slice(0, DOMAIN.candidates);
}
