#include "apatch/tessellate.h"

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
/// The cosine between a triangle and the surface's normal, below which it counts as folded.
constexpr double kLeastAlignment = 0.35;
/// Where a singular vertex's normal is taken, as a share of the way to the incentre.
constexpr double kBesideVertex = 1e-3;

struct Node {
  Vec3 position;
  Vec3 normal;
  Vec3 weights;
};

class Tessellator {
 public:
  Tessellator(const HalfEdgeMesh& mesh, const SimplicialHull& hull, double tolerance)
      : mesh_(mesh),
        hull_(hull),
        tolerance_(tolerance),
        edges_(mesh.edges()),
        faces_(mesh.faces()),
        corners_(3 * mesh.face_slots()),
        sides_(corners_.size()),
        segments_(corners_.size()),
        inner_segments_(mesh.face_slots()),
        broken_(corners_.size()) {}

  PatchMesh run() {
    parallel_for(
        count(faces_), [&](int i) { find_corners(faces_[i]); }, 64);
    parallel_for(
        count(edges_), [&](int i) { measure_edge(edges_[i]); }, 64);
    parallel_for(
        count(faces_), [&](int i) { measure_face(faces_[i]); }, 64);
    parallel_for(
        count(edges_), [&](int i) { trace_edge(edges_[i]); }, 32);

    PatchMesh result;
    const std::vector<std::vector<int>> side_vertices = number_borders(result.fine);
    std::vector<std::optional<FaceGrid>> grids(faces_.size());
    std::vector<std::vector<Node>> nodes(faces_.size());
    parallel_for(
        count(faces_),
        [&](int i) {
          const int h = side_of(faces_[i], 0);
          grids[i].emplace(std::array{segments_[h], segments_[h + 1], segments_[h + 2]},
                           inner_segments_[faces_[i]]);
          nodes[i] = lift_grid(faces_[i], *grids[i]);
        },
        16);
    for (int i = 0; i < count(faces_); ++i)
      add_face(faces_[i], *grids[i], nodes[i], side_vertices, result);
    return result;
  }

 private:
  /// Where the lift fails the base face stands in, and is reported.
  Node lift(FaceId face, const Vec3& weights) {
    if (const auto point = hull_.lift(face, weights))
      return {point->position, point->normal, weights};
    broken_[side_of(face, 0)] = true;
    return {point_at(hull_.frame(face).corners, weights), hull_.frame(face).normal, weights};
  }

  BorderPoint border(HalfEdgeId h, double t) {
    const auto point = border_point(mesh_, hull_, h, t);
    if (!point || point->gap > kWidestGap * tolerance_) broken_[h] = true;
    const HalfEdgeId other = mesh_.on_boundary(h) ? h : mesh_.twin(h);
    return point.value_or(BorderPoint{mesh_.point(mesh_.from(h)) + t * mesh_.along(h),
                                      {corners_[h].normal, corners_[other].normal},
                                      {weights_along(h, t), weights_along(other, 1 - t)}});
  }

  void find_corners(FaceId face) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      const Vec3 at = Vec3::Unit(k);
      const Vec3 normal =
          hull_.is_singular(h)
              ? lift(face, at + kBesideVertex * (hull_.frame(face).incentre_weights - at)).normal
              : hull_.direction_at(face, at);
      corners_[h] = {mesh_.point(mesh_.from(h)), normal, at};
    }
  }

  int segments_for(double turn, double length) const {
    const double by_eye =
        std::clamp(length / kVisibleLength, turn / kTurnPerSegment / 2, turn / kTurnPerSegment);
    const double by_chord = std::sqrt(turn * length / (8 * kChordError * tolerance_));
    const double wanted = std::max(by_eye, by_chord);
    return wanted < kMostSegments ? 1 + static_cast<int>(wanted) : kMostSegments;
  }

  void measure_edge(HalfEdgeId h) {
    const BorderPoint middle = border(h, 0.5);
    const Vec3 &start = corners_[h].position, &end = corners_[next(h)].position;
    double turn = 2 * angle_between(middle.position - start, end - middle.position);
    for (int s = 0; s < (mesh_.on_boundary(h) ? 1 : 2); ++s) {
      const HalfEdgeId half = s == 0 ? h : mesh_.twin(h);
      turn = std::max(turn, angle_between(corners_[half].normal, middle.normals[s]) +
                                angle_between(middle.normals[s], corners_[next(half)].normal));
    }
    set_segments(h, segments_for(turn, (end - start).norm()));
  }

  void set_segments(HalfEdgeId h, int segments) {
    segments_[h] = segments;
    if (!mesh_.on_boundary(h)) segments_[mesh_.twin(h)] = segments;
  }

  void measure_face(FaceId face) {
    const Node middle = lift(face, Vec3::Ones() / 3);
    int most = 1;
    for (int k = 0; k < 3; ++k) {
      const Node& corner = corners_[side_of(face, k)];
      most = std::max({most, segments_[side_of(face, k)],
                       segments_for(1.5 * angle_between(corner.normal, middle.normal),
                                    1.5 * (corner.position - middle.position).norm())});
    }
    inner_segments_[face] = most;
  }

  void trace_edge(HalfEdgeId h) {
    const HalfEdgeId twin = mesh_.twin(h);
    // A side that is far coarser than the grid inside would be stitched to it with slivers.
    int segments = std::max(segments_[h], (inner_segments_[face_of(h)] + 1) / 2);
    if (twin.valid()) segments = std::max(segments, (inner_segments_[face_of(twin)] + 1) / 2);
    set_segments(h, segments);
    sides_[h].assign(segments, corners_[h]);
    if (twin.valid()) sides_[twin].assign(segments, corners_[twin]);
    for (int i = 1; i < segments; ++i) {
      const BorderPoint point = border(h, static_cast<double>(i) / segments);
      sides_[h][i] = {point.position, point.normals[0], point.weights[0]};
      if (twin.valid())
        sides_[twin][segments - i] = {point.position, point.normals[1], point.weights[1]};
    }
  }

  /// Adds the base vertices and the borders' points. Returns their numbers along each half-edge.
  std::vector<std::vector<int>> number_borders(Tessellation& fine) const {
    std::vector<int> vertex_numbers(mesh_.vertex_slots());
    for (const VertexId v : mesh_.vertices()) {
      vertex_numbers[v] = count(fine.mesh.vertices);
      fine.mesh.vertices.push_back(mesh_.point(v));
    }
    std::vector<std::vector<int>> numbers(sides_.size());
    for (const HalfEdgeId h : edges_) {
      numbers[h] = {vertex_numbers[mesh_.from(h)]};
      for (int i = 1; i < segments_[h]; ++i) {
        numbers[h].push_back(count(fine.mesh.vertices));
        fine.mesh.vertices.push_back(sides_[h][i].position);
      }
      numbers[h].push_back(vertex_numbers[mesh_.to(h)]);
      if (!mesh_.on_boundary(h))
        numbers[mesh_.twin(h)].assign(numbers[h].rbegin(), numbers[h].rend());
      for (int i = 0; mesh_.sharp(h) && i < segments_[h]; ++i)
        fine.sharp_edges.push_back({numbers[h][i], numbers[h][i + 1]});
    }
    return numbers;
  }

  /// How far a crease has drawn the point at `t` off its side of the face.
  Vec3 trim_at(HalfEdgeId h, double t) const {
    const auto trim = [&](int i) -> Vec3 {
      if (i >= segments_[h]) return Vec3::Zero();
      return sides_[h][i].weights - weights_along(h, static_cast<double>(i) / segments_[h]);
    };
    const int before = static_cast<int>(t * segments_[h]);
    const double share = t * segments_[h] - before;
    return (1 - share) * trim(before) + share * trim(before + 1);
  }

  std::vector<Node> lift_grid(FaceId face, const FaceGrid& grid) {
    std::vector<Node> nodes;
    for (int k = 0; k < 3; ++k)
      nodes.insert(nodes.end(), sides_[side_of(face, k)].begin(), sides_[side_of(face, k)].end());
    for (const Vec3& weights : grid.inner_weights) {
      Vec3 trimmed = weights;
      for (int k = 0; k < 3; ++k) {
        const double near = weights[k] + weights[(k + 1) % 3];
        if (mesh_.sharp(side_of(face, k)))
          trimmed += square(near) * trim_at(side_of(face, k), weights[(k + 1) % 3] / near);
      }
      nodes.push_back(lift(face, trimmed));
    }
    return nodes;
  }

  void add_face(FaceId face, const FaceGrid& grid, const std::vector<Node>& nodes,
                const std::vector<std::vector<int>>& side_vertices, PatchMesh& result) const {
    Mesh& fine = result.fine.mesh;
    std::vector<int> numbers;
    bool faulty = false;
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      numbers.insert(numbers.end(), side_vertices[h].begin(), side_vertices[h].end() - 1);
      faulty = faulty || broken_[h];
    }
    for (int i = count(numbers); i < count(nodes); ++i) {
      numbers.push_back(count(fine.vertices));
      fine.vertices.push_back(nodes[i].position);
    }
    for (const auto& [a, b, c] : grid.triangles) {
      fine.triangles.push_back({numbers[a], numbers[b], numbers[c]});
      result.faces.push_back(face);
      result.fine.normals.push_back({nodes[a].normal.cast<float>(), nodes[b].normal.cast<float>(),
                                     nodes[c].normal.cast<float>()});
      result.weights.push_back({nodes[a].weights.cast<float>(), nodes[b].weights.cast<float>(),
                                nodes[c].weights.cast<float>()});
      const Vec3 normal = area_normal(nodes[a].position, nodes[b].position, nodes[c].position);
      const Vec3 wanted = nodes[a].normal + nodes[b].normal + nodes[c].normal;
      faulty = faulty || !(normal.dot(wanted) > 3 * kLeastAlignment * normal.norm());
    }
    if (faulty) result.faults.push_back(face);
  }

  const HalfEdgeMesh& mesh_;
  const SimplicialHull& hull_;
  double tolerance_;
  std::vector<HalfEdgeId> edges_;
  std::vector<FaceId> faces_;
  std::vector<Node> corners_;
  std::vector<std::vector<Node>> sides_;  // Along each half-edge, from its corner on.
  std::vector<int> segments_;
  std::vector<int> inner_segments_;
  Flags broken_;
};

}  // namespace

PatchMesh tessellate(const HalfEdgeMesh& mesh, const SimplicialHull& hull, double tolerance) {
  return Tessellator(mesh, hull, tolerance).run();
}

}  // namespace alphasolid
