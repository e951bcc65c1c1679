// A far term modulo a word-size prime, by NTL's PowerXMod: the rival of `linrec term --mod`.
// Usage: power FILE K PRIME. Prints the coefficient of x^K in P / Q, and the time on standard error.
// FILE holds P and Q, ascending, as "[1 2] [1 -3 4]", where Q(0) = 1.
#include <NTL/BasicThreadPool.h>
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>

using namespace NTL;

// A prime with roots of unity of this order takes one transform for a product, in place of two or three.
constexpr long FFT_ORDER = 1l << 23;

int main(int argc, char** argv) {
  if (argc != 4) return fputs("usage: power FILE K PRIME\n", stderr), 2;
  const ZZ position = conv<ZZ>(argv[2]);
  const long prime = std::stol(argv[3]);
  SetNumThreads(2);
  if (prime % FFT_ORDER == 1) zz_p::UserFFTInit(prime);
  else zz_p::init(prime);

  zz_pX numerator, denominator;
  if (!(std::ifstream(argv[1]) >> numerator >> denominator)) return fprintf(stderr, "cannot read %s\n", argv[1]), 2;
  // This method starts from the first terms, so they count as input, and are not timed.
  const long length = std::max(deg(denominator), deg(numerator) + 1);
  const vec_zz_p initial = VectorCopy(MulTrunc(numerator, InvTrunc(denominator, length), length), length);
  const zz_pX characteristic = reverse(denominator, length);

  const auto start = std::chrono::steady_clock::now();
  const zz_p term = project(initial, PowerXMod(position, zz_pXModulus(characteristic)));
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

  printf("%ld\n", rep(term));
  fprintf(stderr, "compute %.6f s\n", elapsed.count());
}
