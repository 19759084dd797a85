(** A horizon that ends has values. Those of a horizon cut at T converge as T grows. *)

From Seqalloc Require Export Sums.

Definition ends_by (d : data) T := forall n, T < n + 1 -> q d n = 0.

Lemma remaining_stays d T : ends_by d T -> forall t n, T < n + INR (S t) ->
  forall more m, remaining d (S (t + more)) n m = remaining d (S t) n m.
Proof.
  intros ends. induction t as [|t IH]; intros n late more m.
  - cbn [remaining Nat.add]. f_equal. extensionality z. unfold carried. rewrite ends by exact late. ring.
  - change (S t + more)%nat with (S (t + more)). cbn [remaining] in *. f_equal. extensionality z.
    unfold carried at 1 3. rewrite IH; [reflexivity|]. rewrite S_INR in late. lra.
Qed.

Lemma count_above x : x < INR (S (count x)).
Proof.
  rewrite S_INR. destruct (Rle_dec 0 x); [now apply count_within|pose proof (pos_INR (count x)); lra].
Qed.

Lemma ending_converges d T : ends_by d T -> forall n m,
  Un_cv (fun t => remaining d t n m) (remaining d (S (count (T - n))) n m).
Proof.
  intros ends n m e positive. exists (S (count (T - n))). intros t late.
  replace t with (S (count (T - n) + (t - S (count (T - n))))) by lia.
  rewrite (remaining_stays d T ends), R_dist_eq; [assumption|]. pose proof (count_above (T - n)). lra.
Qed.

Definition ending d T posed (ends : ends_by d T) : instance :=
  Build_instance d _ posed (ending_converges d T ends).

(** Cuts are counted from 0, and the first is after period 1. *)
Definition cut_q_of (T : nat) (q : R -> R) n := if Rle_dec (n + 1) (INR (S T)) then q n else 0.
Definition cut_data (d : data) T :=
  Build_data (M d) (I d) (cut_q_of T (q d)) (r d) (reward d) (L d) (s d).

Lemma cut_ends d T : ends_by (cut_data d T) (INR (S T)).
Proof. intros n late. cbn [q cut_data]. unfold cut_q_of. destruct Rle_dec; lra. Qed.

Lemma cut_posed (x : instance) T : well_posed (cut_data x T).
Proof.
  constructor; try apply (posed x); intros n.
  - cbn [q cut_data]. unfold cut_q_of. destruct Rle_dec; [apply (posed x)|lra].
  - exists (S (count (INR (S T) - n))). pose proof (count_above (INR (S T) - n)).
    rewrite cut_ends; lra.
Qed.

Definition cut (x : instance) T := ending (cut_data x T) _ (cut_posed x T) (cut_ends x T).

Lemma cut_agrees d T t : forall n, n + INR t <= INR (S T) < n + INR t + 1 ->
  forall m, remaining (cut_data d T) (S t) n m = remaining d (S t) n m.
Proof.
  induction t as [|t IH]; intros n within m; apply (f_equal (fun K => expected d K n m)).
  all: extensionality z; unfold carried at 1; cbn [q L cut_data]; unfold cut_q_of.
  - change (INR 0) with 0 in within. unfold carried. destruct Rle_dec; simpl; lra.
  - rewrite (S_INR t) in within. pose proof (pos_INR t). destruct Rle_dec; [|lra].
    apply (f_equal (fun w => q d n * w + (1 - q d n) * L d z)), IH. lra.
Qed.

Lemma cv_Vbar x n m : Un_cv (fun T => Vbar (cut x T) n m) (Vbar x n m).
Proof.
  intros e positive. destruct (is_limit x n m e positive) as [N near].
  exists (count (INR N + n)). intros T late. apply le_n_S, le_INR in late.
  pose proof (count_above (INR N + n)). pose proof (pos_INR N).
  pose proof (count_within (INR (S T) - n)). cbn [Vbar cut ending].
  rewrite cut_agrees by lra. apply near, le_S, count_le; lra.
Qed.

Lemma cv_carried d W limit n m : (forall n m, Un_cv (fun t => W t n m) (limit n m)) ->
  Un_cv (fun t => carried d (W t) n m) (carried d limit n m).
Proof. intros cv. apply CV_plus; [apply cv_scaled, cv|apply cv_constant]. Qed.

Lemma cv_best d K limit n m i : (forall m, Un_cv (fun t => K t m) (limit m)) ->
  Un_cv (fun t => best d (K t) n m i) (best d limit n m i).
Proof.
  intros cv. apply cv_maximum. intros j _. apply CV_plus; [apply cv_constant|apply cv_scaled, cv].
Qed.

Lemma cv_sum low high {f limit} : (forall i, Un_cv (fun t => f t i) (limit i)) ->
  Un_cv (fun t => sum low high (f t)) (sum low high limit).
Proof. intros cv. apply cv_total. intros i. apply cv. Qed.

Lemma cv_cut_carried (x : instance) W limit n m : (forall n m, Un_cv (fun T => W T n m) (limit n m)) ->
  Un_cv (fun T => carried (cut x T) (W T) n m) (carried x limit n m).
Proof.
  intros cv e positive. destruct (cv_carried x _ _ n m cv e positive) as [N near].
  exists (N + count (n + 1))%nat. intros T late.
  assert (INR (S (count (n + 1))) <= INR (S T)) by (apply le_INR; lia).
  pose proof (count_above (n + 1)). unfold carried at 1. cbn [q given cut ending cut_data].
  unfold cut_q_of. destruct Rle_dec; [apply near; lia|lra].
Qed.

Lemma cv_U x n m : Un_cv (fun T => U (cut x T) n m) (U x n m).
Proof. exact (cv_cut_carried x _ _ n m (cv_Vbar x)). Qed.

Lemma cv_V x n m i : Un_cv (fun T => V (cut x T) n m i) (V x n m i).
Proof. exact (cv_best x (fun T => U (cut x T) n) (U x n) n m i (cv_U x n)). Qed.

Lemma Vbar_is_expected (x : instance) n m : Vbar x n m = expected x (U x n) n m.
Proof.
  apply (UL_sequence _ _ _ (cv_later _ _ (is_limit x n m))).
  pose proof (fun m => cv_carried x _ _ n m (is_limit x)) as cv.
  apply CV_plus; [apply cv_scaled, cv|].
  apply (@cv_sum 1 (I x) (fun t i => r x n i * best x (carried x (remaining x t) n) n m i)).
  intros i. apply cv_scaled, cv_best, cv.
Qed.
