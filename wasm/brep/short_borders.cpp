#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <utility>

#include "brep/fit/borders.h"

namespace alphasolid::brep {
namespace {

/// Of the length of each border that has to bend.
constexpr double kShort = 0.25;

class Collapser {
 public:
  Collapser(const Atlas& atlas, Borders& borders)
      : atlas_(atlas), mesh_(atlas.dense().mesh), all_(borders.borders), loops_(borders.loops) {
    for (int b = 0; b < count(all_); ++b) {
      const std::vector<VertexId>& path = all_[b].path;
      for (const VertexId end : {path.front(), path.back()}) at_[end].push_back(b);
      double length = 0;
      for (int k = 1; k < count(path); ++k)
        length += (mesh_.point(path[k]) - mesh_.point(path[k - 1])).norm();
      lengths_.push_back(length);
    }
  }

  void run() {
    std::vector<int> order(all_.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [&](int a, int b) { return lengths_[a] < lengths_[b]; });
    for (const int b : order) {
      const VertexId first = all_[b].path.front(), last = all_[b].path.back();
      const double at_first = room(b, first, last), at_last = room(b, last, first);
      if (lengths_[b] < kShort * std::max(at_first, at_last))
        collapse(b, at_first > at_last ? first : last);
    }
    renumber();
  }

 private:
  /// The length of the shortest border that bends if `gone` slides along border `b` to `kept`.
  /// Zero if it must stay.
  double room(int b, VertexId gone, VertexId kept) const {
    const Border& border = all_[b];
    if (mesh_.sharp_edges_at(gone) != (border.sharp ? 2 : 0) || moved_to_.contains(gone) ||
        would_pinch(border, gone, kept))
      return 0;
    double shortest = kInfinity;
    for (const int other : at_.at(gone)) {
      const std::vector<VertexId>& path = all_[other].path;
      for (const int chart : all_[other].charts)
        if (chart >= 0 &&
            (atlas_[chart].tangles > 0 || (atlas_[chart].plane && !all_[other].sharp)))
          return 0;
      if (other == b) continue;
      if (path.front() == kept || path.back() == kept) return 0;
      if (!all_[other].sharp) shortest = std::min(shortest, lengths_[other]);
      if (all_[other].sharp && is_corner(mesh_.point(kept), gone, path)) return 0;
    }
    return std::isinf(shortest) ? 0 : shortest;
  }

  /// Whether some chart's outline would pass through `kept` twice.
  bool would_pinch(const Border& border, VertexId gone, VertexId kept) const {
    std::set<int> charts;
    for (const int other : at_.at(gone))
      charts.insert(all_[other].charts.begin(), all_[other].charts.end());
    for (const int chart : border.charts) charts.erase(chart);
    return std::any_of(at_.at(kept).begin(), at_.at(kept).end(), [&](int other) {
      return charts.contains(all_[other].charts[0]) || charts.contains(all_[other].charts[1]);
    });
  }

  bool is_corner(const Vec3& from, VertexId vertex, const std::vector<VertexId>& onward) const {
    const VertexId next = onward.front() == vertex ? onward[1] : onward[onward.size() - 2];
    return angle_between(mesh_.point(vertex) - from, mesh_.point(next) - mesh_.point(vertex)) >=
           kCornerTurn;
  }

  void collapse(int b, VertexId gone) {
    std::vector<VertexId> extension = std::exchange(all_[b].path, {});
    if (extension.front() != gone) std::reverse(extension.begin(), extension.end());
    std::vector<int>& at_kept = at_[extension.back()];
    std::erase(at_kept, b);
    for (const int other : at_[gone]) {
      if (other == b) continue;
      std::vector<VertexId>& path = all_[other].path;
      if (path.back() == gone)
        path.insert(path.end(), extension.begin() + 1, extension.end());
      else
        path.insert(path.begin(), extension.rbegin(), extension.rend() - 1);
      if (all_[other].sharp) lengths_[other] += lengths_[b];
      at_kept.push_back(other);
    }
    moved_to_.insert(extension.back());
  }

  void renumber() {
    std::vector<int> numbers;
    int kept = 0;
    for (const Border& border : all_) numbers.push_back(border.path.empty() ? -1 : kept++);
    std::erase_if(all_, [](const Border& border) { return border.path.empty(); });
    for (std::vector<Loop>& loops : loops_) {
      for (Loop& loop : loops) {
        for (EdgeUse& use : loop) use.edge = numbers[use.edge];
        std::erase_if(loop, [](const EdgeUse& use) { return use.edge < 0; });
      }
    }
  }

  const Atlas& atlas_;
  const HalfEdgeMesh& mesh_;
  std::vector<Border>& all_;
  std::vector<std::vector<Loop>>& loops_;
  std::vector<double> lengths_;
  std::map<VertexId, std::vector<int>> at_;  // The borders that end at each vertex.
  std::set<VertexId> moved_to_;              // These stay, so that no border is bent twice.
};

}  // namespace

void drop_short_borders(const Atlas& atlas, Borders& borders) { Collapser(atlas, borders).run(); }

}  // namespace alphasolid::brep
