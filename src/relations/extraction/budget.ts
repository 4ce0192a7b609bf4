import type { Span } from "../../base/span.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";

/** The program has no recurrences that we can find. */
export class Stuck extends Error {
  constructor(
    reason: string,
    readonly span: Span,
  ) {
    super(reason);
    this.name = "Stuck";
  }
}

const WORK_PER_LOOK_AT_THE_CLOCK = 1024;

/** Counts work, so that a program is stuck on every machine or on none. */
export class Budget {
  private spent = 0;
  private nextLook = 0;

  constructor(
    private readonly limit: number,
    private readonly deadline: Deadline,
    private readonly span: Span,
  ) {}

  spend(work = 1): void {
    this.spent += work;
    if (this.spent < this.nextLook) return;
    this.nextLook = this.spent + WORK_PER_LOOK_AT_THE_CLOCK;
    checkDeadline(this.deadline);
    if (this.spent > this.limit) throw new Stuck("the program builds too many different closures", this.span);
  }
}
