#include "cad/segment/design_effect.h"

#include <algorithm>

#include "geometry/numerics/statistics.h"

namespace alphasolid::cad {
namespace {

/// Shares of the vertices: of a large plane, and of all those together.
constexpr double kLargePlane = 0.01, kEnoughPlanes = 0.25;
constexpr int kPlanePoints = 2000;
/// This share of a normal variable lies within this many deviations.
constexpr double kMostGroups = 0.9, kWithinDeviations = 1.645;

bool is_inner(const Segmentation& found, int vertex) {
  const std::span<const int> around = found.mesh->neighbours(vertex);
  return std::all_of(around.begin(), around.end(), [&](int v) {
    return found.labels[v] == found.labels[vertex] || found.labels[v] == kFree;
  });
}

/// The mean distance of the points round a vertex, in its standard errors. Nothing near a border.
std::optional<double> group_error(const Segmentation& found, int vertex, const Primitive& plane) {
  double sum = 0;
  int points = 0;
  for (const int v : found.mesh->neighbours(vertex)) {
    if (!is_inner(found, v)) return {};
    for (const Vec3& point : found.mesh->points(v)) sum += plane.distance(point);
    points += count(found.mesh->points(v));
  }
  if (points == 0) return {};
  return std::abs(sum) / std::sqrt(points) / found.noise;
}

}  // namespace

double design_effect(const Segmentation& segmentation) {
  const std::vector<Vertices> members = segmentation.members();
  const int vertices = segmentation.mesh->size();
  std::vector<double> errors;
  for (int label = 0; label < count(members); ++label) {
    const Primitive& rough = segmentation.surfaces[label].surface;
    if (rough.kind != Kind::kPlane || count(members[label]) < kLargePlane * vertices) continue;
    const Primitive plane =
        fit_primitive(rough, segmentation.patch_of(members[label], kPlanePoints).points,
                      segmentation.noise, Held::kNothing);
    for (const int v : members[label])
      if (const std::optional<double> error = group_error(segmentation, v, plane))
        errors.push_back(*error);
  }
  if (count(errors) < kEnoughPlanes * vertices) return 1;
  return quantile(std::move(errors), kMostGroups) / kWithinDeviations;
}

}  // namespace alphasolid::cad
