#pragma once

#include <vector>

#include "solid/gaps/gaps.h"

namespace alphasolid {

/// For each gap: whether the scanned surface round it encloses a body, and is not a scene or a
/// sheet. Each piece is judged alone, so two leaves do not make a slab.
Flags gaps_in_bodies(const HalfEdgeMesh& mesh, const std::vector<Gap>& gaps);

/// Turns each open piece that encloses nothing to the side that it was seen from: as `facing` says,
/// or else up, if it lies level. The mesh's first vertices are the samples.
Mesh with_sheets_turned(const HalfEdgeMesh& mesh, const std::vector<Vec3>& facing);

/// Whether a sheet with this mean normal is level enough for "up" to name one of its sides.
bool lies_level(const Vec3& mean_normal);

}  // namespace alphasolid
