(** The other words in which a claim is stated. *)

From Coq Require Import Classical ClassicalDedekindReals.
From Seqalloc Require Export Wider.
Open Scope R_scope.

(** The chance of reaching period n: q(1) q(2) ... q(n - 1). *)
Fixpoint lasting (q : R -> R) (t : nat) : R :=
  match t with O => 1 | S t' => lasting q t' * q (INR t) end.
Definition reach_of q n := lasting q (count (n - 1)).
Definition reach (d : data) := reach_of (q d).

(** The last period; or 0, if there is none. *)
Definition is_last q (t : nat) := 0 < lasting q t /\ q (INR (S t)) <= 0.
Definition decide (P : Prop) : {P} + {~ P} :=
  match sig_not_dec P with left yes => left (NNPP P yes) | right no => right no end.
Definition last_of q :=
  match sig_forall_dec (fun t => ~ is_last q t) (fun t => decide _) with
  | inleft found => INR (S (proj1_sig found))
  | inright _ => 0
  end.
Definition last (d : data) := last_of (q d).

(** The ranges of the indices n, m or j, and i. *)
Definition period (d : data) n := whole n /\ 1 <= n /\ 0 < reach d n.
Definition amount (d : data) m := whole m /\ 0 <= m /\ m <= M d.
Definition target (d : data) i := whole i /\ 1 <= i /\ i <= I d.

(** The three equations for one who spends [choice n m i] units, with K in place of U(n,.). *)
Definition spent (d : data) (choice : R -> R -> R -> nat) K n m i := earns d K n m i (choice n m i).
Definition averaged (d : data) choice (K : R -> R) n m :=
  r d n 0 * K m + sum 1 (I d) (fun i => r d n i * spent d choice K n m i).
Fixpoint following (d : data) choice (t : nat) (n m : R) : R :=
  match t with O => L d m | S t' => averaged d choice (carried d (following d choice t') n) n m end.

(** A policy. Following.v shows that any choices make one, on the data of Existence.v. *)
Record rule (x : instance) := {
  choice : R -> R -> R -> nat;
  Wbar : R -> R -> R;
  has_the_units : forall n m i, (choice n m i <= count m)%nat;
  is_its_limit : forall n m, Un_cv (fun t => following x choice t n m) (Wbar n m) }.
Arguments choice {x}.
Arguments Wbar {x}.

Definition spend {x} (p : rule x) n m i := INR (choice p n m i).
Definition Wkept {x} (p : rule x) n m := carried x (Wbar p) n m.
Definition W {x} (p : rule x) n m i := spent x (choice p) (Wkept p n) n m i.

(** The largest of f(low), f(low + 1), ..., f(high). *)
Definition greatest (low high : R) (f : R -> R) := Model.maximum (count (high - low)) (fun t => f (low + INR t)).

(** A sum leaves out a term that does not exist by way of these. *)
Definition if_le x y z := if Rle_dec x y then z else 0.
Definition if_lt x y z := if Rlt_dec x y then z else 0.
Definition if_ne x y z := if Req_EM_T x y then 0 else z.

(** The paper's three hypotheses. *)
Definition monotone_q (x : data) :=
  forall n, period x n -> 0 < reach x (n + 1) -> q x (n + 1) <= q x n.
Definition concave_rewards (x : data) :=
  forall n j i, period x n -> amount x j -> target x i -> j + 2 <= M x -> j + 1 <= M x ->
  reward x n i (j + 2) - reward x n i (j + 1) <= reward x n i (j + 1) - reward x n i j.
Definition nondecreasing_rewards (x : data) :=
  forall n j i, period x n -> amount x j -> target x i -> j + 1 <= M x ->
  reward x n i j <= reward x n i (j + 1).

(** The four restrictions that make the wider model the paper's. *)
Definition constant_probabilities (x : data) := forall n i, r x n i = r x 1 i.
Definition constant_rewards (x : data) := forall n i j, reward x n i j = reward x 1 i j.
Definition no_salvage (x : data) := forall m, L x m = 0.
Definition sure_survival (x : data) := forall i j, s x i j = 1.
