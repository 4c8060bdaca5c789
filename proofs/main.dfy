// Runs the generated code for every strategy, every N <= 12 and every r, and prints its steps and its
// result. steps.rs prints the same from the Rust code, which tests the translator.

include "generated.dfy"

function method UpTo(n: nat): seq<int>
  ensures |UpTo(n)| == n
{
  if n == 0 then [] else UpTo(n - 1) + [n - 1]
}

method PrintAll(name: string, strategy: Strategy, size: nat)
{
  var n := 0;
  while n <= 12 {
    var r := 0;
    while r <= n {
      var items, log := rotate_rotate_left_observed(size, UpTo(n), r, strategy, Log([], Work(0, 0, 0)));
      print "rotate ", name, " ", n, " ", r, " ", log.steps, " ", items, "\n";
      r := r + 1;
    }
    n := n + 1;
  }
}

method Main()
{
  PrintAll("reversal", Reversal, 8);
  PrintAll("copy", Copy, 8);
  PrintAll("copy-native", CopyNative, 8);
  PrintAll("swap", Swap, 8);
  PrintAll("swap-recursive", SwapRecursive, 8);
  PrintAll("modulo", Modulo, 8);
  PrintAll("hybrid", Hybrid, 8);
  // With elements of 8 KiB, short slices are exchanged too.
  PrintAll("hybrid-wide", Hybrid, 8192);
}
