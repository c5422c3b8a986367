#include "implicit/spline_surface.h"

#include <algorithm>
#include <bitset>
#include <map>

#include "geometry/triangle.h"
#include "implicit/fields/cell_field.h"
#include "measure/topology.h"
#include "surface/record.h"

namespace alphasolid {
namespace {

class SplineSurface final : public ImplicitSurface {
 public:
  explicit SplineSurface(ImplicitResult result)
      : fit_(std::move(result)), tessellation_(to_tessellation(fit_.contour, tetrahedra())) {}

  const Tessellation& tessellation() const override { return tessellation_; }

  SurfacePoint evaluate(int triangle, const Vec3& weights) const override {
    int cell = tessellation_.patches[triangle];
    return fit_.function.project(point_at(tessellation_.mesh.corners(triangle), weights), cell);
  }

  int patch_count() const override { return fit_.crossed.pieces; }
  int cell_count() const override { return count(fit_.crossed.cells); }
  Wireframe wireframe() const override { return wireframe_of(tetrahedra(), fit_.crossed.cells); }
  const std::string& limit() const override { return fit_.limit; }
  int step_count() const override { return count(fit_.steps); }

  std::vector<Vec3> vertices_at(int step) const override {
    return {tetrahedra().points().begin(), tetrahedra().points().begin() + fit_.steps.at(step)};
  }

  /// The mesh is a part of it, since only that says where an open scan was trimmed.
  SurfaceRecord record() const override {
    SurfaceRecord record = record_hermite(fit_.data);
    record_items(record.reals["vertices"], tetrahedra().points());
    for (const Tetrahedra::Cell& cell : tetrahedra().cells())
      for (const int vertex : cell.vertices) record.integers["cells"].push_back(vertex);
    record.integers["crossedCells"] = fit_.crossed.cells;
    record.integers["crossedPieces"] = {fit_.crossed.pieces};
    record_items(record.reals["meshVertices"], fit_.contour.mesh.vertices);
    record_items(record.integers["meshTriangles"], fit_.contour.mesh.triangles);
    record.integers["meshCells"] = fit_.contour.cells;
    return record;
  }

  SharedSpline own_field(int index) const override {
    const auto found = fit_.fields.find(index);
    return found == fit_.fields.end() ? nullptr : found->second;
  }

  SharedSpline restore_own_field(const SurfaceRecord& record) const override {
    return std::make_shared<CellField>(std::make_shared<Tetrahedra>(tetrahedra()),
                                       restore_hermite(record, tetrahedra()));
  }

 private:
  const Tetrahedra& tetrahedra() const { return fit_.function.tetrahedra; }

  ImplicitResult fit_;
  Tessellation tessellation_;
};

Tetrahedra restore_tetrahedra(const SurfaceRecord& record) {
  std::vector<Vec3> points = recorded_points(record, "vertices");
  std::vector<Tetrahedra::Cell> cells;
  std::map<Triangle, std::array<int, 2>> open_faces;
  for (const std::array<int, 4>& vertices : recorded_indices<4>(record, "cells", count(points))) {
    cells.push_back({vertices, {kNoCell, kNoCell, kNoCell, kNoCell}});
    for (int k = 0; k < 4; ++k) {
      Triangle face = cells.back().face(k);
      std::sort(face.begin(), face.end());
      const auto [entry, is_new] = open_faces.insert({face, {count(cells) - 1, k}});
      if (is_new) continue;
      const auto [other, other_face] = entry->second;
      cells.back().neighbours[k] = other;
      cells[other].neighbours[other_face] = count(cells) - 1;
    }
  }
  Tetrahedra tetrahedra(std::move(points), std::move(cells));
  for (int cell = 0; cell < tetrahedra.size(); ++cell)
    expect_sound(tetrahedra.gradients(cell).allFinite(), "its cells do not fit together");
  return tetrahedra;
}

Contour restore_contour(const SurfaceRecord& record, const SplineFunction& function) {
  Contour contour{.mesh = {.vertices = recorded_points(record, "meshVertices")}};
  Mesh& mesh = contour.mesh;
  mesh.triangles = recorded_indices<3>(record, "meshTriangles", count(mesh.vertices));
  for (const auto& [cell] : recorded_indices<1>(record, "meshCells", count(function.cells))) {
    expect_sound(function.cells[cell].may_vanish(), "its cells do not fit together");
    contour.cells.push_back(cell);
  }
  expect_sound(!mesh.triangles.empty() && topology(mesh).manifold &&
                   contour.cells.size() == mesh.vertices.size(),
               "its cells do not fit together");
  set_normals(contour, function);
  for (const Vec3& normal : contour.normals)
    expect_sound(normal.allFinite(), "its cells do not fit together");
  return contour;
}

}  // namespace

Crossed crossed_by(const Contour& contour, const SplineFunction& function) {
  std::vector<std::bitset<CellSplit::kPieces>> pieces(function.cells.size());
  for (int t = 0; t < count(contour.mesh.triangles); ++t) {
    const auto [cell, weights] = locate_centroid(contour, t, function.tetrahedra);
    if (function.cells[cell].may_vanish())
      pieces[cell].set(function.cells[cell].split.locate(weights).piece);
  }
  Crossed crossed;
  for (int cell = 0; cell < count(pieces); ++cell) {
    if (pieces[cell].any()) crossed.cells.push_back(cell);
    crossed.pieces += static_cast<int>(pieces[cell].count());
  }
  return crossed;
}

Wireframe wireframe_of(const Tetrahedra& tetrahedra, const std::vector<int>& cells) {
  std::vector<Tetrahedra::Cell> chosen;
  chosen.reserve(cells.size());
  for (const int cell : cells) chosen.push_back(tetrahedra.cells()[cell]);
  return {tetrahedra.points(), Tetrahedra(tetrahedra.points(), std::move(chosen)).edges()};
}

std::unique_ptr<ImplicitSurface> make_spline_surface(ImplicitResult result) {
  return std::make_unique<SplineSurface>(std::move(result));
}

std::unique_ptr<ImplicitSurface> restore_implicit(const SurfaceRecord& record) {
  Tetrahedra tetrahedra = restore_tetrahedra(record);
  HermiteData data = restore_hermite(record, tetrahedra);
  Crossed crossed{.pieces = integers_of(record, "crossedPieces", 1)[0]};
  for (const auto& [cell] : recorded_indices<1>(record, "crossedCells", tetrahedra.size()))
    crossed.cells.push_back(cell);

  SplineFunction function = worsey_farin(std::move(tetrahedra), data);
  Contour contour = restore_contour(record, function);
  return make_spline_surface(
      {std::move(function), std::move(data), std::move(contour), std::move(crossed)});
}

}  // namespace alphasolid
