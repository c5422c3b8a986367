#include "apatch/tiles.h"

#include <algorithm>

#include "apatch/crease.h"
#include "apatch/face_grid.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// A segment turns by at most this, which looks smooth; twice as much if it is too short to see.
constexpr double kTurnPerSegment = radians(7);
constexpr double kVisibleLength = 0.004;  // In diameters.
constexpr double kChordError = 0.06;      // In tolerances.
constexpr int kMostSegments = 24;
/// In tolerances: patches that are farther apart than this along a crease do not meet.
constexpr double kWidestGap = 0.05;
/// The cosine between a triangle and the surface's normal, below which it counts as folded, and
/// above which it needs no mending.
constexpr double kLeastAlignment = 0.35, kUprightAlignment = 0.98;
/// Where a singular vertex's normal is taken, as a share of the way to the incentre.
constexpr double kBesideVertex = 1e-3;

double alignment(const Tile& tile, const Triangle& triangle) {
  const TileNode &a = tile.nodes[triangle[0]], &b = tile.nodes[triangle[1]],
                 &c = tile.nodes[triangle[2]];
  return area_normal(a.position, b.position, c.position)
             .normalized()
             .dot(a.normal + b.normal + c.normal) /
         3;
}

bool have_one_shape(const Tile& a, const Tile& b) {
  return a.triangles == b.triangles &&
         std::equal(a.nodes.begin(), a.nodes.end(), b.nodes.begin(), b.nodes.end(),
                    [](const TileNode& p, const TileNode& q) { return p.position == q.position; });
}

/// An edge that halves a narrow corner leaves two slivers, which lean where the surface bends. The
/// other diagonal cuts the corner off instead.
void cut_narrow_corners(Tile& tile) {
  const int around = tile.segments[0] + tile.segments[1] + tile.segments[2];
  const auto on_segment = [&](int from) -> Triangle& {
    return *std::find_if(tile.triangles.begin(), tile.triangles.end(), [&](const Triangle& t) {
      return t[0] == from && t[1] == (from + 1) % around;
    });
  };
  for (int k = 0, corner = 0; k < 3; corner += tile.segments[k++]) {
    const int before = (corner + around - 1) % around;
    Triangle &first = on_segment(before), &second = on_segment(corner);
    if (std::min(tile.segments[k], tile.segments[(k + 2) % 3]) == 1 || first[2] != second[2])
      continue;
    const Triangle tip = {before, corner, corner + 1}, rest = {before, corner + 1, first[2]};
    const double worst = std::min(alignment(tile, first), alignment(tile, second));
    if (worst < std::min({kUprightAlignment, alignment(tile, tip), alignment(tile, rest)}))
      std::tie(first, second) = std::tie(tip, rest);
  }
}

}  // namespace

/// The steps of one update, in their order. Each may run on many faces or edges at once.
class Tiling::Pass {
 public:
  Pass(Tiling& tiling, const HalfEdgeMesh& mesh, const SimplicialHull& hull)
      : mesh_(mesh),
        hull_(hull),
        tolerance_(tiling.tolerance_),
        sides_(tiling.sides_),
        insides_(tiling.insides_) {}

  void find_corners(FaceId face) {
    insides_[face].broken = false;
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      const Vec3 at = Vec3::Unit(k);
      const Vec3 beside = at + kBesideVertex * (hull_.frame(face).incentre_weights - at);
      const Vec3 normal = hull_.is_singular(h) ? lift(face, beside, insides_[face].broken).normal
                                               : hull_.direction_at(face, at);
      sides_[h].corner = {mesh_.point(mesh_.from(h)), normal, at};
    }
  }

  void measure_edge(HalfEdgeId h) {
    const std::array halves = {h, other_half(h)};
    for (const HalfEdgeId half : halves) sides_[half].broken = false;
    const BorderPoint middle = border(h, 0.5);
    const Vec3 &start = corner(h).position, &end = corner(next(h)).position;
    double turn = 2 * angle_between(middle.position - start, end - middle.position);
    for (int s = 0; s < 2; ++s)
      turn = std::max(turn, angle_between(corner(halves[s]).normal, middle.normals[s]) +
                                angle_between(middle.normals[s], corner(next(halves[s])).normal));
    for (const HalfEdgeId half : halves)
      sides_[half].wanted_segments = segments_for(turn, (end - start).norm());
  }

  void measure_face(FaceId face) {
    const TileNode middle = lift(face, Vec3::Ones() / 3, insides_[face].broken);
    int most = 1;
    for (int k = 0; k < 3; ++k) {
      const Side& side = sides_[side_of(face, k)];
      most = std::max({most, side.wanted_segments,
                       segments_for(1.5 * angle_between(side.corner.normal, middle.normal),
                                    1.5 * (side.corner.position - middle.position).norm())});
    }
    insides_[face].segments = most;
  }

  void trace_edge(HalfEdgeId h) {
    const std::array halves = {h, other_half(h)};
    // A side that is far coarser than the grid inside would be stitched to it with slivers.
    int segments = sides_[h].wanted_segments;
    for (const HalfEdgeId half : halves)
      segments = std::max(segments, (insides_[face_of(half)].segments + 1) / 2);
    for (const HalfEdgeId half : halves) sides_[half].nodes.assign(segments, corner(half));
    for (int i = 1; i < segments; ++i) {
      const BorderPoint point = border(h, static_cast<double>(i) / segments);
      sides_[h].nodes[i] = {point.position, point.normals[0], point.weights[0]};
      if (halves[1] != h)
        sides_[halves[1]].nodes[segments - i] = {point.position, point.normals[1],
                                                 point.weights[1]};
    }
  }

  Tile lay_tile(FaceId face) const {
    Tile tile{.faulty = insides_[face].broken};
    for (int k = 0; k < 3; ++k) {
      const Side& side = sides_[side_of(face, k)];
      tile.segments[k] = count(side.nodes);
      tile.nodes.insert(tile.nodes.end(), side.nodes.begin(), side.nodes.end());
      tile.faulty = tile.faulty || side.broken;
    }
    FaceGrid grid(tile.segments, insides_[face].segments);
    tile.nodes.reserve(tile.nodes.size() + grid.inner_weights.size());
    for (const Vec3& weights : grid.inner_weights)
      tile.nodes.push_back(lift(face, trimmed(face, weights), tile.faulty));
    tile.triangles = std::move(grid.triangles);
    if (!grid.inner_weights.empty()) cut_narrow_corners(tile);
    for (const Triangle& triangle : tile.triangles)
      tile.faulty = tile.faulty || !(alignment(tile, triangle) > kLeastAlignment);
    for (const TileNode& node : tile.nodes) tile.box.extend(node.position);
    return tile;
  }

 private:
  const TileNode& corner(HalfEdgeId h) const { return sides_[h].corner; }
  HalfEdgeId other_half(HalfEdgeId h) const { return mesh_.on_boundary(h) ? h : mesh_.twin(h); }

  /// Where the lift fails the base face stands in, and is reported.
  TileNode lift(FaceId face, const Vec3& weights, bool& broken) const {
    if (const auto point = hull_.lift(face, weights))
      return {point->position, point->normal, weights};
    broken = true;
    return {point_at(hull_.frame(face).corners, weights), hull_.frame(face).normal, weights};
  }

  BorderPoint border(HalfEdgeId h, double t) {
    const auto point = border_point(mesh_, hull_, h, t);
    if (!point || point->gap > kWidestGap * tolerance_) sides_[h].broken = true;
    const HalfEdgeId other = other_half(h);
    return point.value_or(BorderPoint{mesh_.point(mesh_.from(h)) + t * mesh_.along(h),
                                      {corner(h).normal, corner(other).normal},
                                      {weights_along(h, t), weights_along(other, 1 - t)}});
  }

  int segments_for(double turn, double length) const {
    const double by_eye =
        std::clamp(length / kVisibleLength, turn / kTurnPerSegment / 2, turn / kTurnPerSegment);
    const double by_chord = std::sqrt(turn * length / (8 * kChordError * tolerance_));
    const double wanted = std::max(by_eye, by_chord);
    return wanted < kMostSegments ? 1 + static_cast<int>(wanted) : kMostSegments;
  }

  /// How far a crease has drawn the point at `t` off its side of the face.
  Vec3 trim_at(HalfEdgeId h, double t) const {
    const std::vector<TileNode>& nodes = sides_[h].nodes;
    const auto trim = [&](int i) -> Vec3 {
      if (i >= count(nodes)) return Vec3::Zero();
      return nodes[i].weights - weights_along(h, static_cast<double>(i) / count(nodes));
    };
    const int before = static_cast<int>(t * count(nodes));
    const double share = t * count(nodes) - before;
    return (1 - share) * trim(before) + share * trim(before + 1);
  }

  /// An inner point of the grid follows the creases, the more the nearer it is to them.
  Vec3 trimmed(FaceId face, const Vec3& weights) const {
    Vec3 moved = weights;
    for (int k = 0; k < 3; ++k) {
      const double near = weights[k] + weights[(k + 1) % 3];
      if (mesh_.sharp(side_of(face, k)))
        moved += square(near) * trim_at(side_of(face, k), weights[(k + 1) % 3] / near);
    }
    return moved;
  }

  const HalfEdgeMesh& mesh_;
  const SimplicialHull& hull_;
  double tolerance_;
  std::vector<Side>& sides_;
  std::vector<Inside>& insides_;
};

Flags Tiling::update(const HalfEdgeMesh& mesh, const SimplicialHull& hull, const Flags& changed) {
  sides_.resize(3 * mesh.face_slots());
  insides_.resize(mesh.face_slots());
  tiles_.resize(mesh.face_slots());
  // A lift can pass through the cells of the faces around.
  Flags laid = widened(mesh, changed);
  std::vector<FaceId> faces = mesh.faces();
  std::erase_if(faces, [&](FaceId f) { return !laid[f]; });
  std::vector<HalfEdgeId> edges = mesh.edges();
  std::erase_if(edges, [&](HalfEdgeId h) {
    return !laid[face_of(h)] && (mesh.on_boundary(h) || !laid[face_of(mesh.twin(h))]);
  });

  Pass pass(*this, mesh, hull);
  const auto for_each = [&](const auto& items, auto step) {
    parallel_for(
        count(items), [&](int i) { (pass.*step)(items[i]); }, 32);
  };
  for_each(faces, &Pass::find_corners);
  for_each(edges, &Pass::measure_edge);
  for_each(faces, &Pass::measure_face);
  for_each(edges, &Pass::trace_edge);

  for (const HalfEdgeId h : edges) {
    laid[face_of(h)] = true;
    if (!mesh.on_boundary(h)) laid[face_of(mesh.twin(h))] = true;
  }
  parallel_for(
      count(laid),
      [&](int f) {
        if (!laid[f] && !changed[f]) return;
        Tile tile = mesh.alive(FaceId(f)) ? pass.lay_tile(FaceId(f)) : Tile{};
        laid[f] = !have_one_shape(tile, tiles_[f]);
        tiles_[f] = std::move(tile);
      },
      16);
  return laid;
}

}  // namespace alphasolid
