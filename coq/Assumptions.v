(** * What the results rest on. [make coq] compares Coq's answers with assumptions.txt. *)
From EFX Require Import Progress RealValues.

Definition theorem : Statement.at_most_n_minus_3_left := Main.n_minus_3.
Print Assumptions theorem.

Definition corollaries := (@large_pool_is_dominated, @three_agents, @four_agents, @additive_agents).
Print Assumptions corollaries.

Definition for_real_values := (@real_agents, @real_additive_agents).
Print Assumptions for_real_values.
