// The steps that `modulo` is proved to take, and their work: g cycles of N/g placements each.

include "cycles.dfy"
include "work.dfy"

// `log`, and the first `len` placements of the cycle from `start`.
function {:opaque} Placements(log: Log, start: int, len: nat, n: int, r: int): Log
  decreases len
{
  if len == 0 then log
  else Told(Placements(log, start, len - 1, n, r), Place(Walk(start, len - 1, n, r), Walk(start, len, n, r)))
}

// `log`, and all of that cycle.
function Round(log: Log, start: int, n: int, r: int): Log
  requires 0 < r < n
{
  Told(Placements(log, start, Period(n, r), n, r), Cycle(start, n - r, Period(n, r)))
}

// `log`, and the cycles from the first `starts` indices.
function {:opaque} Schedule(log: Log, starts: nat, n: int, r: int): Log
  requires 0 < r < n
  decreases starts
{
  if starts == 0 then log else Round(Schedule(log, starts - 1, n, r), starts - 1, n, r)
}

// A cycle that has not closed in `len` hops takes one more: it is back at its start just if that
// makes N/g.
lemma NextPlacement(log: Log, start: int, len: nat, n: int, r: int)
  requires 0 < r < n && 0 <= start < n && len < Period(n, r)
  ensures Placements(log, start, 0, n, r) == log
  ensures Placements(log, start, len + 1, n, r) ==
    Told(Placements(log, start, len, n, r), Place(Walk(start, len, n, r), Walk(start, len + 1, n, r)))
  ensures Walk(start, len + 1, n, r) == start <==> len + 1 == Period(n, r)
{
  reveal Placements();
  CycleCloses(start, n, r);
  if len + 1 < Period(n, r) {
    CycleRepeatsNothing(start, 0, len + 1, n, r);
  }
}

lemma NextCycle(log: Log, start: nat, n: int, r: int)
  requires 0 < r < n
  ensures Schedule(log, 0, n, r) == log
  ensures Schedule(log, start + 1, n, r) == Round(Schedule(log, start, n, r), start, n, r)
  ensures Times(start + 1, Period(n, r)) == Times(start, Period(n, r)) + Period(n, r)
{
  reveal Schedule();
  Distributes(start, 1, Period(n, r));
}

lemma WorkOfPlacements(log: Log, start: int, len: nat, n: int, r: int)
  ensures Did(log, Placements(log, start, len, n, r), Work(0, len, 0))
  decreases len
{
  reveal Placements();
  if len > 0 {
    WorkOfPlacements(log, start, len - 1, n, r);
  }
}

lemma WorkOfSchedule(log: Log, starts: nat, n: int, r: int)
  requires 0 < r < n
  ensures Did(log, Schedule(log, starts, n, r), Work(0, Times(starts, Period(n, r)), starts))
  decreases starts
{
  NextCycle(log, if starts == 0 then 0 else starts - 1, n, r);
  if starts > 0 {
    WorkOfSchedule(log, starts - 1, n, r);
    WorkOfPlacements(Schedule(log, starts - 1, n, r), starts - 1, Period(n, r), n, r);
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
