import { InputError } from "../base/errors.js";
import { isStackOverflow, onLargeStack } from "./deep.js";
import { doJob, type JobInput, type JobName, type JobOutput, type Listener } from "./jobs.js";
import { Queue } from "./queue.js";
import { Reasoners } from "./reasoners.js";

/** In MiB, after the caller's own stack. The largest is not tried first, as it needs much of the address space. */
const STACK_SIZES = [null, 32, 256];

/** Does jobs one after another with one Maude and one Z3, and again on a large stack when a program is deep. */
export class JobRunner {
  private readonly queue = new Queue();
  private readonly reasoners: Reasoners;

  constructor(private readonly maude: string | undefined) {
    this.reasoners = new Reasoners(maude);
  }

  do<Name extends JobName>(name: Name, input: JobInput<Name>, listen: Listener): Promise<JobOutput<Name>> {
    return this.queue.run<JobOutput<Name>>(async () => {
      const start = performance.now();
      let shown = 0;
      for (const stackSize of STACK_SIZES) {
        // A later attempt passes through the states that an earlier one has shown.
        let traced = 0;
        const notify: Listener = (notice) => {
          if (notice.kind === "trace" && traced++ < shown) return;
          shown = Math.max(shown, traced);
          listen(notice);
        };
        const spent = performance.now() - start;
        try {
          if (stackSize === null) return await doJob(name, input, { reasoners: this.reasoners, notify, spent });
          return await onLargeStack({ name, input, maude: this.maude, spent }, stackSize, notify);
        } catch (error) {
          if (!isStackOverflow(error)) throw error;
        }
      }
      throw new InputError("limit", "the program nests too deeply to be analysed");
    });
  }

  close(): Promise<void> {
    return this.queue.run(() => this.reasoners.close());
  }
}
