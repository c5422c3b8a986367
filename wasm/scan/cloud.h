#pragma once

#include <vector>

#include "geometry/mesh.h"
#include "scan/frame.h"
#include "scan/scan.h"

namespace alphasolid {

/// The distinct points of a scan that are still in play, in unit coordinates and spatial order.
class Cloud {
 public:
  /// Throws InputError if the points are too few, all the same or on one line.
  explicit Cloud(const Scan& scan);

  const std::vector<Vec3>& points() const { return points_; }
  /// The index in the scan of one of `points`.
  int source(int point) const { return sources_[point]; }
  const Frame& frame() const { return frame_; }

  /// Removes the marked points, and returns how many they were. The frame changes only if the rest
  /// have another diameter.
  int set_aside(const Flags& strays);

  /// The indices in the scan of the points in play, with their repeats, in spatial order.
  std::vector<int> kept() const;
  /// The indices in the scan of the points set aside, with their repeats.
  std::vector<int> strays() const;

 private:
  void place_points();

  const Scan& scan_;
  Frame frame_;
  std::vector<Vec3> points_;
  std::vector<int> sources_;
  std::vector<int> next_repeat_;  // For each point of the scan: another at the same place, or -1.
  std::vector<int> stray_sources_;
};

}  // namespace alphasolid
