(** Lemma 1. After L rounds, an error in the start counts only if the horizon lasts that long. *)

From Seqalloc Require Export Limit.

Section Uniqueness.
  Context {d : data} {q : nat -> R} (posed : well_posed d q).

  Lemma error_shrinks W W' c :
    (forall n m, (m <= units d)%nat -> W n m <= W' n m + c) ->
    forall L n m, (m <= units d)%nat ->
      approximation d q W L n m <= approximation d q W' L n m + lasts q L n * c.
  Proof.
    intros near. induction L as [|L IH]; intros n m within; simpl.
    - rewrite Rmult_1_l. auto.
    - apply (average_le_plus posed). intros x held.
      pose proof (q_times posed n _ _ (IH (S n) x ltac:(lia))). lra.
  Qed.

  Lemma solution_stays W :
    solves d q W -> forall L n m, (m <= units d)%nat -> approximation d q W L n m = W n m.
  Proof.
    intros solution. induction L as [|L IH]; intros n m within; [reflexivity|].
    rewrite (solution n m within). simpl.
    apply Rle_antisym; rewrite <- Rplus_0_r; apply (average_le_plus posed).
    all: intros; rewrite IH by lia; lra.
  Qed.

  Context {Vbar : nat -> nat -> R} (value : is_value d q Vbar) (ends : surely_ends q).

  Lemma approximation_converges W n m :
    bounded d W -> (m <= units d)%nat -> Un_cv (fun L => approximation d q W L n m) (Vbar n m).
  Proof.
    intros [c W_bound] within. destruct (value_bounded posed value) as [c' Vbar_bound].
    apply (cv_squeezed _ _ _ (c + c') (ends n)). intros L.
    rewrite <- (solution_stays Vbar (fun n m _ => value_is_average value n m) L n m within).
    assert (near : forall t x, (x <= units d)%nat ->
      W t x <= Vbar t x + (c + c') /\ Vbar t x <= W t x + (c + c')).
    { intros t x held. specialize (W_bound t x held). specialize (Vbar_bound t x held). lra. }
    pose proof (error_shrinks W Vbar _ (fun t x held => proj1 (near t x held)) L n m within).
    pose proof (error_shrinks Vbar W _ (fun t x held => proj2 (near t x held)) L n m within).
    lra.
  Qed.

  Lemma solution_is_value W n m :
    bounded d W -> solves d q W -> (m <= units d)%nat -> W n m = Vbar n m.
  Proof.
    intros bound solution within.
    refine (UL_sequence _ _ _ _ (approximation_converges W n m bound within)).
    apply (Un_cv_ext (fun _ => W n m)); [|apply cv_constant].
    intros L. symmetry. now apply solution_stays.
  Qed.

  Lemma only_bounded_solution W n m :
    bounded d W -> (m <= units d)%nat ->
    Un_cv (fun L => approximation d q W L n m) (Vbar n m)
    /\ (forall i, Un_cv (fun L => V d q (approximation d q W L) n m i) (V d q Vbar n m i))
    /\ (solves d q W -> W n m = Vbar n m).
  Proof.
    intros bound within. repeat split; auto using approximation_converges, solution_is_value.
    intros i. apply cv_V. intros. apply approximation_converges; [assumption|lia].
  Qed.
End Uniqueness.
