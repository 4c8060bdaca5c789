// src/rotate/modulo.rs: carry elements round the cycles of `Next`, from starts 0, 1, 2, ...
// until all are placed.
//
// Its cost rests on cycles.dfy. That it rotates needs no gcd, but only two facts:
//  - `Next` is one-to-one, so a walk can meet no index again but its start. It therefore closes,
//    and shares nothing with an earlier cycle.
//  - `Next` commutes with adding 1. So if the cycles from 0 .. start-1 held `start` too, they
//    would hold the successor of each of their indices, and thus every index.

include "schedule.dfy"

function Indices(n: nat): set<int>
  ensures |Indices(n)| == n && forall v :: v in Indices(n) <==> 0 <= v < n
{
  if n == 0 then {} else Indices(n - 1) + {n - 1}
}

function Successor(v: int, n: int): int
{
  if v == n - 1 then 0 else v + 1
}

// `v` lies on a cycle from one of the first `starts` indices.
predicate Reached(v: int, starts: int, n: int, r: int)
{
  exists start, hops: nat :: 0 <= start < starts && Walk(start, hops, n, r) == v
}

// No hop enters or leaves `todo`.
predicate WholeCycles(todo: set<int>, n: int, r: int)
{
  forall v {:trigger Next(v, n, r)} :: 0 <= v < n ==> (v in todo <==> Next(v, n, r) in todo)
}

// Between cycles: what is not `todo` is exactly the cycles from the first `starts` indices.
predicate CyclesDone(todo: set<int>, starts: int, n: int, r: int)
{
  0 < r < n && 0 <= starts <= n && WholeCycles(todo, n, r) &&
  (forall v :: v in todo ==> starts <= v < n) &&
  (forall v {:trigger Reached(v, starts, n, r)} :: 0 <= v < n && v !in todo ==> Reached(v, starts, n, r))
}

lemma WalkStaysDone(todo: set<int>, v: int, hops: nat, n: int, r: int)
  requires 0 < r < n && WholeCycles(todo, n, r) && 0 <= v < n && v !in todo
  ensures 0 <= Walk(v, hops, n, r) < n && Walk(v, hops, n, r) !in todo
  decreases hops
{
  if hops > 0 {
    WalkStaysDone(todo, v, hops - 1, n, r);
  }
}

lemma WalkCommutes(v: int, hops: nat, n: int, r: int)
  requires 0 < r < n && 0 <= v < n
  ensures 0 <= Walk(v, hops, n, r) < n
  ensures Walk(Successor(v, n), hops, n, r) == Successor(Walk(v, hops, n, r), n)
  decreases hops
{
  if hops > 0 {
    WalkCommutes(v, hops - 1, n, r);
  }
}

// If the next start is done already, so is any index `v`.
lemma AllDone(todo: set<int>, starts: int, v: int, n: int, r: int)
  requires CyclesDone(todo, starts, n, r) && starts !in todo && 0 <= v < n
  ensures v !in todo
  decreases v
{
  if v > 0 {
    AllDone(todo, starts, v - 1, n, r);
    assert Reached(v - 1, starts, n, r);
    var start, hops: nat :| 0 <= start < starts && Walk(start, hops, n, r) == v - 1;
    WalkCommutes(start, hops, n, r);
    WalkStaysDone(todo, Successor(start, n), hops, n, r);
  }
}

// What is `todo` is untouched, and the rest is final. `hole` is exempt.
predicate Placed<T>(s: seq<T>, todo: set<int>, hole: int, original: seq<T>, goal: seq<T>)
{
  |s| == |original| == |goal| &&
  forall k {:trigger s[k]} :: 0 <= k < |s| && k != hole ==> s[k] == if k in todo then original[k] else goal[k]
}

// One cycle. `a[start]` holds the carried element.
method CarryRound<T>(a: array<T>, split: int, start: int, ghost before: set<int>, ghost original: seq<T>)
  returns (len: nat, steps: seq<Step>, ghost todo: set<int>)
  requires 0 < split < a.Length == |original| && 0 <= start < a.Length && start in before
  requires WholeCycles(before, a.Length, split)
  requires Placed(a[..], before, -1, original, Rot(original, split))
  modifies a
  ensures todo <= before - {start} && |todo| == |before| - len && WholeCycles(todo, a.Length, split)
  ensures forall v :: v in before && v !in todo ==> Reached(v, start + 1, a.Length, split)
  ensures Placed(a[..], todo, -1, original, Rot(original, split))
  ensures len == Period(a.Length, split) && steps == Placements(start, len, a.Length, split)
{
  var n, from := a.Length, start;
  len, steps, todo := 0, [], before - {start};
  assert Walk(start, 0, n, split) == start;
  CycleCloses(start, n, split);
  NextPlacement(start, 0, n, split);
  while true
    invariant len < Period(n, split) && steps == Placements(start, len, n, split)
    invariant 0 <= from < n && from == Walk(start, len, n, split) && from in before - todo
    invariant todo <= before - {start} && |todo| == |before| - len - 1
    // Apart from the hops out of `from` and into `start`, none enters or leaves `todo`.
    invariant forall v {:trigger Next(v, n, split)} :: 0 <= v < n ==>
      (v in todo || v == from <==> Next(v, n, split) in todo || Next(v, n, split) == start)
    invariant forall v :: v in before && v !in todo ==> Reached(v, start + 1, n, split)
    invariant Placed(a[..], todo, start, original, Rot(original, split)) && a[start] == original[from]
    decreases |todo|
  {
    var to := Next(from, n, split);
    NextPlacement(start, len, n, split);
    a[start], a[to] := a[to], a[start];
    steps := steps + [Place(from, to)];
    len := len + 1;
    from := to;
    if from == start {
      break;
    }
    assert Walk(start, len, n, split) == from;
    todo := todo - {from};
  }
}

method RotateByModulo<T>(a: array<T>, split: int) returns (steps: seq<Step>)
  requires 0 < split < a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), split)
  ensures steps == Schedule(Gcd(a.Length, split), a.Length, split)
  ensures WorkOf(steps) == Work(0, a.Length, Gcd(a.Length, split))
{
  var n, start, placed := a.Length, 0, 0;
  ghost var original, todo := a[..], Indices(n);
  steps := [];
  NextCycle(0, n, split);
  while placed < n
    invariant 0 <= start && steps == Schedule(start, n, split) && placed == Times(start, Period(n, split))
    invariant CyclesDone(todo, start, n, split) && |todo| == n - placed
    invariant Placed(a[..], todo, -1, original, Rot(original, split))
    decreases n - start
  {
    ghost var before, unplaced := todo, AnyOf(todo);
    if start !in todo {
      AllDone(todo, start, unplaced, n, split);
    }
    var len, hops;
    len, hops, todo := CarryRound(a, split, start, before, original);
    forall v | 0 <= v < n && v !in before
      ensures Reached(v, start + 1, n, split)
    {
      assert Reached(v, start, n, split);
    }
    steps := steps + hops + [Cycle(start, n - split, len)];
    NextCycle(start, n, split);
    placed := placed + len;
    start := start + 1;
  }
  assert todo == {};
  AllPlaced(start, n, split);
  WorkOfSchedule(start, n, split);
}

function AnyOf(indices: set<int>): int
  requires |indices| > 0
  ensures AnyOf(indices) in indices
{
  var v :| v in indices; v
}
