(** The expectation over which target appears, and how one period passes on an error. *)

From Seqalloc Require Export Finite.

Section Expectation.
  Context {d : data} {q : nat -> R} (posed : well_posed d q).

  Definition expect (none : R) (f : nat -> R) :=
    r d 0 * none + total (types d) (fun i => r d i * f i).

  Lemma expect_le x y f g :
    x <= y -> (forall i, is_type d i -> f i <= g i) -> expect x f <= expect y g.
  Proof.
    intros none some. apply Rplus_le_compat; [|apply total_le; intros].
    all: apply Rmult_le_compat_l; [apply posed; lia|auto].
  Qed.

  Lemma expect_constant c : expect c (fun _ => c) = c.
  Proof.
    unfold expect. rewrite total_constant, <- Rmult_plus_distr_r, (r_sums_to_one _ _ posed). ring.
  Qed.

  Lemma expect_linear a x f b y g :
    a * expect x f + b * expect y g = expect (a * x + b * y) (fun i => a * f i + b * g i).
  Proof. unfold expect. rewrite total_linear. ring. Qed.

  Lemma expect_le_plus x y f g c :
    x <= y + c -> (forall i, is_type d i -> f i <= g i + c) -> expect x f <= expect y g + c.
  Proof.
    intros none some.
    enough (1 * expect x f + -1 * expect y g <= c) by lra.
    rewrite expect_linear, <- (expect_constant c).
    apply expect_le; [|intros i typed; specialize (some i typed)]; lra.
  Qed.

  Lemma expect_gain_le a b x y f g m m' :
    a * gain x m <= b * gain y m' ->
    (forall i, is_type d i -> a * gain (f i) m <= b * gain (g i) m') ->
    a * gain (fun z => expect (x z) (fun i => f i z)) m
    <= b * gain (fun z => expect (y z) (fun i => g i z)) m'.
  Proof.
    unfold gain. intros none some.
    assert (spread : forall c u v, c * (u - v) = c * u + - c * v) by (intros; ring).
    rewrite !spread, !expect_linear.
    apply expect_le; [|intros i typed; specialize (some i typed)]; lra.
  Qed.

  Lemma average_le_plus q' W W' n m c :
    (forall x, (x <= m)%nat -> q n * W (S n) x <= q' n * W' (S n) x + c) ->
    average d q W n m <= average d q' W' n m + c.
  Proof.
    intros later. apply expect_le_plus; [auto|intros i _].
    apply maximum_le. intros j affordable.
    pose proof (maximum_ge m (braces d q' W' n m i) j affordable).
    specialize (later (m - j)%nat ltac:(lia)). unfold V, braces in *. lra.
  Qed.

  Lemma average_le q' W W' n m :
    (forall x, q n * W (S n) x <= q' n * W' (S n) x) -> average d q W n m <= average d q' W' n m.
  Proof.
    intros later. rewrite <- Rplus_0_r. apply average_le_plus.
    intros. rewrite Rplus_0_r. apply later.
  Qed.

  Lemma q_times n x y : x <= y -> q n * x <= q n * y.
  Proof. apply Rmult_le_compat_l, posed. Qed.
End Expectation.
