#include "implicit/spline/refinement.h"

#include <algorithm>

#include "geometry/triangle.h"

namespace alphasolid {
namespace {

/// Points are tried within this share of the circumradius, to avoid slivers (Chew 1997).
constexpr double kPickingReach = 0.25;
constexpr int kPicks = 8;
/// Between the scan and the hull, in scan radii. New vertices may use all but the last of it.
constexpr double kHullRoom = 1.6, kVertexRoom = 1.4;

/// The centre and corners of an icosahedron. Unlike a box, it has no flat face of four vertices.
std::vector<Vec3> icosahedron(double inradius, Random& random) {
  constexpr double kPhi = std::numbers::phi, kShake = 0.03;
  const double scale = inradius * std::numbers::sqrt3 / (kPhi * kPhi);
  std::vector<Vec3> points = {Vec3::Zero()};
  for (const double a : {-1.0, 1.0})
    for (const double b : {-kPhi, kPhi})
      points.insert(points.end(), {{0, a, b}, {a, b, 0}, {b, 0, a}});
  for (Vec3& point : points) point = scale * (point + kShake * random.in_cube());
  return points;
}

}  // namespace

Refinement::Refinement(double radius, double smallest) : radius_(radius), smallest_(smallest) {
  vertices_ = icosahedron(kHullRoom * radius, random_);
  rebuild();
}

void Refinement::rebuild() {
  Triangulation all = triangulate(vertices_);
  centres_ = std::move(all.centres);
  tetrahedra_ = {std::move(all.points), std::move(all.cells)};
}

bool Refinement::is_full() const { return tetrahedra_.size() > kMostCells; }

/// The cells that a new vertex would replace.
std::vector<int> Refinement::cavity(int cell, const Vec3& point) const {
  std::vector<int> found = {cell};
  for (int k = 0; k < count(found); ++k) {
    for (const int other : tetrahedra_.cells()[found[k]].neighbours) {
      if (other == kNoCell || std::find(found.begin(), found.end(), other) != found.end()) continue;
      const Vec3& corner = tetrahedra_.points()[tetrahedra_.cells()[other].vertices[0]];
      if ((point - centres_[other]).squaredNorm() < (corner - centres_[other]).squaredNorm())
        found.push_back(other);
    }
  }
  return found;
}

/// Of the cells that a new vertex would make: volume over the cube of size.
double Refinement::worst_shape(std::span<const int> cavity, const Vec3& point) const {
  double worst = 1;
  for (const int index : cavity) {
    const Tetrahedra::Cell& cell = tetrahedra_.cells()[index];
    for (int k = 0; k < 4; ++k) {
      if (std::find(cavity.begin(), cavity.end(), cell.neighbours[k]) != cavity.end()) continue;
      Corners face;
      for (int j = 0; j < 3; ++j) face[j] = tetrahedra_.points()[cell.face(k)[j]] - point;
      double squares = 0;
      for (int j = 0; j < 3; ++j)
        squares += face[j].squaredNorm() + (face[j] - face[(j + 1) % 3]).squaredNorm();
      worst = std::min(worst, area_normal(face).dot(face[0]) / (squares * std::sqrt(squares)));
    }
  }
  return worst;
}

Vec3 Refinement::best_split_point(int cell) {
  const CellCorners corners = tetrahedra_.corners(cell);
  const Vec3 centroid = corners.rowwise().mean();
  // Near the hull the circumcentre may lie outside, and then a point on the way to it has to do.
  constexpr int kRetreats = 8;
  Vec3 centre = centres_[cell];
  for (int k = 0; k < kRetreats && centre.norm() > kVertexRoom * radius_; ++k)
    centre = (centre + centroid) / 2;
  const double clearance = (corners.colwise() - centre).colwise().norm().minCoeff();

  Vec3 best = centroid;
  double best_shape = 0;
  for (int pick = 0; pick < kPicks; ++pick) {
    const Vec3 point =
        centre + kPickingReach * clearance * random_.uniform() * random_.in_cube().normalized();
    const double shape = worst_shape(cavity(cell, point), point);
    if (shape <= best_shape) continue;
    best = point;
    best_shape = shape;
  }
  return best;
}

bool Refinement::split(std::span<const double> badness, double smallest) {
  if (is_full()) return false;
  std::vector<int> bad;
  for (int cell = 0; cell < tetrahedra_.size(); ++cell)
    if (badness[cell] > 1 && tetrahedra_.span(cell) > smallest) bad.push_back(cell);
  if (bad.empty()) return false;
  std::stable_sort(bad.begin(), bad.end(), [&](int a, int b) { return badness[a] > badness[b]; });

  Flags replaced(tetrahedra_.size());
  for (const int cell : bad) {
    if (replaced[cell]) continue;
    const Vec3 point = best_split_point(cell);
    const std::vector<int> cells = cavity(cell, point);
    if (std::any_of(cells.begin(), cells.end(), [&](int other) { return replaced[other]; }))
      continue;
    for (const int other : cells) replaced[other] = 1;
    vertices_.push_back(point);
  }
  rebuild();
  return true;
}

bool Refinement::shrink_at(std::span<const Vec3> places) {
  constexpr double kShrinkage = 0.65;
  std::vector<double> goals;
  for (const CellPoint& place : tetrahedra_.locate_all(places))
    goals.push_back(kShrinkage * tetrahedra_.span(place.cell));
  for (bool any = false;; any = true) {
    const std::vector<CellPoint> now = tetrahedra_.locate_all(places);
    std::vector<double> badness(tetrahedra_.size());
    for (int k = 0; k < count(now); ++k)
      badness[now[k].cell] =
          std::max(badness[now[k].cell], tetrahedra_.span(now[k].cell) / goals[k]);
    if (!split(badness)) return any;
  }
}

Tetrahedra delaunay_tetrahedra(std::span<const Vec3> points) {
  Triangulation all = triangulate(points);
  return {std::move(all.points), std::move(all.cells)};
}

}  // namespace alphasolid
