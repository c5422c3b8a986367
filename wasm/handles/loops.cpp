// Erickson and Whittlesey 2005. Greedy optimal homotopy and homology generators. SODA.
#include "handles/loops.h"

#include <algorithm>

#include "geometry/disjoint_sets.h"
#include "geometry/parallel.h"
#include "geometry/search/shortest_paths.h"

namespace alphasolid {
namespace {

/// Shortest paths along edges.
class PathTree {
 public:
  explicit PathTree(const HalfEdgeMesh& mesh) : mesh_(mesh), paths_(mesh.vertex_slots()) {}

  /// Does nothing if the root has been reached before.
  void grow(int root, double reach) {
    if (paths_.distance(root) != kInfinity) return;
    const auto edges_at = [&](int vertex, const auto& step) {
      for (const VertexId other : mesh_.neighbours(VertexId(vertex)))
        step(other, (mesh_.point(other) - mesh_.point(VertexId(vertex))).norm());
    };
    paths_.spread({&root, 1}, edges_at, reach);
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
      if (mesh_.on_boundary(h) || paths_.parent(a) == b || paths_.parent(b) == a) continue;
      if (paths_.distance(a) + paths_.distance(b) == kInfinity) {
        joins(h);
      } else {
        reached.emplace_back(paths_.distance(a) + paths_.distance(b) + mesh_.along(h).norm(), h);
      }
    }
    std::sort(reached.rbegin(), reached.rend());
    std::vector<HalfEdgeId> closing;
    for (const auto& [length, h] : reached)
      if (!joins(h)) closing.push_back(h);
    return closing;
  }

  /// Without the stem that its two sides share on their way to the root.
  VertexLoop loop_through(HalfEdgeId closing) const {
    VertexLoop left = {mesh_.from(closing)}, right = {mesh_.to(closing)};
    while (left.back() != right.back()) {
      VertexLoop& farther =
          paths_.distance(left.back()) > paths_.distance(right.back()) ? left : right;
      farther.emplace_back(paths_.parent(farther.back()));
    }
    left.insert(left.end(), right.rbegin() + 1, right.rend());
    return left;
  }

 private:
  const HalfEdgeMesh& mesh_;
  ShortestPaths paths_;
};

/// Each search starts on the shortest loop of the one before, which draws that tighter.
std::vector<std::pair<double, VertexLoop>> loops_near(const HalfEdgeMesh& mesh, VertexId start,
                                                      double longest) {
  constexpr int kSearches = 3;
  std::vector<std::pair<double, VertexLoop>> found;
  for (int search = 0; search < kSearches; ++search) {
    PathTree tree(mesh);
    tree.grow(start, longest);
    for (const HalfEdgeId closing : tree.closing_edges()) {
      VertexLoop loop = tree.loop_through(closing);
      const double length = length_of(mesh, loop);
      if (length <= longest) found.emplace_back(length, std::move(loop));
    }
    if (found.empty()) break;
    const VertexLoop& shortest = std::min_element(found.begin(), found.end())->second;
    start = shortest[search * count(shortest) / kSearches];
  }
  return found;
}

}  // namespace

double length_of(const HalfEdgeMesh& mesh, const VertexLoop& loop) {
  double length = 0;
  for (int k = 0; k < count(loop); ++k)
    length += (mesh.point(loop[k]) - mesh.point(loop[(k + 1) % count(loop)])).norm();
  return length;
}

std::vector<VertexLoop> loops_round_handles(const HalfEdgeMesh& mesh, double longest) {
  PathTree whole(mesh);
  for (const VertexId vertex : mesh.vertices()) whole.grow(vertex, kInfinity);
  const std::vector<HalfEdgeId> handles = whole.closing_edges();
  std::vector<std::vector<std::pair<double, VertexLoop>>> near(handles.size());
  parallel_for(
      count(handles), [&](int k) { near[k] = loops_near(mesh, mesh.from(handles[k]), longest); },
      1);

  std::vector<std::pair<double, VertexLoop>> all;
  for (const auto& some : near) all.insert(all.end(), some.begin(), some.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  std::vector<VertexLoop> loops;
  loops.reserve(all.size());
  for (auto& [length, loop] : all) loops.push_back(std::move(loop));
  return loops;
}

}  // namespace alphasolid
