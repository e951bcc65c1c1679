\\ The growth of the sequence with sum a(offset + k) x^k = top / bottom, in lowest terms.
\\ Prints "none", or the dominant root, its multiplicity and the amplitude.

squarefree(f) = f / gcd(f, f');

changes_sign(f, low, high) = subst(f, x, 1. * low) * subst(f, x, 1. * high) < 0;

\\ f(x + by), by Horner's rule, which is many times faster here than subst.
shifted(f, by) = fold((partial, coefficient) -> partial * x + partial * by + coefficient, Vec(f));

fraction(value) = round(value * 10^150) / 10^150;

describe(top, bottom, offset, root) =
{
  my(f = polrecip(bottom), multiplicity = 0, width = 10^-100);
  while(changes_sign(squarefree(f), root - width, root + width), multiplicity++; f = gcd(f, f'));
  print(fraction(root));
  print(multiplicity);
  \\ By de l'Hopital's rule, the fraction is about limit / (1 - root x)^multiplicity at the pole.
  my(limit = subst(top, x, 1 / root) * multiplicity! * (-root)^multiplicity
    / subst(derivn(bottom, multiplicity), x, 1 / root));
  print(fraction(limit / (multiplicity - 1)! * root^-offset));
}

\\ From all the roots.
growth(top, bottom, offset) =
{
  localprec(250);
  my(f = squarefree(polrecip(bottom)), moduli = abs(polroots(f)));
  my(threshold = vecmax(moduli) - 10^-100);
  if(#select(modulus -> modulus > threshold, moduli) > 1, print("none"); return);
  describe(top, bottom, offset, select(root -> abs(root) > threshold, polrootsreal(f))[1]);
}

\\ From a claimed enclosure of a positive root, where finding all the roots would take too long.
growth_within(top, bottom, offset, low, high) =
{
  localprec(1000);
  my(f = squarefree(polrecip(bottom)), scale = 1024);
  if(!changes_sign(f, low, high), error("no sign change across the last digit"));
  \\ With every root to the left of a point, the Taylor coefficients there have one sign.
  my(scaled = polrecip(subst(polrecip(f), x, scale * x)));
  my(signs = Set(apply(sign, Vec(shifted(scaled, ceil(high * scale))))));
  if(#signs > 1, error("another root lies further right"));
  describe(top, bottom, offset, solve(t = low, high, subst(f, x, t)));
}
