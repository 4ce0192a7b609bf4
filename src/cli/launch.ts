#!/usr/bin/env node
/** The executable. It runs the bundled command, from its saved bytecode if that suits this Node. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";
import { addressSpaceCap } from "../system/address-space.js";
import { bytecodeFile, readBytecode } from "../system/bytecode.js";

function launch(): void {
  const filename = join(__dirname, "command.cjs");
  const cachedData = readBytecode(join(__dirname, bytecodeFile(process.argv.slice(2))));
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const start = script.runInThisContext() as (load: NodeJS.Require, bundleUrl: string) => void;
  start(require, pathToFileURL(join(__dirname, "index.js")).href);
}

/** Under `ulimit -v`, the 64 MiB that glibc reserves for each thread leave Node no room for its heap. */
function wastesAddressSpace(): boolean {
  if (process.platform !== "linux" || process.env["MALLOC_ARENA_MAX"] !== undefined) return false;
  return addressSpaceCap() !== null;
}

/** glibc reads its settings only as a process starts. */
function relaunch(): void {
  // Ctrl-C reaches both processes, and the new one decides what it means.
  const ignore = (): void => {};
  process.on("SIGINT", ignore);
  const env = { ...process.env, MALLOC_ARENA_MAX: "1" };
  // Without this flag each WebAssembly module, such as OCaml's parser, reserves 10 GiB.
  const words = ["--disable-wasm-trap-handler", ...process.execArgv, ...process.argv.slice(1)];
  const { status, signal, error } = spawnSync(process.execPath, words, { stdio: "inherit", env });
  process.off("SIGINT", ignore);
  if (error !== undefined) launch();
  else if (signal !== null) process.kill(process.pid, signal);
  else process.exitCode = status ?? 0;
}

if (wastesAddressSpace()) relaunch();
else launch();
