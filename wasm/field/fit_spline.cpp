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

bool is_zero(Lanes lanes) {
  return lanes[0] == 0 && lanes[1] == 0 && lanes[2] == 0 && lanes[3] == 0;
}

/// The sites, grouped by the cell of one level's grid that they lie in.
class SiteGrid {
 public:
  [[gnu::noinline]] SiteGrid(std::span<const Vec3> sites, int depth) : depth_(depth), order_(sites.size()) {
    std::vector<int> homes(sites.size());
    offsets_.resize(sites.size());
    for (int site = 0; site < count(sites); ++site) {
      const Stencil stencil(sites[site], depth);
      offsets_[site] = stencil.offset;
      homes[site] = firsts_.add(stencil.first) - 1;
    }
    starts_.resize(cells() + 1);
    for (const int cell : homes) ++starts_[cell];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (int site = count(sites) - 1; site >= 0; --site) order_[--starts_[homes[site]]] = site;
  }

  int depth() const { return depth_; }
  int cells() const { return firsts_.slots() - 1; }
  std::span<const int> sites_in(int cell) const {
    return std::span(order_).subspan(starts_[cell], starts_[cell + 1] - starts_[cell]);
  }
  const GridNode& first_node(int cell) const { return firsts_.node(cell + 1); }
  StencilWeights weights(int site) const { return StencilWeights(offsets_[site]); }

 private:
  int depth_;
  NodeSet firsts_;  // Of each cell's stencil.
  std::vector<Eigen::Array3f> offsets_;
  std::vector<int> order_;
  std::vector<int> starts_;
};

/// One level's least-squares problem, on the nodes round the cells that need a correction. Arrays
/// have four lanes for each slot of the level's nodes.
class Correction {
 public:
  Correction(const SiteGrid& grid, std::span<Channel> channels)
      : grid_(grid), channels_(channels), level_{.depth = grid.depth()} {
    free_nodes();
    if (needed()) choose_rows();
  }

  bool needed() const { return level_.nodes.slots() > 1; }

  /// Also takes the level off the channels' values, which leaves the residuals.
  [[gnu::noinline]] SplineLevel apply() && {
    const Eigen::ArrayXf solution = solve();
    parallel_for(count(cells_), [&](int k) {
      const StencilValues near = gather(cells_[k], solution);
      for (const int site : grid_.sites_in(cells_[k].number)) {
        const Lanes value = grid_.weights(site).blend(near);
        for (int lane = 0; lane < count(channels_); ++lane)
          channels_[lane].values[site] -= value[lane];
      }
    });
    level_.coefficients.resize(level_.nodes.slots());
    for (int slot = 0; slot < level_.nodes.slots(); ++slot)
      level_.coefficients[slot] = load_lanes(&solution[kLanes * slot]);
    return std::move(level_);
  }

 private:
  struct Cell {
    Lanes touched;  // How many of its nodes are free.
    int number;
    StencilSlots slots;
    int rows_end = 0;
  };

  struct Row {
    Lanes residual;
    Lanes counts;  // One, or zero for a channel that has no value or no free node here.
    StencilWeights weights;
  };

  [[gnu::noinline]] void free_nodes() {
    std::vector<Lanes> wanting(grid_.cells());
    parallel_for(grid_.cells(), [&](int cell) {
      for (int lane = 0; lane < count(channels_); ++lane) {
        const auto& [values, tolerance, noise] = channels_[lane];
        if (misfit(grid_.sites_in(cell), values, kAim * tolerance, noise) > 1)
          wanting[cell][lane] = 1;
      }
    });
    free_.resize(1);
    for (int cell = 0; cell < grid_.cells(); ++cell) {
      first_slots_.push_back(level_.nodes.slots());
      if (is_zero(wanting[cell])) continue;
      const StencilSlots slots = level_.nodes.add_stencil(grid_.first_node(cell));
      free_.resize(level_.nodes.slots());
      for (const int slot : slots) free_[slot] = wanting[cell] > 0 ? wanting[cell] : free_[slot];
    }
  }

  [[gnu::noinline]] void choose_rows() {
    double wanted = 0;
    for (const Channel& channel : channels_)
      wanted = std::max(wanted, kSitesPerGridCell *
                                    (1 + square(kBeyondNoise * channel.noise / channel.tolerance)));
    cells_.resize(grid_.cells());
    parallel_for(count(cells_), [&](int number) {
      Cell& cell = cells_[number];
      cell = {Lanes{}, number, level_.nodes.stencil(grid_.first_node(number))};
      for (const int slot : cell.slots) cell.touched += free_[slot];
    });
    std::erase_if(cells_, [](const Cell& cell) { return is_zero(cell.touched); });
    for (Cell& cell : cells_) {
      const std::span<const int> sites = grid_.sites_in(cell.number);
      const int stride = 1 + static_cast<int>(count(sites) / (2 * wanted));
      std::array<int, kLanes> known{};
      for (const int site : sites) {
        Lanes residual{}, counts{};
        for (int lane = 0; lane < count(channels_); ++lane) {
          const float value = channels_[lane].values[site];
          if (cell.touched[lane] == 0 || std::isnan(value) || known[lane]++ % stride != 0) continue;
          residual[lane] = value;
          counts[lane] = 1;
        }
        if (!is_zero(counts)) rows_.push_back({residual, counts, grid_.weights(site)});
      }
      cell.rows_end = count(rows_);
    }
  }

  static StencilValues gather(const Cell& cell, const Eigen::ArrayXf& values) {
    StencilValues near;
    for (int k = 0; k < kStencilNodes; ++k) near[k] = load_lanes(&values[kLanes * cell.slots[k]]);
    return near;
  }

  /// The transposed matrix times an amount for each row. `amounts_in(cell)` gives their function.
  template <class Amounts>
  Eigen::ArrayXf spread(const Amounts& amounts_in) const {
    constexpr int kCellBlock = 4096;
    Eigen::ArrayXf sums = Eigen::ArrayXf::Zero(kLanes * count(free_));
    const auto add = [&](int slot, Lanes amount) {
      float* const sum = &sums[kLanes * slot];
      store_lanes(load_lanes(sum) + amount * free_[slot], sum);
    };
    // A block adds to the slots that its own cells brought, and leaves the few others for later.
    struct Share {
      Lanes amount;
      int slot;
    };
    std::vector<std::vector<Share>> later(count(cells_) / kCellBlock + 1);
    parallel_ranges(count(cells_), kCellBlock, [&](int begin, int end) {
      const int low = first_slots_[cells_[begin].number],
                high = end < count(cells_) ? first_slots_[cells_[end].number] : count(free_);
      int row = begin > 0 ? cells_[begin - 1].rows_end : 0;
      for (const Cell& cell : std::span(cells_).subspan(begin, end - begin)) {
        const auto amount = amounts_in(cell);
        StencilValues near{};
        for (; row < cell.rows_end; ++row) rows_[row].weights.share_out(amount(rows_[row]), near);
        for (int k = 0; k < kStencilNodes; ++k) {
          const int slot = cell.slots[k];
          if (slot >= low && slot < high) {
            add(slot, near[k]);
          } else if (slot > 0) {
            later[begin / kCellBlock].push_back({near[k], slot});
          }
        }
      }
    });
    for (const std::vector<Share>& shares : later)
      for (const auto& [amount, slot] : shares) add(slot, amount);
    return sums;
  }

  Eigen::ArrayXf spread_member(Lanes Row::*member) const {
    return spread([=](const Cell&) { return [=](const Row& row) { return row.*member; }; });
  }

  /// Noise over signal, as in a Wiener filter, so that what is mostly noise is mostly left.
  [[gnu::noinline]] Lanes ridge() const {
    constexpr double kLeastSignal = 0.05;  // Of the noise's power.
    Lanes ridges = Lanes{} + static_cast<float>(kLeastRidge);
    for (int lane = 0; lane < count(channels_); ++lane) {
      double squares = 0, rows = 0;
      for (const Row& row : rows_) squares += square(row.residual[lane]), rows += row.counts[lane];
      const double noise = square(channels_[lane].noise);
      if (noise > 0 && rows > 0)
        ridges[lane] += static_cast<float>(kStencilPower * noise /
                                           std::max(squares / rows - noise, kLeastSignal * noise));
    }
    return ridges;
  }

  [[gnu::noinline]] Eigen::ArrayXf solve() const {
    const Lanes damping = ridge();
    const auto damped = [&](Eigen::ArrayXf sums, const Eigen::ArrayXf& x) {
      for (int i = 0; i < sums.size(); i += kLanes)
        store_lanes(load_lanes(&sums[i]) + damping * load_lanes(&x[i]), &sums[i]);
      return sums;
    };
    const auto multiply = [&](const Eigen::ArrayXf& x) {
      const auto values_in = [&](const Cell& cell) {
        return [near = gather(cell, x)](const Row& row) {
          return row.counts * row.weights.blend(near);
        };
      };
      return damped(spread(values_in), x);
    };
    const Eigen::ArrayXf row_sums =
        damped(spread_member(&Row::counts), Eigen::ArrayXf::Ones(kLanes * count(free_)));
    return conjugate_gradients(
        multiply, [&](const Eigen::ArrayXf& x) -> Eigen::ArrayXf { return x / row_sums; },
        spread_member(&Row::residual), {kSmoothingSteps, 1e-3});
  }

  const SiteGrid& grid_;
  std::span<Channel> channels_;
  SplineLevel level_;
  std::vector<Lanes> free_;       // For each slot: one for the channels that may change there.
  std::vector<int> first_slots_;  // For each cell of the grid: the first that it brought.
  std::vector<Cell> cells_;       // Those with a free node.
  std::vector<Row> rows_;
};

float remove_mean(std::vector<float>& values) {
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

MultilevelSpline fit_spline(std::span<const Vec3> sites, std::span<Channel> channels,
                            Progress& progress) {
  constexpr double kAlone = 0.7;  // Cells for each site, once nearly every site has its own.
  MultilevelSpline spline;
  for (int lane = 0; lane < count(channels); ++lane)
    spline.constant[lane] = remove_mean(channels[lane].values);

  for (int depth = 0; depth <= kDeepestLevel; ++depth) {
    const SiteGrid grid(sites, depth);
    progress.report("Fitting fields", std::log(grid.cells()) / std::log(count(sites) + 1));
    Correction correction(grid, channels);
    if (!correction.needed()) break;
    spline.levels.push_back(std::move(correction).apply());
    if (grid.cells() > kAlone * count(sites)) break;
  }
  return spline;
}

}  // namespace alphasolid
