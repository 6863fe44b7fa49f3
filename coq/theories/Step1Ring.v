(** * Step 1, third part: we call each agent by her number on the ring *)
From EFX Require Export Step1Graph.

(** A stuck state in which e is 1 and w is n. Only j + 1 champions j < n, except that 1 may champion n - 1. *)
Class Ring `{State} : Prop := {
  ring_stuck :> Stuck 1 n;
  ring_edge g a j : g ∈ pool X → agent a → 1 ≤ j < n → champions a j g → a = j + 1 ∨ a = 1 ∧ j = n - 1;
}.

(** Nothing depends on the agents' names. Let the agent who was called [p t] be called [t]. *)
Section renaming.
  Context `{old : Agents} (p : nat → nat) (different : distinct n p) (agents : ∀ t, agent t → agent (p t)).

  Definition renamed : Agents := {|
    n := n; u t := u (p t); rank t := rank (p t);
    three_or_more := three_or_more;
    monotone t := monotone (p t); cancel_good t := cancel_good (p t); no_ties t := no_ties (p t);
    ranks_differ s t s_agent t_agent same :=
      different s t s_agent t_agent (ranks_differ _ _ (agents s s_agent) (agents t t_agent) same);
  |}.

  Lemma all_renamed (P : nat → Prop) : (∀ t, agent t → P (p t)) ↔ (∀ x, agent x → P x).
  Proof. split; [|auto]. intros ? x (t & ? & <-)%(all_met n p); auto. Qed.

  Lemma some_renamed (P : nat → Prop) : (∃ t, agent t ∧ P (p t)) ↔ (∃ x, agent x ∧ P x).
  Proof. split; [intros (t & ? & ?); eauto|]. intros (x & (t & ? & <-)%(all_met n p) & ?); eauto. Qed.

  Section allocations.
    Context (Y Y' : nat → goods) (same : ∀ t, agent t → Y' t = Y (p t)).

    Lemma safe_renamed A : @safe _ renamed Y' A ↔ safe Y A.
    Proof.
      unfold safe. rewrite <-(all_renamed (λ i, tolerates i (Y i) A)).
      split; intros all t ?; [rewrite <-same by done|rewrite same by done]; by apply all.
    Qed.

    Lemma envied_renamed A : @envied _ renamed Y' A ↔ envied Y A.
    Proof.
      unfold envied. rewrite <-(some_renamed (λ i, envies Y i A)).
      split; intros (t & ? & ?); exists t; [rewrite <-same by done|rewrite same by done]; done.
    Qed.

    Lemma pool_renamed : @pool _ renamed Y' = pool Y.
    Proof.
      apply set_eq. intros g. rewrite !in_pool, <-(all_renamed (λ i, g ∉ Y i)).
      split; intros all t ?; [rewrite <-same by done|rewrite same by done]; by apply all.
    Qed.

    Lemma efx_renamed : @efx _ renamed Y' ↔ efx Y.
    Proof.
      split; intros [apart all_safe]; split.
      - intros i (s & ? & <-)%(all_met n p) j (t & ? & <-)%(all_met n p) g; try done.
        rewrite <-!same by done. intros. f_equal. by eapply apart.
      - intros j (t & ? & <-)%(all_met n p); [|done..]. rewrite <-same by done. by apply safe_renamed, all_safe.
      - intros s ? t ? g. rewrite !same by done. intros. apply different; eauto.
      - intros t ?. rewrite same by done. apply safe_renamed; auto.
    Qed.
  End allocations.

  Lemma progress_renamed Y w : agent w → @progress _ renamed (Y ∘ p) w → progress Y (p w).
  Proof.
    intros ? (Z & Z_efx & k & ? & [gains none_loses] & counts).
    destruct (positions n p different) as (d & found & _). exists (Z ∘ d). split.
    { apply (efx_renamed _ Z); [|done]. intros t ?. simpl. by rewrite found. }
    exists (p k). split; [auto|]. split; [split|].
    - simpl. by rewrite found.
    - intros x (t & ? & <-)%(all_met n p); [|done..]. simpl. rewrite found by done. by apply none_loses.
    - destruct counts as [|(x & ? & ?)]; [left; auto|right; exists (p x); auto].
  Qed.

  Lemma state_renamed (S : State) : ∃ S' : @State _ renamed, @X _ _ S' = X ∘ p ∧ @K _ _ S' = λ g, K g ∘ p.
  Proof.
    unshelve eexists (@Build_State _ renamed (X ∘ p) (λ g, K g ∘ p) _ _ _); [..|done].
    - apply (efx_renamed X); [done|apply X_efx].
    - rewrite (pool_renamed X) by done. exact (@large_pool _ old S).
    - intros g j. unfold core. rewrite (pool_renamed X), (safe_renamed X), (envied_renamed X) by done.
      intros. apply K_core; auto.
  Qed.
End renaming.

Lemma ring `{old : Agents, S : !State, !Stuck e w} : ∃ (new : Agents) (S' : @State _ new), @Ring _ new S'.
Proof.
  destruct ring_graph as (p & different & agents & <- & <- & edges). pose proof three_or_more.
  destruct (state_renamed p different agents S) as (S' & new_X & new_K). exists (renamed p different agents), S'.
  assert (@pool _ (renamed p different agents) (@X _ old S ∘ p) = @pool _ old (@X _ old S)) as same_pool
    by (by apply pool_renamed).
  split; [split|]; rewrite ?new_X, ?new_K, ?same_pool; simpl; try lia.
  - destruct (@envy_or_calm _ old S _ _ _) as [|[unenvied last bundles cores]]; [by left|right].
    split; rewrite ?new_X, ?new_K, ?same_pool; simpl.
    + intros j ?. rewrite (envied_renamed p different agents (@X _ old S)) by done. auto.
    + intros x ? ?. apply last; [auto|]. intros ?%different; lia.
    + intros x ? ?. apply bundles; [auto|]. intros ?%different; lia.
    + done.
  - intros ?%progress_renamed; [|lia]. by apply (@no_progress _ old S _ _ _).
  - done.
Qed.
