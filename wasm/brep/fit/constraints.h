#pragma once

#include <vector>

#include "brep/fit/face_fit.h"

namespace alphasolid::brep {

/// A quantity at one place of a face, to first order in the 4 x 4 heights there.
struct Probe {
  /// How far the face is beyond `point`, along its normal.
  static Probe distance(const std::vector<FittedFace>& faces, int face, const Vec3& point);
  /// How far its normal leans towards a direction that is nearly tangent.
  static Probe lean(const std::vector<FittedFace>& faces, int face, const Vec3& point,
                    const Vec3& towards);

  int face = -1;
  double value = 0;
  std::array<int, 2> spans = {};
  Eigen::Matrix4d gradient = Eigen::Matrix4d::Zero();
};

/// Asks for two probes to agree, or for the first to be zero if there is no second.
struct Constraint {
  double weight;  // Of the squared difference, against a sample's area.
  Probe first;
  Probe second = {};
};

/// Moves the `free` spline faces all at once, to suit both their samples and the constraints.
void fit_with_constraints(const std::vector<Constraint>& constraints, const Flags& free,
                          std::vector<FittedFace>& faces);

}  // namespace alphasolid::brep
