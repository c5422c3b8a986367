#include "measure/deviation.h"

#include "geometry/error.h"
#include "geometry/parallel.h"
#include "measure/signed_distance.h"

namespace alphasolid {

Deviation deviation(std::span<const Vec3> points, const Mesh& mesh) {
  ensure(!mesh.triangles.empty(), "a measured mesh has triangles");
  constexpr int kGrain = 1024;
  const SignedDistance distance_to(mesh);
  Deviation found{.distances = std::vector<float>(points.size())};
  parallel_ranges(count(points), kGrain, [&](int begin, int end) {
    SignedFoot last;
    for (int i = begin; i < end; ++i) {
      last = distance_to(points[i], last.foot.triangle);
      found.distances[i] = static_cast<float>(last.distance);
    }
  });

  double squares = 0;
  for (int i = 0; i < count(points); ++i) {
    const double distance = std::abs(found.distances[i]);
    squares += square(distance);
    if (i > 0 && distance <= found.max) continue;
    found.max = distance;
    found.worst = i;
  }
  if (!points.empty()) found.rms = std::sqrt(squares / count(points));
  return found;
}

}  // namespace alphasolid
