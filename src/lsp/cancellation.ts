import { checkDeadline, type Deadline, type Tools } from "../base/tools.js";
import { deadlineIn } from "../system/clock.js";

/** Milliseconds for which a request that is under way may still run. A new Maude would cost about as much. */
const GRACE = 300;

/** Tools whose deadline passes as soon as the work is cancelled. Maude and Z3 are left running if they answer soon. */
export function cancellable({ maude, smt, deadline }: Tools, isCancelled: () => boolean): Tools {
  const graciously = async <Reply>(limit: Deadline, ask: (limit: Deadline) => Promise<Reply>): Promise<Reply> => {
    checkDeadline(limit);
    let grace: Deadline | undefined;
    return ask({ remaining: () => (isCancelled() ? (grace ??= deadlineIn(GRACE)) : limit).remaining() });
  };
  return {
    deadline: { remaining: () => (isCancelled() ? 0 : deadline.remaining()) },
    maude: {
      library: maude.library,
      include: (name) => maude.include(name),
      load: (modules, limit) => graciously(limit, (kinder) => maude.load(modules, kinder)),
      reduce: (module, terms, limit, modules) =>
        graciously(limit, (kinder) => maude.reduce(module, terms, kinder, modules)),
    },
    smt: { run: (script, limit) => graciously(limit, (kinder) => smt.run(script, kinder)) },
  };
}
