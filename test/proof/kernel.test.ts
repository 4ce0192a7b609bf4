/** The kernel on relations and proofs written by hand. */
import t from "tap";
import { checkProof } from "../../src/proof/kernel.js";
import { printProof } from "../../src/proof/print.js";
import { quoted } from "../../src/proof/syntax.js";
import { coq } from "../export/support.js";
import { relationsOf } from "../potential/relations.js";
import { needs } from "../support/external.js";
import { withTools } from "../support/tools.js";
import { argue, coqFileOf, factOf, placed, verdictsOf } from "./support.js";

const tools = withTools(t);

const SORT = `
split(n) -> a, b
  n = 0 => 0, 0, 0
  n = m + 1; c, p, q := split(m) => c + 1, p + 1, q
  n = m + 1; c, p, q := split(m) => c + 1, p, q + 1
sort(n)
  n = 0 => 0
  n = m + 1; c, p, q := split(m); d := sort(p); e := sort(q) => c + d + e + 1`;
const TREE = `
size(n) -> s
  n = 0 => 0, 0
  l + r + 1 = n; c, p := size(l); d, q := size(r) => c + d + 1, p + q + 1`;
const RANGE = `
range(i, j) -> iLast
  i > j => 0, i
  i <= j; c, iNext := range(i + 1, j) => c + 1, iNext`;
const PHASES = `
loop(x, flag)
  flag = 0 and x < 10; c := loop(x + 1, 0) => c + 1
  flag = 0 and x >= 10; c := loop(x, 1) => c + 1
  flag > 0 and x = y + 1; c := loop(y, flag) => c + 1
  flag > 0 and x = 0 => 0`;
const ACKERMANN = `
ack(m, n) -> v
  m = 0 => 1, n + 1
  m = k + 1 and n = 0; c, r := ack(k, 1) => c + 1, r
  m = k + 1 and n = l + 1; c, r := ack(m, l); d, s := ack(k, r) => c + d + 1, s`;

const proofOf = (text: string, lemmas: string[], z3 = false) => {
  const system = placed(relationsOf(text));
  return argue(
    tools,
    system,
    lemmas.map((lemma) => lemma.split(" & ").map((fact) => factOf(system, fact))),
    z3,
  );
};

const TRUE: [string, string, string[]][] = [
  [
    "a choice",
    SORT,
    ["split: ranking n", "split: a + b = n & split: cost = n", "sort: ranking n", "sort: cost <= n^2"],
  ],
  ["fresh values", TREE, ["size: ranking n", "size: cost = n & size: s = n"]],
  [
    "signed variables",
    RANGE,
    ["range: ranking j - i", "range: cost = max(j - i + 1, 0) & range: iLast = max(i, j + 1)"],
  ],
  ["claims on cases", PHASES, ["loop: ranking x when flag > 0", "loop: ranking 10 - x when flag = 0", "loop: ranking"]],
  ["a lexicographic ranking", ACKERMANN, ["ack: ranking m, n", "ack: v > n"]],
];

const FALSE: [string, string[]][] = [
  [SORT, ["sort: ranking n"]],
  [SORT, ["split: a = n"]],
  [SORT, ["split: a + b = n & split: cost = n", "sort: cost <= 5*n"]],
  [TREE, ["size: ranking 5"]],
  [RANGE, ["range: cost = j - i + 1"]],
  [RANGE, ["range: iLast >= 0"]],
  [RANGE, ["range: ranking 0 - i"]],
  [ACKERMANN, ["ack: ranking n, m"]],
];

t.test("choice, fresh values and integers", async (t) => {
  const proofs = [];
  for (const [title, text, lemmas] of TRUE) {
    proofs.push(await proofOf(text, lemmas));
    t.match(await checkProof(proofs.at(-1), tools.maude, tools.deadline), { assumed: { length: 0 } }, title);
  }
  for (const [text, lemmas] of FALSE) t.equal(await proofOf(text, lemmas), null, lemmas.at(-1));
  t.test("Coq accepts the same proofs", needs("coqc"), async (t) => {
    const text = coqFileOf(proofs);
    t.equal(coq(text)[0]!.complaints, "");
    t.match(text, "program_halts n");
    t.notMatch(text, "Admitted");
  });
});

t.test("a rejection is a fault of our own", async (t) => {
  const proof = (await proofOf(TREE, ["size: cost = n"]))!;
  const wrong = factOf(proof.system, "size: cost = 2*n");
  const lemmas = [{ ...proof.lemmas[0]!, facts: [wrong, ...proof.theorem], argument: proof.lemmas[0]!.argument }];
  await t.rejects(checkProof({ ...proof, theorem: [wrong] }, tools.maude, tools.deadline), { name: "InternalError" });
  await t.rejects(checkProof({ ...proof, lemmas }, tools.maude, tools.deadline), /the kernel rejected the lemma L1/);
});

t.test("without time for the kernel nothing is checked", async (t) => {
  t.equal(await checkProof((await proofOf(TREE, ["size: cost = n"]))!, tools.maude, { remaining: () => 0 }), null);
});

t.test("a step on Z3's word is listed, and the verdict is not `proved`", async (t) => {
  const proof = (await proofOf("f(x, y)\n  0 <= x => 2*x*y", ["f: cost <= x^2 + y^2"], true))!;
  t.match((await checkProof(proof, tools.maude, tools.deadline))!.assumed, [/^these cannot all hold: /]);
  t.match(verdictsOf([printProof(proof).module]), [/^assumingAbsurd\(/]);
});

const n = 'nat("n")';
const LOOP = `call("f", ${n}, nat("c"), return(nat("c")))`;
const relation = (body: string, outputs = 'nat("@")') => `relation("f", ${n}, ${outputs}, ${body})`;
const NEVER = 'holds("f", always, # 1 <= # 0)';
const ENDS = 'terminates("f", always)';
const absurdly = (refutation: string, body = "return(# 0)") => [
  relation(body),
  `induction(part(1, ${NEVER}, nil, ${refutation}))`,
  NEVER,
];
const ending = (refutation: string, ranking = n, body = LOOP) => [
  relation(body),
  `descent(part(1, ${ENDS}, ${ranking}, ${refutation}))`,
  ENDS,
];
const moduleOf = ([relations, lemmas, theorem]: string[]) =>
  `fmod PROOF is including KERNEL . op check : ~> Outcome . eq check = judge(${relations}, ${lemmas}, ${theorem}) . endfm`;

const SOUND = {
  "a call that never returns has every property": absurdly("absurd(use(1, 0, noDeductions))", LOOP),
  "a body without calls ends": ending("noRefutations", "nil", "return(# 0)"),
};

const UNSOUND = {
  "a case without a proof": absurdly("noRefutations"),
  "a true fact as a contradiction": absurdly("absurd(natural(# 0))"),
  "a negative natural": absurdly("absurd(natural(# -1))"),
  "a difference as a natural": absurdly(`absurd(natural(${n} - ${n} - # 1))`),
  "a negative multiple of a bound": absurdly("absurd(multiple(# -1, natural(# 1)))"),
  "a line that is not there": absurdly("absurd(at(1))"),
  "a line that cites itself": absurdly("have(1 ::= at(1), absurd(at(1)))"),
  "a law that is not stated": absurdly('absurd(instance("false", nil, noDeductions))'),
  "one side of a split used on the other": absurdly("split(1, # 1 <= # 0, absurd(at(1)), absurd(at(1)))"),
  "a hypothesis with no call": absurdly("absurd(use(1, 0, noDeductions))"),
  "a new name that is taken": absurdly(`have(name(1, ${n}, natural(${n} + # 1)), absurd(at(1)))`),
  "an inexact division": absurdly(
    `absurd(divide(2, sum(natural(${n}), multiple(# -1, pinch(natural(# 1), natural(# 1))))))`,
  ),
  "a negative argument for a natural": absurdly(
    "absurd(use(1, 0, noDeductions))",
    'call("f", # -1, nat("c"), return(nat("c")))',
  ),
  "a negative output for a natural": [relation("return(# -1)"), "noLemmas", "nothing"],
  "a natural bound to a signed output": [relation(LOOP, 'int("@")'), "noLemmas", "nothing"],
  "a name bound twice": [relation(`call("f", ${n}, ${n}, return(${n}))`), "noLemmas", "nothing"],
  "a name out of scope": [relation('return(nat("m"))'), "noLemmas", "nothing"],
  "two relations of one name": [`${relation("return(# 0)")} & ${relation("return(# 1)")}`, "noLemmas", "nothing"],
  "a claim among the relations": [`${relation(LOOP)} & known(1, ${ENDS})`, "noLemmas", ENDS],
  "termination by itself": ending("ends(1, noDeductions)"),
  "a ranking that stays": ending(`falls(1, 0, natural(# 0) ; natural(${n}))`),
  "a ranking with no floor": [
    'relation("f", int("i"), nat("@"), call("f", int("i") - # 1, nat("c"), return(nat("c"))))',
    `descent(part(1, ${ENDS}, int("i"), falls(1, 0, natural(# 0) ; natural(int("i")))))`,
    ENDS,
  ],
  "the outputs of the call that is to end": [
    relation(LOOP),
    `${absurdly("absurd(use(1, 0, noDeductions))")[1]} ; descent(part(2, ${ENDS}, nil, absurd(use(1, 0, noDeductions))))`,
    ENDS,
  ],
  "one option of a choice": ending("noRefutations", "nil", `choice(return(# 0), ${LOOP})`),
  "termination by induction on the run": [relation(LOOP), `induction(part(1, ${ENDS}, nil, noRefutations))`, ENDS],
  "a run that uses itself": [relation(LOOP), 'evaluation(1, noRuns, run("f", # 0))', `terminates("f", ${n} is # 0)`],
  "a run through a choice": [
    relation(`choice(return(# 0), ${LOOP})`),
    'evaluation(1, noRuns, run("f", # 0))',
    `terminates("f", ${n} is # 0)`,
  ],
};

t.test("proofs written by hand", async (t) => {
  const verdicts = verdictsOf(Object.values({ ...SOUND, ...UNSOUND }).map(moduleOf));
  for (const title of Object.keys(SOUND)) t.equal(verdicts.shift(), "proved", title);
  for (const title of Object.keys(UNSOUND)) t.match(verdicts.shift(), /^rejected/, title);
});

t.test("any text is one string in Maude", async (t) => {
  const texts = ['a" . endfm "', "a\\", "数\n", "{6570}\n", "--- ***"];
  const answers = await tools.maude.reduce("STRING", texts.map(quoted), tools.deadline);
  t.same(
    answers.map(({ term }) => term),
    texts.map(quoted),
  );
  t.equal(new Set(texts.map(quoted)).size, texts.length);
});
