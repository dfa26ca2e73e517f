// Indexes FASTA that is as plain as a database's, without an object for each record.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace imlcs {

inline bool is_in_capitals(std::string_view text) {
  uint8_t highest = 0;
  for (char letter : text) highest = std::max<uint8_t>(highest, letter - 'A');
  return highest <= 'Z' - 'A';
}

struct FastaIndex {
  std::string residues;  // of all records, joined
  // Four for each record: where its header starts and ends in the file, and its residues here.
  std::vector<int64_t> bounds;
};

// The file starts with '>', and its lines end in '\n'. A sequence loses a final '*'.
inline FastaIndex index_fasta(std::string_view file) {
  FastaIndex index;
  auto& [residues, bounds] = index;
  residues.reserve(file.size());
  for (size_t start = 0, end; start < file.size(); start = end + 1) {
    end = std::min(file.find('\n', start), file.size());
    if (file[start] == '>') {
      bounds.insert(bounds.end(), {int64_t(start + 1), int64_t(end), int64_t(residues.size()), 0});
    } else {
      const bool is_last = end + 1 >= file.size() || file[end + 1] == '>';
      residues += file.substr(start, end - start - (is_last && file[end - 1] == '*'));
    }
    bounds.back() = residues.size();
  }
  return index;
}

}  // namespace imlcs
