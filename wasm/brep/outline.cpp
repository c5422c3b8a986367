#include "brep/outline.h"

#include <algorithm>

namespace alphasolid::brep {
namespace {

using Segment = std::array<Vec2, 2>;

double cross(const Vec2& a, const Vec2& b) { return a.x() * b.y() - a.y() * b.x(); }

bool straddles(const Segment& a, const Segment& b) {
  constexpr double kOnLine = 1e-24;  // Pieces of one straight edge lie on either side by rounding.
  return cross(a[1] - a[0], b[0] - a[0]) * cross(a[1] - a[0], b[1] - a[0]) < -kOnLine;
}

/// Sweeps along x.
bool any_cross(std::vector<Segment> segments) {
  for (Segment& segment : segments)
    if (segment[0].x() > segment[1].x()) std::swap(segment[0], segment[1]);
  std::sort(segments.begin(), segments.end(),
            [](const Segment& a, const Segment& b) { return a[0].x() < b[0].x(); });
  for (auto a = segments.begin(); a != segments.end(); ++a)
    for (auto b = a + 1; b != segments.end() && (*b)[0].x() <= (*a)[1].x(); ++b)
      if (straddles(*a, *b) && straddles(*b, *a)) return true;
  return false;
}

}  // namespace

bool arrange_loops(std::vector<Loop>& loops, const HeightField& face,
                   const std::vector<EdgeCurve>& curves) {
  std::vector<Segment> segments;
  int outer_loops = 0;
  for (Loop& loop : loops) {
    double area = 0;
    for (const auto& [edge, forward] : loop) {
      const std::vector<Vec3>& points = curves[edge].points;
      for (int k = 1; k < count(points); ++k) {
        segments.push_back({face.flatten(points[k - 1]), face.flatten(points[k])});
        area += (forward ? 1 : -1) * cross(segments.back()[0], segments.back()[1]);
      }
    }
    if (area <= 0) continue;
    ++outer_loops;
    loop.swap(loops.front());
  }
  return outer_loops == 1 && !any_cross(std::move(segments));
}

}  // namespace alphasolid::brep
