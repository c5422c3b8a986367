#pragma once

#include "scan/clean.h"
#include "solid/cells/alpha_family.h"

namespace alphasolid {

/// The alpha shapes of so few samples that single cells can be seen, and a slider follows at once.
struct SparseFamily {
  Samples samples;
  AlphaFamily family;
  /// Of the smallest ball that cannot slip between the samples, which still enters small holes.
  double sealing_radius = 0;
};

SparseFamily sparse_family_of(const Samples& samples);

}  // namespace alphasolid
