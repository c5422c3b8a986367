#include "subdivision/region.h"

#include <algorithm>
#include <utility>

#include "subdivision/tangles.h"

namespace alphasolid {
namespace {

template <class Items, class Item>
void add_once(Items& items, Item item) {
  if (std::find(items.begin(), items.end(), item) == items.end()) items.push_back(item);
}

}  // namespace

std::vector<FaceId> faces_around(const HalfEdgeMesh& mesh, const std::vector<int>& vertices,
                                 const MeshEdit& edit) {
  std::vector<FaceId> faces;
  Flags seen(mesh.face_slots());
  for (const FaceId f : edit.removed) seen[f] = true;
  for (const int v : vertices) {
    if (v == MeshEdit::kFreeVertex) continue;
    for (const HalfEdgeId h : mesh.fan(VertexId(v)))
      if (std::exchange(seen[face_of(h)], 1) == 0) faces.push_back(face_of(h));
  }
  return faces;
}

std::vector<int> vertices_of(const HalfEdgeMesh& mesh, const MeshEdit& edit,
                             const std::vector<FaceId>& kept) {
  std::vector<int> vertices;
  for (const auto& face : edit.added)
    for (const int v : face.vertices) add_once(vertices, v);
  for (const FaceId f : kept)
    for (const int v : mesh.triangle(f)) add_once(vertices, v);
  return vertices;
}

Region::Region(const HalfEdgeMesh& mesh, const MeshEdit& edit, const std::vector<FaceId>& kept,
               const std::vector<int>& free)
    : small_faces_(kSmallFaces * (count(edit.added) + count(kept))), free_count_(count(free)) {
  std::vector<int> vertices = vertices_of(mesh, edit, kept);
  const int inner = count(vertices);
  std::vector<FaceId> old_faces = kept;
  for (const FaceId f : faces_around(mesh, vertices, edit)) add_once(old_faces, f);

  // Slot 0 is for the edit's own vertex.
  std::vector<int> local(mesh.vertex_slots() - MeshEdit::kFreeVertex, -1);
  const auto local_of = [&](int v) -> int& { return local[v - MeshEdit::kFreeVertex]; };
  for (int i = 0; i < inner; ++i) local_of(vertices[i]) = i;
  const auto add_corner = [&](int v, bool sharp) {
    if (local_of(v) < 0) {
      local_of(v) = count(vertices);
      vertices.push_back(v);
    }
    level_.origins.push_back(local_of(v));
    level_.sharp.push_back(sharp);
  };
  for (const auto& face : edit.added)
    for (int k = 0; k < 3; ++k) add_corner(face.vertices[k], face.sharp[k]);
  for (const FaceId f : old_faces)
    for (int k = 0; k < 3; ++k) add_corner(mesh.from(side_of(f, k)), mesh.sharp(side_of(f, k)));

  Mesh patch{std::vector<Vec3>(vertices.size())};
  for (int f = 0; f < level_.faces(); ++f) patch.triangles.push_back(level_.triangle(f));
  HalfEdgeMesh joined(patch);
  for (int h = 0; h < count(level_.origins); ++h)
    if (level_.sharp[h]) joined.set_sharp(HalfEdgeId(h), true);
  level_ = LoopLevel(joined);
  // The outermost vertices have lost some of their faces, and the edit has not touched them.
  for (int i = inner; i < count(vertices); ++i)
    level_.kinds[i] = loop_kind(mesh, VertexId(vertices[i]));

  values_.width = 1 + (free_count_ + 3) / 4;
  values_.items.resize(values_.width * vertices.size());
  for (int i = 0; i < count(vertices); ++i) {
    const Vec3f p =
        (vertices[i] == MeshEdit::kFreeVertex ? edit.position : mesh.point(VertexId(vertices[i])))
            .cast<float>();
    *values_.at(i) = Lanes{p.x(), p.y(), p.z(), 0};
  }
  for (int k = 0; k < free_count_; ++k) values_.at(local_of(free[k]))[1 + k / 4][k % 4] = 1;

  for (int step = 0, wanted = small_faces_ / kSmallFaces; step < kSearchLevels; ++step) {
    subdivide(level_, values_);
    keep_support_of(level_, wanted *= 4);
  }
  values_ = limit_of(level_, values_);
  points_.resize(level_.kinds.size());
  Flags used(points_.size());
  for (int h = 0; h < 3 * small_faces_; ++h) {
    const int v = level_.origins[h];
    if (std::exchange(used[v], 1) != 0) continue;
    used_vertices_.push_back(v);
    const Lanes position = *values_.at(v);
    points_[v] = {position[0], position[1], position[2]};
  }
}

void Region::displace(const Eigen::VectorXd& displacements) {
  for (const int v : used_vertices_)
    for (int k = 0; k < free_count_; ++k)
      points_[v] += influences(v)[k / 4][k % 4] * displacements.segment<3>(3 * k);
}

Foot Region::walk(const Vec3& point, int from) const {
  const auto foot_on = [&](int face) {
    const Corners at = corners(face);
    const Vec3 weights = nearest_weights(at, point), foot = point_at(at, weights);
    return Foot{face, weights, foot, (foot - point).squaredNorm()};
  };
  Foot best = foot_on(from);
  for (int face = -1; face != best.triangle;) {
    face = best.triangle;
    const Vec3 weights = best.weights;
    for (int k = 0; k < 3; ++k) {
      const int h = 3 * face + k, twin = level_.twins[h];
      const bool beyond = weights[(k + 2) % 3] == 0 || level_.sharp[h];
      if (!beyond || twin < 0 || twin >= 3 * small_faces_ || twin / 3 == from) continue;
      const Foot foot = foot_on(twin / 3);
      if (foot.squared_distance < best.squared_distance) best = foot;
    }
    from = face;
  }
  return best;
}

int Region::small_face_near(const Vec3& point, int faces) const {
  int best = 0;
  double least = kInfinity;
  for (int face = 3; face < kSmallFaces * faces; face += 4) {
    const auto [a, b, c] = level_.triangle(face);
    const double squared = (points_[a] + points_[b] + points_[c] - 3 * point).squaredNorm();
    if (squared < least) std::tie(least, best) = std::tie(squared, face);
  }
  return best;
}

double Region::folding() const {
  std::vector<Vec3> normals(small_faces_);
  for (int f = 0; f < small_faces_; ++f) normals[f] = area_normal(corners(f)).normalized();
  double total = 0;
  for (int h = 0; h < 3 * small_faces_; ++h)
    if (const int twin = level_.twins[h]; twin >= 0 && twin < h)
      total += fold_depth(normals[h / 3].dot(normals[twin / 3]), level_.sharp[h]);
  return total;
}

}  // namespace alphasolid
