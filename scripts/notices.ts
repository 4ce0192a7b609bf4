/** The licences of the packages whose code or data is copied into the bundle. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const RULE = "-".repeat(80);

/** `paths` are the files that went into the bundle. */
export function noticesFor(paths: readonly string[]): string {
  const folders = paths.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  return `The files in this folder include the following software.\n${notices.join("")}`;
}

function noticeOf(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as Record<string, string>;
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  if (file === undefined) throw new Error(`${name} is bundled, but has no licence file`);
  return `\n${RULE}\n${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
}
