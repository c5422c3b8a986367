#include "scan/cloud.h"

#include <algorithm>
#include <bit>
#include <string>
#include <utility>

#include "geometry/error.h"
#include "geometry/parallel.h"
#include "geometry/search/point_hash.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

constexpr int kFewestDistinct = 4;
/// In diameters: about what printing a line's points with six digits leaves.
constexpr double kLineWidth = 1e-5;

constexpr int kGrain = 16384;

/// Returns the first point at each place, and chains the others to it.
std::vector<int> merge_repeats(const std::vector<Vec3>& points, std::vector<int>& next_repeat) {
  std::vector<std::uint32_t> hashes(points.size());
  parallel_for(
      count(points), [&](int i) { hashes[i] = static_cast<std::uint32_t>(hash_of(points[i])); },
      kGrain);
  Flags repeated(points.size());
  // Equal points have equal hashes, so each share of the hashes is merged on its own.
  constexpr int kShareBits = 3;
  const auto merge_share = [&](std::uint32_t share) {
    std::vector<int> members;
    for (int i = 0; i < count(points); ++i)
      if (hashes[i] >> (32 - kShareBits) == share) members.push_back(i);
    std::vector<int> table(std::bit_ceil(2 * members.size() + 1), -1);
    for (const int i : members) {
      std::size_t slot = hashes[i] & (table.size() - 1);
      while (table[slot] >= 0 &&
             (hashes[table[slot]] != hashes[i] || points[table[slot]] != points[i]))
        slot = (slot + 1) & (table.size() - 1);
      if (table[slot] < 0) {
        table[slot] = i;
      } else {
        next_repeat[i] = std::exchange(next_repeat[table[slot]], i);
        repeated[i] = 1;
      }
    }
  };
  parallel_for(1 << kShareBits, merge_share, 1);
  std::vector<int> distinct;
  distinct.reserve(points.size());
  for (int i = 0; i < count(points); ++i)
    if (!repeated[i]) distinct.push_back(i);
  return distinct;
}

std::vector<int> with_repeats(const std::vector<int>& sources,
                              const std::vector<int>& next_repeat) {
  if (std::all_of(next_repeat.begin(), next_repeat.end(), [](int next) { return next < 0; }))
    return sources;
  std::vector<int> all;
  all.reserve(sources.size());
  for (const int source : sources)
    for (int i = source; i >= 0; i = next_repeat[i]) all.push_back(i);
  return all;
}

void refuse_too_few(int points, int distinct) {
  if (points == 0)
    throw InputError("The scan has no points. Choose a file of x, y, z coordinates.");
  if (distinct == 1 && points > 1)
    throw InputError("All " + std::to_string(points) +
                     " points are identical. Check that the right columns hold x, y and z.");
  if (distinct < kFewestDistinct)
    throw InputError("Too few points: the scan has " + std::to_string(distinct) +
                     " distinct ones, and a solid needs at least " +
                     std::to_string(kFewestDistinct) + ". Check that the whole scan was exported.");
}

bool on_one_line(const std::vector<Vec3>& points) {
  const Vec3& start = points[0];
  const Vec3 along =
      (*std::max_element(points.begin(), points.end(),
                         [&](auto& a, auto& b) {
                           return (a - start).squaredNorm() < (b - start).squaredNorm();
                         }) -
       start)
          .normalized();
  // Against the median length, so that one stray very far away does not make the rest a line.
  const double length = (points[points.size() / 4] - points[3 * points.size() / 4]).norm();
  return std::all_of(points.begin(), points.end(), [&](const Vec3& point) {
    return (point - start).cross(along).norm() <= 2 * kLineWidth * length;
  });
}

}  // namespace

Cloud::Cloud(const Scan& scan) : scan_(scan), next_repeat_(scan.points.size(), -1) {
  const std::vector<int> distinct = merge_repeats(scan.points, next_repeat_);
  refuse_too_few(count(scan.points), count(distinct));
  points_.reserve(distinct.size());
  for (const int i : distinct) points_.push_back(scan.points[i]);
  sources_ = PointTree(points_).spatial_order();
  parallel_for(
      count(sources_), [&](int i) { sources_[i] = distinct[sources_[i]]; }, kGrain);
  place_points();
  if (on_one_line(points_))
    throw InputError(
        "All the points lie on one line, so they span no surface. Check that the right columns "
        "hold x, y and z.");
}

void Cloud::place_points() {
  points_.resize(sources_.size());
  parallel_for(
      count(sources_), [&](int i) { points_[i] = scan_.points[sources_[i]]; }, kGrain);
  frame_ = frame_of(points_);
  if (!std::isnormal(frame_.diameter))
    throw InputError("The coordinates are too large or too small to work with. Rescale the scan.");
  parallel_for(
      count(points_), [&](int i) { points_[i] = frame_.to_unit(points_[i]); }, kGrain);
}

int Cloud::set_aside(const Flags& strays) {
  int kept = 0;
  for (int i = 0; i < count(sources_); ++i) {
    if (strays[i]) {
      stray_sources_.push_back(sources_[i]);
    } else {
      points_[kept] = points_[i];
      sources_[kept++] = sources_[i];
    }
  }
  const int removed = count(sources_) - kept;
  sources_.resize(kept);
  points_.resize(kept);
  refuse_too_few(kept, kept);
  if (removed > 0 && kDiameterSlack * frame_of(points_).diameter < 1) place_points();
  return removed;
}

std::vector<int> Cloud::kept() const { return with_repeats(sources_, next_repeat_); }

std::vector<int> Cloud::strays() const {
  std::vector<int> strays = with_repeats(stray_sources_, next_repeat_);
  std::sort(strays.begin(), strays.end());
  return strays;
}

}  // namespace alphasolid
