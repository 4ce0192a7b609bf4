import { checkDeadline, type Deadline, OutOfTime } from "../../base/tools.js";

/**
 * A deadline that lends an attempt only a share of the time left, so that one hard recursion does not cost the
 * answers that are easy. Searches stop on budgets of work; this is for a slow machine or a short time limit.
 */
export class TimeShares implements Deadline {
  /** Some attempt was cut short, so a longer time limit might prove more. */
  interrupted = false;
  private reserve = 0;

  constructor(private readonly whole: Deadline) {}

  remaining(): number {
    return Math.max(0, this.whole.remaining() - this.reserve);
  }

  /** What the attempt gives, or null when it used up its share. */
  async share<T>(fraction: number, attempt: () => Promise<T>): Promise<T | null> {
    const outer = this.reserve;
    const left = this.remaining();
    if (Number.isFinite(left)) this.reserve += left * (1 - fraction);
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
      this.interrupted = true;
      this.reserve = outer;
      checkDeadline(this);
      return null;
    } finally {
      this.reserve = outer;
    }
  }
}
