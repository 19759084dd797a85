(** The answers of an instance, by computation.

    Someone proposes Vbar for the periods in which q has settled. Coq works back from there,
    and tests (3') and (4') in every state. By Lemma 1, what passes is the limit. *)

From Seqalloc Require Export Conditions Uniqueness.
Open Scope R_scope.

Definition entry (row : list Q) m := nth m row 0%Q.

Fixpoint working_back x steady (periods : list nat) : list (list Q) :=
  match periods with
  | [] => []
  | n :: rest =>
      let later := working_back x steady rest in
      map (averageQ x (fun _ => entry (hd steady later)) n) (seq 0 (S (stock x))) :: later
  end.

Definition extended x (rows : list (list Q)) n := entry (nth (Nat.min n (settled x)) rows []).

Definition is_solution x rows :=
  below (S (settled x)) (fun n => below (S (stock x)) (fun m =>
    Qeq_bool (extended x rows n m) (averageQ x (extended x rows) n m))).

Section Solution.
  Variables (x : instance) (rows : list (list Q)).
  Let W n m := Q2R (extended x rows n m).

  Lemma extended_bounded : bounded (data_of x) W.
  Proof.
    set (size n := maximum (stock x) (fun m => Rabs (Q2R (entry (nth n rows []) m)))).
    exists (maximum (settled x) size). intros n m within.
    assert (Rabs (W n m) <= maximum (settled x) size).
    { eapply Rle_trans; [|apply maximum_ge, (Nat.le_min_r n)].
      exact (maximum_ge _ (fun m => Rabs (W n m)) m within). }
    unfold Rabs in *. destruct Rcase_abs; lra.
  Qed.

  Lemma extended_solves : is_solution x rows = true -> solves (data_of x) (q_of x) W.
  Proof.
    intros passes n m within. rewrite (real_average x W (extended x rows)) by reflexivity.
    apply real_eq. set (t := Nat.min n (settled x)).
    rewrite <- (below_holds _ _ m (below_holds _ _ t passes ltac:(lia)) (le_n_S _ _ within)).
    unfold averageQ, kQ, bracesQ, extended. rewrite (going_on_min x n). fold t.
    replace (Nat.min (S t) (settled x)) with (Nat.min (S n) (settled x)) by lia.
    now replace (Nat.min t (settled x)) with t by lia.
  Qed.
End Solution.

Lemma tables_agree x periods f g :
  (forall n m i, (m <= stock x)%nat -> f n m i = g n m i) ->
  tables x periods f = tables x periods g.
Proof.
  intros same. apply map_ext. intros i. apply map_ext. intros n.
  apply map_ext_in. intros m within%in_seq. apply same. lia.
Qed.

Definition evaluate x steady value periods :=
  let rows := working_back x steady (seq 0 (S (settled x))) in
  if is_posed x && negb (Qle_bool 1 (then_q x)) && is_solution x rows
    && Qeq_bool (extended x rows 1 (stock x)) value
  then Some (tables x periods (kQ x (extended x rows)))
  else None.

Lemma evaluate_sound steady x value periods policy :
  evaluate x steady value periods = Some policy -> has_answers x value periods policy.
Proof.
  unfold evaluate. set (rows := working_back _ _ _). clearbody rows.
  destruct andb eqn:passes; [intros [= <-]|discriminate].
  apply andb_prop in passes as [[[posed ends%negb_true_iff]%andb_prop solution]%andb_prop first].
  apply (is_ending_sound x posed) in ends. apply is_posed_sound in posed.
  split; [exact posed|split; [exact ends|intros Vbar limit]].
  assert (same : forall n m, (m <= stock x)%nat -> Vbar n m = Q2R (extended x rows n m)).
  { intros n m within. symmetry.
    exact (solution_is_value posed limit ends _ n m
      (extended_bounded x rows) (extended_solves x rows solution) within). }
  split; [rewrite same by lia; now apply real_eq|].
  apply tables_agree. intros. apply real_k. intros. apply same. lia.
Qed.

(** Vbar in example 4.1, from m = 0. It is only a proposal: [evaluate] tests it. *)
Definition steady_4_1 : list Q :=
  [0; 35 # 34; 2145 # 1156; 3063 # 1156; 64001 # 19652; 75091 # 19652]%Q.

Lemma computed steady x value periods policy :
  is_as_in_paper x = true -> evaluate x steady value periods = Some policy ->
  meets_hypotheses x /\ has_answers x value periods policy.
Proof. eauto using is_as_in_paper_sound, evaluate_sound. Qed.
