(** * Step 4: the envy case, by a move that suits the vip *)
From EFX Require Export Step2Descent.

Definition is_vip `{Agents} k := ∀ x, agent x → x ≠ k → rank k < rank x.

(** The agent whose favourite beats all sets in use envies nobody. *)
Ltac envies_nobody := intros ? ?; apply tolerates_worse; each_set; auto with lia.

Section envy_case.
  Set Default Proof Using "All".
  Context `{Ring} (envy : envies X 1 (X n)) (h : good) (h_free : h ∈ pool X).

  Let enough_agents := three_or_more.

  (** Agent j envies her bundle with the bottom of m, for that bottom is not empty. *)
  Lemma bottom_adds j m : agent j → 1 ≤ m < n → j ≠ m → envies X j (X j ∪ bottom h m).
  Proof.
    intros ? ? ?. destruct (has_bottom h h_free m) as [g inside]; [lia|by apply unenvied|by apply not_own_champion|].
    apply (more_is_better _ _ _ g); [done|]. apply elem_of_difference in inside as []. intros ?.
    enough (j = m) by done. apply (one_holder g); auto with lia.
  Qed.

  Lemma two_envies : envies X 2 (top h 1 ∪ bottom h 2).
  Proof.
    apply own_bottom; [done|lia..|apply only_champion; auto with lia|apply unenvied; lia|].
    apply not_own_champion; auto with lia.
  Qed.

  Lemma none_above_two a Z : 2 < a ≤ n → Z ⊆ top h 1 ∪ bottom h 2 → ¬ envies X a Z.
  Proof.
    intros ? ? ?. apply (descent h h_free (a - 1) 2); [lia..|].
    apply (look_down h h_free a 1 2 Z); auto using unenvied with lia. rewrite only_champion; auto with lia.
  Qed.

  Lemma vip_first : ¬ is_vip 1.
  Proof.
    intros vip. deal h 1 2 P dealt.
    destruct (core_exists X (top h 1 ∪ bottom h 2)) as (Z & ? & ? & a & ? & ?).
    { exists 2. split; [lia|apply two_envies]. }
    assert (¬ 2 < a) by (intros ?; apply (none_above_two a Z); auto with lia).
    assert (a = 2 ∨ a = 1) as [-> | ->] by lia.
    { make_move dealt (give 2 Z (walk P 1 2 X)) 1. }
    destruct (favourite 2 (λ c, c ≠ 2) (λ c, 2 ≤ c < n) (give 1 Z X) P 1 2) as (F & c & ? & source & best_X & ?);
      [lia..|].
    assert (u 2 Z ≤ u 2 F) by (apply (best_X 1); lia).
    assert (∀ x, 2 < x ≤ n → u 2 (X x) ≤ u 2 F) by (intros x ?; rewrite <-(best_X x), update_elsewhere; lia).
    clear best_X. unfold update in source.
    destruct source as [[? ->]|[? ->]]; try case_decide;
      match goal with _ : u 2 Z ≤ u 2 ?F |- _ => make_move dealt (give 2 F (walk P c 2 (give 1 Z X))) 1 end;
      (split; [apply vip; lia|envies_nobody]).
  Qed.

  Lemma vip_second : ¬ is_vip 2.
  Proof.
    intros vip. deal h (n - 1) 1 P dealt.
    destruct (core_exists X (X 2 ∪ bottom h 1)) as (C & ? & ? & a & ? & ?).
    { exists 2. split; [|apply bottom_adds]; lia. }
    assert (∀ a, agent a → envies X a C → a = 2) as only_2.
    { intros b ? ?. apply dec_stable. intros ?. apply (shortcut h b 2 1 C); auto with lia. }
    assert (a = 2) as -> by auto.
    (* The sets from which agents 1 and n choose, and what a favourite among them is. *)
    set (option F c := c = 2 ∧ F = C ∨ 2 < c < n ∧ F = X c ∨ 1 ≤ c < n - 1 ∧ F = P c).
    set (beats_all i A :=
           u i C ≤ u i A ∧ (∀ x, 2 < x < n → u i (X x) ≤ u i A) ∧ ∀ x, 1 ≤ x < n - 1 → u i (P x) ≤ u i A).
    assert (∀ i, ∃ F c, option F c ∧ beats_all i F) as chooses.
    { intros i. destruct (favourite i (λ c, 2 ≤ c < n) (λ c, c < n - 1) (give 2 C X) P 2 1)
        as (F & c & ? & source & best_X & ?); [lia..|]. exists F, c. split.
      - unfold option, update in *. case_decide; intuition auto with lia.
      - split_and!; [apply (best_X 2); lia| |auto with lia]. intros x ?. rewrite <-(best_X x), update_elsewhere; lia. }
    destruct (chooses 1) as (F1 & c1 & option_1 & best_1), (chooses n) as (Fn & cn & option_n & best_n).
    assert (¬ envies X 1 F1).
    { destruct option_1 as [[? ->]|[[? ->]|[? ->]]]; intros envies_it.
      - apply only_2 in envies_it; lia.
      - apply (unenvied c1); [lia|]. exists 1. auto with lia.
      - apply (offer_champion dealt) in envies_it; lia. }
    destruct (minimal_part (λ Z, u 1 F1 < u 1 Z ∨ u n Fn < u n Z) (X n)) as (Z & ? & preferred & minimal); [lia|].
    assert (safe X Z) by (apply (safe_part _ (X n)); auto using bundle_safe with lia).
    (* One of the two takes Z, and the other her favourite. *)
    assert (∃ taker other F c, (taker = 1 ∧ other = n ∨ taker = n ∧ other = 1) ∧ option F c ∧
                               beats_all taker Z ∧ beats_all other F ∧ tolerates other F Z)
      as (taker & other & F & c & ? & source & (? & ? & ?) & (? & ? & ?) & ?).
    { assert (∀ i A, beats_all i A → u i A < u i Z → beats_all i Z).
      { intros i A (? & best_X & best_P) ?. split_and!; [lia|intros x ?%best_X; lia|intros x ?%best_P; lia]. }
      destruct preferred; [exists 1, n, Fn, cn|exists n, 1, F1, c1]; (split; [lia|]); do 3 (split; [eauto|]);
        intros g ?%minimal; lia. }
    clear dependent F1 Fn. clear only_2 chooses.
    assert (u taker F ≤ u taker Z) by (destruct source as [[? ->]|[[? ->]|[? ->]]]; auto).
    destruct source as [[? ->]|[[? ->]|[? ->]]];
      match goal with _ : tolerates _ ?F Z |- _ =>
        make_move dealt (give taker Z (give other F (walk P c 1 (give 2 C X)))) 2 end;
      (split; [apply vip; lia|]); intros ? ?; each_set; try assumption; apply tolerates_worse; auto with lia.
  Qed.

  (** The first half of L(l): if l + 1 comes before l, then l likes nothing better than her own core. *)
  Lemma settles {l P edge_of} :
    1 < l < n → rank (l + 1) < rank l → offers h (l - 1) l P edge_of →
    (∀ x, agent x → x ≠ l → u l (X x) ≤ u l (P l)) ∧ (∀ x, 1 ≤ x < n → x ≠ l - 1 → u l (P x) ≤ u l (P l)).
  Proof.
    intros ? ? dealt. pose proof (offer_strict dealt). assert (not_last (l + 1)) as ahead by (exists l; auto with lia).
    destruct (favourite l (λ c, c ≠ l) (λ c, c < n ∧ c ≠ l - 1) X P 1 l) as (F & c & ? & source & ? & ?); [lia..|].
    destruct (decide (c = l)) as [->|other]; [destruct source as [[]|[_ ->]]; [done|split; auto with lia]|exfalso].
    assert (l + 1 ≠ n ∨ not_last n) by (destruct (decide (l + 1 = n)) as [<-|]; auto).
    destruct source as [[? ->]|[? ->]].
    - make_move dealt (give l (X c) (walk P c l X)) (l + 1); (split; [done|envies_nobody]).
    - make_move dealt (give l (P c) (walk P c l X)) (l + 1); (split; [done|envies_nobody]).
  Qed.

  (** The move L(l), in which only l can lose. *)
  Lemma one_loser l j :
    1 < l < n → l < n - 1 ∧ j = l + 1 ∨ l = n - 1 ∧ j = l - 1 → rank (l + 1) < rank l → rank j < rank l → False.
  Proof.
    intros range which before ?. deal h (l - 1) l P dealt. destruct (settles range before dealt) as [best_X best_P].
    assert (u l (P l) ≤ u l (X l)).
    { rewrite (offer_h dealt). apply Nat.nlt_ge, not_own_champion; auto with lia. }
    destruct (core_exists (give l (P l) X) (X j ∪ bottom h l)) as (Z & ? & safe_then & a & ? & wants).
    { exists j. rewrite update_elsewhere by lia. split; [|apply bottom_adds]; lia. }
    assert (safe X Z).
    { intros i ?. eapply tolerates_richer; [by apply safe_then|]. each_set; subst; lia. }
    assert (tolerates l (P l) Z) by (rewrite <-(update_at l (P l) X); apply safe_then; lia). clear safe_then.
    destruct (decide (a = l)) as [->|other].
    { (* Agent l takes Z, which she prefers to her core. *)
      rewrite update_at in wants. destruct which as [[]|[]]; make_move dealt (give l Z (walk P j l X)) j.
      all: split; [done|envies_nobody]; (etrans; [|apply Nat.lt_le_incl, wants]); auto with lia. }
    rewrite update_elsewhere in wants by done.
    destruct which as [[]|[]]; [destruct (decide (a = j)); [|apply (shortcut h a j l Z); auto with lia]|].
    all: make_move dealt (give a Z (walk P j a (give l (P l) X))) j.
    all: split; [done|]; intros ? ?; each_set; try assumption; apply tolerates_worse; auto with lia.
  Qed.

  Lemma vip_middle k : 3 ≤ k < n → ¬ is_vip k.
  Proof. intros ? vip. apply (one_loser (k - 1) k); [lia|lia|replace (k - 1 + 1) with k by lia|]; apply vip; lia. Qed.

  Lemma vip_last : 4 ≤ n → ¬ is_vip n.
  Proof.
    intros ? vip. pose proof (ranks_differ (n - 2) (n - 1)).
    destruct (decide (rank (n - 2) < rank (n - 1))) as [before|after].
    - apply (one_loser (n - 1) (n - 2)); [lia|lia| |done]. replace (n - 1 + 1) with n by lia. apply vip; lia.
    - apply (one_loser (n - 2) (n - 1)); [lia|lia|replace (n - 2 + 1) with (n - 1) by lia|]; lia.
  Qed.
End envy_case.
