// Lemmas for `modulo`: one round carries the elements of one cycle, and the cycles from 0, 1, 2, ... are
// new until all are placed.
//
// That the next start is new needs no gcd. `Next` commutes with adding 1. So if the cycles from
// 0 .. start-1 held `start` too, they would hold the successor of each of their indices, and thus every index.

include "primitives.dfy"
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
predicate {:opaque} CyclesDone(todo: set<int>, starts: int, n: int, r: int)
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
  reveal CyclesDone();
  if v > 0 {
    AllDone(todo, starts, v - 1, n, r);
    assert Reached(v - 1, starts, n, r);
    var start, hops: nat :| 0 <= start < starts && Walk(start, hops, n, r) == v - 1;
    WalkCommutes(start, hops, n, r);
    WalkStaysDone(todo, Successor(start, n), hops, n, r);
  }
}

// The indices that the first `hops` hops from `start` lead to.
function Visited(start: int, hops: nat, n: int, r: int): set<int>
  decreases hops
{
  if hops == 0 then {} else Visited(start, hops - 1, n, r) + {Walk(start, hops, n, r)}
}

lemma HopTo(v: int, start: int, hops: nat, n: int, r: int) returns (hop: nat)
  requires v in Visited(start, hops, n, r)
  ensures 0 < hop <= hops && Walk(start, hop, n, r) == v
  decreases hops
{
  hop := hops;
  if Walk(start, hops, n, r) != v {
    hop := HopTo(v, start, hops - 1, n, r);
  }
}

lemma IsVisited(start: int, hop: nat, hops: nat, n: int, r: int)
  requires 0 < hop <= hops
  ensures Walk(start, hop, n, r) in Visited(start, hops, n, r)
  decreases hops
{
  if hop < hops {
    IsVisited(start, hop, hops - 1, n, r);
  }
}

// Until the cycle has closed, each hop leads to a new index.
lemma HopIsNew(start: int, hops: nat, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && hops < Period(n, r)
  ensures Walk(start, hops + 1, n, r) !in Visited(start, hops, n, r)
{
  if Walk(start, hops + 1, n, r) in Visited(start, hops, n, r) {
    var hop := HopTo(Walk(start, hops + 1, n, r), start, hops, n, r);
    CycleCloses(start, n, r);
    if hops + 1 < Period(n, r) {
      CycleRepeatsNothing(start, hop, hops + 1, n, r);
    } else {
      CycleRepeatsNothing(start, 0, hop, n, r);
    }
  }
}

lemma CountVisited(start: int, hops: nat, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && hops <= Period(n, r)
  ensures |Visited(start, hops, n, r)| == hops
  decreases hops
{
  if hops > 0 {
    CountVisited(start, hops - 1, n, r);
    HopIsNew(start, hops - 1, n, r);
  }
}

// After `hops` hops, each visited index has the element of the one before it. `start` has the carried
// element until the cycle closes, and the rest is untouched.
predicate {:opaque} IsCarried<T>(s: seq<T>, before: seq<T>, start: int, hops: nat, r: int)
{
  Holds(s, before, start, Walk(start, hops, |s|, r), Visited(start, hops, |s|, r), r)
}

predicate {:opaque} Holds<T>(s: seq<T>, before: seq<T>, start: int, at: int, visited: set<int>, r: int)
{
  |s| == |before| && 0 < r < |s| && 0 <= at < |s| &&
  forall k {:trigger s[k]} :: 0 <= k < |s| ==>
    s[k] == before[if k in visited then Next(k, |s|, |s| - r) else if k == start then at else k]
}

lemma NoHop<T>(s: seq<T>, log: Log, start: int, r: int)
  requires 0 < r < |s| && 0 <= start < |s|
  ensures 0 < Period(|s|, r) <= |s| && IsCarried(s, s, start, 0, r) && Placements(log, start, 0, |s|, r) == log
{
  reveal IsCarried(), Holds();
  CycleCloses(start, |s|, r);
  PeriodTimesGcd(|s|, r);
  Grows(Gcd(|s|, r), Period(|s|, r));
  NextPlacement(log, start, 0, |s|, r);
}

lemma OneMoreHop<T>(s: seq<T>, before: seq<T>, log: Log, start: int, hops: nat, r: int)
  requires 0 < r < |s| && 0 <= start < |s| && hops < Period(|s|, r) && IsCarried(s, before, start, hops, r)
  ensures var from := Walk(start, hops, |s|, r); var to := Next(from, |s|, r);
    0 <= to < |s| && to == Walk(start, hops + 1, |s|, r) && (to == start <==> hops + 1 == Period(|s|, r)) &&
    IsCarried(Swapped(s, start, to), before, start, hops + 1, r) &&
    Placements(log, start, hops + 1, |s|, r) == Told(Placements(log, start, hops, |s|, r), Place(from, to))
{
  var n := |s|;
  NextPlacement(log, start, hops, n, r);
  HopIsNew(start, hops, n, r);
  WalkByArithmetic(start, hops, n, r);
  if start in Visited(start, hops, n, r) {
    var hop := HopTo(start, start, hops, n, r);
    CycleRepeatsNothing(start, 0, hop, n, r);
  }
  var from, visited := Walk(start, hops, n, r), Visited(start, hops, n, r);
  assert Holds(s, before, start, from, visited, r) by { reveal IsCarried(); }
  SwapPlaces(s, before, start, from, visited, r);
  reveal IsCarried();
}

lemma SwapPlaces<T>(s: seq<T>, before: seq<T>, start: int, from: int, visited: set<int>, r: int)
  requires 0 < r < |s| && 0 <= start < |s| && 0 <= from < |s| && Holds(s, before, start, from, visited, r)
  requires start !in visited && Next(from, |s|, r) !in visited
  ensures var to := Next(from, |s|, r); Holds(Swapped(s, start, to), before, start, to, visited + {to}, r)
{
  reveal Holds();
}

// What is `todo` is untouched, and the rest is final.
predicate {:opaque} Placed<T>(s: seq<T>, todo: set<int>, original: seq<T>, r: int)
{
  |s| == |original| && 0 < r < |s| &&
  forall k {:trigger s[k]} :: 0 <= k < |s| ==> s[k] == original[if k in todo then k else Next(k, |s|, |s| - r)]
}

lemma NoneDone<T>(s: seq<T>, r: int) returns (todo: set<int>)
  requires 0 < r < |s|
  ensures |todo| == |s| && CyclesDone(todo, 0, |s|, r) && Placed(s, todo, s, r)
{
  reveal CyclesDone(), Placed();
  todo := Indices(|s|);
}

lemma StartIsTodo(todo: set<int>, starts: int, n: int, r: int)
  requires CyclesDone(todo, starts, n, r) && |todo| > 0
  ensures starts in todo && starts < n
{
  reveal CyclesDone();
  var v :| v in todo;
  if starts !in todo {
    AllDone(todo, starts, v, n, r);
  }
}

lemma WalkStaysTodo(todo: set<int>, v: int, hops: nat, n: int, r: int)
  requires 0 < r < n && WholeCycles(todo, n, r) && 0 <= v < n && v in todo
  ensures 0 <= Walk(v, hops, n, r) < n && Walk(v, hops, n, r) in todo
  decreases hops
{
  if hops > 0 {
    WalkStaysTodo(todo, v, hops - 1, n, r);
  }
}

// The cycle from `start`. Opaque, so that the solver does not walk along it.
function {:opaque} CycleOf(start: int, n: int, r: int): set<int>
  requires 0 < r < n
{
  Visited(start, Period(n, r), n, r)
}

lemma OnCycle(v: int, todo: set<int>, start: int, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && WholeCycles(todo, n, r) && start in todo && v in CycleOf(start, n, r)
  ensures 0 <= v < n && v in todo && Reached(v, start + 1, n, r)
  ensures Next(v, n, r) in CycleOf(start, n, r) && Next(v, n, n - r) in CycleOf(start, n, r)
{
  reveal CycleOf();
  var period := Period(n, r);
  var hop := HopTo(v, start, period, n, r);
  CycleCloses(start, n, r);
  WalkStaysTodo(todo, start, hop, n, r);
  WalkStaysTodo(todo, start, hop - 1, n, r);
  IsVisited(start, if hop == period then 1 else hop + 1, period, n, r);
  IsVisited(start, if hop == 1 then period else hop - 1, period, n, r);
}

lemma CycleIsTakenOut(todo: set<int>, start: int, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && CyclesDone(todo, start, n, r) && start in todo
  ensures start in CycleOf(start, n, r) && CycleOf(start, n, r) <= todo
  ensures CyclesDone(todo - CycleOf(start, n, r), start + 1, n, r)
{
  reveal CyclesDone();
  var cycle := CycleOf(start, n, r);
  assert start in cycle by {
    reveal CycleOf();
    CycleCloses(start, n, r);
  }
  forall v | v in cycle ensures 0 <= v < n && v in todo && Reached(v, start + 1, n, r) {
    OnCycle(v, todo, start, n, r);
  }
  forall v {:trigger Next(v, n, r)} | 0 <= v < n ensures v in cycle <==> Next(v, n, r) in cycle {
    if v in cycle { OnCycle(v, todo, start, n, r); }
    if Next(v, n, r) in cycle { OnCycle(Next(v, n, r), todo, start, n, r); }
  }
  forall v | 0 <= v < n && v !in todo ensures Reached(v, start + 1, n, r) {
    assert Reached(v, start, n, r);
  }
}

lemma OneMoreDone<T>(s: seq<T>, before: seq<T>, original: seq<T>, todo: set<int>, start: int, r: int) returns (rest: set<int>)
  requires 0 < r < |s| == |before| && 0 <= start < |s| && start in todo && CyclesDone(todo, start, |s|, r)
  requires Placed(before, todo, original, r) && IsCarried(s, before, start, Period(|s|, r), r)
  ensures |rest| == |todo| - Period(|s|, r) && CyclesDone(rest, start + 1, |s|, r) && Placed(s, rest, original, r)
{
  var n, cycle := |s|, CycleOf(start, |s|, r);
  CycleIsTakenOut(todo, start, n, r);
  rest := todo - cycle;
  assert |cycle| == Period(n, r) by {
    reveal CycleOf();
    CountVisited(start, Period(n, r), n, r);
  }
  assert todo * cycle == cycle;
  assert |original| == n by { reveal Placed(); }
  forall k | 0 <= k < n ensures s[k] == original[if k in rest then k else Next(k, n, n - r)] {
    assert s[k] == before[if k in cycle then Next(k, n, n - r) else k] by { reveal IsCarried(), Holds(), CycleOf(); }
    if k in cycle {
      assert WholeCycles(todo, n, r) by { reveal CyclesDone(); }
      OnCycle(k, todo, start, n, r);
    }
    reveal Placed();
  }
  reveal Placed();
}

lemma NoneTodo<T>(s: seq<T>, todo: set<int>, original: seq<T>, r: int)
  requires 0 < r < |original| && |todo| == 0 && Placed(s, todo, original, r)
  ensures s == Rot(original, r)
{
  reveal Placed();
}
