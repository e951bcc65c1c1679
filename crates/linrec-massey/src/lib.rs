//! Berlekamp–Massey modulo a word-size prime, for linrec.
