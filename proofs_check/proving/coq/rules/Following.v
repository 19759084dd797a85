(** Policies: that any choices make one, how its values pass through a cut, and the kernel's rules
    about it. *)

From Seqalloc Require Export Rules Existence.

Section Ending.
  Variables (d : data) (chosen : R -> R -> R -> nat) (T : R).
  Hypothesis ends : ends_by d T.

  Lemma following_stays t : forall n, T < n + INR (S t) ->
    forall more m, following d chosen (S (t + more)) n m = following d chosen (S t) n m.
  Proof.
    induction t as [|t IH]; intros n late more m.
    - cbn [following Nat.add]. f_equal. extensionality z. unfold carried. rewrite ends by exact late. ring.
    - change (S t + more)%nat with (S (t + more)). cbn [following] in *. f_equal. extensionality z.
      unfold carried at 1 3. rewrite IH; [reflexivity|]. rewrite S_INR in late. lra.
  Qed.

  Lemma following_ends n m :
    Un_cv (fun t => following d chosen t n m) (following d chosen (S (count (T - n))) n m).
  Proof.
    intros e positive. exists (S (count (T - n))). intros t late.
    replace t with (S (count (T - n) + (t - S (count (T - n))))) by lia.
    rewrite following_stays, R_dist_eq; [assumption|]. pose proof (count_above (T - n)). lra.
  Qed.
End Ending.

Definition affords (chosen : R -> R -> R -> nat) := forall n m i, (chosen n m i <= count m)%nat.

Theorem ending_has_rule (x : instance) T chosen :
  ends_by x T -> affords chosen -> exists p : rule x, choice p = chosen.
Proof. intros ends has. now exists (Build_rule x chosen _ has (following_ends x chosen T ends)). Qed.

Section Bounded.
  Variables (x : instance) (c : R) (chosen : R -> R -> R -> nat).
  Hypotheses (bounded : data_within c x) (has : affords chosen).

  Lemma following_within t : forall n m, within (most c m) (following x chosen t n m).
  Proof.
    induction t as [|t IH]; intros n m; [now apply salvage_within|].
    apply mean_within; [apply x|apply carried_within; auto; apply x|].
    intros i. apply earns_within; [apply x|assumption|intros; apply carried_within; auto; apply x|apply has].
  Qed.

  Lemma averaged_near e K K' n m : (forall z, (count z <= count m)%nat -> within e (K z - K' z)) ->
    within e (averaged x chosen K n m - averaged x chosen K' n m).
  Proof.
    intros near. unfold averaged. rewrite mean_difference. apply mean_within; [apply x|auto|].
    intros i. apply earns_near; [apply x|exact near|apply has].
  Qed.

  Lemma following_near more top t : forall n m, (count m <= count top)%nat ->
    within (going_on x t n * (2 * most c top))
           (following x chosen (t + more) n m - following x chosen t n m).
  Proof.
    induction t as [|t IH]; intros n m below.
    - pose proof (following_within more n m). pose proof (following_within 0 n m).
      apply le_INR in below. pose proof (c_nonnegative x c bounded).
      cbn [going_on Nat.add]. unfold within, most in *. nra.
    - cbn [going_on Nat.add following]. apply averaged_near. intros z fewer.
      specialize (IH (n + 1) z ltac:(lia)). pose proof (q_within _ (posed x) n).
      unfold carried, within in *. nra.
  Qed.

  Theorem bounded_has_rule : ends_surely x -> exists p : rule x, choice p = chosen.
  Proof.
    intros ends.
    pose (limit n m := R_complete _ (settles (fun t => following x chosen t n m) _ _ (ends n)
                                       (fun t more => following_near more m t n m (le_n _)))).
    now exists (Build_rule x chosen _ has (fun n m => proj2_sig (limit n m))).
  Qed.
End Bounded.

(** A cut horizon keeps the policy. *)
Definition cut_rule {x} (p : rule x) T : rule (cut x T) :=
  Build_rule (cut x T) (choice p) _ (has_the_units x p)
    (following_ends (cut_data x T) (choice p) _ (cut_ends x T)).

Lemma cut_follows d chosen T t : forall n, n + INR t <= INR (S T) < n + INR t + 1 ->
  forall m, following (cut_data d T) chosen (S t) n m = following d chosen (S t) n m.
Proof.
  induction t as [|t IH]; intros n early m; apply (f_equal (fun K => averaged d chosen K n m)).
  all: extensionality z; unfold carried at 1; cbn [q L cut_data]; unfold cut_q_of.
  - change (INR 0) with 0 in early. unfold carried. destruct Rle_dec; simpl; lra.
  - rewrite (S_INR t) in early. pose proof (pos_INR t). destruct Rle_dec; [|lra].
    apply (f_equal (fun w => q d n * w + (1 - q d n) * L d z)), IH. lra.
Qed.

Lemma cv_spent d chosen K limit n m i : (forall m, Un_cv (fun t => K t m) (limit m)) ->
  Un_cv (fun t => spent d chosen (K t) n m i) (spent d chosen limit n m i).
Proof. intros cv. apply CV_plus; [apply cv_constant|apply cv_scaled, cv]. Qed.

Lemma finite_bound top (f : nat -> R) : exists c, 0 <= c /\ forall t, (t <= top)%nat -> f t <= c.
Proof.
  exists (Rmax 0 (maximum top f)). split; [apply Rmax_l|]. intros t below.
  eapply Rle_trans; [apply maximum_ge, below|apply Rmax_r].
Qed.

Section Policy.
  Variables (x : instance) (p : rule x).

  Lemma cv_Wbar n m : Un_cv (fun T => Wbar (cut_rule p T) n m) (Wbar p n m).
  Proof.
    intros e positive. destruct (is_its_limit x p n m e positive) as [N near].
    exists (count (INR N + n)). intros T late. apply le_n_S, le_INR in late.
    pose proof (count_above (INR N + n)). pose proof (pos_INR N).
    pose proof (count_within (INR (S T) - n)). cbn [Wbar cut_rule].
    rewrite cut_follows by lra. apply near, le_S, count_le; lra.
  Qed.

  Lemma cv_Wkept n m : Un_cv (fun T => Wkept (cut_rule p T) n m) (Wkept p n m).
  Proof. exact (cv_cut_carried x _ _ n m cv_Wbar). Qed.

  Lemma cv_W n m i : Un_cv (fun T => W (cut_rule p T) n m i) (W p n m i).
  Proof. exact (cv_spent x (choice p) (fun T => Wkept (cut_rule p T) n) _ n m i (cv_Wkept n)). Qed.

  Lemma spend_range n m i : period x n -> amount x m -> target x i -> 0 <= spend p n m i <= m.
  Proof. intros _ (_ & ? & _) _. split; [apply pos_INR|now apply count_le, has_the_units]. Qed.

  Lemma followed n m i : period x n -> amount x m -> target x i ->
    W p n m i = reward x n i (spend p n m i) + s x i (spend p n m i) * Wkept p n (m - spend p n m i).
  Proof. reflexivity. Qed.

  Lemma followed_mean n m : period x n -> amount x m ->
    Wbar p n m = r x n 0 * Wkept p n m + sum 1 (I x) (fun i => r x n i * W p n m i).
  Proof.
    intros _ _. apply (UL_sequence _ _ _ (cv_later _ _ (is_its_limit x p n m))).
    pose proof (fun m => cv_carried x _ _ n m (is_its_limit x p)) as cv.
    apply CV_plus; [apply cv_scaled, cv|].
    apply (@cv_sum 1 (I x) (fun t i => r x n i * spent x (choice p) (carried x (following x (choice p) t) n) n m i)).
    intros i. apply cv_scaled, cv_spent, cv.
  Qed.

  Lemma followed_kept n m : period x n -> amount x m -> 0 < reach x (n + 1) ->
    Wkept p n m = q x n * Wbar p (n + 1) m + (1 - q x n) * L x m.
  Proof. reflexivity. Qed.

  Lemma followed_last n m : period x n -> amount x m -> reach x (n + 1) <= 0 -> Wkept p n m = L x m.
  Proof.
    intros within _ ended. pose proof (goes_on x n within). pose proof (q_range x n within).
    unfold Wkept, carried. replace (q x n) with 0 by lra. ring.
  Qed.

  (** The rest of this section proves [mistake]. *)

  Lemma mean_below e n idle outcome : idle <= e -> (forall i, target x i -> outcome i <= e) ->
    r x n 0 * idle + sum 1 (I x) (fun i => r x n i * outcome i) <= e.
  Proof.
    intros none each. pose proof (r_sum _ (posed x) n) as one.
    pose proof (r_within _ (posed x) n) as chance.
    assert (part : sum 1 (I x) (fun i => r x n i * outcome i) <= sum 1 (I x) (fun i => r x n i) * e).
    { unfold sum. rewrite <- total_constant. apply total_le. intros t listed%term_within.
      apply Rmult_le_compat_l; [apply chance|]. apply each. split; [whole|exact listed]. }
    specialize (chance 0). replace (sum 1 (I x) (fun i => r x n i)) with (1 - r x n 0) in part by lra.
    nra.
  Qed.

  Lemma left_over m j : amount x m -> (j <= count m)%nat -> amount x (m - INR j) /\ amount x (INR j).
  Proof.
    intros (? & ? & ?) affordable%count_le; [|assumption]. pose proof (pos_INR j).
    repeat split; try whole; lra.
  Qed.

  Lemma next_period n : period x n -> period x (n + 1) \/ q x n = 0.
  Proof.
    intros within. pose proof (goes_on x n within). pose proof (q_range x n within).
    destruct (Req_dec (q x n) 0); [now right|left].
    destruct within as (? & ? & ?). repeat split; [whole|lra..].
  Qed.

  Definition attains := forall n m i, period x n -> amount x m -> target x i ->
    V x n m i <= spent x (choice p) (U x n) n m i.

  (** A policy that attains each maximum loses only what lies beyond the periods that it has had. *)
  Lemma loss_is_put_off B : attains -> 0 <= B -> forall t n,
    (forall m, period x (n + INR t) -> amount x m -> Vbar x (n + INR t) m - L x m <= B) ->
    forall m, period x n -> amount x m ->
    Vbar x n m - following x (choice p) t n m <= going_on x t n * B.
  Proof.
    intros optimal positive. induction t as [|t IH]; intros n far m within has.
    { simpl in *. rewrite Rplus_0_r in far. specialize (far m within has). lra. }
    assert (kept : forall z, amount x z ->
      U x n z - carried x (following x (choice p) t) n z <= going_on x (S t) n * B).
    { intros z left. unfold U, carried. cbn [going_on]. pose proof (q_range x n within).
      destruct (next_period n within) as [next| ->]; [|lra].
      rewrite S_INR, (Rplus_comm (INR t)), <- Rplus_assoc in far.
      specialize (IH (n + 1) far z next left). nra. }
    assert (0 <= going_on x (S t) n * B) by (apply Rmult_le_pos; [apply going_on_range, x|assumption]).
    rewrite mean by assumption. cbn [following]. unfold averaged. rewrite mean_difference.
    apply mean_below; [auto|]. intros i is_target. specialize (optimal n m i within has is_target).
    specialize (kept _ (proj1 (left_over m _ has (has_the_units x p n m i)))).
    pose proof (s_within _ (posed x) i (INR (choice p n m i))). unfold spent, earns in *. nra.
  Qed.

  Lemma reach_later t : forall n, period x n -> reach x (n + INR t) = reach x n * going_on x t n.
  Proof.
    induction t as [|t IH]; intros n within; [simpl; rewrite Rplus_0_r; ring|].
    cbn [going_on]. rewrite S_INR, (Rplus_comm (INR t)), <- Rplus_assoc.
    pose proof (reach_next x n within) as next. destruct (next_period n within) as [goes|zero].
    - rewrite IH, next by assumption. ring.
    - pose proof (pos_INR t). pose proof (reach_falls x (n + 1) (n + 1 + INR t)).
      pose proof (reach_range x (n + 1 + INR t)). rewrite zero in *. lra.
  Qed.

  Definition never_rises := forall n, period x n -> 0 < reach x (n + 1) -> q x (n + 1) <= q x n.

  Lemma going_on_geometric b : never_rises -> forall t n, period x n -> q x n <= b ->
    going_on x t n <= b ^ t.
  Proof.
    intros falls. induction t as [|t IH]; intros n within below; [simpl; lra|].
    cbn [going_on pow]. pose proof (q_range x n within). pose proof (going_on_range x (posed x) t (n + 1)).
    destruct (next_period n within) as [next|zero].
    - specialize (falls n within (proj2 (proj2 next))). specialize (IH (n + 1) next ltac:(lra)). nra.
    - pose proof (pow_le b t). rewrite zero. nra.
  Qed.

  Lemma reach_vanishes : never_rises -> forall n e, period x n -> 0 < e ->
    exists N, forall t, (N <= t)%nat -> reach x (n + INR t) < e.
  Proof.
    intros falls n e within positive. destruct (may_end x n within) as (n2 & within2 & later & drops).
    pose proof (q_range x n2 within2).
    destruct (pow_lt_1_zero (q x n2) ltac:(rewrite Rabs_pos_eq; lra) e positive) as [N small].
    specialize (small N (le_n _)). apply Rabs_def2 in small.
    exists (S (count (n2 - n + INR N))). intros t late%le_INR. pose proof (count_above (n2 - n + INR N)).
    apply Rle_lt_trans with (reach x (n2 + INR N)); [apply reach_falls; lra|].
    rewrite reach_later by assumption. pose proof (going_on_geometric _ falls N n2 within2 (Rle_refl _)).
    pose proof (reach_range x n2). pose proof (going_on_range x (posed x) N n2). nra.
  Qed.

  Lemma amounts_bounded (f : R -> R) : exists c, 0 <= c /\ forall m, amount x m -> f m <= c.
  Proof.
    destruct (finite_bound (count (M x)) (fun t => f (INR t))) as (c & positive & bound).
    exists c. split; [assumption|]. intros m (is_whole & above & below).
    destruct (whole_natural m is_whole above) as [t ->]. apply bound, count_le; lra.
  Qed.

  Lemma first_rewards_bounded :
    exists c, 0 <= c /\ forall i j, target x i -> amount x j -> reward x 1 i j <= c.
  Proof.
    destruct (amounts_bounded (fun j => maximum (count (I x)) (fun t => reward x 1 (INR t) j)))
      as (c & positive & bound).
    exists c. split; [assumption|]. intros i j (is_whole & above & below) has.
    destruct (whole_natural i is_whole) as [t ->]; [lra|]. eapply Rle_trans; [|apply bound, has].
    apply (maximum_ge _ (fun t => reward x 1 (INR t) j)), count_le; lra.
  Qed.

  Lemma remaining_below c l : 0 <= c -> 0 <= l -> (forall m, amount x m -> L x m <= l) ->
    (forall n i j, period x n -> target x i -> amount x j -> reward x n i j <= c) ->
    forall t n m, period x n -> amount x m -> remaining x t n m <= m * c + l.
  Proof.
    intros c_positive l_positive salvage rewards.
    assert (ending : forall m, amount x m -> L x m <= m * c + l).
    { intros m has. specialize (salvage m has). destruct has as (_ & ? & _). nra. }
    induction t as [|t IH]; intros n m within has; [now apply ending|].
    assert (kept : forall z, amount x z -> carried x (remaining x t) n z <= z * c + l).
    { intros z left. specialize (ending z left). pose proof (q_range x n within). unfold carried.
      destruct (next_period n within) as [next| ->]; [specialize (IH _ z next left); nra|lra]. }
    cbn [remaining]. apply mean_below; [auto|]. intros i is_target. apply maximum_le. intros j affordable.
    destruct (left_over m j has affordable) as [left used]. specialize (kept _ left).
    pose proof (s_within _ (posed x) i (INR j)). unfold earns.
    assert (0 <= (m - INR j) * c + l) by (destruct left as (_ & ? & _); nra).
    assert (s x i (INR j) * carried x (remaining x t) n (m - INR j) <= (m - INR j) * c + l).
    { set (later := carried _ _ _ _) in *. set (bound := _ * c + l) in *. nra. }
    assert (reward x n i (INR j) <= INR j * c); [|lra]. destruct j as [|j].
    - change (INR 0) with 0. rewrite (reward_of_0 _ (posed x)). lra.
    - specialize (rewards n i _ within is_target used). pose proof (pos_INR j). rewrite S_INR in *. nra.
  Qed.

  Lemma values_bounded :
    (forall n, period x n -> forall j, amount x j -> forall i, target x i -> reward x n i j <= reward x 1 i j) ->
    exists B, 0 <= B /\ forall n m, period x n -> amount x m -> Vbar x n m - L x m <= B.
  Proof.
    intros steady. destruct first_rewards_bounded as (c & c_positive & rewards).
    destruct (amounts_bounded (L x)) as (l & l_positive & salvage).
    destruct (amounts_bounded (fun m => m * c + l - L x m)) as (B & positive & bound).
    exists B. split; [assumption|]. intros n m within has. specialize (bound m has).
    enough (Vbar x n m <= m * c + l) by lra.
    refine (Rle_cv_lim _ (is_limit x n m) (cv_constant _)). intros t.
    apply remaining_below; eauto using Rle_trans.
  Qed.

  Lemma mistake n m : period x n -> amount x m -> Wbar p n m < Vbar x n m ->
    1 <= last x \/ never_rises /\
      (forall n, period x n -> forall j, amount x j -> forall i, target x i -> reward x n i j <= reward x 1 i j) ->
    exists n2, period x n2 /\ exists m2, amount x m2 /\ exists i2, target x i2 /\
      reward x n2 i2 (spend p n2 m2 i2) + s x i2 (spend p n2 m2 i2) * U x n2 (m2 - spend p n2 m2 i2)
      < V x n2 m2 i2.
  Proof.
    intros within has loses ends. apply NNPP. intros none.
    assert (optimal : attains) by (intros n2 m2 i2 ? ? ?; apply Rnot_lt_le; intros worse; eauto 8).
    set (e := (Vbar x n m - Wbar p n m) / 2).
    assert (small : exists N, forall t, (N <= t)%nat -> Vbar x n m - following x (choice p) t n m <= e).
    { destruct ends as [finite|[falls steady]].
      - exists (S (count (last x + 1 - n))). intros t late%le_INR.
        pose proof (count_above (last x + 1 - n)). pose proof (last_period x finite).
        pose proof (reach_falls x (last x + 1) (n + INR t)).
        eapply Rle_trans; [apply (loss_is_put_off 0); auto using Rle_refl|unfold e; lra].
        intros z (_ & _ & ?). lra.
      - destruct (values_bounded steady) as (B & positive & bound).
        pose proof (proj2 (proj2 within)) as reached.
        assert (share : 0 < e / (B + 1)) by (apply Rdiv_lt_0_compat; unfold e; lra).
        destruct (reach_vanishes falls n (reach x n * (e / (B + 1))) within) as [N vanishes]; [nra|].
        exists N. intros t late. specialize (vanishes t late). rewrite reach_later in vanishes by assumption.
        apply Rmult_lt_reg_l in vanishes; [|assumption].
        eapply Rle_trans; [apply (loss_is_put_off B); auto|].
        replace e with (e / (B + 1) * (B + 1)) by (field; lra). nra. }
    destruct small as [N small], (is_its_limit x p n m e ltac:(unfold e; lra)) as [N' near].
    specialize (small (N + N')%nat ltac:(lia)). specialize (near (N + N')%nat ltac:(lia)).
    apply Rabs_def2 in near. unfold e in *. lra.
  Qed.
End Policy.
