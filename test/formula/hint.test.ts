import t from "tap";
import { checkHintNames, type Hint, hintsIn, parseHint } from "../../src/logic/hint.js";
import { printCondition, printFormula } from "../../src/logic/print.js";

function parts({ functionName, claim, given }: Hint) {
  const said =
    claim.kind === "ranking" ? claim.ranking.map(printFormula) : [claim.relation, printFormula(claim.formula)];
  return [functionName, claim.kind, ...said, ...given.map(printCondition)];
}

function comment(text: string) {
  const start = { offset: 20, line: 3, column: 5 };
  return { text, span: { start, end: start } };
}

t.test("the three kinds of claim", async (t) => {
  t.same(parts(parseHint("f: cost <= 3n + 3")), ["f", "cost", "<=", "3*n + 3"]);
  t.same(parts(parseHint("add' : result == x + y")), ["add'", "result", "=", "x + y"]);
  t.same(parts(parseHint("ack: ranking m, n")), ["ack", "ranking", "m", "n"]);
  t.same(parts(parseHint("up: ranking n - i when 0 < i ≤ n and n > k")).slice(3), ["i > 0", "i <= n", "k < n"]);
});

t.test("a claim may relate measures of the result", async (t) => {
  const { claim } = parseHint("split: len(result.1) + len(result.2) = len(xs)");
  t.same(claim.kind === "result" && [claim.left, claim.formula].map(printFormula), [
    "len(result.1) + len(result.2)",
    "len(xs)",
  ]);
  t.throws(() => parseHint("f: len(xs) <= 3"), { message: /column 4: expected `cost`, `result` or `ranking`/ });
});

t.test("a malformed flag tells its column", async (t) => {
  t.throws(() => parseHint("f cost <= n"), { kind: "hint", message: /column 3: expected `:`/ });
  t.throws(() => parseHint("f: time <= n"), { message: /expected `cost`, `result` or `ranking`/ });
  t.throws(() => parseHint("f: cost < n"), { message: /expected `=`, `<=` or `>=`/ });
  t.throws(() => parseHint("f: cost <= n when n"), { message: /expected a comparison/ });
  t.throws(() => parseHint(""), { message: /the name of a function/ });
});

t.test("hints in comments", async (t) => {
  const texts = [
    "(* @hint f: cost <=\n   n\n @hint g: ranking k *)",
    "# @hint h: result = 0",
    "(* see @hint *)",
    "-- @hints",
  ];
  const hints = hintsIn(texts.map(comment));
  t.same(
    hints.map(({ text, span }) => [text, span?.start.line, span?.start.column]),
    [
      ["f: cost <= n", 3, 14],
      ["g: ranking k", 5, 8],
      ["h: result = 0", 3, 13],
    ],
  );
  t.equal(hintsIn([comment("(** @hint f: cost <= n **)")])[0]?.text, "f: cost <= n");
  t.throws(() => hintsIn([comment("// @hint f: cost <= )")]), {
    kind: "hint",
    span: { start: { line: 3, column: 25 } },
  });
});

t.test("a hint speaks only of its function's parameters", async (t) => {
  t.doesNotThrow(() => checkHintNames(parseHint("f: cost <= x when y > 0"), ["x", "y"]));
  t.throws(() => checkHintNames(parseHint("f: cost <= x when z > 0"), ["x", "y"]), {
    message: /unknown name `z`/,
    advice: "A hint on f may use x, y.",
  });
});
