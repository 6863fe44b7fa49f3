"""The language in which statements and proofs are written. It is not trusted: it only asks the kernel for steps."""
