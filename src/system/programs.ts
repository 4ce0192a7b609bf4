/** Where programs and their files are. */
import { accessSync, constants, existsSync, realpathSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, isAbsolute, join } from "node:path";

/** The full path of a program on the PATH, or null. */
export function findProgram(name: string): string | null {
  const folders = name.includes("/") ? [""] : (process.env["PATH"] ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find(isExecutable) ?? null;
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where `setup` puts a Maude when it may not install one for the whole system. */
export function userFolder(): string {
  const cache = process.env["XDG_CACHE_HOME"] ?? "";
  return join(isAbsolute(cache) ? cache : join(homedir(), ".cache"), "pcf-maude");
}

/** Maude looks for its prelude beside the name that it was started by, and so misses it behind a symbolic link. */
export function maudeEnvironment(binary: string): NodeJS.ProcessEnv {
  const path = findProgram(binary);
  const home = path === null ? null : dirname(realpathSync(path));
  if (home === null || !existsSync(join(home, "prelude.maude"))) return process.env;
  return { ...process.env, MAUDE_LIB: [process.env["MAUDE_LIB"], home].filter(Boolean).join(delimiter) };
}
