/** Installs the package as its users do. npm takes the dependencies from its cache, which `npm ci` has filled. */
import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import t, { type Test } from "tap";
import { packagePath, readPackageFile } from "../../src/system/paths.js";
import { execute, scratch } from "../support/cli.js";
import { needs, skipWithout } from "../support/external.js";

const BUILT = ["node_modules", "dist", ".git", ".tap"];
const env = {
  npm_config_allow_git: "all",
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
};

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

const DEEP = `fun n -> ${"succ (".repeat(5000)}n${")".repeat(5000)}`;
const LENGTH = "let rec length = function [] -> 0 | _ :: rest -> 1 + length rest";

function installFrom(t: Test, name: string, specifier: string) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module", "private": true }');
  writeFileSync(join(project, "deep.pcf"), DEEP);
  writeFileSync(join(project, "length.ml"), LENGTH);
  succeed(t, project, `npm install '${specifier}'`);
  tryCommand(t, project, "");
  return project;
}

/** Each of these loads something that the others do not: the page's libraries, a thread, and OCaml's grammar. */
function tryCommand(t: Test, project: string, node: string) {
  const analyze = (args: string) =>
    succeed(t, project, `${node} node_modules/.bin/pcf-maude analyze --timeout 300 ${args}`);
  t.match(analyze("../examples/mult.pcf --html page.html"), "3*x*y + 6*x + 5");
  t.match(analyze("deep.pcf"), "n + 5000");
  t.match(analyze("length.ml"), /length +O\(n\)/);
}

t.test("the README's first command works in a fresh checkout, and .ci/run ends in its second", async (t) => {
  const [first, second] = readPackageFile("README.md").match(/^npm ci .*/gm)!;
  t.match(succeed(t, checkout, first!), "3*x*y + 6*x + 5");
  t.ok(readPackageFile(".ci/run").endsWith(`\n${second}\n`));
  t.notMatch(readPackageFile("package-lock.json"), '"resolved"');
});

t.test("from npm pack: the command, the library's documented examples, and its types", async (t) => {
  const archive = succeed(t, checkout, "npm pack --silent --ignore-scripts").trim().split("\n").at(-1)!;
  const project = installFrom(t, "from-archive", join(checkout, archive));
  for (const [, code] of readPackageFile("docs/commands.md").matchAll(/^```js\n([^]*?)^```/gm)) {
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

t.test("it carries the notices of what it bundles, and no path of this machine", async (t) => {
  const installed = join(folder, "from-archive/node_modules/pcf-maude");
  const notices = readFileSync(join(installed, "dist/bundle/NOTICES.txt"), "utf8");
  for (const name of ["moo", "nearley", "yargs", "yargs-parser", "d3-array", "tree-sitter-ocaml"])
    t.match(notices, new RegExp(`^${name} \\d.*\\n\\n[^]*?Copyright`, "m"), name);
  const paths = [folder, packagePath(""), process.execPath].flatMap((path) => ["-e", path]);
  t.hasStrict(execute("grep", ["-rlF", ...paths, installed]), { status: 1, stdout: "" });
});

/** Other releases of Node, separated as on the PATH. The command was built, and its bytecode saved, by this one. */
const NODES = process.env["PCF_NODES"]?.split(delimiter) ?? [];

t.test("under other releases of Node", skipWithout(NODES.length > 0 ? [] : ["the Nodes of PCF_NODES"]), async (t) => {
  const project = join(folder, "from-archive");
  for (const node of NODES) {
    tryCommand(t, project, `'${node}'`);
    const script = `import { run } from "pcf-maude"; console.log((await run("let x = [1]", { language: "ocaml" })).result)`;
    t.equal(succeed(t, project, `'${node}' --input-type=module -e '${script}'`), "[1]\n");
  }
});

// Its packager is not among our dependencies, so this needs the registry.
const IN_CI = { skip: !process.env["PCF_REQUIRE_TOOLS"] && "it downloads vsce, and runs in .ci/run" };

t.test("the VS Code extension can be packaged", IN_CI, async (t) => {
  const packaged = succeed(t, join(checkout, "examples/vscode"), "npm install && npm run package");
  t.match(packaged, /extension\.js[^]*vscode-languageclient[^]*\.vsix/);
  succeed(t, checkout, "rm -r examples/vscode/{node_modules,package-lock.json,*.vsix}");
});

t.test("from a git URL", needs("git"), async (t) => {
  succeed(
    t,
    checkout,
    "git init -q && git add . && git -c user.name=test -c user.email=test@example.org commit -qm test",
  );
  installFrom(t, "from-git", `git+file://${checkout}`);
});
