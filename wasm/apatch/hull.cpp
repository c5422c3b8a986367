#include "apatch/hull.h"

#include <algorithm>

#include "apatch/containment.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// A cell's corners: two on the base edge, the incentre or the point over the edge, and the apex.
constexpr int kMiddle = 2;
constexpr int kApex = 3;

/// The apex stands this many times as high as it must, where it has the room.
constexpr double kHeadroom = 2;
/// A free ordinate is raised to at least this share of the height that it stands for.
constexpr double kLeastOrdinate = 0.02;

/// At a singular vertex the slope is zero but for rounding, and no height helps.
constexpr double kNoSlope = 1e-6;

int cell_of(int wedge, int side_index) { return 4 * wedge + 2 * side_index; }

/// The least height over the wedge's middle at which b(a, b, apex) has the side's sign, for a and b
/// among the first `corners`. The wedge's own apex is one unit up.
double lowest_apex(const Cubic& wedge, double side, int corners) {
  double lowest = 0;
  for (int a = 0; a < corners; ++a) {
    for (int b = a; b < corners; ++b) {
      const double slope = wedge(a, b, kApex) - wedge(a, b, kMiddle);
      if (slope > kNoSlope) lowest = std::max(lowest, -side * wedge(a, b, kMiddle) / slope);
    }
  }
  return lowest;
}

HullCell face_cell(std::array<Vec3, 4> corners, const Cubic& wedge, double height) {
  corners[kApex] = corners[kMiddle] + height * (corners[kApex] - corners[kMiddle]);
  return {corners, Barycentric(corners), wedge.with_corner(kApex, {0, 0, 1 - height, height})};
}

double height_of(const HullCell& face) {
  return (face.corners[kApex] - face.corners[kMiddle]).norm();
}

}  // namespace

SimplicialHull::SimplicialHull(const ControlNet& net, const SimplicialHull* before)
    : frames_(net.mesh.face_slots()),
      sources_(frames_.size()),
      directions_(3 * frames_.size()),
      singular_(directions_.size()),
      partners_(directions_.size(), -1) {
  const HalfEdgeMesh& mesh = net.mesh;
  const std::vector<FaceId> faces = mesh.faces();
  for (const FaceId f : faces) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      partners_[h] = mesh.sharp(h) ? count(partners_) : mesh.twin(h);
      if (mesh.sharp(h)) partners_.push_back(h);
    }
  }
  cells_.resize(4 * partners_.size());
  const auto for_each_face = [&](const auto& visit) {
    parallel_for(
        count(faces), [&](int i) { visit(faces[i]); }, 64);
  };
  for_each_face([&](FaceId f) { describe_face(net, f); });
  const Flags built =
      before != nullptr ? outdated_faces(mesh, *before) : Flags(frames_.size(), true);
  const auto for_each_built_edge = [&](const auto& visit) {
    parallel_for(count(directions_), [&](int wedge) {
      const int partner = partners_[wedge];
      if (partner > wedge && (built[wedge / 3] || (!is_skirt(partner) && built[partner / 3])))
        visit(wedge);
    });
  };

  for_each_face([&](FaceId f) { built[f] ? build_face(mesh, f) : copy_face(f, *before); });
  for_each_built_edge([&](int wedge) { place_edge_corners(mesh, wedge); });
  for_each_face([&](FaceId f) {
    for (int side = 0; built[f] && side < 2; ++side) {
      const int first = cell_of(side_of(f, 0), side);
      raise_free_ordinates(std::array{first, first + 4, first + 8}, frame(f).incentre_weights);
    }
  });
  for_each_built_edge([&](int wedge) { join_edge_cells(wedge); });
}

void SimplicialHull::describe_face(const ControlNet& net, FaceId face) {
  const HalfEdgeMesh& mesh = net.mesh;
  frames_[face].emplace(mesh.corners(face));
  Source& source = sources_[face].emplace(Source{unknowns_of(net, face), mesh.corners(face)});
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    directions_[h] = net.direction(h);
    singular_[h] = net.singular[mesh.from(h)];
    if (!mesh.sharp(h)) source.beyond[k] = mesh.point(mesh.opposite(mesh.twin(h)));
  }
}

/// An edge cell leans on the apex beyond it, so a change reaches the face's neighbours.
Flags SimplicialHull::outdated_faces(const HalfEdgeMesh& mesh, const SimplicialHull& before) const {
  Flags outdated(frames_.size());
  for (const FaceId f : mesh.faces()) {
    if (f < count(before.sources_) && sources_[f] == before.sources_[f]) continue;
    outdated[f] = true;
    for (const HalfEdgeId h : {side_of(f, 0), side_of(f, 1), side_of(f, 2)})
      if (!mesh.sharp(h)) outdated[face_of(mesh.twin(h))] = true;
  }
  return outdated;
}

void SimplicialHull::copy_face(FaceId face, const SimplicialHull& before) {
  const auto copy_wedge = [&](int from, int to) {
    std::copy_n(before.cells_.begin() + cell_of(from, 0), 4, cells_.begin() + cell_of(to, 0));
  };
  for (const HalfEdgeId h : {side_of(face, 0), side_of(face, 1), side_of(face, 2)}) {
    copy_wedge(h, h);
    if (is_skirt(partners_[h])) copy_wedge(before.partners_[h], partners_[h]);
  }
}

void SimplicialHull::build_face(const HalfEdgeMesh& mesh, FaceId face) {
  const FaceFrame& frame = this->frame(face);
  const FaceUnknowns& unknowns = sources_[face]->unknowns;
  const WedgeForms forms = wedge_forms(frame, unknowns);
  std::array<Cubic, 3> wedges;
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    wedges[k].ordinates = forms[k].transpose().lazyProduct(unknowns);
    if (mesh.sharp(h)) build_skirt(frame, h, wedges[k]);
  }
  for (int s = 0; s < 2; ++s) {
    double height = frame.inradius;
    for (const Cubic& wedge : wedges)
      height = std::max(height, kHeadroom * lowest_apex(wedge, kSides[s], 2));
    height = std::min(height, highest_apex(mesh, face, frame, kSides[s]));
    for (int k = 0; k < 3; ++k)
      cells_[cell_of(side_of(face, k), s)] =
          face_cell(frame.wedge(k), wedges[k], kSides[s] * height);
  }
}

/// The same cubic as inside, so the surface runs on smoothly. Nothing limits a skirt's height.
void SimplicialHull::build_skirt(const FaceFrame& frame, HalfEdgeId h, const Cubic& inside) {
  std::array<Vec3, 4> corners = frame.wedge(h % 3);
  const Vec3 edge = corners[1] - corners[0];
  const Vec3 tip = corners[0] + edge / 2 + kSkirtWidth * edge.cross(frame.normal);
  Cubic wedge = inside;
  for (const auto& [corner, point] :
       {std::pair(kMiddle, tip), std::pair(kApex, Vec3(tip + frame.normal))}) {
    wedge = wedge.with_corner(corner, Barycentric(corners).of_point(point));
    corners[corner] = point;
  }
  // The slopes at the tip touch no other cell, so they are free.
  for (int a = 0; a <= kMiddle; ++a) {
    const double least = wedge(a, kMiddle, kMiddle) + kLeastOrdinate;
    wedge(a, kMiddle, kApex) = std::max(wedge(a, kMiddle, kApex), least);
  }
  for (int s = 0; s < 2; ++s) {
    const double height =
        std::max(kSkirtWidth * edge.norm(), kHeadroom * lowest_apex(wedge, kSides[s], 3));
    cells_[cell_of(partners_[h], s)] = face_cell(corners, wedge, kSides[s] * height);
  }
}

/// Between two apexes, on the plane that halves their faces' angle: that is above both faces.
void SimplicialHull::place_edge_corners(const HalfEdgeMesh& mesh, int wedge) {
  const HalfEdgeId h(wedge);
  const Vec3 across = edge_normal(mesh, h).cross(mesh.along(h));
  for (int s = 0; s < 2; ++s) {
    const std::array faces = {cell_of(wedge, s), cell_of(partners_[wedge], s)};
    const Vec3 &own = cells_[faces[0]].corners[kApex], &other = cells_[faces[1]].corners[kApex];
    const Vec3 middle =
        own + (other - own) * across.dot(own - mesh.midpoint(h)) / across.dot(own - other);
    for (const int face : faces) {
      HullCell& cell = cells_[face + 1];
      cell.corners = cells_[face].corners;
      cell.corners[kMiddle] = middle;
      cell.coordinates = Barycentric(cell.corners);
    }
  }
}

/// Raises b(p, apex, apex) and then b(apex, apex, apex), until they and the ordinates that follow
/// from them in the edge cells have the side's sign. The cells are a face's three, or one skirt.
void SimplicialHull::raise_free_ordinates(std::span<const int> face_cells,
                                          const Vec3& incentre_weights) {
  const double side = side_of_cell(face_cells[0]);
  const double least = kLeastOrdinate * height_of(cells_[face_cells[0]]);
  const auto lack = [&](int cell, int a) {
    const HullCell& face = cells_[cell];
    const Vec4 middle = face.coordinates.of_point(cells_[cell + 1].corners[kMiddle]);
    double follower = 0;
    for (int b = 0; b < 4; ++b) follower += middle[b] * face.cubic(a, kApex, b);
    return std::max({0.0, least - side * face.cubic(a, kApex, kApex),
                     (least - side * follower) / middle[kApex]});
  };

  const int wedges = count(face_cells);
  Vec3 raises = Vec3::Zero();
  for (int k = 0; k < wedges; ++k)
    for (int end = 0; end < 2; ++end)
      raises[(k + end) % 3] = std::max(raises[(k + end) % 3], lack(face_cells[k], end));
  for (int k = 0; k < wedges; ++k) {
    Cubic& cubic = cells_[face_cells[k]].cubic;
    for (int end = 0; end < 2; ++end) cubic(end, kApex, kApex) += side * raises[(k + end) % 3];
    double& centre = cubic(kMiddle, kApex, kApex);
    centre = wedges == 3 ? centre + side * incentre_weights.dot(raises)
                         : side * std::max(side * centre, least);
  }

  double top = 0;
  for (const int cell : face_cells) top = std::max(top, lack(cell, kApex));
  for (const int cell : face_cells) {
    cells_[cell].cubic(kApex, kApex, kApex) += side * top;
    build_edge_cell(cell);
  }
}

void SimplicialHull::build_edge_cell(int face_cell) {
  const HullCell& face = cells_[face_cell];
  HullCell& edge = cells_[face_cell + 1];
  const double side = side_of_cell(face_cell);
  edge.cubic = face.cubic.with_corner(kMiddle, face.coordinates.of_point(edge.corners[kMiddle]));
  double& free = edge.cubic(kMiddle, kMiddle, kApex);
  free = side * std::max(side * free, kLeastOrdinate * height_of(face));
}

/// Sets the ordinates with two or more arguments on the shared face, for C1 across it.
void SimplicialHull::join_edge_cells(int wedge) {
  const bool skirt = is_skirt(partners_[wedge]);
  for (int s = 0; s < 2; ++s) {
    if (skirt) raise_free_ordinates(std::array{cell_of(partners_[wedge], s)}, Vec3::Zero());
    HullCell &own = cells_[cell_of(wedge, s) + 1],
             &other = cells_[cell_of(partners_[wedge], s) + 1];
    const double share = (own.corners[kMiddle] - own.corners[kApex]).norm() /
                         (other.corners[kApex] - own.corners[kApex]).norm();
    for (int a = 0; a <= kMiddle; ++a) {
      const int b = skirt || a == kMiddle ? a : 1 - a;  // A twin runs the other way.
      own.cubic(a, kMiddle, kMiddle) = other.cubic(b, kMiddle, kMiddle) =
          (1 - share) * own.cubic(a, kMiddle, kApex) + share * other.cubic(b, kMiddle, kApex);
    }
  }
}

int SimplicialHull::neighbour(int cell, int corner) const {
  const int wedge = cell / 4;
  if (corner == kMiddle) return cell ^ 1;
  if (is_edge_cell(cell)) return corner == kApex ? 4 * partners_[wedge] + cell % 4 : -1;
  if (corner == kApex) return cell ^ 2;
  if (is_skirt(wedge)) return -1;
  return 4 * (corner == 0 ? next(HalfEdgeId(wedge)) : previous(HalfEdgeId(wedge))) + cell % 4;
}

bool SimplicialHull::is_single_sheeted(int cell) const {
  constexpr double kRounding = 1e-12;  // At a singular vertex ordinates are zero.
  const int first_off_base = is_edge_cell(cell) ? kMiddle : kApex;
  for (int n = 0; n < 20; ++n)
    if (kOrdinateCorners[n][2] >= first_off_base &&
        !(side_of_cell(cell) * cells_[cell].cubic.ordinates[n] > -kRounding))
      return false;
  return true;
}

Flags SimplicialHull::differences_from(const SimplicialHull& other) const {
  const auto same_cells = [&](int wedge, int others) {
    const auto first = cells_.begin() + cell_of(wedge, 0);
    return std::equal(first, first + 4, other.cells_.begin() + cell_of(others, 0),
                      [](const HullCell& a, const HullCell& b) {
                        return a.corners == b.corners && a.cubic.ordinates == b.cubic.ordinates;
                      });
  };
  const auto same_side = [&](int h) {
    const int own = partners_[h], others = other.partners_[h];
    if (own < 0 || others < 0) return own == others;
    return is_skirt(own) == other.is_skirt(others) &&
           (is_skirt(own) ? same_cells(own, others) : own == others) &&
           directions_[h] == other.directions_[h] && singular_[h] == other.singular_[h] &&
           same_cells(h, h);
  };
  Flags differences(frames_.size(), true);
  for (int f = 0; f < std::min(count(frames_), count(other.frames_)); ++f)
    differences[f] = !(same_side(3 * f) && same_side(3 * f + 1) && same_side(3 * f + 2));
  return differences;
}

std::vector<FaceId> SimplicialHull::faulty_faces() const {
  std::vector<FaceId> faults;
  for (int cell = 0; cell < count(cells_); ++cell) {
    const int wedge = cell / 4;
    if (partners_[wedge] < 0 || is_single_sheeted(cell)) continue;
    const FaceId face = face_of(HalfEdgeId(is_skirt(wedge) ? partners_[wedge] : wedge));
    if (faults.empty() || faults.back() != face) faults.push_back(face);
  }
  return faults;
}

}  // namespace alphasolid
