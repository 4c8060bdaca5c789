// Moving, cutting and pasting lines by rotation.

include "rotation.dfy"

// What a user means by a move: take the lines [a, b) out, and put them in at the gap.
function Moved<T>(s: seq<T>, a: int, b: int, gap: int): seq<T>
  requires IsMove(s, a, b, gap)
{
  Inserted(Without(s, a, b), Arrival(a, b, gap), s[a..b])
}

// These two and `Rotated` are opaque, and used one index at a time through the lemmas at the end.
// The solver can loop on slices of slices.
function {:opaque} Without<T>(s: seq<T>, a: int, b: int): (rest: seq<T>)
  requires 0 <= a <= b <= |s|
  ensures |rest| == |s| - (b - a)
{
  s[..a] + s[b..]
}

function {:opaque} Inserted<T>(s: seq<T>, at: int, block: seq<T>): (longer: seq<T>)
  requires 0 <= at <= |s|
  ensures |longer| == |s| + |block|
{
  s[..at] + block + s[at..]
}

predicate IsMove<T>(s: seq<T>, a: int, b: int, gap: int)
{
  0 <= a <= b <= |s| && (0 <= gap <= a || b <= gap <= |s|)
}

// Where the first moved line ends up. The gap is counted before the move.
function Arrival(a: int, b: int, gap: int): int
{
  if gap <= a then gap else gap - (b - a)
}

// One rotation of `s[start..end]` that brings `split` first, with all else in place.
function {:opaque} Rotated<T>(s: seq<T>, start: int, split: int, end: int): seq<T>
  requires 0 <= start <= split <= end <= |s|
  ensures |Rotated(s, start, split, end)| == |s|
{
  s[..start] + Rot(s[start..end], split - start) + s[end..]
}

lemma MoveIsOneRotation<T>(s: seq<T>, a: int, b: int, gap: int)
  requires IsMove(s, a, b, gap)
  ensures Moved(s, a, b, gap) == if gap <= a then Rotated(s, gap, a, b) else Rotated(s, a, b, gap)
{
  var at := Arrival(a, b, gap);
  var rotated := if gap <= a then Rotated(s, gap, a, b) else Rotated(s, a, b, gap);
  forall k | 0 <= k < |s|
    ensures Moved(s, a, b, gap)[k] == rotated[k]
  {
    InsertedAt(Without(s, a, b), at, s[a..b], k);
    WithoutAt(s, a, b, if k < at then k else k - (b - a));
    if gap <= a { RotatedAt(s, gap, a, b, k); } else { RotatedAt(s, a, b, gap, k); }
  }
}

// A rotation by all of a window, which wraps to none, is the same as that.
lemma PartIsRotated<T>(after: seq<T>, s: seq<T>, start: int, split: int, end: int)
  requires 0 <= start <= split <= end <= |s|
  requires after == s[..start] + Rot(s[start..end], Wrapped(split - start, end - start)) + s[end..]
  ensures after == Rotated(s, start, split, end)
{
  reveal Rotated(), Wrapped();
  WrappedIsRemainder(split - start, end - start);
  assert Rot(s[start..end], Wrapped(split - start, end - start)) == Rot(s[start..end], split - start);
}

// The history keeps these three indices, and no text.
lemma UndoRestores<T>(s: seq<T>, start: int, split: int, end: int)
  requires 0 <= start <= split <= end <= |s|
  ensures Rotated(Rotated(s, start, split, end), start, start + (end - split), end) == s
{
  var moved, back := Rotated(s, start, split, end), start + (end - split);
  forall k | 0 <= k < |s|
    ensures Rotated(moved, start, back, end)[k] == s[k]
  {
    RotatedAt(moved, start, back, end, k);
    RotatedAt(s, start, split, end, Source(k, start, back, end));
  }
}

lemma MovingBackRestores<T>(s: seq<T>, a: int, b: int, gap: int)
  requires IsMove(s, a, b, gap)
  ensures var at := Arrival(a, b, gap);
    Moved(Moved(s, a, b, gap), at, at + (b - a), if gap <= a then b else a) == s
{
  var at, rest := Arrival(a, b, gap), Without(s, a, b);
  TakingOutUndoesInserting(rest, at, s[a..b]);
  forall k | 0 <= k < |s|
    ensures Inserted(rest, a, s[a..b])[k] == s[k]
  {
    InsertedAt(rest, a, s[a..b], k);
    WithoutAt(s, a, b, if k < a then k else k - (b - a));
  }
  assert Inserted(rest, a, s[a..b]) == s;
}

lemma TakingOutUndoesInserting<T>(s: seq<T>, at: int, block: seq<T>)
  requires 0 <= at <= |s|
  ensures Without(Inserted(s, at, block), at, at + |block|) == s
  ensures Inserted(s, at, block)[at..at + |block|] == block
{
  reveal Without(), Inserted();
}

// Once the lines [a, b) are rotated to the end, the others stand before them.
lemma CutTakesOut<T>(after: seq<T>, s: seq<T>, a: int, b: int)
  requires 0 <= a <= b <= |s| && after == Rotated(s, a, b, |s|)
  ensures after[..|s| - (b - a)] == Without(s, a, b) && after[|s| - (b - a)..|s|] == s[a..b]
{
  var kept := |s| - (b - a);
  forall k | 0 <= k < kept
    ensures after[..kept][k] == Without(s, a, b)[k]
  {
    RotatedAt(s, a, b, |s|, k);
    WithoutAt(s, a, b, k);
  }
  forall k | 0 <= k < b - a
    ensures after[kept..|s|][k] == s[a..b][k]
  {
    RotatedAt(s, a, b, |s|, kept + k);
  }
}

lemma PasteInserts<T>(s: seq<T>, gap: int, block: seq<T>)
  requires 0 <= gap <= |s|
  ensures Rotated(s + block, gap, |s|, |s| + |block|) == Inserted(s, gap, block)
{
  var rotated := Rotated(s + block, gap, |s|, |s| + |block|);
  forall k | 0 <= k < |rotated|
    ensures rotated[k] == Inserted(s, gap, block)[k]
  {
    RotatedAt(s + block, gap, |s|, |s| + |block|, k);
    InsertedAt(s, gap, block, k);
  }
}

// Outside `[start, end)`, each line stays where it is.
lemma RotatedAt<T>(s: seq<T>, start: int, split: int, end: int, k: int)
  requires 0 <= start <= split <= end <= |s| && 0 <= k < |s|
  ensures Rotated(s, start, split, end)[k] == s[Source(k, start, split, end)]
{
  reveal Rotated();
  var window := s[start..end];
  if start <= k < end {
    var from := Source(k, start, split, end);
    assert Rot(window, split - start)[k - start] == window[from - start] == s[from];
  }
}

lemma WithoutAt<T>(s: seq<T>, a: int, b: int, k: int)
  requires 0 <= a <= b <= |s|
  ensures 0 <= k < |s| - (b - a) ==> Without(s, a, b)[k] == s[if k < a then k else k + (b - a)]
{
  reveal Without();
}

lemma InsertedAt<T>(s: seq<T>, at: int, block: seq<T>, k: int)
  requires 0 <= at <= |s| && 0 <= k < |s| + |block|
  ensures Inserted(s, at, block)[k] ==
    if k < at then s[k] else if k < at + |block| then block[k - at] else s[k - |block|]
{
  reveal Inserted();
}
