// src/rotate/hybrid.rs: exchanges while both sides are long, then a shift past the shorter.
//
// The two sizes of stack room depend on the element type, so they are any numbers here.

include "swap.dfy"
include "copy_native.dfy"

method RotateByHybrid<T>(a: array<T>, split: int, smallRoom: nat, largeRoom: nat) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
{
  ghost var goal := Rot(a[..], split);
  if split <= smallRoom || a.Length - split <= smallRoom {
    var room := Scratch(smallRoom, a[0]);
    steps := ShiftPastShorter(a, 0, split, a.Length, room, goal);
    return;
  }
  var low, high;
  low, high, steps := ExchangeDownTo(largeRoom, a, split);
  if low < split && split < high {
    var room := Scratch(largeRoom, a[0]);
    var last := ShiftPastShorter(a, low, split, high, room, goal);
    steps := steps + last;
  } else {
    NothingPending(a[..], low, split, high, goal);
  }
}
