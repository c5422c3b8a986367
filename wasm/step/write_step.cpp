// The entities are those of ISO 10303-42 (geometry and topology) and ISO 10303-41 (products).
#include "step/write_step.h"

#include <algorithm>
#include <bit>

#include "brep/curve.h"
#include "io/decode/text.h"
#include "io/units.h"

namespace alphasolid {
namespace {

/// Always with a decimal point, and with a capital E.
std::string real(double value) {
  const std::string digits = concat(value);
  const std::size_t exponent = std::min(digits.find('e'), digits.size());
  return concat(digits.substr(0, exponent), digits.find('.') == std::string::npos ? "." : "",
                exponent < digits.size() ? "E" + digits.substr(exponent + 1) : "");
}

/// A string of ISO 10303-21, in which only printable ASCII stands for itself.
std::string quoted(std::string_view utf8) {
  std::string text = "'";
  for (std::size_t k = 0; k < utf8.size();) {
    const auto lead = static_cast<unsigned char>(utf8[k++]);
    std::uint32_t code = lead & (0xffU >> std::countl_one(lead));
    for (int more = std::countl_one(lead) - 1; more > 0 && k < utf8.size(); --more)
      code = code << 6 | (utf8[k++] & 0x3fU);
    if (code >= ' ' && code <= '~') {
      text.append(code == '\'' || code == '\\' ? 2 : 1, static_cast<char>(code));
      continue;
    }
    const int digits = code > 0xffff ? 8 : 4;
    append(text, "\\X", digits / 2, "\\");
    for (int digit = digits - 1; digit >= 0; --digit)
      text += "0123456789ABCDEF"[code >> 4 * digit & 15];
    text += "\\X0\\";
  }
  return text + "'";
}

const char* logical(bool value) { return value ? ".T." : ".F."; }

/// Of `name(item)` for each item, with line breaks to keep the lines short.
template <class Items, class Name>
std::string list_of(const Items& items, const Name& name) {
  constexpr int kItemsOnLine = 10;
  std::string list = "(";
  int written = 0;
  for (const auto& item : items) {
    if (written > 0) list += written % kItemsOnLine == 0 ? ",\n" : ",";
    list += name(item);
    ++written;
  }
  return list + ")";
}

std::string list_of(const std::vector<std::string>& items) {
  return list_of(items, [](const std::string& item) { return item; });
}

std::string triple(const Vec3& v) { return list_of(v, real); }

struct Knots {
  std::string multiplicities;
  std::string values;
};

Knots clamped_knots(int degree, const std::vector<double>& knots) {
  std::vector<std::string> multiplicities(knots.size(), "1");
  multiplicities.front() = multiplicities.back() = concat(degree + 1);
  return {list_of(multiplicities), list_of(knots, real)};
}

class StepWriter {
 public:
  StepWriter(const brep::Brep& brep, const Frame& frame, const Mat3& turn)
      : brep_(brep), frame_(frame), turn_(turn) {
    for (const Vec3& vertex : brep.vertices)
      vertices_.push_back(add("VERTEX_POINT('',", point(vertex), ")"));
    std::vector<std::vector<std::string>> traces(brep.edges.size());
    for (const brep::Face& face : brep.faces) {
      surfaces_.push_back(
          std::visit([&](const auto& kind) { return surface(kind); }, face.surface));
      if (!std::holds_alternative<brep::SplineSurface>(face.surface)) continue;
      for (const brep::Loop& loop : face.loops)
        for (const brep::EdgeUse& use : loop)
          traces[use.edge].push_back(trace(brep.edges[use.edge], face, surfaces_.back()));
    }
    for (int e = 0; e < count(traces); ++e) edges_.push_back(edge(brep.edges[e], traces[e]));
  }

  std::string finish(const StepHeader& header) && {
    const LengthUnit& unit = length_unit(header.unit);
    const std::string name = quoted(header.name);
    std::vector<std::string> items = {
        add("AXIS2_PLACEMENT_3D('',", add("CARTESIAN_POINT('',(0.,0.,0.))"), ",$,$)")};
    for (const brep::Body& each : brep_.bodies) items.push_back(body(each));
    for (const brep::Shell& each : brep_.open_shells)
      items.push_back(add("SHELL_BASED_SURFACE_MODEL('',(", shell("OPEN_SHELL", each, true), "))"));
    const char* kind = brep_.open_shells.empty() ? "ADVANCED_BREP_"
                       : brep_.bodies.empty()    ? "MANIFOLD_SURFACE_"
                                                 : "";
    add_product(add(kind, "SHAPE_REPRESENTATION('',", list_of(items), ",", context(unit), ")"),
                name);
    return concat(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('A part recovered from a scan'),'2;1');\n"
        "FILE_NAME(",
        name, ",", quoted(header.time),
        ",('Unknown'),('Unknown'),'Alphasolid','Alphasolid','Unknown');\n"
        "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
        data_, "ENDSEC;\nEND-ISO-10303-21;\n");
  }

 private:
  /// Gives the new entity's name. At most one of `parts` may add an entity itself, since compilers
  /// differ in the order in which they evaluate arguments.
  template <class... Parts>
  std::string add(const Parts&... parts) {
    std::string name = concat("#", ++entities_);
    append(data_, name, "=", parts..., ";\n");
    return name;
  }

  std::string point(const Vec3& p) {
    return add("CARTESIAN_POINT('',", triple(frame_.to_scan(turn_ * p)), ")");
  }
  std::string points(const std::vector<Vec3>& all) {
    return list_of(all, [&](const Vec3& p) { return point(p); });
  }
  std::string direction(const Vec3& d) {
    return add("DIRECTION('',", triple((turn_ * d).normalized()), ")");
  }

  std::string curve(const brep::Line& /*line*/, const brep::Edge& edge) {
    const Vec3 &from = brep_.vertices[edge.vertices[0]], &to = brep_.vertices[edge.vertices[1]];
    const std::string start = point(from);
    return add("LINE('',", start, ",", add("VECTOR('',", direction(to - from), ",1.)"), ")");
  }

  std::string placement(const Vec3& origin, const Vec3& axis, const Vec3& reference) {
    const std::string at = point(origin), along = direction(axis);
    return add("AXIS2_PLACEMENT_3D('',", at, ",", along, ",", direction(reference), ")");
  }

  std::string size(double length) const { return real(length * frame_.diameter); }

  std::string curve(const brep::Conic& conic, const brep::Edge& /*edge*/) {
    const std::string place = placement(conic.centre, conic.major.cross(conic.minor), conic.major);
    if (conic.is_circle()) return add("CIRCLE('',", place, ",", size(conic.major.norm()), ")");
    return add("ELLIPSE('',", place, ",", size(conic.major.norm()), ",", size(conic.minor.norm()),
               ")");
  }

  std::string spline_curve(int degree, const std::string& controls,
                           const std::vector<double>& values) {
    const Knots knots = clamped_knots(degree, values);
    return add("B_SPLINE_CURVE_WITH_KNOTS('',", degree, ",", controls, ",.UNSPECIFIED.,.F.,.F.,\n",
               knots.multiplicities, ",", knots.values, ",.UNSPECIFIED.)");
  }

  std::string curve(const brep::SplineCurve& spline, const brep::Edge& /*edge*/) {
    return spline_curve(3, points(spline.controls), spline.knots);
  }

  /// The edge in a spline face's parameters. A reader that had to find it by projection could
  /// stray. Readers cut it off at the points nearest to its vertices, so that is where it ends.
  std::string trace(const brep::Edge& edge, const brep::Face& face, const std::string& name) {
    const auto [first, last] = edge.vertices;
    const Vec3 &from = brep_.vertices[first], &to = brep_.vertices[last];
    const auto* spline = std::get_if<brep::SplineCurve>(&edge.curve);
    const std::vector<Vec3> controls = spline != nullptr ? spline->controls : std::vector{from, to};
    const brep::Polyline polygon(controls);
    std::vector<std::string> flat;
    for (int k = 0; k < count(controls); ++k) {
      const Vec3 shifted = controls[k] + (1 - polygon.parameter(k)) * (face.feet.at(first) - from) +
                           polygon.parameter(k) * (face.feet.at(last) - to);
      const Vec2 parameters =
          std::get<brep::SplineSurface>(face.surface).to_parameters * shifted.homogeneous();
      flat.push_back(add("CARTESIAN_POINT('',", list_of(parameters, real), ")"));
    }
    const std::string geometry =
        spline != nullptr
            ? spline_curve(3, list_of(flat), spline->knots)
            : spline_curve(1, list_of(flat), {0, (to - from).norm() * frame_.diameter});
    return add("PCURVE('',", name, ",",
               add("DEFINITIONAL_REPRESENTATION('',(", geometry, "),", parameter_space_, ")"), ")");
  }

  std::string edge(const brep::Edge& given, const std::vector<std::string>& traces) {
    std::string geometry =
        std::visit([&](const auto& kind) { return curve(kind, given); }, given.curve);
    if (!traces.empty())
      geometry = add("SURFACE_CURVE('',", geometry, ",", list_of(traces), ",.CURVE_3D.)");
    return add("EDGE_CURVE('',", vertices_[given.vertices[0]], ",", vertices_[given.vertices[1]],
               ",", geometry, ",.T.)");
  }

  std::string surface(const brep::Primitive& given) {
    using enum brep::Kind;
    // The standard's cones all widen along their axis.
    const Vec3 axis = given.angle < 0 ? Vec3(-given.axis) : given.axis;
    const std::string place = placement(given.origin, axis, given.reference),
                      radius = size(given.radius);
    if (given.kind == kPlane) return add("PLANE('',", place, ")");
    if (given.kind == kCylinder) return add("CYLINDRICAL_SURFACE('',", place, ",", radius, ")");
    if (given.kind == kSphere) return add("SPHERICAL_SURFACE('',", place, ",", radius, ")");
    if (given.kind == kCone)
      return add("CONICAL_SURFACE('',", place, ",", radius, ",", real(std::abs(given.angle)), ")");
    const bool has_hole = given.major >= given.radius;
    return add(has_hole ? "" : "DEGENERATE_", "TOROIDAL_SURFACE('',", place, ",", size(given.major),
               ",", radius, has_hole ? ")" : ",.T.)");
  }

  std::string surface(const brep::SplineSurface& spline) {
    const Knots u = clamped_knots(3, spline.knots[0]), v = clamped_knots(3, spline.knots[1]);
    return add("B_SPLINE_SURFACE_WITH_KNOTS('',3,3,",
               list_of(spline.controls, [&](const auto& row) { return "\n" + points(row); }),
               ",.UNSPECIFIED.,.F.,.F.,.F.,\n", u.multiplicities, ",", v.multiplicities, ",\n",
               u.values, ",", v.values, ",.UNSPECIFIED.)");
  }

  std::string face(int index, bool outward) {
    const brep::Face& given = brep_.faces[index];
    const std::string bounds = list_of(given.loops, [&](const brep::Loop& loop) {
      const std::string uses = list_of(loop, [&](const brep::EdgeUse& use) {
        return add("ORIENTED_EDGE('',*,*,", edges_[use.edge], ",", logical(use.forward), ")");
      });
      return add(&loop == given.loops.data() ? "FACE_OUTER_BOUND" : "FACE_BOUND", "('',",
                 add("EDGE_LOOP('',", uses, ")"), ",", logical(outward), ")");
    });
    const auto* primitive = std::get_if<brep::Primitive>(&given.surface);
    const bool faces_out = primitive == nullptr || primitive->sense > 0;
    return add("ADVANCED_FACE('',", bounds, ",", surfaces_[index], ",",
               logical(outward == faces_out), ")");
  }

  std::string shell(std::string_view kind, const brep::Shell& faces, bool outward) {
    return add(kind, "('',", list_of(faces, [&](int index) { return face(index, outward); }), ")");
  }

  /// A void is written as the solid that would fill it, and then used in reverse.
  std::string body(const brep::Body& given) {
    const std::string outer = shell("CLOSED_SHELL", given.outer, true);
    if (given.cavities.empty()) return add("MANIFOLD_SOLID_BREP('',", outer, ")");
    return add("BREP_WITH_VOIDS('',", outer, ",",
               list_of(given.cavities,
                       [&](const brep::Shell& cavity) {
                         return add("ORIENTED_CLOSED_SHELL('',*,",
                                    shell("CLOSED_SHELL", cavity, false), ",.F.)");
                       }),
               ")");
  }

  std::string length(const LengthUnit& unit) {
    const bool imperial = is_among(unit.symbol, "in ft");
    const char* prefix = unit.symbol == "um"   ? ".MICRO."
                         : unit.symbol == "cm" ? ".CENTI."
                         : unit.symbol == "m"  ? "$"
                                               : ".MILLI.";
    std::string metric = add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(", prefix, ",.METRE.))");
    if (!imperial) return metric;
    const std::string measure = add("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(",
                                    real(1000 * unit.metres), "),", metric, ")");
    return add("(CONVERSION_BASED_UNIT('", unit.symbol == "in" ? "INCH" : "FOOT", "',", measure,
               ")LENGTH_UNIT()NAMED_UNIT(", add("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"),
               "))");
  }

  std::string context(const LengthUnit& unit) {
    constexpr double kLeastUncertainty = 1e-7;  // In diameters.
    const std::vector<std::string> units = {
        length(unit), add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))"),
        add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())")};
    const std::string uncertainty =
        add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(",
            real(std::max(brep_.gap, kLeastUncertainty) * frame_.diameter), "),", units[0],
            ",'distance_accuracy_value','')");
    return add("(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((",
               uncertainty, "))\nGLOBAL_UNIT_ASSIGNED_CONTEXT(", list_of(units),
               ")REPRESENTATION_CONTEXT('','3D'))");
  }

  void add_product(const std::string& shape, const std::string& name) {
    const std::string application = add("APPLICATION_CONTEXT('automotive design')");
    add("APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,",
        application, ")");
    const std::string product =
        add("PRODUCT(", name, ",", name, ",'',(",
            add("PRODUCT_CONTEXT('',", application, ",'mechanical')"), "))");
    add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(", product, "))");
    const std::string formation = add("PRODUCT_DEFINITION_FORMATION('','',", product, ")");
    const std::string definition =
        add("PRODUCT_DEFINITION('design','',", formation, ",",
            add("PRODUCT_DEFINITION_CONTEXT('part definition',", application, ",'design')"), ")");
    add("SHAPE_DEFINITION_REPRESENTATION(", add("PRODUCT_DEFINITION_SHAPE('','',", definition, ")"),
        ",", shape, ")");
  }

  const brep::Brep& brep_;
  const Frame& frame_;
  const Mat3& turn_;
  std::string data_;
  int entities_ = 0;
  std::string parameter_space_ =
      add("(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()"
          "REPRESENTATION_CONTEXT('','2D'))");
  std::vector<std::string> vertices_;
  std::vector<std::string> surfaces_;
  std::vector<std::string> edges_;
};

}  // namespace

std::string write_step(const brep::Brep& brep, const Frame& frame, const StepHeader& header,
                       const Mat3& turn) {
  return StepWriter(brep, frame, turn).finish(header);
}

}  // namespace alphasolid
