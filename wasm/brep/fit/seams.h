#pragma once

#include <array>
#include <vector>

#include "brep/fit/face_fit.h"
#include "brep/fit/layout.h"

namespace alphasolid::brep {

/// Where edges end.
struct Corner {
  Vec3 point;
  Vec3 home;    // On the fitted surface.
  double room;  // How far it may go from there, to where its faces meet.
  SmallVector<int> faces;
  SmallVector<int> sectors;  // For each face. Those that smooth edges join have the same.
  bool sharp = false;        // Whether any of its edges is.
};

/// A layout's routes, laid on the faces as those are now. Corners and sharp edges go to where their
/// faces meet if that is near. Otherwise they are held, and the faces have to come to them.
class Seams {
 public:
  Seams(const HalfEdgeMesh& mesh, const Layout& layout, const std::vector<FittedFace>& faces,
        double tolerance);

  const Layout& layout() const { return layout_; }
  const std::vector<Corner>& corners() const { return corners_; }
  /// Indices of corners.
  const std::array<int, 2>& ends(int border) const { return ends_[border]; }
  /// A straight edge always is.
  bool is_held(int border) const { return held_[border]; }
  /// For when these faces have moved.
  void settle_corners(const Flags& moved);
  /// Holds the edges of these faces that would stray. Flags the faces beside those.
  Flags hold_strays(const Flags& moved);

  /// The route, moved so that it runs from corner to corner, and onto a plane beside it.
  Vec3 route(int border, double t) const;
  /// Midway between two faces that are nearly tangent.
  Vec3 between(int border, double t) const;
  /// From corner to corner, within `accuracy` of where the faces meet.
  Curve curve(int border, double accuracy) const;

 private:
  SmallVector<int> faces_beside(int border) const;
  /// The point near `point` that lies best on all these faces. Where they meet at a good angle it
  /// is on their intersection, and where they are nearly tangent it is midway between them.
  Vec3 onto_faces(Vec3 point, const SmallVector<int>& faces) const;
  /// The same for the planes among them, which cannot give way.
  Vec3 onto_planes(const Vec3& point, const SmallVector<int>& faces) const;
  Vec3 onto_sectors(const Corner& corner) const;
  double room_of(int border) const;
  bool faces_meet_near(int border) const;

  const Layout& layout_;
  const std::vector<FittedFace>& faces_;
  double tolerance_;
  std::vector<Corner> corners_;
  std::vector<std::array<int, 2>> ends_;
  Flags held_;
};

}  // namespace alphasolid::brep
