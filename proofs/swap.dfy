// src/rotate/swap.rs: Gries and Mills' exchanges of equal sections, as a loop.

include "rotation.dfy"

// Exchanges the first `len` and the last `len` elements of `a[low..high]`.
method ExchangeEnds<T>(a: array<T>, low: int, high: int, len: int) returns (step: Step)
  requires 0 <= low && 0 <= len && low + len <= high - len && high <= a.Length
  modifies a
  ensures forall k {:trigger a[k]} :: 0 <= k < a.Length ==>
    a[k] == old(a[Partner(k, low, high - len, len)])
{
  var second, i := high - len, 0;
  while i < len
    invariant 0 <= i <= len
    invariant forall k {:trigger a[k]} :: 0 <= k < a.Length ==>
      a[k] == old(a[Partner(k, low, second, i)])
  {
    a[low + i], a[second + i] := a[second + i], a[low + i];
    i := i + 1;
  }
  step := Exchange(low, second, len);
}

// The index that `k` changes places with when the sections at `first` and `second` do.
function Partner(k: int, first: int, second: int, len: int): int
{
  if first <= k < first + len then k - first + second
  else if second <= k < second + len then k - second + first
  else k
}

// Exchanges until a side has at most `limit` elements. Each exchange makes one section final,
// and leaves a smaller rotation at the same split.
method ExchangeDownTo<T>(limit: nat, a: array<T>, split: int) returns (low: int, high: int, steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures Pending(a[..], low, split, high, Rot(old(a[..]), split))
  ensures split - low <= limit || high - split <= limit
{
  ghost var goal := Rot(a[..], split);
  low, high, steps := 0, a.Length, [];
  while split - low > limit && high - split > limit
    invariant Pending(a[..], low, split, high, goal)
    decreases high - low
  {
    var left, right := split - low, high - split;
    var step := ExchangeEnds(a, low, high, if left <= right then left else right);
    steps := steps + [step];
    if left <= right {
      high := high - left;
    } else {
      low := low + right;
    }
  }
}

method RotateBySwap<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
{
  var low, high;
  low, high, steps := ExchangeDownTo(0, a, split);
  NothingPending(a[..], low, split, high, Rot(old(a[..]), split));
}
