#pragma once

#include "reduce/fitted_mesh.h"

namespace alphasolid {

constexpr double kNoEvidence = 1.1;

/// What two planes that meet along an inner edge leave of the targets round it, as a share
/// of what one curved sheet leaves: under 0.7 on most creases, and about one on bumps and tight
/// bends. It is at most `kNoEvidence`.
double two_sheet_ratio(const FittedMesh& fitted, HalfEdgeId edge);

/// Its mean over the mesh's steep edges, which tells a machined part from a figure.
double steep_edge_ratio(const FittedMesh& fitted);

}  // namespace alphasolid
