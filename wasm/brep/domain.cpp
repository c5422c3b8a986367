#include "brep/domain.h"

#include <algorithm>

namespace alphasolid::brep {
namespace {

Eigen::AlignedBox2d box_of(const std::vector<Domain::Node>& loop) {
  Eigen::AlignedBox2d box;
  for (const Domain::Node& node : loop) box.extend(node.place);
  return box;
}

bool is_pole(const Primitive& surface, const Vec3& point) {
  constexpr double kOnAxis = 1e-7;
  return surface.kind != Kind::kPlane && (point - surface.onto_axis(point)).norm() < kOnAxis;
}

}  // namespace

Domain::Domain(const Face& face, const std::vector<std::vector<Vec3>>& polylines) : surface_(face) {
  for (const Loop& loop : face.loops) loops_.push_back(unrolled(loop, polylines));
  gather_loops();
  find_scale();
  for (std::vector<Node>& loop : loops_)
    for (Node& node : loop) node.place.array() *= scale_.array();
}

std::vector<Domain::Node> Domain::unrolled(const Loop& loop,
                                           const std::vector<std::vector<Vec3>>& polylines) {
  std::vector<Node> nodes;
  for (const auto& [edge, forward] : loop) {
    const int last = count(polylines[edge]) - 1;
    for (int k = 0; k < last; ++k) {
      const int index = forward ? k : last - k;
      nodes.push_back({surface_.parameters(polylines[edge][index]), edge, index});
    }
  }
  const Primitive* primitive = surface_.primitive();
  if (primitive == nullptr) return nodes;
  const auto at_pole = [&](const Node& node) {
    return is_pole(*primitive, polylines[node.edge][node.index]);
  };
  const auto start = std::find_if_not(nodes.begin(), nodes.end(), at_pole);
  if (start == nodes.end()) return nodes;
  std::rotate(nodes.begin(), start, nodes.end());
  nodes.push_back(nodes[0]);

  std::vector<Node> flat = {nodes[0]};
  for (int k = 1; k < count(nodes); ++k) {
    Node node = nodes[k];
    const Vec2 before = flat.back().place;
    for (int side = 0; side < 2; ++side)
      if (primitive->is_periodic(side))
        node.place[side] = before[side] + wrapped(node.place[side] - before[side]);
    if (at_pole(node)) {
      // It stays there while it turns, the way that keeps the face on its left.
      constexpr double kNoTurn = 1e-3;
      const int way = node.place.y() > before.y() ? -primitive->sense : primitive->sense;
      const double turn = wrapped(way * (nodes[k + 1].place.x() - before.x()));
      node.place.x() = before.x();
      flat.push_back(node);
      node.place.x() += way * (turn > kNoTurn ? turn : turn + 2 * kPi);
    }
    flat.push_back(node);
  }
  closes_ = closes_ && (flat.back().place - flat.front().place).norm() < 1;
  flat.pop_back();
  return flat;
}

/// Into the same period as the largest.
void Domain::gather_loops() {
  if (surface_.primitive() == nullptr) return;
  Eigen::AlignedBox2d largest = box_of(loops_[0]);
  for (const std::vector<Node>& loop : loops_)
    if (box_of(loop).volume() > largest.volume()) largest = box_of(loop);
  for (std::vector<Node>& loop : loops_) {
    const Vec2 apart = box_of(loop).center() - largest.center();
    for (int side = 0; side < 2; ++side)
      if (surface_.primitive()->is_periodic(side))
        for (Node& node : loop) node.place[side] -= apart[side] - wrapped(apart[side]);
  }
}

void Domain::find_scale() {
  constexpr double kNudge = 1e-4;
  const Vec2 middle = box_of(loops_[0]).center();
  for (int side = 0; side < 2; ++side) {
    const Vec3 step =
        surface_.at(middle + kNudge * Vec2::Unit(side)).position - surface_.at(middle).position;
    scale_[side] = std::max(step.norm() / kNudge, kNudge);
  }
  const Primitive* primitive = surface_.primitive();
  if (primitive == nullptr) return;
  // Triangles may be long in the direction in which the surface is straight.
  constexpr double kAlongRulings = 0.2;
  if (primitive->kind == Kind::kCylinder || primitive->kind == Kind::kCone)
    scale_.y() *= kAlongRulings;
  scale_.x() *= primitive->sense;
}

Outline Domain::outline() const {
  std::vector<Outline::Segment> segments;
  for (int loop = 0; loop < count(loops_); ++loop) {
    const std::vector<Node>& nodes = loops_[loop];
    for (int k = 0; k < count(nodes); ++k)
      segments.push_back(
          {nodes[k].place, nodes[(k + 1) % count(nodes)].place, loop, nodes[k].edge});
  }
  return Outline(std::move(segments));
}

}  // namespace alphasolid::brep
