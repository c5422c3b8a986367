#include "apatch/fit.h"

#include <algorithm>

#include "apatch/face_energy.h"
#include "geometry/half_edge/crossing_guard.h"
#include "geometry/half_edge/sectors.h"
#include "geometry/numerics/block_system.h"
#include "geometry/numerics/quadric.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kPatchSolverSteps = 60;
constexpr double kPatchReduction = 0.01;
/// Against one for each tangent plane: keeps a vertex from sliding along planes that nearly agree.
constexpr double kVertexSpring = 0.02;
constexpr double kLongestMove = 0.3;  // Of the vertex's distance from the far side of any face.

/// The number of the first unknown for each sector and each half-edge, or -1 if it is held.
struct Numbering {
  BlockSystem system;
  std::vector<int> sectors;
  std::vector<int> bows;
};

Numbering number_unknowns(const ControlNet& net, const Sectors& sectors, const Flags& active) {
  const HalfEdgeMesh& mesh = net.mesh;
  const auto is_active = [&](HalfEdgeId h) { return active[face_of(h)] != 0; };
  Numbering numbers{{}, std::vector(sectors.size(), -1), std::vector(net.bows.size(), -1)};
  for (int s = 0; s < sectors.size(); ++s) {
    const VertexId v = mesh.from(sectors.corners(s)[0]);
    const SmallVector<HalfEdgeId> fan = mesh.fan(v);
    if (!net.singular[v] && std::all_of(fan.begin(), fan.end(), is_active))
      numbers.sectors[s] = numbers.system.add_block(4);
  }
  for (const HalfEdgeId h : mesh.edges()) {
    const HalfEdgeId twin = mesh.twin(h);
    if (!is_active(h) || (twin.valid() && !is_active(twin))) continue;
    // Between two singular vertices a crease is straight, and a flat face has to stay flat.
    if (mesh.sharp(h) && net.singular[mesh.from(h)] && net.singular[mesh.to(h)]) continue;
    numbers.bows[h] = numbers.system.add_block(3);
    if (twin.valid())
      numbers.bows[twin] = mesh.sharp(h) ? numbers.system.add_block(3) : numbers.bows[h];
  }
  return numbers;
}

std::vector<int> unknowns_at(FaceId face, const Sectors& sectors, const Numbering& numbers) {
  std::vector<int> unknowns;
  const auto add = [&](int first, int size) {
    for (int i = 0; i < size; ++i) unknowns.push_back(first < 0 ? -1 : first + i);
  };
  for (int k = 0; k < 3; ++k) add(numbers.sectors[sectors.of(side_of(face, k))], 4);
  for (int k = 0; k < 3; ++k) add(numbers.bows[side_of(face, k)], 3);
  return unknowns;
}

/// The patches pinch to a point at each vertex, so a value there is paid for by moving the vertex
/// to where all its sectors' tangent planes are zero.
Vec3 onto_surface(const ControlNet& net, VertexId v, const std::vector<double>& values,
                  const Sectors& sectors) {
  Quadric planes;
  double room = kInfinity;
  const SmallVector<HalfEdgeId> fan = net.mesh.fan(v);
  for (const HalfEdgeId h : fan) {
    const double height =
        area_normal(net.mesh.corners(face_of(h))).norm() / net.mesh.along(next(h)).norm();
    room = std::min(room, kLongestMove * height);
    if (sectors.corners(sectors.of(h))[0] != h) continue;
    planes.add_equation(net.gradients[h], -values[sectors.of(h)]);
  }
  const Vec3 move = planes.minimum(kVertexSpring);
  const Vec3 goal = net.mesh.point(v) + std::min(1.0, room / (move.norm() + 1e-30)) * move;
  const auto too_thin = [&](HalfEdgeId h) {
    const double quality =
        shape_quality({goal, net.mesh.point(net.mesh.to(h)), net.mesh.point(net.mesh.opposite(h))});
    return quality < std::min(2 * kThinnestFace, shape_quality(net.mesh.corners(face_of(h))));
  };
  return std::any_of(fan.begin(), fan.end(), too_thin) ? net.mesh.point(v) : goal;
}

}  // namespace

void fit_patches(ControlNet& net, const FitData& data, Flags active) {
  // The equations of a sliver are mostly rounding error, which would spread over the whole fit.
  for (const FaceId f : net.mesh.faces())
    if (active[f] && shape_quality(net.mesh.corners(f)) < kThinnestFace) active[f] = false;
  const Sectors sectors(net.mesh);
  const Numbering numbers = number_unknowns(net, sectors, active);
  std::vector<FaceId> faces = net.mesh.faces();
  std::erase_if(faces, [&](FaceId f) { return !active[f]; });
  std::vector<std::vector<int>> held(active.size());
  for (int i = 0; i < count(data.targets); ++i)
    if (active[data.faces[i]]) held[data.faces[i]].push_back(i);

  std::vector<BlockSystem::Piece> pieces(faces.size());
  parallel_for(
      count(faces),
      [&](int i) {
        const FaceEnergy energy = face_energy(net, data, faces[i], held[faces[i]]);
        pieces[i] = {unknowns_at(faces[i], sectors, numbers), energy.matrix, energy.right};
        for (int k = 0; k < 3; ++k)
          if (data.pinned[net.mesh.from(side_of(faces[i], k))]) pieces[i].unknowns[4 * k] = -1;
      },
      16);
  const Eigen::VectorXd change = numbers.system.solve(pieces, kPatchSolverSteps, kPatchReduction);

  std::vector<double> values(sectors.size());
  for (int s = 0; s < sectors.size(); ++s) {
    const int first = numbers.sectors[s];
    if (first < 0) continue;
    values[s] = change[first];
    for (const HalfEdgeId h : sectors.corners(s)) net.gradients[h] += change.segment<3>(first + 1);
  }
  for (int h = 0; h < count(net.bows); ++h)
    if (numbers.bows[h] >= 0) net.bows[h] += change.segment<3>(numbers.bows[h]);

  std::vector<Vec3> goals(net.mesh.vertex_slots());
  for (const VertexId v : net.mesh.vertices()) goals[v] = onto_surface(net, v, values, sectors);
  move_without_crossing(net.mesh, goals);
}

}  // namespace alphasolid
