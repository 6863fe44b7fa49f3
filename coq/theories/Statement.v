(** * The statement

    To know what [Main.n_minus_3] says, you need this file alone. The definitions are those of Section 2 of
    Berger, Cohen, Feldman and Fiat, "(Almost Full) EFX Exists for Four Agents (and Beyond)".

    From std++ come [gset good], the finite sets of goods, and [fin n], the numbers below [n]. [Finite good]
    says that a list holds all goods. [Countable good], which [gset] asks for, is true of every such type. *)
From stdpp Require Export finite gmap.

(** Values lie in any linear order that decides its comparisons. RealValues.v has the paper's, the real numbers. *)
Class Ordered (value : Type) := {
  less : value → value → Prop;
  less_irreflexive x : ¬ less x x;
  less_transitive x y z : less x y → less y z → less x z;
  less_total x y : {less x y} + {x = y} + {less y x};
}.
Infix "≺" := less (at level 70).

Section definitions.
  Context {value : Type} `{Ordered value} {good : Type} `{Countable good, !Finite good}.
  Implicit Types (v : gset good → value) (A B : gset good) (g : good).

  (** The paper also asks that the empty set be worth 0. We do not, so the theorem covers more valuations. *)
  Definition valuation v := ∀ A B, A ⊆ B → ¬ v B ≺ v A.

  Definition cancelable v := ∀ A B g, g ∉ A → g ∉ B → v (A ∪ {[g]}) ≺ v (B ∪ {[g]}) → v A ≺ v B.

  Definition non_degenerate v := ∀ A B, A ≠ B → v A ≠ v B.

  Definition respects v' v := ∀ A B, v A ≺ v B → v' A ≺ v' B.

  Definition nice_cancelable v :=
    valuation v ∧ cancelable v ∧ ∃ v', valuation v' ∧ cancelable v' ∧ non_degenerate v' ∧ respects v' v.

  (** Agent [i] has the valuation [v i] and holds the bundle [X i]. *)
  Context {n : nat} (v : fin n → gset good → value) (X : fin n → gset good).

  Definition allocation := ∀ i j g, g ∈ X i → g ∈ X j → i = j.

  (** Of all the goods, those that nobody holds. *)
  Definition pool : gset good := filter (λ g, ∀ i, g ∉ X i) (fin_to_set good).

  Definition envies i A := v i (X i) ≺ v i A.

  Definition strongly_envies i A := ∃ g, g ∈ A ∧ envies i (A ∖ {[g]}).

  Definition EFX := allocation ∧ ∀ i j, ¬ strongly_envies i (X j).
End definitions.

(** Any n ≥ 3 agents with nice cancelable valuations, over any finite set of goods, have an EFX allocation that
    leaves at most n - 3 goods in the pool, and nobody envies the pool. *)
Definition at_most_n_minus_3_left : Prop :=
  ∀ (value : Type) `(Ordered value) (good : Type) `(Countable good, !Finite good)
    (n : nat) (v : fin n → gset good → value),
    3 ≤ n →
    (∀ i, nice_cancelable (v i)) →
    ∃ X, EFX v X ∧ size (pool X) ≤ n - 3 ∧ ∀ i, ¬ envies v X i (pool X).
