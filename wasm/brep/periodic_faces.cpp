#include "brep/periodic_faces.h"

#include <algorithm>
#include <utility>

#include "brep/domain.h"

namespace alphasolid::brep {
namespace {

constexpr double kAccuracy = 1e-4;  // Of the polylines that stand for edges, in diameters.
constexpr double kSameAngle = 1e-6;

void split_edge(Brep& brep, int index, double t) {
  constexpr double kSplineAccuracy = 1e-7;
  const Path path = path_of(brep, brep.edges[index]);
  const int vertex = count(brep.vertices), fresh = count(brep.edges);
  brep.vertices.push_back(path(t));
  brep.edges.push_back(Edge(brep.edges[index]));
  const auto keep = [&](Edge& edge, double from, double to) {
    if (auto* conic = std::get_if<Conic>(&edge.curve)) {
      conic->from += from * conic->sweep;
      conic->sweep *= to - from;
    } else if (auto* spline = std::get_if<SplineCurve>(&edge.curve)) {
      const int spans = 1 + static_cast<int>((to - from) * count(spline->knots));
      *spline = Curve::following([&](double s) { return path(from + s * (to - from)); },
                                 Knots(spans), kSplineAccuracy)
                    .geometry();
    }
  };
  keep(brep.edges[index], 0, t);
  keep(brep.edges[fresh], t, 1);
  brep.edges[index].vertices[1] = brep.edges[fresh].vertices[0] = vertex;
  for (Face& face : brep.faces) {
    for (Loop& loop : face.loops) {
      for (int k = count(loop) - 1; k >= 0; --k)
        if (const auto [edge, forward] = loop[k]; edge == index)
          loop.insert(loop.begin() + k + (forward ? 1 : 0), {fresh, forward});
    }
  }
}

class SeamCutter {
 public:
  SeamCutter(Brep& brep, int face)
      : brep_(brep),
        loops_(brep.faces[face].loops),
        surface_(std::get<Primitive>(brep.faces[face].surface)) {
    for (const Loop& loop : loops_) {
      std::vector<Vec3>& polygon = polygons_.emplace_back();
      for (const auto& [edge, forward] : loop) {
        const Path path = path_of(brep, brep.edges[edge]);
        std::vector<double> places = polyline_places(path, kAccuracy);
        if (!forward) std::reverse(places.begin(), places.end());
        for (const double t : places) polygon.push_back(path(t));
      }
    }
  }

  bool run() {
    if (loops_.empty()) return cut_whole();
    if (surface_.kind == Kind::kSphere) place_poles();
    for (side_ = 0; side_ < 2 && surface_.is_periodic(side_); ++side_) {
      for (int loop = 0; loop < count(loops_); ++loop) {
        const int way = winding(polygons_[loop]) * surface_.sense * (side_ == 0 ? 1 : -1);
        if (way == 0) continue;
        if (std::exchange(rims_[way > 0 ? 0 : 1], loop) >= 0) return false;
      }
      if (rims_[0] >= 0 || rims_[1] >= 0) break;
    }
    if (side_ != 0) turn_away();
    return (rims_[0] < 0 && rims_[1] < 0) || cut();
  }

 private:
  double angle(const Vec3& point) const { return surface_.parameters(point)[side_]; }
  bool lies_at(const Vec3& point, double at) const {
    return std::abs(wrapped(angle(point) - at)) < kSameAngle;
  }
  int start_of(const EdgeUse& use) const {
    return brep_.edges[use.edge].vertices[use.forward ? 0 : 1];
  }
  Vec3 outward(double u) const {
    return std::cos(u) * surface_.reference + std::sin(u) * surface_.axis.cross(surface_.reference);
  }

  int winding(const std::vector<Vec3>& polygon) const {
    double turn = 0;
    for (int k = 1; k < count(polygon); ++k)
      turn += wrapped(angle(polygon[k]) - angle(polygon[k - 1]));
    return static_cast<int>(std::lround(turn / (2 * kPi)));
  }

  /// Off a small face. Otherwise on the axis of its widest loop.
  void place_poles() {
    constexpr double kInHemisphere = 0.1;  // A cosine.
    Vec3 middle = Vec3::Zero(), widest = Vec3::Zero();
    for (const std::vector<Vec3>& polygon : polygons_) {
      Vec3 area = Vec3::Zero();
      for (int k = 1; k < count(polygon); ++k)
        area += surface_.sense * area_normal(surface_.origin, polygon[k - 1], polygon[k]);
      middle += area;
      if (area.norm() > widest.norm()) widest = area;
    }
    bool small = loops_[0].size() > 1;
    for (const std::vector<Vec3>& polygon : polygons_)
      for (const Vec3& point : polygon)
        small = small && (point - surface_.origin).dot(middle.normalized()) >
                             kInHemisphere * surface_.radius;
    surface_.axis = small ? middle.unitOrthogonal() : widest.normalized();
    surface_.reference = surface_.axis.unitOrthogonal();
  }

  /// So that u is zero opposite the middle of the face.
  void turn_away() {
    double low = 0, high = 0;
    for (const std::vector<Vec3>& polygon : polygons_) {
      double u = surface_.parameters(polygon[0]).x(), least = u, most = u;
      for (const Vec3& point : polygon) {
        u += wrapped(surface_.parameters(point).x() - u);
        least = std::min(least, u);
        most = std::max(most, u);
      }
      if (most - least > high - low) std::tie(low, high) = std::pair(least, most);
    }
    surface_.reference = -outward((low + high) / 2);
  }

  bool crosses(const Vec3& from, const Vec3& to, double at) const {
    const double before = wrapped(angle(from) - at), after = wrapped(angle(to) - at);
    return (before < 0) != (after < 0) && std::abs(after - before) < kPi;
  }

  /// Of a seam at this angle: how few holes it crosses, how many vertices it meets, and how
  /// clear it keeps of the others.
  double merit(double at) const {
    constexpr double kBeside = 0.01, kClear = 0.3;
    double met = 0, clearance = kClear;
    int holes = 0;
    for (int loop = 0; loop < count(loops_); ++loop) {
      const bool is_rim = loop == rims_[0] || loop == rims_[1];
      const std::vector<Vec3>& polygon = polygons_[loop];
      const auto crossings = [&](double near) {
        int number = 0;
        for (int k = 1; k < count(polygon); ++k)
          number += crosses(polygon[k - 1], polygon[k], near) ? 1 : 0;
        return number;
      };
      const int crossed = crossings(at - kBeside);
      if (crossed != crossings(at + kBeside) || crossed > (is_rim ? 1 : 2)) return 0;
      holes += crossed / 2;
      int on_seam = 0;
      for (const EdgeUse& use : loops_[loop]) {
        const double off = std::abs(wrapped(angle(brep_.vertices[start_of(use)]) - at));
        if (off < kSameAngle && ++on_seam == 1) continue;
        clearance = std::min(clearance, off);
      }
      met += on_seam;
    }
    return clearance < kBeside ? 0 : (1 + met) * (kClear + clearance) / (1 + 10 * holes);
  }

  std::optional<double> best_angle() const {
    constexpr int kEvenAngles = 72;
    std::vector<double> angles;
    for (const int rim : rims_)
      for (int k = 0; rim >= 0 && k < count(loops_[rim]); ++k)
        angles.push_back(angle(brep_.vertices[start_of(loops_[rim][k])]));
    for (int k = 0; k < kEvenAngles; ++k) angles.push_back(2 * kPi * k / kEvenAngles);
    std::pair<double, double> best = {0, 0};
    for (const double at : angles) best = std::max(best, {merit(at), at});
    return best.first > 0 ? std::optional(best.second) : std::nullopt;
  }

  /// Splits an edge that crosses this angle between its vertices. False if none does.
  bool split_at(const Loop& loop, double at) {
    constexpr int kHalvings = 50;
    for (const EdgeUse& use : loop) {
      const Path path = path_of(brep_, brep_.edges[use.edge]);
      const std::vector<double> places = polyline_places(path, kAccuracy);
      for (int k = 1; k < count(places); ++k) {
        double low = places[k - 1], high = places[k];
        const bool at_vertex =
            (low == 0 && lies_at(path(0), at)) || (high == 1 && lies_at(path(1), at));
        if (at_vertex || !crosses(path(low), path(high), at)) continue;
        for (int step = 0; step < kHalvings; ++step) {
          const double middle = (low + high) / 2;
          (crosses(path(low), path(middle), at) ? high : low) = middle;
        }
        split_edge(brep_, use.edge, low);
        return true;
      }
    }
    return false;
  }

  /// Where the seam meets a loop.
  struct Stop {
    int vertex;
    int loop = -1;  // None at a pole.
    int use = 0;    // The one that starts there.
  };

  /// From the low end to the high. Empty unless they pair up.
  std::vector<Stop> stops_at(double at) {
    std::vector<Stop> stops;
    for (int loop = 0; loop < count(loops_); ++loop) {
      if (split_at(loops_[loop], at)) split_at(loops_[loop], at);
      for (int use = 0; use < count(loops_[loop]); ++use)
        if (const int vertex = start_of(loops_[loop][use]); lies_at(brep_.vertices[vertex], at))
          stops.push_back({vertex, loop, use});
    }
    const auto height = [&](const Stop& stop) {
      return surface_.parameters(brep_.vertices[stop.vertex])[1 - side_];
    };
    std::sort(stops.begin(), stops.end(),
              [&](const Stop& a, const Stop& b) { return height(a) < height(b); });
    if (surface_.is_periodic(1 - side_))
      std::rotate(stops.begin(),
                  std::find_if(stops.begin(), stops.end(),
                               [&](const Stop& stop) { return stop.loop == rims_[0]; }),
                  stops.end());
    if (rims_[0] < 0) stops.insert(stops.begin(), {add_pole(0)});
    if (rims_[1] < 0) stops.push_back({add_pole(1)});
    bool paired = stops.size() % 2 == 0 && !stops.empty() && stops.front().loop == rims_[0] &&
                  stops.back().loop == rims_[1] && stops.front().vertex >= 0 &&
                  stops.back().vertex >= 0;
    for (int k = 2; paired && k < count(stops); k += 2) paired = stops[k].loop == stops[k - 1].loop;
    return paired ? stops : std::vector<Stop>();
  }

  /// Adds the uses of a loop from one stop round to another, or to itself.
  void walk(const Stop& from, const Stop& to, Loop& joined) const {
    if (from.loop < 0) return;
    const Loop& loop = loops_[from.loop];
    int use = from.use;
    do {
      joined.push_back(loop[use]);
      use = (use + 1) % count(loop);
    } while (use != to.use);
  }

  /// The vertex that closes the face at an end that has no rim.
  int add_pole(int end) {
    const double way = end == 0 ? -1 : 1;
    double height = way * surface_.radius;
    if (surface_.kind == Kind::kCone) height = -surface_.radius / std::tan(surface_.angle);
    if (surface_.kind != Kind::kSphere && way * surface_.angle >= 0) return -1;
    brep_.vertices.emplace_back(surface_.origin + height * surface_.axis);
    return count(brep_.vertices) - 1;
  }

  /// Along the other parameter, the way that it rises.
  int add_seam(const std::array<int, 2>& ends) {
    Edge& seam = brep_.edges.emplace_back(Edge{ends, Line{}});
    if (surface_.kind == Kind::kSphere || surface_.kind == Kind::kTorus) {
      const Vec3& start = brep_.vertices[ends[0]];
      const Vec3 centre = side_ == 0 ? Vec3(surface_.origin + surface_.major * surface_.reference)
                                     : surface_.onto_axis(start);
      const double radius = side_ == 0 ? surface_.radius : (start - centre).norm();
      const double from = surface_.parameters(start)[1 - side_],
                   sweep = wrapped(surface_.parameters(brep_.vertices[ends[1]])[1 - side_] - from);
      seam.curve = Conic{centre, radius * surface_.reference,
                         radius * (side_ == 0 ? surface_.axis : outward(kPi / 2)), from,
                         sweep > 0 ? sweep : sweep + 2 * kPi};
    }
    return count(brep_.edges) - 1;
  }

  bool cut() {
    const std::optional<double> at = best_angle();
    if (!at) return false;
    const std::vector<Stop> stops = stops_at(*at);
    if (stops.empty()) return false;
    if (side_ == 0) surface_.reference = outward(*at);
    // Round the low rim, up one side of the seam and its holes, round the high rim, and down again.
    const int last = count(stops) - 1, first_seam = count(brep_.edges);
    Loop joined;
    for (int k = 0; k < last; k += 2) {
      walk(stops[std::max(k - 1, 0)], stops[k], joined);
      joined.push_back({add_seam({stops[k].vertex, stops[k + 1].vertex}), true});
    }
    for (int k = last; k > 0; k -= 2) {
      walk(stops[std::min(k + 1, last)], stops[k], joined);
      joined.push_back({first_seam + k / 2, false});
    }
    for (const Stop& stop : stops)
      if (stop.loop >= 0) loops_[stop.loop].clear();
    std::erase_if(loops_, [](const Loop& loop) { return loop.empty(); });
    loops_.insert(loops_.begin(), joined);
    return true;
  }

  /// A ball or a ring.
  bool cut_whole() {
    if (surface_.kind == Kind::kSphere) {
      const int seam = add_seam({add_pole(0), add_pole(1)});
      loops_ = {{{seam, true}, {seam, false}}};
    } else if (surface_.kind == Kind::kTorus) {
      const int vertex = count(brep_.vertices);
      brep_.vertices.push_back(surface_.at(Vec2::Zero()));
      const int meridian = add_seam({vertex, vertex});
      side_ = 1;
      const int equator = add_seam({vertex, vertex});
      const bool convex = surface_.sense > 0;
      loops_ = {{{equator, convex}, {meridian, true}, {equator, !convex}, {meridian, false}}};
    }
    return !loops_.empty();
  }

  Brep& brep_;
  std::vector<Loop>& loops_;
  Primitive& surface_;
  std::vector<std::vector<Vec3>>
      polygons_;                        // For each loop, with its first point again at the end.
  int side_ = 0;                        // The parameter that the rims go round in.
  std::array<int, 2> rims_ = {-1, -1};  // The loops at the low and the high end of the seam.
};

}  // namespace

bool cut_seam(Brep& brep, int face) {
  const auto* surface = std::get_if<Primitive>(&brep.faces[face].surface);
  if (surface == nullptr || surface->kind == Kind::kPlane) return !brep.faces[face].loops.empty();
  return SeamCutter(brep, face).run();
}

void put_outer_loops_first(Brep& brep) {
  const std::vector<std::vector<Vec3>> polylines = edge_polylines(brep, kAccuracy);
  for (Face& face : brep.faces)
    face.loops.front().swap(face.loops[Domain(face, polylines).outline().outer_loop()]);
}

}  // namespace alphasolid::brep
