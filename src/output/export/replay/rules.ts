/** The laws of the operators. One text is both what the search applies and what Coq is made to prove. */
import { present } from "../../../base/errors.js";
import { type Condition, condition, type Relation } from "../../../logic/formula.js";
import { parseFormula } from "../../../logic/parse.js";

const OVER_NATURALS = "rewrite ?Z.max_r by lia";

/** `2^e` is at least each partial sum of `C(e, k)`, and one such sum grows by the one before it. */
function binomialSum(shorter: string): string {
  return `pattern e. apply natlike_ind; [cbn; lia | | assumption]. intros n Hn IH.
  pose proof (${shorter} a n ltac:(assumption) Hn). rewrite pow_next by lia. replace (Z.succ n - 1) with n by lia.
  assert (2 * pow a n <= a * pow a n) by (apply Z.mul_le_mono_nonneg_r; [pose proof (pow_positive a n) |]; lia). lia.`;
}

/** For each rule its parameters, its statement over terms, and its proof after `intros`. */
const RULES = {
  product_natural: ["a b", "0 <= a -> 0 <= b -> 0 <= a * b", "nia."],
  monus_sub: ["a b", "b <= a -> monus(a, b) = a - b", "unfold monus. lia."],
  monus_zero: ["a b", "a <= b -> monus(a, b) = 0", "unfold monus. lia."],
  min_left: ["a b", "a <= b -> min(a, b) = a", "unfold min. lia."],
  min_right: ["a b", "b <= a -> min(a, b) = b", "unfold min. lia."],
  max_left: ["a b", "b <= a -> max(a, b) = a", "unfold max. lia."],
  max_right: ["a b", "a <= b -> max(a, b) = b", "unfold max. lia."],
  ifz_zero: ["t a b", "t = 0 -> ifz(t, a, b) = a", "unfold ifz. destruct (Z.eqb_spec t 0); lia."],
  ifz_positive: ["t a b", "0 < t -> ifz(t, a, b) = b", "unfold ifz. destruct (Z.eqb_spec t 0); lia."],
  ifz_negative: ["t a b", "t < 0 -> ifz(t, a, b) = b", "unfold ifz. destruct (Z.eqb_spec t 0); lia."],
  div_by_zero: ["a b", "b <= 0 -> div(a, b) = 0", "unfold div. rewrite (Z.max_l 0 b) by lia. apply Zdiv_0_r."],
  div_of_zero: ["a b", "a <= 0 -> div(a, b) = 0", "unfold div. rewrite (Z.max_l 0 a) by lia. apply Zdiv_0_l."],
  div_small: ["a b", "a < b -> 0 < b -> div(a, b) = 0", "apply Z.div_small. lia."],
  modulo_of_zero: ["a b", "a <= 0 -> mod(a, b) = 0", "unfold modulo. rewrite (Z.max_l 0 a) by lia. apply Zmod_0_l."],
  modulo_by_zero: [
    "a b",
    "b <= 0 -> 0 <= a -> mod(a, b) = a",
    "unfold modulo. rewrite (Z.max_l 0 b), Zmod_0_r by lia. lia.",
  ],
  div_modulo: [
    "a b",
    "0 <= a -> 0 < b -> a = b * div(a, b) + mod(a, b)",
    `unfold div, modulo. ${OVER_NATURALS}. apply Z.div_mod. lia.`,
  ],
  modulo_below: [
    "a b",
    "0 < b -> mod(a, b) < b",
    "unfold modulo. rewrite (Z.max_r 0 b) by lia. now apply Z.mod_pos_bound.",
  ],
  div_shift: [
    "a b c d k",
    "a = c + k * d -> b = d -> 0 <= a -> 0 <= c -> 0 < d -> div(a, b) = div(c, d) + k",
    `unfold div. ${OVER_NATURALS}. subst. apply Z.div_add. lia.`,
  ],
  pow_zero: ["a e", "e <= 0 -> a ^ e = 1", "unfold pow. now rewrite Z.max_l."],
  pow_one: ["a e", "a = 1 -> a ^ e = 1", "subst. apply Z.pow_1_l. lia."],
  pow_next: [
    "a e",
    "0 < e -> a ^ e = a * a ^ (e - 1)",
    `unfold pow. ${OVER_NATURALS}. rewrite <- Z.pow_succ_r by lia. f_equal. lia.`,
  ],
  pow_sum: [
    "a e i j",
    "e = i + j -> 0 <= i -> 0 <= j -> a ^ e = a ^ i * a ^ j",
    `unfold pow. ${OVER_NATURALS}. subst. now apply Z.pow_add_r.`,
  ],
  pow_product: ["a e b c", "a = b * c -> a ^ e = b ^ e * c ^ e", "subst. apply Z.pow_mul_l."],
  pow_positive: ["a e", "0 < a -> 0 < a ^ e", "apply Z.pow_pos_nonneg; lia."],
  pow_above: ["a e", "1 < a -> 0 <= e -> e < a ^ e", `unfold pow. ${OVER_NATURALS}. now apply Z.pow_gt_lin_r.`],
  pow_above_square: ["a e", "1 < a -> 0 <= e -> e * e + e + 2 <= 2 * a ^ e", binomialSum("pow_above")],
  pow_above_cube: ["a e", "1 < a -> 0 <= e -> e * e * e + 5 * e + 6 <= 6 * a ^ e", binomialSum("pow_above_square")],
  pow_above_fourth: [
    "a e",
    "1 < a -> 0 <= e -> e * e * e * e + 11 * e * e + 14 * e + 24 <= 24 * a ^ e + 2 * e * e * e",
    binomialSum("pow_above_cube"),
  ],
  pow_monotone: ["a e b f", "0 < a -> a <= b -> e <= f -> a ^ e <= b ^ f", "apply Z.pow_le_mono; lia."],
  log2_small: ["a", "a <= 1 -> log2(a) = 0", "now apply Z.log2_null."],
  log2_positive: ["a", "1 < a -> 0 < log2(a)", "now apply Z.log2_pos."],
  log2_below: ["a", "0 < a -> log2(a) < a", "now apply Z.log2_lt_lin."],
  log2_half: [
    "a k",
    "0 < k -> 2 * k <= a -> a <= 2 * k + 1 -> log2(a) = log2(k) + 1",
    "unfold log2. assert (a = 2 * k \\/ a = 2 * k + 1) as [-> | ->] by lia.\n" +
      "  - now apply Z.log2_double.\n  - now apply Z.log2_succ_double.",
  ],
  log2_monotone: ["a b", "a <= b -> log2(a) <= log2(b)", "now apply Z.log2_le_mono."],
  log2_double: [
    "a b",
    "0 < a -> 2 * a <= b -> log2(a) < log2(b)",
    "pose proof (log2_half (2 * a) a). pose proof (log2_monotone (2 * a) b). lia.",
  ],
  log2_fourfold: [
    "a b",
    "0 < a -> 4 * a <= b -> log2(a) + 1 < log2(b)",
    "pose proof (log2_double a (2 * a)). pose proof (log2_double (2 * a) b). lia.",
  ],
  log2_eightfold: [
    "a b",
    "0 < a -> 8 * a <= b -> log2(a) + 2 < log2(b)",
    "pose proof (log2_double a (2 * a)). pose proof (log2_fourfold (2 * a) b). lia.",
  ],
  log2_near: [
    "a b",
    "b <= 2 * a + 1 -> log2(b) <= log2(a) + 1",
    "pose proof (log2_half (2 * a + 1) a). pose proof (log2_monotone b (2 * a + 1)).\n" +
      "  pose proof (log2_small a). pose proof (log2_small b). lia.",
  ],
  pow_log2_below: [
    "a",
    "0 < a -> 2 ^ log2(a) <= a",
    "unfold pow, log2. rewrite Z.max_r by apply Z.log2_nonneg. now apply Z.log2_spec.",
  ],
  pow_log2_above: [
    "a",
    "0 < a -> a < 2 * 2 ^ log2(a)",
    "unfold pow, log2. rewrite Z.max_r, <- Z.pow_succ_r by apply Z.log2_nonneg. now apply Z.log2_spec.",
  ],
  isqrt_zero: ["a", "a <= 0 -> isqrt(a) = 0", "now destruct a."],
  isqrt_below: ["a", "0 <= a -> isqrt(a) * isqrt(a) <= a", "now apply Z.sqrt_spec."],
  isqrt_above: ["a", "0 <= a -> a < (isqrt(a) + 1) * (isqrt(a) + 1)", "now apply Z.sqrt_spec."],
  fact_next: [
    "a",
    "0 < a -> fact(a) = a * fact(a - 1)",
    "unfold fact. replace (Z.to_nat a) with (S (Z.to_nat (a - 1))) by lia. cbn [factorial]. f_equal. lia.",
  ],
  fact_positive: ["a", "0 < fact(a)", "unfold fact. induction (Z.to_nat a); cbn [factorial]; nia."],
  fib_next: [
    "a",
    "1 < a -> fib(a) = fib(a - 1) + fib(a - 2)",
    "unfold fib. replace (Z.to_nat a) with (S (S (Z.to_nat (a - 2)))) by lia.\n" +
      "  replace (Z.to_nat (a - 1)) with (S (Z.to_nat (a - 2))) by lia. reflexivity.",
  ],
  fib_positive: [
    "a",
    "0 < a -> 0 < fib(a)",
    "unfold fib. replace (Z.to_nat a) with (S (Z.to_nat (a - 1))) by lia. apply fibonacci_grows.",
  ],
  fib_monotone: [
    "a b",
    "a <= b -> fib(a) <= fib(b)",
    "unfold fib. assert (L : (Z.to_nat a <= Z.to_nat b)%nat) by lia.\n" +
      "  induction L as [| n]; [| pose proof (fibonacci_grows n)]; lia.",
  ],
  gcd_zero: ["a b", "a <= 0 -> 0 <= b -> gcd(a, b) = b", "unfold gcd. rewrite (Z.max_l 0 a), Z.gcd_0_l by lia. lia."],
  gcd_swap: ["a b", "gcd(a, b) = gcd(b, a)", "apply Z.gcd_comm."],
  gcd_same: ["a b", "a = b -> 0 <= a -> gcd(a, b) = a", "subst. unfold gcd. rewrite Z.gcd_diag. lia."],
  gcd_shift: [
    "a b c d k",
    "a = c -> b = d + k * c -> 0 <= c -> 0 <= b -> 0 <= d -> gcd(a, b) = gcd(c, d)",
    `unfold gcd. ${OVER_NATURALS}. subst. apply Z.gcd_add_mult_diag_r.`,
  ],
} as const;

export type RuleName = keyof typeof RULES;

export const RULE_NAMES = Object.keys(RULES) as RuleName[];

export interface Rule {
  readonly parameters: readonly string[];
  readonly premises: readonly Condition[];
  readonly conclusion: Condition;
  readonly proof: string;
}

const parsed = new Map<RuleName, Rule>();

export function ruleOf(name: RuleName): Rule {
  let rule = parsed.get(name);
  if (rule === undefined) {
    const [variables, statement, proof] = RULES[name];
    const parameters = variables.split(" ");
    const premises = statement.split(" -> ").map((text) => {
      const [left = "", relation, right = ""] = text.split(/ (<=|<|=) /);
      return condition(parseFormula(left, parameters), relation as Relation, parseFormula(right, parameters));
    });
    parsed.set(name, (rule = { parameters, conclusion: present(premises.pop()), premises, proof }));
  }
  return rule;
}
