"""The trusted kernel: the only code that can call a statement proved. docs/kernel.md lists its assumptions."""
