#pragma once

#include <vector>

#include "apatch/control_net.h"
#include "scan/targets.h"
#include "surface/concessions.h"

namespace alphasolid {

/// No change may leave a face with less shape quality: its cubics would lose all their digits.
constexpr double kThinnestFace = 0.03;

/// What the patches are fitted to.
struct FitData {
  std::vector<Target> targets;
  std::vector<FaceId> faces;      // For each target: the base face under its nearest patch.
  std::vector<double> weights;    // For each target. One, until it has been missed.
  std::vector<double> stiffness;  // For each face: a factor on its fairing.
  Flags pinned;  // For each vertex: whether it was put by a stubborn target, and has to stay.
  double area_per_target;
  bool denoised;          // Whether the targets were.
  double suppleness = 1;  // Divides all fairing, but for that of a face which was stiffened.
  double tolerance;
  int most_faces;  // Refining past this would only chase points that no surface can reach.
  Concessions concessions;
};

/// One step of least squares on the `active` faces, with fairing (Bernardini et al. 1997, sections
/// 8.3 and 8.4). It sets the gradients and bows, and moves the vertices onto the fitted surface.
/// What an inactive face depends on stays as it is.
void fit_patches(ControlNet& net, const FitData& data, Flags active);

}  // namespace alphasolid
