import { checkDeadline, type Deadline } from "../../base/tools.js";
import { TooComplex } from "../../logic/polynomial.js";

const STEPS_BETWEEN_CLOCKS = 1_000_000;

/** Counts work, so that where a search gives up does not depend on the load of the machine. */
export class Work {
  private spent = 0;
  private nextClock = 0;

  constructor(
    private readonly deadline: Deadline,
    private limit = Infinity,
  ) {}

  /** Throws `TooComplex` once the innermost allowance is used up. */
  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.limit) throw new TooComplex();
    if (this.spent < this.nextClock) return;
    this.nextClock = this.spent + STEPS_BETWEEN_CLOCKS;
    checkDeadline(this.deadline);
  }

  /** What the attempt gives, or null when it takes more steps than these or than an outer allowance has left. */
  async within<T>(steps: number, attempt: () => T | Promise<T>): Promise<T | null> {
    const outer = this.limit;
    this.limit = Math.min(outer, this.spent + steps);
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof TooComplex) return null;
      throw error;
    } finally {
      this.limit = outer;
    }
  }
}
