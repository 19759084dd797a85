(** Lemma 2 and Theorem 1. Each period keeps the shape in m, and so does the limit. *)

From Seqalloc Require Export Limit Sharing.

Definition shaped M f := nondecreasing M f /\ concave M f.

(** What the units kept in period n are worth. *)
Definition worth (q : nat -> R) (W : nat -> nat -> R) n m := q n * W (S n) m.

Lemma gain_worth q W n m : gain (worth q W n) m = q n * gain (W (S n)) m.
Proof. unfold gain, worth. ring. Qed.

Lemma cv_gain {d q Vbar} n m :
  is_value d q Vbar -> Un_cv (fun L => gain (truncated d q L n) m) (gain (Vbar n) m).
Proof. intros value. apply CV_minus; apply value. Qed.

Section Shape.
  Context {d : data} {q : nat -> R} (posed : well_posed d q) (bends : concave_rewards d).

  Lemma worth_shaped W n : shaped (units d) (W (S n)) -> shaped (units d) (worth q W n).
  Proof.
    intros [rises bent]. split; intros m within; rewrite !gain_worth.
    - apply Rmult_le_pos; [apply posed|auto].
    - auto using (q_times posed).
  Qed.

  Lemma V_shaped W n i :
    is_type d i -> shaped (units d) (W (S n)) -> shaped (units d) (fun m => V d q W n m i).
  Proof.
    intros typed [rises bent]%worth_shaped.
    exact (conj (best_nondecreasing _ _ _ rises) (best_concave _ _ _ (bends i typed) bent)).
  Qed.

  Lemma average_shaped W n : shaped (units d) (W (S n)) -> shaped (units d) (average d q W n).
  Proof.
    intros later. pose proof (worth_shaped W n later) as [rises bent].
    pose proof (fun a => expect_gain_le posed a 1 (worth q W n) (worth q W n)
      (fun i m => V d q W n m i) (fun i m => V d q W n m i)) as mix.
    split; intros m within; rewrite <- Rmult_1_l.
    - rewrite <- (Rmult_0_l (gain (average d q W n) m)).
      apply mix; intros; rewrite Rmult_0_l, Rmult_1_l; [auto|now apply V_shaped].
    - rewrite <- (Rmult_1_l (gain _ (S m))).
      apply mix; intros; rewrite !Rmult_1_l; [auto|now apply V_shaped].
  Qed.

  Lemma truncated_shaped L : forall n, shaped (units d) (truncated d q L n).
  Proof.
    induction L as [|L IH]; intros n; [|apply average_shaped, IH].
    split; intros m _; unfold gain, truncated; simpl; lra.
  Qed.

  Context {Vbar : nat -> nat -> R} (value : is_value d q Vbar).

  Lemma value_shaped n : shaped (units d) (Vbar n).
  Proof.
    split; intros m within.
    - refine (Rle_cv_lim _ (cv_constant 0) (cv_gain n m value)). intros. now apply truncated_shaped.
    - refine (Rle_cv_lim _ (cv_gain n _ value) (cv_gain n m value)).
      intros. now apply truncated_shaped.
  Qed.

  Lemma both_shaped n :
    shaped (units d) (Vbar n)
    /\ forall i, is_type d i -> shaped (units d) (fun m => V d q Vbar n m i).
  Proof. auto using value_shaped, V_shaped. Qed.

  Lemma k_steps n m i :
    is_type d i -> (m < units d)%nat ->
    (k d q Vbar n m i <= k d q Vbar n (S m) i <= S (k d q Vbar n m i))%nat.
  Proof.
    intros typed within. destruct (worth_shaped Vbar n (value_shaped (S n))) as [_ bent]. split.
    - exact (spent_rises (reward d i) _ _ m bent within).
    - exact (spent_rises_slowly _ (worth q Vbar n) _ m (bends i typed) within).
  Qed.
End Shape.
