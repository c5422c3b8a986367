#include "table/find_table.h"

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/numerics/random.h"
#include "geometry/numerics/statistics.h"
#include "geometry/points/subsample.h"
#include "geometry/points/tangent_plane.h"

namespace alphasolid {
namespace {

constexpr int kTableSamples = 3000;
/// Of the samples, so of the area.
constexpr double kLeastTableShare = 0.12;
/// A heap is steeper than this, even at its foot.
const double kLevelGround = std::cos(radians(10));

/// Evenly spread over the surface, `step` apart.
struct Samples {
  std::vector<Vec3> points;
  std::vector<TangentPlane> planes;
  double step = 0;

  bool is_level(int i, const Ground& ground) const {
    return std::abs(planes[i].normal.dot(ground.up())) > kLevelGround;
  }

  std::vector<Vec3> on(const Ground& ground, double band) const {
    std::vector<Vec3> found;
    for (int i = 0; i < count(points); ++i)
      if (is_level(i, ground) && std::abs(ground.locate(points[i]).z()) < band)
        found.push_back(points[i]);
    return found;
  }

  bool is_enough(const std::vector<Vec3>& some) const {
    return count(some) > kLeastTableShare * count(points);
  }
};

/// The largest planes, by random sample consensus.
std::vector<Ground> large_planes(const Samples& samples) {
  constexpr int kTrials = 60, kMostPlanes = 4;
  std::vector<std::pair<int, Ground>> trials;
  Random random(1);
  for (int trial = 0; trial < kTrials; ++trial) {
    const int seed = random.below(count(samples.points));
    Ground plane(samples.points[seed], samples.planes[seed].normal);
    std::vector<Vec3> inliers = samples.on(plane, samples.step);
    if (2 * count(inliers) < kLeastTableShare * count(samples.points)) continue;
    plane = plane.flat_through(inliers);
    inliers = samples.on(plane, samples.step / 2);
    if (samples.is_enough(inliers))
      trials.emplace_back(count(inliers), plane.flat_through(inliers));
  }
  std::stable_sort(trials.begin(), trials.end(),
                   [](auto& a, auto& b) { return a.first > b.first; });
  std::vector<Ground> planes;
  for (const auto& trial : trials) {
    const auto is_same = [&](const Ground& plane) {
      return std::abs(plane.up().dot(trial.second.up())) > kLevelGround &&
             std::abs(plane.locate(trial.second.at(Vec2::Zero())).z()) < samples.step;
    };
    if (count(planes) < kMostPlanes && std::none_of(planes.begin(), planes.end(), is_same))
      planes.push_back(trial.second);
  }
  return planes;
}

/// Four standard deviations, judged by the worse part of the points.
double band_of(const Ground& ground, const std::vector<Vec3>& points) {
  constexpr double kShare = 0.85, kDeviationsAtShare = 1.44;
  std::vector<double> heights;
  heights.reserve(points.size());
  for (const Vec3& point : points) heights.push_back(std::abs(ground.locate(point).z()));
  return 4 * quantile(std::move(heights), kShare) / kDeviationsAtShare;
}

/// Flat, unless bending fits much better.
std::optional<Table> fit_table(const Samples& samples, const Ground& plane) {
  constexpr int kRounds = 4;
  const double thinnest = 1e-3 * samples.step;
  std::array<Table, 2> fits = {{{plane, samples.step}, {plane, samples.step}}};
  for (const bool bends : {false, true})
    for (int round = 0; round < kRounds; ++round) {
      Table& fit = fits[bends ? 1 : 0];
      const std::vector<Vec3> inliers = samples.on(fit.ground, std::min(fit.band, samples.step));
      if (!samples.is_enough(inliers)) return {};
      fit.ground = bends ? plane.bent_through(inliers) : plane.flat_through(inliers);
      fit.band = std::max(band_of(fit.ground, inliers), thinnest);
    }
  const Table& best = fits[1.3 * fits[1].band < fits[0].band ? 1 : 0];
  return best.band < samples.step ? std::optional(best) : std::nullopt;
}

/// The samples by where they lie, as places on the ground. What is beside the table does not count.
struct Layers {
  std::vector<Vec3> sheet, above, below, level_below;
};

/// Also gives the table its outline and its height.
Layers layers_of(const Samples& samples, Table& table) {
  Layers layers;
  for (const Vec3& point : samples.on(table.ground, 2 * table.band))
    layers.sheet.emplace_back(table.ground.locate(point)).z() = 0;
  if (layers.sheet.empty()) return layers;
  table.outline = Outline(layers.sheet);
  std::vector<double> heights = {0};
  for (int i = 0; i < count(samples.points); ++i) {
    Vec3 place = table.ground.locate(samples.points[i]);
    const double rise = std::exchange(place.z(), 0);
    const bool is_stray = samples.planes[i].radius > 6 * samples.step;
    if (is_stray || !table.outline.holds(place, 4 * samples.step)) continue;
    if (rise > 2 * table.band) {
      layers.above.push_back(place);
      heights.push_back(rise);
    } else if (rise < -2 * table.band) {
      layers.below.push_back(place);
      if (samples.is_level(i, table.ground)) layers.level_below.push_back(place);
    }
  }
  table.height = quantile(std::move(heights), 0.9);
  return layers;
}

/// The share of the `places` that have one of the `others` straight over or under them.
double covered_share(const std::vector<Vec3>& places, const std::vector<Vec3>& others,
                     double step) {
  if (others.empty()) return 0;
  const PointTree tree(others);
  const auto is_covered = [&](const Vec3& place) {
    return tree.nearest(place).squared_distance < square(step);
  };
  return static_cast<double>(std::count_if(places.begin(), places.end(), is_covered)) /
         count(places);
}

/// The share of the directions in which the sheet reaches farther than what stands on it.
double free_share(const Layers& layers, const Table& table, double step) {
  const Outline standing(layers.above);
  int free = 0;
  for (int k = 0; k < Outline::kDirections; ++k)
    free += table.outline.reaches[k] > standing.reaches[k] + step ? 1 : 0;
  return static_cast<double>(free) / Outline::kDirections;
}

bool is_stood_on(const Layers& layers, const Table& table, double step) {
  constexpr int kFewestAbove = 12;
  return count(layers.above) >= kFewestAbove && !layers.sheet.empty() &&
         table.height > std::max(6 * table.band, step / 2) &&
         5 * layers.below.size() < layers.sheet.size() + layers.above.size() &&
         free_share(layers, table, step) >= 0.6 &&
         covered_share(layers.sheet, layers.above, step) < 0.75 &&
         covered_share(layers.sheet, layers.level_below, step) < 0.2;
}

}  // namespace

Vec2 Outline::direction(int k) {
  static const std::array<Vec2, kDirections> directions = [] {
    std::array<Vec2, kDirections> all;
    for (int i = 0; i < kDirections; ++i)
      all[i] = Eigen::Rotation2Dd(2 * kPi * i / kDirections) * Vec2::UnitX();
    return all;
  }();
  return directions[k];
}

Outline::Outline(const std::vector<Vec3>& places) {
  std::vector<double> distances(places.size());
  for (int k = 0; k < kDirections; ++k) {
    for (int i = 0; i < count(places); ++i) distances[i] = places[i].head<2>().dot(direction(k));
    reaches[k] = quantile(distances, 0.99);
  }
}

bool Outline::holds(const Vec3& place, double margin) const {
  for (int k = 0; k < kDirections; ++k)
    if (place.head<2>().dot(direction(k)) > reaches[k] + margin) return false;
  return true;
}

std::optional<Table> find_table(std::span<const Vec3> points) {
  constexpr int kPointsForEach = 6, kFewestSamples = 100;
  const std::vector<Vec3> some = at_most(points, kPointsForEach * kTableSamples);
  if (count(some) < 2 * kFewestSamples) return {};
  Samples samples{.step = side_for(some, std::min(kTableSamples, count(some) / 2))};
  if (!(samples.step > 0)) return {};
  samples.points = picked(some, one_per_cell(some, samples.step));
  if (count(samples.points) < kFewestSamples) return {};
  samples.planes = tangent_planes(samples.points, samples.points, PointTree(samples.points));

  // Of a flange and the table under it, the table has less below it.
  std::optional<Table> best;
  std::size_t least_below = SIZE_MAX;
  for (const Ground& plane : large_planes(samples))
    for (const Ground& side : {plane, plane.turned_over()}) {
      std::optional<Table> table = fit_table(samples, side);
      if (!table) break;
      const Layers layers = layers_of(samples, *table);
      if (layers.below.size() >= least_below || !is_stood_on(layers, *table, samples.step))
        continue;
      least_below = layers.below.size();
      best = table;
    }
  return best;
}

}  // namespace alphasolid
