#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "io/decode/scalar.h"
#include "io/decode/text.h"
#include "io/readers/e57_pages.h"

/// Small files, built byte by byte from their specifications, for the tests and as the fuzzer's
/// seeds. Each holds the points (1, 2, 3), (4, 5, 6) and (7, 8, 10).
namespace alphasolid::sample_files {

template <class... Numbers>
std::string little(Numbers... numbers) {
  std::string bytes;
  (store(bytes, numbers), ...);
  return bytes;
}

template <class... Numbers>
std::string big(Numbers... numbers) {
  const auto reversed = [](const std::string& bytes) {
    return std::string(bytes.rbegin(), bytes.rend());
  };
  return (reversed(little(numbers)) + ...);
}

using U8 = std::uint8_t;
using U16 = std::uint16_t;
using U64 = std::uint64_t;

inline std::string text_ply() {
  return "ply\r\nformat ascii 1.0\r\nelement face 1\r\nproperty list uchar int vertex_indices\r\n"
         "element vertex 4\r\nproperty float x\r\nproperty float y\r\nproperty float z\r\n"
         "property float scalar_Heat\r\nend_header\r\n3 0 2 3\r\n"
         "1 2 3 20\r\nnan 0 0 0\r\n4 5 6 21\r\n7 8 10 22\r\n";
}

inline std::string big_endian_ply() {
  return "ply\nformat binary_big_endian 1.0\nelement vertex 3\nproperty short z\n"
         "property list uchar ushort seen_by\nproperty double x\nproperty uint y\nend_header\n" +
         big(short{3}, U8{1}, U16{9}, 1.0, 2) + big(short{6}, U8{0}, 4.0, 5) +
         big(short{10}, U8{0}, 7.0, 8);
}

/// With padding, and with the colour (10, 20, 30) packed in a float's bits.
inline std::string pcd_header(std::string_view encoding) {
  return concat(
      "VERSION 0.7\nFIELDS x y z _ rgb\nSIZE 4 4 4 1 4\nTYPE F F F U F\nCOUNT 1 1 1 2 1\n"
      "WIDTH 3\nHEIGHT 1\nDATA ",
      encoding, "\n");
}
constexpr int kPackedColour = 10 << 16 | 20 << 8 | 30;

inline std::string text_pcd() {
  return pcd_header("ascii") + "1 2 3 0 0 660510\n4 5 6 0 0 9.255716e-40\n7 8 10 0 0 660510\n";
}

inline std::string binary_pcd() {
  const std::string rest = little(U16{0}, kPackedColour);
  return pcd_header("binary") + little(1.F, 2.F, 3.F) + rest + little(4.F, 5.F, 6.F) + rest +
         little(7.F, 8.F, 10.F) + rest;
}

inline std::string compressed_pcd() {
  // Two runs of literals, and then eight bytes that repeat the last four.
  const std::string packed = little(U8{23}, 1.F, 4.F, 7.F, 2.F, 5.F, 8.F) +
                             little(U8{21}, 3.F, 6.F, 10.F, 0, U16{0}, kPackedColour) +
                             little(U8{6 << 5}, U8{3});
  return pcd_header("binary_compressed") + little(static_cast<int>(packed.size()), 3 * 18) + packed;
}

/// Version 1.4, point format 7, with 16-bit colour and a scaled extra attribute.
inline std::string las() {
  std::string bytes(375 + 54 + 192, '\0');
  const auto put = [&](std::size_t at, const std::string& part) {
    bytes.replace(at, part.size(), part);
  };
  put(0, "LASF");
  put(24, little(U8{1}, U8{4}));
  put(94, little(U16{375}, static_cast<int>(bytes.size()), 1, U8{7}, U16{38}));
  put(131, little(0.5, 0.5, 0.5, 1.0, 0.0, 0.0));
  put(247, little(U64{3}));
  put(375 + 2, "LASF_Spec");
  put(375 + 18, little(U16{4}, U16{192}));
  put(429 + 2, little(U8{4}, U8{8}) + "echo");
  put(429 + 112, little(0.25));
  const std::string rest = little(U16{900}, U8{0x32}, U8{0}, U8{6}, U8{0}, U16{0}, U16{0}, 5e8,
                                  U16{2570}, U16{5140}, U16{7710}, short{-6});
  return bytes + little(0, 4, 6) + rest + little(6, 10, 12) + rest + little(12, 16, 20) + rest;
}

/// Rewrites the checksum of every whole page.
inline void seal_e57(std::string& bytes) {
  for (std::size_t page = 0; page + E57Pages::kPageBytes <= bytes.size();
       page += E57Pages::kPageBytes)
    bytes.replace(
        page + E57Pages::kPayloadBytes, 4,
        big(E57Pages::checksum(std::string_view(bytes).substr(page, E57Pages::kPayloadBytes))));
}

inline std::string e57_packet(const std::vector<std::string>& streams) {
  std::string body = little(static_cast<U16>(streams.size()));
  for (const std::string& stream : streams) body += little(static_cast<U16>(stream.size()));
  for (const std::string& stream : streams) body += stream;
  body.resize((body.size() + 3) / 4 * 4);
  return little(U8{1}, U8{0}, static_cast<U16>(body.size() + 3)) + body;
}

/// Two scans. The first has 5-bit scaled integers that straddle two packets, an extension field and
/// an invalid point. The second is spherical, and is turned a quarter round z and moved.
inline std::string e57() {
  const auto section = [](U64 offset, const std::string& packets) {
    return little(U64{1}, U64{32} + packets.size(), offset + 32, U64{0}) + packets;
  };
  const std::string first =
      section(48, e57_packet({little(U8{4 | (10 & 7) << 5}), little(2.F, 5.F, 0.F), little(3.0),
                              little(U8{0b100}), little(U8{7}, U8{8}, U8{9})}) +
                      e57_packet({little(U8{10 >> 3}), "", little(6.0, 0.0), "", ""}));
  const U64 second_offset = 48 + first.size();
  const std::string second =
      section(second_offset, e57_packet({little(2.0), little(0.0), little(0.0)}));
  const std::string xml = concat(
      R"(<?xml version="1.0"?><e57Root><!-- two --><data3D><vectorChild><name><![CDATA[<a>]]></name>
      <points fileOffset="48" recordCount="3"><prototype type="Structure">
      <cartesianX type="ScaledInteger" minimum="-2" maximum="20" scale="0.5"/>
      <cartesianY type="Float" precision="single"/><cartesianZ type='Float'/>
      <cartesianInvalidState type="Integer" minimum="0" maximum="1"/>
      <lab:heat type="Integer" minimum="0" maximum="255"/></prototype></points></vectorChild>
      <vectorChild><pose><rotation><w>0.70710678118654757</w><x/><y/><z>0.70710678118654757</z></rotation>
      <translation><x>7</x><y>6</y><z>10</z></translation></pose>
      <points recordCount="1" fileOffset=")",
      second_offset,
      R"("><prototype type="Structure"><sphericalRange type="Float"/><sphericalAzimuth type="Float"/>
      <sphericalElevation type="Float"/></prototype></points></vectorChild></data3D></e57Root>)");
  const U64 xml_offset = second_offset + second.size();
  const U64 pages = (xml_offset + xml.size()) / E57Pages::kPayloadBytes + 1;
  std::string bytes = "ASTM-E57" +
                      little(1, 0, pages * 1024, xml_offset, U64{xml.size()}, U64{1024}) + first +
                      second + xml;
  bytes.resize(pages * E57Pages::kPayloadBytes);
  for (U64 page = pages; page > 0; --page) bytes.insert(page * E57Pages::kPayloadBytes, 4, '\0');
  seal_e57(bytes);
  return bytes;
}

/// Two scans, of which the second is turned a quarter round z and moved.
inline std::string ptx() {
  const std::string scanner = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n";
  return "1\n3\n" + scanner +
         "1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n1 2 3 0.5\n0 0 0 0.5\n4 5 6 0.5\n" + "1\n1\n" +
         scanner + "0 1 0 0\n-1 0 0 0\n0 0 1 0\n7 6 10 1\n2 0 0 0.5\n";
}

inline std::string obj() {
  return "# part\no a\nv 1 2 3\nv 4 5 \\\n6 1\nvt 0 0\nv 7 8 10\nf 1/1 -2/1 3/1\n";
}

inline std::string off() {
  return "COFF 3 1 0\n1 2 3 10 20 30 255\n4 5 6 10 20 30 255\n7 8 10 10 20 30 255 # last\n3 0 1 "
         "2\n";
}

inline std::string text_stl() {
  const std::string facet =
      "facet normal 0 0 1\nouter loop\nvertex 1 2 3\nvertex 4 5 6\nvertex 7 8 "
      "10\nendloop\nendfacet\n";
  return "solid a\n" + facet + facet + "endsolid a\n";
}

inline std::string binary_stl() {
  return "solid" + std::string(75, ' ') +
         little(1, 0.F, 0.F, 1.F, 1.F, 2.F, 3.F, 4.F, 5.F, 6.F, 7.F, 8.F, 10.F, U16{0});
}

inline std::string table() {
  return "Run 7\n\n\"Id\";Z [mm];Y [mm];X [mm];Heat\n1;3,0;2;1;20,5\n2;6;5;4;n/a\n3;10;8;7;22\n";
}

struct File {
  std::string_view reader;
  std::string bytes;
};

inline std::vector<File> all() {
  return {{"ply", text_ply()},
          {"ply", big_endian_ply()},
          {"pcd", text_pcd()},
          {"pcd", binary_pcd()},
          {"pcd", compressed_pcd()},
          {"las", las()},
          {"e57", e57()},
          {"ptx", ptx()},
          {"obj", obj()},
          {"off", off()},
          {"text-stl", text_stl()},
          {"binary-stl", binary_stl()},
          {"table", table()},
          {"table", "3\n1 2 3 -5 10 20 30\n4 5 6 -5 10 20 30\n7 8 10 -5 10 20 30\n"}};
}

}  // namespace alphasolid::sample_files
