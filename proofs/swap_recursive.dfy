// src/rotate/swap_recursive.rs: the same exchanges, with one call for all those of one length.

include "swap.dfy"

method RotateWindow<T>(a: array<T>, start: int, split: int, end: int, ghost goal: seq<T>) returns (steps: seq<Step>)
  requires Pending(a[..], start, split, end, goal)
  modifies a
  ensures a[..] == goal
  decreases end - start
{
  var low, high := start, end;
  var left, right := split - low, high - split;
  steps := [];
  if left == 0 || right == 0 {
    NothingPending(a[..], low, split, high, goal);
    return;
  }
  if left <= right {
    while high - split >= left
      invariant Pending(a[..], low, split, high, goal) && high <= end
    {
      var step := ExchangeEnds(a, low, high, left);
      steps := steps + [step];
      high := high - left;
    }
  } else {
    while split - low >= right
      invariant Pending(a[..], low, split, high, goal) && start <= low
    {
      var step := ExchangeEnds(a, low, high, right);
      steps := steps + [step];
      low := low + right;
    }
  }
  var later := RotateWindow(a, low, split, high, goal);
  steps := steps + later;
}

method RotateBySwapRecursive<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
{
  steps := RotateWindow(a, 0, split, a.Length, Rot(a[..], split));
}
