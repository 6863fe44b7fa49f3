(** * Only the order of values matters, so natural numbers can stand in for them *)
From EFX Require Export Statement Finiteness.

Global Instance less_dec {value} `{Ordered value} (x y : value) : Decision (x ≺ y).
Proof.
  destruct (less_total x y) as [[| ->]|]; [by left|right; apply less_irreflexive|right].
  intros ?. by apply (less_irreflexive x), (less_transitive x y x).
Qed.

(** Give each set the number of sets that are worth less. *)
Lemma as_numbers {value} `{Ordered value} `{Countable good, !Finite good} (v : gset good → value) :
  ∃ u : gset good → nat, ∀ A B, v A ≺ v B ↔ u A < u B.
Proof.
  destruct (all_sets (good:=good)) as [all complete].
  set (below x (l : list (gset good)) := length (filter (λ C, v C ≺ x) l)).
  assert (∀ A B, v A ≺ v B → below (v A) all < below (v B) all) as rises.
  { intros A B ?.
    enough (∀ l, below (v A) l ≤ below (v B) l ∧ (A ∈ l → below (v A) l < below (v B) l)) as count
      by (by apply count).
    unfold below. induction l as [|C l [? IH]]; [split; [done|by intros ?%elem_of_nil]|].
    pose proof (less_transitive (v C) (v A) (v B)). pose proof (less_irreflexive (v A)).
    rewrite !filter_cons, elem_of_cons. repeat case_decide; simpl; try tauto;
      (split; [lia|intros [<-|?%IH]; (tauto || lia)]). }
  exists (λ A, below (v A) all). intros A B. split; [auto|].
  destruct (less_total (v A) (v B)) as [[| ->]|?%rises]; [done|lia..].
Qed.

(** The ties of a nice cancelable valuation can be broken, with natural numbers as values. *)
Lemma break_ties {value} `{Ordered value} `{Countable good, !Finite good} (v : gset good → value) :
  nice_cancelable v →
  ∃ u : gset good → nat,
    (∀ A B, A ⊆ B → u A ≤ u B) ∧
    (∀ A B g, g ∉ A → g ∉ B → u (A ∪ {[g]}) < u (B ∪ {[g]}) → u A < u B) ∧
    (∀ A B, u A = u B → A = B) ∧
    (∀ A B, v A ≺ v B → u A < u B).
Proof.
  intros (_ & _ & v' & monotone & cancels & no_ties & keeps). destruct (as_numbers v') as [u same].
  exists u. split_and!.
  - intros A B ?%monotone. by rewrite <-Nat.nlt_ge, <-same.
  - intros A B g. rewrite <-!same. apply cancels.
  - intros A B ?. apply dec_stable. intros ?%no_ties.
    destruct (less_total (v' A) (v' B)) as [[?%same|]|?%same]; [lia|done|lia].
  - intros A B ?. by apply same, keeps.
Qed.
