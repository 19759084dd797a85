(** Lemma 3 and Theorem 2. Larger q's make the values steeper in m, so less is spent. *)

From Seqalloc Require Export Shape.

Section Steepness.
  Context {d : data} {q : nat -> R} (posed : well_posed d q) (bends : concave_rewards d).

  Lemma average_steeper q' W W' n n' a b m :
    shaped (units d) (W (S n)) -> 0 <= a <= b -> (m < units d)%nat ->
    (forall x, (x < units d)%nat -> a * gain (worth q W n) x <= b * gain (worth q' W' n') x) ->
    a * gain (average d q W n) m <= b * gain (average d q' W' n') m.
  Proof.
    intros [rises bent]%(worth_shaped posed) scales within steep.
    apply (expect_gain_le posed a b (worth q W n) (worth q' W' n')
      (fun i => best (reward d i) (worth q W n)) (fun i => best (reward d i) (worth q' W' n'))).
    - auto.
    - intros i typed. apply (best_steeper (units d)); auto.
  Qed.

  Lemma worth_steeper q' W W' n :
    shaped (units d) (W (S n)) -> q n <= q' n -> steeper (units d) (W' (S n)) (W (S n)) ->
    steeper (units d) (worth q' W' n) (worth q W n).
  Proof.
    intros [rises _] raised steep m within. rewrite !gain_worth.
    apply Rmult_le_compat; auto. apply posed.
  Qed.

  Lemma truncated_steeper q' L :
    forall n, (forall t, (n <= t)%nat -> q t <= q' t) ->
      steeper (units d) (truncated d q' L n) (truncated d q L n).
  Proof.
    induction L as [|L IH]; intros n raised m within; [apply Rle_refl|].
    pose proof (truncated_shaped posed bends L (S n)) as later.
    apply (Rmult_le_reg_l 1); [lra|]. apply average_steeper; [exact later|lra|exact within|].
    intros x held. rewrite !Rmult_1_l. apply worth_steeper; auto.
    apply IH. intros. apply raised. lia.
  Qed.

  Context {q' : nat -> R} {Vbar Vbar' : nat -> nat -> R}.
  Context (value : is_value d q Vbar) (value' : is_value d q' Vbar').

  Lemma value_steeper n :
    (forall t, (n <= t)%nat -> q t <= q' t) -> steeper (units d) (Vbar' n) (Vbar n).
  Proof.
    intros raised m within. refine (Rle_cv_lim _ (cv_gain n m value) (cv_gain n m value')).
    intros L. now apply truncated_steeper.
  Qed.

  Lemma raised_spends_less n m i :
    (forall t, (n <= t)%nat -> q t <= q' t) -> (m <= units d)%nat ->
    (k d q' Vbar' n m i <= k d q Vbar n m i)%nat.
  Proof.
    intros raised. apply (steeper_spends_less _ (reward d i) (worth q Vbar n) (worth q' Vbar' n)).
    apply worth_steeper; [apply (value_shaped posed bends value)|auto|].
    apply value_steeper. intros. apply raised. lia.
  Qed.
End Steepness.
