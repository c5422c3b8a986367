#pragma once

#include <span>
#include <vector>

#include "brep/fit/height_field.h"
#include "geometry/numerics/band_matrix.h"

namespace alphasolid::brep {

struct Sample {
  Vec3 position;
  Vec3 normal;
  double area;       // Of the surface that it stands for.
  double trust = 1;  // In its normal.
};

/// A face's surface, with the samples that it follows. A plane needs none.
struct FittedFace {
  HeightField surface;
  std::vector<Sample> samples;
};

/// For the change of heights that brings a spline nearest to its samples, in the mean over their
/// area, while it stays fair where there are none.
struct FaceEquations {
  explicit FaceEquations(const FittedFace& face);

  BandMatrix matrix;
  Eigen::VectorXd right;
};

/// Flags the spans that need halving, where a sample is farther off than `accuracy`.
void flag_misses(const FittedFace& face, double accuracy, SpanFlags& spans);

/// Adds knots until every sample is within `accuracy`. False if that would take too many.
bool fit_face(FittedFace& face, double accuracy);

/// The number of controls once these spans are halved, leaving aside those halved beside them.
int controls_after(const SpanFlags& spans);

}  // namespace alphasolid::brep
