#include "vbi/claims.hpp"

#include "base/text.hpp"

#include <backporch/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi {
namespace {

constexpr const char* record_id = "backporch.vbi-claims/1";
constexpr int last_line = 625;

/// With one space between items, and none around a dash.
std::string tidied(std::string_view text) {
    std::string tidy;
    for (const char letter : base::trimmed(text)) {
        const bool parts = std::string_view(" \t,;+/").find(letter) != std::string_view::npos;
        if (letter == '-' && tidy.ends_with(' ')) {
            tidy.pop_back();
        }
        if (!parts || (!tidy.empty() && tidy.back() != ' ' && tidy.back() != '-')) {
            tidy += parts ? ' ' : letter;
        }
    }
    return std::string(base::trimmed(tidy));
}

} // namespace

std::vector<int> parse_lines(std::string_view text) {
    std::vector<int> lines;
    for (const std::string& item : base::split(tidied(text), ' ')) {
        const std::size_t dash = item.find('-');
        const auto first = base::parse_integer(item.substr(0, dash));
        const auto last =
            dash == std::string::npos ? first : base::parse_integer(item.substr(dash + 1));
        if (!first || !last || *first < 1 || *first > *last || *last > last_line) {
            throw Refusal(fmt::format("lines: '{}' is not a line or a range of lines, as in "
                                      "19+21 or 7-15+320-328",
                                      item));
        }
        for (auto line = static_cast<int>(*first); line <= *last; ++line) {
            if (std::ranges::count(lines, line) > 0) {
                throw Refusal(fmt::format("lines: line {} is named twice", line));
            }
            lines.push_back(line);
        }
    }
    return lines;
}

std::string lines_text(std::vector<int> lines) {
    std::ranges::sort(lines);
    std::vector<std::string> items;
    for (std::size_t first = 0; first < lines.size();) {
        std::size_t last = first;
        while (last + 1 < lines.size() && lines[last + 1] == lines[last] + 1) {
            ++last;
        }
        items.push_back(first == last ? std::to_string(lines[first])
                                      : fmt::format("{}-{}", lines[first], lines[last]));
        first = last + 1;
    }
    return base::join(items, ", ");
}

std::string named_lines(const std::vector<int>& lines) {
    return (lines.size() == 1 ? "line " : "lines ") + lines_text(lines);
}

Claims::Claims(const Stream& stream, const analogue::Scanning& scanning) : scanning_(&scanning) {
    if (const auto found = stream.records.find(record_id); found != stream.records.end()) {
        claims_ = array_from<Claim>(found->second);
    }
    std::erase_if(claims_, [&](const Claim& claim) { return claim.raster != scanning.lines; });
    owner_ = claims_.empty() ? 0 : claims_.back().owner + 1;
}

void Claims::attach_to(Stream& stream) const {
    stream.records[record_id] = bytes_of_array(claims_);
}

bool Claims::is_free(int line) const {
    return holder_of(line) == nullptr;
}

Moves Claims::take(const std::string& step, std::span<const int> lines, bool can_move) {
    const std::vector<int> before = movable_lines();
    for (const int line : lines) {
        const Claim* holder = holder_of(line);
        if (holder != nullptr && !(can_move && make_way(line, lines))) {
            throw Refusal(fmt::format("{} and {} both want line {}; give one of them other lines",
                                      holder->step.view(), step, line));
        }
    }
    // Packets must keep their order, so all shift up.
    const std::vector<int> after = movable_lines();
    Moves moves;
    for (std::size_t index = 0; index < before.size(); ++index) {
        if (before[index] != after[index]) {
            moves[before[index]] = after[index];
        }
    }
    for (const int line : lines) {
        claims_.push_back({std::string_view(step), owner_, scanning_->lines, line});
    }
    return moves;
}

void Claims::offer_spares(const std::string& step, std::span<const int> lines) {
    for (const int line : lines) {
        claims_.push_back({std::string_view(step), owner_, scanning_->lines, line, 1});
    }
}

const Claims::Claim* Claims::holder_of(int line) const {
    const auto found = std::ranges::find_if(
        claims_, [&](const Claim& claim) { return claim.line == line && claim.is_spare == 0; });
    return found == claims_.end() ? nullptr : &*found;
}

std::vector<int> Claims::movable_lines() const {
    std::vector<int> lines;
    for (const Claim& spare : claims_) {
        const Claim* holder = holder_of(spare.line);
        if (spare.is_spare != 0 && holder != nullptr && holder->owner == spare.owner) {
            lines.push_back(spare.line);
        }
    }
    std::ranges::sort(lines);
    lines.erase(std::ranges::unique(lines).begin(), lines.end());
    return lines;
}

bool Claims::make_way(int line, std::span<const int> wanted) {
    if (std::ranges::count(movable_lines(), line) == 0) {
        return false;
    }
    Claim& holder = claims_[holder_of(line) - claims_.data()];
    for (const Claim& spare : claims_) {
        if (spare.is_spare != 0 && spare.owner == holder.owner && is_free(spare.line) &&
            scanning_->field_of(spare.line) == scanning_->field_of(line) &&
            std::ranges::count(wanted, spare.line) == 0) {
            holder.line = spare.line;
            return true;
        }
    }
    return false;
}

} // namespace bp::vbi
