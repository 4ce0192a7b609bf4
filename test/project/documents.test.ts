/**
 * Runs every command that the documents, the help and the examples show, and follows every link between pages. Each
 * command's status and output are held against a snapshot, which `npm run snapshots` rewrites for review.
 */
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import t from "tap";
import { COMMANDS } from "../../src/cli/usage.js";
import { packagePath, readPackageFile } from "../../src/system/paths.js";
import { scratch, shell } from "../support/cli.js";
import { needs } from "../support/external.js";

interface Step {
  command: string;
  /** Lines that its output holds, in this order. */
  shown: string[];
}

const inFolder = (folder: string, ending: string) =>
  readdirSync(packagePath(folder))
    .filter((name) => name.endsWith(ending))
    .map((name) => `${folder}/${name}`);
const PAGES = ["README.md", ...inFolder("docs", ".md")];
const OPTIONAL_TOOLS = ["why3", "coqc", "pdflatex", "chromium", "ocaml"];
const SNAPSHOTS = packagePath("test/project/documents.generated.cjs");
/** Of a longer output, such as an export, the snapshot holds the beginning. */
const KEPT_LINES = 40;
/** These build or test the checkout itself: package.test.ts and .ci/run run them. */
const OF_THE_CHECKOUT = /^(npm|npx|git|node|bash \.ci|cd examples\/vscode)\b/;

function stepsIn(page: string): Step[] {
  const blocks = [...page.matchAll(/^```(sh|console)\n([^]*?)^```/gm)];
  return blocks.flatMap(([, kind, body]) => {
    const steps: Step[] = [];
    for (const line of body!
      .replaceAll("\\\n", " ")
      .split("\n")
      .filter((line) => line.trim() !== "")) {
      if (kind === "sh" || line.startsWith("$ ")) steps.push({ command: line.replace(/^\$ /, ""), shown: [] });
      else steps.at(-1)?.shown.push(line);
    }
    return steps.filter(({ command }) => !OF_THE_CHECKOUT.test(command) && !command.startsWith("#"));
  });
}

/** Spacing is free, and `…` stands for anything. */
function firstMissing(output: string, shown: string[]): string | undefined {
  const squeeze = (text: string) => text.replace(/\s+/g, " ");
  const text = squeeze(output);
  let from = 0;
  return shown
    .flatMap((line) => line.split("…").map((piece) => squeeze(piece).trim()))
    .find((piece) => {
      const at = text.indexOf(piece, from);
      from = at + piece.length;
      return at < 0;
    });
}

/** With a time limit that a loaded machine does not reach, so that the output does not depend on the load. */
function patiently(command: string): string {
  return command.includes("--timeout")
    ? command
    : command.replace(/pcf-maude (analyze|check|emit|derive|repl) /g, "$&--timeout 120 ");
}

/** Without what depends on the machine. Of another tool's output, only what the page shows is checked. */
function transcript(status: number | null, output: string, usesOtherTools: boolean): string {
  const lines = output
    .replace(/^Maude \S+ works .*/m, "Maude works.")
    .replace(/^rewrites: .*\n/gm, "")
    .split("\n");
  const kept = lines.length > KEPT_LINES ? [...lines.slice(0, KEPT_LINES), "…"] : lines;
  return [`status ${status}`, ...(usesOtherTools ? [] : kept)].join("\n");
}

function runAll(title: string, steps: Step[]) {
  if (steps.length === 0) return;
  t.test(title, async (t) => {
    const cwd = scratch(t);
    for (const { command, shown } of steps) {
      const tools = OPTIONAL_TOOLS.filter((tool) => new RegExp(`(^|[|&;] *)${tool} `).test(command));
      await t.test(command.replaceAll("#", "№"), needs(...tools), async (t) => {
        const { status, stdout } = shell(`exec 2>&1\n${patiently(command)}`, cwd);
        t.matchSnapshot(transcript(status, stdout, tools.length > 0 || /(^|[|&;] *)maude /.test(command)), "output");
        const isError = status === null || ![0, 1, 3].includes(status);
        t.ok(!isError || shown.some((line) => /error/i.test(line)), "it fails only if the page says so", { stdout });
        t.equal(firstMissing(stdout, shown), undefined, "it prints what is shown", { stdout });
      });
    }
  });
}

t.snapshotFile = SNAPSHOTS;
for (const page of PAGES) runAll(page, stepsIn(readPackageFile(page)));

const plain = (commands: string[]) => [...new Set(commands)].map((command) => ({ command, shown: [] }));
runAll(
  "the help",
  plain(Object.values(COMMANDS).flatMap(({ examples }) => examples.map(([line]) => `pcf-maude ${line}`))),
);
runAll(
  "the examples",
  plain(
    [...inFolder("examples", ".pcf"), ...inFolder("examples", ".ml")].flatMap(
      (file) => readPackageFile(file).match(/pcf-maude .*?(?= \*\)$|$)/gm) ?? [],
    ),
  ),
);

t.test("links lead to files and headings that exist, and the README lists every page", async (t) => {
  const anchorsOf = (page: string) =>
    (readPackageFile(page).match(/^#+ .*/gm) ?? []).map((line) =>
      line
        .toLowerCase()
        .replace(/^#+ |[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of PAGES) {
    t.ok(page === "README.md" || readPackageFile("README.md").includes(`(${page})`), `${page} is listed`);
    const prose = readPackageFile(page).replace(/^```[^]*?^```|`[^`\n]*`/gm, "");
    for (const [, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)) {
      const target = file === "" ? page : join(dirname(page), file!);
      t.ok(
        existsSync(packagePath(target)) && (anchor === undefined || anchorsOf(target).includes(anchor)),
        `${page} links to ${target}#${anchor ?? ""}`,
      );
    }
  }
});
