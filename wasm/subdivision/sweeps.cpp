#include "subdivision/sweeps.h"

#include <algorithm>
#include <utility>

#include "geometry/half_edge/edit_rounds.h"
#include "geometry/half_edge/mesh_edits.h"

namespace alphasolid {
namespace {

/// Moves spoil each other's chances, so this many are lined up for each one that is wanted.
constexpr double kCandidatesPerMove = 3;
/// A smooth edge of the control mesh that bends less than this hides no crease.
constexpr double kLeastCreaseBend = radians(20);

/// The merged vertex starts at the end that holds more sharp edges.
std::optional<MeshEdit> plan_cage_collapse(const HalfEdgeMesh& mesh, HalfEdgeId h) {
  auto edit = plan_collapse(mesh, h);
  const int from = mesh.sharp_edges_at(mesh.from(h)), to = mesh.sharp_edges_at(mesh.to(h));
  if (edit && from != to && std::max(from, to) > 1)
    edit->position = mesh.point(from > to ? mesh.from(h) : mesh.to(h));
  return edit;
}

/// Unlike half-edges, these still name the same edges after other moves.
std::vector<Edge> ends_of(const HalfEdgeMesh& mesh, const std::vector<HalfEdgeId>& edges) {
  std::vector<Edge> ends;
  ends.reserve(edges.size());
  for (const HalfEdgeId h : edges) ends.push_back({mesh.from(h), mesh.to(h)});
  return ends;
}

}  // namespace

std::vector<HalfEdgeId> Sweeps::open_edges() const {
  std::vector<HalfEdgeId> edges = mesh_.edges();
  std::erase_if(edges, [&](HalfEdgeId h) {
    return std::any_of(frozen_.begin(), frozen_.end(), [&](const Vec3& place) {
      return (mesh_.midpoint(h) - place).norm() < 1.5 * mesh_.along(h).norm();
    });
  });
  return edges;
}

std::vector<double> Sweeps::face_energies() const {
  const std::vector<FaceId> faces = mesh_.faces();
  std::vector<double> energies(mesh_.face_slots());
  parallel_for(
      count(faces),
      [&](int i) {
        std::vector<Anchor> anchors = anchors_in(cage_, {faces[i]}, 0);
        energies[faces[i]] = project(Region(mesh_, {}, {faces[i]}, {}), cage_, anchors).energy;
      },
      16);
  return energies;
}

void Sweeps::collapse(int most, double budget) {
  take_best(
      open_edges(), [&](HalfEdgeId h) { return plan_cage_collapse(mesh_, h); }, most, budget);
}

void Sweeps::split(int most, double price) {
  const std::vector<double> energies = face_energies();
  const auto beside = [&](HalfEdgeId h) {
    return energies[face_of(h)] + (mesh_.on_boundary(h) ? 0 : energies[face_of(mesh_.twin(h))]);
  };
  std::vector<HalfEdgeId> edges = open_edges();
  std::stable_sort(edges.begin(), edges.end(),
                   [&](HalfEdgeId a, HalfEdgeId b) { return beside(a) > beside(b); });
  edges.resize(std::min(count(edges), static_cast<int>(3 * kCandidatesPerMove * most)));
  take_best(
      edges, [&](HalfEdgeId h) { return plan_split(mesh_, h); }, most, -price);
}

void Sweeps::swap_and_tag(double price) {
  const std::vector<double> energies = face_energies();
  std::vector<HalfEdgeId> edges = open_edges();
  std::erase_if(edges, [&](HalfEdgeId h) {
    return mesh_.on_boundary(h) ||
           (!mesh_.sharp(h) && energies[face_of(h)] + energies[face_of(mesh_.twin(h))] < 5 * price);
  });
  const auto weigh = [&](HalfEdgeId h) {
    std::optional<Move> best;
    const auto consider = [&](std::optional<MeshEdit> edit) {
      if (!edit) return;
      if (auto move = try_move(cage_, std::move(*edit), best ? best->cost : -price, rules_))
        best = std::move(move);
    };
    if (mesh_.sharp(h) || std::abs(mesh_.bend(h)) > kLeastCreaseBend)
      consider(plan_retag(mesh_, h));
    consider(plan_flip(mesh_, h));
    return best;
  };
  run(ends_of(mesh_, edges), weigh, count(edges));
}

void Sweeps::take_best(std::vector<HalfEdgeId> edges, const Planner& plan, int most,
                       double budget) {
  if (most <= 0) return;
  std::vector<double> costs(3 * mesh_.face_slots(), kInfinity);
  parallel_for(
      count(edges),
      [&](int i) {
        progress_.check();
        if (const auto edit = plan(edges[i])) costs[edges[i]] = estimate_cost(cage_, *edit, rules_);
      },
      4);
  std::erase_if(edges, [&](HalfEdgeId h) { return !(costs[h] < std::max(budget, 2 * budget)); });
  std::stable_sort(edges.begin(), edges.end(),
                   [&](HalfEdgeId a, HalfEdgeId b) { return costs[a] < costs[b]; });

  const std::vector<Edge> jobs = ends_of(mesh_, edges);
  // A move that its neighbours have made dearer than the last one lined up gives way to others.
  for (int end = 0; most > 0 && end < count(edges);) {
    const int begin = std::exchange(
        end, std::min(count(edges), end + 2 + static_cast<int>(kCandidatesPerMove * most)));
    const double last = costs[edges[end - 1]];
    const double limit = std::min(budget, last + std::abs(last) / 4);
    most -= run(
        {jobs.begin() + begin, jobs.begin() + end},
        [&](HalfEdgeId h) -> std::optional<Move> {
          auto edit = plan(h);
          return edit ? try_move(cage_, std::move(*edit), limit, rules_) : std::nullopt;
        },
        most);
  }
}

int Sweeps::run(const std::vector<Edge>& jobs, const Weigher& weigh, int most) {
  const auto edge_of = [&](const Edge& job) {
    return mesh_.find_edge(VertexId(job[0]), VertexId(job[1]));
  };
  int made = 0;
  Flags claimed;
  const auto start_round = [&] {
    progress_.check();
    claimed.assign(mesh_.vertex_slots(), false);
  };
  // A move frees at most the edge's neighbours, and looks at the faces around those.
  const auto claim = [&](const Edge& job) {
    if (claimed[job[0]] || claimed[job[1]]) return Claim::kLater;
    if (made >= most || !edge_of(job).valid()) return Claim::kNever;
    SmallVector<VertexId> free = mesh_.neighbours(VertexId(job[0]));
    for (const VertexId v : mesh_.neighbours(VertexId(job[1]))) free.push_back(v);
    if (std::any_of(free.begin(), free.end(), [&](VertexId v) { return claimed[v]; }))
      return Claim::kLater;
    for (const VertexId v : free)
      for (const VertexId near : mesh_.neighbours(v)) claimed[near] = true;
    return Claim::kGranted;
  };
  in_independent_rounds(
      jobs, start_round, claim, [&](const Edge& job) { return weigh(edge_of(job)); },
      [&](const std::optional<Move>& move) {
        if (!move || made >= most) return;
        apply_move(cage_, *move);
        ++made;
      });
  return made;
}

}  // namespace alphasolid
