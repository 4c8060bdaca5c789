// src/rotate/swap.rs: Gries and Mills' exchanges of equal sections, as a loop.

include "work.dfy"
include "gcd.dfy"

// The swaps that are still to come in a window with sides of these lengths.
function {:opaque} SwapsLeft(left: nat, right: nat): int
{
  left + right - Gcd(left, right)
}

lemma SwapsAtFirst(n: nat, r: nat)
  requires 0 < r < n
  ensures SwapsLeft(r, n - r) == n - Gcd(n, r)
{
  reveal SwapsLeft();
  GcdOfSum(n - r, r);
}

// An exchange takes the shorter length from the longer, which keeps the gcd.
lemma SwapsOfExchange(left: nat, right: nat)
  requires 0 < left && 0 < right
  ensures left <= right ==> SwapsLeft(left, right) == left + SwapsLeft(left, right - left)
  ensures right <= left ==> SwapsLeft(left, right) == right + SwapsLeft(left - right, right)
{
  reveal SwapsLeft();
  if left <= right { GcdOfSum(left, right - left); }
  if right <= left { GcdOfSum(left - right, right); }
}

lemma SwapsAtLast(left: nat, right: nat)
  requires left == 0 || right == 0
  ensures SwapsLeft(left, right) == 0
{
  reveal SwapsLeft();
  GcdWithZero(left + right);
}

// Exchanges the first `len` and the last `len` elements of `a[low..high]`.
method ExchangeEnds<T>(a: array<T>, low: int, high: int, len: int) returns (step: Step)
  requires 0 <= low && 0 <= len && low + len <= high - len && high <= a.Length
  modifies a
  ensures step == Exchange(low, high - len, len)
  ensures IsExchanged(a[..], old(a[..]), low, high - len, len)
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
  reveal IsExchanged();
  step := Exchange(low, second, len);
}

// Opaque, so that the solver meets an exchange only in the lemma, away from the heap.
predicate {:opaque} IsExchanged<T>(after: seq<T>, before: seq<T>, first: int, second: int, len: int)
{
  0 <= first <= first + len <= second <= |before| - len && |after| == |before| &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==> after[k] == before[Partner(k, first, second, len)]
}

// Exchanging a whole side with the far end makes it final, and leaves a smaller rotation.
lemma StillPending<T>(after: seq<T>, before: seq<T>, low: int, split: int, high: int, len: int, goal: seq<T>)
  requires Pending(before, low, split, high, goal) && IsExchanged(after, before, low, high - len, len)
  ensures len == split - low <= high - split ==> Pending(after, low, split, high - len, goal)
  ensures len == high - split <= split - low ==> Pending(after, low + len, split, high, goal)
{
  reveal IsExchanged();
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
  ensures WorkOf(steps) == Work(SwapsLeft(split, a.Length - split) - SwapsLeft(split - low, high - split), 0, 0)
{
  ghost var goal := Rot(a[..], split);
  low, high, steps := 0, a.Length, [];
  NoWork();
  while split - low > limit && high - split > limit
    invariant Pending(a[..], low, split, high, goal)
    invariant WorkOf(steps) == Work(SwapsLeft(split, a.Length - split) - SwapsLeft(split - low, high - split), 0, 0)
    decreases high - low
  {
    var left, right := split - low, high - split;
    var len := if left <= right then left else right;
    ghost var before := a[..];
    var step := ExchangeEnds(a, low, high, len);
    StillPending(a[..], before, low, split, high, len, goal);
    SwapsOfExchange(left, right);
    steps := Record(steps, step);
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
  ensures WorkOf(steps) == Work(a.Length - Gcd(a.Length, split), 0, 0)
{
  var low, high;
  low, high, steps := ExchangeDownTo(0, a, split);
  NothingPending(a[..], low, split, high, Rot(old(a[..]), split));
  SwapsAtFirst(a.Length, split);
  SwapsAtLast(split - low, high - split);
}
