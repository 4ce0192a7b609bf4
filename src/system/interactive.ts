import { spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { InputError, ToolError } from "../base/errors.js";
import { limitCommand } from "./child.js";
import { STACK_LIMIT } from "./maude.js";
import { maudeEnvironment } from "./programs.js";
import { unnamedFile } from "./temporary.js";

const FORWARDED = ["SIGTERM", "SIGHUP"] as const;

/**
 * Hands the terminal to a Maude that has read `modules`, until the user leaves it. The modules are in a file that
 * loses its name before Maude starts, so nothing is left behind however the session ends.
 */
export async function interact(binary: string, modules: string, input: "inherit" | "terminal"): Promise<void> {
  const keyboard = input === "terminal" ? openTerminal() : 0;
  const file = unnamedFile(modules);
  const script = `${limitCommand(STACK_LIMIT)}exec "$@"`;
  const maude = spawn("/bin/sh", ["-c", script, "sh", binary, "-no-banner", "-no-advise", "/dev/fd/3"], {
    stdio: [keyboard, "inherit", "inherit", file],
    env: maudeEnvironment(binary),
  });
  closeSync(file);
  // Ctrl-C reaches both processes, and is meant for Maude.
  process.on("SIGINT", () => {});
  for (const signal of FORWARDED) process.on(signal, () => maude.kill(signal));
  const end = await new Promise<string | number>((resolve, reject) => {
    maude.on("exit", (status, signal) => resolve(signal ?? status ?? 0)).on("error", reject);
  });
  if (end === 0 || end === "SIGINT") return;
  throw new ToolError(
    "maude",
    `Maude (${binary}) ${typeof end === "number" ? `ended with status ${end}` : `was killed by ${end}`}`,
  );
}

function openTerminal(): number {
  try {
    return openSync("/dev/tty", "r+");
  } catch {
    throw new InputError("usage", "the program came from standard input, and there is no terminal for Maude to read");
  }
}
