#pragma once

#include "geometry/progress.h"
#include "subdivision/moves.h"

namespace alphasolid {

/// Passes of one kind of move over a cage. Moves that are apart are weighed side by side.
class Sweeps {
 public:
  /// No move is made at an edge that comes within its own length of a `frozen` place.
  Sweeps(Cage& cage, const MoveRules& rules, const std::vector<Vec3>& frozen, Progress& progress)
      : cage_(cage), mesh_(cage.mesh), rules_(rules), frozen_(frozen), progress_(progress) {}

  /// Collapses up to `most` edges, the cheapest first, and none that costs more than `budget`.
  void collapse(int most, double budget);
  /// Splits up to `most` edges, the most rewarding first, and none that gains less than `price`.
  void split(int most, double price);
  /// Swaps edges and toggles their tags, wherever that gains more than `price`.
  void swap_and_tag(double price);

 private:
  using Planner = std::function<std::optional<MeshEdit>(HalfEdgeId)>;
  using Weigher = std::function<std::optional<Move>(HalfEdgeId)>;

  std::vector<HalfEdgeId> open_edges() const;
  std::vector<double> face_energies() const;
  void take_best(std::vector<HalfEdgeId> edges, const Planner& plan, int most, double budget);
  int run(const std::vector<Edge>& jobs, const Weigher& weigh, int most);

  Cage& cage_;
  const HalfEdgeMesh& mesh_;
  const MoveRules& rules_;
  const std::vector<Vec3>& frozen_;
  Progress& progress_;
};

}  // namespace alphasolid
