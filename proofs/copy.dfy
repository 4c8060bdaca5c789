// src/rotate/copy.rs: write each element to its place in a second array, then copy that back.

include "rotation.dfy"
include "memory.dfy"

method RotateByCopy<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
{
  var n := a.Length;
  ghost var goal := Rot(a[..], split);
  var room := Scratch(n, a[0]);
  var from := 0;
  steps := [];
  while from < n
    modifies room
    invariant 0 <= from <= n
    // Every place whose element has been read holds it.
    invariant forall k :: 0 <= k < n && Next(k, n, n - split) < from ==> room[k] == goal[k]
  {
    var to := Next(from, n, split);
    room[to] := a[from];
    steps := steps + [SetAside(from, to, 1)];
    from := from + 1;
  }
  CopyBetween(room, 0, a, 0, n);
  reveal IsCopied();
  steps := steps + [PutBack(0, n)];
}
