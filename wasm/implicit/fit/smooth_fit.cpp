#include "implicit/fit/smooth_fit.h"

#include "implicit/fit/refit.h"

namespace alphasolid {
namespace {

// A cell's energy is its sites' squared distances, each by its share of the square on its span.
/// In spans: a normal that is off by a radian counts as a site that is off by this much.
constexpr double kSiteNormalLength = 0.06;
/// In squared tolerances: the cost of being wholly wrong about the distance at one regular point.
constexpr double kDistanceWeight = 5e-4;
/// In spans. Nearer than this, distances count by their error, and farther by their relative error.
constexpr double kNearDistance = 0.1;
/// For the squared gaps between the twelve pieces and one cubic. It evens out the highlights.
constexpr double kFairness = 3e-4;

/// An ordinate of one cubic for the whole cell, which is close to all of the pieces.
Net mean_ordinate(int i, int j, int k) {
  return (Net::Unit(kNetIndex[i][j][k]) + Net::Unit(kNetIndex[j][k][i]) +
          Net::Unit(kNetIndex[k][i][j])) /
         3;
}

/// That cubic's value at each of the regular points.
std::array<Net, ordinate_count(3)> mean_values() {
  std::array<Net, ordinate_count(3)> rows;
  for (int point = 0; point < count(rows); ++point) {
    const Polynomial basis = bernstein_basis(3, regular_point(exponents_of(3)[point]));
    rows[point].setZero();
    for (const auto& [i, j, k] : kOrdinateCorners)
      rows[point] += basis[kOrdinateIndex[i][j][k]] * mean_ordinate(i, j, k);
  }
  return rows;
}

void add_sites(const Tetrahedra& tetrahedra, int cell, const SiteBins& bins, const Sites& sites,
               CellEnergy& energy) {
  constexpr int kEnoughNormals = 24;  // Normals only steady the fit, so a few stand for all.
  const std::span<const int> members = bins.in(cell);
  if (members.empty()) return;
  const int stride = 1 + count(members) / kEnoughNormals;
  const CellSplit split = worsey_farin_split(tetrahedra, cell);
  const double area = square(tetrahedra.span(cell));
  for (int member = 0; member < count(members); ++member) {
    const int site = members[member];
    const Vec4& place = bins.place(site).weights;
    energy.add(value_weights(split, place), sites.values[site], sites.areas[site] / area);
    if (member % stride != 0 || sites.values[site] != 0) continue;
    for (int axis = 0; axis < 3; ++axis)
      energy.add(slope_weights(split, place, tetrahedra.gradients(cell).col(axis)),
                 sites.normals[site][axis], stride * sites.areas[site] * square(kSiteNormalLength));
  }
}

void add_prior(const Polynomial& distances, double span, double tolerance, CellEnergy& energy) {
  static const std::array rows = mean_values();
  for (int k = 0; k < distances.size(); ++k)
    energy.add(rows[k], distances[k],
               kDistanceWeight * square(tolerance) /
                   (square(distances[k]) + square(kNearDistance * span)));

  // Far from the surface, fairness counts relative to the distance too.
  const double fairness =
      kFairness / (1 + distances.cwiseAbs2().minCoeff() / square(kNearDistance * span));
  for (const auto& [i, j] : kCellEdges)
    for (int k = 0; k < 4; ++k)
      if (k != i && k != j)
        energy.add(Net::Unit(kNetIndex[i][j][k]) - mean_ordinate(i, j, k), 0, fairness);
}

}  // namespace

/// What is new starts from the signed distance.
void SmoothFit::carry_over(const Tetrahedra& tetrahedra, const Guide& guide) {
  for (int v = count(data_.values); v < count(tetrahedra.points()); ++v) {
    const Vec3& point = tetrahedra.points()[v];
    const auto [foot, distance] = guide.distance_to()(point);
    data_.values.push_back(distance);
    data_.gradients.push_back((distance * (point - foot.point)).normalized());
  }
  const std::vector<int> old = old_edge_indices(tetrahedra, edges_);
  edges_ = tetrahedra.edges();
  std::vector<Vec3> gradients;
  gradients.reserve(edges_.size());
  for (int e = 0; e < count(edges_); ++e)
    gradients.push_back(
        old[e] >= 0 ? data_.edge_gradients[old[e]]
                    : Vec3((data_.gradients[edges_[e][0]] + data_.gradients[edges_[e][1]]) / 2));
  data_.edge_gradients = std::move(gradients);
}

const HermiteData& SmoothFit::update(const Tetrahedra& tetrahedra, const SiteBins& bins,
                                     Guide& guide) {
  Flags changed = cells_with_vertices_from(tetrahedra, count(data_.values));
  for (; sites_ < count(guide.sites().points); ++sites_) changed[bins.place(sites_).cell] = 1;
  carry_over(tetrahedra, guide);

  const Refit refit(tetrahedra, changed);
  const std::vector<Polynomial> distances = guide.distances(tetrahedra, refit.cells(), 3);
  const auto energy_of = [&](int k) {
    const int cell = refit.cells()[k];
    CellEnergy energy;
    add_sites(tetrahedra, cell, bins, guide.sites(), energy);
    add_prior(distances[k], tetrahedra.span(cell), tolerance_, energy);
    return energy;
  };
  refit.solve(energy_of, data_);
  return data_;
}

}  // namespace alphasolid
