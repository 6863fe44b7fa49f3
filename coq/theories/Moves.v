(** * Moves: when handing out sets is progress *)
From EFX Require Export Words.

Section moves.
  Context `{Agents}.
  Implicit Types (X Y : nat → goods).

  (** From X to Y, agent [k] gains, and nobody before her loses. *)
  Definition improves X Y k :=
    envies X k (Y k) ∧ ∀ x, agent x → rank x < rank k → u x (X x) ≤ u x (Y x).

  Definition dominated X := ∃ Y, efx Y ∧ ∃ k, agent k ∧ improves X Y k.

  Definition not_last k := ∃ x, agent x ∧ rank k < rank x.

  (** Step 0 needs a little more than domination: if [w] is last in the order, it is not she who gains. *)
  Definition progress X w := ∃ Y, efx Y ∧ ∃ k, agent k ∧ improves X Y k ∧ (k ≠ w ∨ not_last w).

  Lemma progress_dominates X w : progress X w → dominated X.
  Proof. intros (Y & ? & k & ? & ? & _). exists Y. eauto. Qed.

  (** Disjoint safe sets are EFX, if each agent is no worse off or strongly envies none of them. *)
  Lemma stays_efx X Y :
    disjoint Y → (∀ y, agent y → safe X (Y y)) →
    (∀ x, agent x → u x (X x) ≤ u x (Y x) ∨ ∀ y, agent y → tolerates x (Y x) (Y y)) →
    efx Y.
  Proof.
    intros ? all_safe content. split; [done|]. intros y ? x ?. destruct (content x); [done| |auto].
    eapply tolerates_richer; [by apply all_safe|done].
  Qed.

  (** Such a move is progress if [k] gains and all who lose come after her. *)
  Lemma move X w Y k :
    agent k → k ≠ w ∨ not_last w → disjoint Y → (∀ y, agent y → safe X (Y y)) → envies X k (Y k) →
    (∀ x, agent x → u x (X x) ≤ u x (Y x) ∨ rank k < rank x ∧ ∀ y, agent y → tolerates x (Y x) (Y y)) →
    progress X w.
  Proof.
    intros ? ? ? ? ? content. exists Y. split.
    - apply (stays_efx X); [done..|]. intros x [|[]]%content; auto.
    - exists k. split; [done|]. split; [|done]. split; [done|]. intros x [|[]]%content; lia.
  Qed.

  (** Agent [i] has a favourite [F] among the sets [B c] with [G c] and the sets [P c] with [G' c]. *)
  Lemma favourite i (G G' : nat → Prop) `{∀ c, Decision (G c), ∀ c, Decision (G' c)} (B P : nat → goods) k k' :
    agent k → G k → agent k' → G' k' →
    ∃ F c, agent c ∧ (G c ∧ F = B c ∨ G' c ∧ F = P c) ∧
           (∀ x, agent x → G x → u i (B x) ≤ u i F) ∧ (∀ x, agent x → G' x → u i (P x) ≤ u i F).
  Proof.
    intros ? ? ? ?.
    destruct (best n (λ c, u i (B c)) G k) as (b & ? & ? & best_B); [done..|].
    destruct (best n (λ c, u i (P c)) G' k') as (p & ? & ? & best_P); [done..|].
    destruct (decide (u i (P p) ≤ u i (B b))); [exists (B b), b|exists (P p), p];
      (split; [done|]); split_and!; auto; intros x ? ?.
    - etrans; [by apply best_P|done].
    - etrans; [by apply best_B|lia].
  Qed.

  (** There are finitely many allocations, so Coq may argue by contradiction that one of them dominates. *)
  Lemma dominated_or_not X : dominated X ∨ ¬ dominated X.
  Proof.
    destruct (all_sets (good:=good)) as [all complete].
    enough (Decision (dominated X)) as [|] by auto. apply (try_all all ∅ n _ complete).
    - intros Y. unfold efx, disjoint, safe, tolerates, improves. apply _.
    - intros Y Y' same [[apart all_safe] (k & ? & gains & none_loses)]. split; [split|exists k; split; [done|split]].
      + intros i ? j ? g. rewrite <-!same by done. by apply apart.
      + intros j ? i ?. rewrite <-!same by done. by apply all_safe.
      + by rewrite <-same.
      + intros x ?. rewrite <-same by done. by apply none_loses.
  Qed.
End moves.
