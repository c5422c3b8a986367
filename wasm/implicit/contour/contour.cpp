#include "implicit/contour/contour.h"

#include <algorithm>
#include <map>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// Steps along each edge of a cell: as many as give about this number of triangles in all.
constexpr double kTriangles = 80'000;
constexpr int kFewestSteps = 4, kMostCellSteps = 12;
/// Of a lattice edge: how far a vertex stays from its ends, so that no triangle vanishes.
constexpr double kEndClearance = 1e-4;

/// A cell's subdivision by Freudenthal's rule.
struct Lattice {
  explicit Lattice(int steps) {
    for (int x = 0; x < steps; ++x)
      for (int y = 0; y <= x; ++y)
        for (int z = 0; z <= y; ++z) add_cube({x, y, z}, steps);
  }

  std::vector<Exponents> nodes;
  std::vector<std::array<int, 4>> tetrahedra;  // Positively oriented.

 private:
  void add_cube(const Eigen::Vector3i& corner, int steps) {
    std::array axes = {0, 1, 2};
    do {
      std::array<Eigen::Vector3i, 4> path = {corner};
      for (int k = 0; k < 3; ++k) path[k + 1] = path[k] + Eigen::Vector3i::Unit(axes[k]);
      if (std::any_of(path.begin(), path.end(),
                      [](const auto& p) { return p[0] < p[1] || p[1] < p[2]; }))
        continue;
      std::array<int, 4>& tetrahedron = tetrahedra.emplace_back();
      for (int k = 0; k < 4; ++k) {
        const Exponents node = {steps - path[k][0], path[k][0] - path[k][1],
                                path[k][1] - path[k][2], path[k][2]};
        tetrahedron[k] = ordinate_index(node);
        nodes.resize(std::max(count(nodes), tetrahedron[k] + 1));
        nodes[tetrahedron[k]] = node;
      }
      if (axes[1] != (axes[0] + 1) % 3) std::swap(tetrahedron[0], tetrahedron[1]);
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
};

/// Names a lattice edge alike in every cell that has it: its midpoint's weight on each vertex.
using EdgeName = std::array<int, 4>;

struct Crossing {
  EdgeName name;
  Vec4 weights;
};

/// The contour in one cell.
class CellContour {
 public:
  CellContour() = default;
  CellContour(const SplineFunction& function, int cell, const Lattice& lattice) {
    std::vector<double> values;
    values.reserve(lattice.nodes.size());
    for (const Exponents& node : lattice.nodes)
      values.push_back(function.value({cell, regular_point(node)}));
    std::vector<Edge> edges;
    const auto cross = [&](int inner, int outer) {
      const auto found = std::find(edges.begin(), edges.end(), Edge{inner, outer});
      if (found != edges.end()) return static_cast<int>(found - edges.begin());
      edges.push_back({inner, outer});
      crossings.push_back(
          {name_of(function.tetrahedra.cells()[cell], lattice.nodes[inner], lattice.nodes[outer]),
           root(function.cells[cell], regular_point(lattice.nodes[inner]), values[inner],
                regular_point(lattice.nodes[outer]), values[outer])});
      return count(edges) - 1;
    };
    for (const std::array<int, 4>& nodes : lattice.tetrahedra) march(nodes, values, cross);
  }

  std::vector<Crossing> crossings;
  std::vector<Triangle> triangles;

 private:
  static EdgeName name_of(const Tetrahedra::Cell& cell, const Exponents& a, const Exponents& b) {
    EdgeName name{};
    for (int k = 0; k < 4; ++k)
      if (a[k] + b[k] > 0) name[k] = cell.vertices[k] * (2 * kMostCellSteps + 1) + a[k] + b[k];
    std::sort(name.begin(), name.end());
    return name;
  }

  /// By the Illinois form of false position.
  static Vec4 root(const CellSpline& spline, const Vec4& from, double at_from, const Vec4& to,
                   double at_to) {
    constexpr int kMostTries = 30;
    constexpr double kSettled = 1e-7;
    double older = 0, newer = 1;
    for (int attempt = 0; attempt < kMostTries && std::abs(newer - older) > kSettled; ++attempt) {
      const double next = (older * at_to - newer * at_from) / (at_to - at_from);
      const double at_next = spline.value(from + next * (to - from));
      if ((at_next < 0) == (at_to < 0)) {
        at_from /= 2;
      } else {
        older = newer;
        at_from = at_to;
      }
      const bool settled = std::abs(next - newer) < kSettled;
      newer = next;
      at_to = at_next;
      if (settled) break;
    }
    return from + std::clamp(newer, kEndClearance, 1 - kEndClearance) * (to - from);
  }

  template <class Cross>
  void march(std::array<int, 4> nodes, const std::vector<double>& values, const Cross& cross) {
    int inside = 0;
    bool mirrored = false;
    for (int k = 0; k < 4; ++k) {
      if (values[nodes[k]] >= 0) continue;
      if (k != inside) mirrored = !mirrored;
      std::swap(nodes[k], nodes[inside++]);
    }
    const auto add = [&](const Triangle& t) {
      triangles.push_back(mirrored ? Triangle{t[0], t[2], t[1]} : t);
    };
    const auto [a, b, c, d] = nodes;
    if (inside == 1) add({cross(a, b), cross(a, c), cross(a, d)});
    if (inside == 3) add({cross(a, d), cross(b, d), cross(c, d)});
    if (inside != 2) return;
    add({cross(a, c), cross(a, d), cross(b, d)});
    add({cross(a, c), cross(b, d), cross(b, c)});
  }
};

int steps_for(const SplineFunction& function) {
  const auto cells = std::count_if(function.cells.begin(), function.cells.end(),
                                   [](const CellSpline& cell) { return cell.may_vanish(); });
  const double steps = std::sqrt(kTriangles / static_cast<double>(cells + 1));
  return std::clamp(static_cast<int>(steps), kFewestSteps, kMostCellSteps);
}

}  // namespace

Contour contour(const SplineFunction& function) {
  const Lattice lattice(steps_for(function));
  std::vector<CellContour> parts(function.cells.size());
  const auto contour_cell = [&](int cell) {
    if (function.cells[cell].may_vanish()) parts[cell] = CellContour(function, cell, lattice);
  };
  parallel_for(count(parts), contour_cell, 16);

  Contour whole;
  std::vector<CellPoint> places;
  std::map<EdgeName, int> numbers;
  std::vector<int> own;
  for (int cell = 0; cell < count(parts); ++cell) {
    own.clear();
    for (const auto& [name, weights] : parts[cell].crossings) {
      const bool shared = name[0] == 0;
      own.push_back(shared ? numbers.try_emplace(name, count(places)).first->second
                           : count(places));
      if (own.back() == count(places)) places.push_back({cell, weights});
    }
    for (const auto& [a, b, c] : parts[cell].triangles)
      whole.mesh.triangles.push_back({own[a], own[b], own[c]});
  }
  for (const auto& [cell, weights] : places) {
    whole.cells.push_back(cell);
    whole.mesh.vertices.emplace_back(function.tetrahedra.corners(cell) * weights);
  }
  set_normals(whole, function);
  return whole;
}

void set_normals(Contour& contour, const SplineFunction& function) {
  contour.normals.resize(contour.cells.size());
  parallel_for(count(contour.cells), [&](int v) {
    const Vec3& point = contour.mesh.vertices[v];
    CellPoint at = function.tetrahedra.locate(point, contour.cells[v]);
    if (!function.cells[at.cell].may_vanish())
      at = {contour.cells[v], function.tetrahedra.weights(contour.cells[v], point)};
    contour.normals[v] = function.gradient(at).normalized();
  });
}

CellPoint locate_centroid(const Contour& contour, int triangle, const Tetrahedra& tetrahedra) {
  const Vec3 centroid = point_at(contour.mesh.corners(triangle), Vec3::Constant(1.0 / 3));
  return tetrahedra.locate(centroid, contour.cells[contour.mesh.triangles[triangle][0]]);
}

Contour compacted(const Contour& contour) {
  Contour kept;
  std::vector<int> numbers(contour.mesh.vertices.size(), -1);
  for (Triangle triangle : contour.mesh.triangles) {
    for (int& vertex : triangle) {
      if (numbers[vertex] < 0) {
        numbers[vertex] = count(kept.cells);
        kept.mesh.vertices.push_back(contour.mesh.vertices[vertex]);
        kept.normals.push_back(contour.normals[vertex]);
        kept.cells.push_back(contour.cells[vertex]);
      }
      vertex = numbers[vertex];
    }
    kept.mesh.triangles.push_back(triangle);
  }
  return kept;
}

Tessellation to_tessellation(const Contour& contour, const Tetrahedra& tetrahedra) {
  const Mesh& mesh = contour.mesh;
  Tessellation result{.mesh = mesh, .sharp_edges = HalfEdgeMesh(mesh).compact_sharp_edges()};
  for (int t = 0; t < count(mesh.triangles); ++t) {
    std::array<Vec3f, 3>& normals = result.normals.emplace_back();
    for (int k = 0; k < 3; ++k) normals[k] = contour.normals[mesh.triangles[t][k]].cast<float>();
    result.patches.push_back(locate_centroid(contour, t, tetrahedra).cell);
  }
  return result;
}

}  // namespace alphasolid
