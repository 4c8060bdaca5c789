// The arithmetic: Euclid's algorithm gives the greatest common divisor, and what follows from that.
//
// The solver is weak at products, so each step that multiplies is a small lemma of its own.

function {:opaque} Gcd(a: nat, b: nat): (g: nat)
  ensures a + b > 0 ==> g > 0
  decreases b
{
  if b == 0 then a else Gcd(b, a % b)
}

// Opaque, and used through `Quotient` and `Multiple`.
predicate {:opaque} Divides(d: int, a: int)
{
  exists q :: a == Times(q, d)
}

// A name for the product, which gives the solver something to match on.
function Times(a: int, b: int): int
{
  a * b
}

lemma Multiple(q: int, d: int, a: int)
  requires a == q * d
  ensures Divides(d, a)
{
  reveal Divides();
  assert a == Times(q, d);
}

lemma Quotient(d: int, a: int) returns (q: int)
  requires Divides(d, a)
  ensures a == q * d
{
  reveal Divides();
  q :| a == Times(q, d);
}

lemma Distributes(x: int, y: int, d: int)
  ensures (x + y) * d == x * d + y * d
{
}

lemma Associates(x: int, y: int, d: int)
  ensures (x * y) * d == x * (y * d)
{
}

lemma Grows(q: int, d: int)
  requires 0 < d
  ensures q >= 1 ==> q * d >= d
  ensures q <= -1 ==> q * d <= -d
{
}

lemma Cancels(x: int, y: int, d: int)
  requires 0 < d && x * d == y * d
  ensures x == y
{
  Distributes(x - y, y, d);
  Grows(x - y, d);
}

lemma DividesCombination(d: int, a: int, b: int, x: int, y: int)
  requires Divides(d, a) && Divides(d, b)
  ensures Divides(d, x * a + y * b)
{
  var p := Quotient(d, a);
  var q := Quotient(d, b);
  Associates(x, p, d);
  Associates(y, q, d);
  Distributes(x * p, y * q, d);
  Multiple(x * p + y * q, d, x * a + y * b);
}

// The only multiple of `d` that is nearer to 0 than `d` is 0.
lemma SmallMultiple(d: int, a: int)
  requires Divides(d, a) && -d < a < d
  ensures a == 0
{
  var q := Quotient(d, a);
  Grows(q, d);
}

lemma ExactDivision(d: int, a: int)
  requires 0 < d && Divides(d, a)
  ensures a == (a / d) * d
{
  DividesRest(d, a, a / d);
  SmallMultiple(d, a % d);
}

lemma DividesDifference(d: int, a: int, b: int)
  requires Divides(d, a) && Divides(d, b)
  ensures Divides(d, a - b)
{
  DividesCombination(d, a, b, 1, -1);
}

lemma DividesRest(d: int, a: int, q: int)
  requires Divides(d, a)
  ensures Divides(d, a - q * d)
{
  var p := Quotient(d, a);
  Distributes(p - q, q, d);
  Multiple(p - q, d, a - q * d);
}

lemma GcdDividesBoth(a: nat, b: nat)
  ensures Divides(Gcd(a, b), a) && Divides(Gcd(a, b), b)
  decreases b
{
  reveal Gcd();
  if b == 0 {
    Multiple(1, a, a);
    Multiple(0, a, b);
  } else {
    GcdDividesBoth(b, a % b);
    DividesCombination(Gcd(a, b), b, a % b, a / b, 1);
  }
}

lemma Bezout(a: nat, b: nat) returns (x: int, y: int)
  ensures Gcd(a, b) == x * a + y * b
  decreases b
{
  reveal Gcd();
  if b == 0 {
    x, y := 1, 0;
  } else {
    var u, v := Bezout(b, a % b);
    x, y := v, u - v * (a / b);
    Substitutes(a, b, a / b, a % b, u, v);
  }
}

lemma Substitutes(a: int, b: int, q: int, rest: int, u: int, v: int)
  requires a == q * b + rest
  ensures u * b + v * rest == v * a + (u - v * q) * b
{
}

lemma CommonDivisorDividesGcd(a: nat, b: nat, d: int)
  requires Divides(d, a) && Divides(d, b)
  ensures Divides(d, Gcd(a, b))
{
  var x, y := Bezout(a, b);
  DividesCombination(d, a, b, x, y);
}

// The claim: it is a common divisor, and no other is greater.
lemma GcdIsGreatest(a: nat, b: nat, d: int)
  requires a + b > 0
  ensures Divides(Gcd(a, b), a) && Divides(Gcd(a, b), b)
  ensures Divides(d, a) && Divides(d, b) ==> d <= Gcd(a, b)
{
  GcdDividesBoth(a, b);
  if Divides(d, a) && Divides(d, b) && d > Gcd(a, b) {
    CommonDivisorDividesGcd(a, b, d);
    SmallMultiple(d, Gcd(a, b));
  }
}

// Euclid's algorithm by subtraction, which the lengths in `swap` follow.
lemma GcdOfSum(a: nat, b: nat)
  requires a + b > 0
  ensures Gcd(a + b, b) == Gcd(a, b) == Gcd(a, a + b) == Gcd(b, a)
{
  var g := Gcd(a, b);
  GcdDividesBoth(a, b);
  DividesCombination(g, a, b, 1, 1);
  SameGcd(a, b, a + b, b, 1, -1, 0, 1);
  SameGcd(a, b, a, a + b, 1, 0, -1, 1);
  SameGcd(a, b, b, a, 0, 1, 1, 0);
}

// If `a` and `b` can be made of `c` and `d`, and their gcd divides those, it is theirs too.
lemma SameGcd(a: nat, b: nat, c: nat, d: nat, p: int, q: int, x: int, y: int)
  requires a + b > 0 && c + d > 0 && a == p * c + q * d && b == x * c + y * d
  requires Divides(Gcd(a, b), c) && Divides(Gcd(a, b), d)
  ensures Gcd(a, b) == Gcd(c, d)
{
  GcdIsGreatest(c, d, Gcd(a, b));
  DividesCombination(Gcd(c, d), c, d, p, q);
  DividesCombination(Gcd(c, d), c, d, x, y);
  GcdIsGreatest(a, b, Gcd(c, d));
}

lemma GcdWithZero(a: nat)
  ensures Gcd(a, 0) == a == Gcd(0, a)
{
  reveal Gcd();
}

// N / g, which will be the length of a cycle.
function {:opaque} Period(n: nat, r: nat): nat
  requires 0 < n
{
  QuotientIsNatural(n, Gcd(n, r));
  n / Gcd(n, r)
}

lemma QuotientIsNatural(a: nat, d: int)
  requires 0 < d
  ensures a / d >= 0
{
  Grows(a / d, d);
}

lemma PeriodTimesGcd(n: nat, r: nat)
  requires 0 < n
  ensures Period(n, r) == n / Gcd(n, r)
  ensures n == Period(n, r) * Gcd(n, r) && 0 < Period(n, r) && Gcd(n, r) <= n
{
  reveal Period();
  GcdDividesBoth(n, r);
  ExactDivision(Gcd(n, r), n);
  Grows(Gcd(n, r), if Period(n, r) > 0 then Period(n, r) else 1);
}

// Strides of `r` add up to a multiple of `n` only in whole periods.
lemma PeriodDivides(n: nat, r: nat, k: int)
  requires 0 < n && Divides(n, k * r)
  ensures Divides(Period(n, r), k)
{
  var g, period := Gcd(n, r), Period(n, r);
  var x, y := Bezout(n, r);
  Multiple(k, n, k * n);
  DividesCombination(n, k * n, k * r, x, y);
  Scales(k, x, n, y, r, g);
  var q: int := Quotient(n, k * g);
  PeriodTimesGcd(n, r);
  Associates(q, period, g);
  Cancels(k, q * period, g);
  Multiple(q, period, k);
}

lemma Scales(k: int, x: int, n: int, y: int, r: int, g: int)
  requires g == x * n + y * r
  ensures k * g == x * (k * n) + y * (k * r)
{
  Distributes(x * n, y * r, k);
  Associates(x, n, k);
  Associates(y, r, k);
}

lemma PeriodOfStrides(n: nat, r: nat)
  requires 0 < n
  ensures Divides(n, Period(n, r) * r)
{
  var g, period := Gcd(n, r), Period(n, r);
  GcdDividesBoth(n, r);
  var q := Quotient(g, r);
  PeriodTimesGcd(n, r);
  Associates(period, q, g);
  Associates(q, period, g);
  Multiple(q, n, period * r);
}

// Modulo `n`, every `v` is fewer than a period of strides back from a start below the gcd.
lemma StridesTo(n: nat, r: nat, v: int) returns (start: nat, k: nat)
  requires 0 < n
  ensures start < Gcd(n, r) && k < Period(n, r) && Divides(n, v + k * r - start)
{
  var g, period := Gcd(n, r), Period(n, r);
  var x, y := Bezout(n, r);
  var t, turns;
  t, start := Division(v, g);
  PeriodTimesGcd(n, r);
  PeriodOfStrides(n, r);
  turns, k := Division(-(t * y), period);
  Multiple(1, n, n);
  DividesCombination(n, n, period * r, t * x, -turns);
  Regroups(n, r, g, x, y, t, period, turns, k);
}

lemma Division(a: int, d: int) returns (q: int, rest: nat)
  requires 0 < d
  ensures a == q * d + rest && rest < d
{
  q, rest := a / d, a % d;
}

lemma Regroups(n: int, r: int, g: int, x: int, y: int, t: int, period: int, turns: int, k: int)
  requires g == x * n + y * r && -(t * y) == turns * period + k
  ensures t * g + k * r == (t * x) * n + -turns * (period * r)
{
  Scales(t, x, n, y, r, g);
  Reorders(t, x, n);
  Reorders(t, y, r);
  Distributes(t * y, k, r);
  Distributes(-turns, turns, period);
  Associates(-turns, period, r);
}

lemma Reorders(x: int, y: int, d: int)
  ensures y * (x * d) == (x * y) * d
{
}
