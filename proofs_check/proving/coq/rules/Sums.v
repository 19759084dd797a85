(** The principles of finite sums that the prover uses. *)

From Seqalloc Require Export Wholes.

Lemma sum_same {low high f low' high' g} :
  low = low' -> high = high' -> (forall i, f i = g i) -> sum low high f = sum low' high' g.
Proof. intros -> -> same. apply total_eq. auto. Qed.

(** x1 f1 + x2 f2 + ..., where [of] says what to take of each function. *)
Definition combination (of : (R -> R) -> R) (terms : list (R * (R -> R))) (start : R) :=
  fold_left (fun so_far term => so_far + fst term * of (snd term)) terms start.

Lemma combined_onto low high terms : forall g,
  combination (sum low high) terms (sum low high g)
  = sum low high (fun u => combination (fun f => f u) terms (g u)).
Proof.
  induction terms as [|[c f] terms IH]; intros g; [reflexivity|]. unfold combination in *.
  cbn [fold_left fst snd]. rewrite <- (IH (fun u => g u + c * f u)). f_equal.
  unfold sum. induction (count _) as [|t IHt]; cbn [total]; [|rewrite <- IHt]; ring.
Qed.

Lemma combined low high terms :
  combination (fun f => sum low high (fun u => f u)) terms 0
  = sum low high (fun u => combination (fun f => f u) terms 0).
Proof.
  rewrite <- (combined_onto low high terms (fun _ => 0)). f_equal.
  unfold sum. induction (count _); simpl in *; lra.
Qed.

Lemma term_within low high t :
  (1 <= t <= count (high - low + 1))%nat -> low <= low + INR t - 1 <= high.
Proof.
  intros [above below]. destruct (Rlt_dec (high - low + 1) 0).
  - rewrite count_small in below by lra. lia.
  - apply count_le in below; [|lra]. apply le_INR in above. simpl in above. lra.
Qed.

Lemma set_apart low high f i : whole (i - low) -> low <= i -> i <= high ->
  sum low high f = f i + sum low high (fun t => if_ne t i (f t)).
Proof.
  intros is_whole above below. destruct (whole_natural _ is_whole) as [t place]; [lra|].
  assert (within : (S t <= count (high - low + 1))%nat) by (apply count_le; rewrite ?S_INR; lra).
  unfold sum. induction within as [|top within IH]; cbn [total].
  - unfold if_ne at 2. destruct Req_EM_T as [->|other]; [|rewrite S_INR in other; lra].
    rewrite Rplus_0_r, Rplus_comm. f_equal. apply total_eq. intros u [_ earlier].
    apply le_INR in earlier. unfold if_ne. destruct Req_EM_T; lra.
  - rewrite IH. unfold if_ne at 3. apply le_INR in within.
    destruct Req_EM_T as [same|]; [rewrite S_INR in *|]; lra.
Qed.

Lemma total_largest top f : (1 <= top)%nat ->
  exists t, (1 <= t <= top)%nat /\ total top f <= INR top * f t.
Proof.
  induction 1 as [|top above (t & within & bound)]; [exists 1%nat; simpl; split; [lia|lra]|].
  pose proof (pos_INR top). rewrite S_INR. cbn [total].
  destruct (Rle_dec (f t) (f (S top))); [exists (S top)|exists t]; split; try lia; nra.
Qed.

Lemma largest_term low high f : exists i, whole i /\ (whole low -> low <= high ->
  low <= i /\ i <= high /\ (0 < sum low high f -> 0 < f i) /\ (0 <= sum low high f -> 0 <= f i)).
Proof.
  destruct (classic (whole low)) as [is_whole|]; [|exists 0; split; [whole|tauto]].
  destruct (Rle_dec low high); [|exists low; tauto].
  assert (some : (1 <= count (high - low + 1))%nat) by (apply count_le; simpl; lra).
  destruct (total_largest _ (fun t => f (low + INR t - 1)) some) as (t & within & bound).
  exists (low + INR t - 1). split; [whole|intros _ _]. apply term_within in within.
  apply le_INR in some. simpl in some. fold (sum low high f) in bound. repeat split; nra.
Qed.

Lemma total_lt top f g t : (forall u, (1 <= u <= top)%nat -> f u <= g u) ->
  (1 <= t <= top)%nat -> f t < g t -> total top f < total top g.
Proof.
  induction top as [|top IH]; intros below within strict; [lia|simpl].
  destruct (Nat.eq_dec t (S top)) as [->|].
  - apply Rplus_le_lt_compat; [apply total_le; intros; apply below; lia|assumption].
  - apply Rplus_lt_le_compat; [apply IH; intros|]; auto; try apply below; lia.
Qed.

Lemma extreme_target (x : instance) n value idle outcome : exists i, whole i /\ (period x n ->
  value = r x n 0 * idle + sum 1 (I x) (fun i => r x n i * outcome i) ->
  0 < r x n 0 /\ value <= idle \/ target x i /\ 0 < r x n i /\ value <= outcome i).
Proof.
  destruct (classic (exists i, target x i /\ 0 < r x n i /\ value <= outcome i)) as [[i found]|none].
  { exists i. split; [apply found|auto]. }
  exists 0. split; [whole|intros _ mean]. left.
  pose proof (r_sum _ (posed x) n) as one. pose proof (r_within _ (posed x) n) as chance.
  unfold sum in *. set (top := count _) in *. set (w := fun t => r x n (1 + INR t - 1)) in *.
  assert (worse : forall t, (1 <= t <= top)%nat -> 0 < w t -> outcome (1 + INR t - 1) < value).
  { intros t within positive. apply Rnot_le_lt. intros good. apply none. exists (1 + INR t - 1).
    apply term_within in within. repeat split; try tauto. whole. }
  assert (each : forall t, (1 <= t <= top)%nat -> w t * outcome (1 + INR t - 1) <= w t * value).
  { intros t within. destruct (proj1 (chance (1 + INR t - 1))) as [positive|zero].
    - apply Rmult_le_compat_l; left; auto.
    - unfold w. rewrite <- zero. lra. }
  pose proof (total_le _ _ _ each) as weak. rewrite total_constant in weak. unfold w at 1 in weak.
  destruct (proj1 (chance 0)) as [|zero]; [split; nra|exfalso].
  destruct (total_largest top w) as (t & within & bound); [destruct top; simpl in one; [lra|lia]|].
  assert (positive : 0 < w t) by (pose proof (pos_INR top); nra).
  pose proof (total_lt _ _ _ t each within (Rmult_lt_compat_l _ _ _ positive (worse t within positive))) as strict.
  rewrite total_constant in strict. unfold w at 1 in strict. rewrite <- zero in *. nra.
Qed.

Lemma telescoped W f high : exists n, whole n /\ (whole high -> 1 <= high -> W 1 < sum 1 high f ->
  1 <= n /\ n <= high /\ (n + 1 <= high -> W n - W (n + 1) < f n) /\ (high <= n -> W n < f n)).
Proof.
  destruct (classic (whole high)) as [is_whole|]; [|exists 0; split; [whole|tauto]].
  destruct (Rle_dec 1 high); [|exists high; tauto].
  destruct (Rlt_dec (W high) (f high)); [exists high; split; [assumption|intros; lra]|].
  destruct (classic (exists n, whole n /\ 1 <= n /\ n + 1 <= high /\ W n - W (n + 1) < f n))
    as [(u & ? & ?)|none]; [exists u; split; [assumption|intros; lra]|].
  exists high. split; [assumption|intros _]. enough (sum 1 high f <= W 1) by lra.
  destruct (whole_natural (high - 1)) as [top size]; [whole|lra|].
  assert (partial : forall t, (t <= top)%nat -> total t (fun u => f (1 + INR u - 1)) <= W 1 - W (INR t + 1)).
  { induction t as [|t IH]; intros below; [simpl; rewrite Rplus_0_l; lra|].
    pose proof (IH ltac:(lia)). apply le_INR in below. cbn [total]. rewrite S_INR in *.
    replace (1 + (INR t + 1) - 1) with (INR t + 1) by ring. pose proof (pos_INR t).
    apply Rnot_lt_le. intros above. apply none. exists (INR t + 1). split; [whole|lra]. }
  unfold sum. rewrite (count_is _ (S top)) by (rewrite S_INR; lra). cbn [total].
  specialize (partial top (le_n _)). replace (INR top + 1) with high in partial by lra.
  replace (1 + INR (S top) - 1) with high by (rewrite S_INR; lra). lra.
Qed.

Lemma greatest_same {low high f low' high' g} :
  low = low' -> high = high' -> (forall i, f i = g i) -> greatest low high f = greatest low' high' g.
Proof. intros -> -> same. f_equal. now extensionality i. Qed.

Lemma below_greatest low high f i : whole (i - low) -> low <= i -> i <= high -> f i <= greatest low high f.
Proof.
  intros is_whole above below. destruct (whole_natural _ is_whole) as [t place]; [lra|].
  replace i with (low + INR t) at 1 by lra. apply (maximum_ge _ (fun t => f (low + INR t))), count_le; lra.
Qed.

Lemma greatest_attained low high f : exists i, whole i /\ (whole low -> low <= high ->
  low <= i /\ i <= high /\ greatest low high f = f i).
Proof.
  destruct (classic (whole low)) as [is_whole|]; [|exists 0; split; [whole|tauto]].
  pose proof (maximiser_le (count (high - low)) (fun t => f (low + INR t))) as listed.
  exists (low + INR (maximiser (count (high - low)) (fun t => f (low + INR t)))).
  split; [whole|intros _ some]. apply count_le in listed; [|lra].
  pose proof (pos_INR (maximiser (count (high - low)) (fun t => f (low + INR t)))).
  repeat split; [lra..|]. symmetry. apply (maximiser_attains _ (fun t => f (low + INR t))).
Qed.

(** Summation by parts. *)

Lemma sum_from_1 high f : sum 1 high f = total (count high) (fun t => f (INR t)).
Proof. unfold sum. replace (high - 1 + 1) with high by ring. apply total_eq. intros. f_equal. ring. Qed.

Lemma total_swap top top' (weight c : nat -> R) (h : nat -> nat -> R) :
  total top (fun u => weight u * total top' (fun t => c t * h t u))
  = total top' (fun t => c t * total top (fun u => h t u * weight u)).
Proof.
  induction top' as [|t IH]; cbn [total]; [induction top; simpl; lra|]. rewrite <- IH. clear IH.
  induction top as [|u IH]; cbn [total]; [|rewrite IH]; ring.
Qed.

(** If g is a mixture of the h t, and its sum against f is negative, so is some part of that. *)
Lemma mixture_is_negative high f g c h :
  (forall u, (1 <= u <= count high)%nat -> g (INR u) = total (count high) (fun t => c (INR t) * h (INR t) (INR u))) ->
  exists t, whole t /\ (sum 1 high (fun u => f u * g u) < 0 ->
    1 <= t /\ t <= high /\ c t * sum 1 high (fun u => h t u * f u) < 0).
Proof.
  intros mixed.
  destruct (classic (exists t, (1 <= t <= count high)%nat /\ c (INR t) * sum 1 high (fun u => h (INR t) u * f u) < 0))
    as [(t & [above below] & negative)|none].
  - exists (INR t). split; [whole|intros _]. destruct (Rlt_dec high 0); [rewrite count_small in below by lra; lia|].
    apply le_INR in above. apply count_le in below; [auto|lra].
  - exists 0. split; [whole|]. intros negative%Rlt_not_le. elim negative. rewrite sum_from_1.
    rewrite (total_eq _ _ (fun u => f (INR u) * total (count high) (fun t => c (INR t) * h (INR t) (INR u))))
      by (intros; now rewrite mixed).
    rewrite (total_swap _ _ (fun u => f (INR u)) (fun t => c (INR t)) (fun t u => h (INR t) (INR u))).
    apply Rle_trans with (total (count high) (fun _ => 0)); [clear; induction (count high); simpl; lra|].
    apply total_le. intros t listed. apply Rnot_lt_le. intros below. apply none. exists t. now rewrite sum_from_1.
Qed.

Definition step_at (g : R -> R) t := g t - if_lt 1 t (g (t - 1)).

Lemma step_later g t : step_at g (INR (S (S t))) = g (INR (S (S t))) - g (INR (S t)).
Proof.
  unfold step_at, if_lt. pose proof (pos_INR t). rewrite !S_INR. destruct Rlt_dec; [|lra].
  do 2 f_equal. ring.
Qed.

Lemma steps_add_up g u : (1 <= u)%nat -> total u (fun t => step_at g (INR t)) = g (INR u).
Proof.
  induction 1 as [|u above IH]; [simpl; unfold step_at, if_lt; destruct Rlt_dec; lra|].
  cbn [total]. rewrite IH. destruct u; [lia|]. rewrite step_later. ring.
Qed.

Lemma total_up_to u top a : (u <= top)%nat -> total top (fun t => a t * if_le (INR t) (INR u) 1) = total u a.
Proof.
  induction 1 as [|top below%le_INR IH].
  - apply total_eq. intros t [_ ?%le_INR]. unfold if_le. destruct Rle_dec; lra.
  - cbn [total]. rewrite IH, S_INR. unfold if_le. destruct Rle_dec; lra.
Qed.

Lemma by_parts f g high : exists t, whole t /\ (sum 1 high (fun u => f u * g u) < 0 ->
  1 <= t /\ t <= high /\ step_at g t * sum 1 high (fun u => if_le t u (f u)) < 0).
Proof.
  destruct (mixture_is_negative high f g (step_at g) (fun t u => if_le t u 1)) as (t & is_whole & found).
  { intros u [? ?]. now rewrite (total_up_to u _ (fun t => step_at g (INR t))), steps_add_up. }
  exists t. split; [assumption|].
  rewrite (sum_same (f := fun u => if_le t u (f u)) (g := fun u => if_le t u 1 * f u) eq_refl eq_refl); [assumption|].
  intros u. unfold if_le. destruct Rle_dec; ring.
Qed.

Lemma falls_add_up (a : nat -> R) u top : (u <= top)%nat ->
  total top (fun t => (a t - a (S t)) * Rmin (INR u) (INR t)) = total u a - INR u * a (S top).
Proof.
  induction 1 as [|top below%le_INR IH].
  - rewrite (total_eq _ _ (fun t => (a t - a (S t)) * INR t)) by (intros t [_ ?%le_INR]; now rewrite Rmin_right).
    induction u as [|u IH]; [simpl; ring|]. cbn [total]. rewrite IH, S_INR. ring.
  - cbn [total]. rewrite IH, Rmin_left by (rewrite S_INR; lra). ring.
Qed.

Lemma by_parts_twice f g high : exists t, whole t /\ (whole high -> sum 1 high (fun u => f u * g u) < 0 ->
  1 <= t /\ t <= high /\
  (step_at g t - if_lt t high (g (t + 1) - g t)) * sum 1 high (fun u => Rmin u t * f u) < 0).
Proof.
  destruct (classic (whole high)) as [is_whole|]; [|exists 0; split; [whole|tauto]].
  destruct (mixture_is_negative high f g (fun t => step_at g t - if_lt t high (g (t + 1) - g t)) (fun t u => Rmin u t))
    as (t & ? & ?); [|exists t; auto].
  intros u [above below]. destruct (Rlt_dec high 0); [rewrite count_small in below by lra; lia|].
  destruct (whole_natural high is_whole) as [top ->]; [lra|]. rewrite count_INR in *.
  pose (a t := if_le (INR t) (INR top) (step_at g (INR t))).
  assert (early : forall t, (t <= top)%nat -> a t = step_at g (INR t)).
  { intros t ?%le_INR. unfold a, if_le. destruct Rle_dec; lra. }
  assert (late : a (S top) = 0) by (unfold a, if_le; rewrite S_INR; destruct Rle_dec; lra).
  rewrite (total_eq _ _ (fun t => (a t - a (S t)) * Rmin (INR u) (INR t))).
  - rewrite falls_add_up, late, <- steps_add_up by assumption.
    rewrite (total_eq u a (fun t => step_at g (INR t))) by (intros; apply early; lia). ring.
  - intros [|t] listed; [lia|]. rewrite (early (S t)) by lia. do 2 f_equal. unfold if_lt.
    destruct Rlt_dec as [earlier%INR_lt|last%Rnot_lt_le%INR_le].
    + now rewrite early, step_later, <- S_INR.
    + now replace (S t) with top by lia.
Qed.
