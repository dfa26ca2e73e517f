// How alike whole sequences are, and which are near copies of one another.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "work.hpp"

namespace imlcs {

// The length of the LCS of one string with others, by the bit-parallel method of Crochemore et al.
class PairLength {
 public:
  static constexpr int kLetters = 32;

  void set(std::string_view string) {
    words_ = (string.size() + 63) / 64;
    matches_.assign(kLetters * words_, 0);
    for (size_t p = 0; p < string.size(); ++p)
      matches_[string[p] * words_ + p / 64] |= uint64_t{1} << p % 64;
  }

  int with(std::string_view other, Work& work) {
    row_.assign(words_, ~uint64_t{0});
    for (uint8_t letter : other) {
      uint64_t carry = 0;
      for (size_t w = 0; w < words_; ++w) {
        const uint64_t old = row_[w], matched = old & matches_[letter * words_ + w];
        const __uint128_t sum = static_cast<__uint128_t>(old) + matched + carry;
        row_[w] = static_cast<uint64_t>(sum) | (old - matched);
        carry = sum >> 64;
      }
    }
    work.tick(1 + other.size() * words_ / 64);
    int length = 0;
    for (uint64_t word : row_) length += __builtin_popcountll(~word);
    return length;
  }

 private:
  size_t words_ = 0;
  std::vector<uint64_t> matches_, row_;
};

// Greedy clustering, in linear time: a string is compared only with the few earlier representatives
// that share most of its sketch, which is its k-mers of least hash.
class NearCopies {
 public:
  NearCopies(const std::vector<std::string_view>& strings, int k, double identity)
      : strings_(strings), k_(k), identity_(identity) {}

  // To be asked of each string in turn, longest first. It may be its own representative.
  int representative(int i, Work& work) {
    sketch(strings_[i].substr(0, kCompared));
    work.tick(1 + strings_[i].size() / 16);
    const std::string_view own = strings_[i].substr(0, kCompared);
    const std::vector<std::pair<int, int>> ranked = candidates();
    if (!ranked.empty()) pair_.set(own);
    for (const auto& [shared, other] : ranked) {
      const std::string_view theirs = strings_[other].substr(0, kCompared);
      if (strings_[i].size() >= identity_ * strings_[other].size() &&
          pair_.with(theirs, work) >= identity_ * theirs.size())
        return other;
    }
    for (uint64_t hash : sketch_)
      if (auto& holders = holders_[hash]; holders.size() < kHolders) holders.push_back(i);
    return i;
  }

 private:
  // These keep the work for one string constant, however large the family is.
  static constexpr size_t kCompared = 4096;  // letters from its start
  static constexpr size_t kSketch = 24;      // hashes of its k-mers
  static constexpr size_t kHolders = 8;      // representatives that are listed for one hash
  static constexpr size_t kCandidates = 4;   // representatives whose LCS with it is computed

  // The least hash in each of kSketch classes.
  void sketch(std::string_view string) {
    std::array<uint64_t, kSketch> least;
    least.fill(UINT64_MAX);
    const size_t k = std::min(k_, string.size());
    uint64_t kmer = 0;
    for (size_t p = 0; p < string.size(); ++p) {
      kmer = (kmer << 5 | string[p]) & ((uint64_t{1} << 5 * k) - 1);
      uint64_t hash = (kmer + 1) * 0x9E3779B97F4A7C15;
      hash = (hash ^ hash >> 32) * 0x9E3779B97F4A7C15;
      uint64_t& slot = least[(hash >> 32) % kSketch];
      if (p + 1 >= k) slot = std::min(slot, hash);
    }
    sketch_.assign(least.begin(), std::remove(least.begin(), least.end(), UINT64_MAX));
  }

  // Representatives, each after the negated count of hashes that it shares, best first.
  std::vector<std::pair<int, int>> candidates() {
    sharers_.clear();
    for (uint64_t hash : sketch_)
      if (const auto found = holders_.find(hash); found != holders_.end())
        sharers_.insert(sharers_.end(), found->second.begin(), found->second.end());
    std::sort(sharers_.begin(), sharers_.end());
    std::vector<std::pair<int, int>> ranked;
    for (int other : sharers_) {
      if (ranked.empty() || ranked.back().second != other) ranked.emplace_back(0, other);
      --ranked.back().first;
    }
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(ranked.size(), kCandidates));
    return ranked;
  }

  const std::vector<std::string_view>& strings_;
  const size_t k_;
  const double identity_;
  PairLength pair_;
  std::vector<uint64_t> sketch_;
  std::vector<int> sharers_;
  std::unordered_map<uint64_t, std::vector<int>> holders_;
};

}  // namespace imlcs
