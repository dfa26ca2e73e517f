// The search engine: a witness and a proven upper bound, carried from one edit to the next.
#pragma once

#include "beam.hpp"
#include "prover.hpp"

namespace imlcs {

// Callers check their indices, and keep every text within kMaxLength.
class Engine {
 public:
  Engine(int k, int64_t budget) : texts_(k), heads_(k, -1), edits_(k), graph_(k), budget_(budget) {
    prover_.failures.reset(graph_.quads());
  }

  int k() const { return static_cast<int>(texts_.size()); }
  int size(int string) const { return texts_[string].size(); }

  const Text& text(int string) const { return texts_[string]; }

  void reserve(int string, size_t letters) { texts_[string].reserve(letters); }

  void append(int string, Letter letter) {
    Text& text = texts_[string];
    if (text.is_crowded()) {
      text.compact();
      renumbered(string);
    }
    text.append(letter);
    alphabet_ = std::max<int>(alphabet_, letter + 1);
    Edits& edits = touch(string);
    ++edits.appended;
    edits.last_appended = letter;
  }

  void pop(int string) {
    Edits& edits = touch(string);
    if (edits.first_popped == kNoLetter) edits.first_popped = *texts_[string].letters();
    texts_[string].pop();
  }

  void insert(int string, int index, Letter letter) {
    texts_[string].insert(index, letter);
    renumbered(string);
    alphabet_ = std::max<int>(alphabet_, letter + 1);
    touch(string);
    ++upper_;
  }

  void erase(int string, int index) {
    texts_[string].erase(index);
    renumbered(string);
    touch(string);
  }

  // Closes the gap between witness and bound, as far as the budget allows.
  void solve(Work& work) {
    if (solved_) return;
    if (k() == 2) {
      solve_pair(work);
    } else {
      absorb_edits();
      const int64_t before = work.points();
      if (gap() > 0) start_search(work);
      usual_work_ = (3 * usual_work_ + work.points() - before) / 4;
    }
    solved_ = true;
  }

  // For whole strings: goes on where the last call ended, from a `known` common subsequence. If a
  // proof is not `hopeful`, all the work goes into lowering the bound.
  void resume(Word known, int64_t budget, bool hopeful, Work& work) {
    if (!solved_) {
      if (k() == 2) return solve(work);
      absorb_edits();
      bounds_.clear();
      if (!graph_.attach(texts_, width())) upper_ = 0;
      solved_ = true;
    }
    if (known.size() > witness_.size()) witness_ = std::move(known);
    search(budget, hopeful ? Aim::kProof : Aim::kBound, work);
  }

  const Word& witness() const { return witness_; }
  int length() const { return static_cast<int>(witness_.size()); }
  int upper_bound() const { return upper_; }

 private:
  static constexpr Letter kNoLetter = ~Letter{0};

  enum class Aim { kWitnessAndProof, kProof, kBound };

  // What has happened to one text since the last solve().
  struct Edits {
    bool any = false;
    int appended = 0;
    Letter first_popped = kNoLetter, last_appended = kNoLetter;
  };

  static constexpr int kMaxBeamPositions = 1 << 20;  // on one level
  static constexpr int kMaxBeamLinks = 1 << 24;      // on all levels
  static constexpr int kFirstEffort = 128;     // points that the first round gets, beyond a descent
  static constexpr int kHard = 50;             // points, for one search
  static constexpr int kBeamFrom = 1000;       // the effort from which a wide gap is worth a beam
  static constexpr int kStrict = 8, kLax = 1;  // the beam's penalties for uneven progress
  static constexpr int kBeamShare = 16;  // of a round's effort, the beam gets one part in this
  static constexpr int kBoundShare = 4;  // and lowering the bound one part in this

  int gap() const { return upper_ - length(); }
  int width() const { return (alphabet_ + kLanes - 1) / kLanes * kLanes; }

  void renumbered(int string) {
    prover_.failures.reset(graph_.quads());
    heads_[string] = -1;
  }

  Edits& touch(int string) {
    solved_ = false;
    if (!std::exchange(edits_[string].any, true)) edited_.push_back(string);
    return edits_[string];
  }

  // The bit-parallel table is exact for two texts, and costs no more than a repair would.
  void solve_pair(Work& work) {
    pair_.build(texts_, 0, 1, alphabet_);
    pair_.trace(texts_, witness_);
    upper_ = length();
    work.tick(1 + PairTable::cells(texts_[0], texts_[1]) / 64);
  }

  void absorb_edits() {
    // Conserved stretches need no search: a letter that every text has lost from its start was in
    // an MLCS, and so is one that every text has gained at its end.
    if (shared(&Edits::first_popped)) --upper_;
    if (shared(&Edits::last_appended)) witness_.push_back(edits_[0].last_appended);

    // Appending n letters to every text adds at most n to the length, not k times n.
    int growth = 0, shortest = kMaxLength;
    for (int string : edited_) {
      growth = std::max(growth, std::exchange(edits_[string], {}).appended);
      if (length() > 0 && heads_[string] < texts_[string].start())
        heads_[string] = repair_witness(texts_[string]);
    }
    edited_.clear();
    for (const Text& text : texts_) shortest = std::min(shortest, text.size());
    upper_ = std::min(upper_ + growth, shortest);
  }

  bool shared(Letter Edits::* letter) const {
    bool same = edits_[0].*letter != kNoLetter;
    for (const Edits& edits : edits_) same &= edits.*letter == edits_[0].*letter;
    return same;
  }

  // Cuts the shortest stretch out of the witness that makes it a subsequence of `text`.
  // After a single edit that is one letter at most. Returns the head, if it is known.
  int repair_witness(Text& text) {
    text.index(width());
    const int n = length();
    tails_.resize(n + 1);  // tails_[t]: where the last t letters start, placed rightmost
    int tail = 0;
    for (int p = text.end(); p >= text.start(); p = text.previous(p, witness_[n - ++tail])) {
      tails_[tail] = p;
      if (tail == n) return p;
    }

    int best_head = 0, best_tail = --tail;
    for (int p = text.start(), head = 0; p < text.end() && best_head + best_tail < n - 1; ++p) {
      if (text[p] != witness_[head]) continue;
      ++head;
      while (tails_[tail] <= p) --tail;
      if (head + tail > best_head + best_tail) best_head = head, best_tail = tail;
    }
    witness_.erase(witness_.begin() + best_head, witness_.end() - best_tail);
    return best_head == 0 ? tails_[best_tail] : -1;
  }

  void start_search(Work& work) {
    if (!graph_.attach(texts_, width())) {
      upper_ = 0;
      return;
    }
    bounds_.clear();
    // Neighbouring windows are much alike: where the last ones were hard, buy bounds at once.
    if (usual_work_ > kHard * graph_.weight())
      bounds_.tighten(texts_, alphabet_, std::min(usual_work_, budget_) / 5, work);
    prover_.failures.begin_question();
    search(budget_, Aim::kWitnessAndProof, work);
    // However small the budget, a greedy pass gives a fair witness.
    if (gap() > 0) improve_witness(0, kStrict, work);
  }

  // Rounds of doubling effort. Each buys tighter bounds, then works on both ends of the gap, so
  // that both are good whenever the budget or the caller ends the search.
  void search(int64_t budget, Aim aim, Work& work) {
    const int64_t end = work.points() + budget;
    const auto open = [&] { return gap() > 0 && work.points() < end && !work.stopped(); };
    // Asks for the bound itself, or else for one letter more than the witness, again and again.
    const auto narrow = [&](bool from_above, int64_t points) {
      const int64_t limit = std::min(work.points() + points, end);
      while (open() && work.points() < limit) {
        const int wanted = from_above ? upper_ : length() + 1;
        const Answer answer = prover_.ask(graph_, bounds_, wanted, work, limit, witness_);
        if (answer == Answer::kNo) upper_ = wanted - 1;
        if (answer == Answer::kYes)
          for (int i = 0; i < k(); ++i) heads_[i] = position(prover_.head(), i);
      }
    };

    int64_t effort = int64_t{graph_.weight()} * (kFirstEffort + upper_);
    for (int round = 0; open(); ++round, effort *= 2) {
      effort = std::min(effort, end - work.points());
      if (round > 0)
        bounds_.tighten(texts_, alphabet_, aim == Aim::kBound ? 4 * effort : effort / 2, work);
      upper_ = std::min(upper_, bounds_.whole());
      if (gap() == 0) return;

      if (gap() > 2 && effort >= kBeamFrom) {
        // Related texts call for a strict beam, and texts of unequal lengths for a lax one.
        if (aim == Aim::kWitnessAndProof)
          improve_witness(effort / kBeamShare, round % 2 ? kLax : kStrict, work);
        narrow(true, effort / kBoundShare);
      }
      narrow(aim == Aim::kBound, effort);
    }
  }

  void improve_witness(int64_t effort, int penalty, Work& work) {
    const int64_t width = effort / (int64_t{graph_.weight()} * (length() + upper_) / 2 + 1);
    const int64_t widest = std::max(1, std::min(kMaxBeamPositions / k(), kMaxBeamLinks / upper_));
    Word word = beam_search(graph_, bounds_, std::clamp<int64_t>(width, 1, widest), penalty, work);
    if (word.size() <= witness_.size()) return;
    witness_ = std::move(word);
    heads_.assign(k(), -1);
  }

  Texts texts_;
  int alphabet_ = 1;
  Word witness_;
  std::vector<int> heads_;  // each text holds the witness from this position on; -1 if unknown
  int upper_ = 0;
  bool solved_ = true;
  int64_t usual_work_ = 0;    // a running mean
  std::vector<int> edited_;   // the texts edited since the last solve()
  std::vector<Edits> edits_;  // for each text
  std::vector<int> tails_;
  PairTable pair_;
  Graph graph_;
  Bounds bounds_;
  Prover prover_;
  const int64_t budget_;
};

}  // namespace imlcs
