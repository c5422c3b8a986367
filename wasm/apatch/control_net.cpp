#include "apatch/control_net.h"

#include "geometry/half_edge/mesh_order.h"
#include "geometry/half_edge/sectors.h"
#include "surface/mesh_record.h"

namespace alphasolid {
namespace {

/// The half-edges that have a bow of their own.
std::vector<HalfEdgeId> bow_owners(const HalfEdgeMesh& mesh) {
  std::vector<HalfEdgeId> owners;
  for (const HalfEdgeId h : mesh.edges()) {
    owners.push_back(h);
    if (mesh.sharp(h) && !mesh.on_boundary(h)) owners.push_back(mesh.twin(h));
  }
  return owners;
}

/// In diameters: a lever that turns a gradient into the height that it stands for on a usual face.
constexpr double kLever = 0.05;

}  // namespace

Vec3 edge_normal(const HalfEdgeMesh& mesh, HalfEdgeId h) {
  const Vec3 own = mesh.normal(face_of(h));
  return mesh.sharp(h) ? own : (own + mesh.normal(face_of(mesh.twin(h)))).normalized();
}

ControlNet::ControlNet(const TaggedMesh& reduced)
    : mesh(reduced.mesh, reduced.sharp_edges), bows(3 * reduced.normals.size(), Vec3::Zero()) {
  for (const VertexKind kind : reduced.kinds) singular.push_back(kind == VertexKind::kSingular);
  for (int h = 0; h < count(bows); ++h)
    gradients.push_back(singular[mesh.from(HalfEdgeId(h))] ? Vec3::Zero()
                                                           : reduced.normals[h / 3][h % 3]);
}

ControlNet::ControlNet(const SurfaceRecord& record)
    : mesh(restore_mesh(record)), gradients(3 * mesh.face_slots()), bows(gradients.size()) {
  for (const int flag : integers_of(record, "singular", mesh.vertex_slots()))
    singular.push_back(flag != 0);
  const Sectors sectors(mesh);
  const std::vector<double>& slopes = reals_of(record, "gradients", 3 * sectors.size());
  for (int s = 0; s < sectors.size(); ++s)
    for (const HalfEdgeId h : sectors.corners(s)) gradients[h] = Vec3(&slopes[3 * s]) / kLever;

  const std::vector<HalfEdgeId> owners = bow_owners(mesh);
  const std::vector<double>& parts = reals_of(record, "bows", 2 * count(owners));
  for (int i = 0; i < count(owners); ++i) {
    const Vec3 up = edge_normal(mesh, owners[i]);
    const Vec3 across = up.cross(mesh.along(owners[i])).normalized();
    set_bow(owners[i], (parts[2 * i] * up + parts[2 * i + 1] * across) / kLever);
  }
}

SurfaceRecord ControlNet::record() const {
  const auto [ordered, sources] = in_walking_order(mesh);
  SurfaceRecord record = record_mesh(ordered);
  for (const VertexId v : ordered.vertices())
    record.integers["singular"].push_back(singular[mesh.from(sources[ordered.fan(v)[0]])]);
  const Sectors sectors(ordered);
  for (int s = 0; s < sectors.size(); ++s)
    for (const double part : gradients[sources[sectors.corners(s)[0]]])
      record.reals["gradients"].push_back(kLever * part);
  for (const HalfEdgeId h : bow_owners(ordered)) {
    const Vec3 up = edge_normal(ordered, h);
    for (const Vec3& axis : {up, up.cross(ordered.along(h)).normalized()})
      record.reals["bows"].push_back(kLever * axis.dot(bows[sources[h]]));
  }
  return record;
}

Vec3 ControlNet::direction(HalfEdgeId corner) const {
  if (!singular[mesh.from(corner)]) return gradients[corner].normalized();
  return mean_normal(mesh, sector_around(mesh, corner));
}

bool ControlNet::is_flat(FaceId face) const {
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    const bool upright = angle_between(bows[h], mesh.normal(face)) < 1e-9 && !bows[h].isZero();
    if (!mesh.sharp(h) || !singular[mesh.from(h)] || !upright) return false;
  }
  return true;
}

void ControlNet::set_bow(HalfEdgeId h, const Vec3& bow) {
  bows[h] = bow;
  if (!mesh.sharp(h)) bows[mesh.twin(h)] = bow;
}

}  // namespace alphasolid
