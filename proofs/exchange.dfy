// src/records/moves.rs: two rotations exchange two blocks, as `swap` and record moves need.

include "editor.dfy"

// X is at `start`. The first rotation takes it to the end, and the second takes M past Y.
function Exchanged<T>(s: seq<T>, start: nat, x: nat, m: nat, y: nat): seq<T>
  requires start + x + m + y <= |s|
{
  var end := start + x + m + y;
  Rotated(Rotated(s, start, start + x, end), start, start + m, end - x)
}

lemma TwoRotationsExchange<T>(before: seq<T>, x: seq<T>, m: seq<T>, y: seq<T>, after: seq<T>)
  ensures Exchanged(before + x + m + y + after, |before|, |x|, |m|, |y|) == before + y + m + x + after
{
  assert before + x + m + y + after == before + x + (m + y) + after;
  OneRotationExchanges(before, x, m + y, after);
  assert before + (m + y) + x + after == before + m + y + (x + after);
  OneRotationExchanges(before, m, y, x + after);
  assert before + y + m + (x + after) == before + y + m + x + after;
}

lemma OneRotationExchanges<T>(before: seq<T>, x: seq<T>, y: seq<T>, after: seq<T>)
  ensures Rotated(before + x + y + after, |before|, |before| + |x|, |before| + |x| + |y|) == before + y + x + after
{
  var s, goal := before + x + y + after, before + y + x + after;
  var start: int, split: int, end: int := |before|, |before| + |x|, |before| + |x| + |y|;
  FourAt(before, x, y, after, 0);
  FourAt(before, y, x, after, 0);
  forall k: int | 0 <= k < |s|
    ensures Rotated(s, start, split, end)[k] == goal[k]
  {
    RotatedAt(s, start, split, end, k);
    FourAt(before, x, y, after, Source(k, start, split, end));
    FourAt(before, y, x, after, k);
  }
  assert Rotated(s, start, split, end) == goal;
}

lemma FourAt<T>(a: seq<T>, b: seq<T>, c: seq<T>, d: seq<T>, k: int)
  ensures |a + b + c + d| == |a| + |b| + |c| + |d|
  ensures 0 <= k < |a| + |b| + |c| + |d| ==>
    (a + b + c + d)[k] ==
      if k < |a| then a[k]
      else if k < |a| + |b| then b[k - |a|]
      else if k < |a| + |b| + |c| then c[k - |a| - |b|]
      else d[k - |a| - |b| - |c|]
{
}
