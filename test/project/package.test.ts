/** Installs the package as its users do. npm takes the dependencies from its cache, which `npm ci` has filled. */
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t, { type Test } from "tap";
import { packagePath, readPackageFile } from "../../src/system/paths.js";
import { execute, scratch } from "../support/cli.js";
import { needs } from "../support/external.js";

const BUILT = ["node_modules", "dist", ".git", ".tap"];
const env = { npm_config_prefer_offline: "true", npm_config_audit: "false", npm_config_fund: "false" };

function succeed(t: Test, cwd: string, line: string) {
  const { status, stdout, stderr } = execute("bash", ["-c", line], { cwd, env });
  t.equal(status, 0, line, { stdout, stderr });
  return stdout;
}

const folder = scratch(t);
const checkout = join(folder, "checkout");
for (const name of readdirSync(packagePath("")).filter((name) => !BUILT.includes(name))) {
  cpSync(packagePath(name), join(checkout, name), { recursive: true });
}

function installFrom(t: Test, name: string, specifier: string) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }');
  succeed(t, project, `npm install '${specifier}'`);
  const analyze = (args: string) => succeed(t, project, `node_modules/.bin/pcf-maude analyze --timeout 300 ${args}`);
  t.match(analyze("../examples/mult.pcf --html page.html"), "3*x*y + 6*x + 5");
  t.match(analyze("../examples/halving.pcf"), "O(n*log2(n))");
  writeFileSync(join(project, "deep.pcf"), `fun n -> ${"succ (".repeat(5000)}n${")".repeat(5000)}`);
  t.match(analyze("deep.pcf"), "n + 5000");
  return project;
}

t.test("the README's first command works in a fresh checkout, and .ci/run ends in its second", async (t) => {
  const [first, second] = readPackageFile("README.md").match(/^npm ci .*/gm)!;
  t.match(succeed(t, checkout, first!), "3*x*y + 6*x + 5");
  t.ok(readPackageFile(".ci/run").endsWith(`\n${second}\n`));
  t.notMatch(readPackageFile("package-lock.json"), '"resolved"');
});

t.test("from npm pack: the command, the library's documented examples, and its types", async (t) => {
  const archive = succeed(t, checkout, "npm pack --silent").trim().split("\n").at(-1)!;
  const project = installFrom(t, "from-archive", join(checkout, archive));
  for (const [, code] of readPackageFile("docs/library.md").matchAll(/^```js\n([^]*?)^```/gm)) {
    writeFileSync(join(project, "example.js"), code!);
    const lines = succeed(t, project, "node example.js").split("\n");
    for (const [, comment] of code!.matchAll(/; \/\/ (.*)/g)) t.ok(lines.includes(comment!), `it prints ${comment}`);
  }
  const typed = `import { analyze, type Report } from "pcf-maude";
    const report: Report = await analyze("0", { strategy: "cbn" });
    export const exact: string | null = report.cost.exact;
    // @ts-expect-error There is no such strategy.
    await analyze("0", { strategy: "lazy" });`;
  writeFileSync(join(project, "typed.ts"), typed);
  succeed(
    t,
    project,
    `'${packagePath("node_modules/.bin/tsc")}' --noEmit --strict --module nodenext --target es2022 typed.ts`,
  );
});

t.test("from a git URL", needs("git"), async (t) => {
  succeed(
    t,
    checkout,
    "git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm test",
  );
  installFrom(t, "from-git", `git+file://${checkout}`);
});
