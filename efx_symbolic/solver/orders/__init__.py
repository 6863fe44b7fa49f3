"""From the agents' valuations to strict orders on bundles, which is all that the steps look at."""
