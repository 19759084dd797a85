(** Decides a statement about an instance whose numbers are given, by computing in fractions. *)

From Coq Require Export QArith Qreals Qround.
From Seqalloc Require Export Rules.
Open Scope R_scope.

Definition is (a : R) (v : Q) := a = Q2R v.
Definition says (P : Prop) (b : bool) := if b then P else ~ P.
Definition of_nat t := inject_Z (Z.of_nat t).
Definition countQ v := Z.to_nat (Qfloor v).
Definition maxQ u v := if Qle_bool u v then v else u.
Definition minQ u v := if Qle_bool u v then u else v.
Fixpoint totalQ t f := match t with O => 0%Q | S u => Qred (totalQ u f + f t) end.
Fixpoint maximumQ t f := match t with O => f O | S u => maxQ (maximumQ u f) (f t) end.
Fixpoint maximiserQ t f :=
  match t with O => O | S u => if Qle_bool (f t) (maximumQ u f) then maximiserQ u f else t end.

Lemma is_Z z : is (IZR z) (inject_Z z). Proof. unfold is, Q2R. simpl. lra. Qed.
Lemma is_nat t : is (INR t) (of_nat t). Proof. rewrite INR_IZR_INZ. apply is_Z. Qed.
Lemma is_red a v : is a v -> is a (Qred v).
Proof. intros ->. apply Qeq_eqR. symmetry. apply Qred_correct. Qed.

Section Numbers.
  Context {a b : R} {u v : Q} (A : is a u) (B : is b v).
  Lemma is_plus : is (a + b) (u + v). Proof. now rewrite A, B, <- Q2R_plus. Qed.
  Lemma is_minus : is (a - b) (u - v). Proof. now rewrite A, B, <- Q2R_minus. Qed.
  Lemma is_times : is (a * b) (u * v). Proof. now rewrite A, B, <- Q2R_mult. Qed.
  Lemma is_opposite : is (- a) (- u). Proof. now rewrite A, <- Q2R_opp. Qed.
  Lemma is_inverse : is (/ a) (/ u).
  Proof.
    rewrite A. destruct (Qeq_dec u 0) as [zero|]; [|now rewrite <- Q2R_inv].
    unfold is. rewrite (Qeq_eqR (/ u) 0), (Qeq_eqR _ _ zero), RMicromega.Q2R_0 by now rewrite zero.
    apply Rinv_0.
  Qed.
  Lemma says_le : says (a <= b) (Qle_bool u v).
  Proof.
    rewrite A, B. destruct Qle_bool eqn:E; [now apply Qle_Rle, Qle_bool_iff|].
    intros H%Rle_Qle%Qle_bool_iff. congruence.
  Qed.
  Lemma is_whole_part : Int_part a = Qfloor u.
  Proof.
    pose proof (floor_within a) as F. pose proof (Qle_Rle _ _ (Qfloor_le u)) as L.
    pose proof (Qlt_Rlt _ _ (Qlt_floor u)) as H. rewrite <- !is_Z, <- A, ?plus_IZR in *. unfold floor in F.
    assert (Int_part a < Qfloor u + 1)%Z by (apply lt_IZR; rewrite plus_IZR; lra).
    assert (Qfloor u < Int_part a + 1)%Z by (apply lt_IZR; rewrite plus_IZR; lra). lia.
  Qed.
  Lemma is_floor : is (floor a) (inject_Z (Qfloor u)).
  Proof. unfold floor. rewrite is_whole_part. apply is_Z. Qed.
  Lemma is_count : count a = countQ u. Proof. unfold count. now rewrite is_whole_part. Qed.
End Numbers.

Lemma says_as {P Q : Prop} {b} : says Q b -> (P <-> Q) -> says P b. Proof. destruct b; simpl; tauto. Qed.
Lemma says_not {P b} : says P b -> says (~ P) (negb b). Proof. destruct b; simpl; tauto. Qed.
Lemma says_and {P Q b c} : says P b -> says Q c -> says (P /\ Q) (if b then c else false).
Proof. destruct b, c; simpl; tauto. Qed.
Lemma says_or {P Q b c} : says P b -> says Q c -> says (P \/ Q) (if b then true else c).
Proof. destruct b, c; simpl; tauto. Qed.
Lemma says_if {P Q : Prop} {b c} : says P b -> says Q c -> says (P -> Q) (if b then c else true).
Proof. destruct b, c; simpl; tauto. Qed.

Section Comparisons.
  Context {a b : R} {u v : Q} (A : is a u) (B : is b v).
  Ltac by_cases := pose proof (says_le A B); pose proof (says_le B A); unfold is in *;
    destruct (Qle_bool u v), (Qle_bool v u); simpl in *;
    repeat match goal with |- context [if ?test then _ else _] => destruct test end;
    rewrite ?RMicromega.Q2R_0; try lra.
  Lemma says_lt : says (a < b) (negb (Qle_bool v u)). Proof. by_cases. Qed.
  Lemma says_ge : says (a >= b) (Qle_bool v u). Proof. by_cases. Qed.
  Lemma says_eq : says (a = b) (Qle_bool u v && Qle_bool v u). Proof. by_cases. Qed.
  Lemma is_max : is (Rmax a b) (maxQ u v). Proof. unfold Rmax, maxQ. by_cases. Qed.
  Lemma is_min : is (Rmin a b) (minQ u v). Proof. unfold Rmin, minQ. by_cases. Qed.
  Context {c : R} {w : Q} (C : is c w).
  Lemma is_if_le : is (if_le a b c) (if Qle_bool u v then w else 0). Proof. unfold if_le. by_cases. Qed.
  Lemma is_if_lt : is (if_lt a b c) (if Qle_bool v u then 0 else w). Proof. unfold if_lt. by_cases. Qed.
  Lemma is_if_ne : is (if_ne a b c) (if Qle_bool u v && Qle_bool v u then 0 else w).
  Proof. unfold if_ne. by_cases. Qed.
End Comparisons.

Lemma is_abs {a u} : is a u -> is (Rabs a) (maxQ u (- u)).
Proof. intros A. unfold is. rewrite <- (is_max A (is_opposite A)). unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra. Qed.
Lemma says_whole {a u} : is a u -> says (whole a) (Qle_bool u (inject_Z (Qfloor u))).
Proof.
  intros A. apply (says_as (says_le A (is_floor A))). pose proof (floor_within a). split.
  - intros W. apply Rnot_lt_le. intros G%whole_gap; [lra|whole|assumption].
  - intros. replace a with (floor a) by lra. whole.
Qed.

Lemma is_total f g t : (forall j, is (f j) (g j)) -> is (Model.total t f) (totalQ t g).
Proof. intros F. induction t; [apply is_Z|now apply is_red, is_plus]. Qed.
Lemma is_sum {a b u v f g} : is a u -> is b v -> (forall w, is (f (Q2R w)) (g w)) ->
  is (sum a b f) (totalQ (countQ (v - u + 1)) (fun t => g (u + of_nat t - 1)%Q)).
Proof.
  intros A B F. unfold sum. rewrite (is_count (is_plus (is_minus B A) (is_Z 1))). apply is_total.
  intros t. rewrite (is_minus (is_plus A (is_nat t)) (is_Z 1)). apply F.
Qed.
Lemma is_maximum f g t : (forall j, is (f j) (g j)) ->
  is (Model.maximum t f) (maximumQ t g) /\ Model.maximiser t f = maximiserQ t g.
Proof.
  intros F. induction t as [|t [A B]]; [split; [apply F|easy]|]. split; [now apply is_max|].
  pose proof (says_le (F (S t)) A). simpl. destruct Rlt_dec, Qle_bool; simpl in *; auto; lra.
Qed.

Definition share v := maxQ 0 (minQ v 1).
Lemma share_within v : 0 <= Q2R (share v) <= 1.
Proof.
  unfold share. rewrite <- (is_max (is_Z 0) (is_min (eq_refl (Q2R v)) (is_Z 1))).
  unfold Rmax, Rmin. repeat destruct Rle_dec; lra.
Qed.

(** The periods are 1 to [ends] + 1. *)
Record tables := {
  stock : nat; kinds : nat; ends : nat; qs : nat -> Q; rs : nat -> nat -> Q;
  pays : nat -> nat -> nat -> Q; Ls : nat -> Q; ss : nat -> nat -> Q;
  adds_up : forall n, Qeq_bool (share (rs n 0) + totalQ (S kinds) (fun i => share (rs n i))) 1 = true }.

Section Tables.
  Variable t : tables.
  Definition qQ n := if Qle_bool (n + 1) (of_nat (S (ends t))) then share (qs t (countQ n)) else 0%Q.
  Definition rQ n i := share (rs t (countQ n) (countQ i)).
  Definition paid n i j := match j with O => 0%Q | _ => pays t n i j end.
  Definition RQ n i j := paid (countQ n) (countQ i) (countQ j).
  Definition LQ m := Ls t (countQ m).
  Definition sQ i j := share (ss t (countQ i) (countQ j)).
  Definition data_of := cut_data {|
    M := INR (stock t); I := INR (S (kinds t)); q n := Q2R (share (qs t (count n)));
    r n i := Q2R (share (rs t (count n) (count i))); L m := Q2R (Ls t (count m));
    reward n i j := Q2R (paid (count n) (count i) (count j));
    s i j := Q2R (share (ss t (count i) (count j))) |} (ends t).

  Lemma tables_posed : well_posed data_of.
  Proof.
    constructor; cbn [M I r reward s data_of cut_data]; intros; try apply share_within.
    - repeat split; auto using whole_INR, pos_INR, cut_late.
    - cbn [q data_of cut_data]. unfold cut_q_of. destruct Rle_dec; [apply share_within|lra].
    - exists (S (count (INR (S (ends t)) - n))). pose proof (count_above (INR (S (ends t)) - n)).
      unfold data_of. rewrite cut_ends; lra.
    - rewrite (count_small 0) by lra. unfold sum. rewrite (count_is (_ + 1) (S (kinds t))) by lra.
      rewrite (is_total _ (fun i => share (rs t (count n) i))), <- Q2R_plus.
      + rewrite (Qeq_eqR _ _ (Qeq_bool_eq _ _ (adds_up t _))). apply RMicromega.Q2R_1.
      + intros j. now rewrite (count_is (_ - 1) j) by lra.
    - rewrite (count_small 0) by lra. apply RMicromega.Q2R_0.
  Qed.
  Definition of_tables := ending data_of _ tables_posed (cut_ends _ _).

  Section At.
    Context {a b c : R} {u v w : Q} (A : is a u) (B : is b v) (C : is c w).
    Lemma is_q : is (q of_tables a) (qQ u).
    Proof.
      pose proof (says_le (is_plus A (is_Z 1)) (is_nat (S (ends t)))) as H. unfold qQ, inject_Z in *.
      cbn [q given of_tables ending data_of cut_data]. unfold cut_q_of. rewrite (is_count A).
      destruct Rle_dec, Qle_bool; try easy. apply is_Z.
    Qed.
    Lemma is_r : is (r of_tables a b) (rQ u v). Proof. unfold rQ. now rewrite <- (is_count A), <- (is_count B). Qed.
    Lemma is_s : is (s of_tables a b) (sQ u v). Proof. unfold sQ. now rewrite <- (is_count A), <- (is_count B). Qed.
    Lemma is_L : is (L of_tables a) (LQ u). Proof. unfold LQ. now rewrite <- (is_count A). Qed.
    Lemma is_R : is (reward of_tables a b c) (RQ u v w).
    Proof. unfold RQ. now rewrite <- (is_count A), <- (is_count B), <- (is_count C). Qed.
  End At.

  Definition carriedQ W n m := Qred (qQ n * W (n + 1) m + (1 - qQ n) * LQ m)%Q.
  Definition earnsQ K n m i j := (RQ n i (of_nat j) + sQ i (of_nat j) * K (m - of_nat j))%Q.
  Definition bestQ K n m i := maximumQ (countQ m) (earnsQ K n m i).
  Definition expectedQ K n m := Qred (rQ n 0 * K m + totalQ (countQ (of_nat (S (kinds t)) - 1 + 1))
    (fun j => rQ n (1 + of_nat j - 1) * bestQ K n m (1 + of_nat j - 1)))%Q.
  Fixpoint remainingQ more n m :=
    match more with O => LQ m | S less => expectedQ (carriedQ (remainingQ less) n) n m end.
  Definition VbarQ n := remainingQ (S (countQ (of_nat (S (ends t)) - n))) n.
  Definition agree (W : R -> R -> R) WQ := forall a b u v, is a u -> is b v -> is (W a b) (WQ u v).

  Lemma is_carried {W WQ} : agree W WQ -> agree (carried of_tables W) (carriedQ WQ).
  Proof.
    intros H a b u v A B. apply is_red, is_plus; apply is_times; auto using is_q, is_L.
    - apply H; [apply (is_plus A (is_Z 1))|exact B].
    - apply (is_minus (is_Z 1)), is_q, A.
  Qed.
  Lemma is_best {W WQ a b c u v w} : agree W WQ -> is a u -> is b v -> is c w ->
    is (best of_tables (W a) a b c) (bestQ (WQ u) u v w)
    /\ Model.maximiser (count b) (earns of_tables (W a) a b c) = maximiserQ (countQ v) (earnsQ (WQ u) u v w).
  Proof.
    intros H A B C. unfold best. rewrite (is_count B). apply is_maximum. intros j.
    apply is_plus; [|apply is_times]; auto using is_R, is_s, is_nat, is_minus.
  Qed.
  Lemma is_remaining more : agree (remaining of_tables more) (remainingQ more).
  Proof.
    induction more as [|more IH]; intros a b u v A B; [now apply is_L|]. apply is_carried in IH.
    apply is_red, is_plus; [apply is_times; [apply (is_r A (is_Z 0))|auto]|].
    apply (@is_sum _ _ _ _ _ (fun i => (rQ u i * bestQ _ u v i)%Q) (is_Z 1) (is_nat _)). intros w.
    apply is_times; [now apply is_r|now apply (is_best IH)].
  Qed.
  Lemma is_Vbar : agree (Vbar of_tables) VbarQ.
  Proof.
    intros a b u v A B. unfold VbarQ. rewrite <- (is_count (is_minus (is_nat _) A)). now apply is_remaining.
  Qed.
  Definition is_U := is_carried is_Vbar.
  Lemma is_V {a b c u v w} : is a u -> is b v -> is c w -> is (V of_tables a b c) (bestQ (carriedQ VbarQ u) u v w).
  Proof. intros. now apply (is_best is_U). Qed.
  Lemma is_k {a b c u v w} : is a u -> is b v -> is c w ->
    is (k of_tables a b c) (of_nat (maximiserQ (countQ v) (earnsQ (carriedQ VbarQ u) u v w))).
  Proof. intros A B C. rewrite <- (proj2 (is_best is_U A B C)). apply is_nat. Qed.

  Fixpoint lastingQ n := match n with O => 1%Q | S before => (lastingQ before * qQ (of_nat n))%Q end.
  Lemma is_reach {a u} : is a u -> is (reach of_tables a) (lastingQ (countQ (u - 1))).
  Proof.
    intros A. unfold reach, reach_of. rewrite (is_count (is_minus A (is_Z 1))). unfold inject_Z.
    induction (countQ _); [apply is_Z|]. apply is_times; [assumption|apply is_q, is_nat].
  Qed.
End Tables.

Lemma last_is (x : instance) a : whole a /\ 0 < reach x a /\ reach x (a + 1) <= 0 -> last x = a.
Proof.
  intros (W & on & off). destruct (last_period x (has_last x (a + 1) ltac:(whole) off)).
  apply Rle_antisym; apply Rnot_lt_le; intros G%whole_gap; try whole.
  - pose proof (earlier_period x (a + 1) (last x) ltac:(whole) ltac:(whole)). lra.
  - pose proof (earlier_period x (last x + 1) a ltac:(whole) ltac:(whole)). lra.
Qed.

(** Every index is one of 0 to 4. *)
Definition small a := exists z, In z [0; 1; 2; 3; 4]%Z /\ a = IZR z.
Lemma small_whole a : whole a -> 0 <= a < 5 -> small a.
Proof. intros [z ->] [?%le_IZR ?%lt_IZR]. exists z. simpl. split; [lia|easy]. Qed.
Lemma small_period (x : instance) a : period x a -> reach x 5 <= 0 -> small a.
Proof.
  intros (W & ? & ?) ?. apply small_whole; [exact W|]. pose proof (earlier_period x 5 a ltac:(whole) W). lra.
Qed.
Lemma small_amount (x : instance) a : amount x a -> M x < 5 -> small a.
Proof. intros (? & ?) ?. apply small_whole; [easy|lra]. Qed.
Lemma small_target (x : instance) a : target x a -> I x < 5 -> small a.
Proof. intros (? & ?) ?. apply small_whole; [easy|lra]. Qed.

Lemma says_some {P : R -> Prop} f : (forall z, says (P (IZR z)) (f z)) -> (forall a, P a -> small a) ->
  says (exists a, P a) (existsb f [0; 1; 2; 3; 4]%Z).
Proof.
  intros F range. destruct existsb eqn:E.
  - apply existsb_exists in E as (z & _ & E). specialize (F z). rewrite E in F. now exists (IZR z).
  - intros [a H]. destruct (range a H) as (z & listed & ->). specialize (F z). destruct (f z) eqn:G; [|easy].
    now rewrite (proj2 (existsb_exists _ _) (ex_intro _ z (conj listed G))) in E.
Qed.
Lemma says_all {P : R -> Prop} f : (forall z, says (P (IZR z)) (f z)) -> (forall a, ~ small a -> P a) ->
  says (forall a, P a) (negb (existsb (fun z => negb (f z)) [0; 1; 2; 3; 4]%Z)).
Proof.
  intros F range. apply (@says_as _ (~ exists a, ~ P a)).
  - apply says_not, says_some; [intros; apply says_not, F|]. intros a H. apply NNPP. auto.
  - split; [firstorder|apply not_ex_not_all].
Qed.
Lemma computed {P b} : says P b -> b = true -> P. Proof. now intros H ->. Qed.

Ltac number := cbv beta; lazymatch goal with |- is ?a _ => lazymatch a with
  | IZR _ => apply is_Z | Q2R _ => apply (@eq_refl R a)
  | _ + _ => eapply is_plus; number | _ - _ => eapply is_minus; number | - _ => eapply is_opposite; number
  | _ * _ => eapply is_times; number | / _ => eapply is_inverse; number | _ / _ => unfold Rdiv at 1; number
  | Rmax _ _ => eapply is_max; number | Rmin _ _ => eapply is_min; number | Rabs _ => eapply is_abs; number
  | floor _ => eapply is_floor; number | if_le _ _ _ => eapply is_if_le; number
  | if_lt _ _ _ => eapply is_if_lt; number | if_ne _ _ _ => eapply is_if_ne; number
  | sum _ _ _ => eapply is_sum; [number|number|intro; number]
  | M (given (of_tables ?t)) => apply (is_nat (stock t)) | I (given (of_tables ?t)) => apply (is_nat (S (kinds t)))
  | q _ _ => eapply is_q; number | r _ _ _ => eapply is_r; number | s _ _ _ => eapply is_s; number
  | L _ _ => eapply is_L; number | reward _ _ _ _ => eapply is_R; number | reach _ _ => eapply is_reach; number
  | Vbar _ _ _ => eapply is_Vbar; number | U _ _ _ => eapply is_U; number
  | V _ _ _ _ => eapply is_V; number | k _ _ _ _ => eapply is_k; number
  | last (given (of_tables ?t)) =>
      let n := eval compute in (Z.of_nat (S (ends t))) in rewrite (last_is (of_tables t) (IZR n)) by evaluate; number
  end end
with truth := cbv beta; lazymatch goal with |- says ?P _ => lazymatch P with
  | _ <= _ => eapply says_le; number | _ < _ => eapply says_lt; number | _ >= _ => eapply says_ge; number
  | _ > _ => unfold Rgt at 1; truth | _ = _ => eapply says_eq; number | whole _ => eapply says_whole; number
  | ~ _ => eapply says_not; truth | _ /\ _ => eapply says_and; truth | _ \/ _ => eapply says_or; truth
  | exists _, _ => eapply says_some; [intro; truth|intros ? [? _]; in_range]
  | forall _ : R, _ => eapply says_all; [intro; truth|let out := fresh in intros ? out; intros; elim out; in_range]
  | _ -> _ => eapply says_if; truth
  | _ => let body := eval red in P in change P with body; truth
  end end
with in_range := lazymatch goal with
  | H : period _ ?a |- small ?a => apply (small_period _ _ H); evaluate
  | H : amount _ ?a |- small ?a => apply (small_amount _ _ H); evaluate
  | H : target _ ?a |- small ?a => apply (small_target _ _ H); evaluate
  end
with evaluate := eapply computed; [truth|vm_compute; reflexivity].
