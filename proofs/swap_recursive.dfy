// src/rotate/swap_recursive.rs: the same exchanges, with one call for all those of one length.

include "swap.dfy"

method RotateWindow<T>(a: array<T>, start: int, split: int, end: int, ghost goal: seq<T>) returns (steps: seq<Step>)
  requires Pending(a[..], start, split, end, goal)
  modifies a
  ensures a[..] == goal
  ensures WorkOf(steps) == Work(SwapsLeft(split - start, end - split), 0, 0)
  decreases end - start
{
  var low, high := start, end;
  var left, right := split - low, high - split;
  steps := [];
  NoWork();
  if left == 0 || right == 0 {
    NothingPending(a[..], low, split, high, goal);
    SwapsAtLast(left, right);
    return;
  }
  if left <= right {
    while high - split >= left
      invariant Pending(a[..], low, split, high, goal) && high <= end
      invariant WorkOf(steps) == Work(SwapsLeft(left, right) - SwapsLeft(left, high - split), 0, 0)
    {
      ghost var before := a[..];
      var step := ExchangeEnds(a, low, high, left);
      StillPending(a[..], before, low, split, high, left, goal);
      SwapsOfExchange(left, high - split);
      steps := Record(steps, step);
      high := high - left;
    }
  } else {
    while split - low >= right
      invariant Pending(a[..], low, split, high, goal) && start <= low
      invariant WorkOf(steps) == Work(SwapsLeft(left, right) - SwapsLeft(split - low, right), 0, 0)
    {
      ghost var before := a[..];
      var step := ExchangeEnds(a, low, high, right);
      StillPending(a[..], before, low, split, high, right, goal);
      SwapsOfExchange(split - low, right);
      steps := Record(steps, step);
      low := low + right;
    }
  }
  var later := RotateWindow(a, low, split, high, goal);
  WorkAddsUp(steps, later);
  steps := steps + later;
}

method RotateBySwapRecursive<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
  ensures WorkOf(steps) == Work(a.Length - Gcd(a.Length, split), 0, 0)
{
  steps := RotateWindow(a, 0, split, a.Length, Rot(a[..], split));
  SwapsAtFirst(a.Length, split);
}
