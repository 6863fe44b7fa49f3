(** * Step 0: the free edge, which a cycle may use without a good *)
From EFX Require Export State.

(** Nobody is envied, [e] is last in the order, and [X w] is her favourite among the others' bundles and her cores. *)
Record calm `{State} (e w : nat) : Prop := {
  calm_unenvied j : agent j → ¬ envied X (X j);
  calm_last x : agent x → x ≠ e → rank x < rank e;
  calm_bundles x : agent x → x ≠ e → u e (X x) ≤ u e (X w);
  calm_cores g : g ∈ pool X → u e (K g e) < u e (X w);
}.

(** What Steps 1 to 4 refute: a state in the envy case or the calm case, from which there is no progress. *)
Class Stuck `{State} (e w : nat) : Prop := {
  e_agent : agent e;
  w_agent : agent w;
  e_not_w : e ≠ w;
  envy_or_calm : envies X e (X w) ∨ calm e w;
  no_progress : ¬ progress X w;
}.

Lemma calm_not_last `{Stuck e w} : calm e w → not_last w.
Proof.
  intros is_calm. exists e. split; [apply e_agent|]. apply is_calm; [apply w_agent|]. apply not_eq_sym, e_not_w.
Qed.

(** A line of agents, in which x has the place [d x]. It starts with [e] at place 1, then comes [first], and [w] is
    in it. Those outside it have place 0. Each x after [e] envies a safe set [P x], whose goods come from the pool
    and from agents earlier in the line. Then there is progress. *)
Lemma free_edge `{Stuck e w} (d : nat → nat) (P : nat → goods) first :
  (∀ x, agent x → d x = 1 ↔ x = e) → 2 ≤ d w → agent first → 2 ≤ d first →
  (∀ x, agent x → 2 ≤ d x → x = first ∨ d first < d x) →
  (∀ x, agent x → 2 ≤ d x → safe X (P x) ∧ envies X x (P x)) →
  (∀ x y g, agent x → agent y → 2 ≤ d x → 2 ≤ d y → g ∈ P x → g ∈ P y → x = y) →
  (∀ x y g, agent x → agent y → 2 ≤ d x → g ∈ P x → g ∈ X y → 1 ≤ d y < d x) →
  (calm e w → u e (P first) < u e (X w)) →
  False.
Proof.
  intros starts ? ? ? is_first wanted apart released first_is_less.
  pose proof e_agent as is_agent. pose proof w_agent. pose proof (starts e is_agent).
  (* Agent e takes her favourite F, which is the bundle of c or the set that c wants. *)
  destruct (favourite e (λ x, 2 ≤ d x) (λ x, 2 ≤ d x) X P w w) as (F & c & ? & source & best_X & best_P); [done..|].
  assert (u e (X w) ≤ u e F) by auto.
  (* Those before c move, and so does c if she has lost her bundle. *)
  set (moves x := 2 ≤ d x ∧ (d x < d c ∨ x = c ∧ F = X c)).
  set (Y := give e F (λ x, if decide (moves x) then P x else X x)).
  assert (disjoint Y).
  { assert (∀ x y g, agent x → agent y → moves x → g ∈ P x → g ∈ X y → y ≠ e → 2 ≤ d y < d c) as passed.
    { intros x y g ? ? [? before] ? ? ?. pose proof (starts y).
      assert (1 ≤ d y < d x) by eauto. destruct before as [|[-> _]]; lia. }
    assert (∀ y g, agent y → y ≠ e → g ∈ F → g ∈ Y y → False) as F_apart.
    { intros y g ? ? ?. unfold Y. rewrite update_elsewhere by done. case_decide as moved; intros ?.
      - destruct source as [[? ->]|[? F_is]].
        + assert (2 ≤ d c < d c); [apply (passed y c g); try done; intros ->|]; lia.
        + assert (y = c) as -> by (subst F; apply (apart y c g); try done; apply moved).
          destruct moved as [_ [|[_ ?]]]; [lia|]. assert (1 ≤ d c < d c); [apply (released c c g); congruence|lia].
      - apply moved. destruct source as [[? ->]|[? ->]].
        + assert (y = c) as -> by (by apply (one_holder g)). split; auto.
        + assert (1 ≤ d y < d c) by eauto. pose proof (starts y). split; [|left]; lia. }
    intros x ? y ? g. destruct (decide (x = e)) as [->|], (decide (y = e)) as [->|]; [done|..].
    - unfold Y at 1. rewrite update_at. intros. by destruct (F_apart y g).
    - unfold Y at 2. rewrite update_at. intros. by destruct (F_apart x g).
    - unfold Y. rewrite !update_elsewhere by done. case_decide as x_moves; case_decide as y_moves; intros ? ?.
      + apply (apart x y g); try done; [apply x_moves|apply y_moves].
      + destruct y_moves, (passed x y g); try done. split; auto.
      + destruct x_moves, (passed y x g); try done. split; auto.
      + by apply (one_holder g). }
  assert (∀ y, agent y → safe X (Y y)).
  { intros y ?. unfold Y, update. case_decide; [destruct source as [[? ->]|[? ->]]|case_decide as moved];
      try (by apply bundle_safe); apply wanted; try done. apply moved. }
  assert (∀ x, agent x → x ≠ e → u x (X x) ≤ u x (Y x)).
  { intros x ? ?. unfold Y. rewrite update_elsewhere by done. case_decide as moved; [|done].
    apply Nat.lt_le_incl, wanted; [done|apply moved]. }
  assert (Y e = F) as e_holds by apply update_at.
  apply no_progress. destruct envy_or_calm as [|is_calm].
  - (* In the envy case, e gains. *)
    apply (move X w Y e); auto using e_not_w; [rewrite e_holds; lia|].
    intros x ?. left. destruct (decide (x = e)) as [->|]; [rewrite e_holds; lia|auto].
  - (* In the calm case, the first agent of the line gains, and e envies nobody. *)
    specialize (first_is_less is_calm). assert (first ≠ e) by (intros ->; lia).
    apply (move X w Y first); auto using calm_not_last.
    + unfold Y. rewrite update_elsewhere, decide_True; [by apply wanted| |done]. split; [done|].
      destruct (is_first c) as [->|]; [done|tauto| |by left]. destruct source as [[]|[_ ->]]; [auto|lia].
    + intros x ?. destruct (decide (x = e)) as [->|]; [right|auto]. split; [by apply is_calm|].
      intros y ?. apply tolerates_worse. rewrite e_holds. unfold Y, update.
      case_decide; [done|]. case_decide as moved; [apply best_P, moved; done|].
      etrans; [by apply (calm_bundles e w)|done].
Qed.
