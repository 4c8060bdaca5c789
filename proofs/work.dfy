// The steps that an observer has been told, and their work as `Step::swaps` and `Step::moves` count it.
// `Step` itself is generated from the Rust.

datatype Log = Log(steps: seq<Step>, ghost work: Work)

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

// Opaque, and tells only of the work: the solver can loop on sequences that grow.
function method {:opaque} Told(log: Log, step: Step): (more: Log)
  ensures more.work == Plus(log.work, WorkOfOne(step))
{
  Log(log.steps + [step], Plus(log.work, WorkOfOne(step)))
}

// The steps from `before` to `after` add up to `work`.
predicate Did(before: Log, after: Log, work: Work)
{
  after.work == Plus(before.work, work)
}
