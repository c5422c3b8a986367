// 3MF Consortium, Core Specification 1.3, and Materials and Properties Extension 1.2.

#include "io/field_column.h"
#include "io/units.h"
#include "io/writers/single_precision.h"
#include "io/writers/write_notes.h"
#include "measure/size.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

void append_colour_group(const Colours& colours, int vertices, std::string& xml) {
  constexpr std::string_view kHexDigits = "0123456789ABCDEF";
  xml += "<m:colorgroup id=\"2\">\n";
  for (int v = 0; v < vertices; ++v) {
    xml += "<m:color color=\"#";
    for (const int channel : colours.at(v))
      xml += {kHexDigits[channel / 16], kHexDigits[channel % 16]};
    xml += "\"/>\n";
  }
  xml += "</m:colorgroup>\n";
}

void append_mesh(const Mesh& mesh, const Vec3& origin, bool coloured, std::string& xml) {
  xml += "<mesh>\n<vertices>\n";
  for (const Vec3f& p : distinct_floats(mesh.vertices, origin))
    append(xml, "<vertex x=\"", p.x(), "\" y=\"", p.y(), "\" z=\"", p.z(), "\"/>\n");
  xml += "</vertices>\n<triangles>\n";
  for (const auto& [a, b, c] : mesh.triangles) {
    append(xml, "<triangle v1=\"", a, "\" v2=\"", b, "\" v3=\"", c);
    if (coloured) append(xml, R"(" pid="2" p1=")", a, "\" p2=\"", b, "\" p3=\"", c);
    xml += "\"/>\n";
  }
  xml += "</triangles>\n</mesh>\n";
}

}  // namespace

WrittenFile write_3mf_model(const OutputMesh& output) {
  require_triangles(output, "3MF");
  const Colours colours(output.fields);
  const Vec3 origin = local_origin(output.mesh.vertices);
  // A printer's space is the positive octant. The build moves the model there if it lies outside.
  const Vec3 lift = (-bounds(output.mesh.vertices).min()).cwiseMax(0).array() + 0.0;
  const Vec3 place = origin + lift;
  const bool closed = topology(output.mesh).closed();

  WrittenFile file;
  std::string& xml = file.bytes;
  append(xml, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<model unit=\"",
         length_unit(output.unit).name,
         "\" xmlns=\"http://schemas.microsoft.com/3dmanufacturing/core/2015/02\""
         " xmlns:m=\"http://schemas.microsoft.com/3dmanufacturing/material/2015/02\">\n"
         "<metadata name=\"Application\">Alphasolid</metadata>\n<resources>\n");
  if (colours.present()) append_colour_group(colours, count(output.mesh.vertices), xml);
  append(xml, R"(<object id="1" type=")", closed ? "model" : "surface",
         colours.present() ? R"(" pid="2" pindex="0)" : "", "\">\n");
  append_mesh(output.mesh, origin, colours.present(), xml);
  append(xml,
         "</object>\n</resources>\n<build>\n<item objectid=\"1\" transform=\"1 0 0 0 1 0 0 0 1 ",
         place.x(), " ", place.y(), " ", place.z(), "\"/>\n</build>\n</model>\n");

  if (!lift.isZero(0))
    file.notes.push_back(concat("3MF has no negative coordinates, so its build moves the model by ",
                                narrowed(lift.x()), " ", narrowed(lift.y()), " ",
                                narrowed(lift.z()), "."));
  if (!closed)
    file.notes.emplace_back("The surface is open, so it cannot be printed. Fill its holes first.");
  note_lost_fields(output, "3MF", true, file);
  return file;
}

}  // namespace alphasolid
