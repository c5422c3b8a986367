#pragma once

#include <cstdint>
#include <vector>

#include "align/surfels.h"

namespace alphasolid {

/// Finds poses that lay one view on another with no first guess, by the votes of pairs of oriented
/// points. Drost, Ulrich, Navab and Ilic 2010. Pairs of a common kind, such as those within one
/// plane, get few votes, so that a machined part's faces do not drown its features.
class PairFeatures {
 public:
  explicit PairFeatures(const Surfels& view);

  /// Up to `most` distinct rough poses that bring `other` to this view, the likeliest first.
  std::vector<Pose> poses_of(const PairFeatures& other, int most) const;

 private:
  struct Pair {
    std::uint16_t kind;   // Its length and three angles, in bins.
    std::uint16_t first;  // Of the surfels.
    std::uint8_t turn;    // Of the second about the first's normal, in 256ths.
  };
  struct Vote {
    Pose pose;
    double weight;
  };

  void vote(const PairFeatures& other, int reference, std::vector<float>& tally,
            std::vector<Vote>& votes) const;

  std::vector<Pose> frames_;  // For each surfel: from its own axes, with x along its normal.
  std::vector<std::vector<Pair>> references_;  // Every pair of each of the first few surfels.
  std::vector<Pair> table_;                    // By kind, and only so many of each.
  std::vector<int> kind_starts_;
};

}  // namespace alphasolid
