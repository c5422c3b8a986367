#pragma once

#include <span>

#include "apatch/face_cubics.h"
#include "apatch/fit.h"

namespace alphasolid {

/// x' matrix x - 2 right' x, for a change x to one face's unknowns.
struct FaceEnergy {
  Eigen::Matrix<double, kFaceUnknowns, kFaceUnknowns> matrix;
  FaceUnknowns right;
};

/// The squared values at the `held` targets, which are their distances while the gradient is of
/// unit length; a term that keeps it so; and fairing, which mostly resists a change of curvature
/// within the face, so that it does not flatten cylinders.
FaceEnergy face_energy(const ControlNet& net, const FitData& data, FaceId face,
                       std::span<const int> held);

}  // namespace alphasolid
