(** The kernel's rules about an instance and about numbers, each proved from Wider.v. Those about
    quantifiers are in Wholes.v, and those about sums in Sums.v. *)

From Seqalloc Require Export Limits.

Section Instance.
  Variable x : instance.

  Lemma lasting_nonnegative t : 0 <= lasting (q x) t.
  Proof. induction t; [simpl; lra|]. apply Rmult_le_pos; [assumption|apply (posed x)]. Qed.

  Lemma lasting_falls t u : (t <= u)%nat -> lasting (q x) u <= lasting (q x) t.
  Proof.
    induction 1 as [|u _ IH]; [lra|cbn [lasting]].
    pose proof (lasting_nonnegative u). pose proof (q_within _ (posed x) (INR (S u))). nra.
  Qed.

  Lemma reach_at t : reach x (INR (S t)) = lasting (q x) t.
  Proof. unfold reach, reach_of. f_equal. apply count_is. rewrite S_INR. lra. Qed.

  Lemma period_is n : whole n -> 1 <= n -> exists t, n = INR (S t).
  Proof.
    intros. destruct (whole_natural (n - 1)) as [t ?]; [whole|lra|]. exists t. rewrite S_INR. lra.
  Qed.

  Lemma reach_next n : period x n -> reach x (n + 1) = reach x n * q x n.
  Proof. intros (a & b & _). destruct (period_is n a b) as [t ->]. now rewrite <- S_INR, !reach_at. Qed.

  Lemma reach_first : reach x 1 = 1. Proof. exact (reach_at 0). Qed.

  Lemma reach_range t : 0 <= reach x t <= 1.
  Proof. split; [apply lasting_nonnegative|apply (lasting_falls 0), Nat.le_0_l]. Qed.

  Lemma reach_falls t t2 : t <= t2 -> reach x t2 <= reach x t.
  Proof. intros. apply lasting_falls, count_rises. lra. Qed.

  Lemma sizes : 0 <= M x /\ 1 <= I x. Proof. apply (whole_sizes _ (posed x)). Qed.
  Lemma q_range n : period x n -> 0 <= q x n <= 1. Proof. intros. apply (posed x). Qed.
  Lemma r_range n t : period x n -> whole t -> 0 <= t <= I x -> 0 <= r x n t <= 1.
  Proof. intros. apply (posed x). Qed.
  Lemma r_total n : period x n -> r x n 0 + sum 1 (I x) (fun i => r x n i) = 1.
  Proof. intros. apply (posed x). Qed.
  Lemma s_range i j : amount x j -> target x i -> 0 <= s x i j <= 1. Proof. intros. apply (posed x). Qed.
  Lemma R_zero n i : period x n -> target x i -> reward x n i 0 = 0. Proof. intros. apply (posed x). Qed.

  Lemma goes_on n : period x n ->
    (0 < q x n -> 0 < reach x (n + 1)) /\ (0 < reach x (n + 1) -> 0 < q x n).
  Proof. intros within. rewrite (reach_next n within). destruct within as (_ & _ & ?). split; nra. Qed.

  Lemma first_period t : whole t -> t <= 1 -> 0 < reach x t.
  Proof. intros. unfold reach, reach_of. rewrite count_small; simpl; lra. Qed.

  Lemma earlier_period t t2 : whole t -> whole t2 -> t <= t2 /\ 0 < reach x t2 -> 0 < reach x t.
  Proof. intros _ _ [? later]. apply (Rlt_le_trans _ _ _ later), lasting_falls, count_rises. lra. Qed.

  Lemma last_period : 1 <= last x -> 0 < reach x (last x) /\ reach x (last x + 1) <= 0.
  Proof.
    unfold last, last_of. destruct sig_forall_dec as [[t found]|]; [cbn [proj1_sig]|lra].
    apply NNPP in found as [? ?]. rewrite <- S_INR, !reach_at. cbn [lasting]. split; nra.
  Qed.

  Lemma has_last t : whole t -> reach x t <= 0 -> 1 <= last x.
  Proof.
    intros _ ended. unfold last, last_of. destruct sig_forall_dec as [[u ?]|none].
    - cbn [proj1_sig]. rewrite S_INR. pose proof (pos_INR u). lra.
    - enough (0 < reach x t) by lra. unfold reach, reach_of. clear ended.
      induction (count _) as [|u IH]; [simpl; lra|].
      apply Rmult_lt_0_compat; [exact IH|]. apply Rnot_le_lt. intros zero. exact (none u (conj IH zero)).
  Qed.

  Lemma onset (P : R -> Prop) : exists t, whole t /\
    (period x (last x) -> P (last x) -> period x t /\ P t /\ (1 <= t - 1 -> ~ P (t - 1))).
  Proof.
    destruct (classic (period x (last x) /\ P (last x))) as [[within holds]|];
      [|exists 0; split; [whole|tauto]].
    enough (exists t, period x t /\ P t /\ (1 <= t - 1 -> ~ P (t - 1))) as (t & a & b).
    { exists t. split; [apply a|tauto]. }
    destruct (period_is (last x)) as [top is_top]; [apply within..|].
    rewrite is_top in within, holds. clear is_top. induction top as [|top IH].
    - exists (INR 1). split; [exact within|]. split; [exact holds|simpl; lra].
    - destruct (classic (P (INR (S top)))) as [before|first].
      + apply IH; [|exact before]. split; [apply whole_INR|]. split.
        * rewrite S_INR. pose proof (pos_INR top). lra.
        * apply (earlier_period _ (INR (S (S top)))); [apply whole_INR..|].
          split; [apply le_INR; lia|apply within].
      + exists (INR (S (S top))). split; [exact within|]. split; [exact holds|]. intros _.
        rewrite (S_INR (S top)). now replace (INR (S top) + 1 - 1) with (INR (S top)) by lra.
  Qed.

  Lemma may_end n : period x n -> exists n2, period x n2 /\ n <= n2 /\ q x n2 < 1.
  Proof.
    destruct (q_not_always_1 _ (posed x) n) as [t drops]. revert n drops.
    induction t as [|t IH]; intros n drops within.
    - exists n. simpl in drops. rewrite Rplus_0_r in drops. auto using Rle_refl.
    - destruct (Rlt_dec (q x n) 1); [exists n; auto using Rle_refl|].
      destruct (IH (n + 1)) as (n2 & ? & ? & ?).
      + now rewrite Rplus_assoc, (Rplus_comm 1), <- S_INR.
      + pose proof (goes_on n within). destruct within as (? & ? & ?). repeat split; [whole|lra..].
      + exists n2. split; [assumption|lra].
  Qed.

  Lemma mean n m : period x n -> amount x m ->
    Vbar x n m = r x n 0 * U x n m + sum 1 (I x) (fun i => r x n i * V x n m i).
  Proof. intros. apply Vbar_is_expected. Qed.

  Lemma kept n m : period x n -> amount x m -> 0 < reach x (n + 1) ->
    U x n m = q x n * Vbar x (n + 1) m + (1 - q x n) * L x m.
  Proof. reflexivity. Qed.

  Lemma kept_last n m : period x n -> amount x m -> reach x (n + 1) <= 0 -> U x n m = L x m.
  Proof.
    intros within _ ended. pose proof (goes_on n within). pose proof (q_range n within).
    unfold U, carried. replace (q x n) with 0 by lra. ring.
  Qed.

  Lemma affordable n m i : period x n -> amount x m -> target x i -> 0 <= k x n m i <= m.
  Proof. intros _ (_ & ? & _) _. split; [apply pos_INR|now apply count_le, maximiser_le]. Qed.

  Lemma attained n m i : period x n -> amount x m -> target x i ->
    V x n m i = reward x n i (k x n m i) + s x i (k x n m i) * U x n (m - k x n m i).
  Proof. intros. symmetry. apply (maximiser_attains _ (earns x (U x n) n m i)). Qed.

  Lemma optimal n m j i : period x n -> amount x m -> amount x j -> target x i -> 0 <= m - j ->
    reward x n i j + s x i j * U x n (m - j) <= V x n m i.
  Proof.
    intros _ (_ & ? & _) (a & b & _) _ ?. destruct (whole_natural j a b) as [t ->].
    apply (maximum_ge _ (earns x (U x n) n m i)), count_le; lra.
  Qed.

  Lemma smallest n m j i : period x n -> amount x m -> amount x j -> target x i ->
    j < k x n m i -> reward x n i j + s x i j * U x n (m - j) < V x n m i.
  Proof.
    intros _ _ (a & b & _) _ below. destruct (whole_natural j a b) as [t ->].
    unfold V, best. rewrite <- maximiser_attains.
    apply (maximiser_first _ (earns x (U x n) n m i)), INR_lt, below.
  Qed.
End Instance.

Lemma cut_late T : 1 <= INR (S T). Proof. apply (le_INR 1). lia. Qed.

Lemma cut_q (x : instance) T t : whole t ->
  (t < INR (S T) -> q (cut x T) t = q x t) /\ (INR (S T) <= t -> q (cut x T) t = 0).
Proof.
  intros is_whole. pose proof (whole_gap t _ is_whole (whole_INR (S T))).
  cbn [q given cut ending cut_data]. unfold cut_q_of. destruct Rle_dec; lra.
Qed.

Lemma cut_lasting q T t : lasting (cut_q_of T q) t = if (t <=? T)%nat then lasting q t else 0.
Proof.
  induction t as [|t IH]; [reflexivity|]. cbn [lasting]. rewrite IH. unfold cut_q_of. rewrite <- S_INR.
  destruct Rle_dec as [early%INR_le|late%Rnot_le_lt%INR_lt], (Nat.leb_spec t T), (Nat.leb_spec (S t) T).
  all: try lia; ring.
Qed.

Lemma cut_reach (x : instance) T t : whole t ->
  (0 < reach (cut x T) t -> 0 < reach x t /\ t <= INR (S T))
  /\ (0 < reach x t /\ t <= INR (S T) -> 0 < reach (cut x T) t).
Proof.
  intros is_whole. unfold reach, reach_of. cbn [q given cut ending cut_data]. rewrite cut_lasting.
  pose proof (cut_late T). destruct (Rlt_dec t 1); [rewrite count_small by lra; cbn [lasting Nat.leb]; lra|].
  destruct (period_is t is_whole) as [u ->]; [lra|]. rewrite !S_INR.
  rewrite (count_is _ u) by lra. destruct (Nat.leb_spec u T) as [?%le_INR|?%lt_INR]; lra.
Qed.

Lemma of_max x y : x <= Rmax x y /\ y <= Rmax x y /\ (Rmax x y <= x \/ Rmax x y <= y).
Proof. unfold Rmax. destruct Rle_dec; lra. Qed.
Lemma of_min x y : Rmin x y <= x /\ Rmin x y <= y /\ (x <= Rmin x y \/ y <= Rmin x y).
Proof. unfold Rmin. destruct Rle_dec; lra. Qed.
Lemma of_abs x : x <= Rabs x /\ - x <= Rabs x /\ (Rabs x <= x \/ Rabs x <= - x).
Proof. unfold Rabs. destruct Rcase_abs; lra. Qed.
Definition of_floor := floor_within.
Lemma of_inverse x : x <> 0 -> x * / x = 1. Proof. intros. now field. Qed.
Lemma of_if_le x y z : (x <= y -> if_le x y z = z) /\ (x > y -> if_le x y z = 0).
Proof. unfold if_le. destruct Rle_dec; lra. Qed.
Lemma of_if_lt x y z : (x < y -> if_lt x y z = z) /\ (x >= y -> if_lt x y z = 0).
Proof. unfold if_lt. destruct Rlt_dec; lra. Qed.
Lemma of_if_ne x y z : (x <> y -> if_ne x y z = z) /\ (x = y -> if_ne x y z = 0).
Proof. unfold if_ne. destruct Req_EM_T; lra. Qed.
Lemma scaled (x y z : R) : x = y -> z * x = z * y. Proof. now intros ->. Qed.
Lemma product x y : 0 <= x /\ 0 <= y -> 0 <= x * y. Proof. nra. Qed.
Lemma strict_product x y : 0 < x /\ 0 < y -> 0 < x * y. Proof. nra. Qed.
