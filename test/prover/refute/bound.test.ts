import t from "tap";
import { parseFormula } from "../../../src/logic/parse.js";
import { refuteBound } from "../../../src/search/refute/bound.js";
import type { Effort } from "../../../src/search/refute/context.js";
import { withTools } from "../../support/tools.js";
import { contextOf, type Given } from "./systems.js";

const tools = withTools(t);

/** The witness and the cost there, as in `7,0: 24`. */
async function refute(text: string, bound: string, given?: Given, effort: Effort = "thorough") {
  const context = contextOf(tools, text, given);
  const found = await refuteBound(context, parseFormula(bound, context.knowledge.system.entry.parameters), effort);
  return found && `${found.witness.join()}: ${found.cost}`;
}

const DRAIN = "f(n): if n = 0 then 0 else call f(monus(n, 1))";
const LINEAR: Given = { solved: { entry: ["n + 2", "0"] } };
const GRID = `g(x, y): if x = 0 then 0 else call r = f(y) in call g(monus(x, 1), y); ${DRAIN}`;
const PRODUCT: Given = { solved: { entry: ["x*y + 2x + 2", "0"] } };
const TREE = "f(n): if n = 0 then 0 else call a = f(monus(n, 1)) in call f(monus(n, 1))";
const EXPONENTIAL: Given = { solved: { entry: ["2^(n + 1)", "0"] } };

t.test("with a closed form, the least input however far out", async (t) => {
  t.equal(await refute(DRAIN, "n + 1", LINEAR), "0: 2");
  t.equal(await refute(DRAIN, "502", LINEAR, "cheap"), "501: 503");
  t.equal(await refute(DRAIN, "0.999999n + 2.999999", LINEAR), "1000000: 1000002");
  t.equal(await refute(DRAIN, "10^30 + 1", LINEAR), `${10n ** 30n}: ${10n ** 30n + 2n}`);
  t.equal(await refute(DRAIN, "1000isqrt(n) + 5", LINEAR), "999004: 999006");
  t.equal(await refute(TREE, "(n + 2)^100", EXPONENTIAL), `996: ${2n ** 997n}`);
});

t.test("a result too large to compute does not hide the cost", async (t) => {
  const power = "f(n): if n = 0 then 1 else call r = f(monus(n, 1)) in 2*r";
  t.equal(await refute(power, "1e9", { solved: { f: ["n + 1", "2^n"] } }), "999999999: 1000000001");
});

t.test("an isolated point or a thin region", async (t) => {
  t.equal(await refute(DRAIN, "n + 1 + (7n - 864192)^2", LINEAR), "123456: 123458");
  t.equal(await refute(DRAIN, "ifz(mod(n + 1, 9973), 0, n + 2)", LINEAR), "9972: 9974");
  t.equal(await refute(DRAIN, "n + 1 + (n^2 - 1522756)^2", LINEAR), "1234: 1236");
  t.equal(await refute(GRID, "x y + 2x + 1 + (x - 3y - 777)^2 + monus(5000, y)", PRODUCT), "15777,5000: 78916556");
  t.match(await refute(GRID, "1000000(x + y) + 2", PRODUCT), /^\d{7,},\d{7,}: /);
});

t.test("without a closed form", async (t) => {
  t.equal(await refute(DRAIN, "502"), "501: 503");
  t.equal(await refute(DRAIN, "div(9n, 10) + 2002"), "20001: 20003");
  t.equal(await refute(DRAIN, "div(n, 2) + 150002"), "300001: 300003", "by extrapolation");
  t.equal(await refute(TREE, "(n + 2)^100"), `996: ${2n ** 997n}`);
  t.match(await refute(GRID, "50(x + y) + 2"), /^\d+,\d+: /);
  t.equal(await refute(`g(n): if 3*n = 2999997 then call f(9) else 0; ${DRAIN}`, "5"), "999999: 12");
  const halve = "f(n): if n = 0 then 0 else call f(div(n, 2))";
  t.equal(await refute(halve, "102"), `${2n ** 100n}: 103`);
});

t.test("a true bound is not refuted", async (t) => {
  t.equal(await refute(DRAIN, "n + 2", LINEAR), null);
  t.equal(await refute(DRAIN, "n + 2"), null, "running out of fuel");
  t.equal(await refute(DRAIN, "2^2^2^(n + 1)", LINEAR), null, "a bound too large to compute");
  t.equal(await refute(GRID, "(x + y + 2)^2", PRODUCT), null);
  t.equal(await refute("f(n): try r = f(n) in 0", "0"), null, "a speculative call that never returns");
  t.equal(await refute(DRAIN, "3", { ...LINEAR, booleans: ["n"] }), null, "a Bool is at most 1");
  t.equal(await refute(DRAIN, "2", { ...LINEAR, booleans: ["n"] }), "1: 3");
});
