/** Grows the calls of an unfinished run into a closed set, learning from each place where the proof fails. */
import { present } from "../../base/errors.js";
import type { Activation } from "../../relations/interpret.js";
import type { Knowledge } from "../knowledge.js";
import type { Runner, Solver } from "./budget.js";
import { type Detail, type Ladder, laddersFor } from "./candidates.js";
import { type CallSet, certainPart, findLeak, isMet } from "./closed.js";
import { valuation } from "./context.js";
import type { Slice } from "./slice.js";
import { REFUTATION } from "../limits.js";

/**
 * For each recursion that fills the stack, some of its later calls. The first calls may only lead up to the loop, and
 * the very last may be about to return.
 */
export function stretchesOf(knowledge: Knowledge, stack: readonly Activation[]): Activation[][] {
  const places = new Map<string, number[]>();
  stack.forEach(({ recurrence }, place) => {
    if (!places.has(recurrence)) places.set(recurrence, []);
    places.get(recurrence)?.push(place);
  });
  return [...places].flatMap(([recurrence, at]) => {
    if (at.length < REFUTATION.repetitions || knowledge.terminates(recurrence)) return [];
    const calls = stack.slice(at[at.length >> 1], present(at[Math.floor((at.length * 7) / 8)]) + 1);
    return [calls.filter((_, index) => index < REFUTATION.samples || index === calls.length - 1)];
  });
}

type Guess = Map<string, readonly Ladder[]>;

export class Generaliser {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly runner: Runner,
    private readonly slice: Slice,
    private readonly constants: readonly bigint[],
  ) {}

  /** A set that is proved closed and holds the calls. `polisher` pays for making it as simple as it can be. */
  async closedSetAround(calls: readonly Activation[], solver: Solver, polisher: Solver): Promise<CallSet | null> {
    const closed = await this.grow(calls, "values", solver);
    if (closed === null) return null;
    const plainer = (await this.grow(calls, "tests", polisher)) ?? (await this.grow(calls, "constants", polisher));
    return this.weakened(plainer ?? closed, polisher);
  }

  private async grow(calls: readonly Activation[], detail: Detail, solver: Solver): Promise<Guess | null> {
    const guess: Guess = new Map();
    this.admit(guess, calls, detail);
    for (let round = 0; round < REFUTATION.widenings; round++) {
      const leak = await findLeak(this.knowledge, setOf(guess), solver);
      if (leak === null) return guess;
      let widened = false;
      for (const suspect of leak.suspects) {
        const outcome = this.runner.run(leak.recurrence, suspect, REFUTATION.fuelForSuspect);
        if (outcome.kind === "returned") return null;
        const stack = certainPart(outcome.stack).filter(({ recurrence }) => !this.knowledge.terminates(recurrence));
        widened = this.admit(guess, stack.slice(1, REFUTATION.samples), detail) || widened;
      }
      if (!widened) return null;
    }
    return null;
  }

  /** Widens the guess to hold the calls, and tells whether it had to. */
  private admit(guess: Guess, calls: readonly Activation[], detail: Detail): boolean {
    let widened = false;
    for (const name of new Set(calls.map(({ recurrence }) => recurrence))) {
      const recurrence = this.knowledge.recurrence(name);
      const samples = calls.filter((call) => call.recurrence === name).map(({ args }) => args);
      const valuations = samples.map((sample) => valuation(recurrence.parameters, sample));
      const before =
        guess.get(name) ?? laddersFor(this.knowledge, this.slice, recurrence, samples, this.constants, detail);
      const after = before.map((ladder) => ladder.filter((test) => valuations.every((values) => isMet(test, values))));
      widened ||= !guess.has(name) || after.some((ladder, index) => ladder[0] !== before[index]?.[0]);
      guess.set(name, after);
    }
    return widened;
  }

  /** Drops or weakens each condition, the least natural first, wherever the set is proved to stay closed. */
  private async weakened(closed: Guess, solver: Solver): Promise<CallSet> {
    const everything = setOf(new Map([...closed.keys()].map((name) => [name, []])));
    if ((await findLeak(this.knowledge, everything, solver)) === null) return everything;
    let guess = closed;
    const attempt = async (name: string, index: number, ladder: Ladder): Promise<boolean> => {
      const weaker = new Map(guess).set(name, present(guess.get(name)).with(index, ladder));
      if ((await findLeak(this.knowledge, setOf(weaker), solver)) !== null) return false;
      guess = weaker;
      return true;
    };
    // Conditions support each other, so one that is needed at first may not be in the next pass.
    for (let before: Guess | null = null; before !== guess && !solver.exhausted;) {
      before = guess;
      for (const [name, ladders] of before) {
        for (const [index, ladder] of [...ladders.entries()].reverse()) {
          if (ladder.length === 0 || (await attempt(name, index, []))) continue;
          for (let rung = ladder.length - 1; rung > 0 && rung >= ladder.length - REFUTATION.weakenings; rung--) {
            if (await attempt(name, index, ladder.slice(rung))) break;
          }
        }
      }
    }
    return setOf(guess);
  }
}

function setOf(guess: Guess): CallSet {
  return new Map([...guess].map(([name, ladders]) => [name, ladders.flatMap((ladder) => ladder.slice(0, 1))]));
}
