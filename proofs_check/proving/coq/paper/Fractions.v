(** (3') and (4') in fractions, which Coq can evaluate, agree with the same in real numbers. *)

From Seqalloc Require Export Instances Finite.
Open Scope R_scope.

Fixpoint totalQ count (f : nat -> Q) : Q :=
  match count with O => 0 | S i => Qred (totalQ i f + f (S i)) end.
Fixpoint maximiserQ m (f : nat -> Q) : nat :=
  match m with
  | O => O
  | S j => let before := maximiserQ j f in if Qle_bool (f (S j)) (f before) then before else S j
  end.

Definition bracesQ x (w : nat -> nat -> Q) n m i j :=
  (payment x i j + going_on x n * w (S n) (m - j)%nat)%Q.
Definition kQ x w n m i := maximiserQ m (bracesQ x w n m i).
Definition averageQ x (w : nat -> nat -> Q) n m :=
  Qred (chance x 0 * (going_on x n * w (S n) m)
    + totalQ (length (payments x)) (fun i => chance x i * bracesQ x w n m i (kQ x w n m i)))%Q.

Lemma real_le a b : Qle_bool a b = true <-> Q2R a <= Q2R b.
Proof. rewrite Qle_bool_iff. split; [apply Qle_Rle|apply Rle_Qle]. Qed.

Lemma real_eq a b : Qeq_bool a b = true -> Q2R a = Q2R b.
Proof. intros same. now apply Qeq_eqR, Qeq_bool_iff. Qed.

Lemma real_reduced a : Q2R (Qred a) = Q2R a.
Proof. apply Qeq_eqR, Qred_correct. Qed.

Lemma real_total count f : Q2R (totalQ count f) = total count (fun i => Q2R (f i)).
Proof.
  induction count as [|last IH]; cbn [totalQ total]; [apply RMicromega.Q2R_0|].
  now rewrite real_reduced, Q2R_plus, IH.
Qed.

Lemma real_maximiser m f g :
  (forall j, (j <= m)%nat -> g j = Q2R (f j)) -> maximiser m g = maximiserQ m f.
Proof.
  induction m as [|m IH]; intros same; simpl; [reflexivity|].
  rewrite <- maximiser_attains, <- IH by auto. pose proof (maximiser_le m g). rewrite !same by lia.
  pose proof (real_le (f (S m)) (f (maximiser m g))) as [sound complete].
  destruct Qle_bool, Rlt_dec; try reflexivity.
  - specialize (sound eq_refl). lra.
  - discriminate complete. lra.
Qed.

Section Agreement.
  Context (x : instance) (W : nat -> nat -> R) (w : nat -> nat -> Q) (n m : nat).
  Context (same : forall y, (y <= m)%nat -> W (S n) y = Q2R (w (S n) y)).

  Lemma real_braces i j : braces (data_of x) (q_of x) W n m i j = Q2R (bracesQ x w n m i j).
  Proof. unfold braces, bracesQ. now rewrite Q2R_plus, Q2R_mult, same by lia. Qed.

  Lemma real_k i : k (data_of x) (q_of x) W n m i = kQ x w n m i.
  Proof. apply real_maximiser. intros. apply real_braces. Qed.

  Lemma real_average : average (data_of x) (q_of x) W n m = Q2R (averageQ x w n m).
  Proof.
    unfold average, averageQ. rewrite real_reduced, Q2R_plus, !Q2R_mult, real_total, same by lia.
    f_equal. apply total_eq. intros i _.
    unfold V. now rewrite Q2R_mult, <- real_braces, <- real_k, <- maximiser_attains.
  Qed.
End Agreement.
