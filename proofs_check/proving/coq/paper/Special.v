(** The paper's model is an instance in the sense of Wider.v. *)

From Seqalloc Require Import Limit Cuts.

Section Paper.
  Variables (d : Model.data) (q : nat -> R).
  Hypotheses (well : Model.well_posed d q) (some_type : (1 <= types d)%nat).
  Hypothesis not_always_1 : forall n, exists later, q (n + later)%nat < 1.

  (** Outside the ranges the data are those of no target, and of period 0. *)
  Definition within (f : nat -> R) i := if (count i <=? types d)%nat then f (count i) else 0.
  Definition widened := {|
    M := INR (units d); I := INR (types d); Wider.q := fun n => q (count n);
    r := fun _ => within (Model.r d); L := fun _ => 0; s := fun _ _ => 1;
    reward := fun _ i j => if Rle_dec 1 i then within (fun t => Model.reward d t (count j)) i else 0 |}.

  Lemma over_types f : sum 1 (INR (types d)) f = total (types d) (fun t => f (INR t)).
  Proof. unfold sum. rewrite (count_is _ (types d)) by lra. apply total_eq. intros. f_equal. ring. Qed.

  Lemma within_at f t : (t <= types d)%nat -> within f (INR t) = f t.
  Proof. intros below%Nat.leb_le. unfold within. now rewrite count_INR, below. Qed.

  Lemma count_later n t : 0 <= n -> count (n + INR t) = (count n + t)%nat.
  Proof. intros above%count_within. apply count_is. rewrite plus_INR. lra. Qed.

  Lemma total_above top f t : (forall u, (u <= top)%nat -> 0 <= f u) -> (t <= top)%nat ->
    0 <= f t <= f O + total top f.
  Proof.
    revert t. induction top as [|top IH]; intros t above below; pose proof (above t below).
    - replace t with O in * by lia. simpl. lra.
    - pose proof (above (S top) (le_n _)). simpl. destruct (Nat.eq_dec t (S top)) as [->|].
      + destruct (IH O); auto; [lia|lra].
      + destruct (IH t); auto; [lia|lra].
  Qed.

  Lemma widened_posed : well_posed widened.
  Proof.
    constructor; cbn [M I Wider.q r reward s widened]; intros.
    - repeat split; auto using whole_INR, pos_INR. now apply (le_INR 1).
    - apply well.
    - pose proof (count_above (- n)). destruct (not_always_1 (count (n + INR (S (count (- n)))))) as [t ?].
      exists (S (count (- n)) + t)%nat. now rewrite plus_INR, <- Rplus_assoc, count_later by lra.
    - unfold within. destruct (Nat.leb_spec (count i) (types d)); [|lra].
      rewrite <- (r_sums_to_one _ _ well). apply total_above; [apply well|assumption].
    - rewrite over_types, (within_at _ O : _ -> within _ 0 = _) by lia. etransitivity; [|apply (r_sums_to_one _ _ well)].
      f_equal. apply total_eq. intros. apply within_at. lia.
    - lra.
    - unfold within. destruct Rle_dec, (Nat.leb_spec (count i) (types d)); try reflexivity.
      rewrite (count_small 0) by lra. apply well. split; [apply count_le; simpl; lra|assumption].
  Qed.

  Lemma maximiser_same top f g : (forall j, (j <= top)%nat -> f j = g j) ->
    maximum top f = maximum top g /\ maximiser top f = maximiser top g.
  Proof.
    induction top as [|top IH]; intros same; simpl; [auto|].
    destruct IH as [-> ->]; [auto|]. now rewrite same.
  Qed.

  Lemma same_choice q' W K n a m t : (1 <= t <= types d)%nat ->
    (forall z, K z = q' a * W (S a) (count z)) ->
    best widened K n m (INR t) = Model.V d q' W a (count m) t
    /\ maximiser (count m) (earns widened K n m (INR t)) = Model.k d q' W a (count m) t.
  Proof.
    intros [above%(le_INR 1) below] kept. apply maximiser_same. intros j affordable.
    unfold earns, braces. cbn [reward s widened]. destruct Rle_dec; [|easy].
    rewrite within_at, count_INR, kept, Rmult_1_l by assumption. do 3 f_equal.
    destruct (Rlt_dec m 0); [pose proof (pos_INR j); now rewrite !count_small by lra|].
    apply count_is. rewrite minus_INR by assumption. pose proof (count_within m). lra.
  Qed.

  Lemma same_rounds q' t : forall n a, (forall b, q (count (n + INR b)) = q' (a + b)%nat) ->
    forall m, remaining widened t n m = truncated d q' t a (count m).
  Proof.
    induction t as [|t IH]; intros n a same m; [reflexivity|].
    assert (kept : forall z, carried widened (remaining widened t) n z = q' a * truncated d q' t (S a) (count z)).
    { intros z. unfold carried. rewrite (IH _ (S a)).
      - specialize (same O). simpl in *. rewrite Rplus_0_r, Nat.add_0_r in same. rewrite same. ring.
      - intros b. rewrite Rplus_assoc, (Rplus_comm 1), <- S_INR, same. f_equal. lia. }
    cbn [remaining]. unfold expected. cbn [I r widened]. rewrite over_types, kept, (within_at _ O : _ -> within _ 0 = _) by lia.
    apply (f_equal (Rplus _)), total_eq. intros i typed. rewrite within_at by lia.
    f_equal. now apply same_choice.
  Qed.

  Lemma widened_converges n m : {limit | Un_cv (fun t => remaining widened t n m) limit}.
  Proof.
    assert (from_n : Model.well_posed d (fun b => q (count (n + INR b)))) by (constructor; intros; now apply well).
    destruct (truncated_converges from_n O (count m)) as [limit cv]. exists limit.
    refine (Un_cv_ext _ _ _ _ cv). intros t. symmetry. now apply same_rounds.
  Qed.

  Lemma paper_is_instance W : is_value d q W -> exists x : instance,
    given x = widened /\ constant_probabilities x /\ constant_rewards x /\ no_salvage x /\ sure_survival x
    /\ forall n m, Vbar x (INR n) (INR m) = W n m /\ forall i, is_type d i ->
      V x (INR n) (INR m) (INR i) = Model.V d q W n m i
      /\ k x (INR n) (INR m) (INR i) = INR (Model.k d q W n m i).
  Proof.
    intros value. pose (x := Build_instance widened _ widened_posed (fun n m => proj2_sig (widened_converges n m))).
    assert (same : forall n m, Vbar x (INR n) m = W n (count m)).
    { intros n m. apply (UL_sequence _ _ _ (is_limit x _ _)). refine (Un_cv_ext _ _ _ _ (value n _)).
      intros t. symmetry. apply same_rounds. intros b. now rewrite <- plus_INR, count_INR. }
    exists x. do 5 (split; [easy|]). intros n m. split; [now rewrite same, count_INR|intros i typed].
    destruct (same_choice q W (U x (INR n)) (INR n) n (INR m) i typed) as [a b].
    - intros z. unfold U, carried. rewrite <- S_INR, same. simpl. rewrite count_INR. ring.
    - rewrite (count_INR m) in a. rewrite (count_INR m) in b at 2. split; [exact a|exact (f_equal INR b)].
  Qed.
End Paper.
