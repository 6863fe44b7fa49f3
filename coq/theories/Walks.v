(** * Walks along the ring, and the routine check of a move *)
From EFX Require Export Step1Ring.

(** [P j] is the core on the edge into j < n. The edge into [m] has the good h. All edges but that into [skip] have
    different goods, which [edge_of] tells apart. *)
Record offers `{State} (h : good) (skip m : nat) (P : nat → goods) (edge_of : good → nat) : Prop := {
  offer_core j : 1 ≤ j < n → ∃ g, g ∈ pool X ∧ P j = K g j ∧ (j ≠ skip → edge_of g = j);
  offer_h : P m = K h m;
  h_in_pool : h ∈ pool X;
  edge_of_h : m ≠ skip → edge_of h = m;
}.
Arguments offer_core {_ _ _ _ _ _ _ _}.
Arguments offer_h {_ _ _ _ _ _ _ _}.
Arguments h_in_pool {_ _ _ _ _ _ _ _}.

Section walks.
  Context `{Ring}.

  Lemma offers_exist h skip m :
    h ∈ pool X → 1 ≤ skip < n → 1 ≤ m < n → ∃ P edge_of, offers h skip m P edge_of.
  Proof.
    intros ? ? ?. pose proof large_pool.
    destruct (enumerate (pool X) h []) as (c & free & different & <- & _);
      [apply NoDup_singleton|by apply Forall_singleton|].
    destruct (positions _ c different) as (number & found & _).
    (* Count the edges without [skip], and let the first change places with that into m. *)
    set (count j := if decide (j < skip) then j else j - 1).
    set (edge t := if decide (t < skip) then t else t + 1).
    set (swap t := if decide (m = skip) then t else
                   if decide (t = count m) then 1 else if decide (t = 1) then count m else t).
    set (good_for j := if decide (j = m) then c 1 else c (swap (count j))).
    assert (∀ j, 1 ≤ j < n → j ≠ skip → edge (swap (number (good_for j))) = j) as told_apart.
    { intros j ? ?. assert (1 ≤ count j ≤ n - 2) by (unfold count; case_decide; lia).
      assert (edge (count j) = j) as back by (unfold edge, count; repeat case_decide; lia).
      assert (m ≠ skip → 1 ≤ count m ≤ n - 2) by (unfold count; case_decide; lia).
      rewrite <-back at 2. f_equal. unfold good_for. clear back. clearbody count.
      case_decide; subst; rewrite found; unfold swap; repeat case_decide; lia. }
    assert (good_for m = c 1) as h_into_m by (by apply decide_True).
    exists (λ j, K (good_for j) j), (λ g, edge (swap (number g))). split; [|by rewrite h_into_m|done|].
    - intros j ?. exists (good_for j). split; [unfold good_for; by case_decide|auto].
    - rewrite <-h_into_m. auto.
  Qed.

  (** In walk(l, a), the agents l, l - 1, ... move, stopping before a. After 1 comes n. Each takes the core on the edge
      into the agent below her, and agent 1 takes X_n. All others hold what Y gives them. *)
  Definition walk (P : nat → goods) (l a : nat) (Y : nat → goods) : nat → goods := λ x,
    if decide (a ≤ l) then if decide (a < x ≤ l) then P (x - 1) else Y x
    else if decide (l < x ≤ a) then Y x else if decide (x ≤ 1) then X n else P (x - 1).

  Context {h skip m P edge_of} (dealt : offers h skip m P edge_of).

  Lemma offer_safe j : 1 ≤ j < n → safe X (P j).
  Proof. intros ?. destruct (offer_core dealt j) as (g & ? & -> & _); auto using core_safe with lia. Qed.

  Lemma offer_champion a j : agent a → 1 ≤ j < n → envies X a (P j) → a = j + 1 ∨ a = 1 ∧ j = n - 1.
  Proof. intros ? ?. destruct (offer_core dealt j) as (g & ? & -> & _); [done|]. by apply ring_edge. Qed.

  Lemma offer_wanted x : 1 < x ≤ n → envies X x (P (x - 1)) ∨ x = n ∧ envies X 1 (P (n - 1)).
  Proof.
    intros ?. assert (envied X (P (x - 1))) as (a & ? & champion).
    { destruct (offer_core dealt (x - 1)) as (g & ? & -> & _); [|apply champion_exists]; auto with lia. }
    destruct (offer_champion a (x - 1)) as [|[-> ?]]; auto with lia.
    - left. by replace x with a at 1 2 3 by lia.
    - right. replace n with x by lia. done.
  Qed.

  (** Each good has an address: 3j in the bottom of j, 3j + 1 in her top, and 3j + 2 if it is the pool good on the edge
      into j. Sets with different addresses are disjoint, which makes that a matter of arithmetic. *)
  Definition address (g : good) : nat :=
    if decide (owner g = 0) then 3 * edge_of g + 2
    else if decide (g ∈ K h (owner g)) then 3 * owner g + 1 else 3 * owner g.

  Lemma in_bundle j g : agent j → g ∈ X j → 3 * j ≤ address g ≤ 3 * j + 1.
  Proof. intros ? ?. unfold address. rewrite (owner_held g j) by done. repeat case_decide; lia. Qed.

  Lemma in_top j g : agent j → g ∈ top h j → address g = 3 * j + 1.
  Proof.
    intros ? inside. unfold address. rewrite (owner_held g j); [|done|by apply (top_part h (h_in_pool dealt))].
    apply elem_of_difference in inside as []. by rewrite decide_False, decide_True by (done || lia).
  Qed.

  Lemma in_bottom j g : agent j → g ∈ bottom h j → address g = 3 * j.
  Proof.
    intros ? []%elem_of_difference. unfold address. by rewrite (owner_held g j), !decide_False by (done || lia).
  Qed.

  Lemma in_h_core j g : agent j ∧ m ≠ skip → g ∈ K h j → address g = 3 * j + 1 ∨ address g = 3 * m + 2.
  Proof.
    intros [? ?] inside. destruct (decide (g = h)) as [->|]; [right|left; apply in_top; [done|set_solver]].
    unfold address. rewrite decide_True by apply owner_pool, dealt. do 2 f_equal. by apply dealt.
  Qed.

  Lemma in_offer j g :
    1 ≤ j < n ∧ j ≠ skip → g ∈ P j → 3 * j ≤ address g ≤ 3 * j + 2 ∧ address g ≠ 3 * m.
  Proof.
    intros [? ?]. destruct (decide (j = m)) as [->|].
    - rewrite (offer_h dealt). intros ?%in_h_core; lia.
    - destruct (offer_core dealt j) as (c & ? & -> & ?); [done|].
      intros [?%in_bundle| ->]%in_core; [lia..| |done|lia].
      unfold address. rewrite decide_True by (by apply owner_pool). lia.
  Qed.
End walks.

(** One case for each set that an agent may hold after a move. *)
Ltac each_set := unfold walk, update; repeat (case_decide; try (exfalso; lia)).

(** Turn [inside : g ∈ A] into a fact about the address of g. *)
Ltac locate dealt inside :=
  lazymatch type of dealt with offers ?h _ _ _ ?edge_of =>
    lazymatch type of inside with
    | _ ∈ _ ∪ _ => apply elem_of_union in inside as [inside|inside]; locate dealt inside
    | _ ∈ X _ => apply (in_bundle (h:=h) (edge_of:=edge_of)) in inside; [|lia]
    | _ ∈ top _ _ => apply (in_top dealt) in inside; [|lia]
    | _ ∈ bottom _ _ => apply (in_bottom (edge_of:=edge_of)) in inside; [|lia]
    | _ ∈ K _ _ => apply (in_h_core dealt) in inside; [|lia]
    | _ ∈ _ _ => apply (in_offer dealt) in inside; [|lia]
    | _ ∈ ?Z => lazymatch goal with part : Z ⊆ _ |- _ => apply part in inside; locate dealt inside end
    end
  end.

(** Values have no bearing on which goods a set has, and they would slow the arithmetic down. *)
Ltac forget_values := repeat match goal with fact : context [u] |- _ => clear fact end.

Lemma disjoint_in_order `{Agents} Y :
  (∀ x y g, 1 ≤ x < y → y ≤ n → g ∈ Y x → g ∈ Y y → False) → disjoint Y.
Proof.
  intros apart x ? y ? g ? ?.
  destruct (Nat.lt_total x y) as [|[|]]; [destruct (apart x y g)|done|destruct (apart y x g)]; auto with lia.
Qed.

Ltac check_disjoint dealt :=
  let in_x := fresh "in_x" in let in_y := fresh "in_y" in
  forget_values; apply disjoint_in_order; intros ? ? ? ? ?; each_set; intros in_x in_y;
  locate dealt in_x; locate dealt in_y; lia.

Ltac check_safe dealt :=
  forget_values; each_set;
  first [assumption | apply bundle_safe; lia | apply (offer_safe dealt); lia | apply core_safe; (done || lia)].

(** Agent x keeps her bundle, or takes a set that she is known to envy. *)
Ltac no_worse dealt x :=
  lazymatch goal with
  | |- context [_ (x - 1)] => destruct (offer_wanted dealt x) as [|[]]; lia
  | _ => first [replace x with 1 by lia; lia | subst; lia]
  end.

(** [make_move dealt Y k] refutes a stuck state by the lemma [move]: the agents get the sets Y, and k gains. It checks
    that the sets are disjoint and safe, and that k gains. What is left to show is that each agent who is not known to
    gain or stay comes after k, and strongly envies nobody. *)
Ltac make_move dealt Y k :=
  apply no_progress, (move X n Y k);
  [ lia
  | first [assumption | left; lia | right; assumption]
  | check_disjoint dealt
  | intros ? ?; check_safe dealt
  | each_set; no_worse dealt k
  | let x := fresh "x" in intros x ?; each_set; first [left; no_worse dealt x | subst; right] ].
