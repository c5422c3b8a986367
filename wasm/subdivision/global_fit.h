#pragma once

#include <functional>

#include "subdivision/moves.h"

namespace alphasolid {

/// One step of sparse least squares over all control vertices (Hoppe et al. 1994, section 4.2.1).
/// Where the step would raise a vertex's grade in `faulty_vertices`, it is shortened. The cage must
/// be freshly anchored. Returns E_dist as it was before the step.
double fit_positions(Cage& cage, const MoveRules& rules,
                     const std::function<Flags(const HalfEdgeMesh&)>& faulty_vertices);

}  // namespace alphasolid
