import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Test } from "tap";
import { packagePath } from "../../src/system/paths.js";

/** The built command: `npm run bundle` makes it. */
export const EXECUTABLE = packagePath("dist/bundle/pcf-maude.cjs");

interface Options {
  input?: string | Uint8Array;
  env?: Record<string, string | undefined>;
  cwd?: string;
}

/** The environment of a user: the test runner's own loaders would slow every command down. */
export function environment(changes: Options["env"] = {}): NodeJS.ProcessEnv {
  return { ...process.env, NODE_OPTIONS: undefined, NO_COLOR: undefined, ...changes };
}

export function execute(
  program: string,
  args: readonly string[],
  { input = "", env, cwd = packagePath("") }: Options = {},
) {
  const options = {
    input,
    cwd,
    env: environment(env),
    encoding: "utf8",
    maxBuffer: 1 << 28,
    timeout: 500_000,
  } as const;
  // tap puts its loaders back into the environment of each process that a test starts.
  const { status, stdout, stderr } = spawnSync("/usr/bin/env", ["-u", "NODE_OPTIONS", program, ...args], options);
  return { status, stdout, stderr };
}

export function pcfMaude(args: readonly string[], options?: Options) {
  return execute(process.execPath, [EXECUTABLE, ...args], options);
}

/** `analyze --json` on a source, with a time limit that no loaded machine reaches. */
export function analyzeJson(source: string | Uint8Array, ...args: string[]) {
  const { status, stdout } = pcfMaude(["analyze", "-", "--json", "--timeout", "300", ...args], { input: source });
  return { exit: status, ...JSON.parse(stdout) };
}

/** A folder that holds examples/ and the given files, and ends with the test. Files that begin `#!` can be run. */
export function scratch(t: Test, files: Record<string, string> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "pcf-test-"));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(packagePath("examples"), join(folder, "examples"), {
    recursive: true,
    filter: (path) => !path.endsWith("vscode"),
  });
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), text);
    if (text.startsWith("#!")) chmodSync(join(folder, name), 0o755);
  }
  return folder;
}

/** Runs a line in bash, where `pcf-maude` is the built command. */
export function shell(line: string, cwd: string) {
  const env = { PCF_NODE: process.execPath, PCF_EXECUTABLE: EXECUTABLE };
  const definition = 'pcf-maude() { "$PCF_NODE" "$PCF_EXECUTABLE" "$@"; }';
  return execute("bash", ["-c", `${definition}\n${line}`], { cwd, env });
}
