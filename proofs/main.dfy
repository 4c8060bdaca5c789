// Prints the steps and the result of every model, for every N <= 12 and every r.
// steps.rs prints the same from the Rust code.

include "copy.dfy"
include "copy_native.dfy"
include "exchange.dfy"
include "hybrid.dfy"
include "modulo.dfy"
include "reversal.dfy"
include "swap.dfy"
include "swap_recursive.dfy"

// As `rotate_left_observed`: a rotation that changes nothing takes no steps.
method Rotate<T>(name: string, a: array<T>, r: int) returns (steps: seq<Step>)
  requires 0 <= r <= a.Length
  modifies a
  ensures a[..] == Rot(old(a[..]), r)
{
  if r == 0 || r == a.Length { steps := []; }
  else if name == "reversal" { steps := RotateByReversal(a, r); }
  else if name == "copy" { steps := RotateByCopy(a, r); }
  else if name == "copy-native" { steps := RotateByCopyNative(a, r); }
  else if name == "swap" { steps := RotateBySwap(a, r); }
  else if name == "swap-recursive" { steps := RotateBySwapRecursive(a, r); }
  else if name == "modulo" { steps := RotateByModulo(a, r); }
  // The room for elements of 8 bytes, and of 8 KiB. With the latter, short arrays exchange too.
  else if name == "hybrid" { steps := RotateByHybrid(a, r, 128, 2048); }
  else { steps := RotateByHybrid(a, r, 0, 2); }
}

method Main()
{
  var names := ["reversal", "copy", "copy-native", "swap", "swap-recursive", "modulo", "hybrid", "hybrid-wide"];
  var i := 0;
  while i < |names| {
    var n := 0;
    while n <= 12 {
      var r := 0;
      while r <= n {
        var a := new int[n](k => k);
        var steps := Rotate(names[i], a, r);
        print "rotate ", names[i], " ", n, " ", r, " ", steps, " ", a[..], "\n";
        r := r + 1;
      }
      n := n + 1;
    }
    i := i + 1;
  }
}
