#include "align/pair_features.h"

#include <algorithm>

#include "geometry/numerics/random.h"

namespace alphasolid {
namespace {

constexpr int kMostSurfels = 900, kReferences = 120;
constexpr int kLengthBins = 32, kAngleBins = 11, kTurnBins = 32;
constexpr int kPairKinds = kLengthBins * kAngleBins * kAngleBins * kAngleBins;
constexpr int kMostOfAKind = 24;
/// In steps, as far as the bins blur a pose.
constexpr double kPoseBlur = 6;

int angle_bin(double cosine) {
  constexpr int kSteps = 512;
  static const std::array<std::uint8_t, kSteps + 1> bins = [] {
    std::array<std::uint8_t, kSteps + 1> table{};
    // The angles of machined parts, 0, 90 and 180 degrees, fall in the middle of their bins.
    for (int k = 0; k <= kSteps; ++k)
      table[k] = std::lround(std::acos(2.0 * k / kSteps - 1) / kPi * (kAngleBins - 1));
    return table;
  }();
  return bins[static_cast<int>((std::clamp(cosine, -1.0, 1.0) + 1) * (kSteps / 2.0))];
}

}  // namespace

PairFeatures::PairFeatures(const Surfels& view) : kind_starts_(kPairKinds + 1) {
  const auto surfels = std::span(view.coarse()).first(std::min(count(view.coarse()), kMostSurfels));
  std::vector<Pair> pairs;
  for (int a = 0; a < count(surfels); ++a) {
    const Vec3& normal = surfels[a].normal;
    Pose& frame = frames_.emplace_back(Eigen::Translation3d(surfels[a].position));
    frame.linear() << normal, normal.unitOrthogonal(), normal.cross(normal.unitOrthogonal());
    const std::size_t before = pairs.size();
    for (const Surfel& other : surfels) {
      const Vec3 offset = other.position - surfels[a].position;
      const double length = offset.norm();
      if (length < 2 || length >= kLengthBins) continue;
      const Vec3 local = frame.linear().transpose() * offset;
      int kind = static_cast<int>(length);
      for (const double cosine :
           {local.x() / length, other.normal.dot(offset) / length, other.normal.dot(normal)})
        kind = kind * kAngleBins + angle_bin(cosine);
      pairs.push_back(
          {static_cast<std::uint16_t>(kind), static_cast<std::uint16_t>(a),
           static_cast<std::uint8_t>(std::lround(std::atan2(local.z(), local.y()) * 128 / kPi))});
    }
    if (a < kReferences) references_.emplace_back(pairs.begin() + before, pairs.end());
  }

  Random random(1);
  for (int left = count(pairs); left > 1; --left)
    std::swap(pairs[left - 1], pairs[random.below(left)]);
  std::vector<int> held(kPairKinds);
  for (const Pair& pair : pairs) held[pair.kind] = std::min(held[pair.kind] + 1, kMostOfAKind);
  for (int kind = 0; kind < kPairKinds; ++kind)
    kind_starts_[kind + 1] = kind_starts_[kind] + held[kind];
  table_.resize(kind_starts_.back());
  for (const Pair& pair : pairs)
    if (held[pair.kind] > 0) table_[kind_starts_[pair.kind] + --held[pair.kind]] = pair;
}

/// Which of our surfels the other's `reference` is, and how it is turned about its normal.
void PairFeatures::vote(const PairFeatures& other, int reference, std::vector<float>& tally,
                        std::vector<Vote>& votes) const {
  constexpr int kPeaks = 2;
  tally.assign(frames_.size() * kTurnBins, 0);
  for (const Pair& theirs : other.references_[reference])
    for (int k = kind_starts_[theirs.kind]; k < kind_starts_[theirs.kind + 1]; ++k) {
      const auto turn = static_cast<std::uint8_t>(table_[k].turn - theirs.turn);
      ++tally[table_[k].first * kTurnBins + turn * kTurnBins / 256];
    }
  for (int peak = 0; peak < kPeaks; ++peak) {
    const auto best = std::max_element(tally.begin(), tally.end());
    const auto index = static_cast<int>(best - tally.begin());
    const Eigen::AngleAxisd turn((index % kTurnBins + 0.5) * 2 * kPi / kTurnBins, Vec3::UnitX());
    if (*best > 0)
      votes.push_back(
          {frames_[index / kTurnBins] * turn * other.frames_[reference].inverse(), *best});
    *best = 0;
  }
}

std::vector<Pose> PairFeatures::poses_of(const PairFeatures& other, int most) const {
  if (frames_.empty()) return {};
  std::vector<Vote> votes;
  std::vector<float> tally;
  for (int reference = 0; reference < count(other.references_); ++reference)
    vote(other, reference, tally, votes);
  const auto by_weight = [](const Vote& a, const Vote& b) { return a.weight > b.weight; };
  std::stable_sort(votes.begin(), votes.end(), by_weight);

  std::vector<Vote> clusters;
  for (const Vote& vote : votes) {
    const auto same = std::find_if(clusters.begin(), clusters.end(), [&](const Vote& cluster) {
      return distance_between(cluster.pose, vote.pose) < kPoseBlur;
    });
    if (same == clusters.end()) {
      clusters.push_back(vote);
    } else {
      same->weight += vote.weight;
    }
  }
  std::stable_sort(clusters.begin(), clusters.end(), by_weight);
  std::vector<Pose> poses(std::min(count(clusters), most));
  for (int k = 0; k < count(poses); ++k) poses[k] = clusters[k].pose;
  return poses;
}

}  // namespace alphasolid
