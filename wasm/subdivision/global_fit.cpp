#include "subdivision/global_fit.h"

#include <numeric>

#include "geometry/numerics/block_system.h"
#include "geometry/parallel.h"
#include "subdivision/limit_surface.h"
#include "subdivision/tangles.h"

namespace alphasolid {
namespace {

/// In targets: holds a vertex that none of them pulls at, and draws it to its neighbours' middle,
/// which keeps the faces even where the targets do not care.
constexpr double kGlobalDamping = 1e-3;
constexpr double kSpring = 2e-4;
constexpr double kPinned = 1e9;
constexpr int kGlobalSteps = 80;
constexpr double kGlobalReduction = 0.01;

BlockSystem::Piece face_piece(const Cage& cage, FaceId face, double& energy) {
  const MeshEdit none;
  const std::vector<int> support = vertices_of(
      cage.mesh, none, faces_around(cage.mesh, vertices_of(cage.mesh, none, {face}), none));
  const Region region(cage.mesh, none, {face}, support);
  std::vector<Anchor> anchors = anchors_in(cage, {face}, 0);
  NormalEquations equations(count(support));
  energy = project(region, cage, anchors, &equations).energy;
  BlockSystem::Piece piece{{}, std::move(equations.matrix), std::move(equations.right)};
  for (const int v : support)
    piece.unknowns.insert(piece.unknowns.end(), {3 * v, 3 * v + 1, 3 * v + 2});
  return piece;
}

/// The springs, and a pull back where the surface has strayed from the outline.
BlockSystem::Piece vertex_piece(const HalfEdgeMesh& mesh, VertexId v, const Vec3& limit,
                                const MoveRules& rules) {
  if (rules.pins.holds(mesh.point(v)))
    return {{3 * v, 3 * v + 1, 3 * v + 2}, kPinned * Mat3::Identity(), Vec3::Zero()};
  BlockSystem::Piece piece{{3 * v, 3 * v + 1, 3 * v + 2},
                           (kGlobalDamping + kSpring) * Mat3::Identity(),
                           kSpring * (smoothed_position(mesh, v) - mesh.point(v))};
  const Foot foot = rules.outline->nearest(limit, -1, rules.reach);
  if (foot.squared_distance > square(rules.reach)) {
    const Vec3 back = (foot.point - limit).normalized();
    piece.matrix += back * back.transpose();
    piece.right += (std::sqrt(foot.squared_distance) - rules.reach) * back;
  }
  return piece;
}

}  // namespace

double fit_positions(Cage& cage, const MoveRules& rules,
                     const std::function<Flags(const HalfEdgeMesh&)>& faulty_vertices) {
  HalfEdgeMesh& mesh = cage.mesh;
  const int faces = mesh.face_count(), vertices = mesh.vertex_count();
  const Mesh limit = Refined(mesh, 1).limit_mesh();
  BlockSystem system;
  for (int v = 0; v < vertices; ++v) system.add_block(3);
  std::vector<BlockSystem::Piece> pieces(faces + vertices);
  std::vector<double> energies(faces);
  parallel_for(
      faces + vertices,
      [&](int i) {
        pieces[i] = i < faces
                        ? face_piece(cage, FaceId(i), energies[i])
                        : vertex_piece(mesh, VertexId(i - faces), limit.vertices[i - faces], rules);
      },
      8);
  const Eigen::VectorXd change = system.solve(pieces, kGlobalSteps, kGlobalReduction);

  const HalfEdgeMesh start = mesh;
  const Flags faulty_before = faulty_vertices(start);
  std::vector<double> steps(vertices, 1);
  for (const VertexId v : mesh.vertices())
    if (rules.pins.holds(mesh.point(v))) steps[v] = 0;
  for (bool shortened = true; shortened;) {
    for (const VertexId v : mesh.vertices())
      mesh.move(v, start.point(v) + steps[v] * change.segment<3>(3 * v));
    const Flags faulty = faulty_vertices(mesh);
    Flags blamed(vertices);
    for (const VertexId v : mesh.vertices())
      if (faulty[v] > faulty_before[v])
        for (const VertexId near : mesh.neighbours(v)) blamed[near] = blamed[v] = true;
    shortened = false;
    for (int v = 0; v < vertices; ++v) {
      if (!blamed[v] || steps[v] == 0) continue;
      steps[v] = steps[v] < 1 ? 0 : 1.0 / 3;
      shortened = true;
    }
  }
  return std::accumulate(energies.begin(), energies.end(), 0.0);
}

}  // namespace alphasolid
