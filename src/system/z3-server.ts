/** The process behind `Z3Process`. Each line of input is a script and each line of output its answer, as JSON strings. */
import { createInterface } from "node:readline";
import { init } from "z3-solver";

/** In MiB. Past it Z3 gives up on the script, well before the whole run reaches 1 GiB. */
const MEMORY_LIMIT = 400;

const { Z3 } = await init();
Z3.global_param_set("memory_max_size", `${MEMORY_LIMIT}`);

for await (const line of createInterface({ input: process.stdin })) {
  const configuration = Z3.mk_config();
  const context = Z3.mk_context(configuration);
  Z3.del_config(configuration);
  const answer = await Z3.eval_smtlib2_string(context, JSON.parse(line) as string);
  process.stdout.write(`${JSON.stringify(answer)}\n`);
  Z3.del_context(context);
}
