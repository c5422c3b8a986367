#include "align/surfels.h"

#include <algorithm>

#include "align/facing.h"
#include "geometry/numerics/random.h"
#include "geometry/points/subsample.h"
#include "geometry/points/tangent_plane.h"

namespace alphasolid {
namespace {

constexpr int kFewestSurfels = 3 * TangentPlane::kNeighbours;

/// Leaves out flying points and strays, whose neighbours are far off or form no sheet.
std::vector<Surfel> surfels_on(const std::vector<Vec3>& points,
                               const std::vector<TangentPlane>& planes) {
  constexpr double kSparsest = 3, kRoughest = 0.3, kEdge = 0.06;
  const double radius = median_of(planes, &TangentPlane::radius);
  const double roughness = median_of(planes, &TangentPlane::roughness);
  std::vector<Surfel> surfels;
  for (int i = 0; i < count(points); ++i) {
    const TangentPlane& plane = planes[i];
    const auto is_smoother = [&](double share) {
      return plane.roughness < std::max(share * plane.radius, 2 * roughness);
    };
    if (plane.radius < std::max(kSparsest * radius, 1.0) && is_smoother(kRoughest))
      surfels.push_back({points[i], plane.normal, plane.at_border, is_smoother(kEdge)});
  }
  return surfels;
}

}  // namespace

std::vector<Vec3> positions_of(std::span<const Surfel> surfels) {
  std::vector<Vec3> positions;
  positions.reserve(surfels.size());
  for (const Surfel& surfel : surfels) positions.push_back(surfel.position);
  return positions;
}

Surfels Surfels::of_view(std::span<const Vec3> points, const std::optional<Vec3>& sensor) {
  std::vector<Vec3> even;
  for (const int i : one_per_cell(points, kFineSpacing)) even.push_back(points[i]);
  Surfels view;
  if (count(even) < kFewestSurfels) return view;
  const std::vector<TangentPlane> planes = tangent_planes(even, even, PointTree(even));
  view.fine_ = surfels_on(even, planes);
  view.spacing_ =
      median_of(planes, &TangentPlane::radius) * std::sqrt(kPi / TangentPlane::kNeighbours);
  view.noise_ = median_of(planes, &TangentPlane::roughness);
  if (count(view.fine_) < kFewestSurfels) return {};

  const std::optional<Vec3> direction = face_sensor(view.fine_, points, sensor);
  const std::vector<Vec3> seen = positions_of(view.fine_);
  if (sensor || direction)
    view.sights_.push_back(
        {std::make_shared<DepthMap>(sensor ? DepthMap::from_sensor(seen, *sensor, view.spacing_)
                                           : DepthMap::from_afar(seen, *direction, view.spacing_)),
         Pose::Identity()});
  view.side_is_guessed_ = !sensor;
  view.index();
  return view;
}

Surfels Surfels::with(const Surfels& other, const Pose& pose) const {
  Surfels both = *this;
  for (const Surfel& surfel : other.fine_) both.fine_.push_back(surfel.moved(pose));
  // One view's border is no border where another goes on.
  std::stable_partition(both.fine_.begin(), both.fine_.end(),
                        [](const Surfel& surfel) { return !surfel.at_border; });
  both.fine_ = picked(both.fine_, one_per_cell(positions_of(both.fine_), kFineSpacing));
  for (const Sight& sight : other.sights_)
    both.sights_.push_back({sight.depths, sight.to_map * pose.inverse()});
  both.spacing_ = std::max(spacing_, other.spacing_);
  both.noise_ = std::max(noise_, other.noise_);
  both.index();
  return both;
}

Surfels Surfels::turned_over() const {
  Surfels turned = *this;
  for (Surfel& surfel : turned.fine_) surfel.normal = -surfel.normal;
  for (Surfel& surfel : turned.coarse_) surfel.normal = -surfel.normal;
  for (Sight& sight : turned.sights_)
    sight.depths = std::make_shared<DepthMap>(DepthMap::from_afar(
        positions_of(fine_), -sight.depths->towards_sensor(Vec3::Zero()), spacing_));
  return turned;
}

const Surfel* Surfels::nearest(const Vec3& point, double reach) const {
  if (empty() || box_.squaredExteriorDistance(point) > square(reach)) return nullptr;
  const Neighbour found = tree_->nearest(point);
  return found.squared_distance > square(reach) ? nullptr : &fine_[found.index];
}

void Surfels::index() {
  const std::vector<Vec3> positions = positions_of(fine_);
  tree_ = std::make_shared<PointTree>(positions);
  for (const Vec3& position : positions) box_.extend(position);

  std::vector<Surfel> inner = fine_;
  std::erase_if(inner, [](const Surfel& surfel) { return surfel.at_border; });
  Random random(1);
  const auto shuffle = [&](std::vector<Surfel>& surfels) {
    for (int left = count(surfels); left > 1; --left)
      std::swap(surfels[left - 1], surfels[random.below(left)]);
  };
  shuffle(inner);
  std::stable_partition(inner.begin(), inner.end(),
                        [](const Surfel& surfel) { return surfel.smooth; });
  coarse_ = picked(inner, one_per_cell(positions_of(inner), 1));
  shuffle(coarse_);
}

}  // namespace alphasolid
