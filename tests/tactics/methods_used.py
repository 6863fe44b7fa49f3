"""For each way to prove, lemmas that the rows above it leave open: in clients.py, or in examples/lemmas/true."""

CLIENTS = {
    "SMT solving": ["three-steps-up", "three-halvings"],
    "quantifier instantiation": ["cancelable-mms-feasible", "pairs-cover-twice"],
    "theory exploration": ["adding-cancels", "adding-mms-feasible"],
    "reduction to SAT": ["three-envy-free-pareto", "crossed-trades", "envious-gains"],
    "premise selection": ["additive-nice", "little-charity"],
    "goal splitting": ["favourite-sets", "ef1-prop1-three"],
    "extremal principle": ["minimal-envied-subset", "identical-source"],
    "witness synthesis": ["identical-complete", "chooser-envies-nobody"],
    "summation": ["count-everyone", "count-the-poor"],
    "potential function": ["ef1-exists", "pareto-optimal-above"],
    "exchange argument": ["welfare-no-swap", "welfare-highest-bidder"],
    "least ratio": ["nash-gift", "nash-small-goods"],
    "induction on sets": ["worthless-goods", "good-by-good"],
}
