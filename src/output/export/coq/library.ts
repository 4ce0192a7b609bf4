/** What an exported file defines and proves before it speaks of the program. */
import { LAW_NAMES, lawOf } from "../../../logic/laws.js";
import { entriesFor, type Entry } from "../text.js";
import { print } from "./syntax.js";

export const IMPORTS = `Set Warnings "-deprecated".
Require Import ZArith Lia.
Require List.
Local Open Scope list_scope.
Local Open Scope Z_scope.
Unset Lia Cache.
Unset Nia Cache.`;

/** Each function with its parameters, its body, the arguments that must be at least 0 for it to be, and why it is. */
const FUNCTIONS = [
  ["monus", "a b", "Z.max 0 (a - b)", "", "lia."],
  ["min", "a b", "Z.min a b", "a b", "lia."],
  ["max", "a b", "Z.max a b", "", "lia."],
  ["ifz", "t a b", "if t =? 0 then a else b", "a b", "now destruct (t =? 0)."],
  ["div", "a b", "Z.max 0 a / Z.max 0 b", "", "apply Z_div_nonneg_nonneg; lia."],
  ["modulo", "a b", "Z.max 0 a mod Z.max 0 b", "", "apply Z_mod_nonneg_nonneg; lia."],
  ["gcd", "a b", "Z.gcd (Z.max 0 a) (Z.max 0 b)", "", "apply Z.gcd_nonneg."],
  ["pow", "a e", "a ^ Z.max 0 e", "a", "now apply Z.pow_nonneg."],
  ["log", "p q a", "if andb (0 <? q) (q <? p) then climb (Z.to_nat (a * q)) p q a 1 else 0", "", "apply log_nonneg."],
  ["isqrt", "a", "Z.sqrt a", "", "apply Z.sqrt_nonneg."],
  ["fact", "a", "factorial (Z.to_nat a)", "", "induction (Z.to_nat a); cbn [factorial]; nia."],
  ["fib", "a", "fibonacci (Z.to_nat a)", "", "apply fibonacci_grows."],
] as const;

const DEFINITIONS: readonly Entry[] = [
  {
    name: "factorial",
    text: "Fixpoint factorial (n : nat) : Z := match n with O => 1 | S m => Z.of_nat n * factorial m end.",
  },
  {
    name: "fibonacci",
    text: `Fixpoint fibonacci (n : nat) : Z :=
  match n with O => 0 | S m => match m with O => 1 | S k => fibonacci m + fibonacci k end end.`,
  },
  {
    name: "climb",
    text: `(* How often d can be multiplied by p/q and stay at most n. So log p q a has the base p/q. *)
Fixpoint climb (fuel : nat) (p q n d : Z) : Z :=
  match fuel with O => 0 | S f => if p * d <=? q * n then climb f p q (q * n) (p * d) + 1 else 0 end.`,
  },
  ...FUNCTIONS.map(([name, parameters, body]) => ({
    name,
    text: `Definition ${name} (${parameters} : Z) : Z := ${body}.`,
  })),
  { name: "log2", text: "Notation log2 := (log 2 1)." },
];

const SUPPORT: readonly Entry[] = [
  {
    name: "fibonacci_grows",
    text: `Lemma fibonacci_grows n : 0 <= fibonacci n <= fibonacci (S n) /\\ 0 < fibonacci (S n).
Proof. induction n; [cbn | change (fibonacci (S (S n))) with (fibonacci (S n) + fibonacci n)]; lia. Qed.`,
  },
  {
    name: "pow_add",
    text: `Lemma pow_add a i j : 0 <= i -> 0 <= j -> pow a (i + j) = pow a i * pow a j.
Proof. intros. unfold pow. rewrite ?Z.max_r by lia. now apply Z.pow_add_r. Qed.`,
  },
  {
    name: "climb_nonneg",
    text: `Lemma climb_nonneg f p q : forall n d, 0 <= climb f p q n d.
Proof. induction f as [| f IH]; intros; cbn [climb]; [| specialize (IH (q * n) (p * d)); destruct (_ <=? _)]; lia. Qed.`,
  },
  {
    name: "log_nonneg",
    text: `Lemma log_nonneg p q a : 0 <= log p q a.
Proof. unfold log. destruct (andb _ _); [apply climb_nonneg | lia]. Qed.`,
  },
  {
    name: "log_null",
    text: `Lemma log_null p q a : q * a < p -> log p q a = 0.
Proof.
  intros. unfold log. destruct (andb _ _), (Z.to_nat (a * q)); cbn [climb]; try easy. destruct (Z.leb_spec (p * 1) (q * a)); lia.
Qed.`,
  },
  {
    name: "climb_at_least",
    text: `Lemma climb_at_least f p q : 0 < q < p -> forall n d k, 0 < d <= n -> 0 <= k ->
  (k <= climb f p q n d <-> k <= Z.of_nat f /\\ d * p ^ k <= n * q ^ k).
Proof.
  intro B. induction f as [| f IH]; intros n d k D K; (assert (k = 0 \\/ 0 < k) as [-> | P] by lia);
    [cbn; lia | cbn; lia | pose proof (climb_nonneg (S f) p q n d); rewrite !Z.pow_0_r; lia |].
  replace k with (Z.succ (k - 1)) by lia. rewrite !Z.pow_succ_r by lia. cbn [climb].
  destruct (Z.leb_spec (p * d) (q * n)); [specialize (IH (q * n) (p * d) (k - 1) ltac:(nia) ltac:(lia)); lia |].
  assert (0 < q ^ (k - 1) <= p ^ (k - 1)) by (split; [apply Z.pow_pos_nonneg | apply Z.pow_le_mono_l]; lia).
  assert (q * n * q ^ (k - 1) < p * d * p ^ (k - 1)) by (assert (0 < p * d) by nia; nia). lia.
Qed.`,
  },
  {
    name: "log_at_least",
    text: `Lemma log_at_least p q a k : 0 < q -> q < p -> 0 < a -> 0 <= k -> (k <= log p q a <-> pow p k <= a * pow q k).
Proof.
  intros Q P A K. unfold log, pow. rewrite Z.max_r, (proj2 (Z.ltb_lt 0 q)), (proj2 (Z.ltb_lt q p)) by lia. cbn [andb].
  rewrite climb_at_least by lia. assert (Bernoulli : q ^ k * (q + k) <= q * p ^ k).
  { pattern k. apply natlike_ind; [rewrite !Z.pow_0_r; lia | intros n Hn IH | assumption]. rewrite !Z.pow_succ_r by lia.
    pose proof (Z.pow_pos_nonneg q n Q Hn). apply (Z.mul_le_mono_nonneg_l _ _ p) in IH; [| lia].
    assert (q * (q + n + 1) <= p * (q + n)) by nia. nia. }
  pose proof (Z.pow_pos_nonneg q k Q K). split; [lia |]. intro L. split; [| lia].
  assert (q ^ k * (q + k) <= q ^ k * (a * q)) by nia. assert (q + k <= a * q) by nia. lia.
Qed.`,
  },
  {
    name: "lex",
    text: `(* The order of rankings with n components: one that is at least 0 falls, and those before it do not grow. *)
Fixpoint lex (n : nat) (a b : list Z) : Prop :=
  match n with
  | O => False
  | S m => List.hd 0 a < List.hd 0 b /\\ 0 <= List.hd 0 b \\/
           List.hd 0 a <= List.hd 0 b /\\ lex m (List.tl a) (List.tl b)
  end.`,
  },
  {
    name: "lex_founded",
    text: `Lemma lex_founded n : well_founded (lex n).
Proof.
  induction n as [| n IHn]; [now constructor |].
  enough (All : forall k a, List.hd 0 a < Z.of_nat k -> Acc (lex (S n)) a)
    by (intro a; apply (All (S (Z.to_nat (List.hd 0 a)))); lia).
  induction k as [k IHk] using lt_wf_ind. intro a. remember (List.tl a) as t eqn:E. revert a E.
  induction (IHn t) as [t _ IHt]. intros a -> Ha. constructor. intros b [Hb | [Hb Ht]].
  - apply (IHk (Nat.pred k)); lia.
  - apply (IHt _ Ht); [reflexivity | lia].
Qed.`,
  },
  {
    name: "linear",
    text: `(* The goal is a linear combination of the named hypotheses. *)
Tactic Notation "linear" ne_hyp_list(Hs) := clear - Hs; lia.
Tactic Notation "linear" := clear; lia.`,
  },
  {
    name: "computed",
    text: `(* A condition on numerals holds. *)
Notation computed := ltac:(compute; congruence) (only parsing).`,
  },
  {
    name: "cases",
    text: `(* One of two opposite conditions holds. *)
Ltac cases P Q H := assert (P \\/ Q) as [H | H] by (clear; lia).`,
  },
];

/** The tactic knows the functions that the file defines, and no others. */
function naturalTactic(defined: ReadonlySet<string>): Entry {
  const functions = FUNCTIONS.filter(([name]) => defined.has(name));
  const lemmas = functions.map(([name, parameters, , needed, proof]) => {
    const premises = name === "max" ? ["0 <= a \\/ 0 <= b"] : (needed.match(/\w/g) ?? []).map((part) => `0 <= ${part}`);
    const statement = [...premises, `0 <= ${name} ${parameters}`].join(" -> ");
    return `Lemma ${name}_natural ${parameters} : ${statement}.\nProof. intros. unfold ${name}. ${proof} Qed.`;
  });
  const clauses = functions.map(([name, parameters]) => {
    const rest = name === "max" ? "first [left; natural | right; natural]" : "natural";
    return `  | |- 0 <= ${name} ${parameters.replace(/\w/g, "_")} => apply ${name}_natural; ${rest}`;
  });
  const text = [
    ...lemmas,
    "(* A term is at least 0 by its shape. *)",
    "Ltac natural :=",
    "  lazymatch goal with",
    "  | H : 0 <= ?t |- 0 <= ?t => exact H",
    "  | |- 0 <= _ + _ => apply Z.add_nonneg_nonneg; natural",
    "  | |- 0 <= ?t * ?t => apply Z.square_nonneg",
    "  | |- 0 <= _ * _ => apply Z.mul_nonneg_nonneg; natural",
    ...clauses,
    "  | |- True => exact I",
    "  | |- 0 <= 0 => apply Z.le_refl",
    "  | |- 0 <= Z.pos _ => apply Pos2Z.is_nonneg",
    "  end.",
  ];
  return { name: "natural", text: text.join("\n") };
}

export function laws(): Entry[] {
  return LAW_NAMES.map((name) => {
    const { parameters, premises, conclusion, proof } = lawOf(name);
    const statement = [...premises, conclusion].map(print.condition).join(" -> ");
    return { name, text: `Lemma ${name} ${parameters.join(" ")} : ${statement}.\nProof. intros. ${proof} Qed.` };
  });
}

/** What the code needs: the functions that statements are made of, and the lemmas and tactics of proofs. */
export function libraryFor(code: string): { definitions: string[]; support: string[] } {
  const defined = new Set(entriesFor(code, [...DEFINITIONS, ...SUPPORT, ...laws()]).map(({ name }) => name));
  const entries = entriesFor(code, [...DEFINITIONS, ...SUPPORT, naturalTactic(defined), ...laws()]);
  return {
    definitions: entries.filter((entry) => DEFINITIONS.includes(entry)).map(({ text }) => text),
    support: entries.filter((entry) => !DEFINITIONS.includes(entry)).map(({ text }) => text),
  };
}

/** Coq's keywords, and every name that the library defines or that proofs mention. */
export const RESERVED: readonly string[] = [
  ...`as at by cofix else end exists exists2 fix for forall fun if in is let match mod of return then using where with
    eqn ltac lia natural conj proj1 proj2 or_introl or_intror eq_refl f_equal f_equal2 f_equal3 well_founded_ind
    lt_wf_ind natlike_ind well_founded andb nat cons nil list admit axiom admitted`.split(/\s+/),
  ...[...DEFINITIONS, ...SUPPORT].map(({ name }) => name),
  ...FUNCTIONS.map(([name]) => `${name}_natural`),
  ...LAW_NAMES,
];
