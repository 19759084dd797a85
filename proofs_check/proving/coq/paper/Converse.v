(** Where q rises, some rewards break the Corollary.

    There is one unit. A common type pays 1 for it, so it is always worth nearly 1. A rare
    type offers a price between q_n and q_(n+1), which is taken now and refused next period. *)

From Seqalloc Require Export Limit.

Definition two_offers (rare price : R) := {|
  units := 1;
  types := 2;
  r i := match i with O => 0 | 1%nat => rare | _ => 1 - rare end;
  reward i j := (if (i =? 1)%nat then price else 1) * INR j |}.

Section TwoOffers.
  Context (q : nat -> R) (probability : forall n, 0 <= q n <= 1) (rare price : R).
  Context (rare_range : 0 <= rare <= 1) (price_range : 0 <= price <= 1).
  Let d := two_offers rare price.

  Lemma offers_posed : well_posed d q.
  Proof. split; [intros [|[|i]] _| |intros|apply probability]; simpl; lra. Qed.

  Lemma offers_shaped : concave_rewards d /\ nondecreasing_rewards d.
  Proof.
    split; intros i _ m within; simpl in within; [lia|].
    replace m with O by lia. unfold gain. simpl. destruct (i =? 1)%nat; lra.
  Qed.

  Lemma offers_pay : pays_at_most d 1 1.
  Proof.
    split; [lra|]. intros i j _ _. apply Rmult_le_compat_r; [apply pos_INR|].
    destruct (i =? 1)%nat; lra.
  Qed.

  Lemma offers_value Vbar n : is_value d q Vbar -> Vbar n O = 0 /\ 1 - rare <= Vbar n 1%nat <= 1.
  Proof.
    intros value.
    pose proof (value_within offers_posed value 1 1 n 0 offers_pay (le_S _ _ (le_n _))) as none.
    pose proof (value_within offers_posed value 1 1 n 1 offers_pay (le_n _)) as one.
    pose proof (truncated_le_value offers_posed value 1 n 1) as at_once.
    unfold truncated in at_once. cbn in none, one, at_once.
    unfold average, V, braces in at_once. cbn in at_once.
    rewrite !Rmax_right in at_once by lra. nra.
  Qed.
End TwoOffers.

Lemma rise_breaks_corollary q n :
  (forall t, 0 <= q t <= 1) -> q n < q (S n) ->
  exists d, well_posed d q /\ concave_rewards d /\ nondecreasing_rewards d
    /\ units d = 1%nat /\ is_type d 1
    /\ forall Vbar, is_value d q Vbar ->
      k d q Vbar n 1 1 = 1%nat /\ k d q Vbar (S n) 1 1 = O
      /\ braces d q Vbar (S n) 1 1 1 < braces d q Vbar (S n) 1 1 0.
Proof.
  intros probability rises. pose proof (probability n). pose proof (probability (S n)).
  set (rare := (q (S n) - q n) / 4). set (price := (q n + q (S n)) / 2).
  assert (0 <= rare <= 1 /\ 0 <= price <= 1) as [rare_range price_range].
  { unfold rare, price. lra. }
  exists (two_offers rare price). destruct (offers_shaped rare price price_range).
  repeat (split; [solve [auto using offers_posed | cbv; lia]|]). intros Vbar value.
  pose proof (fun t => offers_value q probability _ _ rare_range price_range Vbar t value) as worth.
  destruct (worth (S n)) as [none one], (worth (S (S n))) as [none' one'].
  assert (q n * Vbar (S n) 1%nat < price) by (unfold price; nra).
  assert (price < q (S n) * Vbar (S (S n)) 1%nat) by (unfold rare, price in *; nra).
  unfold k, braces. cbn. rewrite none, none'. repeat destruct Rlt_dec; repeat split; lra.
Qed.
