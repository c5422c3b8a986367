#include "implicit/fields/field_fit.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "implicit/fit/refit.h"

namespace alphasolid {
namespace {

/// Pooling more sites than this would blur more of a field than it takes off the noise.
constexpr double kMostPooled = 64;
/// Of the tolerance: the standard deviation that pooling should leave of the noise.
constexpr double kNoiseLeft = 0.2;
/// In spans: the least smoothing length. Points on a surface do not determine a cubic in space.
constexpr double kLeastSmoothing = 0.02;
/// Of its span squared: the area of surface in a typical cell.
constexpr double kCellArea = 0.15;
/// More sites in a cell say little new about its spline, unless they are noisy.
constexpr int kSitesPerFieldCell = 40;
/// In a cell and the four beside it. Smaller cells would have more unknowns than values.
constexpr int kFewestSites = 8;

/// A thin plate that smooths over a length h has the weight h^4 / spacing^2 against the squared
/// residuals, and then leaves as much noise as a mean of (4 h / spacing)^2 sites does.
double smoothing_length(double pooled, double spacing) { return spacing * std::sqrt(pooled) / 4; }

/// The mean square of the second derivatives at the corners, along each pair of edges.
void add_bending(const CellCorners& corners, double weight, CellEnergy& energy) {
  for (int v = 0; v < 4; ++v) {
    const Vec4 lengths = (corners.colwise() - corners.col(v)).colwise().squaredNorm();
    for (int i = 0; i < 4; ++i) {
      for (int j = 0; j < 4; ++j) {
        if (i == v || j == v) continue;
        Net row = Net::Zero();
        row[kNetIndex[v][i][j]] += 6;
        row[kNetIndex[v][v][i]] -= 6;
        row[kNetIndex[v][v][j]] -= 6;
        row[kNetIndex[v][v][v]] += 6;
        energy.add(row, 0, weight / (4 * lengths[i] * lengths[j]));
      }
    }
  }
}

std::vector<int> known_among(std::span<const int> sites, const Channel& channel) {
  std::vector<int> known;
  std::copy_if(sites.begin(), sites.end(), std::back_inserter(known),
               [&](int site) { return !std::isnan(channel.values[site]); });
  return known;
}

void add_values(const Tetrahedra& tetrahedra, int cell, const SiteBins& bins,
                const Channel& channel, CellEnergy& energy) {
  const std::vector<int> known = known_among(bins.in(cell), channel);
  if (known.empty()) return;
  const double wanted =
      kSitesPerFieldCell * (1 + square(kBeyondNoise * channel.noise / channel.tolerance));
  const int stride = 1 + static_cast<int>(count(known) / (2 * wanted));
  const CellSplit split = worsey_farin_split(tetrahedra, cell);
  for (int k = 0; k < count(known); k += stride)
    energy.add(value_weights(split, bins.place(known[k]).weights), channel.values[known[k]],
               stride);
}

}  // namespace

HermiteData FieldFit::first_guess(const Tetrahedra& tetrahedra) {
  const std::size_t vertices = tetrahedra.points().size();
  const double wanted = square(channel_.noise / (kNoiseLeft * channel_.tolerance));
  pooled_.assign(vertices, std::clamp(wanted, 1.0, kMostPooled));
  double sum = 0, known = 0;
  for (const float value : channel_.values) {
    if (std::isnan(value)) continue;
    sum += value;
    ++known;
  }
  return {std::vector(vertices, sum / std::max(known, 1.0)),
          std::vector<Vec3>(vertices, Vec3::Zero()),
          std::vector<Vec3>(tetrahedra.edges().size(), Vec3::Zero())};
}

/// What is new starts from the last fit.
HermiteData FieldFit::carry_over(const Tetrahedra& tetrahedra) {
  const Tetrahedra& before = field_->tetrahedra();
  const std::vector<Vec3>& points = tetrahedra.points();
  HermiteData data{field_->data().values, field_->data().gradients, {}};
  for (const CellPoint& place : before.locate_all(std::span(points).subspan(data.values.size()))) {
    data.values.push_back(field_->value(place));
    data.gradients.push_back(field_->gradient(place));
    pooled_.push_back(pooled_in(before, place.cell));
  }
  const std::vector<int> old = old_edge_indices(tetrahedra, before.edges());
  CellPoint place;
  for (int e = 0; e < count(old); ++e) {
    const auto [a, b] = tetrahedra.edges()[e];
    if (old[e] < 0) place = before.locate((points[a] + points[b]) / 2, place.cell);
    data.edge_gradients.push_back(old[e] < 0 ? field_->gradient(place)
                                             : field_->data().edge_gradients[old[e]]);
  }
  return data;
}

double FieldFit::pooled_in(const Tetrahedra& tetrahedra, int cell) const {
  double mean = 0;
  for (const int vertex : tetrahedra.cells()[cell].vertices) mean += pooled_[vertex] / 4;
  return mean;
}

void FieldFit::update(const std::shared_ptr<const Tetrahedra>& tetrahedra, const SiteBins& bins,
                      bool everywhere) {
  Flags changed = cells_with_vertices_from(*tetrahedra, everywhere ? 0 : count(pooled_));
  eased_.resize(tetrahedra->points().size());
  for (int cell = 0; cell < tetrahedra->size(); ++cell)
    for (const int vertex : tetrahedra->cells()[cell].vertices) changed[cell] |= eased_[vertex];
  std::fill(eased_.begin(), eased_.end(), 0);

  HermiteData data = field_ ? carry_over(*tetrahedra) : first_guess(*tetrahedra);
  const Refit refit(*tetrahedra, changed);
  const auto energy_of = [&](int k) {
    const int cell = refit.cells()[k];
    const double span = tetrahedra->span(cell);
    const double length =
        std::max(smoothing_length(pooled_in(*tetrahedra, cell), spacing_), kLeastSmoothing * span);
    CellEnergy energy;
    add_values(*tetrahedra, cell, bins, channel_, energy);
    add_bending(tetrahedra->corners(cell), kCellArea * square(span * square(length) / spacing_),
                energy);
    return energy;
  };
  refit.solve(energy_of, data);
  field_ = std::make_shared<CellField>(tetrahedra, std::move(data));
}

bool FieldFit::has_values_to_split(const SiteBins& bins, int cell) const {
  int known = count(known_among(bins.in(cell), channel_));
  for (const int other : field_->tetrahedra().cells()[cell].neighbours)
    if (other != kNoCell) known += count(known_among(bins.in(other), channel_));
  return known >= kFewestSites && field_->tetrahedra().span(cell) > spacing_;
}

FieldFit::Needs FieldFit::judge(const SiteBins& bins, double aim, std::vector<double>& badness) {
  constexpr double kEasing = 3;
  constexpr double kResolved = 0.12;  // In spans: the smoothing length that a cell can follow.
  const Tetrahedra& tetrahedra = field_->tetrahedra();
  std::vector<float> residuals(channel_.values.size());
  std::vector<double> misfits(tetrahedra.size());
  const auto measure = [&](int cell) {
    if (bins.in(cell).empty()) return;
    const CellSplit split = worsey_farin_split(tetrahedra, cell);
    const Net net = net_of(tetrahedra, field_->data(), cell);
    for (const int site : bins.in(cell)) {
      const double share = value_weights(split, bins.place(site).weights).dot(net);
      residuals[site] = channel_.values[site] - static_cast<float>(std::clamp(share, 0.0, 1.0));
    }
    misfits[cell] = misfit(bins.in(cell), residuals, aim * channel_.tolerance, channel_.noise);
  };
  parallel_for(tetrahedra.size(), measure, 32);

  Needs needs;
  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    if (misfits[cell] <= 1) continue;
    const double pooled = pooled_in(tetrahedra, cell);
    if (pooled > 1 && smoothing_length(pooled, spacing_) > kResolved * tetrahedra.span(cell)) {
      for (const int vertex : tetrahedra.cells()[cell].vertices) eased_[vertex] = 1;
      needs.refit = true;
    } else if (has_values_to_split(bins, cell)) {
      badness[cell] = std::max(badness[cell], misfits[cell]);
      needs.split = true;
    }
  }
  for (int v = 0; v < count(pooled_); ++v)
    if (eased_[v]) pooled_[v] = std::max(pooled_[v] / kEasing, 1.0);
  return needs;
}

}  // namespace alphasolid
