(** * The theorem on progress, and the allocation that nothing dominates *)
From EFX Require Export Step0LastAgent.

Section progress.
  Context `{Agents}.
  Implicit Types X Y : nat → goods.

  (** For n ≥ 3 and any order of the agents, an EFX allocation with at least n - 2 pool goods is dominated. *)
  Theorem large_pool_is_dominated X : efx X → n - 2 ≤ size (pool X) → dominated X.
  Proof.
    intros is_efx large. destruct (dominated_or_not X) as [|undominated]; [done|exfalso].
    destruct (cores_exist X) as [cores are_cores]. pose proof three_or_more.
    destruct (best n rank (λ _, True) 1) as (e & ? & _ & last); [lia..|].
    apply (@last_agent _ _ (Build_State _ _ X cores is_efx large are_cores) e); [done|..|done].
    - intros x ? ?. specialize (last x). pose proof (ranks_differ x e). intuition lia.
    - intros w ? (a & ? & ?). apply (envy_is_progress X a w); [done..|]. by intros ?%progress_dominates.
  Qed.

  (** If the pool is envied, a champion takes a core of it. *)
  Lemma envied_pool_is_dominated X : efx X → envied X (pool X) → dominated X.
  Proof.
    intros [apart all_safe] (Z & part & ? & a & ? & ?)%core_exists.
    assert (∀ x g, agent x → g ∈ Z → g ∉ X x) as free by (intros x g ? ?%part; by apply in_pool).
    apply (progress_dominates X 0), (move X 0 (give a Z X) a); [done|lia|..]; unfold update.
    - intros x ? y ? g. repeat case_decide; intros ? ?; [lia|by destruct (free y g)|by destruct (free x g)|eauto].
    - intros y ?. case_decide; auto.
    - by rewrite decide_True.
    - intros x ?. left. case_decide; subst; lia.
  Qed.

  (** The values of agents 1 to k, read as the digits of one number. *)
  Fixpoint potential (k : nat) X : nat :=
    match k with 0 => 0 | S j => potential j X * (u k (fin_to_set good) + 1) + u k (X k) end.

  Lemma at_most_all i A : u i A ≤ u i (fin_to_set good).
  Proof. apply monotone. intros g _. apply elem_of_fin_to_set. Qed.

  Lemma potential_mono k X Y : (∀ x, 1 ≤ x ≤ k → u x (X x) ≤ u x (Y x)) → potential k X ≤ potential k Y.
  Proof.
    induction k as [|k IH]; intros le; simpl; [done|].
    apply Nat.add_le_mono; [apply Nat.mul_le_mono_r, IH; intros|]; apply le; lia.
  Qed.

  (** From here on, the order of the agents is that of their numbers. *)
  Context (by_number : ∀ i, rank i = i).

  Lemma potential_rises X Y k : agent k → improves X Y k → potential n X < potential n Y.
  Proof.
    intros [? within] [gains none_loses]. setoid_rewrite by_number in none_loses.
    assert (potential k X < potential k Y).
    { destruct k as [|k]; [lia|]. simpl.
      apply Nat.add_le_lt_mono; [apply Nat.mul_le_mono_r, potential_mono; auto with lia|done]. }
    clear none_loses. induction within as [|m _ IH]; [done|]. simpl. pose proof (at_most_all (S m) (X (S m))). nia.
  Qed.

  Lemma undominated_exists : ∃ X, efx X ∧ ¬ dominated X.
  Proof.
    set (most := potential n (λ _, fin_to_set good)).
    assert (efx (λ _, ∅)) as start
      by (split; [by intros ? ? ? ? ? ?%elem_of_empty|by intros ? ? ? ? ? ?%elem_of_empty]).
    revert start. generalize (λ _ : nat, ∅ : goods). intros X.
    induction X as [X IH] using (induction_ltof1 _ (λ X, most - potential n X)). intros ?.
    destruct (dominated_or_not X) as [(Y & ? & k & ? & rises%potential_rises)|]; [|done|eauto].
    apply (IH Y); [|done]. assert (potential n Y ≤ most) by (apply potential_mono; intros; apply at_most_all).
    unfold ltof. lia.
  Qed.

  Theorem small_pool_exists : ∃ X, efx X ∧ size (pool X) ≤ n - 3 ∧ ¬ envied X (pool X).
  Proof.
    destruct undominated_exists as (X & ? & undominated). exists X. split_and!; [done|..].
    - apply Nat.nlt_ge. intros ?. apply undominated, large_pool_is_dominated; [done|lia].
    - intros ?. by apply undominated, envied_pool_is_dominated.
  Qed.
End progress.
