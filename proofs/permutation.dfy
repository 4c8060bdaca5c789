// Giving lines a new order, as every sort does.

// `order` names no index twice, and none outside itself. `reorder` checks just this.
predicate IsPermutation(order: seq<int>)
{
  (forall k :: 0 <= k < |order| ==> 0 <= order[k] < |order|) &&
  (forall j, k :: 0 <= j < k < |order| ==> order[j] != order[k])
}

predicate IsGathered<T>(after: seq<T>, before: seq<T>, order: seq<int>)
{
  |after| == |before| == |order| &&
  forall k {:trigger order[k]} {:trigger after[k]} :: 0 <= k < |order| ==> 0 <= order[k] < |before| && after[k] == before[order[k]]
}

// The order of the other items once the last of the result is taken out, from both the result and the original.
function Shorter(order: seq<int>, gone: int, len: nat): (rest: seq<int>)
  requires len <= |order|
  ensures |rest| == len
  ensures forall k :: 0 <= k < len ==> rest[k] == if order[k] > gone then order[k] - 1 else order[k]
{
  if len == 0 then []
  else Shorter(order, gone, len - 1) + [if order[len - 1] > gone then order[len - 1] - 1 else order[len - 1]]
}

lemma GatheringLosesNothing<T>(after: seq<T>, before: seq<T>, order: seq<int>)
  requires IsPermutation(order) && IsGathered(after, before, order)
  ensures multiset(after) == multiset(before)
  decreases |order|
{
  if |order| > 0 {
    var last := |order| - 1;
    var gone := order[last];
    GatheringLosesNothing(after[..last], before[..gone] + before[gone + 1..], Shorter(order, gone, last));
    assert after == after[..last] + [before[gone]];
    assert before == before[..gone] + [before[gone]] + before[gone + 1..];
  }
}

// The pigeonhole principle: an order without repeats has every index.
lemma PlaceOf(order: seq<int>, index: int) returns (place: int)
  requires IsPermutation(order) && 0 <= index < |order|
  ensures 0 <= place < |order| && order[place] == index
  decreases |order|
{
  var last := |order| - 1;
  var gone := order[last];
  if gone == index {
    place := last;
  } else {
    place := PlaceOf(Shorter(order, gone, last), if index > gone then index - 1 else index);
  }
}

lemma OneOriginal<T>(after: seq<T>, found: seq<T>, order: seq<int>)
  requires IsPermutation(order) && IsGathered(after, found, order)
  ensures forall original :: IsGathered(after, original, order) ==> found == original
{
  forall original | IsGathered(after, original, order)
    ensures found == original
  {
    forall index | 0 <= index < |order|
      ensures found[index] == original[index]
    {
      var place := PlaceOf(order, index);
    }
  }
}
