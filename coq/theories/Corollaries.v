(** * Three agents, four agents, and additive valuations *)
From EFX Require Export Main.
From EFX Require Import Values.

Section few_agents.
  Context {value} `{Ordered value} `{Countable good, !Finite good}.

  (** Three agents can be given every good. *)
  Corollary three_agents (v : fin 3 → gset good → value) :
    (∀ i, nice_cancelable (v i)) → ∃ X, EFX v X ∧ ∀ g, ∃ i, g ∈ X i.
  Proof.
    intros nice. destruct (n_minus_3 _ _ _ _ _ _ 3 v) as (X & ? & small & _); [done..|]. exists X. split; [done|].
    intros g. apply dec_stable. intros nobody. apply Nat.le_0_r, size_empty_inv in small.
    apply (not_elem_of_empty (C:=gset good) g). rewrite <-small. apply elem_of_filter.
    split; [intros i ?; eauto|apply elem_of_fin_to_set].
  Qed.

  (** Four agents leave at most one good, which nobody envies. This is the paper's main theorem. *)
  Corollary four_agents (v : fin 4 → gset good → value) :
    (∀ i, nice_cancelable (v i)) → ∃ X, EFX v X ∧ size (pool X) ≤ 1 ∧ ∀ i, ¬ envies v X i (pool X).
  Proof. apply (n_minus_3 _ _ _ _ _ _ 4 v). lia. Qed.
End few_agents.

(** A valuation is nice cancelable if adding a good to two sets never changes how they compare, and if there are values
    enough. To break its ties, compare sets by who has the first good in which they differ. *)
Lemma nice_if_unchanged {value} `{Ordered value} `{Countable good, !Finite good}
    (v : gset good → value) (of_nat : nat → value) :
  (∀ a b, of_nat a ≺ of_nat b ↔ a < b) →
  valuation v → (∀ A B g, g ∉ A → g ∉ B → v (A ∪ {[g]}) ≺ v (B ∪ {[g]}) ↔ v A ≺ v B) → nice_cancelable v.
Proof.
  intros embeds monotone unchanged. split_and!; [done|intros A B g ? ?; by apply unchanged|].
  enough (∀ l : list good, ∃ u : gset good → nat,
            (∀ A B, A ⊆ B → ¬ u B < u A) ∧
            (∀ A B g, g ∉ A → g ∉ B → u (A ∪ {[g]}) < u (B ∪ {[g]}) ↔ u A < u B) ∧
            (∀ A B, u A = u B → ∀ g, g ∈ l → g ∈ A ↔ g ∈ B) ∧
            (∀ A B, v A ≺ v B → u A < u B)) as tells_apart.
  { destruct (tells_apart (enum good)) as (u & ? & cancels & no_ties & ?). exists (λ A, of_nat (u A)). split_and!.
    - intros A B. rewrite embeds. auto.
    - intros A B g ? ?. rewrite !embeds. by apply cancels.
    - intros A B different same. apply different, set_eq. intros g. apply no_ties, elem_of_enum.
      pose proof (embeds (u A) (u B)) as up. pose proof (embeds (u B) (u A)) as down. rewrite same in up, down.
      pose proof (less_irreflexive (of_nat (u B))). apply Nat.le_antisymm; apply Nat.nlt_ge; tauto.
    - intros A B. rewrite embeds. auto. }
  induction l as [|x l (u & mono & cancels & no_ties & keeps)].
  - destruct (as_numbers v) as [u same]. exists u. setoid_rewrite <-same.
    split_and!; [done..|by intros ? ? ? ? ?%elem_of_nil|done].
  - exists (λ A, 2 * u A + if decide (x ∈ A) then 1 else 0). split_and!.
    + intros A B part. specialize (mono A B part). specialize (part x). repeat case_decide; tauto || lia.
    + intros A B g not_A not_B. pose proof (cancels A B g not_A not_B). pose proof (cancels B A g not_B not_A).
      clear mono cancels no_ties keeps unchanged embeds. repeat case_decide; try lia; exfalso; set_solver.
    + intros A B same g [->|]%elem_of_cons; [|apply no_ties; [|done]]; repeat case_decide; tauto || lia.
    + intros A B ?%keeps. repeat case_decide; lia.
Qed.

Global Instance nat_ordered : Ordered nat :=
  {| less := lt; less_irreflexive := Nat.lt_irrefl; less_transitive := Nat.lt_trans; less_total := lt_eq_lt_dec |}.

Section additive.
  Context `{Countable good, !Finite good}.

  (** A set is worth the sum of the weights of its goods. *)
  Definition additive (weight : good → nat) (A : gset good) : nat := sum_list_with weight (elements A).

  Lemma additive_union weight A B : A ## B → additive weight (A ∪ B) = additive weight A + additive weight B.
  Proof.
    intros ?. unfold additive. rewrite <-sum_list_with_app.
    induction (elements_disj_union A B); simpl; done || lia.
  Qed.

  Lemma additive_is_nice weight : nice_cancelable (additive weight).
  Proof.
    apply (nice_if_unchanged _ id); [done|..].
    - intros A B ->%union_difference_L. simpl. rewrite additive_union by set_solver. lia.
    - intros A B g ? ?. simpl. rewrite !additive_union by set_solver. lia.
  Qed.

  (** So the hypothesis of the theorem is met, by any table of natural numbers. *)
  Corollary additive_agents n (weight : fin n → good → nat) (v := λ i, additive (weight i)) :
    3 ≤ n → ∃ X, EFX v X ∧ size (pool X) ≤ n - 3 ∧ ∀ i, ¬ envies v X i (pool X).
  Proof. intros ?. apply n_minus_3; [done|]. intros i. apply additive_is_nice. Qed.
End additive.
