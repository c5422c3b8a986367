#pragma once

#include <optional>
#include <span>
#include <vector>

#include "brep/fit/dense_mesh.h"
#include "brep/fit/height_field.h"

namespace alphasolid::brep {

/// Triangles that hang together without crossing a crease, and will be one face.
struct Chart {
  std::vector<FaceId> triangles;
  Vec3 axis = Vec3::Zero();  // From which it is seen whole. Zero until that is known.
  std::optional<Plane> plane = {};
  int tangles = 0;  // How often its outline has crossed itself.
};

/// Shares a mesh out among charts.
class Atlas {
 public:
  /// At first the charts are what the creases enclose.
  explicit Atlas(const DenseMesh& dense);

  const DenseMesh& dense() const { return dense_; }
  int size() const { return count(charts_); }
  const Chart& operator[](int chart) const { return charts_[chart]; }
  Chart& operator[](int chart) { return charts_[chart]; }
  int chart_of(FaceId face) const { return chart_of_[face]; }
  /// Among its chart's triangles.
  int place_of(FaceId face) const { return place_[face]; }
  /// Negative beyond a boundary.
  int chart_across(HalfEdgeId side) const {
    return dense_.mesh.on_boundary(side) ? -1 : chart_of_[face_of(dense_.mesh.twin(side))];
  }

  /// The middle one of the sharp edges that have the chart on both sides.
  std::optional<HalfEdgeId> inner_crease(int chart) const;
  /// Whether, taken as one, these charts hold no crease and their outline never touches itself.
  bool is_simple(int chart, int other) const;
  bool is_simple(int chart) const { return is_simple(chart, chart); }

  /// Makes a fresh chart of each connected part that has one label. `labels` go by place. One part
  /// keeps the index, and the others come last.
  void divide(int chart, std::span<const int> labels);
  /// Leaves `other` empty.
  void join(int chart, int other);
  void drop_empty_charts();

 private:
  void claim(int chart);

  const DenseMesh& dense_;
  std::vector<Chart> charts_;
  std::vector<int> chart_of_;
  std::vector<int> place_;
};

}  // namespace alphasolid::brep
