(** The hypotheses, tested by computation on an instance with rational data. *)

From Seqalloc Require Export Fractions Ending.
Open Scope R_scope.

Definition below count (test : nat -> bool) := forallb test (seq 0 count).

Lemma below_holds count test j : below count test = true -> (j < count)%nat -> test j = true.
Proof. unfold below. rewrite forallb_forall. intros all within. apply all, in_seq. lia. Qed.

(** From this period on, q no longer changes. *)
Definition settled x := S (length (first_q x)).

Lemma going_on_settled x n : (settled x <= n)%nat -> going_on x n = then_q x.
Proof. unfold settled. intros late. apply nth_overflow. lia. Qed.

Lemma going_on_min x n : going_on x n = going_on x (Nat.min n (settled x)).
Proof.
  destruct (Nat.min_spec n (settled x)) as [[_ ->]|[late ->]]; [|rewrite !going_on_settled]; auto.
Qed.

Definition is_posed x :=
  below (S (length (payments x))) (fun i => Qle_bool 0 (chance x i))
  && Qeq_bool (chance x 0 + totalQ (length (payments x)) (chance x)) 1
  && below (S (length (payments x))) (fun i => Qeq_bool (payment x i 0) 0 || (i =? 0)%nat)
  && below (S (settled x)) (fun n => Qle_bool 0 (going_on x n) && Qle_bool (going_on x n) 1).

Lemma is_posed_sound x : is_posed x = true -> well_posed (data_of x) (q_of x).
Proof.
  intros [[[signs sums]%andb_prop starts]%andb_prop range]%andb_prop.
  split; unfold is_type, q_of; cbn [data_of r types reward]; rewrite <- ?RMicromega.Q2R_0.
  - intros i within. apply real_le, (below_holds _ _ i signs). lia.
  - rewrite <- real_total, <- Q2R_plus, (real_eq _ _ sums). apply RMicromega.Q2R_1.
  - intros [|i] typed; [lia|]. apply real_eq. rewrite <- orb_false_r at 1.
    apply (below_holds _ _ (S i) starts). lia.
  - intros n. rewrite going_on_min, <- RMicromega.Q2R_1, <- !real_le.
    apply andb_prop, (below_holds _ _ _ range). lia.
Qed.

Lemma is_ending_sound x :
  is_posed x = true -> Qle_bool 1 (then_q x) = false -> surely_ends (q_of x).
Proof.
  intros posed%is_posed_sound discounted.
  apply (ends_if_discounted posed (settled x) (Q2R (then_q x))).
  - apply Rnot_le_lt. rewrite <- RMicromega.Q2R_1, <- real_le. congruence.
  - intros n late. unfold q_of. rewrite going_on_settled by assumption. lra.
Qed.

Definition gainQ x i j := (payment x (S i) (S j) - payment x (S i) j)%Q.

Definition is_as_in_paper x :=
  below (length (payments x)) (fun i =>
    below (pred (stock x)) (fun j => Qle_bool (gainQ x i (S j)) (gainQ x i j))
    && below (stock x) (fun j => Qle_bool 0 (gainQ x i j)))
  && below (settled x) (fun n => Qle_bool (going_on x (S n)) (going_on x n)).

Lemma is_as_in_paper_sound x : is_as_in_paper x = true -> meets_hypotheses x.
Proof.
  intros [shapes falls]%andb_prop. split; [|split].
  1, 2: intros [|i] [first last] j within; [lia|]; unfold gain; cbn in last, within |- *.
  1, 2: destruct (andb_prop _ _ (below_holds _ _ i shapes last)) as [bends rises].
  1, 2: rewrite <- ?RMicromega.Q2R_0, <- !Q2R_minus; apply real_le.
  - apply (below_holds _ _ j bends). lia.
  - exact (below_holds _ _ j rises within).
  - intros n. unfold q_of. destruct (le_lt_dec (settled x) n) as [late|early].
    + rewrite !going_on_settled by lia. lra.
    + apply real_le, (below_holds _ _ n falls early).
Qed.
