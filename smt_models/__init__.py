"""The trusted kernel, the untrusted search, and the proofs. The public interface is `efx_symbolic`."""
