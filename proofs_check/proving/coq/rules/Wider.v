(** The wider model. This file proves nothing.

    Every index is a real number, so that claims can mix indices and values freely. The data are
    given for all arguments; a claim reads them only within their ranges. *)

From Coq Require Export Reals.
From Seqalloc Require Model.
Open Scope R_scope.

Definition whole (x : R) := exists z, x = IZR z.
Definition floor (x : R) := IZR (Int_part x).
Definition count (x : R) := Z.to_nat (Int_part x).

(** f(low) + f(low + 1) + ... + f(high) *)
Definition sum (low high : R) (f : R -> R) :=
  Model.total (count (high - low + 1)) (fun t => f (low + INR t - 1)).

(** [reward n i j] is R(n,i,j), since R is the name of the reals. Target 0 is no target. *)
Record data := {
  M : R; I : R; q : R -> R; r : R -> R -> R;
  reward : R -> R -> R -> R; L : R -> R; s : R -> R -> R }.

Record well_posed (d : data) : Prop := {
  whole_sizes : whole (M d) /\ whole (I d) /\ 0 <= M d /\ 1 <= I d;
  q_within : forall n, 0 <= q d n <= 1;
  q_not_always_1 : forall n, exists later, q d (n + INR later) < 1;
  r_within : forall n i, 0 <= r d n i <= 1;
  r_sum : forall n, r d n 0 + sum 1 (I d) (fun i => r d n i) = 1;
  s_within : forall i j, 0 <= s d i j <= 1;
  reward_of_0 : forall n i, reward d n i 0 = 0 }.

(** The three equations, with W in place of Vbar and K in place of U(n,.). *)
Definition carried (d : data) (W : R -> R -> R) n m := q d n * W (n + 1) m + (1 - q d n) * L d m.
Definition earns (d : data) (K : R -> R) n m i (j : nat) :=
  reward d n i (INR j) + s d i (INR j) * K (m - INR j).
Definition best d K n m i := Model.maximum (count m) (earns d K n m i).
Definition expected d K n m := r d n 0 * K m + sum 1 (I d) (fun i => r d n i * best d K n m i).

(** The value when at most t periods remain. *)
Fixpoint remaining (d : data) (t : nat) (n m : R) : R :=
  match t with O => L d m | S t' => expected d (carried d (remaining d t') n) n m end.

(** Vbar is the limit of these. Existence.v shows that there is one on every horizon that ends,
    and for bounded data on a horizon that surely ends. *)
Record instance := {
  given :> data;
  Vbar : R -> R -> R;
  posed : well_posed given;
  is_limit : forall n m, Un_cv (fun t => remaining given t n m) (Vbar n m) }.

Definition U (x : instance) n m := carried x (Vbar x) n m.
Definition V (x : instance) n m i := best x (U x n) n m i.
Definition k (x : instance) n m i := INR (Model.maximiser (count m) (earns x (U x n) n m i)).
