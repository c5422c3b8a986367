#include "brep/fit/borders.h"

#include <algorithm>

namespace alphasolid::brep {
namespace {

class Tracer {
 public:
  explicit Tracer(const Atlas& atlas)
      : atlas_(atlas),
        mesh_(atlas.dense().mesh),
        is_end_(mesh_.vertex_slots()),
        uses_(3 * mesh_.face_slots(), {-1, false}) {}

  Borders run() {
    std::vector<std::vector<HalfEdgeId>> outlines;
    Flags seen(uses_.size());
    for (HalfEdgeId start(0); start < count(seen); start = HalfEdgeId(start + 1)) {
      if (seen[start] || !is_border(start)) continue;
      std::vector<HalfEdgeId>& outline = outlines.emplace_back();
      for (HalfEdgeId h = start; !seen[h]; h = following(h)) {
        seen[h] = 1;
        outline.push_back(h);
        if (!continues(h, following(h))) is_end_[mesh_.to(h)] = 1;
      }
    }
    for (const auto& outline : outlines) give_two_ends(outline);
    found_.loops.resize(atlas_.size());
    for (auto& outline : outlines) add_loop(outline);
    for (Border& border : found_.borders) {
      const int half = (count(border.path) - 1) / 2;
      border.middle = face_of(mesh_.find_edge(border.path[half], border.path[half + 1]));
    }
    return std::move(found_);
  }

 private:
  bool is_border(HalfEdgeId h) const {
    return atlas_.chart_across(h) != atlas_.chart_of(face_of(h));
  }

  HalfEdgeId following(HalfEdgeId h) const {
    for (h = next(h); !is_border(h);) h = next(mesh_.twin(h));
    return h;
  }

  bool continues(HalfEdgeId h, HalfEdgeId after) const {
    if (atlas_.chart_across(h) != atlas_.chart_across(after) ||
        mesh_.sharp(h) != mesh_.sharp(after))
      return false;
    // Two planes meet in a line, however the mesh wanders.
    const int across = atlas_.chart_across(h);
    if (across >= 0 && atlas_[across].plane && atlas_[atlas_.chart_of(face_of(h))].plane)
      return true;
    return !mesh_.sharp(h) || angle_between(mesh_.along(h), mesh_.along(after)) < kCornerTurn;
  }

  /// CAD programs are happier with two half circles than with a closed edge.
  void give_two_ends(const std::vector<HalfEdgeId>& outline) {
    const auto ends_at = [&](HalfEdgeId h) { return is_end_[mesh_.from(h)] != 0; };
    if (std::count_if(outline.begin(), outline.end(), ends_at) >= 2) return;
    const std::size_t first =
        std::find_if(outline.begin(), outline.end(), ends_at) - outline.begin();
    for (const std::size_t k : {first, first + outline.size() / 2})
      is_end_[mesh_.from(outline[k % outline.size()])] = 1;
  }

  void add_loop(std::vector<HalfEdgeId>& outline) {
    const auto ends_at = [&](HalfEdgeId h) { return is_end_[mesh_.from(h)] != 0; };
    std::rotate(outline.begin(), std::find_if(outline.begin(), outline.end(), ends_at),
                outline.end());
    const int chart = atlas_.chart_of(face_of(outline[0]));
    Loop& loop = found_.loops[chart].emplace_back();
    for (const HalfEdgeId h : outline) {
      if (uses_[h].edge >= 0) {
        if (ends_at(h)) loop.push_back(uses_[h]);
        continue;
      }
      if (ends_at(h)) {
        loop.push_back({count(found_.borders), true});
        found_.borders.push_back(
            {{mesh_.from(h)}, {chart, atlas_.chart_across(h)}, mesh_.sharp(h)});
      }
      found_.borders.back().path.push_back(mesh_.to(h));
      if (!mesh_.on_boundary(h)) uses_[mesh_.twin(h)] = {loop.back().edge, false};
    }
  }

  const Atlas& atlas_;
  const HalfEdgeMesh& mesh_;
  Flags is_end_;
  std::vector<EdgeUse> uses_;  // For the half-edges whose twins have been traced.
  Borders found_;
};

}  // namespace

Borders trace_borders(const Atlas& atlas) { return Tracer(atlas).run(); }

}  // namespace alphasolid::brep
