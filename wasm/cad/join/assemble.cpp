#include "cad/join/assemble.h"

#include <algorithm>

#include "brep/check.h"
#include "brep/evaluate.h"
#include "brep/periodic_faces.h"
#include "cad/join/edges.h"
#include "cad/join/saddles.h"
#include "cad/join/spline_face.h"
#include "cad/join/vertices.h"
#include "geometry/parallel.h"

namespace alphasolid::cad {
namespace {

/// With corners at kinks too, and two on each closed border that will be a free curve.
BorderGraph graph_with_stops(const LabelledMesh& plan, double gap) {
  BorderGraph graph(plan);
  std::set<FaceId> stops;
  for (const Border& border : graph.borders) {
    const Primitive *left = plan.primitive(border.labels[0]),
                    *right = plan.primitive(border.labels[1]);
    std::vector<int> rungs;
    if (left != nullptr && right != nullptr) {
      for (const Saddle& saddle : saddles_along(border, *left, *right, gap))
        rungs.push_back(saddle.rung);
    } else if (border.is_closed()) {
      rungs = {0, count(border.rungs) / 2};
    }
    for (const int k : rungs)
      stops.insert(face_of(plan.mesh.find_edge(border.rungs[k][0], border.rungs[k][1])));
  }
  return stops.empty() ? graph : BorderGraph(plan, stops);
}

class Assembler {
 public:
  Assembler(const LabelledMesh& plan, const AssemblyGoals& goals)
      : plan_(plan),
        goals_(goals),
        result_{graph_with_stops(plan, goals.gap)},
        tangent_(tangent_borders(plan, graph_, 2 * goals.gap)),
        vertices_(place_vertices(plan, graph_, tangent_, goals.gap)) {}

  Assembly run() && {
    for (const int corner : vertices_.unplaced)
      result_.faults.push_back({Fault::kCorner, corner, graph_.corners[corner].home});
    for (const auto step : {&Assembler::add_edges, &Assembler::add_faces, &Assembler::check})
      if (result_.faults.empty()) (this->*step)();
    return std::move(result_);
  }

 private:
  std::optional<FittedEdge> edge_along(int b) const {
    const Border& border = graph_.borders[b];
    Ends ends;
    if (!border.is_closed())
      ends = {vertices_.points[vertices_.of_corner[border.corners[0]]],
              vertices_.points[vertices_.of_corner[border.corners[1]]]};
    const Primitive *left = plan_.primitive(border.labels[0]),
                    *right = plan_.primitive(border.labels[1]);
    if (left == nullptr || right == nullptr) return free_edge(plan_, border, *ends);
    return exact_edge({*left, *right, tangent_[b] != 0}, border, ends, plan_.spacing, goals_.gap);
  }

  void add_edges() {
    std::vector<std::optional<FittedEdge>> fitted(graph_.borders.size());
    parallel_for(
        count(fitted),
        [&](int b) {
          if (!vertices_.collapsed[b]) fitted[b] = edge_along(b);
        },
        4);
    brep_.vertices = vertices_.points;
    for (int b = 0; b < count(fitted); ++b) {
      const Border& border = graph_.borders[b];
      edge_of_border_.push_back(fitted[b] ? count(brep_.edges) : -1);
      if (!fitted[b]) {
        if (!vertices_.collapsed[b])
          result_.faults.push_back({Fault::kBorder, b, border.points[border.points.size() / 2]});
        continue;
      }
      std::array<int, 2> ends = {count(brep_.vertices), count(brep_.vertices)};
      if (border.is_closed())
        brep_.vertices.push_back(fitted[b]->start);
      else
        ends = {vertices_.of_corner[border.corners[0]], vertices_.of_corner[border.corners[1]]};
      brep_.edges.push_back({ends, std::move(fitted[b]->curve), fitted[b]->sharp});
      normals_.push_back(std::move(fitted[b]->normal));
      border_of_edge_.push_back(b);
    }
  }

  void fault_in(int region) {
    result_.faults.push_back({Fault::kOutline, region, plan_.position(graph_.regions[region][0])});
  }

  void add_faces() {
    brep_.faces.resize(graph_.regions.size());
    for (int region = 0; region < count(graph_.regions); ++region) {
      for (const brep::Loop& borders : graph_.loops[region]) {
        brep::Loop loop;
        for (const auto& [border, forward] : borders)
          if (edge_of_border_[border] >= 0) loop.push_back({edge_of_border_[border], forward});
        if (!loop.empty()) brep_.faces[region].loops.push_back(std::move(loop));
      }
      if (brep_.faces[region].loops.empty() && !graph_.loops[region].empty()) fault_in(region);
    }
    if (!result_.faults.empty()) return;
    parallel_for(
        count(brep_.faces), [&](int region) { add_surface(region); }, 1);
  }

  /// The point of a region's borders that is farthest from its edge.
  Vec3 worst_stray(int region) const {
    constexpr int kSteps = 32;
    double worst = -1;
    Vec3 place = plan_.position(graph_.regions[region][0]);
    for (const brep::Loop& loop : graph_.loops[region]) {
      for (const auto& [border, forward] : loop) {
        if (edge_of_border_[border] < 0) continue;
        const brep::Edge& edge = brep_.edges[edge_of_border_[border]];
        for (const Vec3& point : brep::points_along(brep::path_of(brep_, edge), kSteps)) {
          const Vec3 home = brep::nearest_on(graph_.borders[border].points, point);
          if ((home - point).norm() <= worst) continue;
          worst = (home - point).norm();
          place = home;
        }
      }
    }
    return place;
  }

  /// Gives the faces that could not be cut.
  Flags cut_seams() {
    Flags uncut(brep_.faces.size());
    for (int region = 0; region < count(uncut); ++region) {
      uncut[region] = !brep::cut_seam(brep_, region);
      if (uncut[region]) result_.faults.push_back({Fault::kSeam, region, worst_stray(region)});
    }
    return uncut;
  }

  void add_surface(int region) {
    brep::Face& face = brep_.faces[region];
    if (const Primitive* primitive = plan_.primitive(plan_.labels[graph_.regions[region][0]])) {
      face.surface = *primitive;
      return;
    }
    std::vector<Hem> hems;
    for (const brep::Loop& loop : face.loops)
      for (const brep::EdgeUse& use : loop)
        hems.push_back({brep::path_of(brep_, brep_.edges[use.edge]), normals_[use.edge]});
    face.surface =
        fit_spline_face(plan_, graph_.regions[region], hems, goals_.accuracy, goals_.gap / 2)
            .geometry();
  }

  /// The short border that lies between two edges that cross, in their loop.
  std::optional<int> reversed_between(const brep::Flaw& flaw) const {
    for (const brep::Loop& loop : brep_.faces[flaw.face].loops) {
      for (int k = 0; count(loop) > 3 && k < count(loop); ++k) {
        const int edge = loop[(k + 1) % count(loop)].edge;
        const std::array beside = {loop[k].edge, loop[(k + 2) % count(loop)].edge};
        if (std::is_permutation(beside.begin(), beside.end(), flaw.edges.begin()) &&
            edge < count(border_of_edge_) &&
            may_be_a_point(graph_.borders[border_of_edge_[edge]], plan_.spacing))
          return border_of_edge_[edge];
      }
    }
    return {};
  }

  void check() {
    const Flags uncut = cut_seams();
    const brep::Verdict verdict = brep::check(brep_, goals_.gap);
    for (const brep::Flaw& flaw : verdict.flaws) {
      if (uncut[flaw.face]) continue;
      const std::optional<int> border = reversed_between(flaw);
      result_.faults.push_back(
          {border ? Fault::kReversed : Fault::kOutline, border.value_or(flaw.face), flaw.place});
      const auto [a, b] = flaw.edges;
      if (flaw.rule == brep::Flaw::kLoopsDoNotCross && a != b &&
          std::max(a, b) < count(border_of_edge_))
        result_.faults.back().crossing = {border_of_edge_[a], border_of_edge_[b]};
    }
    if (!result_.faults.empty()) return;
    brep_.gap = verdict.gap;
    brep::put_outer_loops_first(brep_);
    for (brep::Face& face : brep_.faces) brep::find_vertex_feet(brep_, face);
  }

  const LabelledMesh& plan_;
  AssemblyGoals goals_;
  Assembly result_;
  const BorderGraph& graph_ = result_.graph;
  brep::Brep& brep_ = result_.brep;
  Flags tangent_;
  PlacedVertices vertices_;
  std::vector<int> edge_of_border_, border_of_edge_;
  std::vector<brep::Path> normals_;  // For each edge.
};

}  // namespace

Assembly assemble(const LabelledMesh& plan, const AssemblyGoals& goals) {
  return Assembler(plan, goals).run();
}

}  // namespace alphasolid::cad
