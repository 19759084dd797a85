(** One decision: m units are shared between a reward, [now], and the worth of those kept. *)

From Seqalloc Require Export Finite.

Definition best (now kept : nat -> R) m := maximum m (fun j => now j + kept (m - j)%nat).
Definition spent (now kept : nat -> R) m := maximiser m (fun j => now j + kept (m - j)%nat).
Definition steeper M f g := forall m, (m < M)%nat -> gain g m <= gain f m.

Lemma concave_gains M f a b : concave M f -> (a <= b)%nat -> (b < M)%nat -> gain f b <= gain f a.
Proof.
  intros bends. induction 1 as [|b _ IH]; intros within; [lra|].
  eapply Rle_trans; [apply bends|apply IH]; lia.
Qed.

Lemma steeper_rise M f g a b :
  steeper M f g -> (a <= b)%nat -> (b <= M)%nat -> g b - g a <= f b - f a.
Proof.
  intros steep. induction 1 as [|b _ IH]; intros within; [lra|].
  specialize (IH ltac:(lia)). specialize (steep b within). unfold gain in steep. lra.
Qed.

Section Sharing.
  Variables now kept : nat -> R.

  Lemma spent_le m : (spent now kept m <= m)%nat.
  Proof. apply maximiser_le. Qed.

  Lemma best_ge m j : (j <= m)%nat -> now j + kept (m - j) <= best now kept m.
  Proof. apply (maximum_ge m (fun j => now j + kept (m - j))). Qed.

  Lemma best_is m : best now kept m = now (spent now kept m) + kept (m - spent now kept m).
  Proof. symmetry. apply (maximiser_attains m (fun j => now j + kept (m - j))). Qed.

  Lemma best_gt m j : (j < spent now kept m)%nat -> now j + kept (m - j) < best now kept m.
  Proof. rewrite best_is. apply (maximiser_first m (fun j => now j + kept (m - j))). Qed.

  (** One more unit can be spent, or kept. *)
  Lemma gain_ge_spending m : gain now (spent now kept m) <= gain (best now kept) m.
  Proof.
    pose proof (best_ge (S m) _ (le_n_S _ _ (spent_le m))) as more.
    rewrite Nat.sub_succ in more. unfold gain. rewrite (best_is m). lra.
  Qed.

  Lemma gain_ge_keeping m : gain kept (m - spent now kept m) <= gain (best now kept) m.
  Proof.
    pose proof (best_ge (S m) _ (le_S _ _ (spent_le m))) as more.
    rewrite Nat.sub_succ_l in more by apply spent_le. unfold gain. rewrite (best_is m). lra.
  Qed.

  (** The best use of m + 1 units spends more than j, or keeps more than m - j. *)
  Lemma gain_le_either M m j :
    concave M now -> concave M kept -> (j <= m < M)%nat ->
    gain (best now kept) m <= gain now j \/ gain (best now kept) m <= gain kept (m - j).
  Proof.
    intros bends bends' within. unfold gain at 1 3. rewrite (best_is (S m)).
    pose proof (spent_le (S m)). set (t := spent now kept (S m)) in *.
    destruct (le_lt_dec t j) as [fewer|more]; [right|left].
    - pose proof (best_ge m t ltac:(lia)). rewrite Nat.sub_succ_l by lia.
      pose proof (concave_gains M kept (m - j) (m - t) bends' ltac:(lia) ltac:(lia)).
      unfold gain in *. lra.
    - destruct t as [|t]; [lia|]. pose proof (best_ge m t ltac:(lia)). rewrite Nat.sub_succ.
      pose proof (concave_gains M now j t bends ltac:(lia) ltac:(lia)).
      unfold gain in *. lra.
  Qed.

  Lemma best_nondecreasing M : nondecreasing M kept -> nondecreasing M (best now kept).
  Proof. intros rises m within. eapply Rle_trans; [|apply gain_ge_keeping]. apply rises. lia. Qed.

  Lemma best_concave M : concave M now -> concave M kept -> concave M (best now kept).
  Proof.
    intros bends bends' m within. pose proof (spent_le m).
    pose proof (gain_ge_spending m). pose proof (gain_ge_keeping m).
    destruct (gain_le_either M (S m) (spent now kept m) bends bends') as [|keeps]; [lia|lra|].
    rewrite Nat.sub_succ_l in keeps by assumption.
    pose proof (bends' (m - spent now kept m)%nat ltac:(lia)). lra.
  Qed.

  Lemma spent_rises M m :
    concave M kept -> (m < M)%nat -> (spent now kept m <= spent now kept (S m))%nat.
  Proof.
    intros bends within. apply Nat.nlt_ge. intros falls. pose proof (spent_le m).
    pose proof (best_gt m _ falls). pose proof (gain_ge_keeping m).
    pose proof (best_is (S m)) as more. rewrite Nat.sub_succ_l in more by lia.
    pose proof (concave_gains M kept (m - spent now kept m) (m - spent now kept (S m)) bends
      ltac:(lia) ltac:(lia)).
    unfold gain in *. lra.
  Qed.

  Lemma spent_rises_slowly M m :
    concave M now -> (m < M)%nat -> (spent now kept (S m) <= S (spent now kept m))%nat.
  Proof.
    intros bends within. apply Nat.nlt_ge. intros jumps. pose proof (spent_le (S m)).
    pose proof (best_gt (S m) _ jumps). pose proof (best_is m). pose proof (best_is (S m)).
    destruct (spent now kept (S m)) as [|t]; [lia|]. pose proof (best_ge m t ltac:(lia)).
    pose proof (concave_gains M now (spent now kept m) t bends ltac:(lia) ltac:(lia)).
    rewrite Nat.sub_succ in *. unfold gain in *. lra.
  Qed.
End Sharing.

Lemma steeper_spends_less M now kept kept' m :
  steeper M kept' kept -> (m <= M)%nat -> (spent now kept' m <= spent now kept m)%nat.
Proof.
  intros steep within. apply Nat.nlt_ge. intros more.
  pose proof (best_gt now kept' m _ more). pose proof (best_is now kept' m).
  pose proof (best_ge now kept m _ (spent_le now kept' m)). pose proof (best_is now kept m).
  pose proof (steeper_rise M _ _ (m - spent now kept' m) (m - spent now kept m) steep
    ltac:(lia) ltac:(lia)).
  lra.
Qed.

(** Lemma 3 takes a = b = 1. The sharper Corollary needs a smaller a. *)
Lemma best_steeper M now kept kept' a b m :
  concave M now -> concave M kept -> nondecreasing M kept -> 0 <= a <= b -> (m < M)%nat ->
  (forall x, (x < M)%nat -> a * gain kept x <= b * gain kept' x) ->
  a * gain (best now kept) m <= b * gain (best now kept') m.
Proof.
  intros bends bends' rises scales within steep. pose proof (spent_le now kept' m).
  pose proof (best_nondecreasing now kept M rises m within).
  destruct (gain_le_either now kept M m (spent now kept' m) bends bends'); [lia| |].
  - pose proof (gain_ge_spending now kept' m). apply Rmult_le_compat; lra.
  - pose proof (gain_ge_keeping now kept' m).
    specialize (steep (m - spent now kept' m)%nat ltac:(lia)). nra.
Qed.
