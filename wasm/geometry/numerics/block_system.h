#pragma once

#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// The normal equations of a least-squares problem, kept as a sum of small dense pieces.
class BlockSystem {
 public:
  /// Part of the energy, x' matrix x - 2 right' x, over a few unknowns. Those at -1 are held at 0.
  struct Piece {
    std::vector<int> unknowns;
    Eigen::MatrixXd matrix;
    Eigen::VectorXd right;
  };

  /// Adds unknowns that belong together, such as a point's coordinates. Returns the first's number.
  int add_block(int size);

  /// By conjugate gradients, with each block inverted exactly.
  Eigen::VectorXd solve(const std::vector<Piece>& pieces, int most_steps, double reduction) const;

 private:
  std::vector<int> starts_ = {0};
};

}  // namespace alphasolid
