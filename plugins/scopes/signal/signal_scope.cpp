#include "scopes/signal/signal_scope.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

namespace bp::scopes {

SignalScope::SignalScope(Setup& setup)
    : input_(setup), intensity_(setup.number(intensity_parameter)) {
    const std::string field = setup.text(field_parameter);
    for (int line = 1; line <= scanning().lines; ++line) {
        if (field != (scanning().field_of(line) == 0 ? "second" : "first")) {
            lines_.push_back(line);
        }
    }
    choice_ = std::ssize(lines_) < scanning().lines ? field + " field" : "";
    if (setup.has(line_parameter)) {
        lines_ = {line_from(setup, line_parameter)};
        choice_ = fmt::format("line {}", lines_[0]);
    }
    setup.output.set_format(DataFormat{BP_DATA_PLOT});
}

int SignalScope::line_from(const Setup& setup, const Parameter& parameter) const {
    const auto line = static_cast<int>(setup.integer(parameter));
    if (line > scanning().lines) {
        throw Refusal(fmt::format("there is no line {} in {}, whose lines are 1 to {}", line,
                                  system().title, scanning().lines));
    }
    return line;
}

std::vector<int> SignalScope::picture_lines(std::size_t most) const {
    std::vector<int> all = lines_;
    if (all.size() > 1) {
        const auto is_whole = [&](int line) {
            return scanning().row_of(line) && scanning().picture_on(line).length() > 50;
        };
        std::erase_if(all, std::not_fn(is_whole));
    }
    if (all.size() <= most) {
        return all;
    }
    std::vector<int> chosen;
    chosen.reserve(most);
    for (std::size_t index = 0; index < most; ++index) {
        chosen.push_back(all[(((index | 1U) * (all.size() - 2)) / most) + (index % 2)]);
    }
    return chosen;
}

std::string SignalScope::title() const {
    return fmt::format("{}{}{}", system().title, choice_.empty() ? "" : " · ", choice_);
}

void SignalScope::set_graticule(const Axis& x, const Axis& y, bool square,
                                std::vector<PlotMark> marks, std::vector<std::string> caption) {
    plot_.axes = {.x = x, .y = y, .square = square ? 1 : 0};
    plot_.marks = std::move(marks);
    caption_ = std::move(caption);
}

void SignalScope::add_layer(PlotLayer layer, int columns, int cell_rows) {
    layer.full_count /= intensity_;
    plot_.layers.push_back(layer);
    shapes_.push_back({columns, cell_rows, sizeof(std::uint16_t)});
}

Frame SignalScope::render(const Call& call) const {
    const Frame source = call.input();
    NewFrame frame = call.new_frame(shapes_);
    const analogue::Signal signal(source, scanning());
    Sight sight{signal, find_sync(signal.luma, system(), input_.facts.is_steady != 0),
                emptied_layers(frame), caption_};
    if (const std::string fault = sight.sync.fault(); !fault.empty()) {
        sight.caption.insert(sight.caption.begin() + 1, fault);
    }
    draw(sight);
    Plot plot = plot_;
    plot.axes.caption = std::string_view(base::join(sight.caption, " · "));
    plot.attach_to(frame);
    return completed(call, sight, frame);
}

double place_of(const analogue::Sync& sync, const analogue::Scanning& scanning, int line,
                double microseconds) {
    return sync[line].start + (microseconds / scanning.line_us() * sync[line].length);
}

} // namespace bp::scopes
