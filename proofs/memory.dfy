// The two block copies that the Rust code takes from the standard library.

// `after` is `before` with `len` elements of `source` written at `to`. Opaque, so that the solver
// meets a series of copies only where it is asked to.
predicate {:opaque} IsCopied<T>(after: seq<T>, before: seq<T>, to: int, source: seq<T>, from: int, len: int)
{
  |after| == |before| && 0 <= from <= |source| - len &&
  forall k {:trigger after[k]} :: 0 <= k < |after| ==>
    after[k] == if to <= k < to + len then source[k - to + from] else before[k]
}

// `ptr::copy_nonoverlapping`, between two arrays.
method CopyBetween<T>(source: array<T>, from: int, target: array<T>, to: int, len: int)
  requires source != target && 0 <= len
  requires 0 <= from <= source.Length - len && 0 <= to <= target.Length - len
  modifies target
  ensures IsCopied(target[..], old(target[..]), to, source[..], from, len)
{
  forall k | to <= k < to + len {
    target[k] := source[k - to + from];
  }
  reveal IsCopied();
}

// `ptr::copy`, within one array. All reads come before all writes, so the sections may overlap.
method CopyWithin<T>(a: array<T>, from: int, to: int, len: int)
  requires 0 <= len && 0 <= from <= a.Length - len && 0 <= to <= a.Length - len
  modifies a
  ensures IsCopied(a[..], old(a[..]), to, old(a[..]), from, len)
{
  var before := a[..];
  forall k | to <= k < to + len {
    a[k] := before[k - to + from];
  }
  reveal IsCopied();
}

// Scratch space. Rust leaves it uninitialised. Here it holds `filler`, which no proof can rely
// on, because the contract does not tell of it.
method Scratch<T>(len: nat, filler: T) returns (room: array<T>)
  ensures fresh(room) && room.Length == len
{
  room := new T[len](_ => filler);
}
