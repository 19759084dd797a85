(** Finite sums and maxima. *)

From Coq Require Export Lia Lra.
From Seqalloc Require Export Model.

Lemma total_le count f g :
  (forall i, (1 <= i <= count)%nat -> f i <= g i) -> total count f <= total count g.
Proof.
  induction count as [|last IH]; intros below; simpl; [lra|].
  apply Rplus_le_compat; [apply IH; intros|]; apply below; lia.
Qed.

Lemma total_eq count f g :
  (forall i, (1 <= i <= count)%nat -> f i = g i) -> total count f = total count g.
Proof. intros same. apply Rle_antisym; apply total_le; intros; rewrite same by lia; lra. Qed.

Lemma total_linear count weight a f b g :
  total count (fun i => weight i * (a * f i + b * g i))
  = a * total count (fun i => weight i * f i) + b * total count (fun i => weight i * g i).
Proof. induction count as [|last IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma total_constant count weight c :
  total count (fun i => weight i * c) = total count weight * c.
Proof. induction count as [|last IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma maximum_ge m f j : (j <= m)%nat -> f j <= maximum m f.
Proof.
  induction 1 as [|m _ IH]; [destruct j; simpl; [lra|apply Rmax_r]|].
  eapply Rle_trans; [apply IH|apply Rmax_l].
Qed.

Lemma maximiser_le m f : (maximiser m f <= m)%nat.
Proof. induction m; simpl; [|destruct Rlt_dec]; lia. Qed.

Lemma maximiser_attains m f : f (maximiser m f) = maximum m f.
Proof.
  induction m; simpl; [reflexivity|].
  destruct Rlt_dec; [rewrite Rmax_right|rewrite Rmax_left]; lra.
Qed.

Lemma maximiser_ge m f j : (j <= m)%nat -> f j <= f (maximiser m f).
Proof. rewrite maximiser_attains. apply maximum_ge. Qed.

Lemma maximiser_first m f j : (j < maximiser m f)%nat -> f j < f (maximiser m f).
Proof.
  induction m as [|m IH]; simpl; [lia|].
  destruct Rlt_dec as [better|]; [|exact IH].
  intros earlier. eapply Rle_lt_trans; [apply maximum_ge|exact better]. lia.
Qed.

Lemma maximum_le m f c : (forall j, (j <= m)%nat -> f j <= c) -> maximum m f <= c.
Proof. intros below. rewrite <- maximiser_attains. apply below, maximiser_le. Qed.

Lemma maximiser_is_smallest m f :
  (maximiser m f <= m)%nat
  /\ (forall j, (j <= m)%nat -> f j <= f (maximiser m f))
  /\ (forall j, (j < maximiser m f)%nat -> f j < f (maximiser m f))
  /\ maximum m f = f (maximiser m f).
Proof. auto using maximiser_le, maximiser_ge, maximiser_first, eq_sym, maximiser_attains. Qed.
