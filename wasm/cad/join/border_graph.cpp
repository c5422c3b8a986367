#include "cad/join/border_graph.h"

#include <algorithm>
#include <map>

namespace alphasolid::cad {
namespace {

/// Walks round each region along the half-edges that leave it.
class Tracer {
 public:
  Tracer(const LabelledMesh& plan, const std::set<FaceId>& stops, BorderGraph& graph)
      : plan_(plan),
        mesh_(plan.mesh),
        stops_(stops),
        graph_(graph),
        borders_(3 * mesh_.face_slots(), -1) {}

  void run() {
    Flags seen(borders_.size());
    for (const FaceId face : mesh_.faces()) {
      for (int k = 0; k < 3; ++k) {
        const HalfEdgeId start = side_of(face, k);
        if (seen[start] || left(start) < 0 || left(start) == right(start)) continue;
        std::vector<HalfEdgeId> ring;
        for (HalfEdgeId h = start; std::exchange(seen[h], 1) == 0; h = following(h))
          ring.push_back(h);
        add_loop(ring);
      }
    }
  }

 private:
  int left(HalfEdgeId h) const { return graph_.region_of[mesh_.from(h)]; }
  int right(HalfEdgeId h) const { return graph_.region_of[mesh_.to(h)]; }
  int ahead(HalfEdgeId h) const { return graph_.region_of[mesh_.opposite(h)]; }

  HalfEdgeId following(HalfEdgeId h) const {
    return mesh_.twin(ahead(h) == left(h) ? next(h) : previous(h));
  }
  bool ends(HalfEdgeId h) const {
    return (ahead(h) != left(h) && ahead(h) != right(h)) || stops_.contains(face_of(h));
  }

  int corner_in(FaceId face, int border) {
    const auto [entry, is_new] = corners_.try_emplace(face, count(graph_.corners));
    if (is_new) {
      Corner& corner = graph_.corners.emplace_back(Corner{Vec3::Zero()});
      int inside = 0;
      for (const int v : mesh_.triangle(face)) {
        if (plan_.labels[v] == kOutside) continue;
        corner.home += (plan_.position(v) - corner.home) / ++inside;
        if (std::count(corner.labels.begin(), corner.labels.end(), plan_.labels[v]) == 0)
          corner.labels.push_back(plan_.labels[v]);
      }
    }
    graph_.corners[entry->second].borders.push_back(border);
    return entry->second;
  }

  brep::EdgeUse use_of(std::span<const HalfEdgeId> run) {
    if (borders_[run[0]] >= 0) return {borders_[run[0]], false};
    const int index = count(graph_.borders);
    Border border{{left(run[0]), right(run[0])},
                  {plan_.labels[mesh_.from(run[0])], plan_.labels[mesh_.to(run[0])]}};
    if (ends(run.back()))
      border.corners = {corner_in(face_of(mesh_.twin(run[0])), index),
                        corner_in(face_of(run.back()), index)};
    for (const HalfEdgeId h : run) {
      borders_[mesh_.twin(h)] = index;
      border.rungs.push_back({mesh_.from(h), mesh_.to(h)});
      border.points.push_back(right(h) < 0 ? mesh_.point(mesh_.from(h)) : mesh_.midpoint(h));
    }
    graph_.borders.push_back(std::move(border));
    return {index, true};
  }

  void add_loop(std::vector<HalfEdgeId>& ring) {
    const auto end = std::find_if(ring.begin(), ring.end(), [&](HalfEdgeId h) { return ends(h); });
    if (end != ring.end()) std::rotate(ring.begin(), end + 1, ring.end());
    brep::Loop& loop = graph_.loops[left(ring[0])].emplace_back();
    for (int first = 0, last = 0; last < count(ring); ++last) {
      if (!ends(ring[last]) && last + 1 < count(ring)) continue;
      loop.push_back(use_of(std::span(ring).subspan(first, last + 1 - first)));
      first = last + 1;
    }
  }

  const LabelledMesh& plan_;
  const HalfEdgeMesh& mesh_;
  const std::set<FaceId>& stops_;
  BorderGraph& graph_;
  std::vector<int> borders_;  // For the half-edges whose twins have been traced.
  std::map<FaceId, int> corners_;
};

}  // namespace

BorderGraph::BorderGraph(const LabelledMesh& plan, const std::set<FaceId>& stops)
    : regions(plan.regions()), region_of(plan.labels.size(), -1), loops(regions.size()) {
  for (int region = 0; region < count(regions); ++region)
    for (const int v : regions[region]) region_of[v] = region;
  Tracer(plan, stops, *this).run();
}

}  // namespace alphasolid::cad
