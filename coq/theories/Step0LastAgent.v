(** * Steps 1 to 4 together, and the part of Step 0 that uses them *)
From EFX Require Export Step3Calm Step4ThreeAgents.

Lemma envy_case `{Ring} : ¬ envies X 1 (X n).
Proof.
  intros envy. destruct pool_good as [h h_free]. pose proof three_or_more.
  destruct (best n (λ k, rank 1 - rank k) (λ k, rank k ≤ rank 1) 1) as (k & ? & ? & first); [lia..|].
  assert (is_vip k) as vip.
  { intros x ? ?. specialize (first x). pose proof (ranks_differ x k). lia. }
  assert (k = 1 ∨ k = 2 ∨ 3 ≤ k < n ∨ k = n ∧ 4 ≤ n ∨ k = n ∧ n = 3) as [->|[->|[|[[-> ?]|[-> ?]]]]] by lia.
  - by apply (vip_first envy h).
  - by apply (vip_second envy h).
  - by apply (vip_middle envy h h_free k).
  - by apply (vip_last envy h).
  - by apply vip_last_of_three.
Qed.

(** In the envy case and in the calm case, there is progress. *)
Lemma never_stuck `{State} e w : ¬ Stuck e w.
Proof.
  intros ?. destruct ring as (renamed & state & is_ring). destruct (@pool_good _ renamed state) as [h ?].
  destruct (@envy_or_calm _ renamed state _ _ (@ring_stuck _ _ _ is_ring)); [by eapply envy_case|by eapply calm_case].
Qed.

Lemma envy_is_progress `{Agents} Y e w :
  efx Y → n - 2 ≤ size (pool Y) → agent e → agent w → envies Y e (Y w) → ¬ ¬ progress Y w.
Proof.
  intros is_efx large ? ? ? ?. destruct (cores_exist Y) as [cores are_cores].
  apply (@never_stuck _ _ (Build_State _ _ Y cores is_efx large are_cores) e w).
  split; simpl; auto. intros ->. lia.
Qed.

Section last_agent.
  Context `{State} (e : nat) (e_is_agent : agent e) (is_last : ∀ x, agent x → x ≠ e → rank x < rank e).
  Context (envy_free : ∀ j, agent j → ¬ envied X (X j)).

  (** X is dominated if the last agent likes one of her cores as much as all other bundles. *)
  Lemma trade h : h ∈ pool X → (∀ x, agent x → x ≠ e → u e (X x) ≤ u e (K h e)) → ¬ ¬ dominated X.
  Proof.
    intros h_free prefers undominated. set (Y := give e (K h e) X).
    assert (Y e = K h e) as traded by apply update_at.
    assert (∀ x, x ≠ e → Y x = X x) as kept by (intros; by apply update_elsewhere).
    assert (efx Y).
    { apply (stays_efx X).
      - intros x ? y ? g. unfold Y, update. repeat case_decide; subst; intros ? ?;
          [done|symmetry; by apply (core_and_bundle h _ _ g)|by apply (core_and_bundle h _ _ g)
          |by apply (one_holder g)].
      - intros y ?. unfold Y, update. case_decide; auto using core_safe, bundle_safe.
      - intros x ?. destruct (decide (x = e)) as [->|]; [right|left; by rewrite kept].
        intros y ?. apply tolerates_worse. destruct (decide (y = e)) as [->|]; [done|]. rewrite traded, kept; auto. }
    assert (¬ champions e e h) as loses.
    { intros ?. apply undominated. exists Y. split; [done|]. exists e. split; [done|]. split; [by rewrite traded|].
      intros x ? ?. rewrite kept; [done|]. intros ->. lia. }

    (* Her bottom comes back to the pool, in place of h. *)
    assert (size (pool X) ≤ size (pool Y)).
    { destruct (has_bottom h h_free e) as [b [held dropped]%elem_of_difference]; auto.
      assert (b ∉ pool X) by (rewrite in_pool; intros free; by apply (free e)).
      transitivity (size (pool X ∖ {[h]} ∪ {[b]})).
      { rewrite size_union, size_difference, !size_singleton by set_solver. lia. }
      apply subseteq_size. intros g inside. apply in_pool. intros x ?. unfold Y, update.
      apply elem_of_union in inside as [[free ?%not_elem_of_singleton]%elem_of_difference| ->%elem_of_singleton].
      - rewrite in_pool in free. case_decide; [|auto]. by intros [?%free|]%in_core.
      - case_decide; [done|]. intros ?. enough (x = e) by done. by apply (one_holder b). }

    (* Now she is envied. The envy case, with her as its w, makes someone else gain. *)
    destruct (champion_exists h e) as (a & ? & ?); [done..|]. assert (a ≠ e) by (by intros ->).
    apply (envy_is_progress Y a e); [done|pose proof large_pool; lia|done|done|by rewrite traded, kept|].
    intros (Y' & ? & k & ? & [gains none_loses] & counts).
    assert (k ≠ e).
    { destruct counts as [|(x & ? & ?)]; [done|]. specialize (is_last x). destruct (decide (x = e)); subst; lia. }
    apply undominated. exists Y'. split; [done|]. exists k. split; [done|]. split; [by rewrite <-kept|].
    intros x ? ?. rewrite <-kept; [auto|]. intros ->. specialize (is_last k). lia.
  Qed.

  (** So an envy-free X is dominated: by that trade, or else because this is the calm case. *)
  Lemma last_agent : ¬ ¬ dominated X.
  Proof.
    intros undominated. pose proof three_or_more.
    destruct (best n (λ x, u e (X x)) (λ x, x ≠ e) (if decide (e = 1) then 2 else 1)) as (w & ? & ? & best_other);
      [case_decide; lia..|].
    apply (never_stuck e w). split; [done..|right|by intros ?%progress_dominates]. split; [done..|].
    intros h ?. apply Nat.nle_gt. intros ?. apply (trade h); [done| |done].
    intros x ? ?. etrans; [by apply best_other|done].
  Qed.
End last_agent.
