// The recurrence of residues modulo 998244353, by NTL's MinPolySeq: the rival of the library under a modulus.
// `minpoly plant L` prints 2L + 20 terms of a random recurrence of order L.
// `minpoly find FILE` prints their coefficients, and on standard error the median time of five calls.
#include <NTL/BasicThreadPool.h>
#include <NTL/lzz_pX.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <fstream>
#include <string>

using namespace NTL;

constexpr long SPARE_TERMS = 20;

void plant(long order) {
  SetSeed(ZZ(order));
  zz_pX denominator = random_zz_pX(order + 1);
  SetCoeff(denominator, 0, 1);
  const long count = 2 * order + SPARE_TERMS;
  const zz_pX series = MulTrunc(random_zz_pX(order), InvTrunc(denominator, count), count);
  for (long k = 0; k < count; k++) printf("%ld\n", rep(coeff(series, k)));
}

// It is told the order, so it takes in no spare term, and it checks nothing.
void find(const char* path) {
  vec_zz_p terms;
  std::ifstream file(path);
  for (long term; file >> term;) terms.append(zz_p(term));

  zz_pX polynomial;
  std::array<double, 5> seconds;
  for (double& elapsed : seconds) {
    const auto start = std::chrono::steady_clock::now();
    MinPolySeq(polynomial, terms, (terms.length() - SPARE_TERMS) / 2);
    elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::sort(seconds.begin(), seconds.end());
  fprintf(stderr, "compute %.6f s\n", seconds[2]);
  for (long k = deg(polynomial) - 1; k >= 0; k--) printf("%ld\n", rep(-coeff(polynomial, k)));
}

int main(int argc, char** argv) {
  const std::string mode = argc == 3 ? argv[1] : "";
  SetNumThreads(2);
  zz_p::UserFFTInit(998244353);
  if (mode == "plant") plant(std::stol(argv[2]));
  else if (mode == "find") find(argv[2]);
  else return fputs("usage: minpoly plant ORDER | minpoly find FILE\n", stderr), 2;
}
