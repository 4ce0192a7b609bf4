import t from "tap";
import { corpus } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { disagreements, proofOf, text } from "./support.js";

const sourceOf = (wanted) => corpus.find(({ name }) => name === wanted).source;

const CASES = [
  ["paper/add", "3y + 3", "proved"],
  ["paper/add", "2y + 9", "refuted", [7n, 0n]],
  ["polynomial/mult", "3(x + 2)(y + 2)", "proved"],
  ["polynomial/triangle", "2n² + 5n + 4", "proved"],
  ["polynomial/triangle", "757n + 2", "refuted", [501n]],
  ["polynomial/triangle", "2^n + 100", "proved"],
  ["trap/late-cost", "1990001", "refuted", [1000000n]],
  ["piecewise/minimum", "3x/2 + 3y/2 + 3", "proved"],
  ["piecewise/gcd-subtract", "3a + 3b + 3", "proved"],
  ["piecewise/gcd-subtract", "3*max(a, b) + 3", "proved"],
  ["piecewise/gcd-subtract", "2a + 2b + 100", "refuted"],
  ["logarithmic/bits", "2*log2(n) + 4", "proved"],
  ["logarithmic/bits", "60", "refuted", [2n ** 29n]],
  ["logarithmic/unary-log", "4n + 4*log2(n) + 2", "proved"],
  ["logarithmic/split-and-merge", "2n*log2(n) + 8n + 2", "proved"],
  ["logarithmic/split-and-merge", "100n + 100", "refuted"],
  ["exponential/fibonacci", "2*2^n", "proved"],
  ["exponential/fibonacci", "n^5 + 1000", "refuted"],
  ["exponential/binomial", "6*2^n", "proved"],
  ["termination/ackermann", "1000", "refuted"],
  ["trap/stuck-at-one", "2n + 100", "refuted"],
  ["trap/collatz", "2^n + 1000", "open"],
];

t.test("bounds are proved, or refuted with the true cost", async (t) => {
  const tools = withTools(t);
  for (const [name, bound, status, witness] of CASES) {
    const proof = await proofOf(tools, sourceOf(name), { bound });
    t.equal(proof.bound.status, status, `${name} <= ${bound}`);
    if (witness) t.same(proof.bound.witness, witness);
    t.same(disagreements(proof), []);
  }
});

t.test("a bound is taken as the induction hypothesis where the prover finds none of its own", async (t) => {
  const tools = withTools(t);
  const source =
    "let rec main n = ifz n then 0 else (let rec each k = ifz k then 0 else main (pred n) + each (pred k) in each 9)";
  const steep = "let rec main n = if n < 2 then 1 else main (n - 1) + main (n - 2) + main (n / 2)";
  for (const [program, bound] of [
    [source, "30*9^n"],
    [steep, "2*3^n"],
  ]) {
    const proof = await proofOf(tools, program, { bound });
    t.equal(proof.bound.status, "proved", bound);
    t.ok(text(proof.cost.upper));
    t.same(disagreements(proof), []);
  }
});

t.test("a Bool input is 0 or 1", async (t) => {
  const source = "let rec drain n = ifz n then 0 else drain (pred n)\nlet main b n = if b then drain n else 0";
  const proof = await proofOf(withTools(t), source, { bound: "2n + 4 + b*(1 - b)" });
  t.equal(proof.bound.status, "proved");
});
