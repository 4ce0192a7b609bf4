/** The thread behind `onLargeStack`. */
import { parentPort, workerData } from "node:worker_threads";
import { dataOf, type WorkerMessage, type WorkOrder } from "./deep.js";
import { doJob } from "./jobs.js";
import { Reasoners } from "./reasoners.js";

const { name, input, maude, spent } = workerData as WorkOrder;
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);

const reasoners = new Reasoners(maude);
const last = await doJob(name, input, { reasoners, spent, notify: (notice) => post({ notice }) }).then(
  (output) => ({ output }),
  (error: unknown) => ({ error: dataOf(error) }),
);
await reasoners.close();
post(last);
