#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/progress.h"
#include "scan/scan.h"

namespace alphasolid {

/// Three points that the user has picked on a view, and the same three on those that are placed.
struct PickedPoints {
  int view = 0;
  std::array<Vec3, 3> own;     // Before the view is moved.
  std::array<Vec3, 3> placed;  // After those have been.
};

enum class Placing : std::uint8_t {
  kFixed,    // The others were brought to it.
  kInPlace,  // It lay right as it came, and was at most tightened.
  kMatched,
  kPicked,
  kUnmatched,  // This and the rest are left out. No pose agrees with the other views.
  kSliding,    // What it shares with them does not fix its place.
  kAmbiguous,  // It fits in several places.
};

inline bool is_placed(Placing placing) { return placing < Placing::kUnmatched; }

struct ViewAlignment {
  Placing placing = Placing::kUnmatched;
  Eigen::Isometry3d motion = Eigen::Isometry3d::Identity();  // To apply to its points.
  double overlap = 0;   // The share of it that other views saw too.
  double residual = 0;  // The root mean square of its distances to them there.
};

/// Finds how each of the scan's views must move to be in register, with no first guess. The first
/// that can be placed stays where it is.
std::vector<ViewAlignment> align_views(const Scan& scan, const std::vector<PickedPoints>& picks,
                                       Progress& progress);

/// Whether some views, as they lie, plainly cross each other or lie in layers.
bool is_out_of_register(const Scan& scan, Progress& progress);

}  // namespace alphasolid
