(** The model: every notion that the statements use. This file proves nothing.

    The paper's periods are n = 1, 2, ... Here there is also a period 0, which no later
    period depends on: to apply a result to the paper's q, let q_0 be q_1. *)

From Coq Require Export Arith Reals List.
Export ListNotations.
Open Scope R_scope.

(** f(1) + ... + f(count), max of f(0), ..., f(m), and the smallest j that attains it. *)
Fixpoint total (count : nat) (f : nat -> R) : R :=
  match count with O => 0 | S i => total i f + f (S i) end.
Fixpoint maximum (m : nat) (f : nat -> R) : R :=
  match m with O => f O | S j => Rmax (maximum j f) (f (S j)) end.
Fixpoint maximiser (m : nat) (f : nat -> R) : nat :=
  match m with O => O | S j => if Rlt_dec (maximum j f) (f (S j)) then S j else maximiser j f end.

(** Shapes of a function on 0, ..., M. *)
Definition gain (f : nat -> R) (m : nat) := f (S m) - f m.
Definition nondecreasing M f := forall m, (m < M)%nat -> 0 <= gain f m.
Definition concave M f := forall m, (S m < M)%nat -> gain f (S m) <= gain f m.

(** M, I, r_i and R_i(j). Type 0 is no target. *)
Record data := { units : nat; types : nat; r : nat -> R; reward : nat -> nat -> R }.

Section Model.
  Variables (d : data) (q : nat -> R).

  Definition is_type i := (1 <= i <= types d)%nat.

  (** What every result assumes. *)
  Record well_posed : Prop := {
    r_nonnegative : forall i, (i <= types d)%nat -> 0 <= r d i;
    r_sums_to_one : r d 0 + total (types d) (r d) = 1;
    nothing_for_nothing : forall i, is_type i -> reward d i 0 = 0;
    q_is_probability : forall n, 0 <= q n <= 1 }.

  (** The paper's hypotheses, which a result names where it needs them. *)
  Definition concave_rewards := forall i, is_type i -> concave (units d) (reward d i).
  Definition nondecreasing_rewards := forall i, is_type i -> nondecreasing (units d) (reward d i).
  Definition monotone_q := forall n, q (S n) <= q n.

  (** The chance of going on for L more periods from period n. *)
  Fixpoint lasts (L n : nat) : R := match L with O => 1 | S L' => q n * lasts L' (S n) end.
  Definition surely_ends := forall n, Un_cv (fun L => lasts L n) 0.

  Section Equations.
    Variable Vbar : nat -> nat -> R.

    (** (3'), k, and the right side of (4'). *)
    Definition braces n m i j := reward d i j + q n * Vbar (S n) (m - j).
    Definition V n m i := maximum m (braces n m i).
    Definition k n m i := maximiser m (braces n m i).
    Definition average n m :=
      r d 0 * (q n * Vbar (S n) m) + total (types d) (fun i => r d i * V n m i).

    Definition solves := forall n m, (m <= units d)%nat -> Vbar n m = average n m.
    Definition bounded := exists c, forall n m, (m <= units d)%nat -> - c <= Vbar n m <= c.
  End Equations.

  (** (7') to (9'). From zero, L rounds give the values when at most L periods remain. *)
  Fixpoint approximation (start : nat -> nat -> R) (L : nat) : nat -> nat -> R :=
    match L with O => start | S L' => average (approximation start L') end.
  Definition truncated := approximation (fun _ _ => 0).
  Definition is_value Vbar := forall n m, Un_cv (fun L => truncated L n m) (Vbar n m).

  (** A policy sees each earlier type and spending, then n, m and i. It can spend at most m. *)
  Definition policy := list (nat * nat) -> nat -> nat -> nat -> nat.

  (** What a policy is expected to earn in the L periods from period n on, with m units. *)
  Fixpoint earned (spend : policy) (L : nat) (past : list (nat * nat)) (n m : nat) : R :=
    match L with
    | O => 0
    | S L' =>
        r d 0 * (q n * earned spend L' ((O, O) :: past) (S n) m)
        + total (types d) (fun i =>
            let j := Nat.min (spend past n m i) m in
            r d i * (reward d i j + q n * earned spend L' ((i, j) :: past) (S n) (m - j)))
    end.
End Model.

(** Lemma 4's sequence: q' up to period s, and q after it. *)
Definition spliced (q q' : nat -> R) (s n : nat) := if (n <=? s)%nat then q' n else q n.
