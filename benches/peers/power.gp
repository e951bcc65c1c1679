\\ A term at a huge index modulo a prime, by PARI's power of a polmod: the rival of `linrec term --mod`.
\\ Prints the coefficient of x^position() in top / bottom, and the time on standard error.
\\ The position is a closure, so that building it is timed.
term(top, bottom, position, prime) =
{
  my(size = max(poldegree(bottom), poldegree(top) + 1), one = Mod(1, prime));
  my(initial = truncate(one * top / bottom + O(x^size)));
  my(characteristic = one * polrecip(bottom) * x^(size - poldegree(bottom)));

  my(start = getwalltime());
  my(power = lift(Mod(one * x, characteristic)^position()));
  my(value = Vecrev(power, size) * Colrev(initial, size));
  my(elapsed = getwalltime() - start);

  print(lift(value));
  write("/dev/stderr", strprintf("compute %.3f s", elapsed / 1000));
}
