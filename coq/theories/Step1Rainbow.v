(** * Step 1, first part: a cycle of champions with a different good on each edge is progress *)
From EFX Require Export Step0FreeEdge.

Section rainbow.
  Context `{Stuck e w}.

  (** Each of p 2, ..., p k champions the agent before her, for the goods c 1, ..., c (k - 1). *)
  Record line (k : nat) (p : nat → nat) (c : nat → good) : Prop := {
    line_agents t : 1 ≤ t ≤ k → agent (p t);
    line_distinct : distinct k p;
    line_goods t : 1 ≤ t < k → c t ∈ pool X;
    line_colours : distinct (k - 1) c;
    line_edges t : 1 ≤ t < k → champions (p (t + 1)) (p t) (c t);
  }.

  Lemma line_extend k p c a g :
    1 ≤ k → line k p c → agent a → g ∈ pool X → champions a (p k) g →
    (∀ t, 1 ≤ t ≤ k → p t ≠ a) → (∀ t, 1 ≤ t < k → c t ≠ g) → line (k + 1) (update (k + 1) a p) (update k g c).
  Proof.
    intros ? [] ? ? ? ? ?. split.
    - intros t ?. unfold update. case_decide; auto with lia.
    - by apply distinct_extend.
    - intros t ?. unfold update. case_decide; auto with lia.
    - replace (k + 1 - 1) with (k - 1 + 1) by lia. replace k with (k - 1 + 1) at 2 by lia.
      apply distinct_extend; auto with lia.
    - intros t ?. unfold update. repeat case_decide; subst; auto with lia.
  Qed.

  (** The cores of different agents for different goods are disjoint. *)
  Lemma cores_apart c c' j j' g :
    c ∈ pool X → c' ∈ pool X → agent j → agent j' → g ∈ K c j → g ∈ K c' j' → j = j' ∨ c = c'.
  Proof.
    intros ? ? ? ? [held| ->]%in_core [held'|same]%in_core; try done.
    - left. by apply (one_holder g).
    - subst g. by destruct (h_not_held c') with j.
    - by destruct (h_not_held c) with j'.
    - by right.
  Qed.

  Lemma core_and_bundle c j y g : c ∈ pool X → agent j → agent y → g ∈ K c j → g ∈ X y → y = j.
  Proof.
    intros ? ? ? [held| ->]%in_core ?; try done.
    - by apply (one_holder g).
    - by destruct (h_not_held c) with y.
  Qed.

  (** A line from e to w is closed by the free edge. *)
  Lemma line_to_w k p c : 2 ≤ k → line k p c → p 1 = e → p k = w → False.
  Proof.
    intros ? [agents different free colours edges] starts ends.
    destruct (positions k p different) as (d & found & sound).
    assert (∀ x, 1 ≤ d x → d x ≤ k ∧ p (d x) = x) as placed by (intros x; destruct (sound x); lia).
    apply (free_edge d (λ x, K (c (d x - 1)) (p (d x - 1))) (p 2)); rewrite <-?ends, ?found; auto with lia.
    - intros x ?. split; [intros one; destruct (placed x); [lia|congruence]|intros ->; rewrite <-starts; auto with lia].
    - intros x ? ?. destruct (placed x); [lia|]. destruct (decide (d x = 2)); [left; congruence|lia].
    - intros x ? ?. destruct (placed x) as [? here]; [lia|]. split; [apply core_safe; auto with lia|].
      specialize (edges (d x - 1)). replace (d x - 1 + 1) with (d x) in edges by lia. rewrite here in edges. lia.
    - intros x y g ? ? ? ? in_x in_y. destruct (placed x), (placed y); [lia..|].
      enough (d x - 1 = d y - 1) by (assert (d x = d y) by lia; congruence).
      eapply cores_apart in in_x as [|]; [symmetry; apply different|symmetry; apply colours|..|exact in_y];
        auto with lia.
    - intros x y g ? ? ? in_x ?. destruct (placed x); [lia|].
      apply (core_and_bundle _ _ y) in in_x as ->; auto with lia. rewrite found; lia.
    - rewrite ends. simpl. rewrite starts. intros is_calm. apply is_calm, free. lia.
  Qed.

  (** A line whose last agent is championed by an earlier one, for a new good, holds a cycle. All on it gain. *)
  Lemma line_to_itself k p c s g :
    line k p c → 1 ≤ s ≤ k → p s ≠ w → g ∈ pool X → champions (p s) (p k) g → (∀ t, 1 ≤ t < k → c t ≠ g) → False.
  Proof.
    intros [agents different free colours edges] ? ? ? ? new.
    destruct (positions k p different) as (d & found & sound).
    assert (∀ x, s ≤ d x → d x ≤ k ∧ p (d x) = x) as placed by (intros x; destruct (sound x); lia).
    set (c' := update k g c). set (from x := if decide (d x = s) then k else d x - 1).
    assert (distinct k c') as colours'.
    { unfold c'. replace k with (k - 1 + 1) by lia. apply distinct_extend; auto with lia. }
    assert (∀ x, s ≤ d x → s ≤ from x ≤ k ∧ c' (from x) ∈ pool X ∧ champions x (p (from x)) (c' (from x))) as wants.
    { intros x ?. destruct (placed x) as [? here]; [done|]. unfold from, c'. case_decide.
      - rewrite update_at. split_and!; [lia..|done|congruence].
      - rewrite update_elsewhere by lia. split_and!; auto with lia.
        specialize (edges (d x - 1)). replace (d x - 1 + 1) with (d x) in edges by lia. rewrite here in edges. lia. }
    apply no_progress, (move X w (λ x, if decide (s ≤ d x) then K (c' (from x)) (p (from x)) else X x) (p s)); auto.
    - intros x ? y ? g'. case_decide as x_moves; case_decide as y_moves; intros in_x in_y.
      + destruct (wants x) as (? & ? & _), (wants y) as (? & ? & _), (placed x), (placed y); [done..|].
        assert (from x = from y) as same.
        { eapply cores_apart in in_y as [|]; [apply different|apply colours'|..|exact in_x]; auto with lia. }
        enough (d x = d y) by congruence. revert same. unfold from. repeat case_decide; lia.
      + destruct (wants x) as (? & ? & _); [done|].
        apply (core_and_bundle _ _ y) in in_x as ->; auto with lia. rewrite found in y_moves; lia.
      + destruct (wants y) as (? & ? & _); [done|].
        apply (core_and_bundle _ _ x) in in_y as ->; auto with lia. rewrite found in x_moves; lia.
      + by apply (one_holder g').
    - intros y ?. case_decide; [|by apply bundle_safe].
      destruct (wants y) as (? & ? & _); [done|]. apply core_safe; auto with lia.
    - rewrite decide_True; [apply wants|]; rewrite found; lia.
    - intros x ?. left. case_decide; [|done]. by apply Nat.lt_le_incl, wants.
  Qed.

  (** The graph has the agents other than w as vertices. The edges of w are drawn as if they left e. *)
  Definition vertex a := agent a ∧ a ≠ w.
  Definition edge g a b := g ∈ pool X ∧ vertex a ∧ vertex b ∧ (champions a b g ∨ a = e ∧ champions w b g).

  (** The graph has no cycle without a repeated colour. For say that each vertex [q i], for [i] in a group, is entered
      from within the group, by an edge of its own colour [col i]. Follow these edges backwards, from e if she is in
      the group. The line must come back to itself, or reach w. *)
  Lemma rainbow (G : nat → Prop) (q : nat → nat) (col : nat → good) start :
    G start → (∀ i j, G i → G j → col i = col j → i = j) → (∀ i, G i → ∃ j, G j ∧ edge (col i) (q j) (q i)) → False.
  Proof.
    intros ? colours entered.
    assert (∀ i, G i → vertex (q i)) as vertices by (by intros i (j & _ & _ & _ & ? & _)%entered).
    enough (∀ start, G start → (∀ j, G j → q j = e → q start = e) → False) as follow.
    { apply (follow start); [done|]. intros j ? ?. by destruct (follow j). }
    clear dependent start. intros start ? from_e.
    enough (∀ k, 1 ≤ k → ∃ p c, line k p c ∧ p 1 = q start ∧ (∃ i, G i ∧ p k = q i) ∧
                                ∀ t, 1 ≤ t < k → ∃ i, G i ∧ p t = q i ∧ c t = col i) as endless.
    { destruct (endless (n + 1)) as (p & c & [] & _); [lia|].
      assert (n + 1 ≤ n) by (by apply (pigeonhole _ _ p)). lia. }
    apply Nat.le_ind; [by intros ? ? ->| |].
    { exists (λ _, q start), (λ _, col start). split_and!; [split; try (repeat intro; lia)|done|eauto|lia].
      intros. by apply vertices. }
    intros k ? (p & c & is_line & starts & (i & ? & ends) & earlier).
    destruct (entered i) as (j & ? & ? & [] & _ & champion); [done|]. rewrite <-ends in champion.
    assert (∀ t, 1 ≤ t < k → c t ≠ col i).
    { intros t ? ?. destruct (earlier t) as (i' & ? & ? & ?); [done|].
      assert (i' = i) by (apply colours; congruence). assert (t = k) by (apply is_line; congruence || lia). lia. }
    destruct champion as [champion|[? champion]].
    - exists (update (k + 1) (q j) p), (update k (col i) c). replace (S k) with (k + 1) by lia. split_and!.
      + apply line_extend; try done. intros s ? met. rewrite <-met in *. by apply (line_to_itself k p c s (col i)).
      + by rewrite update_elsewhere by lia.
      + rewrite update_at. eauto.
      + intros t ?. rewrite (update_elsewhere (k + 1)) by lia. unfold update. case_decide; subst; eauto with lia.
    - destruct (line_to_w (k + 1) (update (k + 1) w p) (update k (col i) c)); [lia| | |apply update_at].
      + apply line_extend; auto using w_agent. intros t ?. destruct (decide (t = k)) as [->|].
        * rewrite ends. by apply vertices.
        * destruct (earlier t) as (i' & ? & -> & _); [lia|]. by apply vertices.
      + rewrite update_elsewhere, starts by lia. eauto.
  Qed.
End rainbow.
