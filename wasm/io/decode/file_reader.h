#pragma once

#include <string>
#include <vector>

#include "geometry/progress.h"
#include "io/decode/byte_source.h"

namespace alphasolid {

/// Reads a source through a small buffer, as bytes or as lines, and reports how far it is.
/// A view that it gives lasts until the next call.
class FileReader {
 public:
  FileReader(const ByteSource& source, Progress& progress) : source_(source), progress_(progress) {}

  std::uint64_t size() const { return source_.size(); }
  /// Approximate in UTF-16 text.
  std::uint64_t offset() const { return next_ - std::min<std::uint64_t>(next_, unread().size()); }
  std::uint64_t remaining() const { return size() - offset(); }
  void seek(std::uint64_t offset);

  /// The next `bytes`, or all that are left.
  std::string_view peek(std::size_t bytes);
  /// Throws InputError if the file ends first.
  std::string_view take(std::size_t bytes) {
    if (unread().size() < bytes) require(bytes);
    position_ += bytes;
    return {buffer_.data() + position_ - bytes, bytes};
  }
  /// For a format that is read in memory. Throws InputError if it is too large for that.
  std::string take_rest();
  /// Throws InputError unless the rest of the file has room for what a header has announced.
  void expect(std::uint64_t items, std::uint64_t bytes_each, std::string_view noun) const;

  /// Goes to the start, past any byte-order mark. From then on, UTF-16 arrives as UTF-8.
  void start_text();
  /// A line ends in LF, CR LF or CR. False at the end of the file.
  bool next_line(std::string_view& line);
  /// From one line to `most` of them. One that has no end comes alone.
  bool next_lines(std::vector<std::string_view>& lines, std::size_t most);
  std::int64_t line_number() const { return line_number_; }
  /// Whether the last line that was read had no end, as when a file is cut off.
  bool line_was_open() const { return line_was_open_; }

 private:
  enum class Encoding { kBytes, kUtf16Little, kUtf16Big };

  std::string_view unread() const {
    return {buffer_.data() + position_, buffer_.size() - position_};
  }
  bool refill();
  std::string_view take_line(std::size_t length);
  void require(std::size_t bytes);
  void decode_utf16(std::size_t from);

  const ByteSource& source_;
  Progress& progress_;
  Encoding encoding_ = Encoding::kBytes;
  std::string buffer_;
  std::size_t position_ = 0;  // In the buffer.
  std::uint64_t next_ = 0;    // In the source, of the byte after the buffer's last.
  char32_t high_surrogate_ = 0;
  std::int64_t line_number_ = 0;
  bool line_was_open_ = false;
};

/// The next line that holds more than blanks or a comment from `#` on, without the comment.
bool next_statement(FileReader& reader, std::string_view& line);

/// Removes a word from `line`. Throws InputError, with the line's number, if it is not a number.
double take_number(const FileReader& reader, std::string_view& line);

}  // namespace alphasolid
