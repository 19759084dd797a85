(** A checker of derivations, and the proof that what it accepts is a contradiction.

    The facts are quoted as formulas over a list of atoms. None of this is trusted: a fact that is
    quoted wrongly is not the fact that was proved, and Coq would refuse it. *)

From Coq Require Import QArith Qabs Qreals Bool.
From Seqalloc Require Export Wholes.
Open Scope R_scope.

Inductive atom := Value (x : R) | Truth (P : Prop).
Inductive term :=
  | Atom (a : nat) | Number (z : Z) | Fraction (z : Z) (p : positive)
  | Plus (t u : term) | Minus (t u : term) | Times (t u : term) | Negative (t : term).
Inductive formula :=
  | Le (t u : term) | Lt (t u : term) | Ge (t u : term) | Gt (t u : term)
  | Eq (t u : term) | Ne (t u : term) | Whole (t : term) | Statement (a : nat)
  | And (f g : formula) | Or (f g : formula) | Implies (f g : formula) | Not (f : formula).

(** [Sum] adds known literals, by their places from the latest. [Breaks] says that a fact is false
    under the latest few. [Cases] splits on whether a term is positive, or not negative. *)
Inductive derivation :=
  | Sum (weights : list (positive * nat))
  | Breaks (fact latest : nat)
  | Cases (t : term) (is_strict : bool) (if_true if_false : derivation).

Definition monomial := list nat.
Definition polynomial := list (monomial * Q).
Definition literal := (polynomial * bool)%type.

Fixpoint inserted (a : nat) (x : monomial) : monomial :=
  match x with b :: rest => if (a <=? b)%nat then a :: x else b :: inserted a rest | [] => [a] end.
Fixpoint alike (x y : monomial) :=
  match x, y with a :: x', b :: y' => (a =? b)%nat && alike x' y' | [], [] => true | _, _ => false end.
Fixpoint with_term x c (p : polynomial) : polynomial :=
  match p with
  | [] => [(x, c)]
  | (y, d) :: rest =>
      if alike x y then (if Qeq_bool (c + d) 0 then rest else (y, Qred (c + d)) :: rest)
      else (y, d) :: with_term x c rest
  end.
(** c x p + rest *)
Fixpoint added (c : Q) (x : monomial) (p rest : polynomial) : polynomial :=
  match p with
  | [] => rest
  | (y, d) :: p' =>
      if Qeq_bool (c * d) 0 then added c x p' rest
      else with_term (fold_right inserted y x) (Qred (c * d)) (added c x p' rest)
  end.
Fixpoint multiplied (p p' : polynomial) : polynomial :=
  match p with [] => [] | (x, c) :: rest => added c x p' (multiplied rest p') end.

Fixpoint expanded (meaning : nat -> polynomial) (t : term) : polynomial :=
  match t with
  | Atom a => meaning a
  | Number z => added (inject_Z z) [] [([], 1%Q)] []
  | Fraction z p => added (z # p) [] [([], 1%Q)] []
  | Plus t u => added 1 [] (expanded meaning u) (expanded meaning t)
  | Minus t u => added (-1) [] (expanded meaning u) (expanded meaning t)
  | Times t u => multiplied (expanded meaning t) (expanded meaning u)
  | Negative t => added (-1) [] (expanded meaning t) []
  end.

Definition absurd (l : literal) := match l with
  | ([], is_strict) => is_strict
  | ([([], c)], _) => negb (Qle_bool 0 c)
  | _ => false
  end.
Definition weighted (w : Q) (l sum : literal) : literal :=
  if Qle_bool w 0 then sum else (added w [] (fst l) (fst sum), snd l || snd sum).
Definition nothing : literal := ([], false).

(** Whether two literals add up to an absurd one, with weights that cancel some monomial. *)
Definition clash (l l' : literal) :=
  match find (fun t => negb (alike (fst t) [])) (fst l) with
  | None => false
  | Some (x, c) => match find (fun t => alike x (fst t)) (fst l') with
    | None => false
    | Some (_, d) => absurd (weighted (Qabs d) l (weighted (Qabs c) l' nothing))
    end
  end.

Section Checker.
  Variables (meanings : list (nat * term)) (wholes : list nat) (facts : list formula).

  Definition meaning_of a :=
    match find (fun pair => (fst pair =? a)%nat) meanings with Some (_, t) => t | None => Atom a end.
  Definition normal := expanded (fun a => expanded (fun b => [([b], 1%Q)]) (meaning_of a)).
  Definition is_whole (p : polynomial) :=
    forallb (fun t => Pos.eqb (Qden (snd t)) 1 && forallb (fun a => existsb (Nat.eqb a) wholes) (fst t)) p.
  Definition opposite (l : literal) : literal :=
    if is_whole (fst l) && negb (snd l) then (added (-1) [] (fst l) [([], (-1)%Q)], false)
    else (added (-1) [] (fst l) [], negb (snd l)).
  Definition refuted known t u is_strict :=
    let l := (normal (Minus u t), is_strict) in absurd l || existsb (clash l) known.

  (** Whether the known literals show that a formula is false; or true, if that is [wanted]. *)
  Fixpoint shown (known : list literal) (f : formula) (wanted : bool) : bool :=
    let le t u (wanted : bool) := if wanted then refuted known u t true else refuted known t u false in
    let eq t u (wanted : bool) := if wanted then le t u true && le u t true else le t u false || le u t false in
    match f with
    | Le t u => le t u wanted
    | Ge t u => le u t wanted
    | Lt t u => le u t (negb wanted)
    | Gt t u => le t u (negb wanted)
    | Eq t u => eq t u wanted
    | Ne t u => eq t u (negb wanted)
    | Whole t => wanted && is_whole (normal t)
    | Statement a => le (Atom a) (Number 0) (negb wanted)
    | And f g => (if wanted then andb else orb) (shown known f wanted) (shown known g wanted)
    | Or f g => (if wanted then orb else andb) (shown known f wanted) (shown known g wanted)
    | Implies f g => (if wanted then orb else andb) (shown known f (negb wanted)) (shown known g wanted)
    | Not f => shown known f (negb wanted)
    end.

  Fixpoint accepts (known : list literal) (d : derivation) : bool :=
    match d with
    | Sum weights =>
        absurd (fold_right (fun w => weighted (Zpos (fst w) # 1) (nth (snd w) known nothing)) nothing weights)
    | Breaks fact latest =>
        match nth_error facts fact with Some f => shown (firstn latest known) f false | None => false end
    | Cases t is_strict if_true if_false =>
        let l := (normal t, is_strict) in accepts (l :: known) if_true && accepts (opposite l :: known) if_false
    end.
End Checker.

Section Meaning.
  Variable atoms : list atom.

  Definition number a := match nth a atoms (Value 0) with Value x => x | Truth P => if decide P then 1 else 0 end.
  Definition truth a := match nth a atoms (Value 0) with Value x => 0 < x | Truth P => P end.
  Fixpoint value (t : term) : R := match t with
    | Atom a => number a | Number z => IZR z | Fraction z p => IZR z / IZR (Zpos p)
    | Plus t u => value t + value u | Minus t u => value t - value u
    | Times t u => value t * value u | Negative t => - value t
    end.
  Fixpoint holds (f : formula) : Prop := match f with
    | Le t u => value t <= value u | Lt t u => value t < value u
    | Ge t u => value t >= value u | Gt t u => value t > value u
    | Eq t u => value t = value u | Ne t u => value t <> value u
    | Whole t => whole (value t) | Statement a => truth a
    | And f g => holds f /\ holds g | Or f g => holds f \/ holds g
    | Implies f g => holds f -> holds g | Not f => ~ holds f
    end.

  Fixpoint product (x : monomial) := match x with [] => 1 | a :: rest => number a * product rest end.
  Fixpoint worth (p : polynomial) := match p with [] => 0 | (x, c) :: rest => Q2R c * product x + worth rest end.
  Definition is_true (l : literal) := if snd l then 0 < worth (fst l) else 0 <= worth (fst l).

  Lemma product_merged x y : product (fold_right inserted y x) = product x * product y.
  Proof.
    induction x as [|a x IH]; simpl; [ring|]. rewrite Rmult_assoc, <- IH.
    induction (fold_right inserted y x) as [|b z IH']  in |- *; simpl; [ring|].
    destruct (a <=? b)%nat; simpl; [|rewrite IH']; ring.
  Qed.

  Lemma alike_same x : forall y, alike x y = true -> x = y.
  Proof.
    induction x; intros [|b y]; simpl; try easy.
    intros [same%Nat.eqb_eq rest]%andb_prop. f_equal; auto.
  Qed.

  Lemma Q2R_Z z : Q2R (z # 1) = IZR z. Proof. unfold Q2R. simpl. lra. Qed.
  Lemma Q2R_red c : Q2R (Qred c) = Q2R c. Proof. apply Qeq_eqR, Qred_correct. Qed.
  Lemma Q2R_zero c : Qeq_bool c 0 = true -> Q2R c = 0.
  Proof. intros zero%Qeq_bool_eq%Qeq_eqR. now rewrite Q2R_Z in zero. Qed.
  Lemma Q2R_above c d : Qle_bool c d = false -> Q2R d < Q2R c.
  Proof. intros no. apply Qlt_Rlt, Qnot_le_lt. intros yes%Qle_bool_iff. congruence. Qed.

  Lemma worth_with x c p : worth (with_term x c p) = Q2R c * product x + worth p.
  Proof.
    induction p as [|[y d] p IH]; cbn [with_term]; [reflexivity|].
    destruct (alike x y) eqn:same; [apply alike_same in same as ->|simpl; lra].
    destruct Qeq_bool eqn:zero; cbn [worth]; [|rewrite Q2R_red, Q2R_plus; ring].
    apply Q2R_zero in zero. rewrite Q2R_plus in zero. nra.
  Qed.

  Lemma worth_added c x p rest : worth (added c x p rest) = Q2R c * product x * worth p + worth rest.
  Proof.
    induction p as [|[y d] p IH]; cbn [added worth]; [ring|]. destruct Qeq_bool eqn:zero.
    - apply Q2R_zero in zero. rewrite Q2R_mult in zero. apply Rmult_integral in zero as [zero|zero].
      all: rewrite IH, zero; ring.
    - rewrite worth_with, IH, Q2R_red, Q2R_mult, product_merged. ring.
  Qed.

  Lemma worth_expanded meaning t :
    (forall a, worth (meaning a) = number a) -> worth (expanded meaning t) = value t.
  Proof.
    intros right. induction t as [| | |t IH u IH'|t IH u IH'|t IH u IH'|t IH]; cbn [expanded value].
    all: unfold inject_Z; rewrite ?worth_added, <- ?IH, <- ?IH'; cbn [worth product]; rewrite ?Q2R_Z.
    all: auto; try ring.
    - unfold Q2R, Rdiv. simpl. ring.
    - induction (expanded meaning t) as [|[x c] p IHp] in |- *; simpl; [|rewrite worth_added, IHp]; ring.
  Qed.

  Lemma absurd_false l : absurd l = true -> ~ is_true l.
  Proof.
    unfold is_true. destruct l as [[|[[|] c] [|]] is_strict]; simpl; try easy; [intros ->; lra|].
    intros below%negb_true_iff%Q2R_above. rewrite Q2R_Z in below. destruct is_strict; lra.
  Qed.

  Lemma weighted_true w l sum : is_true l -> is_true sum -> is_true (weighted w l sum).
  Proof.
    unfold weighted, is_true. destruct Qle_bool eqn:positive; [auto|].
    apply Q2R_above in positive. rewrite Q2R_Z in positive. simpl. rewrite worth_added. simpl.
    destruct (snd l), (snd sum); simpl; nra.
  Qed.

  Lemma nothing_true : is_true nothing. Proof. apply Rle_refl. Qed.

  Variables (meanings : list (nat * term)) (wholes : list nat) (facts : list formula).
  Hypothesis meant : forall pair, In pair meanings -> number (fst pair) = value (snd pair).
  Hypothesis are_whole : forall a, In a wholes -> whole (number a).
  Hypothesis proved : forall f, In f facts -> holds f.

  Lemma worth_normal t : worth (normal meanings t) = value t.
  Proof.
    apply worth_expanded. intros a. rewrite worth_expanded by (intros; simpl; rewrite Q2R_Z; ring).
    unfold meaning_of. destruct find as [[b u]|] eqn:found; [|reflexivity].
    apply find_some in found as [listed <-%Nat.eqb_eq]. symmetry. exact (meant _ listed).
  Qed.

  Lemma is_whole_right p : is_whole wholes p = true -> whole (worth p).
  Proof.
    induction p as [|[x [z [d|d|]]] p IH]; simpl; [intros; whole|easy|easy|].
    intros [factors rest%IH]%andb_prop. rewrite Q2R_Z.
    enough (whole (product x)) by whole. induction x as [|a x IHx]; simpl in *; [whole|].
    apply andb_prop in factors as [(b & listed & ->%Nat.eqb_eq)%existsb_exists others].
    apply whole_times; [exact (are_whole b listed)|auto].
  Qed.

  Lemma one_case l : is_true l \/ is_true (opposite wholes l).
  Proof.
    unfold opposite, is_true. destruct (is_whole wholes (fst l)) eqn:integral, (snd l); simpl.
    all: rewrite worth_added; simpl; rewrite !Q2R_Z; try lra.
    pose proof (whole_gap _ 0 (is_whole_right _ integral) (whole_IZR 0)). lra.
  Qed.

  Lemma refuted_right known t u is_strict : Forall is_true known -> refuted meanings known t u is_strict = true ->
    if is_strict then value u <= value t else value u < value t.
  Proof.
    intros all refutation. enough (no : ~ is_true (normal meanings (Minus u t), is_strict)).
    { unfold is_true in no. cbn [fst snd] in no. rewrite worth_normal in no. destruct is_strict; simpl in no; lra. }
    apply orb_prop in refutation as [plain|(l & listed & clashes)%existsb_exists]; [now apply absurd_false|].
    intros own. rewrite Forall_forall in all. unfold clash in clashes.
    destruct find as [[x c]|]; [|easy]. destruct find as [[y d]|]; [|easy].
    apply (absurd_false _ clashes). auto using weighted_true, nothing_true.
  Qed.

  Lemma truth_positive a : truth a <-> 0 < number a.
  Proof. unfold truth, number. destruct nth; [|destruct decide]; intuition lra. Qed.

  Lemma shown_right known f : Forall is_true known -> forall wanted,
    shown meanings wholes known f wanted = true -> if wanted then holds f else ~ holds f.
  Proof.
    intros all. induction f as [| | | | | |t|a|f IH g IH'|f IH g IH'|f IH g IH'|f IH]; intros [|].
    all: cbn [shown holds negb]; rewrite ?andb_true_iff, ?orb_true_iff, ?truth_positive.
    all: try (pose proof (IH true); pose proof (IH false)); try (pose proof (IH' true); pose proof (IH' false)).
    all: try (cbv iota in *; clear - H H0 H1 H2; tauto); try (cbv iota in *; tauto).
    all: intros found; decompose [and or] found; try discriminate.
    all: repeat match goal with no : refuted _ _ _ _ _ = true |- _ => apply (refuted_right _ _ _ _ all) in no end.
    all: cbn [value] in *; try lra.
    rewrite <- worth_normal. now apply is_whole_right.
  Qed.

  Lemma accepts_right d : forall known, Forall is_true known -> accepts meanings wholes facts known d <> true.
  Proof.
    induction d as [weights|fact latest|t is_strict yes IH no IH']; intros known all; cbn [accepts].
    - intros sum. apply (absurd_false _ sum). clear sum. induction weights; simpl; [apply nothing_true|].
      apply weighted_true; [|assumption]. rewrite Forall_forall in all.
      destruct (nth_in_or_default (snd a) known nothing) as [| ->]; auto using nothing_true.
    - destruct nth_error as [f|] eqn:listed; [|easy]. intros broken.
      rewrite <- (firstn_skipn latest known) in all. apply Forall_app in all as [recent _].
      apply (shown_right _ f recent false broken), proved, (nth_error_In _ _ listed).
    - intros [a b]%andb_prop. destruct (one_case (normal meanings t, is_strict)).
      + revert a. apply IH. auto.
      + revert b. apply IH'. auto.
  Qed.
End Meaning.

(** Each piece of data comes with its proof, which keeps a script's size linear in their number. *)
Inductive meant atoms := Means a t (_ : number atoms a = value atoms t).
Inductive integral atoms := Is_whole a (_ : whole (number atoms a)).
Inductive proved atoms := Fact f (_ : holds atoms f).
Definition meaning_in atoms (x : meant atoms) := let (a, t, _) := x in (a, t).
Definition whole_in atoms (x : integral atoms) := let (a, _) := x in a.
Definition fact_in atoms (x : proved atoms) := let (f, _) := x in f.

Theorem contradiction atoms meanings wholes facts d data :
  data = (map (meaning_in atoms) meanings, map (whole_in atoms) wholes, map (fact_in atoms) facts) ->
  accepts (fst (fst data)) (snd (fst data)) (snd data) [] d = true -> False.
Proof.
  intros ->. apply (accepts_right atoms); [..|constructor].
  all: now intros ? ([] & <- & _)%in_map_iff.
Qed.

Ltac check := [> lazy [map meaning_in whole_in fact_in]; reflexivity | vm_compute; reflexivity].

(** To compare a quoted fact with the fact itself, unquote it first. *)
Strategy expand [number truth value holds nth].
