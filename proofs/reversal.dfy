// src/rotate/reversal.rs: reverse each side, then the whole.

include "work.dfy"

// Opaque, so that the solver meets the three reversals only in the lemma, away from the heap.
predicate {:opaque} IsReversed<T>(after: seq<T>, before: seq<T>, start: int, end: int)
{
  0 <= start <= end <= |before| == |after| &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    after[k] == before[if start <= k < end then start + end - 1 - k else k]
}

method ReverseSection<T>(a: array<T>, start: int, end: int) returns (step: Step)
  requires 0 <= start <= end <= a.Length
  modifies a
  ensures IsReversed(a[..], old(a[..]), start, end) && step == Reverse(start, end - start)
{
  var half, i := (end - start) / 2, 0;
  while i < half
    invariant 0 <= i <= half
    // The outer i pairs are mirrored, and all else is untouched.
    invariant forall k {:trigger a[k]} :: 0 <= k < a.Length ==>
      a[k] == old(a[if start <= k < start + i || end - i <= k < end then start + end - 1 - k else k])
  {
    a[start + i], a[end - 1 - i] := a[end - 1 - i], a[start + i];
    i := i + 1;
  }
  reveal IsReversed();
  step := Reverse(start, end - start);
}

// Reversing the whole exchanges the sides and mirrors each, which undoes their own reversals.
lemma ThreeReversals<T>(s: seq<T>, once: seq<T>, twice: seq<T>, thrice: seq<T>, split: int)
  requires 0 <= split <= |s| && IsReversed(once, s, 0, split)
  requires IsReversed(twice, once, split, |s|) && IsReversed(thrice, twice, 0, |s|)
  ensures thrice == Rot(s, split)
{
  reveal IsReversed();
}

method RotateByReversal<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
  ensures WorkOf(steps) == Work(split / 2 + (a.Length - split) / 2 + a.Length / 2, 0, 0)
{
  var first := ReverseSection(a, 0, split);
  ghost var once := a[..];
  var second := ReverseSection(a, split, a.Length);
  ghost var twice := a[..];
  var third := ReverseSection(a, 0, a.Length);
  ThreeReversals(old(a[..]), once, twice, a[..], split);
  steps := Three(first, second, third);
}
