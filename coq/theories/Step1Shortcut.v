(** * Step 1, last part: the shortcut across the ring *)
From EFX Require Export Walks.

Section shortcut.
  Context `{Ring}.

  (** It is progress if a safe part Z of X_l + B_m is envied by an agent up to m or above l. She takes Z, and
      walk(l, a) follows. *)
  Lemma shortcut h a l m Z :
    h ∈ pool X → 1 ≤ m ≤ l → l < n → agent a → a ≤ m ∨ l < a → (calm 1 n → l ≠ 1) →
    Z ⊆ X l ∪ bottom h m → safe X Z → envies X a Z → False.
  Proof.
    intros ? ? ? ? outside not_1 ? ? ?. destruct (offers_exist h l m) as (P & edge_of & dealt); [done|lia..|].
    destruct outside.
    { (* The walk ends before it needs the free edge. *)
      make_move dealt (give a Z (walk P l a X)) a. }
    destruct (decide (a < n ∧ envies X 1 (P (n - 1)))) as [[? ?]|through_n].
    { (* Agent 1 takes the core of n - 1 herself, and n stays put. *)
      make_move dealt (give a Z (give 1 (P (n - 1)) (give n (X n) (walk P l a X)))) a. }
    (* The line is 1, ..., l, a, ..., n. *)
    apply (free_edge (λ x, if decide (x ≤ l ∨ a ≤ x) then x else 0) (give a Z (λ x, P (x - 1)))
                     (if decide (l = 1) then a else 2)); try (intros; repeat case_decide; lia).
    - intros x ?. case_decide; [intros ?|lia]. split; [check_safe dealt|each_set; no_worse dealt x].
    - intros x y g ? ?. forget_values.
      each_set; intros ? ? in_x in_y; try lia; locate dealt in_x; locate dealt in_y; lia.
    - intros x y g ? ?. forget_values.
      each_set; intros ? in_x in_y; try lia; locate dealt in_x; locate dealt in_y; lia.
    - intros is_calm. specialize (not_1 is_calm). rewrite decide_False, update_elsewhere by lia.
      destruct (offer_core dealt (2 - 1)) as (g & ? & -> & _); [lia|]. by apply is_calm.
  Qed.

  (** Nobody but n is envied. *)
  Lemma unenvied l : 1 ≤ l < n → ¬ envied X (X l).
  Proof.
    intros ? is_envied. destruct pool_good as [h ?]. pose proof is_envied as (a & ? & ?).
    apply (shortcut h a l l (X l)); auto using bundle_safe with lia; [|apply union_subseteq_l].
    intros is_calm. destruct (calm_unenvied _ _ is_calm l); [lia|done].
  Qed.
End shortcut.
