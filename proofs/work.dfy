// The work in a list of steps, counted as Rust's `Step::swaps` and `Step::moves` count it.

include "rotation.dfy"

datatype Work = Work(swaps: int, moves: int, cycles: int)

function WorkOfOne(step: Step): Work
{
  match step
  case Reverse(start, len) => Work(len / 2, 0, 0)
  case Exchange(first, second, len) => Work(len, 0, 0)
  case SetAside(from, to, len) => Work(0, len, 0)
  case Shift(from, to, len) => Work(0, len, 0)
  case PutBack(to, len) => Work(0, len, 0)
  case Place(from, to) => Work(0, 1, 0)
  case Cycle(start, stride, len) => Work(0, 0, 1)
}

function Plus(a: Work, b: Work): Work
{
  Work(a.swaps + b.swaps, a.moves + b.moves, a.cycles + b.cycles)
}

// Opaque, and used through the lemmas below.
function {:opaque} WorkOf(steps: seq<Step>): Work
{
  if steps == [] then Work(0, 0, 0) else Plus(WorkOf(steps[..|steps| - 1]), WorkOfOne(steps[|steps| - 1]))
}

lemma NoWork()
  ensures WorkOf([]) == Work(0, 0, 0)
{
  reveal WorkOf();
}

lemma OneMore(steps: seq<Step>, step: Step)
  ensures WorkOf(steps + [step]) == Plus(WorkOf(steps), WorkOfOne(step))
{
  reveal WorkOf();
  assert (steps + [step])[..|steps|] == steps;
}

// Adds a step, and tells only of its work: the solver can loop on sequences that grow.
method Record(steps: seq<Step>, step: Step) returns (more: seq<Step>)
  ensures WorkOf(more) == Plus(WorkOf(steps), WorkOfOne(step))
{
  OneMore(steps, step);
  more := steps + [step];
}

method Three(a: Step, b: Step, c: Step) returns (steps: seq<Step>)
  ensures WorkOf(steps) == Plus(Plus(WorkOfOne(a), WorkOfOne(b)), WorkOfOne(c))
{
  NoWork();
  steps := Record([], a);
  steps := Record(steps, b);
  steps := Record(steps, c);
}

lemma WorkAddsUp(steps: seq<Step>, later: seq<Step>)
  ensures WorkOf(steps + later) == Plus(WorkOf(steps), WorkOf(later))
  decreases |later|
{
  if later == [] {
    NoWork();
    assert steps + later == steps;
  } else {
    var front, last := SplitLast(later);
    WorkAddsUp(steps, front);
    OneMore(steps + front, last);
    OneMore(front, last);
    assert steps + later == steps + front + [last];
  }
}

lemma SplitLast(steps: seq<Step>) returns (front: seq<Step>, last: Step)
  requires steps != []
  ensures steps == front + [last]
{
  front, last := steps[..|steps| - 1], steps[|steps| - 1];
}
