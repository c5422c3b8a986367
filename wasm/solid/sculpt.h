#pragma once

#include "solid/triangulation.h"

namespace alphasolid {

/// Carves single cells away, to bring buried samples to the boundary and to make it smoother, with
/// look-ahead (Bernardini et al. 1997, section 6.3). It also adds cells by the same rules, since a
/// cut can err on either side. The boundary must be a manifold, and keeps its topology.
/// No sample is reached for that is more than `reach` spacings off the boundary.
void sculpt(const Triangulation& cells, const Samples& samples, double reach, Labels& labels);

}  // namespace alphasolid
