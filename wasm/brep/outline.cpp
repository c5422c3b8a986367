#include "brep/outline.h"

#include <algorithm>
#include <utility>

namespace alphasolid::brep {
namespace {

/// Twice the triangle's area, positive if it runs anticlockwise.
double turn(const Vec2& a, const Vec2& b, const Vec2& c) {
  return (b - a).x() * (c - a).y() - (b - a).y() * (c - a).x();
}

}  // namespace

Outline::Outline(const Vec3& axis, const std::vector<Loop>& loops, const PointsOfEdge& points_of)
    : areas_(loops.size()) {
  flatten_ << axis.unitOrthogonal().transpose(), axis.cross(axis.unitOrthogonal()).transpose();
  for (int loop = 0; loop < count(loops); ++loop) {
    for (const auto& [edge, forward] : loops[loop]) {
      const std::span<const Vec3> points = points_of(edge);
      for (int k = 1; k < count(points); ++k) {
        const Vec2 from = flatten_ * points[forward ? k - 1 : k],
                   to = flatten_ * points[forward ? k : k - 1];
        segments_.push_back({from, to, loop, edge});
        areas_[loop] += turn(Vec2::Zero(), from, to);
      }
    }
  }
}

Outline::Outline(std::vector<Segment> segments)
    : segments_(std::move(segments)), areas_(segments_.back().loop + 1) {
  for (const auto& [from, to, loop, edge] : segments_) areas_[loop] += turn(Vec2::Zero(), from, to);
}

int Outline::winding(const Vec2& point, int ignored_loop) const {
  int sum = 0;
  for (const auto& [from, to, loop, edge] : segments_) {
    const bool rises = to.y() > point.y();
    if (rises != (from.y() > point.y()) && loop != ignored_loop &&
        rises == (turn(from, to, point) > 0))
      sum += rises ? 1 : -1;
  }
  return sum;
}

bool Outline::contains(const Vec3& point) const { return contains(Vec2(flatten_ * point)); }

int Outline::outer_loop() const {
  return static_cast<int>(std::max_element(areas_.begin(), areas_.end()) - areas_.begin());
}

std::vector<std::array<Outline::Segment, 2>> Outline::tangles() const {
  constexpr double kNoArea = 1e-12;  // Pieces of one straight edge lie to either side by rounding.
  std::vector<std::array<Segment, 2>> found;
  const int outer = outer_loop();
  int loop = -1;
  bool misplaced = false;
  for (const Segment& segment : segments_) {
    if (std::exchange(loop, segment.loop) != segment.loop)
      misplaced = loop == outer ? areas_[loop] < kNoArea
                                : areas_[loop] > -kNoArea || winding(segment.from, loop) != 1;
    if (misplaced) found.push_back({segment, segment});
  }

  const auto straddles = [](const Segment& a, const Segment& b) {
    return turn(a.from, a.to, b.from) * turn(a.from, a.to, b.to) < -square(kNoArea);
  };
  const auto left = [](const Segment& s) { return std::min(s.from.x(), s.to.x()); };
  std::vector<Segment> swept = segments_;
  std::sort(swept.begin(), swept.end(),
            [&](const Segment& a, const Segment& b) { return left(a) < left(b); });
  for (auto a = swept.begin(); a != swept.end(); ++a)
    for (auto b = a + 1; b != swept.end() && left(*b) <= std::max(a->from.x(), a->to.x()); ++b)
      if (straddles(*a, *b) && straddles(*b, *a)) found.push_back({*a, *b});
  return found;
}

std::vector<int> Outline::tangled_edges() const {
  std::vector<int> edges;
  for (const auto& [a, b] : tangles()) edges.insert(edges.end(), {a.edge, b.edge});
  std::sort(edges.begin(), edges.end());
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

}  // namespace alphasolid::brep
