#include "solid/cells/minimum_cut.h"

#include <algorithm>
#include <limits>

namespace alphasolid {
namespace {

constexpr int kUnreached = std::numeric_limits<int>::max() / 2;

/// Goldberg and Tarjan's push-relabel. A cell's cost is its excess, or the room left in its sink.
class Preflow {
 public:
  Preflow(const Triangulation& cells, CutCosts costs)
      : cells_(cells.cells),
        excess_(costs.inward.begin(), costs.inward.end()),
        room_(std::move(costs.faces)),
        heights_(cells_.size()) {}

  /// The cells that can no longer reach a sink are inside.
  Labels cut() {
    for (auto active = measure_heights(); !active.empty(); active = measure_heights())
      drain(std::move(active));
    Labels labels(cells_.size());
    for (int c = 0; c < count(labels); ++c) labels[c] = heights_[c] == kUnreached;
    return labels;
  }

 private:
  int& room_back(int cell, int neighbour) {
    const auto& around = cells_[neighbour].neighbours;
    return room_[neighbour]
                [(around[1] == cell) + 2 * (around[2] == cell) + 3 * (around[3] == cell)];
  }

  /// Sets each height to the distance from a sink, and returns the cells with excess that have one.
  std::vector<int> measure_heights() {
    std::vector<int> queue, active;
    for (int c = 0; c < count(cells_); ++c) {
      heights_[c] = excess_[c] < 0 ? 0 : kUnreached;
      if (excess_[c] < 0) queue.push_back(c);
    }
    for (int i = 0; i < count(queue); ++i) {
      const int c = queue[i];
      if (excess_[c] > 0) active.push_back(c);
      for (const int other : cells_[c].neighbours) {
        if (other == kNoCell || heights_[other] != kUnreached || room_back(c, other) == 0) continue;
        heights_[other] = heights_[c] + 1;
        queue.push_back(other);
      }
    }
    return active;
  }

  /// Pushes from the highest cells down, until the heights are due to be measured again.
  [[gnu::noinline]] void drain(std::vector<int> active) {
    std::reverse(active.begin(), active.end());
    const int budget = count(active) + count(cells_) / 2;
    for (int i = 0; i < count(active) && i < budget; ++i) discharge(active[i], active);
  }

  void discharge(int c, std::vector<int>& active) {
    int lowest = kUnreached;
    for (int k = 0; k < 4 && excess_[c] > 0; ++k) {
      const int other = cells_[c].neighbours[k];
      if (other == kNoCell || room_[c][k] == 0) continue;
      if (heights_[other] >= heights_[c]) {
        lowest = std::min(lowest, heights_[other]);
        continue;
      }
      const int flow = static_cast<int>(std::min<std::int64_t>(excess_[c], room_[c][k]));
      if (excess_[other] <= 0 && excess_[other] + flow > 0) active.push_back(other);
      excess_[c] -= flow;
      excess_[other] += flow;
      room_[c][k] -= flow;
      room_back(c, other) += flow;
    }
    if (excess_[c] <= 0) return;
    heights_[c] = std::min(lowest + 1, kUnreached);
    if (lowest != kUnreached) active.push_back(c);
  }

  const std::vector<Triangulation::Cell>& cells_;
  std::vector<std::int64_t> excess_;
  std::vector<std::array<int, 4>> room_;
  std::vector<int> heights_;
};

}  // namespace

Labels minimum_cut(const Triangulation& cells, CutCosts costs) {
  return Preflow(cells, std::move(costs)).cut();
}

}  // namespace alphasolid
