(** * Words: envy, safe sets and cores

    From here up to Progress.v, ties are broken already, values are natural numbers, and the agents are the numbers
    from 1 to n. Main.v derives the statement from that. *)
From EFX Require Export Finiteness.

Class Goods := {
  good : Type;
  good_equality :> EqDecision good;
  good_countable :> Countable good;
  good_finite :> Finite good;
}.
Notation goods := (gset good).

(** Agent [i] has the valuation [u i]. She comes before [j] in the order if [rank i < rank j]. *)
Class Agents `{Goods} := {
  n : nat;
  u : nat → goods → nat;
  rank : nat → nat;
  three_or_more : 3 ≤ n;
  monotone i A B : A ⊆ B → u i A ≤ u i B;
  cancel_good i A B g : g ∉ A → g ∉ B → u i (A ∪ {[g]}) < u i (B ∪ {[g]}) → u i A < u i B;
  no_ties i A B : u i A = u i B → A = B;
  ranks_differ : distinct n rank;
}.
Notation agent i := (1 ≤ i ≤ n).
Notation envies X i A := (u i (X i%nat) < u i A) (only parsing).

(** [give a A X] is X, except that agent [a] holds [A]. *)
Notation give := (update (A:=nat) (B:=goods)).

Section words.
  Context `{Agents}.
  Implicit Types (X Y : nat → goods) (A B C R Z : goods) (g : good).

  Definition envied X A := ∃ i, agent i ∧ envies X i A.

  (** While she holds [own], agent [i] does not strongly envy [A]. *)
  Definition tolerates i own A := ∀ g, g ∈ A → u i (A ∖ {[g]}) ≤ u i own.

  Definition safe X A := ∀ i, agent i → tolerates i (X i) A.

  Definition disjoint X := ∀ i, agent i → ∀ j, agent j → ∀ g, g ∈ X i → g ∈ X j → i = j.

  Definition efx X := disjoint X ∧ ∀ j, agent j → safe X (X j).

  Definition pool X : goods := filter (λ g, ∀ i, agent i → g ∉ X i) (fin_to_set good).

  Definition core X A Z := Z ⊆ A ∧ safe X Z ∧ envied X Z.

  Global Instance envied_dec X A : Decision (envied X A) := some_in_range_dec _ _.

  Lemma in_pool X g : g ∈ pool X ↔ ∀ i, agent i → g ∉ X i.
  Proof. unfold pool. rewrite elem_of_filter. pose proof (elem_of_fin_to_set (C:=goods) g). tauto. Qed.

  (** Adding the same goods to two sets does not change how they compare. *)
  Lemma add_same i A B R : A ## R → B ## R → u i A ≤ u i B ↔ u i (A ∪ R) ≤ u i (B ∪ R).
  Proof.
    assert (∀ A B, A ## R → B ## R → u i A ≤ u i B → u i (A ∪ R) ≤ u i (B ∪ R)) as add.
    { clear A B. intros A B. induction R as [|g R ? IH] using set_ind_L; [by rewrite !(right_id_L ∅ (∪))|].
      intros ? ? le. rewrite (comm_L (∪) {[g]}), !(assoc_L (∪)). apply Nat.nlt_ge. intros lt.
      apply cancel_good in lt; [|clear IH; set_solver..]. apply IH in le; [lia|clear IH; set_solver..]. }
    intros ? ?. split; [by apply add|]. intros ?. apply Nat.nlt_ge. intros ?.
    assert (A ∪ R = B ∪ R) by (apply (no_ties i), Nat.le_antisymm; auto with lia).
    assert (A = B) as -> by (clear add; set_solver). lia.
  Qed.

  Lemma more_is_better i A B g : g ∈ B → g ∉ A → u i A < u i (A ∪ B).
  Proof.
    intros ? ?. apply Nat.le_neq. split; [apply monotone|intros ?%no_ties]; set_solver.
  Qed.

  Lemma tolerates_worse i own A : u i A ≤ u i own → tolerates i own A.
  Proof. intros ? g _. etrans; [|done]. apply monotone. set_solver. Qed.

  Lemma tolerates_richer i own own' A : tolerates i own A → u i own ≤ u i own' → tolerates i own' A.
  Proof. intros before ? g ?%before. lia. Qed.

  Lemma safe_part X A Z : safe X A → Z ⊆ A → safe X Z.
  Proof.
    intros whole part i ? g ?. etrans; [|apply (whole i); [done|by apply part]].
    by apply monotone, difference_mono_r.
  Qed.

  Lemma envy_of_part X i A Z : Z ⊆ A → envies X i Z → envies X i A.
  Proof. intros ?%(monotone i). lia. Qed.

  (** Every envied set has a core: take a minimal envied subset. *)
  Lemma core_exists X A : envied X A → ∃ Z, core X A Z.
  Proof.
    intros (Z & ? & ? & minimal)%(minimal_part (envied X)). exists Z. split_and!; [done| |done].
    intros i ? g ?. apply Nat.nlt_ge. intros ?. apply (minimal g); [done|]. by exists i.
  Qed.
End words.
