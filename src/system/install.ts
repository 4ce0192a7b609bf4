/** The ways to get Maude: Debian's package for the whole system or for one user, or steps to follow by hand. */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ToolError } from "../base/errors.js";
import { shellQuote } from "../output/report/style.js";
import { deadlineIn } from "./clock.js";
import { makeFolder, writeOutput } from "./files.js";
import { MaudeProcess } from "./maude.js";
import { findProgram, userFolder } from "./programs.js";

const RELEASES = "https://github.com/maude-lang/Maude/releases";
const VERSION = "3.5.1";
/** The builds of that release, by Node's names for the platform and the processor. */
const BUILDS: Readonly<Record<string, string>> = {
  "darwin arm64": "macos-arm64",
  "darwin x64": "macos-x86_64",
  "linux x64": "linux-x86_64",
};

const APT_INSTALL = ["install", "-y", "--no-install-recommends", "maude"];
export const SYSTEM_COMMANDS = [
  ["apt-get", "update"],
  ["apt-get", ...APT_INSTALL],
];

/** Starts the unpacked binary with the libraries and the prelude that were unpacked beside it. */
const WRAPPER = `#!/bin/sh
root="\${0%/*}/root"
for folder in "$root"/usr/lib "$root"/usr/lib/*-linux-* "$root"/lib/*-linux-*; do
  LD_LIBRARY_PATH="$folder\${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
done
export LD_LIBRARY_PATH MAUDE_LIB="$root/usr/share/maude\${MAUDE_LIB:+:$MAUDE_LIB}"
exec "$root/usr/bin/maude" "$@"
`;

/** In milliseconds. */
const CHECK_TIME = 10_000;
/** A sum from each module of the prelude that ours are built on, and its answer. */
const TRIALS = [
  ["RAT", "(6 * -7) / 4", "-21/2"],
  ["STRING", 'length("a" + "b")', "2"],
  ["META-LEVEL", "upTerm(true)", "'true.Bool"],
] as const;

/** Commands to paste, where Maude's makers have a build for the system. */
export function manualSteps(system = `${process.platform} ${process.arch}`): string {
  const build = BUILDS[system];
  const last = "Or put `maude` on the PATH, or name it with --maude PATH or PCF_MAUDE.";
  if (build === undefined) return `Install Maude 3.2 or later from your package manager or ${RELEASES}.\n${last}`;
  const commands = [
    `mkdir -p ${shellQuote(userFolder())} && cd ${shellQuote(userFolder())}`,
    `curl -fL -o maude.zip ${RELEASES}/download/Maude${VERSION}/Maude-${VERSION}-${build}.zip`,
    "unzip -oj maude.zip && rm maude.zip && chmod +x maude && cd -",
    "pcf-maude setup",
  ];
  return ["These commands put Maude where pcf-maude finds it:", ...commands.map((line) => `  ${line}`), last].join(
    "\n",
  );
}

export function requireApt(): void {
  if (findProgram("apt-get") !== null) return;
  throw new ToolError("maude", "Maude is missing, and this system has no apt-get to install it with", manualSteps());
}

export function installForSystem(): void {
  runInTurn(SYSTEM_COMMANDS);
}

/** Needs no root: apt keeps its lists and downloads in a folder of ours. It fetches only the libraries that are missing. */
export function installForUser(): void {
  const folder = userFolder();
  makeFolder(folder);
  const work = mkdtempSync(join(folder, "download-"));
  try {
    const [lists, archives] = [join(work, "lists"), join(work, "archives")];
    for (const path of [lists, archives]) makeFolder(join(path, "partial"));
    const settings = [`Dir::State::Lists=${lists}`, `Dir::Cache=${work}`, "Debug::NoLocking=1"];
    const apt = ["apt-get", ...settings.flatMap((setting) => ["-o", setting])];
    runInTurn([
      [...apt, "update"],
      [...apt, "--download-only", "--reinstall", ...APT_INSTALL],
    ]);
    for (const name of readdirSync(archives).filter((name) => name.endsWith(".deb")))
      runInTurn([["dpkg-deb", "--extract", join(archives, name), join(folder, "root")]]);
    writeOutput(join(folder, "maude"), WRAPPER, [], 0o755);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

/** Only the last command decides: `apt-get update` fails when any one source does, though ours may have been read. */
function runInTurn(commands: readonly (readonly string[])[]): void {
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  const ends = commands.map(([program = "", ...words]) => spawnSync(program, words, { stdio: "inherit", env }));
  if (ends.at(-1)?.status === 0) return;
  throw new ToolError("maude", `\`${commands.at(-1)?.join(" ")}\` failed`, manualSteps());
}

/** Gives Maude's version, once it has loaded its prelude and computed with it. */
export async function checkMaude(binary: string): Promise<string> {
  const maude = new MaudeProcess(binary);
  try {
    for (const [module, term, answer] of TRIALS) {
      const [reduction] = await maude.reduce(module, [term], deadlineIn(CHECK_TIME));
      if (reduction?.term !== answer) throw new ToolError("maude", `Maude (${binary}) miscalculates`, manualSteps());
    }
  } finally {
    await maude.close();
  }
  return spawnSync(binary, ["--version"], { encoding: "utf8", timeout: CHECK_TIME }).stdout.trim();
}
