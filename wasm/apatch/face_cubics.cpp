#include "apatch/face_cubics.h"

namespace alphasolid {
namespace {

/// Past this squared cosine a corner's normal is too far from its face's to say how the face bends.
constexpr double kLeastUpright = 0.3;

/// b(corner a, n, n), a sixth of the second derivative along the face's normal n. A distance
/// function has none along the corner's own normal, which ties this one to the bend in the plane.
FaceUnknowns off_plane_form(const FaceFrame& frame, const Vec3& gradient) {
  const Vec3 own = gradient.normalized();
  const double upright = own.dot(frame.normal);
  const Vec3 lean = own - upright * frame.normal;
  const Vec3 shares =
      frame.weights_of_direction(lean) / (6 * std::max(square(upright), kLeastUpright));
  FaceUnknowns form = FaceUnknowns::Zero();
  for (int b = 0; b < 3; ++b) form.segment<3>(4 * b + 1) = shares[b] * lean;
  return form;
}

}  // namespace

FaceFrame::FaceFrame(const Corners& at) : corners(at), normal(area_normal(at)) {
  area = normal.norm() / 2;
  normal.normalize();
  for (int k = 0; k < 3; ++k) {
    const Vec3 far_side = at[(k + 2) % 3] - at[(k + 1) % 3];
    incentre_weights[k] = far_side.norm();
    slopes.row(k) = normal.cross(far_side) / (2 * area);
  }
  inradius = 2 * area / incentre_weights.sum();
  incentre_weights /= incentre_weights.sum();
  incentre = point_at(at, incentre_weights);
}

int FaceFrame::wedge_at(const Vec3& weights) const {
  int far_corner = 0;
  weights.cwiseQuotient(incentre_weights).minCoeff(&far_corner);
  return (far_corner + 1) % 3;
}

FaceUnknowns unknowns_of(const ControlNet& net, FaceId face) {
  FaceUnknowns unknowns = FaceUnknowns::Zero();
  for (int k = 0; k < 3; ++k) {
    unknowns.segment<3>(4 * k + 1) = net.gradients[side_of(face, k)];
    unknowns.segment<3>(kFirstBow + 3 * k) = net.bows[side_of(face, k)];
  }
  return unknowns;
}

FaceUnknowns ordinate_form(const FaceFrame& frame, int a, int b, const Vec3& x) {
  if (a == (b + 1) % 3) std::swap(a, b);
  const OrdinateRule rule =
      a == b ? vertex_rule(frame.corners[a], x) : edge_rule(frame.corners[a], frame.corners[b], x);
  FaceUnknowns form = FaceUnknowns::Zero();
  for (const auto& [end, corner] : {std::pair(0, a), std::pair(1, b)}) {
    form[4 * corner] += rule.values[end];
    form.segment<3>(4 * corner + 1) += rule.gradients[end];
  }
  form.segment<3>(kFirstBow + 3 * a) = rule.bow;
  return form;
}

WedgeForms wedge_forms(const FaceFrame& frame, const FaceUnknowns& unknowns) {
  // b(a, b, x) for corners a and b, with the incentre as a fourth: x is the incentre c or the top.
  using Table = std::array<std::array<FaceUnknowns, 4>, 4>;
  const Vec3& share = frame.incentre_weights;
  const auto table_for = [&](const Vec3& x) {
    Table table;
    for (int a = 0; a < 3; ++a)
      for (int b = a; b < 3; ++b) table[a][b] = table[b][a] = ordinate_form(frame, a, b, x);
    for (int a = 0; a < 4; ++a)
      table[a][3] = table[3][a] =
          share[0] * table[a][0] + share[1] * table[a][1] + share[2] * table[a][2];
    return table;
  };
  const Table base = table_for(frame.incentre), top = table_for(frame.incentre + frame.normal);

  std::array<FaceUnknowns, 4> off_plane;
  for (int a = 0; a < 3; ++a) off_plane[a] = off_plane_form(frame, unknowns.segment<3>(4 * a + 1));
  off_plane[3] = share[0] * off_plane[0] + share[1] * off_plane[1] + share[2] * off_plane[2];

  WedgeForms forms;
  for (int k = 0; k < 3; ++k) {
    const std::array<int, 3> in_face = {k, (k + 1) % 3, 3};
    for (int n = 0; n < 20; ++n) {
      const auto [i, j, l] = kOrdinateCorners[n];
      if (i == 3) {
        forms[k].col(n) = 3 * (top[3][3] + off_plane[3]) - 2 * base[3][3];
      } else if (const int a = in_face[i]; j == 3) {
        forms[k].col(n) = 2 * top[a][3] - base[a][3] + off_plane[a];
      } else if (l >= 2) {
        forms[k].col(n) = (l == 3 ? top : base)[a][in_face[j]];
      } else {
        forms[k].col(n) = ordinate_form(frame, a, in_face[j], frame.corners[in_face[l]]);
      }
    }
  }
  return forms;
}

}  // namespace alphasolid
