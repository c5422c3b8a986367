#include "brep/fit/partition.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

#include "brep/fit/halve_chart.h"
#include "geometry/disjoint_sets.h"
#include "geometry/error.h"
#include "geometry/parallel.h"

namespace alphasolid::brep {
namespace {

/// Between a normal and the axis. It lets a sixth of a sphere be one face.
constexpr double kSteepest = radians(57);
constexpr double kSteepestJoined = radians(60);
/// A shared border's length squared, over the smaller area. Less would make a narrow waist.
constexpr double kLeastCloseness = 0.1;

/// The direction from which these charts are seen best, if no triangle is then steeper than
/// `steepest`. It nears the centre of the normals' smallest cone (Bădoiu and Clarkson 2003).
std::optional<Vec3> axis_of(const Atlas& atlas, std::initializer_list<int> charts,
                            double steepest) {
  constexpr int kFirstStep = 6, kLastStep = 30;
  const double least_rise = std::cos(steepest);
  std::vector<Vec3> normals;
  for (const int chart : charts)
    for (const FaceId face : atlas[chart].triangles)
      normals.push_back(atlas.dense().facets[face].normal);
  Vec3 mean = std::accumulate(normals.begin(), normals.end(), Vec3(Vec3::Zero())) / count(normals);
  std::optional<Vec3> best;
  double best_rise = least_rise;
  // No axis sees every normal better than the length of any mean of them.
  for (int step = kFirstStep; step < kLastStep && mean.norm() > least_rise; ++step) {
    const Vec3 axis = mean.normalized();
    const Vec3* worst = normals.data();
    double rise = 1;
    for (const Vec3& normal : normals) {
      if (normal.dot(axis) >= rise) continue;
      rise = normal.dot(axis);
      worst = &normal;
    }
    if (rise > best_rise) {
      best_rise = rise;
      best = axis;
    }
    mean += (*worst - mean) / step;
  }
  return best;
}

/// The length of the smooth border between each pair of spline charts.
std::map<std::array<int, 2>, double> shared_lengths(const Atlas& atlas) {
  const DenseMesh& dense = atlas.dense();
  std::map<std::array<int, 2>, double> lengths;
  for (HalfEdgeId side(0); side < 3 * count(dense.facets); side = HalfEdgeId(side + 1)) {
    const int chart = atlas.chart_of(face_of(side)), other = atlas.chart_across(side);
    if (chart < other && !dense.mesh.sharp(side) && !atlas[chart].plane && !atlas[other].plane)
      lengths[{chart, other}] += dense.mesh.along(side).norm();
  }
  return lengths;
}

double area_of(const Atlas& atlas, int chart) {
  double area = 0;
  for (const FaceId face : atlas[chart].triangles) area += atlas.dense().facets[face].area;
  return area;
}

}  // namespace

void cut_into_graphs(Atlas& atlas) {
  for (bool any_cut = true; std::exchange(any_cut, false);) {
    std::vector<std::vector<int>> labels(atlas.size());
    const auto plan = [&](int index) {
      Chart& chart = atlas[index];
      if (!chart.axis.isZero()) return;
      const std::optional<Vec3> axis = axis_of(atlas, {index}, kSteepest);
      if (axis && atlas.is_simple(index))
        chart.axis = *axis;
      else
        labels[index] = halves_of(atlas, index, axis ? atlas.inner_crease(index) : std::nullopt);
    };
    parallel_for(atlas.size(), plan, 1);
    for (int chart = 0; chart < count(labels); ++chart) {
      if (labels[chart].empty()) continue;
      const int before = atlas.size();
      atlas.divide(chart, labels[chart]);
      ensure(atlas.size() > before, "a chart that is no graph can be halved");
      any_cut = true;
    }
  }
}

void join_graphs(Atlas& atlas) {
  std::vector<double> areas(atlas.size());
  for (int chart = 0; chart < atlas.size(); ++chart) areas[chart] = area_of(atlas, chart);
  std::vector<std::pair<double, std::array<int, 2>>> pairs;
  for (const auto& [charts, length] : shared_lengths(atlas))
    pairs.emplace_back(square(length) / std::min(areas[charts[0]], areas[charts[1]]), charts);
  std::sort(pairs.rbegin(), pairs.rend());

  DisjointSets joined(atlas.size());
  for (const auto& [closeness, charts] : pairs) {
    const int a = joined.find(charts[0]), b = joined.find(charts[1]);
    if (a == b || closeness < kLeastCloseness) continue;
    const std::optional<Vec3> axis = axis_of(atlas, {a, b}, kSteepestJoined);
    if (!axis || !atlas.is_simple(a, b)) continue;
    joined.unite(a, b);
    atlas.join(std::min(a, b), std::max(a, b));
    atlas[std::min(a, b)].axis = *axis;
  }
  atlas.drop_empty_charts();
}

bool split_chart(Atlas& atlas, int chart) {
  if (atlas[chart].triangles.size() == 1) return std::exchange(atlas[chart].plane, {}).has_value();
  atlas.divide(chart, halves_of(atlas, chart));
  cut_into_graphs(atlas);
  return true;
}

}  // namespace alphasolid::brep
