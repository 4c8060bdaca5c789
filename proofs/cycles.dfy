// The paper's four facts on the cycles of the hop `Next`, with g = gcd(N, r).

include "rotation.dfy"
include "gcd.dfy"

// Where `hops` hops lead from `v`.
function Walk(v: int, hops: nat, n: int, r: int): int
  decreases hops
{
  if hops == 0 then v else Next(Walk(v, hops - 1, n, r), n, r)
}

// Each hop goes back by `r`, modulo `n`.
lemma WalkByArithmetic(v: int, hops: nat, n: int, r: int)
  requires 0 < r < n && 0 <= v < n
  ensures 0 <= Walk(v, hops, n, r) < n
  ensures Divides(n, Walk(v, hops, n, r) + hops * r - v)
  decreases hops
{
  if hops == 0 {
    Multiple(0, n, 0);
  } else {
    var before := Walk(v, hops - 1, n, r);
    WalkByArithmetic(v, hops - 1, n, r);
    Distributes(hops - 1, 1, r);
    DividesRest(n, before + (hops - 1) * r - v, if before < r then -1 else 0);
  }
}

// 1. A cycle closes after N/g hops.
lemma CycleCloses(v: int, n: int, r: int)
  requires 0 < r < n && 0 <= v < n
  ensures 0 < Period(n, r) && Walk(v, Period(n, r), n, r) == v
{
  PeriodTimesGcd(n, r);
  var end := Walk(v, Period(n, r), n, r);
  WalkByArithmetic(v, Period(n, r), n, r);
  PeriodOfStrides(n, r);
  DividesDifference(n, end + Period(n, r) * r - v, Period(n, r) * r);
  SmallMultiple(n, end - v);
}

// 2. Before that it repeats nothing, so it closes no sooner.
lemma CycleRepeatsNothing(v: int, i: nat, j: nat, n: int, r: int)
  requires 0 < r < n && 0 <= v < n && i < j < Period(n, r)
  ensures Walk(v, i, n, r) != Walk(v, j, n, r)
{
  var w := Walk(v, i, n, r);
  if w == Walk(v, j, n, r) {
    WalkByArithmetic(v, i, n, r);
    WalkByArithmetic(v, j, n, r);
    DividesDifference(n, w + j * r - v, w + i * r - v);
    Distributes(j - i, i, r);
    PeriodDivides(n, r, j - i);
    SmallMultiple(Period(n, r), j - i);
  }
}

// A hop keeps the remainder by g.
lemma WalkKeepsRemainder(v: int, hops: nat, n: int, r: int)
  requires 0 < r < n && 0 <= v < n
  ensures Divides(Gcd(n, r), Walk(v, hops, n, r) - v)
{
  WalkByArithmetic(v, hops, n, r);
  var q := Quotient(n, Walk(v, hops, n, r) + hops * r - v);
  GcdDividesBoth(n, r);
  DividesCombination(Gcd(n, r), n, r, q, 0 - hops);
  Distributes(0 - hops, hops, r);
}

// 3. The cycles from the starts 0 to g - 1 share nothing.
lemma CyclesShareNothing(s: int, i: nat, t: int, j: nat, n: int, r: int)
  requires 0 < r < n && 0 <= s < t < Gcd(n, r)
  ensures Walk(s, i, n, r) != Walk(t, j, n, r)
{
  var w := Walk(s, i, n, r);
  if w == Walk(t, j, n, r) {
    PeriodTimesGcd(n, r);
    WalkKeepsRemainder(s, i, n, r);
    WalkKeepsRemainder(t, j, n, r);
    DividesDifference(Gcd(n, r), w - s, w - t);
    SmallMultiple(Gcd(n, r), t - s);
  }
}

// 4. Together they cover every index.
lemma CyclesCover(v: int, n: int, r: int) returns (start: int, hops: nat)
  requires 0 < r < n && 0 <= v < n
  ensures 0 <= start < Gcd(n, r) && hops < Period(n, r) && Walk(start, hops, n, r) == v
{
  start, hops := StridesTo(n, r, v);
  PeriodTimesGcd(n, r);
  var end := Walk(start, hops, n, r);
  WalkByArithmetic(start, hops, n, r);
  DividesDifference(n, end + hops * r - start, v + hops * r - start);
  SmallMultiple(n, end - v);
}
