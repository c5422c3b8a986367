#include "field/fit_spline.h"

#include <algorithm>
#include <numeric>

#include "geometry/numerics/conjugate_gradients.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Of the tolerance. The rest is room for the places between the sites, and for the mesh.
constexpr double kAim = 0.6;
/// More sites in a cell say little new about a smooth correction, unless they are noisy.
constexpr int kSitesPerGridCell = 12;
/// Stopping early smooths too, and the next level takes up what is left.
constexpr int kSmoothingSteps = 7;
/// Keeps a coefficient that hardly touches any site from growing large.
constexpr double kLeastRidge = 0.01;
/// The mean sum of a stencil's squared weights.
constexpr double kStencilPower = 0.166;

/// The sites of one level, grouped by the cell of the grid that they lie in.
class SiteGrid {
 public:
  SiteGrid(std::span<const Vec3> sites, int depth) : depth_(depth), order_(sites.size()) {
    stencils_.reserve(sites.size());
    for (const Vec3& site : sites) stencils_.emplace_back(site, depth);
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(),
                     [&](int a, int b) { return stencils_[a].first < stencils_[b].first; });
    for (int k = 0; k < count(order_); ++k)
      if (k == 0 || stencils_[order_[k]].first != stencils_[order_[k - 1]].first)
        starts_.push_back(k);
    starts_.push_back(count(order_));
    number_nodes();
  }

  int depth() const { return depth_; }
  int cells() const { return count(starts_) - 1; }
  std::span<const int> sites_in(int cell) const {
    return std::span(order_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }
  const Stencil& stencil(int site) const { return stencils_[site]; }
  const std::vector<NodeKey>& nodes() const { return nodes_; }
  const std::array<int, kStencilNodes>& nodes_of(int cell) const { return cell_nodes_[cell]; }

 private:
  NodeKey key(int cell, int k) const {
    return Stencil::node(stencils_[sites_in(cell)[0]].first, k);
  }

  /// The cells are in rising order, so their nodes number k are too, and the lists can be merged.
  void number_nodes() {
    std::vector<NodeKey> shifted(cells()), merged;
    for (int k = 0; k < kStencilNodes; ++k) {
      for (int cell = 0; cell < cells(); ++cell) shifted[cell] = key(cell, k);
      merged.clear();
      std::set_union(nodes_.begin(), nodes_.end(), shifted.begin(), shifted.end(),
                     std::back_inserter(merged));
      nodes_.swap(merged);
    }
    cell_nodes_.resize(cells());
    std::array<int, kStencilNodes> reached{};
    for (int cell = 0; cell < cells(); ++cell) {
      for (int k = 0; k < kStencilNodes; ++k)
        while (nodes_[reached[k]] < key(cell, k)) ++reached[k];
      cell_nodes_[cell] = reached;
    }
  }

  int depth_;
  std::vector<Stencil> stencils_;
  std::vector<int> order_;
  std::vector<int> starts_;
  std::vector<NodeKey> nodes_;
  std::vector<std::array<int, kStencilNodes>> cell_nodes_;
};

/// One level's least-squares problem, on the nodes round the cells that need a correction.
class Correction {
 public:
  Correction(const SiteGrid& grid, Channel& channel)
      : grid_(grid), channel_(channel), active_(Eigen::ArrayXf::Zero(count(grid.nodes()))) {
    for (int cell = 0; cell < grid.cells(); ++cell)
      if (misfit(grid.sites_in(cell), channel.values, kAim * channel.tolerance, channel.noise) > 1)
        for (const int node : grid.nodes_of(cell)) active_[node] = 1;
    for (int cell = 0; cell < grid.cells(); ++cell) {
      const auto& nodes = grid.nodes_of(cell);
      if (std::any_of(nodes.begin(), nodes.end(), [&](int node) { return active_[node] > 0; }))
        cells_.push_back(cell);
    }
  }

  bool needed() const { return !cells_.empty(); }

  /// Also takes the level off the channel's values, which leaves the residuals.
  SplineLevel apply() {
    choose_rows();
    const Eigen::ArrayXf solution = solve();
    for (const int cell : cells_)
      for (const int site : grid_.sites_in(cell))
        channel_.values[site] -= value({site, cell, grid_.stencil(site).weights()}, solution);
    SplineLevel level{.depth = grid_.depth()};
    for (int node = 0; node < solution.size(); ++node) {
      if (solution[node] == 0) continue;
      level.nodes.push_back(grid_.nodes()[node]);
      level.coefficients.push_back(solution[node]);
    }
    return level;
  }

 private:
  struct Row {
    int site;
    int cell;
    std::array<float, kStencilNodes> weights;
  };

  void choose_rows() {
    const double wanted =
        kSitesPerGridCell * (1 + square(kBeyondNoise * channel_.noise / channel_.tolerance));
    for (const int cell : cells_) {
      const std::span<const int> sites = grid_.sites_in(cell);
      const int stride = 1 + static_cast<int>(count(sites) / (2 * wanted));
      int known = 0;
      for (const int site : sites)
        if (!std::isnan(channel_.values[site]) && known++ % stride == 0)
          rows_.push_back({site, cell, grid_.stencil(site).weights()});
    }
  }

  float value(const Row& row, const Eigen::ArrayXf& coefficients) const {
    const auto& nodes = grid_.nodes_of(row.cell);
    float sum = 0;
    for (int k = 0; k < kStencilNodes; ++k) sum += row.weights[k] * coefficients[nodes[k]];
    return sum;
  }

  /// The transposed matrix times a number for each row.
  template <class OfRow>
  Eigen::ArrayXf spread(const OfRow& of_row) const {
    Eigen::ArrayXf sums = Eigen::ArrayXf::Zero(active_.size());
    for (const Row& row : rows_) {
      const float amount = of_row(row);
      const auto& nodes = grid_.nodes_of(row.cell);
      for (int k = 0; k < kStencilNodes; ++k) sums[nodes[k]] += row.weights[k] * amount;
    }
    return sums * active_;
  }

  /// Noise over signal, as in a Wiener filter, so that what is mostly noise is mostly left.
  float ridge() const {
    constexpr double kLeastSignal = 0.05;  // Of the noise's power.
    double power = 0;
    for (const Row& row : rows_) power += square(channel_.values[row.site]) / count(rows_);
    const double noise = square(channel_.noise);
    const double ratio = noise > 0 ? noise / std::max(power - noise, kLeastSignal * noise) : 0;
    return static_cast<float>(kLeastRidge + kStencilPower * ratio);
  }

  Eigen::ArrayXf solve() const {
    const float damping = ridge();
    const Eigen::ArrayXf row_sums = spread([](const Row&) { return 1.0F; }) + damping;
    return conjugate_gradients(
        [&](const Eigen::ArrayXf& x) -> Eigen::ArrayXf {
          return spread([&](const Row& row) { return value(row, x); }) + damping * x;
        },
        [&](const Eigen::ArrayXf& x) -> Eigen::ArrayXf { return x / row_sums; },
        spread([&](const Row& row) { return channel_.values[row.site]; }), {kSmoothingSteps, 1e-3});
  }

  const SiteGrid& grid_;
  Channel& channel_;
  Eigen::ArrayXf active_;  // One or zero for each of the grid's nodes.
  std::vector<int> cells_;
  std::vector<Row> rows_;
};

double remove_mean(std::vector<float>& values) {
  double sum = 0, known = 0;
  for (const float value : values) {
    if (std::isnan(value)) continue;
    sum += value;
    ++known;
  }
  const auto mean = static_cast<float>(known > 0 ? sum / known : 0);
  for (float& value : values) value -= mean;
  return mean;
}

}  // namespace

std::vector<MultilevelSpline> fit_splines(std::span<const Vec3> sites,
                                          std::vector<Channel> channels, Progress& progress) {
  constexpr double kAlone = 0.7;  // Cells for each site, once nearly every site has its own.
  std::vector<MultilevelSpline> splines(channels.size());
  for (int c = 0; c < count(channels); ++c) splines[c].constant = remove_mean(channels[c].values);

  for (int depth = 0; depth <= kDeepestLevel; ++depth) {
    const SiteGrid grid(sites, depth);
    progress.report("Fitting fields", std::log(grid.cells()) / std::log(count(sites) + 1));
    const auto correct = [&](int c) {
      if (Correction correction(grid, channels[c]); correction.needed())
        splines[c].levels.push_back(correction.apply());
    };
    parallel_for(count(channels), correct, 1);
    const bool settled = std::all_of(splines.begin(), splines.end(), [&](const auto& spline) {
      return spline.levels.empty() || spline.levels.back().depth < depth;
    });
    if (settled || grid.cells() > kAlone * count(sites)) break;
  }
  return splines;
}

}  // namespace alphasolid
