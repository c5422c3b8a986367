#include "solid/cells/scaffold.h"

#include "geometry/mesh.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

constexpr double kFar = 3;  // In diameters.
/// In spacings: wider than the gaps that a random sample leaves, so no layer shows through one.
constexpr double kLayerHeight = 4;
/// A layer's point must be this share of its height from every sample, and from its fellows.
constexpr double kLayerClearance = 0.85;
constexpr double kSureNormal = 0.5;

}  // namespace

Scaffold far_corners() {
  Scaffold scaffold;
  const Box box(Vec3::Constant(-kFar), Vec3::Constant(kFar));
  for (int k = 0; k < kFarCorners; ++k)
    scaffold.points.push_back(box.corner(static_cast<Box::CornerType>(k)));
  scaffold.sides.assign(kFarCorners, -1);
  return scaffold;
}

Scaffold layers_beside(const Samples& samples, const std::vector<Vec3>& normals,
                       double coarseness) {
  const PointTree surface(samples.points);
  Scaffold candidates;
  std::vector<double> clearances;
  for (int v = 0; v < count(normals); ++v) {
    if (normals[v].norm() < kSureNormal) continue;
    const double height = std::min(kLayerHeight * coarseness * samples.spacing[v], kFar / 2);
    for (const int side : {-1, 1}) {
      const Vec3 point = samples.points[v] - side * height * normals[v].normalized();
      if (surface.nearest(point).squared_distance < square(kLayerClearance * height)) continue;
      candidates.points.push_back(point);
      candidates.sides.push_back(side);
      clearances.push_back(kLayerClearance * height);
    }
  }

  Scaffold scaffold = far_corners();
  const PointTree tree(candidates.points);
  Flags crowded(clearances.size());
  std::vector<Neighbour> found;
  for (int i = 0; i < count(clearances); ++i) {
    if (crowded[i]) continue;
    scaffold.points.push_back(candidates.points[i]);
    scaffold.sides.push_back(candidates.sides[i]);
    tree.within(candidates.points[i], clearances[i], found);
    for (const Neighbour& other : found) crowded[other.index] = true;
  }
  return scaffold;
}

}  // namespace alphasolid
