// Lemmas for reversal, copy, copy-native and swap.

include "gcd.dfy"
include "primitives.dfy"
include "rotation.dfy"
include "work.dfy"

// Reversing the whole exchanges the sides and mirrors each, which undoes their own reversals.
lemma ThreeReversals<T>(s: seq<T>, once: seq<T>, twice: seq<T>, thrice: seq<T>, split: int)
  requires 0 <= split <= |s| && IsReversed(once, s, 0, split)
  requires IsReversed(twice, once, split, |s|) && IsReversed(thrice, twice, 0, |s|)
  ensures thrice == Rot(s, split)
{
  reveal IsReversed();
}

// Every place whose element is among the first `read` holds it.
predicate {:opaque} IsScattered<T>(room: seq<Slot<T>>, s: seq<T>, split: int, read: int)
{
  0 < split < |s| == |room| &&
  forall k {:trigger room[k]} :: 0 <= k < |s| && Next(k, |s|, |s| - split) < read ==>
    room[k] == Filled(s[Next(k, |s|, |s| - split)])
}

lemma NoneScattered<T>(room: seq<Slot<T>>, s: seq<T>, split: int)
  requires 0 < split < |s| == |room|
  ensures IsScattered(room, s, split, 0)
{
  reveal IsScattered();
}

lemma OneMoreScattered<T>(room: seq<Slot<T>>, before: seq<Slot<T>>, s: seq<T>, split: int, from: int)
  requires IsScattered(before, s, split, from) && 0 <= from < |s|
  requires IsSetAside(room, before, Next(from, |s|, split), s, from, 1)
  ensures IsScattered(room, s, split, from + 1)
{
  reveal IsScattered(), IsSetAside();
}

lemma AllScattered<T>(room: seq<Slot<T>>, s: seq<T>, split: int)
  requires IsScattered(room, s, split, |s|)
  ensures IsFilled(room, |s|)
{
  reveal IsScattered(), IsFilled();
}

lemma CopyIsRotation<T>(result: seq<T>, s: seq<T>, room: seq<Slot<T>>, split: int)
  requires 0 < split < |s| && IsScattered(room, s, split, |s|) && IsPutBack(result, s, room, 0, |s|)
  ensures result == Rot(s, split)
{
  reveal IsScattered(), IsPutBack();
  forall k | 0 <= k < |s| ensures result[k] == Rot(s, split)[k] {
    assert Filled(result[k]) == room[k];
  }
}

lemma AsideIsFilled<T>(room: seq<Slot<T>>, before: seq<Slot<T>>, s: seq<T>, from: int, len: int)
  requires IsSetAside(room, before, 0, s, from, len) && len <= |room|
  ensures IsFilled(room, len)
{
  reveal IsSetAside(), IsFilled();
}

// The two new places tile `[low, high)`, and each was filled from elements not yet overwritten. A side is
// its old start, its new start and its length.
lemma BothSidesArrive<T>(
  s: seq<T>, room: seq<Slot<T>>, aside: seq<Slot<T>>, shifted: seq<T>, result: seq<T>,
  short: (int, int, int), long: (int, int, int), low: int, split: int, high: int
)
  requires 0 <= low <= split <= high <= |s|
  requires var left, right := (low, low + (high - split), split - low), (split, low, high - split);
    (short == left && long == right) || (short == right && long == left)
  requires IsSetAside(aside, room, 0, s, short.0, short.2)
  requires IsShifted(shifted, s, long.0, long.1, long.2)
  requires IsPutBack(result, shifted, aside, short.1, short.2)
  ensures result == Goal(s, low, split, high)
{
  reveal IsSetAside(), IsShifted(), IsPutBack(), Leads();
  GoalIs(s, low, split, high, result);
}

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

// The swaps that narrow the window around `split` from `[start, end)` to `[low, high)`.
function Narrowing(start: int, end: int, low: int, high: int, split: int): Work
  requires start <= split <= end && low <= split <= high
{
  Work(SwapsLeft(split - start, end - split) - SwapsLeft(split - low, high - split), 0, 0)
}

// Exchanging the shorter side with the far end makes it final, and leaves a smaller rotation.
lemma StillPending<T>(after: seq<T>, before: seq<T>, low: int, split: int, high: int, len: int, goal: seq<T>)
  requires Pending(before, low, split, high, goal) && low < split < high
  requires len == min(split - low, high - split) && IsExchanged(after, before, low, high - len, len)
  ensures len == split - low ==> Pending(after, low, split, high - len, goal)
  ensures len == high - split ==> Pending(after, low + len, split, high, goal)
  ensures len == split - low ==> Narrowing(low, high, low, high - len, split) == Work(len, 0, 0)
  ensures len == high - split ==> Narrowing(low, high, low + len, high, split) == Work(len, 0, 0)
{
  reveal IsExchanged(), Leads();
  SwapsOfExchange(split - low, high - split);
}
