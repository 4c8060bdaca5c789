// What a rotation is, and the steps that an algorithm reports. Every other file builds on this.
//
// Each algorithm returns its steps as the Rust code tells them to its observer, and its cost is
// proved of those. `check` compares them with Rust's, which ties these models to the code.

// `s` rotated left by `r`.
function Rot<T>(s: seq<T>, r: int): seq<T>
  requires 0 <= r <= |s|
{
  s[r..] + s[..r]
}

// That is the usual definition: the old element (k + r) mod N stands at k.
lemma RotByIndex<T>(s: seq<T>, r: int, k: int)
  requires 0 <= r <= |s| && 0 <= k < |s|
  ensures Rot(s, r)[k] == s[(k + r) % |s|]
{
  assert (k + r) % |s| == if k + r < |s| then k + r else k + r - |s|;
}

// Right by `r` is left by N - r: that undoes left by `r`.
lemma RightUndoesLeft<T>(s: seq<T>, r: int)
  requires 0 <= r <= |s|
  ensures Rot(Rot(s, r), |s| - r) == s
{
}

// Where a rotation of `n` elements takes the one at `v`: (v + n - r) mod n, without dividing.
function method Next(v: int, n: int, r: int): int
{
  if v < r then v + (n - r) else v - r
}

// The index whose element comes to `k` when `[low, high)` is rotated so that `split` is first.
function Source(k: int, low: int, split: int, high: int): int
{
  if low <= k < high then low + Next(k - low, high - low, high - split) else k
}

// Work in progress: rotating `s[low..high]` so that `split` comes first would give `goal`.
predicate Pending<T>(s: seq<T>, low: int, split: int, high: int, goal: seq<T>)
{
  0 <= low <= split <= high <= |s| == |goal| &&
  forall k {:trigger goal[k]} :: 0 <= k < |s| ==> goal[k] == s[Source(k, low, split, high)]
}

// With one side empty, there is nothing left to do.
lemma NothingPending<T>(s: seq<T>, low: int, split: int, high: int, goal: seq<T>)
  requires Pending(s, low, split, high, goal) && (low == split || split == high)
  ensures s == goal
{
}

// The fields are those of Rust's `Step`, in its order.
datatype Step =
  | Reverse(int, int)
  | Exchange(int, int, int)
  | SetAside(int, int, int)
  | Shift(int, int, int)
  | PutBack(int, int)
  | Place(int, int)
  | Cycle(int, int, int)
