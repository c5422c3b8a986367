#pragma once

#include <vector>

#include "apatch/control_net.h"
#include "apatch/face_cubics.h"

namespace alphasolid {

/// Which side of the base mesh: the function is positive on the first, and negative on the second.
constexpr std::array<double, 2> kSides = {1, -1};

/// How high a face's apex may stand on one side before its tetrahedra overlap a neighbour's.
double highest_apex(const HalfEdgeMesh& mesh, FaceId face, const FaceFrame& frame, double side);

/// Makes the least change to these faces' gradients and bows that puts each apex, at its highest,
/// on its own side of every tangent plane (Bernardini et al. 1997, section 8.1).
/// Returns the faces where that cannot be done, since the mesh is too coarse or too thin there.
std::vector<FaceId> contain_tangent_planes(ControlNet& net, const Flags& faces);

}  // namespace alphasolid
