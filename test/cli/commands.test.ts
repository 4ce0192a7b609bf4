import t from "tap";
import manifest from "../../package.json" with { type: "json" };
import { COMMANDS } from "../../src/cli/usage.js";
import { pcfMaude, scratch, shell } from "../support/cli.js";

t.test("run counts on either machine", async (t) => {
  const run = (...args: string[]) => JSON.parse(pcfMaude(["run", "examples/add.pcf", "--json", ...args]).stdout);
  t.strictSame(run("3", "7"), { result: "10", weight: 12, steps: 66, ticks: 0, stopped: null });
  t.hasStrict(run("0", "123456789012345678901234567890", "--strategy", "cbn"), {
    result: "123456789012345678901234567890",
    weight: 2,
  });
});

t.test("options may come before the command", async (t) => {
  t.match(pcfMaude(["--json", "--strategy", "cbn", "run", "examples/add.pcf", "0", "1"]).stdout, '"weight":2');
});

t.test("a flag's value is obeyed, an input stays an input, and a formula may begin with a dash", async (t) => {
  const input = "let main b = if b then 7 else 8";
  t.match(pcfMaude(["run", "-", "--json", "true"], { input }).stdout, /^{"result":"7"/);
  t.match(pcfMaude(["run", "-", "--json=true", "false"], { input }).stdout, /^{"result":"8"/);
  t.match(pcfMaude(["run", "-", "--json=false", "true"], { input }).stdout, /^result +7/);
  const words = ["analyze", "examples/add.pcf", "--bound", "-x + 4*x + 3", "--json", "true", "--timeout", "300"];
  t.hasStrict(JSON.parse(pcfMaude(words).stdout), { bound: { claim: "-x + 4*x + 3", status: "proved" } });
});

t.test("a run that is out of fuel refutes nothing", async (t) => {
  const { status, stdout } = pcfMaude(["run", "-", "0", "--fuel", "50", "--json"], { input: "let rec f n = f n" });
  t.equal(status, 3);
  t.hasStrict(JSON.parse(stdout), { result: null, steps: 50, stopped: "fuel" });
});

t.test("a trace has a line for each state, and keeps out of the way of JSON", async (t) => {
  const args = ["run", "examples/add.pcf", "1", "1", "--trace"];
  t.equal(pcfMaude(args).stdout.split("\n\n")[0]!.split("\n").length, 31);
  const { stdout, stderr } = pcfMaude([...args, "--json"]);
  t.equal(JSON.parse(stdout).steps, 30);
  t.equal(stderr.trimEnd().split("\n").length, 31);
});

t.test("help lists each command, and each command's options and examples", async (t) => {
  const overview = pcfMaude(["--help"]);
  t.equal(overview.status, 0);
  for (const [name, { options, examples }] of Object.entries(COMMANDS)) {
    t.match(overview.stdout, `pcf-maude ${name}`);
    const { status, stdout } = pcfMaude([name, "--help"]);
    t.equal(status, 0);
    for (const text of [...options.map((option) => `--${option}`), ...examples.map(([line]) => line)])
      t.match(stdout, text);
  }
  t.strictSame(pcfMaude(["help", "run"]), pcfMaude(["run", "--help"]));
  t.equal(pcfMaude(["--version"]).stdout, `${manifest.version}\n`);
});

t.test("the completion script completes commands, options and choices in bash", async (t) => {
  const cwd = scratch(t);
  const complete = (...words: string[]) =>
    shell(
      `source <(SHELL=bash pcf-maude completion); export SHELL=bash
      COMP_WORDS=(pcf-maude ${words.map((word) => `'${word}'`).join(" ")}); COMP_CWORD=${words.length}
      $(complete -p pcf-maude | sed 's/.*-F //; s/ .*//'); echo "\${COMPREPLY[@]}"`,
      cwd,
    ).stdout.trim();
  t.equal(complete("ana"), "analyze");
  t.equal(complete("analyze", "--str"), "--strategy");
  t.equal(complete("analyze", "a.pcf", "--metric", ""), "weight steps ticks");
  t.equal(complete("analyze", "examp"), "", "a file's name is left to the shell");
  t.equal(complete("analyze", ""), "");
  t.equal(complete("analyze", "a.pcf", "--html", ""), "");
});
