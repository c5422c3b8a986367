#pragma once

#include <optional>
#include <vector>

#include "apatch/control_net.h"
#include "apatch/face_cubics.h"

namespace alphasolid {

/// One tetrahedron of the hull, and the cubic whose zero set in it is an A-patch.
struct HullCell {
  /// The ends of a base edge; a face's incentre, or a point over the edge; and an apex.
  std::array<Vec3, 4> corners;
  Barycentric coordinates;
  Cubic cubic;
};

/// A point of the surface.
struct PatchPoint {
  Vec3 position;
  Vec3 normal;
  int cell;
};

/// The simplicial hull of a control net, with every ordinate set (Bernardini et al. 1997, sections
/// 8.1 and 8.2). Each side of each face is a wedge, with a face tetrahedron and an edge tetrahedron
/// both above and below. Beyond a sharp edge stands a skirt: one more wedge in the face's plane,
/// which carries the surface on to where it meets the other side's.
class SimplicialHull {
 public:
  /// A hull from `before` some changes of the net saves work, and makes no other difference.
  explicit SimplicialHull(const ControlNet& net, const SimplicialHull* before = nullptr);

  /// Wedge w has the cells from 4w on: face and edge tetrahedron above, and then below. The first
  /// wedges have the numbers of the base mesh's half-edges.
  const std::vector<HullCell>& cells() const { return cells_; }
  static bool is_edge_cell(int cell) { return cell % 2 == 1; }
  /// 1 above the base mesh, and -1 below it.
  static double side_of_cell(int cell) { return cell / 2 % 2 == 0 ? 1 : -1; }
  /// The cell across the face opposite a corner, or -1. Across a base face it is the one below.
  int neighbour(int cell, int corner) const;

  /// Whether all ordinates off the base have the sign of the cell's side, so that the patch is a
  /// single sheet (Lemmas 4.2 and 4.3).
  bool is_single_sheeted(int cell) const;
  /// The faces with a cell that is not.
  std::vector<FaceId> faulty_faces() const;

  /// For each face slot: whether its cells are not just those that `other` has there.
  Flags differences_from(const SimplicialHull& other) const;

  const FaceFrame& frame(FaceId face) const { return *frames_[face]; }
  bool is_singular(HalfEdgeId corner) const { return singular_[corner]; }
  /// The blend of the corners' normals.
  Vec3 direction_at(FaceId face, const Vec3& weights) const;
  /// Follows that direction from a point of the face, or of a skirt, to the surface.
  /// Nothing, if it leaves the hull first.
  std::optional<PatchPoint> lift(FaceId face, Vec3 weights) const;

 private:
  /// All that a face's own cubics and apexes follow from.
  struct Source {
    FaceUnknowns unknowns;
    Corners corners;
    std::array<std::optional<Vec3>, 3> beyond;  // The far corner across each smooth side.

    bool operator==(const Source&) const = default;
  };

  void describe_face(const ControlNet& net, FaceId face);
  Flags outdated_faces(const HalfEdgeMesh& mesh, const SimplicialHull& before) const;
  void copy_face(FaceId face, const SimplicialHull& before);
  void build_face(const HalfEdgeMesh& mesh, FaceId face);
  void build_skirt(const FaceFrame& frame, HalfEdgeId h, const Cubic& inside);
  void place_edge_corners(const HalfEdgeMesh& mesh, int wedge);
  void raise_free_ordinates(std::span<const int> face_cells, const Vec3& incentre_weights);
  void build_edge_cell(int face_cell);
  void join_edge_cells(int wedge);
  bool is_skirt(int wedge) const { return wedge >= 3 * count(frames_); }
  std::optional<PatchPoint> march(int cell, Vec3 origin, const Vec3& direction) const;

  std::vector<std::optional<FaceFrame>> frames_;
  std::vector<std::optional<Source>> sources_;
  std::vector<Vec3> directions_;  // For each corner,
  Flags singular_;                // as is this.
  std::vector<int> partners_;     // For each wedge: the one across its base edge, or -1 in a gap.
  std::vector<HullCell> cells_;
};

/// How far a skirt reaches, in lengths of its edge.
constexpr double kSkirtWidth = 0.6;

}  // namespace alphasolid
