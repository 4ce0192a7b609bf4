/**
 * `warm-up.js SCRIPT WORDS…` runs the bundled command, and then writes to descriptor 3 the bytecode of the functions
 * that ran. That of all functions is twice the size, and takes longer to read than the few others take to compile.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import process from "node:process";
import { pathToFileURL, URL } from "node:url";
import { Script } from "node:vm";

const [filename] = process.argv.splice(2, 1);
const url = pathToFileURL(filename);
const script = new Script(readFileSync(filename, "utf8"), { filename });
process.on("exit", () => writeFileSync(3, script.createCachedData()));
script.runInThisContext()(createRequire(url), new URL("index.js", url).href);
