(** Which data are instances in the sense of Wider.v: those whose horizon ends, and bounded ones
    whose horizon surely ends. So a theorem about all instances speaks of these. *)

From Seqalloc Require Export Cuts.

Theorem ending_is_instance d T : well_posed d -> ends_by d T -> exists x : instance, given x = d.
Proof. intros posed ends. now exists (ending d T posed ends). Qed.

(** The chance of going on for t more periods from period n. *)
Fixpoint going_on (d : data) (t : nat) (n : R) : R :=
  match t with O => 1 | S t' => q d n * going_on d t' (n + 1) end.
Definition ends_surely (d : data) := forall n, Un_cv (fun t => going_on d t n) 0.
Definition within (c x : R) := - c <= x <= c.
Definition data_within (c : R) (d : data) :=
  (forall m, within c (L d m)) /\ forall n i j, within c (reward d n i j).

Lemma within_share b share x : 0 <= share <= 1 -> within b x -> within b (share * x).
Proof. unfold within. nra. Qed.

Lemma count_less m j : (j <= count m)%nat -> count (m - INR j) = (count m - j)%nat.
Proof.
  intros affordable. pose proof (pos_INR j).
  destruct (Rlt_dec m 0); [now rewrite !count_small by lra|].
  apply count_is. rewrite minus_INR by assumption. pose proof (count_within m). lra.
Qed.

Lemma going_on_range d : well_posed d -> forall t n, 0 <= going_on d t n <= 1.
Proof.
  intros posed. induction t as [|t IH]; intros n; simpl; [lra|].
  specialize (IH (n + 1)). pose proof (q_within _ posed n). nra.
Qed.

Lemma mean_difference d n a b f g :
  r d n 0 * a + sum 1 (I d) (fun i => r d n i * f i) - (r d n 0 * b + sum 1 (I d) (fun i => r d n i * g i))
  = r d n 0 * (a - b) + sum 1 (I d) (fun i => r d n i * (f i - g i)).
Proof. unfold sum. induction (count _); cbn [total]; lra. Qed.

(** A sequence has a limit, if all its later moves are within an error that vanishes. *)
Lemma settles u error b : Un_cv error 0 ->
  (forall t more, within (error t * b) (u (t + more)%nat - u t)) -> Cauchy_crit u.
Proof.
  intros vanishes near e positive. destruct (cv_scaled b _ _ vanishes (e / 2) ltac:(lra)) as [N small].
  exists N. intros t t' late late'. specialize (small N (le_n _)). apply Rabs_def2 in small.
  pose proof (near N (t - N)%nat) as one. pose proof (near N (t' - N)%nat) as other.
  replace (N + (t - N))%nat with t in one by lia. replace (N + (t' - N))%nat with t' in other by lia.
  unfold within in *. apply Rabs_def1; lra.
Qed.

Section Bounded.
  Variables (d : data) (c : R).
  Hypotheses (posed : well_posed d) (bounded : data_within c d).

  Lemma mean_within e n idle outcome : within e idle -> (forall i, within e (outcome i)) ->
    within e (r d n 0 * idle + sum 1 (I d) (fun i => r d n i * outcome i)).
  Proof.
    intros none each. pose proof (r_sum _ posed n) as one. pose proof (r_within _ posed n) as chance.
    assert (part : within (sum 1 (I d) (fun i => r d n i) * e) (sum 1 (I d) (fun i => r d n i * outcome i))).
    { clear one. unfold sum, within in *. induction (count _) as [|t IH]; cbn [total]; [lra|].
      set (i := 1 + INR (S t) - 1). specialize (each i). specialize (chance i). nra. }
    specialize (chance 0). replace (sum 1 (I d) (fun i => r d n i)) with (1 - r d n 0) in part by lra.
    unfold within in *. nra.
  Qed.

  Lemma maximum_near e top f g : (forall j, (j <= top)%nat -> within e (f j - g j)) ->
    within e (maximum top f - maximum top g).
  Proof.
    intros near. pose proof (maximiser_le top f) as a. pose proof (maximiser_le top g) as b.
    pose proof (near _ a). pose proof (near _ b).
    pose proof (maximum_ge top g _ a). pose proof (maximum_ge top f _ b).
    rewrite maximiser_attains in *. unfold within in *. lra.
  Qed.

  Lemma earns_near e K K' n m i j : (forall z, (count z <= count m)%nat -> within e (K z - K' z)) ->
    (j <= count m)%nat -> within e (earns d K n m i j - earns d K' n m i j).
  Proof.
    intros near affordable.
    assert (kept : within e (K (m - INR j) - K' (m - INR j))) by (apply near; rewrite count_less; lia).
    pose proof (s_within _ posed i (INR j)). unfold earns, within in *. nra.
  Qed.

  (** A period does not move two continuations further apart. *)
  Lemma expected_near e K K' n m : (forall z, (count z <= count m)%nat -> within e (K z - K' z)) ->
    within e (expected d K n m - expected d K' n m).
  Proof.
    intros near. unfold expected. rewrite mean_difference. apply mean_within; [auto|].
    intros i. apply maximum_near. intros j. now apply earns_near.
  Qed.

  (** Each reward but the salvage takes a unit. *)
  Definition most m := c * (INR (count m) + 1).

  Lemma c_nonnegative : 0 <= c. Proof. pose proof (proj1 bounded 0). unfold within in *. lra. Qed.

  Lemma salvage_within m : within (most m) (L d m).
  Proof.
    pose proof (proj1 bounded m). pose proof (pos_INR (count m)). pose proof c_nonnegative.
    unfold within, most in *. nra.
  Qed.

  Lemma carried_within later n z : (forall n m, within (most m) (later n m)) ->
    within (most z) (carried d later n z).
  Proof.
    intros each. pose proof (each (n + 1) z). pose proof (salvage_within z).
    pose proof (q_within _ posed n). unfold carried, within in *. nra.
  Qed.

  Lemma earns_within K n m i j : (forall z, within (most z) (K z)) -> (j <= count m)%nat ->
    within (most m) (earns d K n m i j).
  Proof.
    intros kept affordable. specialize (kept (m - INR j)).
    unfold most in *. rewrite count_less in kept by assumption.
    pose proof (s_within _ posed i (INR j)) as survival. unfold earns.
    pose proof (within_share _ _ _ survival kept) as later.
    rewrite minus_INR in later by assumption. destruct j as [|j].
    - change (INR 0) with 0 in *. rewrite (reward_of_0 _ posed), Rplus_0_l.
      now rewrite (Rminus_0_r (INR _)) in later.
    - pose proof (proj2 bounded n i (INR (S j))). pose proof (pos_INR j). pose proof c_nonnegative.
      assert (c <= c * INR (S j)) by (rewrite S_INR; nra).
      set (kept_worth := s d i _ * _) in *. unfold within in *. lra.
  Qed.

  Lemma remaining_within t : forall n m, within (most m) (remaining d t n m).
  Proof.
    induction t as [|t IH]; intros n m; [apply salvage_within|].
    apply mean_within; [now apply carried_within|]. intros i. unfold best. rewrite <- maximiser_attains.
    apply earns_within; [intros; now apply carried_within|apply maximiser_le].
  Qed.

  (** The periods after the next t count only as often as they are reached. *)
  Lemma remaining_near more top t : forall n m, (count m <= count top)%nat ->
    within (going_on d t n * (2 * most top)) (remaining d (t + more) n m - remaining d t n m).
  Proof.
    induction t as [|t IH]; intros n m below.
    - pose proof (remaining_within more n m). pose proof (remaining_within 0 n m).
      apply le_INR in below. pose proof c_nonnegative. cbn [going_on Nat.add]. unfold within, most in *. nra.
    - cbn [going_on Nat.add remaining]. apply expected_near. intros z fewer.
      specialize (IH (n + 1) z ltac:(lia)). pose proof (q_within _ posed n). unfold carried, within in *. nra.
  Qed.

  Lemma remaining_is_Cauchy n m : ends_surely d -> Cauchy_crit (fun t => remaining d t n m).
  Proof. intros ends. exact (settles _ _ _ (ends n) (fun t more => remaining_near more m t n m (le_n _))). Qed.
End Bounded.

Theorem bounded_is_instance d c :
  well_posed d -> data_within c d -> ends_surely d -> exists x : instance, given x = d.
Proof.
  intros posed bounded ends.
  pose (limit n m := R_complete _ (remaining_is_Cauchy d c posed bounded n m ends)).
  now exists (Build_instance d _ posed (fun n m => proj2_sig (limit n m))).
Qed.
