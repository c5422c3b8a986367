#pragma once

#include <optional>
#include <vector>

#include "brep/dense_mesh.h"
#include "brep/height_field.h"

namespace alphasolid::brep {

/// Triangles that hang together without crossing a crease, and will be one face.
using Chart = std::vector<FaceId>;

/// Shares a mesh out among charts.
class Atlas {
 public:
  /// At first the charts are what the creases enclose.
  explicit Atlas(const DenseMesh& dense);

  const DenseMesh& dense() const { return dense_; }
  int size() const { return count(charts_); }
  const Chart& chart(int index) const { return charts_[index]; }
  int chart_of(FaceId face) const { return chart_of_[face]; }
  /// Negative beyond a boundary.
  int chart_across(HalfEdgeId side) const {
    return dense_.mesh.on_boundary(side) ? -1 : chart_of_[face_of(dense_.mesh.twin(side))];
  }

  /// A chart's vertices with their normals. With `overlap`, also those of the smooth ring round it.
  std::vector<Sample> samples(int index, bool overlap) const;
  /// The direction from which the chart is seen best.
  Vec3 axis(int index) const;
  /// Whether it is seen from there well enough to be a height field.
  bool is_graph(int index) const;
  /// Whether no crease ends inside it and its outline never touches itself.
  bool is_simple(int index) const;

  /// Splits a chart in two or more, across the way that its normals turn most, or else along a
  /// crease inside it. One part keeps the index, and the others come last. False for a single
  /// triangle.
  bool split(int index);

 private:
  std::optional<HalfEdgeId> inner_crease(int index) const;
  std::vector<double> distances_from(FaceId seed, int index, double turn_length) const;
  void regroup(int index, const Flags& sides);

  const DenseMesh& dense_;
  std::vector<Chart> charts_;
  std::vector<int> chart_of_;
  std::vector<int> place_;  // Of each triangle in its chart.
  std::vector<Vec3> normals_;
  std::vector<Vec3> centres_;
};

/// The plane of a chart that is flat to within a small part of the tolerance.
std::optional<Plane> plane_of(const Atlas& atlas, int index, double tolerance);

}  // namespace alphasolid::brep
