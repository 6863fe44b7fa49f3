(** * Choosing, searching and counting in finite ranges

    Coq has no axiom of choice and no excluded middle. Over finite ranges, this file proves what we need of both.
    Nothing here is about fair division. *)
From stdpp Require Export finite gmap.

(** The function [f], but with the value [b] at [a]. *)
Definition update `{EqDecision A} {B} (a : A) (b : B) (f : A → B) : A → B :=
  λ x, if decide (x = a) then b else f x.

Lemma update_at `{EqDecision A} {B} (a : A) (b : B) f : update a b f a = b.
Proof. by apply decide_True. Qed.

Lemma update_elsewhere `{EqDecision A} {B} (a x : A) (b : B) f : x ≠ a → update a b f x = f x.
Proof. apply decide_False. Qed.

Lemma finite_choice `{EqDecision A} {B} (R : A → B → Prop) (l : list A) (default : B) :
  (∀ a, a ∈ l → ∃ b, R a b) → ∃ f, ∀ a, a ∈ l → R a (f a).
Proof.
  induction l as [|a l IH]; intros each.
  - exists (λ _, default). by intros ? ?%elem_of_nil.
  - destruct IH as [f ?]; [intros; apply each; by right|]. destruct (each a) as [b ?]; [left|].
    exists (update a b f). intros x ?%elem_of_cons. unfold update. case_decide; naive_solver.
Qed.

(** ** The numbers from 1 to n *)

Lemma in_range n i : i ∈ seq 1 n ↔ 1 ≤ i ≤ n.
Proof. rewrite elem_of_seq. lia. Qed.

Global Instance all_in_range_dec n (P : nat → Prop) `{∀ i, Decision (P i)} : Decision (∀ i, 1 ≤ i ≤ n → P i).
Proof.
  refine (cast_if (decide (Forall P (seq 1 n)))); rewrite Forall_forall in *; by setoid_rewrite <-in_range.
Qed.

Global Instance some_in_range_dec n (P : nat → Prop) `{∀ i, Decision (P i)} : Decision (∃ i, 1 ≤ i ≤ n ∧ P i).
Proof.
  refine (cast_if (decide (Exists P (seq 1 n)))); rewrite Exists_exists in *; by setoid_rewrite <-in_range.
Qed.

(** Among the members of a group, one has the highest score. *)
Lemma best n (score : nat → nat) (G : nat → Prop) `{∀ i, Decision (G i)} k :
  1 ≤ k ≤ n → G k → ∃ c, 1 ≤ c ≤ n ∧ G c ∧ ∀ x, 1 ≤ x ≤ n → G x → score x ≤ score c.
Proof.
  assert (∃ top, ∀ x, x ≤ n → score x ≤ top) as [top bound].
  { induction n as [|m [top IH]]; [exists (score 0); by intros x ->%Nat.le_0_r|].
    exists (top + score (S m)). intros x [?%IH| ->]%Nat.le_succ_r; lia. }
  induction k as [k IH] using (induction_ltof1 _ (λ k, top - score k)). intros ? ?.
  destruct (decide (∃ x, 1 ≤ x ≤ n ∧ G x ∧ score k < score x)) as [(x & ? & ? & ?)|none].
  - apply (IH x); [|done..]. specialize (bound x). unfold ltof. lia.
  - exists k. do 2 (split; [done|]). intros x ? ?. apply Nat.nlt_ge. intros ?. eauto.
Qed.

Definition distinct {A} (k : nat) (p : nat → A) := ∀ s t, 1 ≤ s ≤ k → 1 ≤ t ≤ k → p s = p t → s = t.

Lemma distinct_extend {A} k (p : nat → A) a :
  distinct k p → (∀ t, 1 ≤ t ≤ k → p t ≠ a) → distinct (k + 1) (update (k + 1) a p).
Proof.
  intros old new s t ? ?. unfold update. repeat case_decide; intros same.
  - lia.
  - destruct (new t); [lia|done].
  - destruct (new s); [lia|done].
  - apply old; [lia..|done].
Qed.

Lemma pigeonhole n k p : distinct k p → (∀ t, 1 ≤ t ≤ k → 1 ≤ p t ≤ n) → k ≤ n.
Proof.
  intros different range. rewrite <-(seq_length k 1), <-(seq_length n 1), <-(fmap_length p (seq 1 k)).
  apply submseteq_length, NoDup_submseteq.
  - apply NoDup_fmap_2_strong, NoDup_seq. intros s t ?%in_range ?%in_range. auto.
  - intros x (t & -> & ?%in_range)%elem_of_list_fmap. apply in_range. auto.
Qed.

(** Where in p 1, ..., p k something stands, or 0 if it is not there. *)
Lemma positions `{EqDecision A} k (p : nat → A) :
  distinct k p → ∃ at_, (∀ t, 1 ≤ t ≤ k → at_ (p t) = t) ∧ ∀ a, at_ a = 0 ∨ 1 ≤ at_ a ≤ k ∧ p (at_ a) = a.
Proof.
  induction k as [|k IH]; intros different; [exists (λ _, 0); split; [lia|auto]|].
  destruct IH as (at_ & found & sound); [intros s t ? ?; apply different; lia|].
  exists (update (p (S k)) (S k) at_). unfold update. split.
  - intros t ?. case_decide; [symmetry; apply different; [lia..|done]|].
    apply found. assert (t ≠ S k) by congruence. lia.
  - intros a. case_decide; [right; split; [lia|done]|]. destruct (sound a) as [|[]]; auto with lia.
Qed.

(** n different numbers between 1 and n are all of them. *)
Lemma all_met n p x : distinct n p → (∀ t, 1 ≤ t ≤ n → 1 ≤ p t ≤ n) → 1 ≤ x ≤ n → ∃ t, 1 ≤ t ≤ n ∧ p t = x.
Proof.
  intros different range ?. apply dec_stable. intros missed.
  enough (n + 1 ≤ n) by lia. apply (pigeonhole _ _ (update (n + 1) x p)).
  - apply distinct_extend; [done|]. intros t ? ?. eauto.
  - intros t ?. unfold update. case_decide; auto with lia.
Qed.

(** Whether some choice of f 1, ..., f n has a property can be decided, by trying them all. *)
Lemma try_all {B} (all : list B) (default : B) n (P : (nat → B) → Prop) :
  (∀ b, b ∈ all) → (∀ f, Decision (P f)) → (∀ f f', (∀ i, 1 ≤ i ≤ n → f i = f' i) → P f → P f') →
  Decision (∃ f, P f).
Proof.
  intros complete. revert P. induction n as [|n IH]; intros P ? local.
  - destruct (decide (P (λ _, default))) as [|no]; [left; eauto|right].
    intros [f ?]. apply no, (local f); [lia|done].
  - destruct (IH (λ f, Exists (λ b, P (update (S n) b f)) all) _) as [yes|no].
    + intros f f' same. intros found. eapply Exists_impl; [exact found|]. intros b. apply local.
      intros i ?. unfold update. case_decide; auto with lia.
    + left. destruct yes as [f (b & _ & ?)%Exists_exists]. eauto.
    + right. intros [f ?]. apply no. exists f. apply Exists_exists. exists (f (S n)). split; [done|].
      apply (local f); [|done]. intros i ?. unfold update. case_decide; congruence.
Qed.

(** ** Finite sets *)

Section sets.
  Context `{Countable good}.
  Implicit Types (A Z : gset good) (g : good).

  Lemma all_sets `{!Finite good} : ∃ all : list (gset good), ∀ A, A ∈ all.
  Proof.
    enough (∀ l : list good, ∃ all : list (gset good), ∀ A, (∀ g, g ∈ A → g ∈ l) → A ∈ all) as within.
    { destruct (within (enum good)) as [all ?]. eauto using elem_of_enum. }
    induction l as [|g l [all IH]].
    - exists [∅]. intros A ?. apply elem_of_list_singleton. set_solver.
    - exists (all ++ (union {[g]} <$> all)). intros A part. apply elem_of_app.
      destruct (decide (g ∈ A)); [right|left; apply IH; clear IH; set_solver].
      apply elem_of_list_fmap. exists (A ∖ {[g]}).
      split; [apply union_difference_L|apply IH]; clear IH; set_solver.
  Qed.

  (** A set with a property has a part with that property from which no good can be spared. *)
  Lemma minimal_part (W : gset good → Prop) `{∀ A, Decision (W A)} A :
    W A → ∃ Z, Z ⊆ A ∧ W Z ∧ ∀ g, g ∈ Z → ¬ W (Z ∖ {[g]}).
  Proof.
    induction (set_wf A) as [A _ IH]. intros ?.
    destruct (decide (set_Exists (λ g, W (A ∖ {[g]})) A)) as [(g & ? & smaller)|none].
    - apply IH in smaller as (Z & ? & ?); [|clear IH; set_solver]. exists Z. split; [|done].
      etrans; [done|]. by apply subseteq_difference_l.
    - exists A. do 2 (split; [done|]). intros g ? ?. apply none. by exists g.
  Qed.

  (** The members of a set can be numbered from 1, starting with some of our choice. *)
  Lemma enumerate A g (more : list good) :
    NoDup (g :: more) → Forall (.∈ A) (g :: more) →
    ∃ c, (∀ t, c t ∈ A) ∧ distinct (size A) c ∧ c 1 = g ∧ c 2 = default (c 2) (head more).
  Proof.
    intros ? inside. rewrite Forall_forall in inside.
    destruct (submseteq_Permutation (g :: more) (elements A)) as [rest same].
    { apply NoDup_submseteq; [done|]. intros. by apply elem_of_elements, inside. }
    set (l := (g :: more) ++ rest) in *. exists (λ t, nth (t - 1) l g). split_and!.
    - intros t. destruct (nth_in_or_default (t - 1) l g) as [?%elem_of_list_In| ->]; [|apply inside; left].
      apply elem_of_elements. by rewrite same.
    - change (size A) with (length (elements A)). rewrite same. intros s t ? ? equal.
      apply NoDup_nth in equal; [lia| |lia..]. apply NoDup_ListNoDup. rewrite <-same. apply NoDup_elements.
    - done.
    - by destruct more.
  Qed.
End sets.
