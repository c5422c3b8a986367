#pragma once

#include <set>

#include "cad/join/assemble.h"

namespace alphasolid::cad {

/// Changes labels where an assembly has faults. It remembers what it has tried at each place, and
/// goes on from what keeps the design to what gives it up there: drawing a narrow face on, putting
/// in a step, dropping a small region, and at last a spline patch that grows each time.
class Repairer {
 public:
  /// A vertex may be given to a surface that is `reach` away. `noise` is the scan's.
  Repairer(LabelledMesh& plan, double reach, double noise)
      : plan_(plan), reach_(reach), noise_(noise) {}

  void mend(const Assembly& assembly);

 private:
  struct Attempt {
    std::vector<int> name;  // The remedy and the labels that it was tried on. Empty for a patch.
    Vec3 place;
  };

  int earlier(const Attempt& attempt, double radius) const;
  bool is_first(std::vector<int> name, const Vec3& place);
  bool is_busy(const Vertices& vertices) const;

  bool keep_design(const Fault& fault, const Vertices& near);
  bool draw_on_narrow_face(int corner);
  bool flip(const Border& border);
  bool cut_neck(const Fault& fault);
  bool add_step(const Border& border);
  bool merge_sides(const Border& border);
  bool drop_small_region(const Vertices& near);
  void interpose(const Border& border, int first, int last, int label);
  void patch(const Fault& fault, Vertices seeds);
  void give_up(const Vertices& vertices);
  void sweep_up();
  Fault cause_of(const Fault& fault) const;
  Vertices vertices_at(const Fault& fault) const;

  LabelledMesh& plan_;
  double reach_, noise_;
  std::vector<Attempt> attempts_;
  const BorderGraph* graph_ = nullptr;
  std::set<int> busy_;  // The vertices by which this round has changed something.
};

}  // namespace alphasolid::cad
