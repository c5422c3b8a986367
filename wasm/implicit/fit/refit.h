#pragma once

#include <functional>
#include <vector>

#include "implicit/spline/worsey_farin.h"

namespace alphasolid {

/// One cell's part of a least-squares problem, as a quadratic in its Net.
struct CellEnergy {
  /// Adds `weight` times the square of (row . net - goal).
  void add(const Net& row, double goal, double weight);

  NetMap matrix = NetMap::Zero();
  Net right = Net::Zero();
};

/// Fits a Worsey–Farin spline's data again in the cells that have `changed`, and holds the rest.
/// The tetrahedra must outlive this.
class Refit {
 public:
  Refit(const Tetrahedra& tetrahedra, const Flags& changed);

  /// Those whose energy counts: the changed cells and all that touch them.
  const std::vector<int>& cells() const { return cells_; }

  /// Moves `data` to the least sum of `energy_of(k)`, which is that of `cells()[k]`.
  void solve(const std::function<CellEnergy(int)>& energy_of, HermiteData& data) const;

 private:
  const Tetrahedra& tetrahedra_;
  Flags free_;  // For each unknown.
  std::vector<int> cells_;
};

/// The cells that have one of the vertices from `first` on.
Flags cells_with_vertices_from(const Tetrahedra& tetrahedra, int first);

/// For each of the edges, its index among the `old` ones, or -1 if it is new.
std::vector<int> old_edge_indices(const Tetrahedra& tetrahedra, const std::vector<Edge>& old);

}  // namespace alphasolid
