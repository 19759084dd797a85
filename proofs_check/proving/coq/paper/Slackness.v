(** The sharper Corollary, and the Corollary as its special case.

    Let a be at least every q from period t on. Call t slack if a Vbar(t, .) is steeper than
    the worth of what is kept in period t. Slackness passes to each period from the next. *)

From Seqalloc Require Export Steepness.

Section Slackness.
  Context {d : data} {q : nat -> R} (posed : well_posed d q) (bends : concave_rewards d).

  Lemma truncated_slack a L :
    forall t, (forall s, (t <= s)%nat -> q s <= a) ->
    forall m, (m < units d)%nat ->
      q t * gain (truncated d q L (S t)) m <= a * gain (truncated d q (S L) t) m.
  Proof.
    induction L as [|L IH]; intros t below m within.
    all: pose proof (q_is_probability _ _ posed t); pose proof (below t (le_n t)).
    - destruct (truncated_shaped posed bends 1 t) as [rises _]. specialize (rises m within).
      replace (gain (truncated d q 0 (S t)) m) with 0 by (unfold gain, truncated; simpl; ring). nra.
    - apply (average_steeper posed bends q (truncated d q L) (truncated d q (S L))).
      + apply (truncated_shaped posed bends).
      + lra.
      + exact within.
      + intros x held. rewrite !gain_worth.
        specialize (IH (S t) (fun s later => below s ltac:(lia)) x held). nra.
  Qed.

  Context {Vbar : nat -> nat -> R} (value : is_value d q Vbar).

  Lemma peak_spends_less n m i :
    (forall t, (n < t)%nat -> q t <= q n) -> (m <= units d)%nat ->
    (k d q Vbar n m i <= k d q Vbar (S n) m i)%nat.
  Proof.
    intros peak. apply (steeper_spends_less _ (reward d i) (worth q Vbar (S n)) (worth q Vbar n)).
    intros x held. rewrite !gain_worth.
    refine (Rle_cv_lim _ (cv_scaled _ _ _ (cv_gain _ x value))
      (cv_scaled _ _ _ (cv_later _ _ (cv_gain _ x value)))).
    intros L. now apply truncated_slack.
  Qed.

  Lemma earlier_spends_less n m i :
    monotone_q q -> (m <= units d)%nat -> (k d q Vbar n m i <= k d q Vbar (S n) m i)%nat.
  Proof.
    intros monotone. apply peak_spends_less.
    induction 1; [|eapply Rle_trans]; eauto.
  Qed.
End Slackness.
