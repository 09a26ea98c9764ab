#include "src/engine/explore/states.hpp"

namespace trawl::explore {
namespace {

// A number takes a byte for each seven bits. All but the last have the eighth set.
constexpr std::uint32_t more_bytes = 128;
constexpr std::size_t longest_number = 5;

char *pack(std::uint32_t number, char *to) {
  for (; number >= more_bytes; number /= more_bytes) *to++ = static_cast<char>(number % more_bytes + more_bytes);
  *to++ = static_cast<char>(number);
  return to;
}

std::uint32_t unpack(const char *&from) {
  for (std::uint32_t number = 0, weight = 1;; weight *= more_bytes) {
    const auto byte = static_cast<unsigned char>(*from++);
    number += byte % more_bytes * weight;
    if (byte < more_bytes) return number;
  }
}

} // namespace

States::States() {
  for (std::int64_t constant = 0; constant < small_constants; ++constant) values_.push_back({zero_cell, constant});
  id_of(Formula());
}

Code States::look_up(const Shifted &value) {
  const auto [found, is_new] = codes_.try_emplace(value, static_cast<Code>(values_.size()));
  if (is_new) values_.push_back(value);
  return found->second;
}

ConditionId States::id_of(Formula condition) {
  const auto [found, is_new] = condition_ids_.try_emplace(condition, static_cast<ConditionId>(conditions_.size()));
  if (is_new) conditions_.push_back(condition);
  return found->second;
}

Formula States::meaning(TermStore &terms, const std::vector<Var> &arguments, std::size_t place, Code code) const {
  const auto &[cell, offset] = values_[code];
  if (cell == zero_cell) return terms.has_value(arguments[place], offset);
  return cell == place + 1 ? Formula() : terms.eq(arguments[place], Linear(arguments[cell - 1]) + offset);
}

bool States::add(const SymbolicState &state, Arrival arrival) {
  constexpr std::size_t bytes_for_finding = 100;
  buffer_.resize(std::max(buffer_.size(), longest_number * (state.codes.size() + 2)));
  char *end = pack(static_cast<std::uint32_t>(state.location), buffer_.data());
  end = pack(static_cast<std::uint32_t>(state.condition), end);
  for (const Code code : state.codes) end = pack(code, end);
  const std::string_view packed(buffer_.data(), end);
  const std::size_t hash = Hash()(packed);
  if (seen_.contains(packed, hash)) return false;
  auto *stored = static_cast<char *>(memory_.allocate(packed.size(), 1));
  std::ranges::copy(packed, stored);
  entries_.push_back({{stored, packed.size()}, arrival});
  seen_.insert(entries_.back().packed);
  bytes_ += packed.size() + bytes_for_finding;
  return true;
}

void States::read(std::size_t number, SymbolicState &state) const {
  const std::string_view packed = entries_[number].packed;
  const char *from = packed.data();
  state.location = static_cast<LocationId>(unpack(from));
  state.condition = static_cast<ConditionId>(unpack(from));
  state.codes.clear();
  while (from != packed.data() + packed.size()) state.codes.push_back(unpack(from));
}

} // namespace trawl::explore
