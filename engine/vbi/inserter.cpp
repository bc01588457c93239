#include "vbi/inserter.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include "vbi/drawing.hpp"
#include <algorithm>
#include <backporch/rows.hpp>
#include <numeric>

namespace bp::vbi {

Inserter::Inserter(Setup& setup, std::string step)
    : step_(std::move(step)), carrier_(setup), claims_(setup.input(), carrier_.scanning()) {
    if (const auto& composite = carrier_.composite()) {
        signal_writer_.emplace(*composite);
    }
}

void Inserter::require_raster(int lines, std::string_view service) const {
    if (scanning().lines != lines) {
        throw Refusal(fmt::format(
            "{} belongs to {} lines, and its input has {}; add the step {}convert:to={} before it",
            service, lines, scanning().lines,
            carrier_.composite() ? "composite-decode and then " : "",
            lines == 625 ? "576i25" : "486i29.97"));
    }
}

std::vector<int> Inserter::take_lines(Setup& setup, const std::vector<int>& usual) {
    const std::vector<int> typed = typed_lines(setup, usual);
    const std::vector<int>& lines = typed.empty() ? usual : typed;
    claim(setup, lines);
    return lines;
}

void Inserter::claim(Setup& setup, const std::vector<int>& lines) {
    for (const int line : lines) {
        if (!is_open(line)) {
            throw Refusal(fmt::format("line {} of this signal is not free", line));
        }
    }
    // What is in the samples already cannot move.
    const bool can_move = !carrier_.composite() && !carrier_.keeps_rows();
    Moves later = claims_.take(step_, lines, can_move);
    for (auto& [from, to] : moves_) {
        const auto further = later.extract(to);
        to = further.empty() ? to : further.mapped();
    }
    moves_.merge(later);
    claims_.attach_to(setup.output);
}

std::vector<int> Inserter::take_free_lines(Setup& setup, const std::vector<int>& candidates,
                                           int count) {
    std::vector<int> lines = typed_lines(setup, {});
    if (lines.empty()) {
        std::array<int, 2> taken{};
        for (const int line : candidates) {
            if (claims_.is_free(line) && is_open(line) &&
                taken.at(scanning().field_of(line))++ < count) {
                lines.push_back(line);
            }
        }
        claims_.offer_spares(step_, candidates);
    }
    if (lines.empty()) {
        throw Refusal("the steps before it leave no line free");
    }
    std::ranges::sort(lines);
    claim(setup, lines);
    return lines;
}

bool Inserter::is_open(int line) const {
    const auto& composite = carrier_.composite();
    return analogue::is_open_line(
        composite ? *composite->system : analogue::usual_system(scanning()), line);
}

std::vector<int> Inserter::typed_lines(const Setup& setup, const std::vector<int>& usual) const {
    const std::string text = base::lower_case(setup.text(lines_parameter("")));
    std::vector<int> lines = base::trimmed(text) == "auto" ? std::vector<int>{} : parse_lines(text);
    const auto [first, second] = service_lines(scanning());
    for (const int line : lines) {
        if (!first.contains(line) && !second.contains(line) &&
            std::ranges::count(usual, line) == 0) {
            throw Refusal(fmt::format("lines: line {} is outside the vertical interval, which "
                                      "with {} lines is {}-{} and {}-{}",
                                      line, scanning().lines, first.first, first.last, second.first,
                                      second.last));
        }
    }
    return lines;
}

Frame Inserter::render(const Call& call) const {
    const Frame input = call.input();
    const std::vector<VbiLine> lines = lines_for(call, input);
    return signal_writer_ ? signal_writer_->write(call, input, lines)
                          : write_beside(call, input, lines);
}

bool Inserter::has_data_on_row(const Frame& picture, int line) const {
    const std::optional<int> row = row_of_line(carrier_.picture().height, line);
    if (!carrier_.keeps_rows() || !row || scanning().row_of(line)) {
        return false;
    }
    constexpr float faintest = 0.035F;
    const std::vector<float> levels = read_row(picture, carrier_.picture(), 0, *row);
    return std::reduce(levels.begin(), levels.end()) > faintest * analogue::digital_width;
}

Frame Inserter::write_beside(const Call& call, const Frame& picture,
                             const std::vector<VbiLine>& lines) const {
    std::vector<VbiLine> all = vbi_lines_of(picture);
    std::vector<int> replaced;
    const auto clear = [&](int line) {
        if (std::erase_if(all, [&](const VbiLine& old) { return old.line == line; }) > 0 ||
            has_data_on_row(picture, line)) {
            replaced.push_back(line);
        }
    };
    for (const auto& [from, to] : moves_) {
        if (!moves_.contains(to)) {
            clear(to);
        }
    }
    for (VbiLine& earlier : all) {
        const auto move = moves_.find(earlier.line);
        earlier.line = move == moves_.end() ? earlier.line : move->second;
    }
    all.reserve(all.size() + lines.size());
    for (const VbiLine& line : lines) {
        clear(line.line);
        all.push_back(line);
    }
    warn_of_replaced(call, replaced);
    NewFrame result =
        carrier_.keeps_rows() ? call.copy_of(picture) : NewFrame::derived_from(picture);
    for (const VbiLine& line : lines) {
        const std::optional<int> row = row_of_line(carrier_.picture().height, line.line);
        if (carrier_.keeps_rows() && row) {
            write_on_row(unconfined(line, scanning()), result, carrier_.picture(), *row);
        }
    }
    // With 486 rows a line stays beside them too, or an encoder would add set-up to it.
    if (carrier_.keeps_rows() && carrier_.picture().height != 486) {
        std::erase_if(all, [&](const VbiLine& line) {
            return std::ranges::count(lines, line.line, &VbiLine::line) > 0 &&
                   row_of_line(carrier_.picture().height, line.line);
        });
    }
    set_vbi_lines(result, all);
    return result;
}

} // namespace bp::vbi
