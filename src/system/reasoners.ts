import type { Tools } from "../base/tools.js";
import { deadlineIn } from "./clock.js";
import { maudeBinary, MaudeProcess } from "./maude.js";
import { Z3Process } from "./z3.js";

/** The one Maude and the one Z3 that the analyses of a run share, one analysis after another. */
export class Reasoners {
  readonly smt = new Z3Process();
  private started: MaudeProcess | null = null;

  constructor(private readonly binary?: string) {}

  /** Maude starts when it is first asked for, and reads its prelude while we go on. */
  get maude(): MaudeProcess {
    return (this.started ??= new MaudeProcess(maudeBinary(this.binary)));
  }

  /** The tools for the next analysis. */
  tools(milliseconds: number): Tools {
    this.maude.forgetModules();
    return { maude: this.maude, smt: this.smt, deadline: deadlineIn(milliseconds) };
  }

  async close(): Promise<void> {
    await Promise.all([this.started?.close(), this.smt.close()]);
  }
}
