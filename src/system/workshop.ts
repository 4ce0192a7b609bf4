import { isStackOverflow, onLargeStack } from "./deep.js";
import { doJob, type JobInput, type JobName, type JobOutput, type Listener } from "./jobs.js";
import { Queue } from "./queue.js";
import { Reasoners } from "./reasoners.js";

/** Does jobs one after another with one Maude and one Z3, and again on a large stack when a program is deep. */
export class Workshop {
  private readonly queue = new Queue();
  private readonly reasoners: Reasoners;

  constructor(private readonly maude: string | undefined) {
    this.reasoners = new Reasoners(maude);
  }

  do<Name extends JobName>(name: Name, input: JobInput<Name>, listen: Listener): Promise<JobOutput<Name>> {
    return this.queue.run<JobOutput<Name>>(async () => {
      const start = performance.now();
      let traced = 0;
      const notify: Listener = (notice) => {
        listen(notice);
        if (notice.kind === "trace") traced++;
      };
      try {
        return await doJob(name, input, { reasoners: this.reasoners, notify, spent: 0 });
      } catch (error) {
        if (!isStackOverflow(error)) throw error;
      }
      const order = { name, input, maude: this.maude, spent: performance.now() - start };
      // The second attempt begins with the states that the first has shown already.
      return onLargeStack(order, (notice) => (notice.kind === "trace" && traced-- > 0 ? undefined : listen(notice)));
    });
  }

  close(): Promise<void> {
    return this.queue.run(() => this.reasoners.close());
  }
}
