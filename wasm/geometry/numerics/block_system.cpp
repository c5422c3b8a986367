#include "geometry/numerics/block_system.h"

#include "geometry/error.h"
#include "geometry/numerics/conjugate_gradients.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kLargestBlock = 4;
using Block = Eigen::Matrix4d;

}  // namespace

int BlockSystem::add_block(int size) {
  ensure(size <= kLargestBlock, "a block is small");
  starts_.push_back(starts_.back() + size);
  return starts_.back() - size;
}

Eigen::VectorXd BlockSystem::solve(const std::vector<Piece>& pieces, int most_steps,
                                   double reduction) const {
  const int size = starts_.back();
  std::vector<int> block_of(size), offsets = {0};
  std::vector<Block> inverses(starts_.size() - 1, Block::Identity());
  for (int b = 0; b < count(inverses); ++b) {
    for (int i = starts_[b]; i < starts_[b + 1]; ++i) {
      block_of[i] = b;
      inverses[b](i - starts_[b], i - starts_[b]) = 0;
    }
  }
  Eigen::VectorXd right = Eigen::VectorXd::Zero(size);
  for (const auto& [unknowns, matrix, pull] : pieces) {
    offsets.push_back(offsets.back() + count(unknowns));
    for (int i = 0; i < count(unknowns); ++i) {
      if (unknowns[i] < 0) continue;
      right[unknowns[i]] += pull[i];
      const int b = block_of[unknowns[i]];
      for (int j = 0; j < count(unknowns); ++j)
        if (unknowns[j] >= starts_[b] && unknowns[j] < starts_[b + 1])
          inverses[b](unknowns[i] - starts_[b], unknowns[j] - starts_[b]) += matrix(i, j);
    }
  }
  for (Block& block : inverses) {
    for (int i = 0; i < kLargestBlock; ++i)
      if (block(i, i) == 0) block(i, i) = 1;  // No piece has this unknown, so it stays at zero.
    block = block.inverse().eval();
  }

  Eigen::VectorXd images(offsets.back());
  const auto multiply = [&](const Eigen::VectorXd& x) {
    parallel_for(
        count(pieces),
        [&](int p) {
          const auto& [unknowns, matrix, pull] = pieces[p];
          auto image = images.segment(offsets[p], count(unknowns));
          image.setZero();
          for (int j = 0; j < count(unknowns); ++j)
            if (unknowns[j] >= 0) image += x[unknowns[j]] * matrix.col(j);
        },
        512);
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(size);
    for (int p = 0; p < count(pieces); ++p)
      for (int i = 0; i < count(pieces[p].unknowns); ++i)
        if (const int unknown = pieces[p].unknowns[i]; unknown >= 0)
          sum[unknown] += images[offsets[p] + i];
    return sum;
  };
  const auto precondition = [&](const Eigen::VectorXd& x) {
    Eigen::VectorXd guess = Eigen::VectorXd::Zero(size);
    for (int i = 0; i < size; ++i) {
      const int b = block_of[i];
      for (int j = starts_[b]; j < starts_[b + 1]; ++j)
        guess[i] += inverses[b](i - starts_[b], j - starts_[b]) * x[j];
    }
    return guess;
  };
  return conjugate_gradients(multiply, precondition, right, {most_steps, reduction});
}

}  // namespace alphasolid
