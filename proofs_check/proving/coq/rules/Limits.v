(** Which statements about the cuts pass to the limit. *)

From Seqalloc Require Export Cuts.

Definition often (P : nat -> Prop) := forall N, exists T, (N <= T)%nat /\ P T.
Definition finally (P : nat -> Prop) := exists N, forall T, (N <= T)%nat -> P T.
Definition closed (P : nat -> Prop) (Q : Prop) := often P -> Q.
Definition opened (P : nat -> Prop) (Q : Prop) := Q -> finally P.

Lemma in_the_limit {P Q} : closed P Q -> (forall T, P T) -> Q.
Proof. intros passes always. apply passes. intros N. eauto. Qed.

Lemma often_with {P Q} (C : nat -> Prop) :
  often P -> finally Q -> (forall T, P T -> Q T -> C T) -> often C.
Proof.
  intros some [N late] both N'. destruct (some (N + N')%nat) as (T & ? & ?).
  exists T. split; [lia|apply both; [|apply late; lia]; assumption].
Qed.

Lemma finally_both {P Q} (C : nat -> Prop) :
  finally P -> finally Q -> (forall T, P T -> Q T -> C T) -> finally C.
Proof. intros [N a] [N' b] both. exists (N + N')%nat. intros. apply both; [apply a|apply b]; lia. Qed.

Lemma often_so {P} (C : nat -> Prop) : often P -> (forall T, P T -> C T) -> often C.
Proof. intros some so N. destruct (some N) as (T & ? & ?). eauto. Qed.

Lemma finally_so {P} (C : nat -> Prop) : finally P -> (forall T, P T -> C T) -> finally C.
Proof. intros [N late] so. exists N. auto. Qed.

Lemma opened_not {P Q} : closed P Q -> opened (fun T => ~ P T) (~ Q).
Proof.
  intros passes fails. apply NNPP. intros never. apply fails, passes. intros N.
  apply NNPP. intros none. apply never. exists N. intros T late holds. eauto.
Qed.

Lemma closed_not {P Q} : opened P Q -> closed (fun T => ~ P T) (~ Q).
Proof. intros stays some holds. destruct (stays holds) as [N late], (some N) as (T & ? & ?). auto. Qed.

Lemma closed_so {P Q} (P' : nat -> Prop) (Q' : Prop) :
  closed P Q -> (forall T, P' T -> P T) -> (Q -> Q') -> closed P' Q'.
Proof. intros passes a b some. eapply b, passes, often_so; eauto. Qed.

Lemma opened_so {P Q} (P' : nat -> Prop) (Q' : Prop) :
  opened P Q -> (forall T, P T -> P' T) -> (Q' -> Q) -> opened P' Q'.
Proof. intros stays a b holds. eapply finally_so; eauto. Qed.

Lemma closed_fixed Q : closed (fun _ => Q) Q. Proof. intros some. now destruct (some O). Qed.
Lemma opened_fixed Q : opened (fun _ => Q) Q. Proof. now exists O. Qed.

Section Comparisons.
  Context {u v : nat -> R} {a b : R} (cv_u : Un_cv u a) (cv_v : Un_cv v b).

  Lemma opened_lt : opened (fun T => u T < v T) (a < b).
  Proof.
    intros below. apply (finally_both _ (cv_u ((b - a) / 2) ltac:(lra)) (cv_v ((b - a) / 2) ltac:(lra))).
    intros T near near'. apply Rabs_def2 in near, near'. lra.
  Qed.

  Lemma closed_ge : closed (fun T => u T >= v T) (a >= b).
  Proof. apply (closed_so _ _ (closed_not opened_lt)); intros; lra. Qed.
End Comparisons.

Section Connectives.
  Context {A B : nat -> Prop} {P Q : Prop}.

  Lemma closed_and : closed A P -> closed B Q -> closed (fun T => A T /\ B T) (P /\ Q).
  Proof. intros a b some. split; [apply a|apply b]; apply (often_so _ some); tauto. Qed.

  Lemma opened_and : opened A P -> opened B Q -> opened (fun T => A T /\ B T) (P /\ Q).
  Proof. intros a b [p q]. apply (finally_both _ (a p) (b q)). auto. Qed.

  Lemma closed_implies : opened A P -> closed B Q -> closed (fun T => A T -> B T) (P -> Q).
  Proof. intros a b some p. apply b, (often_with _ some (a p)). auto. Qed.

  Lemma closed_or : closed A P -> closed B Q -> closed (fun T => A T \/ B T) (P \/ Q).
  Proof.
    intros a b some. destruct (classic P) as [|fails]; [auto|right].
    apply b, (often_with _ some (opened_not a fails)). tauto.
  Qed.

  Lemma opened_or : opened A P -> opened B Q -> opened (fun T => A T \/ B T) (P \/ Q).
  Proof. intros a b [p|q]; [apply (finally_so _ (a p))|apply (finally_so _ (b q))]; auto. Qed.
End Connectives.

Lemma opened_implies {A B P Q} : closed A P -> opened B Q -> opened (fun T => A T -> B T) (P -> Q).
Proof. intros a b. apply (opened_so _ _ (opened_or (opened_not a) b)); [tauto|apply imply_to_or]. Qed.

Section OtherComparisons.
  Context {u v : nat -> R} {a b : R} (cv_u : Un_cv u a) (cv_v : Un_cv v b).

  Lemma opened_gt : opened (fun T => u T > v T) (a > b). Proof. exact (opened_lt cv_v cv_u). Qed.

  Lemma closed_le : closed (fun T => u T <= v T) (a <= b).
  Proof. apply (closed_so _ _ (closed_ge cv_v cv_u)); intros; lra. Qed.

  Lemma closed_eq : closed (fun T => u T = v T) (a = b).
  Proof. apply (closed_so _ _ (closed_and closed_le (closed_ge cv_u cv_v))); intros; lra. Qed.

  Lemma opened_ne : opened (fun T => u T <> v T) (a <> b). Proof. exact (opened_not closed_eq). Qed.
End OtherComparisons.

Lemma closed_late n {P Q} : closed P Q -> closed (fun T => n <= INR (S T) -> P T) Q.
Proof.
  intros passes some. apply passes, (often_with (Q := fun T => n <= INR (S T)) _ some); [|auto].
  exists (count n). intros T late. apply le_n_S, le_INR in late. pose proof (count_above n). lra.
Qed.

Section Quantifiers.
  Context {P : R -> nat -> Prop} {Q : R -> Prop}.

  Lemma closed_all :
    (forall t, closed (P t) (Q t)) -> closed (fun T => forall t, P t T) (forall t, Q t).
  Proof. intros each some t. apply each, (often_so _ some). auto. Qed.

  Lemma opened_some :
    (forall t, opened (P t) (Q t)) -> opened (fun T => exists t, P t T) (exists t, Q t).
  Proof. intros each [t holds]. apply (finally_so _ (each t holds)). eauto. Qed.

  (** Here the range must be finite, as those of amounts and targets are. *)
  Lemma opened_all low high : (forall t, opened (P t) (Q t)) ->
    opened (fun T => forall t, whole t /\ INR low <= t /\ t <= high -> P t T)
           (forall t, whole t /\ INR low <= t /\ t <= high -> Q t).
  Proof.
    intros each holds.
    assert (up_to : forall top, finally (fun T => forall t, (t < top)%nat -> INR low <= INR t <= high -> P (INR t) T)).
    { induction top as [|top IH]; [exists O; lia|].
      pose proof (opened_implies (closed_fixed (INR low <= INR top <= high)) (each (INR top))) as next.
      apply (finally_both _ IH (next (fun within => holds _ (conj (whole_INR top) within)))).
      intros T earlier own t below. destruct (Nat.eq_dec t top) as [->|]; [exact own|apply earlier; lia]. }
    apply (finally_so _ (up_to (S (count high)))). intros T all t [is_whole within].
    pose proof (pos_INR low). destruct (whole_natural t is_whole) as [u ->]; [lra|].
    apply all; [apply le_n_S, count_le|]; lra.
  Qed.
End Quantifiers.

Lemma closed_some {P : R -> nat -> Prop} {Q} low high : (forall t, closed (P t) (Q t)) ->
  closed (fun T => exists t, (whole t /\ INR low <= t /\ t <= high) /\ P t T)
         (exists t, (whole t /\ INR low <= t /\ t <= high) /\ Q t).
Proof.
  intros each. apply (closed_so _ _ (closed_not (opened_all low high (fun t => opened_not (each t))))).
  - intros T (t & within & holds) none. exact (none t within holds).
  - intros some. apply NNPP. intros none. apply some. intros t within holds. eauto.
Qed.

Section Continuity.
  Context {u : nat -> R} {a : R} (cv_u : Un_cv u a).

  Lemma cv_negative : Un_cv (fun T => - u T) (- a). Proof. exact (CV_opp _ _ cv_u). Qed.
  Lemma cv_abs : Un_cv (fun T => Rabs (u T)) (Rabs a). Proof. exact (cv_cvabs _ _ cv_u). Qed.
  Lemma cv_if_le x y : Un_cv (fun T => if_le x y (u T)) (if_le x y a).
  Proof. unfold if_le. destruct Rle_dec; auto using cv_constant. Qed.
  Lemma cv_if_lt x y : Un_cv (fun T => if_lt x y (u T)) (if_lt x y a).
  Proof. unfold if_lt. destruct Rlt_dec; auto using cv_constant. Qed.
  Lemma cv_if_ne x y : Un_cv (fun T => if_ne x y (u T)) (if_ne x y a).
  Proof. unfold if_ne. destruct Req_EM_T; auto using cv_constant. Qed.
End Continuity.

Lemma cv_min u v a b : Un_cv u a -> Un_cv v b -> Un_cv (fun T => Rmin (u T) (v T)) (Rmin a b).
Proof.
  assert (by_max : forall x y, x + y - Rmax x y = Rmin x y).
  { intros. unfold Rmax, Rmin. destruct Rle_dec; lra. }
  intros cv_u cv_v. rewrite <- by_max. apply (Un_cv_ext _ _ (fun T => by_max (u T) (v T))).
  apply CV_minus; [apply CV_plus|apply cv_max]; assumption.
Qed.
