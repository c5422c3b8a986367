#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "align/depth_map.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {

using Pose = Eigen::Isometry3d;

/// About how far apart two poses put the points of a view, in steps.
inline double distance_between(const Pose& a, const Pose& b) {
  constexpr double kViewRadius = 12;
  return (a.translation() - b.translation()).norm() +
         kViewRadius * (a.linear() - b.linear()).norm() / std::numbers::sqrt2;
}

struct Surfel {
  Vec3 position;
  Vec3 normal;     // Towards the sensor, or outward.
  bool at_border;  // Of what was seen.
  bool smooth;     // False beside an edge, where the normal is a blend.

  Surfel moved(const Pose& pose) const {
    return {pose * position, pose.linear() * normal, at_border, smooth};
  }
};

/// What one view saw, or several that have been placed. Lengths are in steps: the spacing of the
/// coarse surfels, which is the same in every view, and about a fortieth of its size.
class Surfels {
 public:
  static constexpr double kFineSpacing = 0.25;

  struct Sight {
    std::shared_ptr<const DepthMap> depths;
    Pose to_map;
  };

  /// Too few points for a surface leave it empty.
  static Surfels of_view(std::span<const Vec3> points, const std::optional<Vec3>& sensor);
  /// These and another view's, which `pose` brings to their coordinates.
  Surfels with(const Surfels& other, const Pose& pose) const;
  /// As seen from the other side.
  Surfels turned_over() const;

  bool empty() const { return coarse_.empty(); }
  const std::vector<Surfel>& fine() const { return fine_; }
  /// In no order, so that those at the front are an even sample of them.
  const std::vector<Surfel>& coarse() const { return coarse_; }
  const std::vector<Sight>& sights() const { return sights_; }
  /// Of the fine surfels.
  double spacing() const { return spacing_; }
  double noise() const { return noise_; }
  /// Whether the side that the normals face was inferred from the shape, and so may be wrong.
  bool side_is_guessed() const { return side_is_guessed_; }

  /// The nearest fine surfel, or null if none is within `reach`.
  const Surfel* nearest(const Vec3& point, double reach) const;

 private:
  void index();

  std::vector<Surfel> fine_;
  std::vector<Surfel> coarse_;
  std::vector<Sight> sights_;
  std::shared_ptr<const PointTree> tree_;
  Box box_;
  double spacing_ = 0;
  double noise_ = 0;
  bool side_is_guessed_ = false;
};

std::vector<Vec3> positions_of(std::span<const Surfel> surfels);

}  // namespace alphasolid
