#include "implicit/fit/cell_fit.h"

#include <Eigen/Cholesky>
#include <algorithm>

#include "geometry/parallel.h"
#include "implicit/spline/sheets.h"

namespace alphasolid {
namespace {

/// The weight of staying near the signed distance's interpolant, against that of all the sites.
constexpr double kInterpolantWeight = 0.002;
/// More sites in a cell do not change its rough fit.
constexpr int kSitesPerRoughFit = 100;

/// What is the same for every cell's split in four, at one degree.
struct FourWayTable {
  std::array<Eigen::MatrixXd, 4> restrictions;  // From the cell's ordinates to each piece's.
  std::array<std::vector<int>, 4> unknowns;  // For each piece's ordinates. -1 on the cell's face.
  int unknown_count = 0;
};

FourWayTable make_table(int degree) {
  const int size = ordinate_count(degree);
  FourWayTable table;
  std::map<Exponents, int> inner;  // By four times their regular point, times the degree.
  for (int face = 0; face < 4; ++face) {
    const auto [opposite, far, i, j] = CellSplit::roles(3 * face);
    Eigen::MatrixXd& restriction = table.restrictions[face] = Eigen::MatrixXd(size, size);
    for (int k = 0; k < size; ++k) {
      const Exponents& own = exponents_of(degree)[k];
      Exponents in_cell = {own[3], own[3], own[3], own[3]};
      in_cell[i] += 4 * own[0];
      in_cell[j] += 4 * own[1];
      in_cell[far] += 4 * own[2];
      restriction.row(k) = bernstein_basis(degree, regular_point(in_cell));
      table.unknowns[face].push_back(
          own[3] == 0 ? -1 : inner.try_emplace(in_cell, count(inner)).first->second);
    }
    for (int k = 0; k < size; ++k) restriction.col(k) = interpolate(degree, restriction.col(k));
  }
  table.unknown_count = count(inner);
  return table;
}

const FourWayTable& table_of(int degree) {
  static const std::array tables = {make_table(1), make_table(2), make_table(3), make_table(4)};
  return tables[degree - 1];
}

CellSpline split_in_four(int degree, const Polynomial& whole) {
  CellSpline spline{degree, CellSplit::in_four(),
                    Eigen::MatrixXd::Zero(whole.size(), CellSplit::kPieces)};
  for (int face = 0; face < 4; ++face)
    spline.ordinates.col(3L * face) = table_of(degree).restrictions[face].lazyProduct(whole);
  return spline;
}

void fit_inner_ordinates(CellSpline& spline, std::span<const int> members, const SiteBins& bins) {
  const FourWayTable& table = table_of(spline.degree);
  Eigen::MatrixXd normal = Eigen::MatrixXd::Zero(table.unknown_count, table.unknown_count);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(table.unknown_count), row(table.unknown_count);
  const int stride = 1 + count(members) / kSitesPerRoughFit;
  for (int member = 0; member < count(members); member += stride) {
    const auto [piece, weights] = spline.split.locate(bins.place(members[member]).weights);
    const Polynomial basis = bernstein_basis(spline.degree, weights);
    row.setZero();
    for (int k = 0; k < basis.size(); ++k)
      if (const int unknown = table.unknowns[piece / 3][k]; unknown >= 0) row[unknown] = basis[k];
    normal.noalias() += row * row.transpose();
    right -= row * basis.dot(spline.ordinates.col(piece));
    normal.diagonal().array() += kInterpolantWeight;
  }
  const Eigen::VectorXd change = normal.llt().solve(right);
  for (int face = 0; face < 4; ++face)
    for (int k = 0; k < spline.ordinates.rows(); ++k)
      if (const int unknown = table.unknowns[face][k]; unknown >= 0)
        spline.ordinates(k, 3L * face) += change[unknown];
}

bool has_single_sheets(const CellSpline& spline) {
  for (int piece = 0; piece < CellSplit::kPieces; ++piece)
    if (spline.split.has(piece) && !is_single_sheeted(spline.degree, spline.ordinates.col(piece)))
      return false;
  return true;
}

}  // namespace

double cell_badness(const CellSpline& spline, const Tetrahedra& tetrahedra, int cell,
                    const SiteBins& bins, const Sites& sites) {
  constexpr double kHopeless = 1000;
  // The function is fitted to a slope of one, so a value this far below the allowance is safe.
  constexpr double kSafeValue = 0.25;
  // In a wider cell, the contour's lattice could step over a wall.
  constexpr double kWidestCell = 3;
  const std::span<const int> members = bins.in(cell);
  const Gradients& gradients = tetrahedra.gradients(cell);
  const double span = tetrahedra.span(cell);
  if (!members.empty() && !spline.may_vanish()) return kHopeless;
  double worst = 0;
  for (const int site : members) {
    const Vec4& weights = bins.place(site).weights;
    const double value =
        std::abs(spline.value(weights) - sites.values[site]) / sites.allowances[site];
    worst = std::max(
        worst, value < kSafeValue ? value : value / spline.gradient(weights, gradients).norm());
    worst = std::max(worst, span / (kWidestCell * sites.widths[site]));
  }
  return std::min(worst, kHopeless);
}

std::vector<CellFit> fit_cells(const Tetrahedra& tetrahedra, std::span<const int> cells,
                               Guide& guide, int degree) {
  const SiteBins bins(tetrahedra, guide.sites().points);
  const std::vector<Polynomial> distances = guide.distances(tetrahedra, cells, degree);
  std::vector<CellFit> fits(cells.size());
  const auto fit = [&](int k) {
    const std::span<const int> members = bins.in(cells[k]);
    const Polynomial whole = interpolate(degree, distances[k]);
    if (members.empty() && has_one_sign(whole)) return;
    CellSpline spline = split_in_four(degree, whole);
    if (!members.empty()) fit_inner_ordinates(spline, members, bins);
    fits[k].single_sheeted = members.empty() || has_single_sheets(spline);
    fits[k].badness = cell_badness(spline, tetrahedra, cells[k], bins, guide.sites());
    fits[k].spline = std::move(spline);
  };
  parallel_for(count(cells), fit, 8);
  return fits;
}

}  // namespace alphasolid
