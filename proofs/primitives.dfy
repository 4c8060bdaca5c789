// What is taken on trust: Rust's own operations, and the contracts of the functions in vector.rs and
// scratch.rs that have none in the source. Their bodies here only let the generated code run.

const MAX: int := 0xFFFF_FFFF_FFFF_FFFF
type usize = x: int | 0 <= x <= 0xFFFF_FFFF_FFFF_FFFF

predicate InProof() { true }

function method Add(a: int, b: int): int requires 0 <= a + b <= MAX { a + b }
function method Sub(a: int, b: int): int requires 0 <= a - b <= MAX { a - b }
function method min(a: int, b: int): int { if a <= b then a else b }

function method Swapped<T>(s: seq<T>, a: int, b: int): seq<T>
  requires 0 <= a < |s| && 0 <= b < |s|
{
  s[a := s[b]][b := s[a]]
}

// The methods of `Vec` that change its length.
function method extend_from_slice<T>(s: seq<T>, more: seq<T>): seq<T> { s + more }
function method truncate<T>(s: seq<T>, len: nat): seq<T> { if len < |s| then s[..len] else s }

// These predicates are opaque, so that the solver meets a series of moves only in a lemma.
predicate {:opaque} IsReversed<T>(after: seq<T>, before: seq<T>, start: int, end: int)
{
  0 <= start <= end <= |before| == |after| &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    after[k] == before[if start <= k < end then start + end - 1 - k else k]
}

method vector_reverse<T>(size: nat, before: seq<T>, start: int, end: int) returns (after: seq<T>)
  requires 0 <= start <= end <= |before|
  ensures |after| == |before| && IsReversed(after, before, start, end)
{
  after := Gathered(before, before, k => if start <= k < end then start + end - 1 - k else -1);
  reveal IsReversed();
}

predicate {:opaque} IsExchanged<T>(after: seq<T>, before: seq<T>, first: int, second: int, len: int)
{
  0 <= first <= first + len <= second <= |before| - len && |after| == |before| &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==> after[k] == before[Partner(k, first, second, len)]
}

// The index that `k` changes places with when the sections at `first` and `second` do.
function method Partner(k: int, first: int, second: int, len: int): int
{
  if first <= k < first + len then k - first + second
  else if second <= k < second + len then k - second + first
  else k
}

method vector_exchange<T>(size: nat, before: seq<T>, first: int, second: int, len: int) returns (after: seq<T>)
  requires 0 <= first <= first + len <= second <= |before| - len
  ensures |after| == |before| && IsExchanged(after, before, first, second, len)
{
  after := Gathered(before, before, k => Partner(k, first, second, len));
  reveal IsExchanged();
}

// `MaybeUninit`
datatype Slot<T> = Unfilled | Filled(value: T)

function method scratch_capacity(size: nat, bytes: nat): nat
  ensures scratch_capacity(size, bytes) <= bytes
{
  min(bytes, bytes / if size < 8 then 8 else size)
}

function method scratch_on_heap<T>(size: nat, len: nat): (room: seq<Slot<T>>)
  ensures |room| == len
  decreases len
{
  if len == 0 then [] else if len == 1 then [Unfilled]
  else scratch_on_heap(size, len / 2) + scratch_on_heap(size, len - len / 2)
}

function method Stack_new<T>(size: nat, bytes: nat): seq<Slot<T>>
{
  scratch_on_heap(size, scratch_capacity(size, bytes))
}

function method slots<T>(stack: seq<Slot<T>>): seq<Slot<T>> { stack }

predicate {:opaque} IsSetAside<T>(after: seq<Slot<T>>, before: seq<Slot<T>>, to: int, items: seq<T>, from: int, len: int)
{
  |after| == |before| && 0 <= from <= |items| - len &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    after[k] == if to <= k < to + len then Filled(items[k - to + from]) else before[k]
}

method scratch_set_aside<T>(size: nat, items: seq<T>, from: int, before: seq<Slot<T>>, to: int, len: int)
  returns (after: seq<Slot<T>>)
  requires 0 <= len && 0 <= from <= |items| - len && 0 <= to <= |before| - len
  ensures |after| == |before| && IsSetAside(after, before, to, items, from, len)
{
  after := before;
  var done := 0;
  while done < len
    invariant done <= len && |after| == |before|
    invariant forall k {:trigger after[k]} :: 0 <= k < |after| ==>
      after[k] == if to <= k < to + done then Filled(items[k - to + from]) else before[k]
  {
    after, done := after[to + done := Filled(items[from + done])], done + 1;
  }
  reveal IsSetAside();
}

// All reads come before all writes, so the sections may overlap.
predicate {:opaque} IsShifted<T>(after: seq<T>, before: seq<T>, from: int, to: int, len: int)
{
  |after| == |before| && 0 <= from <= |before| - len &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==> after[k] == before[if to <= k < to + len then k - to + from else k]
}

method scratch_shift<T>(size: nat, before: seq<T>, from: int, to: int, len: int) returns (after: seq<T>)
  requires 0 <= len && 0 <= from <= |before| - len && 0 <= to <= |before| - len
  ensures |after| == |before| && IsShifted(after, before, from, to, len)
{
  after := Gathered(before, before, k => if to <= k < to + len then k - to + from else -1);
  reveal IsShifted();
}

predicate {:opaque} IsFilled<T>(room: seq<Slot<T>>, len: int)
{
  len <= |room| && forall k {:trigger room[k]} :: 0 <= k < len ==> room[k].Filled?
}

predicate {:opaque} IsPutBack<T>(after: seq<T>, before: seq<T>, room: seq<Slot<T>>, to: int, len: int)
{
  |after| == |before| && len <= |room| &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    if to <= k < to + len then Filled(after[k]) == room[k - to] else after[k] == before[k]
}

method scratch_put_back<T>(size: nat, room: seq<Slot<T>>, before: seq<T>, to: int, len: int) returns (after: seq<T>)
  requires 0 <= len && 0 <= to <= |before| - len && IsFilled(room, len)
  ensures |after| == |before| && IsPutBack(after, before, room, to, len)
{
  reveal IsFilled(), IsPutBack();
  after := before;
  var done := 0;
  while done < len
    invariant done <= len && |after| == |before|
    invariant forall k {:trigger after[k]} :: 0 <= k < |after| ==>
      if to <= k < to + done then Filled(after[k]) == room[k - to] else after[k] == before[k]
  {
    after, done := after[to + done := room[done].value], done + 1;
  }
}

// `before`, with the element of `source` at `from(k)` in each place `k` for which there is one.
method Gathered<T>(before: seq<T>, source: seq<T>, from: int -> int) returns (after: seq<T>)
  ensures |after| == |before|
  ensures forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    after[k] == if 0 <= from(k) < |source| then source[from(k)] else before[k]
{
  after := [];
  while |after| < |before|
    invariant |after| <= |before|
    invariant forall k {:trigger after[k]} :: 0 <= k < |after| ==>
      after[k] == if 0 <= from(k) < |source| then source[from(k)] else before[k]
  {
    after := after + [if 0 <= from(|after|) < |source| then source[from(|after|)] else before[|after|]];
  }
}
