(** The values of truncated horizons rise and are bounded, so they converge, to a solution. *)

From Seqalloc Require Export Sequences Expectation.

Definition pays_at_most d rate N :=
  0 <= rate /\ forall i j, is_type d i -> (j <= N)%nat -> reward d i j <= rate * INR j.

Section Limit.
  Context {d : data} {q : nat -> R} (posed : well_posed d q).

  Lemma some_rate N : exists rate, pays_at_most d rate N.
  Proof.
    set (best i := maximum N (reward d i)).
    pose proof (Rmax_l 0 (maximum (types d) best)).
    pose proof (Rmax_r 0 (maximum (types d) best)).
    exists (Rmax 0 (maximum (types d) best)). split; [assumption|].
    intros i [|j] typed within.
    - rewrite (nothing_for_nothing _ _ posed i typed). simpl. lra.
    - assert (reward d i (S j) <= best i) by now apply maximum_ge.
      assert (best i <= maximum (types d) best) by apply maximum_ge, typed.
      rewrite S_INR. pose proof (pos_INR j). nra.
  Qed.

  Lemma truncated_nonnegative L : forall n m, 0 <= truncated d q L n m.
  Proof.
    induction L as [|L IH]; intros n m; [apply Rle_refl|].
    assert (waiting : 0 <= q n * truncated d q L (S n) m).
    { apply Rmult_le_pos; [apply posed|apply IH]. }
    rewrite <- (expect_constant posed 0). apply (expect_le posed); [exact waiting|intros i typed].
    eapply Rle_trans; [|apply (maximum_ge m _ O); lia].
    unfold braces. now rewrite (nothing_for_nothing _ _ posed i typed), Nat.sub_0_r, Rplus_0_l.
  Qed.

  Lemma truncated_le_rate rate N L :
    pays_at_most d rate N -> forall n m, (m <= N)%nat -> truncated d q L n m <= rate * INR m.
  Proof.
    intros [nonnegative pays]. induction L as [|L IH]; intros n m within.
    { apply Rmult_le_pos; auto using pos_INR. }
    assert (waiting : forall x, (x <= N)%nat -> q n * truncated d q L (S n) x <= rate * INR x).
    { intros x held. pose proof (IH (S n) x held). pose proof (truncated_nonnegative L (S n) x).
      pose proof (q_is_probability _ _ posed n). nra. }
    rewrite <- (expect_constant posed).
    apply (expect_le posed); [exact (waiting m within)|intros i typed].
    apply maximum_le. intros j affordable.
    replace (rate * INR m) with (rate * INR j + rate * INR (m - j))
      by (rewrite minus_INR; [ring|lia]).
    apply Rplus_le_compat; [apply pays|apply waiting]; auto; lia.
  Qed.

  Lemma truncated_rises L : forall n m, truncated d q L n m <= truncated d q (S L) n m.
  Proof.
    induction L as [|L IH]; intros n m; [apply truncated_nonnegative|].
    apply (average_le posed). intros x. apply (q_times posed), IH.
  Qed.

  Lemma truncated_converges n m : { limit | Un_cv (fun L => truncated d q L n m) limit }.
  Proof.
    apply growing_cv; [intros L; apply truncated_rises|].
    destruct (some_rate m) as [rate pays]. exists (rate * INR m).
    intros value [L ->]. now apply (truncated_le_rate rate m).
  Qed.

  Lemma value_exists : exists Vbar, is_value d q Vbar.
  Proof.
    exists (fun n m => proj1_sig (truncated_converges n m)).
    intros n m. apply (proj2_sig (truncated_converges n m)).
  Qed.

  Context {Vbar : nat -> nat -> R} (value : is_value d q Vbar).

  Lemma truncated_le_value L n m : truncated d q L n m <= Vbar n m.
  Proof.
    apply (growing_ineq (fun L => truncated d q L n m)); [intro; apply truncated_rises|auto].
  Qed.

  Lemma value_within rate N n m :
    pays_at_most d rate N -> (m <= N)%nat -> 0 <= Vbar n m <= rate * INR m.
  Proof.
    intros pays within. split; [apply (truncated_le_value O)|].
    refine (Rle_cv_lim _ (value n m) (cv_constant _)).
    intros L. now apply (truncated_le_rate rate N).
  Qed.

  Lemma value_bounded : bounded d Vbar.
  Proof.
    destruct (some_rate (units d)) as [rate pays]. exists (rate * INR (units d)).
    intros n m within. pose proof (value_within rate _ n m pays within).
    apply le_INR in within. destruct pays. nra.
  Qed.

  Lemma value_is_average n m : Vbar n m = average d q Vbar n m.
  Proof.
    apply (UL_sequence _ _ _ (cv_later _ _ (value n m))).
    apply (cv_average d q (truncated d q)), value.
  Qed.
End Limit.

Lemma limit_exists_and_solves d q :
  well_posed d q ->
  (exists Vbar, is_value d q Vbar)
  /\ forall Vbar, is_value d q Vbar -> solves d q Vbar /\ bounded d Vbar.
Proof.
  intros posed. split; [exact (value_exists posed)|intros Vbar value].
  split; [intros n m _; exact (value_is_average value n m)|exact (value_bounded posed value)].
Qed.
