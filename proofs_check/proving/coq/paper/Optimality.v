(** The limit is the optimal expected reward. *)

From Seqalloc Require Export Limit.

Section Optimality.
  Context {d : data} {q : nat -> R} (posed : well_posed d q).

  Lemma earned_le_truncated spend L :
    forall past n m, earned d q spend L past n m <= truncated d q L n m.
  Proof.
    induction L as [|L IH]; intros past n m; [apply Rle_refl|].
    apply (expect_le posed); [apply (q_times posed), IH|intros i _].
    eapply Rle_trans; [|apply maximum_ge, (Nat.le_min_r (spend past n m i))].
    apply Rplus_le_compat_l, (q_times posed), IH.
  Qed.

  (** Spending k loses nothing now, so a shortfall can only come from later periods. *)
  Lemma greedy_step spend W L past n m c :
    (forall i, spend past n m i = k d q W n m i) ->
    (forall past' x, (x <= m)%nat -> W (S n) x <= earned d q spend L past' (S n) x + c) ->
    average d q W n m <= earned d q spend (S L) past n m + q n * c.
  Proof.
    intros greedy later. apply (expect_le_plus posed).
    - rewrite <- Rmult_plus_distr_l. auto using (q_times posed).
    - intros i _. rewrite greedy, Nat.min_l by apply maximiser_le.
      unfold V. rewrite <- maximiser_attains, Rplus_assoc, <- Rmult_plus_distr_l.
      apply Rplus_le_compat_l, (q_times posed), later, Nat.le_sub_l.
  Qed.

  Definition stopping_at (last : nat) : policy := fun _ n => k d q (truncated d q (last - S n)) n.

  Lemma truncated_is_earned L :
    forall past n m, truncated d q L n m <= earned d q (stopping_at (L + n)) L past n m.
  Proof.
    induction L as [|L IH]; intros past n m; [apply Rle_refl|].
    rewrite <- Rplus_0_r, <- (Rmult_0_r (q n)), Nat.add_succ_comm. apply greedy_step.
    - intros i. unfold stopping_at. now rewrite Nat.add_sub.
    - intros. rewrite Rplus_0_r. apply IH.
  Qed.

  Context {Vbar : nat -> nat -> R} (value : is_value d q Vbar).

  Lemma earned_le_value spend L past n m : earned d q spend L past n m <= Vbar n m.
  Proof. eapply Rle_trans; [apply earned_le_truncated|apply (truncated_le_value posed value)]. Qed.

  Lemma value_is_supremum n m :
    is_lub (fun x => exists spend L, x = earned d q spend L [] n m) (Vbar n m).
  Proof.
    split; [intros x (spend & L & ->); apply earned_le_value|].
    intros bound above. refine (Rle_cv_lim _ (value n m) (cv_constant _)).
    intros L. eapply Rle_trans; [apply (truncated_is_earned L [])|apply above]. eauto.
  Qed.

  Lemma k_falls_short_by c :
    (forall n m, (m <= units d)%nat -> Vbar n m <= c) ->
    forall L past n m, (m <= units d)%nat ->
      Vbar n m <= earned d q (fun _ => k d q Vbar) L past n m + lasts q L n * c.
  Proof.
    intros bound. induction L as [|L IH]; intros past n m within.
    - specialize (bound n m within). simpl. lra.
    - rewrite (value_is_average value). cbn [lasts]. rewrite Rmult_assoc.
      apply greedy_step; [reflexivity|]. intros. apply IH. lia.
  Qed.

  Lemma k_attains n m :
    surely_ends q -> (m <= units d)%nat ->
    Un_cv (fun L => earned d q (fun _ => k d q Vbar) L [] n m) (Vbar n m).
  Proof.
    intros ends within. destruct (value_bounded posed value) as [c bound].
    apply (cv_squeezed _ _ _ c (ends n)). intros L.
    pose proof (k_falls_short_by c (fun t x held => proj2 (bound t x held)) L [] n m within).
    pose proof (earned_le_value (fun _ => k d q Vbar) L [] n m). lra.
  Qed.
End Optimality.
