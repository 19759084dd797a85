(** Instances with rational data, as the paper prints them. This file proves nothing. *)

From Coq Require Export QArith Qreals.
From Seqalloc Require Export Model.

(** r from r_0; for each type, R from j = 0; q from q_1; and every q after those. *)
Record instance :=
  { stock : nat; chances : list Q; payments : list (list Q); first_q : list Q; then_q : Q }.

Definition chance x i := nth i (chances x) 0%Q.
Definition payment x i j := nth j (nth (pred i) (payments x) []) 0%Q.
Definition going_on x n := nth (pred n) (first_q x) (then_q x).

Definition data_of x := {|
  units := stock x;
  types := length (payments x);
  r i := Q2R (chance x i);
  reward i j := Q2R (payment x i j) |}.
Definition q_of x n := Q2R (going_on x n).

Definition meets_hypotheses x :=
  concave_rewards (data_of x) /\ nondecreasing_rewards (data_of x) /\ monotone_q (q_of x).

(** A table for each type, with a row for each period and a column for each m from 1. *)
Definition tables x periods (f : nat -> nat -> nat -> nat) :=
  map (fun i => map (fun n => map (fun m => f n m i) (seq 1 (stock x))) (seq 1 periods))
    (seq 1 (length (payments x))).

Definition has_answers x (value : Q) periods policy :=
  well_posed (data_of x) (q_of x) /\ surely_ends (q_of x)
  /\ forall Vbar, is_value (data_of x) (q_of x) Vbar ->
    Vbar 1%nat (stock x) = Q2R value /\ tables x periods (k (data_of x) (q_of x) Vbar) = policy.

(** Table 1, with the horizons of sections 4.1 and 4.2. *)
Definition paper_with first later := {|
  stock := 5;
  chances := [0.4; 0.5; 0.1];
  payments := [[0; 1; 1.8; 2.4; 2.8; 3]; [0; 2; 3.5; 4.9; 5.2; 5.4]];
  first_q := first;
  then_q := later |}%Q.
Definition example_4_1 := paper_with [] 0.8.
Definition example_4_2 := paper_with [0.9; 0.8; 0.5; 0.2; 0.1]%Q 0.
