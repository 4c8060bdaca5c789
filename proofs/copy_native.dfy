// src/rotate/copy_native.rs: set the shorter side aside, shift the longer, put the shorter back.

include "work.dfy"
include "memory.dfy"

function Min(a: int, b: int): int
{
  if a <= b then a else b
}

// Rotates `a[low..high]`. Rust passes that as a subslice, and `low` as the offset to report.
method ShiftPastShorter<T>(
  a: array<T>, low: int, split: int, high: int, room: array<T>, ghost goal: seq<T>
) returns (steps: seq<Step>)
  requires Pending(a[..], low, split, high, goal) && room != a
  requires split - low <= room.Length || high - split <= room.Length
  modifies a, room
  ensures a[..] == goal
  ensures WorkOf(steps) == Work(0, high - low + Min(split - low, high - split), 0)
{
  var upper, lower := Side(low, low + (high - split), split - low), Side(split, low, high - split);
  var short := if upper.len <= lower.len then upper else lower;
  var long := if upper.len <= lower.len then lower else upper;
  CopyBetween(a, short.from, room, 0, short.len);
  ghost var aside := room[..];
  assert a[..] == old(a[..]);
  CopyWithin(a, long.from, long.to, long.len);
  ghost var shifted := a[..];
  assert room[..] == aside;
  CopyBetween(room, 0, a, short.to, short.len);
  assert room[..] == aside;
  BothSidesArrive(old(a[..]), old(room[..]), aside, shifted, a[..], short, long, low, split, high, goal);
  steps := Three(SetAside(short.from, 0, short.len), Shift(long.from, long.to, long.len), PutBack(short.to, short.len));
}

// One side of the split: where it starts, where it must start, and its length.
datatype Side = Side(from: int, to: int, len: int)

// The two new places tile `[low, high)`, and each was filled from elements not yet overwritten.
lemma BothSidesArrive<T>(
  s: seq<T>, room: seq<T>, aside: seq<T>, shifted: seq<T>, result: seq<T>,
  short: Side, long: Side, low: int, split: int, high: int, goal: seq<T>
)
  requires Pending(s, low, split, high, goal) && short.len <= |room|
  requires var upper, lower := Side(low, low + (high - split), split - low), Side(split, low, high - split);
    (short, long) == (upper, lower) || (short, long) == (lower, upper)
  requires IsCopied(aside, room, 0, s, short.from, short.len)
  requires IsCopied(shifted, s, long.to, s, long.from, long.len)
  requires IsCopied(result, shifted, short.to, aside, 0, short.len)
  ensures result == goal
{
  reveal IsCopied();
}

method RotateByCopyNative<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
  ensures WorkOf(steps) == Work(0, a.Length + Min(split, a.Length - split), 0)
{
  var room := Scratch(if split <= a.Length - split then split else a.Length - split, a[0]);
  steps := ShiftPastShorter(a, 0, split, a.Length, room, Rot(a[..], split));
}
