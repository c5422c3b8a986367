#pragma once

#include "geometry/triangle.h"
#include "scan/clean.h"

namespace alphasolid {

/// In pitches: an empty disc of this radius is rare in a random sample, and of this one unheard of.
constexpr double kBare = 1.7, kSurelyBare = 2.6;

/// Tells scanned surface from invented, by the raw points: the samples are too far apart for that.
class Coverage {
 public:
  /// With `in_plan`, heights do not count, so a wall between two rows of a height map is covered.
  Coverage(const CleanScan& scan, bool in_plan);

  /// How far a triangle of samples gets from the points beyond their noise, in unit coordinates.
  double depth(const Triangle& samples) const;
  /// The spacing of the points at a sample.
  double pitch(int sample) const { return sparser_ * samples_.pitch[sample]; }

 private:
  const Samples& samples_;
  Vec3 mask_;
  double sparser_;  // How much farther apart the points in the tree are than all of them.
  PointTree tree_;
};

}  // namespace alphasolid
