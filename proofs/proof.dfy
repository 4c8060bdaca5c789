// All that the generated methods build on.

include "permutation.dfy"
include "exchange.dfy"
include "modulo.dfy"
include "primitives.dfy"
include "strategies.dfy"
