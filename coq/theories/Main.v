(** * The theorem, in the words of Statement.v *)
From EFX Require Progress.
From EFX Require Export Statement.
From EFX Require Import Values.

(** The proof calls the agents 1 to n. *)
Lemma numbering n : 1 ≤ n → ∃ (who : nat → fin n) (number : fin n → nat),
  (∀ i, 1 ≤ number i ≤ n ∧ who (number i) = i) ∧ (∀ t, 1 ≤ t ≤ n → number (who t) = t).
Proof.
  intros positive.
  exists (λ t, match decide (t - 1 < n) with left below => nat_to_fin below | right _ => nat_to_fin positive end).
  exists (λ i, fin_to_nat i + 1). split.
  - intros i. pose proof (fin_to_nat_lt i). split; [lia|]. case_match; [|lia].
    apply (inj fin_to_nat). rewrite fin_to_nat_to_fin. lia.
  - intros t ?. case_match; [|lia]. rewrite fin_to_nat_to_fin. lia.
Qed.

Theorem n_minus_3 : at_most_n_minus_3_left.
Proof.
  intros value ? good ? ? ? n v three nice.
  destruct (numbering n) as (who & number & there & back); [lia|].

  (* Break each agent's ties. *)
  destruct (finite_choice _ (enum (fin n)) (λ _, 0) (λ i _, break_ties (v i) (nice i))) as [u chosen].
  pose proof (λ i, chosen i (elem_of_enum i)) as strict. clear chosen.
  assert (∀ i A B, u i A ≤ u i B → ¬ v i B ≺ v i A) as no_envy by (intros i A B ? ?%strict; lia).

  unshelve epose (agents := @Words.Build_Agents (Words.Build_Goods good _ _ _) n (u ∘ who) id three _ _ _ _);
    [intros t; apply strict..|by intros ? ?|].
  destruct (@Progress.small_pool_exists _ agents) as (X & [apart all_safe] & small & unenvied); [done|].

  exists (X ∘ number).
  assert (pool (good:=good) (X ∘ number) = @Words.pool _ agents X) as same_pool.
  { apply set_eq. intros g. unfold pool, Words.pool. rewrite !elem_of_filter. simpl. f_equiv. split.
    - intros free t ?. by rewrite <-(back t).
    - intros free i. apply free, there. }
  setoid_rewrite same_pool. split_and!; [split|done|].
  - intros i j g ? ?. destruct (there i) as [? <-], (there j) as [? <-]. f_equal. by eapply apart.
  - intros i j (g & ? & envy). revert envy. apply no_envy. destruct (there i) as [? same].
    rewrite <-same at 1 2. apply (all_safe (number j)); [apply there|done..].
  - intros i. apply no_envy, Nat.nlt_ge. intros ?. apply unenvied. exists (number i).
    destruct (there i) as [? same]. simpl. by rewrite same.
Qed.
