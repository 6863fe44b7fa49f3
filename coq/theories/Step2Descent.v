(** * Step 2: nobody envies a top with a bottom from further down the ring *)
From EFX Require Export Step1Shortcut.

Section descent.
  Context `{Ring} (h : good) (h_free : h ∈ pool X).

  Lemma not_own_champion j : 1 ≤ j < n → ¬ champions j j h.
  Proof. pose proof three_or_more. intros ? ?%ring_edge; auto with lia. Qed.

  Lemma champions_below a : 1 < a < n → champions a (a - 1) h.
  Proof.
    intros ?. destruct (champion_exists h (a - 1)) as (b & ? & champion); [done|lia|].
    assert (b = a) as ->; [apply ring_edge in champion; auto with lia|done].
  Qed.

  Lemma descent l m : 1 ≤ m ≤ l → l < n → ¬ envied X (top h l ∪ bottom h m).
  Proof.
    induction (lt_wf l) as [l _ least]. intros ? ? is_envied.
    destruct (decide (l = m)) as [->|].
    { rewrite halves in is_envied by auto with lia. by apply (unenvied m); [lia|]. }
    apply core_exists in is_envied as (Z & part & ? & a & ? & ?).
    destruct (decide (m < a ≤ l)).
    - (* Agent a champions a - 1 and not l, so l is not least. *)
      apply (least (a - 1)); [lia..|]. exists a. split; [done|].
      apply (better_top h h_free a (a - 1) l m); [lia..|apply champions_below; lia|apply unenvied; lia| |].
      + intros ?%ring_edge; auto with lia.
      + by apply (envy_of_part _ _ _ Z).
    - apply (shortcut h a l m Z); auto with lia. rewrite part. apply union_mono_r, top_part; auto with lia.
  Qed.

  (** The exception of Step 1 does not occur. *)
  Lemma strict : ¬ champions 1 (n - 1) h.
  Proof.
    pose proof three_or_more. intros ?. apply (descent (n - 1) 1); [lia..|]. exists 1. split; [lia|].
    apply own_bottom; [done|lia..|apply unenvied; lia|apply not_own_champion; lia].
  Qed.

  (** So j + 1 is the one champion of each j < n. *)
  Lemma only_champion a j : agent a → 1 ≤ j < n → champions a j h ↔ a = j + 1.
  Proof.
    intros ? ?. assert (∀ b, agent b → champions b j h → b = j + 1) as only.
    { intros b ? champion. destruct (ring_edge h b j) as [|[-> ->]]; [done..|by destruct strict]. }
    split; [auto|]. intros ->. destruct (champion_exists h j) as (b & ? & ?); [done|lia|]. by rewrite <-(only b).
  Qed.

  (** An agent a > 1 who envies a part of T_l + B_m and does not champion l also envies T_(a-1) + B_m. *)
  Lemma look_down a l m Z :
    1 < a ≤ n → agent l → agent m → ¬ envied X (X l) → ¬ champions a l h →
    Z ⊆ top h l ∪ bottom h m → envies X a Z → envied X (top h (a - 1) ∪ bottom h m).
  Proof.
    intros. exists a. split; [lia|].
    apply (better_top h h_free a (a - 1) l m); [lia..|apply only_champion; lia|done|done|].
    by apply (envy_of_part _ _ _ Z).
  Qed.
End descent.

(** The same, for whatever good the edge into n - 1 was given. *)
Lemma offer_strict `{Ring} {h skip m P edge_of} : offers h skip m P edge_of → u 1 (P (n - 1)) ≤ u 1 (X 1).
Proof.
  pose proof three_or_more. intros dealt. destruct (offer_core dealt (n - 1)) as (g & ? & -> & _); [lia|].
  by apply Nat.nlt_ge, strict.
Qed.

(** Give goods to the edges into all j < n but [skip], with h into [m]. Each j + 1 envies the core [P j]. *)
Ltac deal h skip m P dealt :=
  destruct (offers_exist h skip m) as (P & ?edge_of & dealt); [assumption|lia|lia|]; pose proof (offer_strict dealt).
