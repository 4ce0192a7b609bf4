import { type ResourceLimits, Worker } from "node:worker_threads";
import { entryPoint, sourceLoader } from "./paths.js";

/** In MiB. By default a thread reserves so much for compiled code that it fails under `ulimit -v` of 1 GiB. */
const CODE_SIZE = 16;

/** Runs a module of `src`, such as `system/worker`, in a thread of its own. */
export function startThread(module: string, workerData: unknown, limits: ResourceLimits): Worker {
  const options = { workerData, resourceLimits: { ...limits, codeRangeSizeMb: CODE_SIZE }, execArgv: [] };
  const loader = sourceLoader("tsx/esm/api");
  if (loader === null) return new Worker(entryPoint(module), options);
  const [from, entry] = [loader, entryPoint(module).href].map((url) => JSON.stringify(url));
  return new Worker(`import(${from}).then((tsx) => (tsx.register(), import(${entry})))`, { ...options, eval: true });
}
