#pragma once

#include <vector>

#include "subdivision/region.h"

namespace alphasolid {

/// How well a region's surface fits its targets.
struct RegionError {
  double energy = 0;  // The weighted sum of the squared distances.
  double worst = 0;   // The largest distance, in allowances.
};

/// x' matrix x - 2 right' x: how the energy changes with displacements x of the free vertices.
struct NormalEquations {
  explicit NormalEquations(int vertices)
      : matrix(Eigen::MatrixXd::Zero(3 * vertices, 3 * vertices)),
        right(Eigen::VectorXd::Zero(3 * vertices)) {}

  Eigen::MatrixXd matrix;
  Eigen::VectorXd right;
};

/// Projects the targets on the region, and updates the anchors, whose small faces are the region's.
/// If there are `equations`, adds to them. They count distance along the normal far above that
/// along the surface, so that the surface can slide past its targets.
RegionError project(const Region& region, const Cage& cage, std::vector<Anchor>& anchors,
                    NormalEquations* equations = nullptr);

/// The anchors of the `kept` faces, which follow `added` new faces in a region.
std::vector<Anchor> anchors_in(const Cage& cage, const std::vector<FaceId>& kept, int added);

}  // namespace alphasolid
