#include "implicit/fields/cell_field.h"

#include "surface/record.h"

namespace alphasolid {

double CellField::value(const CellPoint& place) const {
  return value_weights(worsey_farin_split(tetrahedra(), place.cell), place.weights)
      .dot(net_of(tetrahedra(), data_, place.cell));
}

Vec3 CellField::gradient(const CellPoint& place) const {
  const CellSplit split = worsey_farin_split(tetrahedra(), place.cell);
  const Net net = net_of(tetrahedra(), data_, place.cell);
  Vec3 slopes;
  for (int axis = 0; axis < 3; ++axis)
    slopes[axis] =
        slope_weights(split, place.weights, tetrahedra().gradients(place.cell).col(axis)).dot(net);
  return slopes;
}

std::vector<FieldSpline::Value> CellField::at(std::span<const Vec3> points) const {
  constexpr double kDetail = 0.25;  // In spans: half the width of a piece.
  std::vector<Value> values;
  values.reserve(points.size());
  int cell = kNoCell;
  CellSplit split;
  Net net;
  for (const Vec3& point : points) {
    const CellPoint place = tetrahedra().locate(point, std::max(cell, 0));
    if (place.cell != cell) {
      cell = place.cell;
      split = worsey_farin_split(tetrahedra(), cell);
      net = net_of(tetrahedra(), data_, cell);
    }
    values.push_back(
        {value_weights(split, place.weights).dot(net), kDetail * tetrahedra().span(cell)});
  }
  return values;
}

int CellField::coefficient_count() const {
  return 4 * count(data_.values) + 2 * count(data_.edge_gradients);
}

SurfaceRecord CellField::record() const { return record_hermite(data_); }

SurfaceRecord record_hermite(const HermiteData& data) {
  SurfaceRecord record;
  record.reals["values"] = data.values;
  record_items(record.reals["gradients"], data.gradients);
  record_items(record.reals["edgeGradients"], data.edge_gradients);
  return record;
}

HermiteData restore_hermite(const SurfaceRecord& record, const Tetrahedra& tetrahedra) {
  HermiteData data{reals_of(record, "values", count(tetrahedra.points())),
                   recorded_points(record, "gradients"), recorded_points(record, "edgeGradients")};
  expect_sound(data.gradients.size() == data.values.size() &&
                   data.edge_gradients.size() == tetrahedra.edges().size(),
               "its cells do not fit together");
  return data;
}

}  // namespace alphasolid
