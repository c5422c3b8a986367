#include "field/field_noise.h"

#include <Eigen/Cholesky>

#include "geometry/numerics/statistics.h"

namespace alphasolid {
namespace {

constexpr int kFieldProbes = 600;  // Their median is then good to about 5 %.
constexpr int kPredictingSites = 24;
constexpr double kDeviationsPerMedian = 1.4826;  // Of a Gaussian's absolute values.

using Terms = Eigen::Matrix<double, 10, 1>;

Terms quadratic_terms(const Vec3& d) {
  Terms terms;
  terms << 1, d, d.cwiseAbs2(), d.x() * d.y(), d.y() * d.z(), d.z() * d.x();
  return terms;
}

}  // namespace

double field_noise(std::span<const Vec3> sites, const PointTree& tree,
                   std::span<const float> values) {
  constexpr double kRidge = 1e-3;  // On a surface, the terms across it are not determined.
  std::vector<double> misses;
  std::vector<Neighbour> near;
  for (int site = 0; site < count(sites); site += 1 + count(sites) / kFieldProbes) {
    if (std::isnan(values[site])) continue;
    tree.nearest(sites[site], kPredictingSites, near);
    const double reach = std::sqrt(near.back().squared_distance);
    std::erase_if(
        near, [&](const Neighbour& n) { return n.index == site || std::isnan(values[n.index]); });
    if (count(near) < kPredictingSites / 3 || reach == 0) continue;

    Eigen::Matrix<double, 10, 10> normal = kRidge * Eigen::Matrix<double, 10, 10>::Identity();
    Terms right = Terms::Zero();
    for (const Neighbour& neighbour : near) {
      const Terms terms = quadratic_terms((sites[neighbour.index] - sites[site]) / reach);
      normal += terms * terms.transpose();
      right += terms * (values[neighbour.index] - values[site]);
    }
    // The prediction has noise of its own, by the inverse's first entry.
    const Terms influence = normal.llt().solve(Terms::Unit(0));
    misses.push_back(std::abs(influence.dot(right)) / std::sqrt(1 + influence[0]));
  }
  return misses.empty() ? 0 : kDeviationsPerMedian * median(misses);
}

}  // namespace alphasolid
