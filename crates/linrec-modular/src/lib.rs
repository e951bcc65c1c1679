//! Word-size modular arithmetic for linrec: primes, SIMD kernels and the NTT.
