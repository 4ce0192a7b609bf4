/** The process behind `Z3Process`. Each line of input is a script and each line of output its answer, as JSON strings. */
import { createInterface } from "node:readline";
import { init } from "z3-solver";

/** In MiB. Past it Z3 gives up on the script, well before the whole run reaches 1 GiB. */
const MEMORY_LIMIT = 400;

/** What we use of the WebAssembly module below z3-solver's functions. */
interface Runtime {
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(address: number): void;
  _async_Z3_eval_smtlib2_string(context: unknown, script: number): void;
  async_call(start: () => void): Promise<string>;
}

const { Z3, em } = await init();
const runtime = em as Runtime;
Z3.global_param_set("memory_max_size", `${MEMORY_LIMIT}`);

/**
 * `Z3.eval_smtlib2_string` leaves the script on a stack that is reused while Z3's own thread still reads it, so
 * under load some scripts arrive corrupted. Here the script stays on the heap until the answer has come.
 */
async function evaluate(context: unknown, script: string): Promise<string> {
  const bytes = Buffer.from(`${script}\0`);
  const address = runtime._malloc(bytes.length);
  runtime.HEAPU8.set(bytes, address);
  try {
    return await runtime.async_call(() => runtime._async_Z3_eval_smtlib2_string(context, address));
  } finally {
    runtime._free(address);
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  const configuration = Z3.mk_config();
  const context = Z3.mk_context(configuration);
  Z3.del_config(configuration);
  const answer = await evaluate(context, JSON.parse(line) as string);
  process.stdout.write(`${JSON.stringify(answer)}\n`);
  Z3.del_context(context);
}
