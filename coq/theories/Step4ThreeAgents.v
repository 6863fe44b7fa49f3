(** * Step 4 for three agents, when the vip is 3

    The lemma [vip_last] needs a fourth agent, and no other does. This file does without her. *)
From EFX Require Export Step4Envy.

(** Agents 1, 2 and 3 hold A, B and C. *)
Local Notation holding A B C := (give 1 A (give 2 B (λ _, C))).

Lemma vip_last_of_three `{Ring} : n = 3 → envies X 1 (X n) → ¬ is_vip n.
Proof.
  intros three envy. rewrite three. intros vip. assert (envies X 1 (X 3)) by (by rewrite <-three).
  destruct pool_good as [h h_free]. deal h 1 2 P dealt.
  assert (∀ Y, efx Y → envies X 3 (Y 3) → False) as vip_gains.
  { intros Y ? ?. apply no_progress. exists Y. split; [done|]. exists 3. split_and!; [lia..|split; [done|]|].
    - intros x ? ?. destruct (decide (x = 3)) as [->|]; [lia|]. specialize (vip x). lia.
    - right. rewrite three. exists 1. split; [|apply vip]; lia. }

  (* Agent 2 likes her own core best, agent 3 envies it, and it is safe. *)
  assert (u 2 (X 3) ≤ u 2 (P 2)) by (apply (settles envy h h_free (l:=2) ltac:(lia) ltac:(apply vip; lia) dealt); lia).
  assert (u 2 (P 2) ≤ u 2 (X 2)).
  { rewrite (offer_h dealt). apply Nat.nlt_ge, not_own_champion; auto with lia. }
  assert (envies X 3 (P 2)) by (rewrite (offer_h dealt); apply only_champion; auto with lia).
  assert (tolerates 1 (X 1) (P 2) ∧ tolerates 3 (X 3) (P 2)) as [? ?] by (split; apply (offer_safe dealt); lia).

  (* Z is a minimal part of T_1 + B_2 that she prefers to her core. Agent 3 does not envy it. *)
  destruct (minimal_part (λ Z, u 2 (P 2) < u 2 Z) (top h 1 ∪ bottom h 2)) as (Z & ? & ? & minimal).
  { pose proof (two_envies envy h h_free). lia. }
  assert (tolerates 2 (P 2) Z) by (intros g ?%minimal; lia).
  assert (¬ envies X 3 Z) by (apply (none_above_two envy h h_free); auto with lia).

  (* If agent 1 likes X_3 as much as Z, she takes X_3, agent 2 takes Z, and agent 3 takes the core of 2. *)
  destruct (decide (u 1 Z ≤ u 1 (X 3))).
  { apply (vip_gains (holding (X 3) Z (P 2))); [|done]. split; [check_disjoint dealt|]. intros j ? i ?.
    assert (i = 1 ∨ i = 2 ∨ i = 3) as [->|[->| ->]] by lia; each_set;
      solve [apply tolerates_worse; lia|eapply tolerates_richer; [eassumption|lia]]. }

  (* Otherwise agent 1 takes Z. Then 3 envies 2, 2 envies 1, and the bottom of 1 is free. *)
  assert (efx (holding Z (P 2) (X 3))) as [_ all_safe].
  { split; [check_disjoint dealt|]. intros j ? i ?.
    assert (i = 1 ∨ i = 2 ∨ i = 3) as [->|[->| ->]] by lia; each_set;
      solve [apply tolerates_worse; lia|eapply tolerates_richer; [eassumption|lia]]. }
  destruct (core_exists (holding Z (P 2) (X 3)) (X 3 ∪ bottom h 1)) as (C & ? & ? & a & ? & wants).
  { exists 3. split; [|apply (bottom_adds envy h h_free 3 1)]; lia. }
  assert (safe (holding Z (P 2) (X 3)) Z) by (apply (all_safe 1); lia).
  assert (safe (holding Z (P 2) (X 3)) (P 2)) by (apply (all_safe 2); lia).
  assert (a = 1 ∨ a = 2 ∨ a = 3) as [->|[->| ->]] by lia;
    [apply (vip_gains (holding C Z (P 2)))|apply (vip_gains (holding Z C (P 2)))|apply (vip_gains (holding Z (P 2) C))];
    try done; (apply (stays_efx (holding Z (P 2) (X 3))); [check_disjoint dealt|..]).
  all: intros x ?; assert (x = 1 ∨ x = 2 ∨ x = 3) as [->|[->| ->]] by lia;
    first [assumption|left; revert wants; each_set; lia].
Qed.
