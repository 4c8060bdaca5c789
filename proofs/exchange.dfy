// Two rotations exchange two blocks, as `swap` and record moves need.

include "editor.dfy"

// X is at `start`. The first rotation takes it to the end, and the second takes M past Y.
function Exchanged<T>(s: seq<T>, start: nat, x: nat, m: nat, y: nat): seq<T>
  requires start + x + m + y <= |s|
{
  var end := start + x + m + y;
  Rotated(Rotated(s, start, start + x, end), start, start + m, end - x)
}

// The two rotations from `x` on, each as its end and its amount, turn `X M Y` into `Y M X` in any text.
// Lines that are all different show what happens to any.
predicate {:opaque} Exchanges(x: nat, m: nat, y: nat, end: nat, first: (int, int), second: (int, int))
{
  x <= m <= y <= end && 0 <= first.1 <= first.0 - x && 0 <= second.1 <= second.0 - x && first.0 <= end && second.0 <= end &&
  forall s: seq<int> {:trigger Reordered(s, x, m, y, end)} :: end <= |s| ==>
    Rotated(Rotated(s, x, x + first.1, first.0), x, x + second.1, second.0) == Reordered(s, x, m, y, end)
}

function {:opaque} Reordered<T>(s: seq<T>, x: nat, m: nat, y: nat, end: nat): seq<T>
  requires x <= m <= y <= end <= |s|
{
  s[..x] + s[y..end] + s[m..y] + s[x..m] + s[end..]
}

lemma TheseExchange(x: nat, m: nat, y: nat, end: nat)
  requires x <= m <= y <= end
  ensures Exchanges(x, m, y, end, (end, m - x), (end - (m - x), y - m))
{
  reveal Exchanges();
  forall s: seq<int> {:trigger Reordered(s, x, m, y, end)} | end <= |s|
    ensures Exchanged(s, x, m - x, y - m, end - y) == Reordered(s, x, m, y, end)
  {
    FiveParts(s, x, m, y, end);
    TwoRotationsExchange(s[..x], s[x..m], s[m..y], s[y..end], s[end..]);
    reveal Reordered();
  }
}

lemma FiveParts<T>(s: seq<T>, x: nat, m: nat, y: nat, end: nat)
  requires x <= m <= y <= end <= |s|
  ensures s == s[..x] + s[x..m] + s[m..y] + s[y..end] + s[end..]
{
  TwoParts(s, x, m);
  TwoParts(s, m, y);
  TwoParts(s, y, end);
  assert s[..end] + s[end..] == s;
}

lemma TwoParts<T>(s: seq<T>, a: nat, b: nat)
  requires a <= b <= |s|
  ensures s[..a] + s[a..b] == s[..b]
{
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
