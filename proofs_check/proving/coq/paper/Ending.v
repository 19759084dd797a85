(** Conditions under which the horizon surely ends. *)

From Seqalloc Require Export Sequences Expectation.

Section Ending.
  Context {d : data} {q : nat -> R} (posed : well_posed d q).

  Lemma lasts_nonnegative L : forall n, 0 <= lasts q L n.
  Proof. induction L; intros n; simpl; [lra|apply Rmult_le_pos; [apply posed|auto]]. Qed.

  Lemma ends_if_below n bound :
    Un_cv bound 0 -> (forall L, lasts q L n <= bound L) -> Un_cv (fun L => lasts q L n) 0.
  Proof.
    intros vanishes below. apply (cv_squeezed _ _ bound 1 vanishes).
    intros L. pose proof (below L). pose proof (lasts_nonnegative L n). lra.
  Qed.

  Lemma ends_if_late N : (forall n, Un_cv (fun L => lasts q L (N + n)) 0) -> surely_ends q.
  Proof.
    induction N as [|N IH]; intros late; [exact late|]. apply IH. intros n.
    apply cv_earlier. rewrite <- (Rmult_0_r (q (N + n))). apply cv_scaled, late.
  Qed.

  Lemma ends_if_discounted N a : a < 1 -> (forall n, (N <= n)%nat -> q n <= a) -> surely_ends q.
  Proof.
    intros discount late.
    assert (0 <= a) by (eapply Rle_trans; [apply (q_is_probability _ _ posed N)|auto]).
    assert (geometric : forall L n, (N <= n)%nat -> lasts q L n <= a ^ L).
    { induction L; intros; simpl; [lra|].
      apply Rmult_le_compat; auto using lasts_nonnegative. apply posed. }
    apply (ends_if_late N). intros n. apply (ends_if_below _ (pow a)).
    - intros e positive. unfold R_dist. setoid_rewrite Rminus_0_r.
      apply pow_lt_1_zero; [rewrite Rabs_pos_eq|]; assumption.
    - intros L. apply geometric. lia.
  Qed.

  Lemma later_lasts_less L : monotone_q q -> forall n, lasts q L (S n) <= lasts q L n.
  Proof.
    intros monotone. induction L; intros n; simpl; [lra|].
    apply Rmult_le_compat; auto using lasts_nonnegative. apply posed.
  Qed.

  Lemma ends_if_monotone : monotone_q q -> Un_cv (fun L => lasts q L 1) 0 -> surely_ends q.
  Proof.
    intros monotone finite. apply (ends_if_late 1). intros n.
    induction n as [|n IH]; [exact finite|].
    apply (ends_if_below _ _ IH). intros L. now apply later_lasts_less.
  Qed.
End Ending.
