#include "solid/cells/manifold.h"

#include <algorithm>
#include <deque>
#include <limits>
#include <utility>

#include "geometry/disjoint_sets.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

/// A cell that has changed sides this often may only be filled, which ends the repair for sure:
/// the whole hull is a manifold.
constexpr int kMostChanges = 3;

/// The cells around a vertex, in pieces that have one label and hang together through faces.
/// The boundary is a manifold there if each label has at most one piece.
class StarPieces {
 public:
  StarPieces(const Triangulation& cells, const Labels& labels, int vertex)
      : star_(cells.star(vertex)), beyond_hull_(count(star_)), sets_(beyond_hull_ + 1) {
    bool on_hull = false;
    for (int i = 0; i < count(star_); ++i) {
      const auto& [vertices, neighbours] = cells.cells[star_[i]];
      for (int k = 0; k < 4; ++k) {
        if (vertices[k] == vertex || neighbours[k] > star_[i]) continue;
        on_hull = on_hull || neighbours[k] == kNoCell;
        if (is_inside(labels, neighbours[k]) == is_inside(labels, star_[i]))
          sets_.unite(i, slot_of(neighbours[k]));
      }
    }
    for (int i = 0; i < count(star_) + (on_hull ? 1 : 0); ++i)
      if (sets_.find(i) == i) roots_[i < beyond_hull_ && labels[star_[i]] ? 1 : 0].push_back(i);
  }

  bool is_manifold() const { return count(roots_[0]) <= 1 && count(roots_[1]) <= 1; }

  /// The ways to mend it: turn any one piece over, or fill the whole star.
  std::vector<std::vector<int>> remedies(const Labels& labels) {
    std::vector<std::vector<int>> all(1);
    for (const int c : star_)
      if (!labels[c]) all[0].push_back(c);
    for (const auto& roots : roots_) {
      for (const int root : roots) {
        if (count(roots) == 1 && count(roots_[0]) + count(roots_[1]) > 3) continue;
        if (root == sets_.find(beyond_hull_)) continue;
        auto& piece = all.emplace_back();
        for (int i = 0; i < count(star_); ++i)
          if (sets_.find(i) == root) piece.push_back(star_[i]);
      }
    }
    return all;
  }

 private:
  int slot_of(int cell) const {
    if (cell == kNoCell) return beyond_hull_;
    return static_cast<int>(std::lower_bound(star_.begin(), star_.end(), cell) - star_.begin());
  }

  std::span<const int> star_;
  int beyond_hull_;
  DisjointSets sets_;
  std::array<std::vector<int>, 2> roots_;  // Outside, and inside.
};

/// How much the boundary's area would grow if these cells, which are in rising order, changed
/// sides.
double added_area(const Triangulation& cells, const Labels& labels, const std::vector<int>& piece) {
  double area = 0;
  for (const int c : piece) {
    for (int k = 0; k < 4; ++k) {
      const int other = cells.cells[c].neighbours[k];
      if (std::binary_search(piece.begin(), piece.end(), other)) continue;
      const auto [p, q, r] = cells.cells[c].face(k);
      const double face = area_normal(cells.points[p], cells.points[q], cells.points[r]).norm();
      area += is_inside(labels, other) == is_inside(labels, c) ? face : -face;
    }
  }
  return area;
}

}  // namespace

void make_manifold(const Triangulation& cells, Labels& labels) {
  Flags waiting = pinched_vertices(boundary(cells, labels));
  std::deque<int> queue;
  for (int v = 0; v < count(waiting); ++v)
    if (waiting[v]) queue.push_back(v);

  std::vector<int> changes(labels.size());
  for (; !queue.empty(); queue.pop_front()) {
    waiting[queue.front()] = false;
    StarPieces pieces(cells, labels, queue.front());
    if (pieces.is_manifold()) continue;

    std::vector<int> best;
    double least = kInfinity;
    for (const auto& piece : pieces.remedies(labels)) {
      const auto worn = [&](int c) { return labels[c] && changes[c] >= kMostChanges; };
      if (piece.empty() || std::any_of(piece.begin(), piece.end(), worn)) continue;
      const double area = added_area(cells, labels, piece);
      if (area < least) std::tie(least, best) = std::tie(area, piece);
    }
    for (const int c : best) {
      labels[c] = !labels[c];
      ++changes[c];
      for (const int v : cells.cells[c].vertices)
        if (!std::exchange(waiting[v], 1)) queue.push_back(v);
    }
  }
}

}  // namespace alphasolid
