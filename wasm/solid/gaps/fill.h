#pragma once

#include <vector>

#include "solid/gaps/gaps.h"

namespace alphasolid {

struct Filling {
  Flags faces;  // For each face slot: whether it lies in a gap.
  int flat_bases;
};

/// Leaves the gaps as they are.
Filling mark_gaps(const HalfEdgeMesh& mesh, const std::vector<Gap>& gaps);

/// Remeshes the gaps. A base is laid flat, and the others bend as thin plates that continue the
/// surface round them. The mesh's first `samples` vertices are the scan's.
Filling fair_gaps(HalfEdgeMesh& mesh, const std::vector<Gap>& gaps, int samples);

}  // namespace alphasolid
