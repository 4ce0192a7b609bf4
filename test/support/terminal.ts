import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Test } from "tap";
import { shellQuote } from "../../src/output/report/style.js";
import { packagePath } from "../../src/system/paths.js";
import { environment, EXECUTABLE } from "./cli.js";
import { eventually } from "./processes.js";

/** Runs the command on a pseudo-terminal, which the program `script` provides. */
export function onTerminal(t: Test, args: readonly string[], env: Record<string, string> = {}) {
  const line = `exec ${[process.execPath, EXECUTABLE, ...args].map(shellQuote).join(" ")}`;
  const options = { cwd: packagePath(""), env: environment({ TERM: "xterm", SHELL: "/bin/sh", ...env }) };
  const child = spawn("script", ["--quiet", "--return", "--command", line, "/dev/null"], options);
  t.teardown(() => void child.kill("SIGKILL"));
  let [screen, read] = ["", 0];
  child.stdout.setEncoding("utf8").on("data", (chunk) => (screen += chunk));
  const closed = once(child, "close");
  return {
    type: (keys: string) => void child.stdin.write(keys),
    /** Waits for output that comes after all that was expected so far. */
    async expect(pattern: RegExp, message = `the screen shows ${pattern}`) {
      await eventually(() => pattern.test(screen.slice(read)) || child.exitCode !== null);
      t.match(screen.slice(read), pattern, message);
      const match = pattern.exec(screen.slice(read));
      read += match === null ? 0 : match.index + match[0].length;
    },
    end: async () => ({ status: (await closed)[0] as number, screen }),
  };
}
