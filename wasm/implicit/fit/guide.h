#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/numerics/bernstein.h"
#include "geometry/search/point_tree.h"
#include "implicit/spline/tetrahedra.h"
#include "measure/signed_distance.h"
#include "scan/targets.h"
#include "surface/surface.h"

namespace alphasolid {

/// Points that the surface should pass through.
struct Sites {
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
  std::vector<double> values;  // That the function should have: zero, but for a sign constraint's.
  std::vector<double> areas;   // Of the surface that each stands for.
  std::vector<double> allowances;  // How far from the surface each may end.
  std::vector<double> widths;      // Of the wall or the slit that each lies on, where that is thin.
};

/// What the alpha-solid tells the fit: its vertices, and the signed distance to it (Bajaj et al.
/// 1995, section 2.4). The mesh must outlive this.
class Guide {
 public:
  Guide(const Mesh& solid, double allowance, double edge_allowance = kInfinity);

  const Mesh& solid() const { return solid_; }
  const SignedDistance& distance_to() const { return distance_to_; }
  const Sites& sites() const { return sites_; }
  Vec3 normal_at(const Foot& foot) const;
  bool is_on_rim(const Foot& foot) const;
  /// How far from this point of the solid a good surface may be. The solid is only chords.
  double leeway(const Foot& foot) const;

  /// Makes the fit attend to more points.
  void add_sites(std::span<const Target> targets);
  /// For points that `surface` still misses. Drawn to such a point it would only grow a bubble, so
  /// this asks for one sign all the way there, with `emphasis` times the weight of a typical site.
  void add_sign_constraints(std::span<const Target> targets, const Mesh& surface, double emphasis);
  /// An added site may lie off the solid, and the surface has to reach out to it. This is the
  /// distance from the room that it needs for that: negative inside.
  double beyond_added_sites(const Vec3& point) const;

  /// The signed distance at the regular points of each of `cells`. Neighbours share most of theirs,
  /// so each is computed once and kept. A vertex must keep its index from one call to the next.
  std::vector<Polynomial> distances(const Tetrahedra& tetrahedra, std::span<const int> cells,
                                    int degree);

 private:
  /// A regular point, as the vertices that it is the mean of, in rising order and padded with -1.
  using Node = std::array<int, kHighestDegree>;

  /// To the sheet that faces this vertex from inside (-1) or outside (1). One if none is near.
  double width_at(int vertex, double side, int& guess) const;
  void widen_thin_parts();
  void sharpen_edges(const HalfEdgeMesh& linked, double allowance);
  void add_site(const SurfacePoint& site, double value, double area, double allowance,
                double reach);
  double distance(const Vec3& point, int& guess) const;

  const Mesh& solid_;
  SignedDistance distance_to_;
  Flags on_rim_;
  std::vector<double> offsets_;  // For each vertex: how far outside it the surface should pass.
  Sites sites_;
  double allowance_;
  double typical_area_ = 0;
  std::optional<PointTree> added_;
  std::vector<double> added_reach_;
  std::map<Node, double> known_;
};

}  // namespace alphasolid
