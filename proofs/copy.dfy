// src/rotate/copy.rs: write each element to its place in a second array, then copy that back.

include "work.dfy"
include "memory.dfy"

method RotateByCopy<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
  ensures WorkOf(steps) == Work(0, 2 * a.Length, 0)
{
  var n := a.Length;
  var room := Scratch(n, a[0]);
  ghost var original := a[..];
  steps := Scatter(a, split, room, original);
  ghost var placed := room[..];
  assert a[..] == original;
  CopyBetween(room, 0, a, 0, n);
  assert room[..] == placed;
  CopyIsRotation(a[..], original, placed, split);
  steps := Record(steps, PutBack(0, n));
}

method Scatter<T>(a: array<T>, split: int, room: array<T>, ghost original: seq<T>) returns (steps: seq<Step>)
  requires 0 < split < a.Length == room.Length && room != a && a[..] == original
  modifies room
  ensures IsScattered(room[..], original, split, a.Length) && WorkOf(steps) == Work(0, a.Length, 0)
{
  var n, from := a.Length, 0;
  steps := [];
  NoWork();
  NoneScattered(room[..], original, split);
  while from < n
    invariant 0 <= from <= n && WorkOf(steps) == Work(0, from, 0)
    invariant IsScattered(room[..], original, split, from)
  {
    var to := Next(from, n, split);
    ghost var before := room[..];
    room[to] := a[from];
    OneMoreScattered(room[..], before, original, split, from);
    steps := Record(steps, SetAside(from, to, 1));
    from := from + 1;
  }
}

// Every place whose element is among the first `read` holds it. Opaque, so that the solver meets
// this only in the lemmas, away from the heap.
predicate {:opaque} IsScattered<T>(room: seq<T>, s: seq<T>, split: int, read: int)
{
  0 < split < |s| == |room| &&
  forall k {:trigger room[k]} :: 0 <= k < |s| && Next(k, |s|, |s| - split) < read ==>
    room[k] == s[Next(k, |s|, |s| - split)]
}

lemma NoneScattered<T>(room: seq<T>, s: seq<T>, split: int)
  requires 0 < split < |s| == |room|
  ensures IsScattered(room, s, split, 0)
{
  reveal IsScattered();
}

lemma OneMoreScattered<T>(room: seq<T>, before: seq<T>, s: seq<T>, split: int, from: int)
  requires IsScattered(before, s, split, from) && 0 <= from < |s| == |before| && 0 < split < |s|
  requires room == before[Next(from, |s|, split) := s[from]]
  ensures IsScattered(room, s, split, from + 1)
{
  reveal IsScattered();
}

lemma CopyIsRotation<T>(result: seq<T>, s: seq<T>, room: seq<T>, split: int)
  requires 0 < split < |s| && IsScattered(room, s, split, |s|) && IsCopied(result, s, 0, room, 0, |s|)
  ensures result == Rot(s, split)
{
  reveal IsScattered(), IsCopied();
}
