(** The results, in the terms of Model.v and, for the last two, of Instances.v. *)

From Seqalloc Require Import Instances Model.
From Seqalloc Require Finite Limit Ending Uniqueness Optimality Splicing.
From Seqalloc Require Shape Steepness Slackness Converse Evaluation.
From Seqalloc Require Wider Terms Cuts Existence Special.
Open Scope R_scope.

Theorem smallest_maximiser : forall m f,
  (maximiser m f <= m)%nat
  /\ (forall j, (j <= m)%nat -> f j <= f (maximiser m f))
  /\ (forall j, (j < maximiser m f)%nat -> f j < f (maximiser m f))
  /\ maximum m f = f (maximiser m f).
Proof. exact Finite.maximiser_is_smallest. Qed.

Theorem limit : forall d q, well_posed d q ->
  (exists Vbar, is_value d q Vbar)
  /\ forall Vbar, is_value d q Vbar -> solves d q Vbar /\ bounded d Vbar.
Proof. exact Limit.limit_exists_and_solves. Qed.

(** The paper's condition: q does not rise, and the p_n sum to 1. *)
Theorem paper_horizon : forall d q, well_posed d q ->
  monotone_q q -> Un_cv (fun L => lasts q L 1) 0 -> surely_ends q.
Proof. exact @Ending.ends_if_monotone. Qed.

Theorem lemma1 : forall d q, well_posed d q -> forall Vbar, is_value d q Vbar -> surely_ends q ->
  forall W n m, bounded d W -> (m <= units d)%nat ->
  Un_cv (fun L => approximation d q W L n m) (Vbar n m)
  /\ (forall i, Un_cv (fun L => V d q (approximation d q W L) n m i) (V d q Vbar n m i))
  /\ (solves d q W -> W n m = Vbar n m).
Proof. exact @Uniqueness.only_bounded_solution. Qed.

(** No policy earns more, however long it runs, and no smaller bound will do. *)
Theorem optimal : forall d q, well_posed d q -> forall Vbar, is_value d q Vbar ->
  forall n m, is_lub (fun x => exists spend L, x = earned d q spend L [] n m) (Vbar n m).
Proof. exact @Optimality.value_is_supremum. Qed.

Theorem attained : forall d q, well_posed d q -> forall Vbar, is_value d q Vbar ->
  forall n m, surely_ends q -> (m <= units d)%nat ->
  Un_cv (fun L => earned d q (fun _ => k d q Vbar) L [] n m) (Vbar n m).
Proof. exact @Optimality.k_attains. Qed.

Theorem lemma2 : forall d q, well_posed d q -> concave_rewards d ->
  forall Vbar, is_value d q Vbar -> forall n,
  (nondecreasing (units d) (Vbar n) /\ concave (units d) (Vbar n))
  /\ forall i, is_type d i ->
    nondecreasing (units d) (fun m => V d q Vbar n m i)
    /\ concave (units d) (fun m => V d q Vbar n m i).
Proof. exact @Shape.both_shaped. Qed.

Theorem theorem1 : forall d q, well_posed d q -> concave_rewards d ->
  forall Vbar, is_value d q Vbar -> forall n m i, is_type d i -> (m < units d)%nat ->
  (k d q Vbar n m i <= k d q Vbar n (S m) i <= S (k d q Vbar n m i))%nat.
Proof. exact @Shape.k_steps. Qed.

Theorem lemma3 : forall d q, well_posed d q -> concave_rewards d ->
  forall q' Vbar Vbar', is_value d q Vbar -> is_value d q' Vbar' ->
  forall n, (forall t, (n <= t)%nat -> q t <= q' t) ->
  forall m, (m < units d)%nat -> gain (Vbar n) m <= gain (Vbar' n) m.
Proof. exact @Steepness.value_steeper. Qed.

(** The raised q's must be probabilities. The raised horizon need not end. *)
Theorem lemma4 : forall d q q', well_posed d q -> well_posed d q' -> (forall t, q t <= q' t) ->
  forall W Vbar', (forall s, is_value d (spliced q q' s) (W s)) -> is_value d q' Vbar' ->
  forall n m, Un_cv (fun s => W s n m) (Vbar' n m).
Proof. exact @Splicing.spliced_converges. Qed.

Theorem theorem2 : forall d q, well_posed d q -> concave_rewards d ->
  forall q' Vbar Vbar', is_value d q Vbar -> is_value d q' Vbar' ->
  forall n m i, (forall t, (n <= t)%nat -> q t <= q' t) -> (m <= units d)%nat ->
  (k d q' Vbar' n m i <= k d q Vbar n m i)%nat.
Proof. exact @Steepness.raised_spends_less. Qed.

Theorem corollary : forall d q, well_posed d q -> concave_rewards d ->
  forall Vbar, is_value d q Vbar -> forall n m i, monotone_q q -> (m <= units d)%nat ->
  (k d q Vbar n m i <= k d q Vbar (S n) m i)%nat.
Proof. exact @Slackness.earlier_spends_less. Qed.

Theorem sharper_corollary : forall d q, well_posed d q -> concave_rewards d ->
  forall Vbar, is_value d q Vbar ->
  forall n m i, (forall t, (n < t)%nat -> q t <= q n) -> (m <= units d)%nat ->
  (k d q Vbar n m i <= k d q Vbar (S n) m i)%nat.
Proof. exact @Slackness.peak_spends_less. Qed.

(** The last line says that keeping the unit in period n + 1 is no tie. *)
Theorem converse : forall q n, (forall t, 0 <= q t <= 1) -> q n < q (S n) ->
  exists d, well_posed d q /\ concave_rewards d /\ nondecreasing_rewards d
    /\ units d = 1%nat /\ is_type d 1
    /\ forall Vbar, is_value d q Vbar ->
      k d q Vbar n 1 1 = 1%nat /\ k d q Vbar (S n) 1 1 = 0%nat
      /\ braces d q Vbar (S n) 1 1 1 < braces d q Vbar (S n) 1 1 0.
Proof. exact Converse.rise_breaks_corollary. Qed.

Theorem table_2 : meets_hypotheses example_4_1
  /\ has_answers example_4_1 (75091 # 19652) 1 [[[1; 1; 2; 2; 2]]; [[1; 2; 3; 3; 3]]]%nat.
Proof. apply (Evaluation.computed Evaluation.steady_4_1); vm_compute; reflexivity. Qed.

Theorem tables_3_and_4 : meets_hypotheses example_4_2
  /\ has_answers example_4_2 (1483316167 # 390625000) 6
    [[[1; 1; 2; 2; 3]; [1; 2; 2; 3; 3]; [1; 2; 3; 4; 4];
      [1; 2; 3; 4; 5]; [1; 2; 3; 4; 5]; [1; 2; 3; 4; 5]];
     [[1; 2; 3; 3; 3]; [1; 2; 3; 3; 3]; [1; 2; 3; 3; 4];
      [1; 2; 3; 4; 5]; [1; 2; 3; 4; 5]; [1; 2; 3; 4; 5]]]%nat.
Proof. apply (Evaluation.computed []); vm_compute; reflexivity. Qed.

(** The instances of which `prove CLAIM --coq` speaks include these two kinds. *)
Theorem ending_horizons_are_instances : forall d T,
  Wider.well_posed d -> Cuts.ends_by d T -> exists x, Wider.given x = d.
Proof. exact Existence.ending_is_instance. Qed.

Theorem paper_is_special_case : forall d q, well_posed d q -> (1 <= types d)%nat ->
  (forall n, exists later, q (n + later)%nat < 1) -> forall Vbar, is_value d q Vbar ->
  exists x : Wider.instance, Wider.given x = Special.widened d q
  /\ Terms.constant_probabilities (Wider.given x) /\ Terms.constant_rewards (Wider.given x)
  /\ Terms.no_salvage (Wider.given x) /\ Terms.sure_survival (Wider.given x)
  /\ forall n m, Wider.Vbar x (INR n) (INR m) = Vbar n m /\ forall i, is_type d i ->
    Wider.V x (INR n) (INR m) (INR i) = V d q Vbar n m i
    /\ Wider.k x (INR n) (INR m) (INR i) = INR (k d q Vbar n m i).
Proof. exact Special.paper_is_instance. Qed.
