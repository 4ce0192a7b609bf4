#!/usr/bin/env node
/**
 * The executable. It runs the bundled command from the bytecode that the build saved, which spares a small analysis
 * much of its time. Another version of Node ignores that bytecode and compiles the script as usual.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

const filename = join(__dirname, "command.cjs");
const cachedData = readFileSync(join(__dirname, "command.cache"));
const script = new Script(readFileSync(filename, "utf8"), { filename, cachedData });
const start = script.runInThisContext() as (load: NodeJS.Require, bundleUrl: string) => void;
start(require, pathToFileURL(join(__dirname, "index.js")).href);
