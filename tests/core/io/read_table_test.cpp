#include "geometry/numerics/random.h"
#include "io/decode/text.h"
#include "io/table/table_dialect.h"
#include "reading.h"

namespace alphasolid {
namespace {

using Roles = std::vector<std::string>;

TEST(ReadTable, EveryUsualSpellingGivesTheSamePoints) {
  for (const char* text : {
           "1 2 3\r4 5 6\r7 8 10",
           "\xef\xbb\xbfX,Y,Z,\r\n1,2,3,\r\n\r\n4, 5, 6,\r\n\"7\",\"8\",\"10\",\r\n,,,\r\n",
           "1,0 2,0 3,0\n4,0 5,0 6,0\n7,0 8,0 10,0\n",
           "sep=;\nx;y;z\n1,000;2,000;3,000\n4,000;5,000;6,000\n7,000;8,000;10,000\n",
           "Scan 3 of 12\n\n 1.0D+00  2.0E+00  +3\n4 5 6\n# done\n7 8 1e1\n",
           "//Z Y X\n3 2 1\n6 5 4\n10 8 7\n",
           "Name\tNorthing\tEasting\tHeight\nPin A\t2\t1\t3\nPin B\t5\t4\t6\n\t8\t7\t10\n",
           "Points:2,Points:0,Points:1\n3,1,2\n6,4,5\n10,7,8\n",
           "(1, 2, 3)\n(4, 5, 6)\n(7, 8, 10)\n",
           "\"x\" \"y\" \"z\"\n\"a\" 1 2 3\n\"b\" 4 5 6\n\"c\" 7 8 10\n",
           "d 1 1 1\np 1 2 3\np 4 5 6\ng 1 0 0\np 7 8 10\n",
           "2\n1 2 3\n4 5 6\n1\n7 8 10\n",
       })
    EXPECT_TRUE(has_the_three_points(read(text))) << text;
}

TEST(ReadTable, NumbersAreReadAsPeopleTypeThem) {
  const ScanFile file = read("x;y;z\n1.234,5;−2,5;(3,5)\n1\u00a0234,5;2,5-;-3,5\n");
  EXPECT_EQ(file.scan.points, std::vector<Vec3>(2, {1234.5, -2.5, -3.5}));
}

TEST(ReadTable, NamesSurviveAnyEncoding) {
  const std::u16string wide = u"\ufeffx\ty\tz\tWärme 🔥\r\n1\t2\t3\t4\r\n";
  std::string little, big;
  for (const char16_t unit : wide) {
    little += {static_cast<char>(unit), static_cast<char>(unit >> 8)};
    big += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  }
  EXPECT_EQ(field(read(little), "Wärme 🔥")[0], 4);
  EXPECT_EQ(field(read(big.substr(2)), "Wärme 🔥")[0], 4);
  EXPECT_EQ(field(read("x,y,z,W\xe4rme \x80\n1,2,3,4\n"), "Wärme €")[0], 4);
}

TEST(ReadTable, TheUnitComesFromTheHeaderOrTheRowBelowIt) {
  EXPECT_EQ(read("X [mm] Y [mm] Z [mm]\n1 2 3\n").unit, "mm");
  EXPECT_EQ(read("x,y,z\nin,in,in\n1,2,3\n").unit, "in");
}

TEST(ReadTable, UnnamedColumnsAreRecognisedAndTheGuessIsTold) {
  const ScanFile file = read("1.5 2 3 200 10 11 12 0 0.6 0.8\n4.5 5 6 3 90 80 85 1 0 0\n");
  EXPECT_EQ(file.table.roles,
            Roles({"x", "y", "z", "column_4", "red", "green", "blue", "nx", "ny", "nz"}));
  EXPECT_NE(file.notes.at(0).find("x,y,z,column_4,red"), std::string::npos);
}

TEST(ReadTable, ARunningNumberIsNotACoordinate) {
  std::string text = ",0,1,2\n";
  for (int row = 0; row < 9; ++row) append(text, row, ",", row * row % 5, ".5,2,3\n");
  const ScanFile file = read(text);
  EXPECT_EQ(count(file.scan.points), 9);
  EXPECT_EQ(file.scan.points[0], Vec3(0.5, 2, 3));
}

TEST(ReadTable, TheUsersColumnsWin) {
  const ScanFile file =
      read("x,y,z,a,b\n9,3,2,1,50\n9,6,5,4,51\n9,10,8,7,52\n", "scan", {"-,z,y,x,pressure"});
  EXPECT_TRUE(has_the_three_points(file));
  EXPECT_EQ(field(file, "pressure")[2], 52);
  EXPECT_THROW(read("1 2 3\n", "scan", {"x,y,pressure"}), InputError);
}

TEST(ReadTable, BadRowsAreCountedAndBadCellsAreGaps) {
  const ScanFile file =
      read("x,y,z,t\n#N/A,1,1,1\n1,2,3,5\n4,5,6,broken\n1,000.5,2,3,4\n7,8,10,\n");
  EXPECT_TRUE(has_the_three_points(file));
  EXPECT_EQ(file.skipped, 2);
  EXPECT_NE(file.notes.at(0).find("line 2"), std::string::npos);
  EXPECT_TRUE(std::isnan(field(file, "t")[1]) && std::isnan(field(file, "t")[2]));
}

TEST(ReadTable, WhatCannotBeReadSafelyIsRefused) {
  EXPECT_TRUE(is_refused("1,2\n3,4\n", "two columns"));
  EXPECT_TRUE(is_refused("x,y,z\n1,5,2,5,3,5\n", "semicolons"));
}

TEST(ReadTable, ARefusalOverColumnsShowsTheTable) {
  try {
    read("x,y,z\n1,5,2,5,3,5\n");
    FAIL() << "it was read";
  } catch (const ColumnsError& error) {
    EXPECT_EQ(error.table().rows.at(0), words_of("1 5 2 5 3 5"));
    EXPECT_EQ(error.table().roles, words_of("- - - - - -"));
  }
}

TEST(ReadTable, TheQuickWayReadsARowAsTheCarefulWayDoes) {
  constexpr std::string_view kLetters = "1234567890123456789.,;-e \t \t";
  Random random(1);
  int plain_rows = 0;
  for (int trial = 0; trial < 100'000; ++trial) {
    std::string line(3 + trial % 5, ' ');
    for (char& letter : line) letter = kLetters[random.below(count(kLetters))];
    for (const Dialect dialect : {Dialect{' ', '.'}, {'\t', ','}, {' ', ','}, {',', '.'}}) {
      std::array<double, 2> values{};
      if (!parse_plain_row(line, dialect.separator, dialect.decimal_mark, values)) continue;
      ++plain_rows;
      std::vector<std::string_view> cells;
      dialect.split(line, cells);
      ASSERT_EQ(count(cells), 2) << line;
      for (int k = 0; k < 2; ++k) ASSERT_EQ(dialect.number(cells[k]), values[k]) << line;
    }
  }
  EXPECT_GT(plain_rows, 10'000);
}

TEST(ReadTable, LinesAreWholeAcrossChunks) {
  constexpr int kRows = 200'000;
  std::string text;
  for (int row = 0; row < kRows; ++row) append(text, row, " 0.5 ", -row, "\r\n");
  const ScanFile file = read(text);
  ASSERT_EQ(count(file.scan.points), kRows);
  for (int row = 0; row < kRows; ++row) ASSERT_EQ(file.scan.points[row], Vec3(row, 0.5, -row));
}

}  // namespace
}  // namespace alphasolid
