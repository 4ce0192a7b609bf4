/** `npm run bench [-- cbv cbn speed]`: the corpus under each strategy, then speed and memory as ratios in this run. */
import { availableParallelism, cpus } from "node:os";
import { corpusTable } from "./bench/corpus.js";
import { speedTable } from "./bench/speed.js";

const PARTS = { cbv: () => corpusTable("cbv"), cbn: () => corpusTable("cbn"), speed: speedTable };

const asked = process.argv.slice(2);
if (asked.some((name) => !(name in PARTS))) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const [name, part] of Object.entries(PARTS)) {
  if (asked.length === 0 || asked.includes(name)) console.log(`\n${(await part()).join("\n")}`);
}
