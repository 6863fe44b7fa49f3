(** * Step 3: the calm case *)
From EFX Require Export Step2Descent.

Section calm_case.
  Context `{Ring} (is_calm : calm 1 n) (h : good) (h_free : h ∈ pool X).

  Let enough_agents := three_or_more.
  Let n_not_last := calm_not_last is_calm.
  Let nobody_envied := calm_unenvied _ _ is_calm.

  (** Only agents 1 and 2 can champion n. *)
  Lemma champion_of_n q : agent q → champions q n h → q ≤ 2.
  Proof.
    intros ? ?. apply Nat.nlt_ge. intros ?. deal h 1 2 P dealt.
    make_move dealt (give q (K h n) (walk P n q X)) q.
  Qed.

  (** With q the highest champion of n, agent 1 envies a safe part S of T_n + B_q. *)
  Lemma calm_first :
    ∃ q S, 1 ≤ q ≤ 2 ∧ champions q n h ∧ S ⊆ top h n ∪ bottom h q ∧ safe X S ∧ envies X 1 S.
  Proof.
    destruct (champion_exists h n) as (some & ? & ?); [done|lia|].
    destruct (best n id (λ q, champions q n h) some) as (q & ? & ? & highest); [done..|]. simpl in highest.
    assert (q ≤ 2) by (by apply champion_of_n).
    destruct (core_exists X (top h n ∪ bottom h q)) as (S & ? & ? & a & ? & ?).
    { exists q. split; [done|]. apply own_bottom; [done|lia..|auto|apply not_own_champion; auto with lia]. }
    destruct (decide (q < a)) as [above|not_above].
    { destruct (descent h h_free (a - 1) q); [lia..|]. apply (look_down h h_free a n q S); auto with lia.
      intros ?%highest; lia. }
    destruct (decide (a = 1)) as [->|not_1]; [exists q, S; auto with lia|exfalso].
    assert (a = 2 ∧ q = 2) as [-> ->] by lia. deal h 1 2 P dealt.
    make_move dealt (give 2 S (walk P n 2 X)) 2.
  Qed.

  (** Then nobody envies T_l + B_n, for q ≤ l < n. *)
  Lemma calm_second q S l :
    1 ≤ q ≤ 2 → champions q n h → S ⊆ top h n ∪ bottom h q → safe X S → envies X 1 S →
    q ≤ l < n → ¬ envied X (top h l ∪ bottom h n).
  Proof.
    intros ? ? S_part ? ?. induction (lt_wf l) as [l _ least].
    intros ? (Z & Z_part & ? & r & ? & ?)%core_exists.
    assert (envies X r (top h l ∪ bottom h n)) by (by apply (envy_of_part _ _ _ Z)).
    assert (¬ envies X r (top h n ∪ bottom h n)) as not_X_n.
    { rewrite halves by auto with lia. intros ?. apply (nobody_envied n); [lia|by exists r]. }
    pose proof (only_champion h h_free r l).
    assert (q < r ≤ l ∨ r = q ∨ r = 1 ∧ q = 2 ∨ l < r) as [|[->|[[-> ->]|]]] by lia.
    - apply (least (r - 1)); [lia..|]. apply (look_down h h_free r l n Z); auto with lia.
    - apply not_X_n, (better_top h h_free q n l n); auto with lia.
    - (* Agent 1 prefers T_l to T_n, with either bottom. *)
      apply (descent h h_free l 2); [lia..|]. exists 1. split; [lia|].
      pose proof (same_bottom h h_free 1 l n n). pose proof (same_bottom h h_free 1 l n 2).
      pose proof (monotone 1 _ _ S_part). lia.
    - deal h l 1 P dealt. assert (q = 1 ∨ q = 2) as [-> | ->] by lia.
      + make_move dealt (give r Z (give 1 S (walk P l 1 (walk P n r X)))) r.
      + make_move dealt (give r Z (give 2 (K h n) (walk P l 2 (walk P n r X)))) r.
  Qed.

  (** But agent n envies T_(n-1) + B_n. *)
  Lemma calm_case : False.
  Proof.
    destruct calm_first as (q & S & ? & ? & ? & ? & ?). apply (calm_second q S (n - 1)); [done..|lia|].
    exists n. split; [lia|]. apply own_bottom; [done|lia..|apply only_champion; auto with lia|auto with lia|].
    intros ?%champion_of_n; lia.
  Qed.
End calm_case.
