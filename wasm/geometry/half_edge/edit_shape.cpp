#include "geometry/half_edge/edit_shape.h"

#include <algorithm>

namespace alphasolid {
namespace {

bool removes(const MeshEdit& edit, FaceId f) {
  return std::find(edit.removed.begin(), edit.removed.end(), f) != edit.removed.end();
}

void add_face(PatchShape& shape, const Corners& corners) {
  const double quality = shape_quality(corners);
  shape.least_quality = std::min(shape.least_quality, quality);
  shape.awkwardness += 1 / (quality + 1e-6);
}

void add_edge(PatchShape& shape, const Vec3& left, const Vec3& right, double length, bool sharp) {
  const double bend = angle_between(left, right);
  shape.largest_bend = std::max(shape.largest_bend, bend);
  if (!sharp) shape.largest_smooth_bend = std::max(shape.largest_smooth_bend, bend);
  shape.roughness += length * bend;
}

}  // namespace

PatchShape shape_before(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
  PatchShape shape;
  for (const FaceId f : edit.removed) {
    const Corners corners = mesh.corners(f);
    add_face(shape, corners);
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      if (mesh.on_boundary(h)) continue;
      const FaceId other = face_of(mesh.twin(h));
      if (other < f || !removes(edit, other))
        add_edge(shape, area_normal(corners), area_normal(mesh.corners(other)),
                 mesh.along(h).norm(), mesh.sharp(h));
    }
  }
  return shape;
}

PatchShape shape_after(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
  struct Side {
    int from, to;
    Vec3 normal;
  };
  // The sides that wait for a partner: at first, those of the faces around the edit.
  boost::container::small_vector<Side, 32> open;
  for (const FaceId f : edit.removed) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = mesh.twin(side_of(f, k));
      if (h.valid() && !removes(edit, face_of(h)))
        open.push_back({mesh.from(h), mesh.to(h), area_normal(mesh.corners(face_of(h)))});
    }
  }

  PatchShape shape;
  for (int i = 0; i < count(edit.added); ++i) {
    const Corners corners = mesh.corners(edit, i);
    const Vec3 normal = area_normal(corners);
    add_face(shape, corners);
    for (int k = 0; k < 3; ++k) {
      const int from = edit.added[i].vertices[k], to = edit.added[i].vertices[(k + 1) % 3];
      const auto partner = std::find_if(open.begin(), open.end(), [&](const Side& side) {
        return side.from == to && side.to == from;
      });
      if (partner == open.end()) {
        open.push_back({from, to, normal});
      } else {
        add_edge(shape, normal, partner->normal, (corners[(k + 1) % 3] - corners[k]).norm(),
                 edit.added[i].sharp[k]);
      }
    }
  }
  return shape;
}

}  // namespace alphasolid
