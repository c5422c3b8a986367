#include "cad/holes.h"

#include "measure/signed_distance.h"

namespace alphasolid {

std::vector<Hole> find_holes(const Design& design) {
  constexpr double kLeastTurn = radians(270);
  // In radii: a probe this far from the axis, and this far beyond an end, is inside a floor.
  constexpr double kProbeAside = 0.9, kProbeBeyond = 0.1;
  const auto& [mesh, normals, faces, sharp_edges] = design.tessellation;
  const auto bore_of = [&](int face) {
    const auto* surface = std::get_if<brep::Primitive>(&design.brep.faces[face].surface);
    return surface != nullptr && surface->kind == brep::Kind::kCylinder && surface->sense < 0
               ? surface
               : nullptr;
  };
  // By angle and by height. The angle jumps outside the face, or at its seam.
  std::vector<Eigen::AlignedBox2d> extents(design.brep.faces.size());
  for (int t = 0; t < count(faces); ++t) {
    const brep::Primitive* bore = bore_of(faces[t]);
    if (bore == nullptr) continue;
    for (const Vec3& corner : mesh.corners(t)) {
      const Vec2 place = bore->parameters(corner);
      extents[faces[t]].extend(Vec2(place.x() < 0 ? place.x() + 2 * kPi : place.x(), place.y()));
    }
  }
  const SignedDistance distance(mesh);
  std::vector<Hole> holes;
  for (int face = 0; face < count(extents); ++face) {
    const Eigen::AlignedBox2d& extent = extents[face];
    if (extent.isEmpty() || extent.sizes().x() < kLeastTurn) continue;
    const brep::Primitive& bore = *bore_of(face);
    const std::array<Vec3, 2> ends = {bore.origin + extent.min().y() * bore.axis,
                                      bore.origin + extent.max().y() * bore.axis};
    const auto has_floor = [&](int end) {
      const Vec3 aside = -kProbeAside * bore.reference,
                 beyond = (2 * end - 1) * kProbeBeyond * bore.axis;
      return distance(ends[end] + bore.radius * (aside + beyond)).distance < 0;
    };
    const int entry = has_floor(0) ? 1 : 0;
    holes.push_back({face, ends[entry], (1 - 2 * entry) * bore.axis, extent.sizes().y(),
                     entry == 0 && !has_floor(1)});
  }
  return holes;
}

}  // namespace alphasolid
