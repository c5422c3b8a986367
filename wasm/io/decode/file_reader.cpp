#include "io/decode/file_reader.h"

#include <bit>

#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

constexpr std::size_t kChunk = 1 << 20;
constexpr std::size_t kLongestLine = 1 << 22;

/// The first CR or LF, or the text's size.
std::size_t find_line_end(std::string_view text) {
  constexpr std::uint64_t kOnes = 0x0101010101010101;
  std::size_t at = 0;
  for (; at + sizeof kOnes <= text.size(); at += sizeof kOnes) {
    const auto word = load<std::uint64_t>(text.data() + at);
    // The lowest bit that this sets is in the first byte that equals `c`.
    const auto marks = [&](char c) { return ((word ^ kOnes * c) - kOnes) & ~word & kOnes * 0x80; };
    if (const std::uint64_t ends = marks('\n') | marks('\r'))
      return at + std::countr_zero(ends) / 8;
  }
  return std::min(text.find_first_of("\r\n", at), text.size());
}

}  // namespace

void FileReader::seek(std::uint64_t offset) {
  if (offset > size()) refuse_cut_short("at byte ", size(), ", before data at byte ", offset);
  if (encoding_ == Encoding::kBytes && offset <= next_ && next_ - offset <= buffer_.size()) {
    position_ = buffer_.size() - static_cast<std::size_t>(next_ - offset);
    return;
  }
  buffer_.clear();
  position_ = 0;
  next_ = offset;
}

bool FileReader::refill() {
  const auto bytes = static_cast<std::size_t>(std::min<std::uint64_t>(kChunk, size() - next_));
  if (bytes == 0) return false;
  progress_.report("Reading", static_cast<double>(next_) / static_cast<double>(size()));
  buffer_.erase(0, position_);
  position_ = 0;
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + bytes);
  source_.read(next_, {buffer_.data() + kept, bytes});
  next_ += bytes;
  if (encoding_ != Encoding::kBytes) decode_utf16(kept);
  return true;
}

void FileReader::decode_utf16(std::size_t from) {
  const std::string raw = buffer_.substr(from);
  buffer_.resize(from);
  const std::size_t high = encoding_ == Encoding::kUtf16Big ? 0 : 1;
  for (std::size_t at = 0; at + 1 < raw.size(); at += 2) {
    const char32_t unit = static_cast<unsigned char>(raw[at + high]) << 8 |
                          static_cast<unsigned char>(raw[at + 1 - high]);
    if (unit >> 10 == 0xd800 >> 10) {
      high_surrogate_ = unit & 0x3ff;
    } else if (unit >> 10 == 0xdc00 >> 10) {
      append_utf8(buffer_, 0x10000 + (high_surrogate_ << 10 | (unit & 0x3ff)));
    } else {
      append_utf8(buffer_, unit);
    }
  }
}

std::string_view FileReader::peek(std::size_t bytes) {
  while (unread().size() < bytes && refill()) continue;
  return unread().substr(0, bytes);
}

void FileReader::require(std::size_t bytes) {
  if (bytes > remaining() || peek(bytes).size() < bytes)
    refuse_cut_short("at byte ", size(), ", in the middle of its data");
}

std::string FileReader::take_rest() {
  constexpr std::uint64_t kMostGigabytes = 1;
  if (remaining() > kMostGigabytes << 30)
    refuse("A file of this format can have up to ", kMostGigabytes,
           " GB. Export it as PLY, LAS or E57, or with fewer points.");
  std::string bytes;
  bytes.reserve(remaining());
  while (remaining() > 0) bytes += take(std::min<std::uint64_t>(kChunk, remaining()));
  return bytes;
}

void FileReader::expect(std::uint64_t items, std::uint64_t bytes_each,
                        std::string_view noun) const {
  if (bytes_each > 0 && items > remaining() / bytes_each)
    refuse_cut_short("at byte ", size(), ", with room for at most ", remaining() / bytes_each,
                     " of its ", counted(items, noun));
}

void FileReader::start_text() {
  line_number_ = 0;
  seek(0);
  encoding_ = Encoding::kBytes;
  const std::string start(peek(4));
  const auto zero_at = [&](std::size_t k) {
    return start.size() == 4 && start[k] == 0 && start[k + 2] == 0 && start[1 - k] != 0;
  };
  if (start.starts_with("\xff\xfe") || zero_at(1)) encoding_ = Encoding::kUtf16Little;
  if (start.starts_with("\xfe\xff") || zero_at(0)) encoding_ = Encoding::kUtf16Big;
  seek(0);
  constexpr std::string_view kByteOrderMark = "\xef\xbb\xbf";
  while (peek(kByteOrderMark.size()) == kByteOrderMark) take(kByteOrderMark.size());
}

bool FileReader::next_line(std::string_view& line) {
  std::size_t end = find_line_end(unread());
  while (end + 1 >= unread().size() && refill()) {  // One more byte tells CR from CR LF.
    if (end > kLongestLine)
      refuse("Line ", line_number_ + 1, " is megabytes long. Put each point on a line of its own.");
    end = find_line_end(unread());
  }
  if (unread().empty()) return false;
  line = take_line(end);
  return true;
}

bool FileReader::next_lines(std::vector<std::string_view>& lines, std::size_t most) {
  lines.resize(1);
  if (!next_line(lines[0])) return false;
  while (lines.size() < most) {
    const std::size_t end = find_line_end(unread());
    if (end + 1 >= unread().size()) break;  // A refill would move the lines before.
    lines.push_back(take_line(end));
  }
  return true;
}

std::string_view FileReader::take_line(std::size_t length) {
  const std::string_view text = unread();
  line_was_open_ = length == text.size();
  position_ += length + (line_was_open_ ? 0 : text.substr(length).starts_with("\r\n") ? 2 : 1);
  ++line_number_;
  return text.substr(0, length);
}

bool next_statement(FileReader& reader, std::string_view& line) {
  while (reader.next_line(line)) {
    line = trimmed(line.substr(0, line.find('#')));
    if (!line.empty()) return true;
  }
  return false;
}

double take_number(const FileReader& reader, std::string_view& line) {
  const std::string_view word = take_word(line);
  if (const auto number = parse_number(word)) return *number;
  // What a program writes under a European locale, and what old Microsoft C writes for NaN.
  if (const auto number = parse_number(word, ',')) return *number;
  if (word.find("1.#") != std::string_view::npos) return kGap;
  if (reader.line_was_open()) refuse_cut_short("in the middle of line ", reader.line_number());
  if (word.empty()) refuse_damaged("line ", reader.line_number(), " has too few numbers");
  refuse_damaged("line ", reader.line_number(), " has ", excerpt(word), " in place of a number");
}

}  // namespace alphasolid
