/**
 * The language of indices in Coq. An index is the set of its values, which is empty where it is undefined, and a
 * potential's value is its list of copies. The lemmas are the rules of `INDEX-STEP` in `maude/index-kernel.maude`.
 */
export const INDEX_LANGUAGE = `(* A path names one copy of a value. An index is the set of its values: one, or none where it is undefined. *)
Inductive Path := One | Left (c : Path) | Right (c : Path) | In (a c : Path) | Root (c : Path) | Call (a c : Path).
Notation Number := (Z -> Prop) (only parsing).
Notation Potential := (list Path -> Prop) (only parsing).

Definition Val {T} (c v : T) := v = c.
Definition Op {T} (f : T -> T -> T) (I J : T -> Prop) v := exists a b, I a /\\ J b /\\ v = f a b.
Definition Ifz {T} (I : Number) (J K : T -> Prop) v := exists t, I t /\\ (t = 0 /\\ J v \\/ t <> 0 /\\ K v).
Definition Less a b := ifz (monus b a) 0 1.
Definition Atmost a b := ifz (monus a b) 1 0.
Definition Equal a b := ifz (a - b) 1 0.
Definition Unequal a b := ifz (a - b) 0 1.

Inductive Adds (K : Path -> Number) : list Path -> Number :=
| Adds_nil : Adds K nil 0
| Adds_cons a l v w : K a v -> Adds K l w -> Adds K (a :: l) (v + w).
Inductive Digs (G : Path -> Potential) : list Path -> Potential :=
| Digs_nil : Digs G nil nil
| Digs_cons a l v w : G a v -> Digs G l w -> Digs G (a :: l) (List.map (In a) v ++ w).
(* Some nodes, each followed by those below it. G gives the children of a node. An infinite tree has no such list. *)
Inductive Grows (G : Path -> Potential) : list Path -> Potential :=
| Grows_nil : Grows G nil nil
| Grows_cons a l v w : G a v -> Grows G (List.map (Call a) v ++ l) w -> Grows G (a :: l) (a :: w).

Definition Empty : Potential := Val nil.
Definition Single : Potential := Val (One :: nil).
Definition Union := Op (fun l r => List.map Left l ++ List.map Right r).
Definition Dig (P : Potential) G v := exists l, P l /\\ Digs G l v.
Definition Forest (P : Potential) G v := exists l, P l /\\ Grows G (List.map Root l) v.
Definition Sum (P : Potential) K v := exists l, P l /\\ Adds K l v.
Definition Unit (a : Path) := Val 1.
Definition Count P := Sum P Unit.

(* The words of an obligation. *)
Definition Defined {T} (I : T -> Prop) := exists v, I v.
Definition Known (I : Number) v := Defined I /\\ v = 1.
Definition Throughout (P : Potential) (Q : Path -> Prop) := exists l, P l /\\ forall a, List.In a l -> Q a.
Definition IfZero (I : Number) (Q : Prop) := exists t, I t /\\ (t = 0 -> Q).
Definition IfNonzero (I : Number) (Q : Prop) := exists t, I t /\\ (t <> 0 -> Q).`;

export const INDEX_RULES = `Definition Under (tag : Path -> Path) (K : Path -> Number) a := K (tag a).
Definition Within (G : Path -> Potential) K a := Sum (G a) (Under (In a) K).
Definition Tree G K a := Sum (Grows G (a :: nil)) K.

Lemma Adds_app K l r v w : Adds K l v -> Adds K r w -> Adds K (l ++ r) (v + w).
Proof. induction 1; intro; [assumption | rewrite <- Z.add_assoc; constructor; auto]. Qed.
Lemma Adds_map tag K l v : Adds (Under tag K) l v -> Adds K (List.map tag l) v.
Proof. induction 1; now constructor. Qed.
Lemma Grows_app G l r v w : Grows G l v -> Grows G r w -> Grows G (l ++ r) (v ++ w).
Proof. induction 1; intro; [assumption | econstructor; [eassumption | rewrite List.app_assoc; auto]]. Qed.
Lemma Adds_trees G K l v : Adds (Tree G K) l v -> Sum (Grows G l) K v.
Proof.
  induction 1 as [| a l v w (m & M & A) _ (n & N & B)]; [exists nil; split; constructor |].
  exists (m ++ n). split; [exact (Grows_app _ _ _ _ _ M N) | now apply Adds_app].
Qed.

Lemma Same (I : Number) a b : I a -> a = b -> I b.
Proof. now intros ? <-. Qed.
Lemma Op_is f (I J : Number) a b v : I a -> J b -> v = f a b -> Op f I J v.
Proof. now exists a, b. Qed.
Lemma Known_is (I : Number) v : I v -> Known I 1.
Proof. split; [now exists v | easy]. Qed.
Lemma Ifz_zero (I J K : Number) t v : I t -> J v -> t = 0 -> Ifz I J K v.
Proof. exists t; auto. Qed.
Lemma Ifz_nonzero (I J K : Number) t v : I t -> K v -> t <> 0 -> Ifz I J K v.
Proof. exists t; auto. Qed.
Lemma Ifz_both (I J K : Number) t a b v : I t -> J a -> K b -> v = ifz t a b -> Ifz I J K v.
Proof. intros ? ? ? ->. exists t. unfold ifz. destruct (Z.eqb_spec t 0); auto. Qed.
Lemma Count_sum P v : Sum P Unit v -> Count P v.
Proof. easy. Qed.
Lemma Sum_unfold {P Q : Potential} (H : forall l, P l -> Q l) K v : Sum P K v -> Sum Q K v.
Proof. intros (l & ? & ?). exists l; auto. Qed.
Lemma Sum_none K v : Val 0 v -> Sum Empty K v.
Proof. intros ->. exists nil. split; constructor. Qed.
Lemma Sum_single (K : Path -> Number) v : K One v -> Sum Single K v.
Proof. exists (One :: nil). rewrite <- (Z.add_0_r v). now repeat constructor. Qed.
Lemma Sum_ifz I P Q K v : Ifz I (Sum P K) (Sum Q K) v -> Sum (Ifz I P Q) K v.
Proof. intros (t & ? & [(? & l & ? & ?) | (? & l & ? & ?)]); exists l; (split; [exists t |]); auto. Qed.
Lemma Sum_union P Q K v : Op Z.add (Sum P (Under Left K)) (Sum Q (Under Right K)) v -> Sum (Union P Q) K v.
Proof.
  intros (a & b & (l & ? & ?) & (r & ? & ?) & ->). eexists. split; [now exists l, r | apply Adds_app; now apply Adds_map].
Qed.
Lemma Sum_dig P G K v : Sum P (Within G K) v -> Sum (Dig P G) K v.
Proof.
  intros (l & L & A). enough (Sum (Digs G l) K v) as (m & ? & ?) by (exists m; split; [exists l |]; auto).
  clear L. induction A as [| a l v w (m & ? & ?) _ (n & ? & ?)]; [exists nil; split; constructor |].
  eexists. split; [constructor; eassumption | apply Adds_app; [apply Adds_map |]; assumption].
Qed.
Lemma Sum_forest P G K v : Sum P (Under Root (Tree G K)) v -> Sum (Forest P G) K v.
Proof. intros (l & ? & (m & ? & ?)%Adds_map%Adds_trees). exists m. split; [exists l |]; auto. Qed.
Lemma At_unit a v : Val 1 v -> Unit a v.
Proof. easy. Qed.
Lemma At_under tag (K : Path -> Number) a v : K (tag a) v -> Under tag K a v.
Proof. easy. Qed.
Lemma At_within G K a v : Sum (G a) (Under (In a) K) v -> Within G K a v.
Proof. easy. Qed.
Lemma At_tree G K a v : Op Z.add (K a) (Sum (G a) (Under (Call a) (Tree G K))) v -> Tree G K a v.
Proof.
  intros (u & w & ? & (l & ? & (m & ? & ?)%Adds_map%Adds_trees) & ->). exists (a :: m).
  split; econstructor; rewrite ?List.app_nil_r; eassumption.
Qed.

Lemma Test_ifz t a b : t = 0 /\\ ifz t a b = a \\/ t <> 0 /\\ ifz t a b = b.
Proof. unfold ifz. destruct (Z.eqb_spec t 0); auto. Qed.
Lemma If_zero {t} (H : t = 0) a b : ifz t a b = a.
Proof. now subst. Qed.
Lemma If_nonzero {t} (H : t <> 0) a b : ifz t a b = b.
Proof. pose proof (Test_ifz t a b). tauto. Qed.
Lemma Test_monus a b : monus a b = 0 <-> a <= b.
Proof. unfold monus. lia. Qed.

(* A sum over a domain is defined only if the summand is, throughout. *)
Lemma Sum_throughout P (K : Path -> Number) (Q : Path -> Prop) :
  (forall a, Defined (K a) -> Q a) -> Defined (Sum P K) -> Throughout P Q.
Proof.
  intros H (v & l & L & A). exists l. split; [assumption |]. clear L.
  induction A as [| a l v]; intros b []; [subst; apply H; now exists v | auto].
Qed.
Lemma Ifz_if_zero I (J K : Number) (Q : Prop) : (Defined J -> Q) -> Defined (Ifz I J K) -> IfZero I Q.
Proof. intros H (v & t & ? & C). exists t. split; [assumption | intro; apply H; exists v; tauto]. Qed.
Lemma Ifz_if_nonzero I (J K : Number) (Q : Prop) : (Defined K -> Q) -> Defined (Ifz I J K) -> IfNonzero I Q.
Proof. intros H (v & t & ? & C). exists t. split; [assumption | intro; apply H; exists v; tauto]. Qed.
Lemma Count_defined P : Defined (Count P) -> Defined P.
Proof. intros (v & l & ? & _). now exists l. Qed.`;
