#pragma once

#include <optional>

#include "align/surfels.h"

/// Whether two views can both be true in a pose (Huber and Hebert 2003).
namespace alphasolid {

/// How far apart two measurements of one surface may lie.
double tolerance_between(const Surfels& a, const Surfels& b);

/// A surfel's distance to the other surface, where that saw the same side of the same place.
std::optional<double> height_over(const Surfel& surfel, const Surfels& other);

/// Counts of coarse surfels, of both views.
struct Agreement {
  double shared = 0;    // Lie on the other view.
  double clashing = 0;  // Cross it, or lie in a second layer beside it.
  double blocking = 0;  // Lie where it saw empty space.
  double missed = 0;    // Face its sensor, which saw nothing there. That may be cropping.
  double overlap = 0;   // The larger of the two views' shared shares.

  /// Positive for a pose that is more likely than not. Higher is likelier.
  double score() const;
  /// What speaks against the pose, as a share of what is shared. Edges account for a little.
  double against() const;
};

/// `pose` brings `moving` to `fixed`. At most so many surfels of each are looked at.
Agreement agreement(const Surfels& moving, const Surfels& fixed, const Pose& pose,
                    int surfels = 4000);

/// Whether `moving` could slide along what it shares with `fixed`, as a plane or a bore can. A turn
/// that leaves all of it in its place, as for a bottle, does not count.
/// `caution` multiplies how firmly it must be held.
bool can_slide(const Surfels& moving, const Surfels& fixed, const Pose& pose, double caution = 1);

/// Whether `moving` goes on where `fixed` ends, as the next tile of a survey does.
bool abuts(const Surfels& moving, const Surfels& fixed, const Pose& pose);

}  // namespace alphasolid
