import { spawnSync } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { ToolError } from "../base/errors.js";
import { deadlineIn } from "./clock.js";
import { MaudeProcess } from "./maude.js";

const MANUAL_STEPS = `Install Maude 3.2 or later:
  1. Take the package \`maude\` from your package manager, or unpack a release from
     https://github.com/maude-lang/Maude/releases (prelude.maude must stay beside the binary).
  2. Put the binary on the PATH as \`maude\`, or name it with --maude PATH or PCF_MAUDE.
  3. Run \`pcf-maude setup\` again.`;

/** In milliseconds. */
const CHECK_TIME = 10_000;

/** The full path of a program on the PATH, or null. */
export function findProgram(name: string): string | null {
  const candidates = (process.env["PATH"] ?? "").split(delimiter).map((folder) => join(folder, name));
  return candidates.find(isExecutable) ?? null;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The commands that install Maude on this system. Where we know none, the error holds the steps. */
export function installCommands(): string[][] {
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo"];
  const commands = [
    [...asRoot, "apt-get", "update"],
    [...asRoot, "apt-get", "install", "-y", "--no-install-recommends", "maude"],
  ];
  if (findProgram("apt-get") === null) {
    throw new ToolError("maude", "Maude is missing, and this system has no apt-get to install it with", MANUAL_STEPS);
  }
  if (asRoot.some((program) => findProgram(program) === null)) {
    const advice = `As root, run: ${commands.map((words) => words.slice(1).join(" ")).join(" && ")}`;
    throw new ToolError("maude", "Maude is missing, and installing it needs root", advice);
  }
  return commands;
}

/** Only the last command decides: `apt-get update` fails when any one source does, though ours may have been read. */
export function install(commands: readonly (readonly string[])[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const ends = commands.map(([program = "", ...words]) => spawnSync(program, words, { stdio: "inherit", env }));
  if (ends.at(-1)?.status !== 0) throw new ToolError("maude", `\`${commands.at(-1)?.join(" ")}\` failed`, MANUAL_STEPS);
}

/** Gives Maude's version, once it has loaded its prelude and computed with it. */
export async function checkMaude(binary: string): Promise<string> {
  const maude = new MaudeProcess(binary);
  try {
    const [product] = await maude.reduce("NAT", ["6 * 7"], deadlineIn(CHECK_TIME));
    if (product?.term !== "42") throw new ToolError("maude", `Maude (${binary}) miscalculates`, MANUAL_STEPS);
  } finally {
    await maude.close();
  }
  return spawnSync(binary, ["--version"], { encoding: "utf8", timeout: CHECK_TIME }).stdout.trim();
}
