(** Whole numbers among the reals, and the rules for quantifiers and induction over them. *)

From Coq Require Export ZArith Classical ClassicalDedekindReals FunctionalExtensionality.
From Seqalloc Require Export Sequences Wider Terms.

Lemma whole_IZR z : whole (IZR z). Proof. now exists z. Qed.
Lemma whole_INR t : whole (INR t). Proof. rewrite INR_IZR_INZ. apply whole_IZR. Qed.
Lemma whole_plus x y : whole x -> whole y -> whole (x + y).
Proof. intros [a ->] [b ->]. rewrite <- plus_IZR. apply whole_IZR. Qed.
Lemma whole_times x y : whole x -> whole y -> whole (x * y).
Proof. intros [a ->] [b ->]. rewrite <- mult_IZR. apply whole_IZR. Qed.
Lemma whole_opposite x : whole x -> whole (- x).
Proof. intros [a ->]. rewrite <- opp_IZR. apply whole_IZR. Qed.
Lemma whole_minus x y : whole x -> whole y -> whole (x - y).
Proof. intros. now apply whole_plus, whole_opposite. Qed.
Lemma whole_max x y : whole x -> whole y -> whole (Rmax x y). Proof. apply Rmax_case; auto. Qed.
Lemma whole_min x y : whole x -> whole y -> whole (Rmin x y). Proof. apply Rmin_case; auto. Qed.
Lemma whole_abs x : whole x -> whole (Rabs x).
Proof. unfold Rabs. destruct Rcase_abs; auto using whole_opposite. Qed.
Lemma whole_last d : whole (last d).
Proof. unfold last, last_of. destruct sig_forall_dec; auto using whole_INR, whole_IZR. Qed.

Ltac whole := lazymatch goal with
  | |- whole (_ + _) => apply whole_plus; whole
  | |- whole (_ - _) => apply whole_minus; whole
  | |- whole (_ * _) => apply whole_times; whole
  | |- whole (- _) => apply whole_opposite; whole
  | |- whole (Rmax _ _) => apply whole_max; whole
  | |- whole (Rmin _ _) => apply whole_min; whole
  | |- whole (Rabs _) => apply whole_abs; whole
  | |- whole (IZR _) => apply whole_IZR
  | |- whole (floor _) => apply whole_IZR
  | |- whole (INR _) => apply whole_INR
  | |- whole (k _ _ _ _) => apply whole_INR
  | |- whole (spend _ _ _ _) => apply whole_INR
  | |- whole (last _) => apply whole_last
  | |- whole (M (given ?x)) => apply (whole_sizes _ (posed x))
  | |- whole (I (given ?x)) => apply (whole_sizes _ (posed x))
  | known : whole ?x |- whole ?x => exact known
  end.

Lemma whole_gap x y : whole x -> whole y -> x < y -> x + 1 <= y.
Proof. intros [a ->] [b ->] below. apply lt_IZR in below. rewrite <- plus_IZR. apply IZR_le. lia. Qed.

Lemma whole_natural x : whole x -> 0 <= x -> exists t, x = INR t.
Proof.
  intros [z ->] above. apply le_IZR in above. exists (Z.to_nat z).
  now rewrite INR_IZR_INZ, Z2Nat.id.
Qed.

Lemma floor_within x : floor x <= x < floor x + 1.
Proof. unfold floor. destruct (base_Int_part x). lra. Qed.

Lemma count_is x t : INR t <= x < INR t + 1 -> count x = t.
Proof.
  rewrite INR_IZR_INZ. intros within. pose proof (floor_within x) as own. unfold count, floor in *.
  assert (Int_part x < Z.of_nat t + 1)%Z by (apply lt_IZR; rewrite plus_IZR; lra).
  assert (Z.of_nat t < Int_part x + 1)%Z by (apply lt_IZR; rewrite plus_IZR; lra). lia.
Qed.

Lemma count_INR t : count (INR t) = t. Proof. apply count_is. lra. Qed.

Lemma count_small x : x < 1 -> count x = O.
Proof.
  intros small. pose proof (floor_within x). unfold count, floor in *.
  assert (Int_part x < 1)%Z by (apply lt_IZR; lra). lia.
Qed.

Lemma count_within x : 0 <= x -> INR (count x) <= x < INR (count x) + 1.
Proof.
  intros above. pose proof (floor_within x). unfold count, floor in *.
  assert (-1 < Int_part x)%Z by (apply lt_IZR; lra). now rewrite INR_IZR_INZ, Z2Nat.id by lia.
Qed.

Lemma count_le x t : 0 <= x -> (t <= count x)%nat <-> INR t <= x.
Proof.
  intros above. pose proof (count_within x above). split; intros below.
  - apply le_INR in below. lra.
  - apply Nat.lt_succ_r, INR_lt. rewrite S_INR. lra.
Qed.

Lemma count_rises x y : x <= y -> (count x <= count y)%nat.
Proof.
  intros. destruct (Rlt_dec x 0); [rewrite count_small by lra; lia|].
  apply count_le; [lra|]. pose proof (count_within x). lra.
Qed.

(** A range has only whole numbers in it. *)
Ltac ranged := cbv beta; intros ? within; exact (proj1 within).

Lemma all_instance (P : R -> Prop) t : (forall t, P t) -> P t. Proof. auto. Qed.
Lemma some_instance (P : R -> Prop) t : P t -> exists t, P t. Proof. eauto. Qed.

Lemma some_witness (D P : R -> Prop) : (forall t, D t -> whole t) ->
  exists t, whole t /\ ((exists u, D u /\ P u) -> D t /\ P t).
Proof.
  intros range. destruct (classic (exists t, D t /\ P t)) as [(t & ? & ?)|]; [exists t|exists 0].
  all: split; auto using whole_IZR; tauto.
Qed.

Lemma all_witness (D P : R -> Prop) : (forall t, D t -> whole t) ->
  exists t, whole t /\ ((D t -> P t) -> forall u, D u -> P u).
Proof.
  intros range. destruct (some_witness D (fun t => ~ P t) range) as (t & is_whole & chosen).
  exists t. split; [assumption|]. intros holds other within. apply NNPP. intros fails.
  destruct chosen; eauto.
Qed.

(** An index that is not whole is outside its range, so a claim says nothing of it. *)
Ltac make_whole t := let broken := fresh in
  destruct (classic (whole t)) as [?|broken];
  [|intros; elim broken; match goal with within : _ _ t |- _ => exact (proj1 within) end].

Lemma by_induction {A} (measure : A -> R) (P : A -> Prop) :
  (forall a, (forall b, whole (measure b) -> 0 <= measure b -> measure b < measure a -> P b) -> P a)
  -> forall a, P a.
Proof.
  intros step.
  assert (up_to : forall t a, whole (measure a) -> 0 <= measure a -> measure a < INR t -> P a).
  { induction t as [|t IH]; intros a is_whole above below; [simpl in below; lra|].
    apply step. intros b b_whole b_above earlier. apply IH; auto.
    apply whole_gap in earlier; auto. rewrite S_INR in below. lra. }
  intros a. apply step. intros b is_whole above _. apply (up_to (S (count (measure b)))); auto.
  rewrite S_INR. now apply count_within.
Qed.

Lemma boundary (x : instance) (P : R -> Prop) :
  exists t, whole t /\ (P 0 -> amount x t /\ P t /\ (t + 1 <= M x -> ~ P (t + 1))).
Proof.
  destruct (classic (P 0)) as [first|]; [|exists 0; split; [whole|tauto]].
  destruct (whole_sizes _ (posed x)) as (is_whole & _ & above & _).
  destruct (whole_natural _ is_whole above) as [top size]. unfold amount. rewrite size.
  enough (exists t, (t <= top)%nat /\ P (INR t) /\ ((t < top)%nat -> ~ P (INR (S t)))) as (t & a & b & c).
  { exists (INR t). rewrite <- S_INR. repeat split; auto using whole_INR, pos_INR, le_INR.
    intros below. apply c, INR_le, below. }
  clear size. induction top as [|top (t & a & b & c)]; [exists O; repeat split; auto; lia|].
  destruct (classic (t = top /\ P (INR (S t)))) as [[-> next]|stops].
  - exists (S top). repeat split; auto; lia.
  - exists t. repeat split; auto. intros _ next. apply stops. split; [|exact next].
    apply NNPP. intros differ. apply c; [lia|exact next].
Qed.

Lemma applied {A B} {f g : A -> B} {a b} : f = g -> a = b -> f a = g b.
Proof. now intros -> ->. Qed.
Definition equal1 (f : R -> R) a b : a = b -> f a = f b := @f_equal _ _ f a b.
Definition equal2 (f : R -> R -> R) := @f_equal2 _ _ _ f.
Definition equal3 (f : R -> R -> R -> R) := @f_equal3 _ _ _ _ f.
