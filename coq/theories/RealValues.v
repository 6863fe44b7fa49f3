(** * Real values

    Coq's library builds the real numbers on axioms. The results of this file depend on those, and no others do. *)
From Coq Require Import Rdefinitions Raxioms RIneq.
From EFX Require Export Corollaries.

Global Instance real_ordered : Ordered R :=
  {| less := Rlt; less_irreflexive := Rlt_irrefl; less_transitive := Rlt_trans; less_total := total_order_T |}.

Section real.
  Context `{Countable good, !Finite good}.

  (** The theorem with the paper's values. *)
  Corollary real_agents n (v : fin n → gset good → R) :
    3 ≤ n → (∀ i, nice_cancelable (v i)) → ∃ X, EFX v X ∧ size (pool X) ≤ n - 3 ∧ ∀ i, ¬ envies v X i (pool X).
  Proof. apply n_minus_3. Qed.

  Definition real_additive (weight : good → R) (A : gset good) : R :=
    foldr (λ g sum, weight g + sum)%R 0%R (elements A).

  Lemma real_additive_union weight A B :
    A ## B → real_additive weight (A ∪ B) = (real_additive weight A + real_additive weight B)%R.
  Proof.
    intros apart. unfold real_additive. trans (foldr (λ g sum, weight g + sum)%R 0%R (elements A ++ elements B)).
    - induction (elements_disj_union A B apart); simpl; [done|congruence|ring|congruence].
    - induction (elements A) as [|g l IH]; simpl; [|rewrite IH]; ring.
  Qed.

  Lemma real_additive_is_nice weight : (∀ g, 0 <= weight g)%R → nice_cancelable (real_additive weight).
  Proof.
    intros ?. apply (nice_if_unchanged _ INR); [split; [apply INR_lt|apply lt_INR]|..].
    - intros A B ->%union_difference_L. apply Rle_not_lt. rewrite real_additive_union by set_solver.
      rewrite <-(Rplus_0_r (real_additive weight A)) at 1. apply Rplus_le_compat_l. unfold real_additive.
      induction (elements (B ∖ A)); simpl; [apply Rle_refl|by apply Rplus_le_le_0_compat].
    - intros A B g ? ?. rewrite !real_additive_union by set_solver.
      split; [apply Rplus_lt_reg_r|apply Rplus_lt_compat_r].
  Qed.

  Corollary real_additive_agents n (weight : fin n → good → R) (v := λ i, real_additive (weight i)) :
    3 ≤ n → (∀ i g, 0 <= weight i g)%R → ∃ X, EFX v X ∧ size (pool X) ≤ n - 3 ∧ ∀ i, ¬ envies v X i (pool X).
  Proof. intros ? ?. apply real_agents; [done|]. intros i. by apply real_additive_is_nice. Qed.
End real.
