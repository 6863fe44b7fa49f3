(** * Step 1, second part: the edges of all colours form one cycle through all vertices *)
From EFX Require Export Step1Rainbow.

Section graph.
  Context `{Stuck e w}.
  Notation vertex := (vertex (w:=w)).
  Notation edge := (edge (e:=e) (w:=w)).

  Lemma edge_into g b : g ∈ pool X → vertex b → ∃ a, edge g a b.
  Proof.
    intros ? [? ?]. destruct (champion_exists g b) as (a & ? & ?); [done..|].
    pose proof e_agent. pose proof e_not_w.
    destruct (decide (a = w)) as [->|]; [exists e|exists a]; repeat split; auto; lia.
  Qed.

  Lemma no_loop g a : ¬ edge g a a.
  Proof. intros ?. apply (rainbow (λ i, i = 0) (λ _, a) (λ _, g) 0); [done|lia|eauto]. Qed.

  (** The path p 1 ← p 2 ← ... ← p (n - 1), whose n - 2 edges have the different colours c 1, c 2, ... *)
  Definition long_path (p : nat → nat) (c : nat → good) :=
    distinct (n - 2) c ∧ ∀ t, 1 ≤ t ≤ n - 2 → edge (c t) (p (t + 1)) (p t).

  Lemma long_path_exists c a b :
    (∀ t, c t ∈ pool X) → distinct (size (pool X)) c → edge (c 1) a b → ∃ p, p 1 = b ∧ p 2 = a ∧ long_path p c.
  Proof.
    intros ? colours ?.
    enough (∀ k, ∃ p, p 1 = b ∧ p 2 = a ∧ ∀ t, 1 ≤ t ≤ k + 1 → edge (c t) (p (t + 1)) (p t)) as any_length.
    { destruct (any_length n) as (p & ? & ? & ?). exists p. do 2 (split; [done|]). split; [|auto with lia].
      pose proof large_pool. intros s t ? ?. apply colours; lia. }
    induction k as [|k (p & ? & ? & edges)].
    - exists (update 1 b (λ _, a)). do 2 (split; [done|]). intros t ?. by replace t with 1 by lia.
    - destruct (edge_into (c (k + 2)) (p (k + 1 + 1))) as [x ?]; [done|apply (edges (k + 1)); lia|].
      exists (update (k + 3) x p). rewrite !update_elsewhere by lia. do 2 (split; [done|]). intros t ?.
      rewrite (update_elsewhere _ t) by lia. unfold update. case_decide; [|auto with lia].
      replace t with (k + 2) by lia. by replace (k + 2) with (k + 1 + 1) at 2 by lia.
  Qed.

  Section long_path.
    Context p c (is_path : long_path p c).

    Lemma path_vertex t : 1 ≤ t ≤ n - 1 → vertex (p t).
    Proof.
      intros ?. pose proof three_or_more. destruct is_path as [_ edges].
      destruct (decide (t = 1)) as [->|]; [apply (edges 1); lia|].
      replace t with (t - 1 + 1) by lia. apply (edges (t - 1)). lia.
    Qed.

    (** The path cannot meet itself. *)
    Lemma path_distinct : distinct (n - 1) p.
    Proof.
      enough (∀ s t, 1 ≤ s < t → t ≤ n - 1 → p s ≠ p t) as apart.
      { intros s t ? ? ?. pose proof (apart s t). pose proof (apart t s). lia. }
      intros s t ? ? meets. destruct is_path as [colours edges]. apply (rainbow (λ i, s ≤ i < t) p c s); [lia|..].
      - intros i j ? ?. apply colours; lia.
      - intros i ?. destruct (decide (i + 1 = t)) as [<-|]; [exists s; rewrite meets|exists (i + 1)]; auto with lia.
    Qed.

    (** So with w as its n-th agent, it numbers all agents. *)
    Lemma path_numbers : distinct n (update n w p) ∧ ∀ t, agent t → agent (update n w p t).
    Proof.
      pose proof three_or_more. split.
      - replace n with (n - 1 + 1) by lia. apply distinct_extend; [apply path_distinct|apply path_vertex].
      - intros t ?. unfold update. case_decide; [apply w_agent|apply path_vertex; lia].
    Qed.

    Lemma path_meets x : vertex x → ∃ t, 1 ≤ t ≤ n - 1 ∧ p t = x.
    Proof.
      intros [? ?]. destruct (all_met n (update n w p) x) as (t & ? & here); [apply path_numbers..|done|].
      unfold update in here. case_decide; [lia|]. exists t. lia.
    Qed.

    (** An edge of its first colour into its far end must come from p 1. *)
    Lemma path_closes x : edge (c 1) x (p (n - 1)) → x = p 1.
    Proof.
      intros closing. destruct (path_meets x) as (t & ? & <-); [apply closing|].
      destruct (decide (t = 1)) as [->|later]; [done|exfalso]. destruct is_path as [colours edges].
      apply (rainbow (λ i, t ≤ i ≤ n - 1) p (λ i, c (if decide (i = n - 1) then 1 else i)) t); [lia|..].
      - intros i j ? ? same%colours; repeat case_decide; lia.
      - intros i ?. case_decide; [subst i; exists t|exists (i + 1)]; auto with lia.
    Qed.
  End long_path.

  Lemma two_colours g g' a x b : 4 ≤ n → g ≠ g' → edge g a b → edge g' x b → x = a.
  Proof.
    intros ? ? first second. destruct (enumerate (pool X) g [g']) as (c & free & ? & <- & second_colour).
    { repeat constructor; set_solver. } { repeat constructor; [apply first|apply second]. }
    simpl in second_colour. subst g'. destruct (long_path_exists c a b) as (p & <- & <- & is_path); [done..|].
    destruct (edge_into (c 1) (p (n - 1))) as [y closing]; [done|apply (path_vertex p c); [done|lia]|].
    rewrite (path_closes p c is_path y closing) in closing.
    destruct (path_meets p c is_path x) as (t & ? & <-); [apply second|].
    destruct (decide (t = 1)) as [->|not_1]; [by apply no_loop in second|].
    destruct (decide (t = 2)) as [->|not_2]; [done|exfalso]. destruct is_path as [colours edges].
    apply (rainbow (λ i, i = 1 ∨ t ≤ i ≤ n - 1) p
                   (λ i, c (if decide (i = 1) then 2 else if decide (i = n - 1) then 1 else i)) 1); [lia|..].
    - intros i j ? ? same%colours; repeat case_decide; lia.
    - intros i ?. repeat case_decide; [subst i; exists t|subst i; exists 1|exists (i + 1)]; auto with lia.
  Qed.

  (** All edges into a vertex come from one vertex. *)
  Lemma one_source g g' a x b : edge g a b → edge g' x b → x = a.
  Proof.
    intros first second. pose proof three_or_more. destruct (decide (n = 3)).
    - (* There are two vertices, and no loop. *)
      assert (a ≠ b) by (intros ->; by apply no_loop in first).
      assert (x ≠ b) by (intros ->; by apply no_loop in second).
      pose proof w_agent. destruct first as (_ & [] & [] & _), second as (_ & [] & _). lia.
    - destruct (decide (g = g')) as [<-|]; [|by apply (two_colours g g' a x b); [lia|..]].
      destruct (enumerate (pool X) g []) as (c & free & colours & <- & _);
        [apply NoDup_singleton|apply Forall_singleton, first|].
      assert (c 2 ≠ c 1) by (pose proof large_pool; intros ?%colours; lia).
      destruct (edge_into (c 2) b) as [y ?]; [done|apply first|].
      transitivity y; [|symmetry]; apply (two_colours (c 2) (c 1) y _ b); auto with lia.
  Qed.

  (** The agents have numbers, from p 1 = e to p n = w, in which only t + 1 champions t, or else 1 champions n - 1. *)
  Lemma ring_graph :
    ∃ p, distinct n p ∧ (∀ t, agent t → agent (p t)) ∧ p 1 = e ∧ p n = w ∧
         ∀ g s t, g ∈ pool X → agent s → 1 ≤ t < n → champions (p s) (p t) g → s = t + 1 ∨ s = 1 ∧ t = n - 1.
  Proof.
    pose proof three_or_more. destruct pool_good as [h ?].
    destruct (enumerate (pool X) h []) as (c & free & ? & _); [apply NoDup_singleton|by apply Forall_singleton|].
    assert (vertex e) by (split; [apply e_agent|apply e_not_w]).
    destruct (edge_into (c 1) e) as [a ?]; [done..|].
    destruct (long_path_exists c a e) as (p & starts & _ & is_path); [done..|].
    exists (update n w p).
    split_and!; [by apply (path_numbers p c)..|by rewrite update_elsewhere by lia|apply update_at|].
    intros g s t ? ? ?. rewrite (update_elsewhere _ t) by lia. intros champion.
    pose proof (path_vertex p c is_path) as vertices.
    set (s' := if decide (s = n) then 1 else s).
    assert (1 ≤ s' ≤ n - 1) by (unfold s'; case_decide; lia).
    assert (edge g (p s') (p t)) as drawn.
    { do 3 (split; [auto with lia|]). unfold s', update in *. case_decide; auto. }
    destruct (decide (t = n - 1)) as [->|].
    - destruct (edge_into (c 1) (p (n - 1))) as [y closing]; [auto with lia..|].
      rewrite (path_closes p c is_path y closing) in closing.
      assert (s' = 1) as one by (apply (path_distinct p c is_path); [lia..|by eapply one_source]).
      unfold s' in one. case_decide; lia.
    - assert (s' = t + 1) as next.
      { apply (path_distinct p c is_path); [lia..|]. eapply one_source; [apply is_path; lia|done]. }
      unfold s' in next. case_decide; lia.
  Qed.
End graph.
