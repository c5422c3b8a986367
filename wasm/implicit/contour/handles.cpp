// Erickson and Whittlesey 2005. Greedy optimal homotopy and homology generators. SODA.
#include "implicit/contour/handles.h"

#include <algorithm>
#include <queue>

#include "geometry/disjoint_sets.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

using Loop = std::vector<VertexId>;

/// Shortest paths along edges.
class PathTree {
 public:
  explicit PathTree(const HalfEdgeMesh& mesh)
      : mesh_(mesh), distances_(mesh.vertex_slots(), kInfinity), parents_(mesh.vertex_slots()) {}

  /// Does nothing if the root has been reached before.
  void grow(VertexId root, double reach) {
    if (distances_[root] != kInfinity) return;
    using Entry = std::pair<double, VertexId>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (queue.emplace(distances_[root] = 0, root); !queue.empty();) {
      const auto [distance, vertex] = queue.top();
      queue.pop();
      if (distance > distances_[vertex]) continue;
      for (const VertexId other : mesh_.neighbours(vertex)) {
        const double onward = distance + (mesh_.point(other) - mesh_.point(vertex)).norm();
        if (onward >= std::min(reach, distances_[other])) continue;
        parents_[other] = vertex;
        queue.emplace(distances_[other] = onward, other);
      }
    }
  }

  /// The edges that are left when the faces are joined across all that they can be, outside the
  /// tree and from far to near. Each closes a loop round a handle.
  std::vector<HalfEdgeId> closing_edges() const {
    DisjointSets faces(mesh_.face_slots());
    const auto joins = [&](HalfEdgeId h) {
      return faces.unite(face_of(h), face_of(mesh_.twin(h)));
    };
    std::vector<std::pair<double, HalfEdgeId>> reached;
    for (const HalfEdgeId h : mesh_.edges()) {
      const VertexId a = mesh_.from(h), b = mesh_.to(h);
      if (mesh_.on_boundary(h) || parents_[a] == b || parents_[b] == a) continue;
      if (distances_[a] + distances_[b] == kInfinity) {
        joins(h);
      } else {
        reached.emplace_back(distances_[a] + distances_[b] + mesh_.along(h).norm(), h);
      }
    }
    std::sort(reached.rbegin(), reached.rend());
    std::vector<HalfEdgeId> closing;
    for (const auto& [length, h] : reached)
      if (!joins(h)) closing.push_back(h);
    return closing;
  }

  /// Without the stem that its two sides share on their way to the root.
  Loop loop_through(HalfEdgeId closing) const {
    Loop left = {mesh_.from(closing)}, right = {mesh_.to(closing)};
    while (left.back() != right.back()) {
      Loop& farther = distances_[left.back()] > distances_[right.back()] ? left : right;
      farther.push_back(parents_[farther.back()]);
    }
    left.insert(left.end(), right.rbegin() + 1, right.rend());
    return left;
  }

 private:
  const HalfEdgeMesh& mesh_;
  std::vector<double> distances_;
  std::vector<VertexId> parents_;
};

double length_of(const HalfEdgeMesh& mesh, const Loop& loop) {
  double length = 0;
  for (int k = 0; k < count(loop); ++k)
    length += (mesh.point(loop[k]) - mesh.point(loop[(k + 1) % count(loop)])).norm();
  return length;
}

/// Each search starts on the shortest loop of the one before, which draws that tighter.
std::vector<std::pair<double, Loop>> loops_near(const HalfEdgeMesh& mesh, VertexId start,
                                                double longest) {
  constexpr int kSearches = 3;
  std::vector<std::pair<double, Loop>> found;
  for (int search = 0; search < kSearches; ++search) {
    PathTree tree(mesh);
    tree.grow(start, longest);
    for (const HalfEdgeId closing : tree.closing_edges()) {
      Loop loop = tree.loop_through(closing);
      const double length = length_of(mesh, loop);
      if (length <= longest) found.emplace_back(length, std::move(loop));
    }
    if (found.empty()) break;
    const Loop& shortest = std::min_element(found.begin(), found.end())->second;
    start = shortest[search * count(shortest) / kSearches];
  }
  return found;
}

}  // namespace

std::vector<Loop> loops_round_handles(const HalfEdgeMesh& mesh, double longest) {
  PathTree whole(mesh);
  for (const VertexId vertex : mesh.vertices()) whole.grow(vertex, kInfinity);
  const std::vector<HalfEdgeId> handles = whole.closing_edges();
  std::vector<std::vector<std::pair<double, Loop>>> near(handles.size());
  parallel_for(
      count(handles), [&](int k) { near[k] = loops_near(mesh, mesh.from(handles[k]), longest); },
      1);

  std::vector<std::pair<double, Loop>> all;
  for (const auto& some : near) all.insert(all.end(), some.begin(), some.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::vector<Loop> loops;
  loops.reserve(all.size());
  for (auto& [length, loop] : all) loops.push_back(std::move(loop));
  return loops;
}

}  // namespace alphasolid
