// The steps that `modulo` is proved to take, and their work: g cycles of N/g placements each.

include "cycles.dfy"
include "work.dfy"

// The first `len` placements of the cycle from `start`.
function {:opaque} Placements(start: int, len: nat, n: int, r: int): seq<Step>
  decreases len
{
  if len == 0 then []
  else Placements(start, len - 1, n, r) + [Place(Walk(start, len - 1, n, r), Walk(start, len, n, r))]
}

// The whole cycles from the first `starts` indices.
function {:opaque} Schedule(starts: nat, n: int, r: int): seq<Step>
  requires 0 < r < n
  decreases starts
{
  if starts == 0 then []
  else Schedule(starts - 1, n, r) + Placements(starts - 1, Period(n, r), n, r) + [Cycle(starts - 1, n - r, Period(n, r))]
}

// A cycle that has not closed in `len` hops takes one more: it is back at its start just if that
// makes N/g.
lemma NextPlacement(start: int, len: nat, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && len < Period(n, r)
  ensures Placements(start, 0, n, r) == []
  ensures Placements(start, len + 1, n, r) ==
    Placements(start, len, n, r) + [Place(Walk(start, len, n, r), Walk(start, len + 1, n, r))]
  ensures Walk(start, len + 1, n, r) == start <==> len + 1 == Period(n, r)
{
  reveal Placements();
  CycleCloses(start, n, r);
  if len + 1 < Period(n, r) {
    CycleRepeatsNothing(start, 0, len + 1, n, r);
  }
}

lemma NextCycle(start: nat, n: int, r: int)
  requires 0 < r < n
  ensures Schedule(0, n, r) == []
  ensures Schedule(start + 1, n, r) ==
    Schedule(start, n, r) + Placements(start, Period(n, r), n, r) + [Cycle(start, n - r, Period(n, r))]
  ensures Times(start + 1, Period(n, r)) == Times(start, Period(n, r)) + Period(n, r)
{
  reveal Schedule();
  Distributes(start, 1, Period(n, r));
}

lemma WorkOfPlacements(start: int, len: nat, n: int, r: int)
  ensures WorkOf(Placements(start, len, n, r)) == Work(0, len, 0)
  decreases len
{
  reveal Placements();
  NoWork();
  if len > 0 {
    WorkOfPlacements(start, len - 1, n, r);
    OneMore(Placements(start, len - 1, n, r), Place(Walk(start, len - 1, n, r), Walk(start, len, n, r)));
  }
}

lemma WorkOfSchedule(starts: nat, n: int, r: int)
  requires 0 < r < n
  ensures WorkOf(Schedule(starts, n, r)) == Work(0, Times(starts, Period(n, r)), starts)
  decreases starts
{
  NoWork();
  NextCycle(if starts == 0 then 0 else starts - 1, n, r);
  if starts > 0 {
    var earlier, hops := Schedule(starts - 1, n, r), Placements(starts - 1, Period(n, r), n, r);
    WorkOfSchedule(starts - 1, n, r);
    WorkOfPlacements(starts - 1, Period(n, r), n, r);
    WorkAddsUp(earlier, hops);
    OneMore(earlier + hops, Cycle(starts - 1, n - r, Period(n, r)));
  }
}

// It takes g cycles to place all N.
lemma AllPlaced(starts: nat, n: int, r: int)
  requires 0 < r < n && Times(starts, Period(n, r)) == n
  ensures starts == Gcd(n, r)
{
  PeriodTimesGcd(n, r);
  Cancels(starts, Gcd(n, r), Period(n, r));
}
