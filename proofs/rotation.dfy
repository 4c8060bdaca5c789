// What a rotation is. Every other file builds on this.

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
  0 <= low <= split <= high <= |s| == |goal| && Leads(s, low, split, high, goal)
}

// Opaque, so that the solver meets the elements only in lemmas.
predicate {:opaque} Leads<T>(s: seq<T>, low: int, split: int, high: int, goal: seq<T>)
  requires 0 <= low <= split <= high <= |s| == |goal|
{
  forall k {:trigger goal[k]} :: 0 <= k < |s| ==> goal[k] == s[Source(k, low, split, high)]
}

// What that rotation gives. Opaque, and used through `Pending`.
function {:opaque} Goal<T>(s: seq<T>, low: int, split: int, high: int): (goal: seq<T>)
  requires 0 <= low <= split <= high <= |s|
  ensures Pending(s, low, split, high, goal)
{
  reveal Leads();
  Tabulated(s, low, split, high, |s|)
}

function Tabulated<T>(s: seq<T>, low: int, split: int, high: int, len: nat): (start: seq<T>)
  requires 0 <= low <= split <= high <= |s| && len <= |s|
  ensures |start| == len && forall k {:trigger start[k]} :: 0 <= k < len ==> start[k] == s[Source(k, low, split, high)]
{
  if len == 0 then [] else Tabulated(s, low, split, high, len - 1) + [s[Source(len - 1, low, split, high)]]
}

lemma GoalIs<T>(s: seq<T>, low: int, split: int, high: int, goal: seq<T>)
  requires Pending(s, low, split, high, goal)
  ensures Goal(s, low, split, high) == goal
{
  reveal Leads();
}

lemma AllPending<T>(s: seq<T>, split: int)
  requires 0 <= split <= |s|
  ensures Pending(s, 0, split, |s|, Rot(s, split)) && Goal(s, 0, split, |s|) == Rot(s, split)
{
  reveal Leads();
  GoalIs(s, 0, split, |s|, Rot(s, split));
}

// With one side empty, there is nothing left to do.
lemma NothingPending<T>(s: seq<T>, low: int, split: int, high: int, goal: seq<T>)
  requires Pending(s, low, split, high, goal) && (low == split || split == high)
  ensures s == goal
{
  reveal Leads();
}

// `amount` modulo `len`, or 0 if there is nothing to rotate.
function {:opaque} Wrapped(amount: nat, len: nat): (split: nat)
  ensures split < len || split == 0
{
  if len == 0 then 0 else amount % len
}

lemma WrappedIsRemainder(amount: nat, len: nat)
  ensures Wrapped(amount, len) == if amount < len then amount else if len == 0 then 0 else amount % len
{
  reveal Wrapped();
}
