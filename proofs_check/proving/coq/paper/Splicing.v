(** Lemma 4. Raising the q's one after another approaches raising them all. *)

From Seqalloc Require Export Limit.

Lemma truncated_le_raised d q q' L :
  well_posed d q ->
  forall n m, (forall t, (t < n + L)%nat -> q t <= q' t) ->
    truncated d q L n m <= truncated d q' L n m.
Proof.
  intros posed. induction L as [|L IH]; intros n m raised; [apply Rle_refl|].
  apply (average_le posed). intros x.
  apply Rmult_le_compat; [apply posed|apply (truncated_nonnegative posed)|apply raised; lia|].
  apply IH. intros. apply raised. lia.
Qed.

Section Splicing.
  Context {d : data} {q q' : nat -> R} (posed : well_posed d q) (posed' : well_posed d q').
  Context (raised : forall t, q t <= q' t) {W : nat -> nat -> nat -> R} {Vbar' : nat -> nat -> R}.
  Context (values : forall s, is_value d (spliced q q' s) (W s)) (value' : is_value d q' Vbar').

  Lemma spliced_posed s : well_posed d (spliced q q' s).
  Proof.
    split; try apply posed. intros n. unfold spliced.
    destruct (n <=? s)%nat; [apply posed'|apply posed].
  Qed.

  Lemma spliced_below s n m : W s n m <= Vbar' n m.
  Proof.
    refine (Rle_cv_lim _ (values s n m) (value' n m)). intros L.
    apply truncated_le_raised; [apply spliced_posed|].
    intros t _. unfold spliced. destruct (t <=? s)%nat; [lra|apply raised].
  Qed.

  Lemma spliced_above L s n m : (n + L <= s)%nat -> truncated d q' L n m <= W s n m.
  Proof.
    intros late. eapply Rle_trans; [|apply (truncated_le_value (spliced_posed s) (values s) L)].
    apply truncated_le_raised; [exact posed'|].
    intros t early. unfold spliced. destruct (Nat.leb_spec t s); [lra|lia].
  Qed.

  Lemma spliced_converges n m : Un_cv (fun s => W s n m) (Vbar' n m).
  Proof.
    intros e positive. destruct (value' n m e positive) as [L near].
    exists (n + L)%nat. intros s late. destruct (Rabs_def2 _ _ (near L (le_n L))).
    pose proof (spliced_below s n m). pose proof (spliced_above L s n m late).
    apply Rabs_def1; lra.
  Qed.
End Splicing.
