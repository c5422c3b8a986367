#pragma once

#include <array>
#include <map>
#include <variant>
#include <vector>

#include "brep/primitive.h"

/// A boundary representation, in unit coordinates. It knows nothing of any file format.
namespace alphasolid::brep {

struct Line {};

/// An arc of an ellipse, or of a circle if its semi-axes are equally long.
struct Conic {
  Vec3 at(double angle) const { return centre + std::cos(angle) * major + std::sin(angle) * minor; }
  bool is_circle() const { return std::abs(major.norm() - minor.norm()) < 1e-9 * major.norm(); }

  Vec3 centre;
  Vec3 major, minor;  // At right angles.
  double from = 0, sweep = 2 * kPi;
};

/// Cubic, and clamped at both ends.
struct SplineCurve {
  std::vector<double> knots;  // Each once.
  std::vector<Vec3> controls;
};

/// Bicubic, and clamped at all ends. It faces along du x dv.
struct SplineSurface {
  std::array<std::vector<double>, 2> knots;  // Each once.
  std::vector<std::vector<Vec3>> controls;   // By u, then by v.
  /// It is a graph over a plane, so this map takes any of its points to their parameters.
  Eigen::Matrix<double, 2, 4> to_parameters;
};

struct Edge {
  std::array<int, 2> vertices;                   // The same twice, if it is closed.
  std::variant<Line, Conic, SplineCurve> curve;  // From the first vertex to the second.
  bool sharp = false;
};

struct EdgeUse {
  int edge;
  bool forward;
};

/// With the face on its left, as seen from outside. It uses a seam twice, once each way.
using Loop = std::vector<EdgeUse>;

struct Face {
  std::variant<Primitive, SplineSurface> surface;  // It faces out of the material.
  std::vector<Loop> loops;                         // The outer one first.
  std::map<int, Vec3> feet;  // For each vertex of a spline face: the surface's nearest point.
};

/// Indices of faces.
using Shell = std::vector<int>;

struct Body {
  Shell outer;
  std::vector<Shell> cavities;
};

struct Brep {
  std::vector<Vec3> vertices;
  std::vector<Edge> edges;
  std::vector<Face> faces;
  std::vector<Body> bodies;
  std::vector<Shell> open_shells;
  double gap = 0;  // The farthest that an edge lies from a face that it bounds.
};

}  // namespace alphasolid::brep
