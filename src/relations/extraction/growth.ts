import { LIMITS } from "../limits.js";
import { Stuck } from "./budget.js";
import { parameterNames, type Session } from "./generalise.js";
import type { Assumptions } from "../guards.js";
import type { Specialisation } from "./specialisation.js";
import { emptyTower, type Pattern, patternAround, stack } from "./tower.js";
import { arityOfValue, type Value } from "./value.js";

/** A slot is treated in a new way, so all that was specialised so far is void. */
export class Restart extends Error {}

/**
 * How the closures that grow are kept to finitely many shapes. A slot is a captured variable or an argument at one
 * site. One that grows first becomes an exit; if it is then called more than once, it becomes a tower. Either is
 * exact, so a wrong guess about growth can leave us stuck but cannot give a wrong recurrence.
 */
export class Growth {
  private readonly treatments = new Map<string, "exit" | readonly Pattern[]>();

  constructor(private readonly session: Session) {}

  /** What to specialise to in place of the value. */
  tame(site: string, index: number, value: Value, known: Assumptions): Value {
    const slot = `${site}.${index}`;
    const treatment = this.treatments.get(slot) ?? [];
    const { values } = this.session;
    if (treatment === "exit") return values.make({ kind: "exit", arity: arityOfValue(value), slot });
    const stacked = treatment.reduce((tamed, pattern, at) => {
      const learn = (steps: readonly bigint[]): void => {
        if (pattern.steps.every((step) => step === 0n)) this.treat(slot, treatment.with(at, { ...pattern, steps }));
      };
      return stack(values, pattern, tamed, known, learn);
    }, value);
    // The first call is then no case of its own.
    const [only, ...others] = treatment;
    const starts = only?.layer.isStatic === true && others.length === 0 && stacked === value && !value.hasTower;
    return starts && arityOfValue(value) === arityOfValue(only.layer) ? emptyTower(values, only, value) : stacked;
  }

  /** The exit is not called as an exit must be. */
  refuseExit(slot: string): never {
    this.treat(slot, []);
  }

  /** Restarts if a slot of the newest specialisation has kept growing along the calls that led to it. */
  watch(newest: Specialisation): void {
    const earlier: Specialisation[] = [];
    for (let above = newest.parent; above !== null; above = above.parent) {
      if (above.site === newest.site) earlier.push(above);
    }
    if (earlier.length < LIMITS.growths) return;
    slotsOf(newest).forEach((value, index) => {
      const smaller: Value[] = [];
      for (const above of earlier) {
        const before = slotsOf(above)[index];
        if (before !== undefined && before.size < (smaller.at(-1) ?? value).size) smaller.push(before);
      }
      if (smaller.length >= LIMITS.growths) this.escalate(newest, index, value, smaller);
    });
  }

  private treat(slot: string, treatment: "exit" | readonly Pattern[]): never {
    this.treatments.set(slot, treatment);
    throw new Restart();
  }

  private escalate({ site, head, args, span }: Specialisation, index: number, value: Value, smaller: Value[]): never {
    const slot = `${site}.${index}`;
    const patterns = this.treatments.get(slot);
    if (patterns === undefined || patterns === "exit") this.treat(slot, "exit");
    const found = smaller.map((inner) => patternAround(this.session.values, value, inner)).find((one) => one !== null);
    const isNew = found !== undefined && patterns.every(({ layer }) => layer.shape !== found.layer.shape);
    if (isNew && patterns.length < LIMITS.layerPatterns) this.treat(slot, [...patterns, found]);
    const name = parameterNames(head).slice(0, args.length)[index];
    const what = name === undefined ? "a function that this recursion captures" : `the argument \`${name}\``;
    throw new Stuck(
      `${what} is a closure that grows from call to call; it is neither called at most once, ` +
        "nor wrapped in the same way each time",
      span,
    );
  }
}

function slotsOf({ head, args }: Specialisation): Value[] {
  return [...args, ...(head.kind === "closure" ? head.parts : [])];
}
