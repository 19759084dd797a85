(** Limits pass through everything that (3') and (4') are made of. *)

From Seqalloc Require Export Finite.

Lemma cv_constant c : Un_cv (fun _ => c) c.
Proof. intros e positive. exists O. intros. rewrite R_dist_eq. exact positive. Qed.

Lemma cv_scaled c u l : Un_cv u l -> Un_cv (fun L => c * u L) (c * l).
Proof. apply CV_mult, cv_constant. Qed.

Lemma cv_later u l : Un_cv u l -> Un_cv (fun L => u (S L)) l.
Proof.
  intros cv e positive. destruct (cv e positive) as [N near].
  exists N. intros. apply near. lia.
Qed.

Lemma cv_earlier u l : Un_cv (fun L => u (S L)) l -> Un_cv u l.
Proof.
  intros cv e positive. destruct (cv e positive) as [N near].
  exists (S N). intros [|L] late; [|apply near]; lia.
Qed.

Lemma cv_squeezed u l error c :
  Un_cv error 0 -> (forall L, l - error L * c <= u L <= l + error L * c) -> Un_cv u l.
Proof.
  intros vanishes between e positive.
  destruct (cv_scaled c _ _ vanishes e positive) as [N near].
  exists N. intros L late. specialize (near L late). specialize (between L).
  apply Rabs_def2 in near. apply Rabs_def1; lra.
Qed.

Lemma cv_max u v a b : Un_cv u a -> Un_cv v b -> Un_cv (fun L => Rmax (u L) (v L)) (Rmax a b).
Proof.
  intros cv_u cv_v e positive.
  destruct (cv_u e positive) as [N near_a], (cv_v e positive) as [N' near_b].
  exists (N + N')%nat. intros L late.
  destruct (Rabs_def2 _ _ (near_a L ltac:(lia))), (Rabs_def2 _ _ (near_b L ltac:(lia))).
  apply Rabs_def1; unfold Rmax; repeat destruct Rle_dec; lra.
Qed.

Lemma cv_maximum m f limit :
  (forall j, (j <= m)%nat -> Un_cv (fun L => f L j) (limit j)) ->
  Un_cv (fun L => maximum m (f L)) (maximum m limit).
Proof. induction m; intros cv; simpl; auto using cv_max. Qed.

Lemma cv_total count f limit :
  (forall i, Un_cv (fun L => f L i) (limit i)) ->
  Un_cv (fun L => total count (f L)) (total count limit).
Proof. intros cv. induction count; simpl; auto using cv_constant, CV_plus. Qed.

Lemma cv_V d q W limit n m i :
  (forall x, (x <= m)%nat -> Un_cv (fun L => W L (S n) x) (limit (S n) x)) ->
  Un_cv (fun L => V d q (W L) n m i) (V d q limit n m i).
Proof.
  intros cv. apply cv_maximum. intros j _.
  apply CV_plus; [apply cv_constant|apply cv_scaled, cv; lia].
Qed.

Lemma cv_average d q W limit n m :
  (forall x, Un_cv (fun L => W L (S n) x) (limit (S n) x)) ->
  Un_cv (fun L => average d q (W L) n m) (average d q limit n m).
Proof.
  intros cv. apply CV_plus; [apply cv_scaled, cv_scaled, cv|].
  apply cv_total. intros i. apply cv_scaled, cv_V. auto.
Qed.
