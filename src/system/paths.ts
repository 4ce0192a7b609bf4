import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";

/** This file runs as `src/system/paths.ts` or inside a chunk in `dist/bundle`: two folders below the package. */
const PACKAGE_ROOT = new URL("../../", import.meta.url);

export const isBundled = !import.meta.url.endsWith(".ts");

export function packagePath(path: string): string {
  return fileURLToPath(new URL(path, PACKAGE_ROOT));
}

export function readPackageFile(path: string): string {
  return readFileSync(packagePath(path), "utf8");
}

export function packageVersion(): string {
  return (JSON.parse(readPackageFile("package.json")) as { version: string }).version;
}

/** A module of `src` that runs in a process or thread of its own. The bundle has an entry point for each. */
export function entryPoint(module: string): URL {
  return new URL(isBundled ? `./${basename(module)}.js` : `../${module}.ts`, import.meta.url);
}

/** The module that lets Node run the sources as they are, or null in the bundle. */
export function sourceLoader(specifier: "tsx" | "tsx/esm/api"): string | null {
  return isBundled ? null : import.meta.resolve(specifier);
}
