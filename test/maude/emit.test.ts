import t from "tap";
import { InternalError } from "../../src/base/errors.js";
import { parseFormula } from "../../src/logic/parse.js";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { maudeGuide } from "../../src/dlpcf/maude/guide.js";
import { equation, prefix, printComment, printModule } from "../../src/dlpcf/maude/module.js";
import { run } from "../../src/core/machine/run.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { DOUBLING, inferred, sourceOf, STRATEGIES } from "../inference/support.js";
import { corpus, programOf } from "../support/programs.js";
import { at, commandsIn, plainMaude } from "./support.js";

const NO_FACTS = { terminates: false, totalFixes: new Set<number>(), result: null, cost: null, upper: null };

t.test("plain Maude gives the expected result, weight and steps of every corpus program", async (t) => {
  for (const { name, source, expected } of corpus) {
    for (const strategy of STRATEGIES) {
      const runs = expected.runs[strategy];
      const stepped = runs.filter(({ steps }) => steps !== undefined);
      const text = [
        emitMaude(inferred(source, strategy), maudeLibrary),
        ...runs.flatMap(({ inputs }) => [`red ${at("result", inputs)} .`, `red ${at("weight", inputs)} .`]),
      ];
      t.same(
        commandsIn(text.join("\n"), []),
        runs.flatMap(({ result, weight }) => [result, `${weight}`]),
        `${name} ${strategy}`,
      );
      if (stepped.length === 0) continue;
      const steps = plainMaude(
        emitMaude(inferred(source, strategy, "steps"), maudeLibrary),
        stepped.map(({ inputs }) => at("weight", inputs)),
      );
      t.same(
        steps,
        stepped.map((each) => `${each.steps}`),
        `${name} ${strategy}: steps`,
      );
    }
  }
});

t.test("large inputs reduce", async (t) => {
  t.same(plainMaude(emitMaude(inferred(sourceOf("paper/add")), maudeLibrary), ["weight(1000, 1)"]), ["3003"]);
  t.same(plainMaude(emitMaude(inferred(sourceOf("polynomial/mult")), maudeLibrary), ["weight(100, 100)"]), ["30605"]);
});

t.test("every obligation reduces to true where the program terminates", async (t) => {
  for (const name of ["higher-order/continuation-sum", "plain/choose-function", "polynomial/nested-loops"]) {
    for (const strategy of STRATEGIES) {
      const inference = inferred(sourceOf(name), strategy);
      const inputs = inference.program.inputs.map(() => 2);
      const terms = inference.obligations.map(({ id }) => at(id, inputs));
      t.same(
        plainMaude(emitMaude(inference, maudeLibrary), terms),
        terms.map(() => "true"),
        `${name} ${strategy}`,
      );
    }
  }
});

t.test("no name of the user's breaks a module", async (t) => {
  const names = [
    "eq",
    "op",
    "endfm",
    "sd",
    "x'",
    "_a",
    "a",
    "A",
    "é",
    "αβ",
    "数",
    "one",
    "sum",
    "result",
    "weight",
    "o1",
    "x1",
    "Nat",
    "modExp",
  ];
  for (const [position, name] of names.entries()) {
    const other = names[(position + 1) % names.length]!;
    const source = `let rec ${name} ${other} exp = ifz ${other} then exp else succ (${name} (pred ${other}) exp)
      let entry' ${name}' ${other} = ${name} ${name}' (${name} ${other} 1)`;
    const strategy = STRATEGIES[position % 2]!;
    const { weight } = run(programOf(source), [2n, 3n], { strategy });
    const inference = inferred(source, strategy);
    const cost = parseFormula(`${inference.program.inputs[1]} + 1`, inference.program.inputs);
    const text = emitMaude(inference, maudeLibrary, { ...NO_FACTS, cost });
    t.same(
      plainMaude(text, ["result(2, 3)", "weight(2, 3)", "proved-weight(2, 3)"]),
      ["6", `${weight}`, "4"],
      `${name} and ${other}`,
    );
  }
  const builtIn = inferred("let rec mod exp = ifz exp then 0 else mod (pred exp)");
  t.same(plainMaude(emitMaude(builtIn, maudeLibrary), ["weight(2)"]), ["6"]);
  t.notOk(builtIn.program.symbols.some(({ name }) => name === "modExp"));
});

t.test("huge and partly specified programs load", async (t) => {
  for (const strategy of STRATEGIES) {
    for (const source of [
      DOUBLING,
      "let twice f x = f (f x)",
      "let rec iter n f x = ifz n then x else f (iter (pred n) f x)",
    ]) {
      t.same(plainMaude(emitMaude(inferred(source, strategy), maudeLibrary, NO_FACTS), ["1 + 1"]), ["2"]);
    }
  }
});

t.test("every command of the guide has an answer, and lemmas do not replace the index program", async (t) => {
  const mult = inferred(sourceOf("polynomial/mult"));
  const totalFixes = new Set(mult.forests.map(({ recursion }) => recursion.id));
  const facts = { ...NO_FACTS, terminates: true, totalFixes, upper: parseFormula("9*x*y/2 + 99", ["x", "y"]) };
  const answers = (inference: typeof mult, lemmas: typeof facts | typeof NO_FACTS) =>
    commandsIn(
      emitMaude(inference, maudeLibrary, lemmas),
      maudeGuide(inference, lemmas).commands.map(({ command }) => command),
    );
  t.same(answers(mult, facts), ["12", "59", "15", "true", "total-recursions", "153"]);
  t.same(answers(inferred(sourceOf("plain/branch-on-call")), NO_FACTS), [
    "1",
    "5",
    "true",
    "no-recursion",
    "4 + cases(monus(x1, 1), 0, 1)",
  ]);
  t.match(maudeGuide(mult, facts).symbols, [
    { usage: "result(X, Y)" },
    { usage: "weight(X, Y)" },
    { usage: "addNodes(X, Y)" },
  ]);
});

t.test("a module with an unbound variable is refused, and a comment stays on its line", async (t) => {
  const statements = [equation(prefix("f"), { kind: "variable", name: "X", sort: "Nat" })];
  t.throws(
    () => printModule({ name: "M", comment: [], imports: [], sections: [{ comment: "", statements }] }),
    InternalError,
  );
  t.equal(printComment(" (a\nendfm"), "--- a endfm");
});
