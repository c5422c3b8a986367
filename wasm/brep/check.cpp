#include "brep/check.h"

#include <utility>
#include "brep/domain.h"
#include "geometry/parallel.h"
#include "measure/size.h"

namespace alphasolid::brep {
namespace {

/// In diameters: of the polylines that stand for the edges.
constexpr double kCheckAccuracy = 1e-5;

using Polylines = std::vector<std::vector<Vec3>>;

/// With ever closer points towards the ends. An edge that leaves a cusp on the wrong side of its
/// neighbour crosses back within one step.
Polylines fine_polylines(const Brep& brep) {
  constexpr int kHalvings = 6;
  Polylines polylines = edge_polylines(brep, kCheckAccuracy);
  for (int e = 0; e < count(polylines); ++e) {
    if (std::holds_alternative<Line>(brep.edges[e].curve)) continue;
    const Path path = path_of(brep, brep.edges[e]);
    const std::vector<double> places = polyline_places(path, kCheckAccuracy);
    double first = std::min(places[1], 0.5), last = std::min(1 - places[places.size() - 2], 0.5);
    for (int halving = 0; halving < kHalvings; ++halving) {
      polylines[e].insert(polylines[e].begin() + 1, path(first /= 2));
      polylines[e].insert(polylines[e].end() - 1, path(1 - (last /= 2)));
    }
  }
  return polylines;
}

void check_uses(const Brep& brep, Verdict& verdict) {
  Flags may_be_open(brep.faces.size(), 1);
  for (const Body& body : brep.bodies) {
    for (const int face : body.outer) may_be_open[face] = 0;
    for (const Shell& cavity : body.cavities)
      for (const int face : cavity) may_be_open[face] = 0;
  }
  std::vector<std::array<int, 2>> uses(brep.edges.size());
  for (const Face& face : brep.faces)
    for (const Loop& loop : face.loops)
      for (const auto& [edge, forward] : loop) ++uses[edge][forward ? 0 : 1];
  for (int face = 0; face < count(brep.faces); ++face) {
    for (const Loop& loop : brep.faces[face].loops) {
      for (int k = 0; k < count(loop); ++k) {
        const auto [edge, forward] = loop[k];
        const auto [onward, onward_forward] = loop[(k + 1) % count(loop)];
        const int end = brep.edges[edge].vertices[forward ? 1 : 0];
        const auto [along, against] = uses[edge];
        if ((along != 1 || against != 1) && (along + against != 1 || !may_be_open[face]))
          verdict.flaws.push_back(
              {Flaw::kEdgeUsedOnceEachWay, face, {edge, edge}, brep.vertices[end]});
        if (end != brep.edges[onward].vertices[onward_forward ? 0 : 1])
          verdict.flaws.push_back({Flaw::kLoopCloses, face, {edge, onward}, brep.vertices[end]});
      }
    }
  }
}

void check_gaps(const Brep& brep, int face, const Polylines& polylines, double limit,
                Verdict& verdict) {
  constexpr int kLeastSteps = 8;
  const FaceSurface surface(brep.faces[face]);
  for (const Loop& loop : brep.faces[face].loops) {
    for (const EdgeUse& use : loop) {
      const std::vector<Vec3> points = points_along(path_of(brep, brep.edges[use.edge]),
                                                    kLeastSteps + 2 * count(polylines[use.edge]));
      double worst = 0;
      Vec3 place = points[0];
      const auto note = [&](double gap, const Vec3& point) {
        if (gap <= worst) return;
        worst = std::isnan(gap) ? 1 : gap;
        place = point;
      };
      note((points.front() - polylines[use.edge].front()).norm(), points.front());
      note((points.back() - polylines[use.edge].back()).norm(), points.back());
      // As a CAD program measures it: to the place that has the point's parameters.
      for (const Vec3& point : points)
        note(surface.primitive() != nullptr
                 ? std::abs(surface.offset(point).distance)
                 : (surface.at(surface.parameters(point)).position - point).norm(),
             point);
      verdict.gap = std::max(verdict.gap, worst);
      if (worst > limit)
        verdict.flaws.push_back({Flaw::kEdgeOnFace, face, {use.edge, use.edge}, place});
    }
  }
}

/// A vertex that touches another edge of its face is as bad as a crossing.
void check_touches(const Brep& brep, int face, const Polylines& polylines, Verdict& verdict) {
  constexpr double kTouch = 1e-4;
  Loop uses;
  for (const Loop& loop : brep.faces[face].loops) uses.insert(uses.end(), loop.begin(), loop.end());
  for (const EdgeUse& passing : uses) {
    const std::vector<Vec3>& line = polylines[passing.edge];
    const Box box = bounds(line);
    for (const auto& [edge, forward] : uses) {
      const int vertex = brep.edges[edge].vertices[forward ? 0 : 1];
      const Vec3& point = brep.vertices[vertex];
      const std::array<int, 2>& ends = brep.edges[passing.edge].vertices;
      if (vertex == ends[0] || vertex == ends[1] || box.exteriorDistance(point) > kTouch) continue;
      if ((nearest_on(line, point) - point).norm() < kTouch)
        verdict.flaws.push_back({Flaw::kLoopsDoNotCross, face, {edge, passing.edge}, point});
    }
  }
}

void check_cusps(const Brep& brep, int face, Verdict& verdict) {
  constexpr double kExact = 1e-6, kOpen = radians(0.5), kNudge = 1e-4;
  const auto leaving = [&](int edge, bool from_start) -> Vec3 {
    const Path path = path_of(brep, brep.edges[edge]);
    const double end = from_start ? 0 : 1, step = from_start ? kNudge : -kNudge;
    return 4 * path(end + step) - path(end + 2 * step) - 3 * path(end);
  };
  for (const Loop& loop : brep.faces[face].loops) {
    for (int k = 0; k < count(loop); ++k) {
      const EdgeUse &before = loop[k], &after = loop[(k + 1) % count(loop)];
      const double angle =
          angle_between(leaving(before.edge, !before.forward), leaving(after.edge, after.forward));
      if (angle > kExact && angle < kOpen)
        verdict.flaws.push_back(
            {Flaw::kCuspsAreExact,
             face,
             {before.edge, after.edge},
             brep.vertices[brep.edges[after.edge].vertices[after.forward ? 0 : 1]]});
    }
  }
}

void check_outline(const Brep& brep, int face, const Polylines& polylines, Verdict& verdict) {
  const Domain domain(brep.faces[face], polylines);
  const int first = brep.faces[face].loops[0][0].edge;
  if (!domain.closes()) {
    verdict.flaws.push_back({Flaw::kLoopCloses, face, {first, first}, polylines[first][0]});
    return;
  }
  int misplaced = -1;
  for (const auto& [a, b] : domain.outline().tangles()) {
    const bool crossing = a.from != b.from;
    if (!crossing && std::exchange(misplaced, a.loop) == a.loop) continue;
    using Line2 = Eigen::Hyperplane<double, 2>;
    const Vec2 place =
        crossing ? Line2::Through(a.from, a.to).intersection(Line2::Through(b.from, b.to)) : a.from;
    verdict.flaws.push_back({crossing ? Flaw::kLoopsDoNotCross : Flaw::kLoopsNest,
                             face,
                             {a.edge, b.edge},
                             domain.at(place).position});
  }
}

}  // namespace

Verdict check(const Brep& brep, double gap) {
  const Polylines polylines = fine_polylines(brep);
  std::vector<Verdict> of_faces(brep.faces.size());
  const auto check_face = [&](int face) {
    check_gaps(brep, face, polylines, gap, of_faces[face]);
    check_cusps(brep, face, of_faces[face]);
    check_touches(brep, face, polylines, of_faces[face]);
    check_outline(brep, face, polylines, of_faces[face]);
  };
  parallel_for(count(of_faces), check_face, 2);
  Verdict verdict;
  check_uses(brep, verdict);
  for (const auto& [flaws, widest] : of_faces) {
    verdict.flaws.insert(verdict.flaws.end(), flaws.begin(), flaws.end());
    verdict.gap = std::max(verdict.gap, widest);
  }
  return verdict;
}

double largest_kink(const Brep& brep) {
  constexpr int kSteps = 16;
  std::vector<std::vector<Vec3>> normals(
      brep.edges.size());  // Of the first face that has the edge.
  double largest = 0;
  for (const Face& face : brep.faces) {
    const FaceSurface surface(face);
    for (const Loop& loop : face.loops) {
      for (const EdgeUse& use : loop) {
        if (brep.edges[use.edge].sharp) continue;
        const Path path = path_of(brep, brep.edges[use.edge]);
        for (int k = 0; k < kSteps; ++k) {
          const Vec3 normal = surface.offset(path((k + 0.5) / kSteps)).normal;
          if (count(normals[use.edge]) == k) normals[use.edge].push_back(normal);
          largest = std::max(largest, angle_between(normal, normals[use.edge][k]));
        }
      }
    }
  }
  return largest;
}

}  // namespace alphasolid::brep
