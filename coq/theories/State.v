(** * The state that all steps speak of, with its cores, tops and bottoms *)
From EFX Require Export Moves.

(** An EFX allocation X with a large pool, and a core [K g j] of X_j + g for each pool good g and agent j. *)
Class State `{Agents} := {
  X : nat → goods;
  K : good → nat → goods;
  X_efx : efx X;
  large_pool : n - 2 ≤ size (pool X);
  K_core g j : g ∈ pool X → agent j → core X (X j ∪ {[g]}) (K g j);
}.
Notation champions a j g := (envies X a (K g j)) (only parsing).
Notation top h j := (K h j ∖ {[h]}).
Notation bottom h j := (X j ∖ K h j).

Lemma cores_exist `{Agents} X : ∃ K, ∀ g j, g ∈ pool X → agent j → core X (X j ∪ {[g]}) (K g j).
Proof.
  destruct (finite_choice (λ '(g, j), core X (X j ∪ {[g]})) (list_prod (elements (pool X)) (seq 1 n)) ∅) as [K cores].
  - intros [g j] [free%elem_of_list_In%elem_of_elements ?%elem_of_list_In%in_range]%elem_of_list_In%in_prod_iff.
    apply core_exists. exists j. split; [done|]. rewrite in_pool in free.
    apply (more_is_better _ _ _ g); [set_solver|auto].
  - exists (λ g j, K (g, j)). intros g j ? ?. apply (cores (g, j)), elem_of_list_In, in_prod; apply elem_of_list_In.
    + by apply elem_of_elements.
    + by apply in_range.
Qed.

Section state.
  Context `{State}.

  Lemma pool_good : ∃ h, h ∈ pool X.
  Proof. apply size_pos_elem_of. pose proof large_pool. pose proof three_or_more. lia. Qed.

  Lemma bundle_safe j : agent j → safe X (X j).
  Proof. apply X_efx. Qed.

  Lemma one_holder g i j : agent i → agent j → g ∈ X i → g ∈ X j → i = j.
  Proof. intros ? ?. by apply X_efx. Qed.

  Lemma core_safe g j : g ∈ pool X → agent j → safe X (K g j).
  Proof. apply K_core. Qed.

  Lemma champion_exists g j : g ∈ pool X → agent j → ∃ a, agent a ∧ champions a j g.
  Proof. apply K_core. Qed.

  Lemma in_core h j g : h ∈ pool X → agent j → g ∈ K h j → g ∈ X j ∨ g = h.
  Proof. intros ? ? ?%K_core; [set_solver|done..]. Qed.

  (** To see that sets are disjoint, we ask who holds each of their goods in X. The pool counts as agent 0. *)
  Definition owner (g : good) : nat := default 0 (head (filter (λ j, g ∈ X j) (seq 1 n))).

  Lemma owner_spec g : owner g = 0 ∧ g ∈ pool X ∨ agent (owner g) ∧ g ∈ X (owner g).
  Proof.
    unfold owner. pose proof (elem_of_list_filter (λ j, g ∈ X j) (seq 1 n)) as holders.
    destruct (filter _ _) as [|j l]; simpl.
    - left. split; [done|]. apply in_pool. intros i ?%in_range ?. by apply (elem_of_nil i), holders.
    - right. rewrite <-in_range. apply and_comm, holders. left.
  Qed.

  Lemma owner_held g j : agent j → g ∈ X j → owner g = j.
  Proof.
    intros ? ?. destruct (owner_spec g) as [[_ free]|[]]; [|by apply (one_holder g)].
    rewrite in_pool in free. by destruct (free j).
  Qed.

  Lemma owner_pool g : g ∈ pool X → owner g = 0.
  Proof. rewrite in_pool. intros free. destruct (owner_spec g) as [[]|[? []%free]]; done. Qed.

  Section for_one_good.
    Context (h : good) (h_free : h ∈ pool X).

    Lemma h_not_held j : agent j → h ∉ X j.
    Proof. by apply in_pool. Qed.

    Lemma top_part j : agent j → top h j ⊆ X j.
    Proof. intros ? g [[|]%in_core ?]%elem_of_difference; [done|set_solver|done..]. Qed.

    Lemma halves j : agent j → top h j ∪ bottom h j = X j.
    Proof.
      intros is_agent. pose proof (top_part j is_agent). pose proof (h_not_held j is_agent).
      apply set_eq. intros g. destruct (decide (g ∈ K h j)); set_solver.
    Qed.

    Lemma halves_apart j m : agent j → agent m → top h j ## bottom h m.
    Proof.
      intros ? ? g in_top [held not_top]%elem_of_difference.
      assert (j = m) as -> by (apply (one_holder g); try done; by apply (top_part j)).
      by apply elem_of_difference in in_top as [].
    Qed.

    Lemma core_within j : K h j ⊆ top h j ∪ {[h]}.
    Proof. intros g ?. destruct (decide (g = h)); set_solver. Qed.

    (** The core of an unenvied agent holds h. *)
    Lemma core_is_top_and_h j : agent j → ¬ envied X (X j) → K h j = top h j ∪ {[h]}.
    Proof.
      intros ? unenvied. destruct (decide (h ∈ K h j)).
      - apply (anti_symm (⊆)); [apply core_within|set_solver].
      - destruct unenvied. destruct (champion_exists h j) as (a & ? & ?); [done..|].
        exists a. split; [done|]. apply (envy_of_part _ _ _ (K h j)); [|done].
        intros g in_K. by destruct (in_core h j g) as [| ->].
    Qed.

    (** An unenvied agent who does not champion herself values her bottom at least as much as h. *)
    Lemma bottom_beats_h a : agent a → ¬ envied X (X a) → ¬ champions a a h → u a {[h]} ≤ u a (bottom h a).
    Proof.
      intros ? ? ?. apply (add_same _ _ _ (top h a)); [set_solver|by symmetry; apply halves_apart|].
      rewrite !(comm_L (∪) _ (top h a)), halves, <-core_is_top_and_h by done. lia.
    Qed.

    Lemma has_bottom a : agent a → ¬ envied X (X a) → ¬ champions a a h → ∃ g, g ∈ bottom h a.
    Proof.
      intros is_agent unenvied not_own. apply set_choose_L. intros empty.
      pose proof (bottom_beats_h a is_agent unenvied not_own) as beats. rewrite empty in beats.
      assert (u a ∅ < u a (∅ ∪ {[h]})) as more by (apply (more_is_better _ _ _ h); set_solver).
      rewrite (left_id_L ∅ (∪)) in more. lia.
    Qed.

    Lemma own_bottom a j :
      agent a → agent j → champions a j h → ¬ envied X (X a) → ¬ champions a a h → envies X a (top h j ∪ bottom h a).
    Proof.
      intros is_agent ? ? unenvied not_own. pose proof (bottom_beats_h a is_agent unenvied not_own) as beats.
      apply (add_same _ _ _ (top h j)) in beats; [|set_solver|by symmetry; apply halves_apart].
      rewrite !(comm_L (∪) _ (top h j)) in beats. pose proof (monotone a _ _ (core_within j)). lia.
    Qed.

    Lemma same_bottom a j l m : agent j → agent l → agent m →
      u a (top h l) ≤ u a (top h j) ↔ u a (top h l ∪ bottom h m) ≤ u a (top h j ∪ bottom h m).
    Proof. intros. apply add_same; by apply halves_apart. Qed.

    Lemma better_top a j l m :
      agent j → agent l → agent m → champions a j h → ¬ envied X (X l) → ¬ champions a l h →
      envies X a (top h l ∪ bottom h m) → envies X a (top h j ∪ bottom h m).
    Proof.
      intros ? ? ? ? ? not_l ?. enough (u a (top h l ∪ bottom h m) ≤ u a (top h j ∪ bottom h m)) by lia.
      apply same_bottom, (add_same _ _ _ {[h]}); [done..|set_solver|set_solver|].
      rewrite core_is_top_and_h in not_l by done. pose proof (monotone a _ _ (core_within j)). lia.
    Qed.
  End for_one_good.
End state.
