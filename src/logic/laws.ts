/**
 * The laws of the operators, on terms and for all integers. Each stands here once. The search applies this text, the
 * kernel takes it as an axiom, Coq proves it, and a test evaluates it.
 */
import { present } from "../base/errors.js";
import { apply, type Condition, condition, type Formula, type Relation, variable } from "./formula.js";
import { parseFormula } from "./parse.js";
import { ONE, type Term } from "./terms.js";

/** The variables, the premises and the conclusion with `->` between them, and Coq's proof after `intros`. */
type Entry = readonly [variables: string, statement: string, proof: string];

const OVER_NATURALS = "rewrite ?Z.max_r by lia";
const IFZ = "unfold ifz. destruct (Z.eqb_spec t 0); lia.";
const BY_INDUCTION_ON_E = "pattern e. apply natlike_ind; [| intros n Hn IH; unfold Z.succ | assumption].";

/** `p/q` is at least the golden ratio. The two laws that follow from this are proved together. */
const GOLDEN = "0 < q -> 0 < p -> q * (p + q) <= p * p -> 0 <= e";
const GOLDEN_PROOF = `enough (pow q e * fib (e + 1) <= pow p e /\\ p * pow q e * fib e <= q * pow p e) by lia.
  ${BY_INDUCTION_ON_E} { rewrite !pow_zero by lia. change (fib (0 + 1)) with 1. change (fib 0) with 0. lia. }
  destruct IH as [A B]. rewrite !pow_succ, (fib_next (n + 1 + 1)) by lia.
  replace (n + 1 + 1 - 1) with (n + 1) by lia. replace (n + 1 + 1 - 2) with n by lia.
  pose proof (pow_positive p n ltac:(lia)). apply (Z.mul_le_mono_nonneg_l _ _ (p * q)) in A; [| nia].
  apply (Z.mul_le_mono_nonneg_l _ _ q) in B; [| lia].
  apply (Z.mul_le_mono_nonneg_r _ _ (pow p n)) in H1; [| lia].
  split; [apply (Z.mul_le_mono_pos_l _ _ p) |]; lia.`;

/** `k! * a^e` is at least `k!` times the first terms of `Σ C(e, j) (a - 1)^j`. One such sum grows by the one before it. */
function binomialSum(terms: number): Entry {
  let [sum, falling, scale] = ["1", "1", 1];
  for (let k = 1; k <= terms; k++) {
    falling += ` * (e - ${k - 1}) * (a - 1)`;
    [sum, scale] = [`${k} * (${sum}) + ${falling}`, scale * k];
  }
  const shorter = terms === 1 ? "pow_positive a n" : `pow_binomial_${terms - 1} a n`;
  const proof = `${BY_INDUCTION_ON_E} { rewrite pow_zero; lia. }
  rewrite pow_succ by lia. pose proof (${shorter} ltac:(lia)${terms === 1 ? "" : " Hn"}) as S.
  apply ${terms === 1 ? "Zlt_le_succ, " : ""}(Z.mul_le_mono_nonneg_l _ _ (a - 1)) in S; lia.`;
  return ["a e", `0 < a -> 0 <= e -> ${sum} <= ${scale} * a ^ e`, proof];
}

/** A proof may use the laws before it. */
const LAWS = {
  monus_sub: ["a b", "b <= a -> monus(a, b) = a - b", "unfold monus. lia."],
  monus_zero: ["a b", "a <= b -> monus(a, b) = 0", "unfold monus. lia."],
  monus_scale: ["a b k c d", "0 <= k -> a - b = k * (c - d) -> monus(a, b) = k * monus(c, d)", "unfold monus. nia."],
  monus_monus: ["a b c", "0 <= c -> monus(monus(a, b), c) = monus(a, b + c)", "unfold monus. lia."],
  min_left: ["a b", "a <= b -> min(a, b) = a", "unfold min. lia."],
  min_right: ["a b", "b <= a -> min(a, b) = b", "unfold min. lia."],
  min_swap: ["a b", "min(a, b) = min(b, a)", "unfold min. lia."],
  max_left: ["a b", "b <= a -> max(a, b) = a", "unfold max. lia."],
  max_right: ["a b", "a <= b -> max(a, b) = b", "unfold max. lia."],
  max_swap: ["a b", "max(a, b) = max(b, a)", "unfold max. lia."],
  ifz_zero: ["t a b", "t = 0 -> ifz(t, a, b) = a", IFZ],
  ifz_nonzero: ["t a b", "t <> 0 -> ifz(t, a, b) = b", IFZ],
  ifz_positive: ["t a b", "0 < t -> ifz(t, a, b) = b", IFZ],
  ifz_negative: ["t a b", "t < 0 -> ifz(t, a, b) = b", IFZ],
  ifz_same: ["t a b", "a = b -> ifz(t, a, b) = a", IFZ],

  div_by_zero: ["a b", "b <= 0 -> div(a, b) = 0", "unfold div. rewrite (Z.max_l 0 b) by lia. apply Zdiv_0_r."],
  div_of_zero: ["a b", "a <= 0 -> div(a, b) = 0", "unfold div. rewrite (Z.max_l 0 a) by lia. apply Zdiv_0_l."],
  div_small: [
    "a b",
    "a < b -> div(a, b) = 0",
    "destruct (Z_le_gt_dec b 0); [now apply div_by_zero | apply Z.div_small; lia].",
  ],
  div_shift: [
    "a b k r",
    "a = r + k * b -> 0 <= a -> 0 <= r -> 0 < b -> div(a, b) = div(r, b) + k",
    `unfold div. ${OVER_NATURALS}. subst. apply Z.div_add. lia.`,
  ],
  modulo_of_zero: ["a b", "a <= 0 -> mod(a, b) = 0", "unfold modulo. rewrite (Z.max_l 0 a) by lia. apply Zmod_0_l."],
  modulo_by_zero: [
    "a b",
    "b <= 0 -> 0 <= a -> mod(a, b) = a",
    "unfold modulo. rewrite (Z.max_l 0 b), Zmod_0_r by lia. lia.",
  ],
  modulo_small: ["a b", "0 <= a -> a < b -> mod(a, b) = a", `unfold modulo. ${OVER_NATURALS}. apply Z.mod_small. lia.`],
  modulo_shift: [
    "a b k r",
    "a = r + k * b -> 0 <= a -> 0 <= r -> 0 <= b -> mod(a, b) = mod(r, b)",
    `unfold modulo. ${OVER_NATURALS}. subst. apply Z_mod_plus_full.`,
  ],
  modulo_below: [
    "a b",
    "0 < b -> mod(a, b) < b",
    "unfold modulo. rewrite (Z.max_r 0 b) by lia. now apply Z.mod_pos_bound.",
  ],
  div_modulo: [
    "a b",
    "0 <= a -> 0 < b -> a = b * div(a, b) + mod(a, b)",
    `unfold div, modulo. ${OVER_NATURALS}. apply Z.div_mod. lia.`,
  ],
  div_div: [
    "a b k c",
    "0 < k -> c = k * b -> div(a, c) = div(div(a, b), k)",
    `subst. destruct (Z_le_gt_dec b 0); [rewrite (div_by_zero a b), div_by_zero, div_of_zero by nia; reflexivity |].
  unfold div. rewrite (Z.max_r 0 b), (Z.max_r 0 k), (Z.max_r 0 (k * b)) by nia.
  rewrite (Z.max_r 0 (_ / _)) by (apply Z.div_pos; lia). rewrite Z.div_div by lia. f_equal. lia.`,
  ],
  div_apart: [
    "a b c d k",
    "0 < d -> d <= b -> 0 <= a -> a <= c + k * b -> div(a, b) <= div(c, d) + k",
    `unfold div. rewrite (Z.max_r 0 b), (Z.max_r 0 d) by lia.
  transitivity ((Z.max 0 c + k * b) / b); [apply Z.div_le_mono; nia |].
  rewrite Z.div_add by lia. apply Z.add_le_mono_r, Z.div_le_compat_l; lia.`,
  ],

  gcd_zero: ["a b", "a <= 0 -> 0 <= b -> gcd(a, b) = b", "unfold gcd. rewrite (Z.max_l 0 a), Z.gcd_0_l by lia. lia."],
  gcd_one: ["a b", "a = 1 -> gcd(a, b) = 1", "subst. apply Z.gcd_1_l."],
  gcd_swap: ["a b", "gcd(a, b) = gcd(b, a)", "apply Z.gcd_comm."],
  gcd_shift: [
    "a b k r",
    "a = r + k * b -> 0 <= a -> 0 <= r -> 0 <= b -> gcd(a, b) = gcd(r, b)",
    `rewrite !(gcd_swap _ b). unfold gcd. ${OVER_NATURALS}. subst. apply Z.gcd_add_mult_diag_r.`,
  ],
  gcd_below: [
    "a b",
    "0 < a -> gcd(a, b) <= a",
    "unfold gcd. rewrite (Z.max_r 0 a) by lia. apply Z.divide_pos_le; [lia | apply Z.gcd_divide_l].",
  ],
  gcd_positive: [
    "a b",
    "0 < a -> 0 < gcd(a, b)",
    "unfold gcd. pose proof (Z.gcd_nonneg (Z.max 0 a) (Z.max 0 b)). pose proof (Z.gcd_eq_0_l (Z.max 0 a) (Z.max 0 b)). lia.",
  ],

  pow_zero: ["a e", "e <= 0 -> a ^ e = 1", "unfold pow. now rewrite Z.max_l."],
  pow_one: ["a e", "a = 1 -> a ^ e = 1", "subst. apply Z.pow_1_l. lia."],
  pow_same: ["a e f", "e = f -> a ^ e = a ^ f", "now subst."],
  pow_succ: ["a e", "0 <= e -> a ^ (e + 1) = a * a ^ e", `unfold pow. ${OVER_NATURALS}. now apply Z.pow_succ_r.`],
  pow_split: [
    "a e k i j",
    "e = i * k + j -> 0 <= k -> 0 <= i -> 0 <= j -> a ^ e = (a ^ i) ^ k * a ^ j",
    "subst. unfold pow. rewrite ?Z.max_r by nia. rewrite Z.pow_add_r, Z.pow_mul_r by nia. reflexivity.",
  ],
  pow_product: ["a e b c", "a = b * c -> a ^ e = b ^ e * c ^ e", "subst. apply Z.pow_mul_l."],
  pow_pow: [
    "a i e",
    "0 <= i -> 0 <= e -> (a ^ i) ^ e = a ^ (i * e)",
    "unfold pow. rewrite ?Z.max_r by nia. now rewrite Z.pow_mul_r.",
  ],
  pow_positive: ["a e", "0 < a -> 0 < a ^ e", "apply Z.pow_pos_nonneg; lia."],
  pow_base: ["a b e", "0 <= a -> a <= b -> a ^ e <= b ^ e", "apply Z.pow_le_mono_l; lia."],
  pow_monotone: [
    "a e b f",
    "0 <= a -> a <= b -> 0 < b -> e <= f -> a ^ e <= b ^ f",
    "transitivity (pow b e); [now apply pow_base | apply Z.pow_le_mono_r; lia].",
  ],
  pow_grows: [
    "a e b f",
    "0 <= a -> a <= b -> 0 < b -> 0 <= e -> e < f -> b * a ^ e <= b ^ f",
    "pose proof (pow_succ b e). pose proof (pow_base a b e). pose proof (pow_monotone b (e + 1) b f). nia.",
  ],
  pow_binomial_1: binomialSum(1),
  pow_binomial_2: binomialSum(2),
  pow_binomial_3: binomialSum(3),
  pow_binomial_4: binomialSum(4),
  pow_binomial_5: binomialSum(5),
  pow_binomial_6: binomialSum(6),
  pow_binomial_7: binomialSum(7),

  log_small: ["p q a", "q * a < p -> log(p / q, a) = 0", "now apply log_null."],
  log_below: [
    "p q a",
    "0 < q -> q < p -> 0 < a -> p ^ log(p / q, a) <= a * q ^ log(p / q, a)",
    "apply log_at_least; auto using log_nonneg; lia.",
  ],
  log_above: [
    "p q a",
    "0 < q -> q < p -> a * q * q ^ log(p / q, a) < p * p ^ log(p / q, a)",
    `pose proof (log_nonneg p q a) as N. pose proof (log_at_least p q a (log p q a + 1)) as L.
  rewrite !pow_succ in L by lia. pose proof (pow_positive p (log p q a)). pose proof (pow_positive q (log p q a)).
  destruct (Z_le_gt_dec a 0); [assert (a * q <= 0) by nia; nia | lia].`,
  ],
  log_monotone: [
    "p q a b",
    "0 < q -> q < p -> a <= b -> log(p / q, a) <= log(p / q, b)",
    `destruct (Z_le_gt_dec a 0); [rewrite (log_small p q a) by nia; apply log_nonneg |].
  apply log_at_least; auto using log_nonneg; [lia |].
  pose proof (log_below p q a). pose proof (pow_positive q (log p q a)). nia.`,
  ],
  log_least: [
    "p q a k",
    "0 < q -> q < p -> 0 <= k -> p ^ k <= a * q ^ k -> k <= log(p / q, a)",
    "apply log_at_least; auto. pose proof (pow_positive p k). pose proof (pow_positive q k). nia.",
  ],
  log_apart: [
    "p q a b k",
    "0 < q -> q < p -> 0 <= k -> p ^ k <= b * q ^ k -> a * p ^ k <= b * q ^ k -> log(p / q, a) + k <= log(p / q, b)",
    `destruct (Z_le_gt_dec a 0); [rewrite (log_small p q a) by nia; now apply log_least |].
  pose proof (log_nonneg p q a). apply log_least; try lia. rewrite !pow_add by lia.
  assert (B := log_below p q a ltac:(lia) ltac:(lia) ltac:(lia)).
  pose proof (pow_positive p k). pose proof (pow_positive q (log p q a)).
  transitivity (a * pow p k * pow q (log p q a)); nia.`,
  ],
  log_near: [
    "p q a b",
    "0 < q -> q < p -> q * b <= p * a -> log(p / q, b) <= log(p / q, a) + 1",
    `pose proof (log_nonneg p q a). destruct (Z_le_gt_dec b 0); [rewrite (log_small p q b) by nia; lia |].
  apply Z.nlt_ge. intro L. apply Zlt_le_succ, log_at_least in L; try lia. unfold Z.succ in L.
  rewrite !pow_succ in L by lia. assert (A := log_above p q a ltac:(lia) ltac:(lia)).
  assert (0 < q * pow q (log p q a)) by (pose proof (pow_positive q (log p q a)); nia).
  assert (q * b * (q * pow q (log p q a)) <= p * a * (q * pow q (log p q a))) by nia. nia.`,
  ],
  log_near_whole: [
    "p a b",
    "1 < p -> b < p * (a + 1) -> log(p, b) <= log(p, a) + 1",
    `pose proof (log_nonneg p 1 a). destruct (Z_le_gt_dec b 0); [rewrite (log_small p 1 b) by nia; lia |].
  apply Z.nlt_ge. intro L. apply Zlt_le_succ, log_at_least in L; try lia. unfold Z.succ in L.
  rewrite (pow_one 1), !pow_succ in L by lia. assert (A := log_above p 1 a ltac:(lia) ltac:(lia)).
  rewrite (pow_one 1) in A by lia. nia.`,
  ],
  log_digit: [
    "p a k",
    "1 < p -> 0 < k -> p * k <= a -> a < p * (k + 1) -> log(p, a) = log(p, k) + 1",
    `pose proof (log_near_whole p k a). pose proof (log_apart p 1 k a 1) as A.
  rewrite (pow_one 1) in A by lia. replace (pow p 1) with p in A by (symmetry; apply Z.pow_1_r).
  assert (p <= a) by nia. lia.`,
  ],
  log_pow: [
    "p e",
    "1 < p -> 0 <= e -> log(p, p ^ e) = e",
    `pose proof (pow_positive p e). pose proof (log_least p 1 (pow p e) e) as L.
  pose proof (log_at_least p 1 (pow p e) (e + 1)) as U. rewrite (pow_one 1) in L, U by lia. rewrite pow_succ in U by lia.
  assert (pow p e < p * pow p e) by nia. lia.`,
  ],
  log_product: [
    "p a b c",
    "1 < p -> 0 < b -> b <= c -> a * b <= c -> log(p, a) + log(p, b) <= log(p, c)",
    `destruct (Z_le_gt_dec a 0); [rewrite (log_small p 1 a) by lia; apply log_monotone; lia |].
  pose proof (log_nonneg p 1 a). pose proof (log_nonneg p 1 b). apply log_least; try lia.
  assert (A := log_below p 1 a ltac:(lia) ltac:(lia) ltac:(lia)).
  assert (B := log_below p 1 b ltac:(lia) ltac:(lia) ltac:(lia)).
  rewrite (pow_one 1) in A, B |- * by lia. rewrite pow_add by lia.
  pose proof (pow_positive p (log p 1 a)). pose proof (pow_positive p (log p 1 b)). nia.`,
  ],
  log_tangent: [
    "p a k",
    "1 < p -> 0 < k -> 0 <= a -> p ^ k * (log(p, a) + 1 - k) <= a",
    `pose proof (pow_positive p k). destruct (Z_lt_ge_dec (log p 1 a) k); [nia |].
  assert (0 < a) by (pose proof (log_small p 1 a); lia).
  assert (B := log_below p 1 a ltac:(lia) ltac:(lia) ltac:(lia)). rewrite (pow_one 1) in B by lia.
  replace (log p 1 a) with (k + (log p 1 a - k)) in B by lia. rewrite pow_add in B by lia.
  assert (log p 1 a + 1 - k <= pow p (log p 1 a - k)) by (pose proof (pow_binomial_1 p (log p 1 a - k)); nia). nia.`,
  ],
  log_square: [
    "p a",
    "1 < p -> 0 <= a -> log(p, a) * log(p, a) <= 2 * a",
    `destruct (Z_le_gt_dec a 0); [rewrite (log_small p 1 a); lia |].
  assert (B := log_below p 1 a ltac:(lia) ltac:(lia) ltac:(lia)). rewrite (pow_one 1) in B by lia.
  pose proof (log_nonneg p 1 a). pose proof (pow_binomial_2 2 (log p 1 a)). pose proof (pow_base 2 p (log p 1 a)). lia.`,
  ],

  isqrt_zero: ["a", "a <= 0 -> isqrt(a) = 0", "now destruct a."],
  isqrt_below: ["a", "0 <= a -> isqrt(a) * isqrt(a) <= a", "now apply Z.sqrt_spec."],
  isqrt_above: ["a", "0 <= a -> a < (isqrt(a) + 1) * (isqrt(a) + 1)", "now apply Z.sqrt_spec."],
  isqrt_monotone: ["a b", "a <= b -> isqrt(a) <= isqrt(b)", "now apply Z.sqrt_le_mono."],

  fact_zero: ["a", "a <= 0 -> fact(a) = 1", "now destruct a."],
  fact_next: [
    "a",
    "0 < a -> fact(a) = a * fact(a - 1)",
    "unfold fact. replace (Z.to_nat a) with (S (Z.to_nat (a - 1))) by lia. cbn [factorial]. f_equal. lia.",
  ],
  fact_positive: ["a", "0 < fact(a)", "unfold fact. induction (Z.to_nat a); cbn [factorial]; nia."],
  fact_above: [
    "a",
    "a <= fact(a)",
    "pose proof (fact_next a). pose proof (fact_positive a). pose proof (fact_positive (a - 1)). nia.",
  ],
  fact_above_square: [
    "a",
    "0 <= a -> a * (a - 1) <= fact(a)",
    "pose proof (fact_next a). pose proof (fact_positive a). pose proof (fact_above (a - 1)). nia.",
  ],
  fact_monotone: [
    "a b",
    "a <= b -> fact(a) <= fact(b)",
    `unfold fact. assert (L : (Z.to_nat a <= Z.to_nat b)%nat) by lia. induction L as [| n]; [lia |].
  pose proof (fact_positive (Z.of_nat n)) as P. unfold fact in P. rewrite Nat2Z.id in P. cbn [factorial]. nia.`,
  ],
  fact_above_pow: [
    "c e",
    "0 < c -> 0 <= e -> c ^ e * fact(c) <= fact(e) * c ^ c",
    `assert (S : forall n, 0 <= n -> fact (n + 1) = (n + 1) * fact n) by (intros; rewrite fact_next by lia; do 2 f_equal; lia).
  pose proof (fact_positive c). pose proof (pow_positive c c). destruct (Z_le_gt_dec c e) as [L | L].
  - pattern e. apply Z.le_ind with (n := c); [now intros ? ? -> | lia | | lia]. intros n Hn IH. unfold Z.succ.
    rewrite S, pow_succ by lia. assert (0 < fact n * pow c c) by (pose proof (fact_positive n); nia). nia.
  - revert H0. pattern e. apply Z.left_induction with (z := c); [now intros ? ? -> | lia | | lia]. intros n Hn IH N.
    unfold Z.succ in IH. rewrite S, pow_succ in IH by lia. specialize (IH ltac:(lia)).
    assert (0 < fact n * pow c c) by (pose proof (fact_positive n); nia). nia.`,
  ],

  fib_zero: ["a", "a <= 0 -> fib(a) = 0", "now destruct a."],
  fib_next: [
    "a",
    "1 < a -> fib(a) = fib(a - 1) + fib(a - 2)",
    `unfold fib. replace (Z.to_nat a) with (S (S (Z.to_nat (a - 2)))) by lia.
  replace (Z.to_nat (a - 1)) with (S (Z.to_nat (a - 2))) by lia. reflexivity.`,
  ],
  fib_positive: [
    "a",
    "0 < a -> 0 < fib(a)",
    "unfold fib. replace (Z.to_nat a) with (S (Z.to_nat (a - 1))) by lia. apply fibonacci_grows.",
  ],
  fib_monotone: [
    "a b",
    "a <= b -> fib(a) <= fib(b)",
    `unfold fib. assert (L : (Z.to_nat a <= Z.to_nat b)%nat) by lia.
  induction L as [| n]; [| pose proof (fibonacci_grows n)]; lia.`,
  ],
  fib_above: [
    "e",
    "0 <= e -> e <= fib(e) + 1",
    `${BY_INDUCTION_ON_E} { now compute. }
  pose proof (fib_next (n + 1)) as N. rewrite Z.add_simpl_r in N.
  pose proof (fib_positive (n + 1 - 2)). pose proof (fib_positive (n + 1)). lia.`,
  ],
  fib_above_square: [
    "e",
    "0 <= e -> e * e <= 8 * (fib(e) + 2)",
    `${BY_INDUCTION_ON_E} { now compute. }
  pose proof (fib_next (n + 1)) as N. rewrite Z.add_simpl_r in N.
  pose proof (fib_above (n + 1 - 2)). pose proof (fib_positive (n + 1)). destruct (Z_le_gt_dec n 3); nia.`,
  ],
  fib_below_pow: ["p q e", `${GOLDEN} -> q ^ e * fib(e + 1) <= p ^ e`, GOLDEN_PROOF],
  fib_times_below_pow: ["p q e", `${GOLDEN} -> p * q ^ e * fib(e) <= q * p ^ e`, GOLDEN_PROOF],
} as const satisfies Record<string, Entry>;

export type LawName = keyof typeof LAWS;

export const LAW_NAMES = Object.keys(LAWS) as LawName[];

export interface Law {
  readonly parameters: readonly string[];
  readonly premises: readonly Condition[];
  readonly conclusion: Condition;
  readonly proof: string;
}

const parsed = new Map<LawName, Law>();

export function lawOf(name: LawName): Law {
  let law = parsed.get(name);
  if (law === undefined) {
    const [variables, statement, proof] = LAWS[name];
    const parameters = variables.split(" ");
    const base = [variable("p"), parameters.includes("q") ? variable("q") : ONE];
    const read = (text: string): Term =>
      withBase(parseFormula(text.replace(/log\(p( \/ q)?, /g, "log2("), parameters), base);
    const premises = statement.split(" -> ").map((text) => {
      const [left = "", relation, right = ""] = text.split(/ (<=|<>|<|=) /);
      return condition(read(left), relation as Relation, read(right));
    });
    parsed.set(name, (law = { parameters, conclusion: present(premises.pop()), premises, proof }));
  }
  return law;
}

/** A formula's `log` has a numeral for its base. So a law's is read as `log2`, and gets the law's base here. */
function withBase(formula: Formula, base: readonly Term[]): Term {
  if (formula.kind !== "apply") return formula;
  const args = formula.args.map((part) => withBase(part, base));
  return formula.operator === "log2" ? apply("log", ...base, ...args) : apply(formula.operator, ...args);
}
