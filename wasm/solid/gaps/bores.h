#pragma once

#include <vector>

#include "solid/gaps/gaps.h"

namespace alphasolid {

/// A scanner sees only the two ends of a deep bore, and the smallest closure caps each. Where two
/// gaps lie at the bottoms of pockets that are alike and in line, their rims are joined by a tube,
/// unless it would cross the rest of the mesh. They leave `gaps`, since fairing would pinch the
/// tube. Returns the new faces.
std::vector<FaceId> join_bores(HalfEdgeMesh& mesh, std::vector<Gap>& gaps);

}  // namespace alphasolid
