// The steps that put test and reference signals on lines of the vertical interval.
#include "its/gcr.hpp"
#include "its/plugins.hpp"

#include "base/text.hpp"
#include "vbi/drawing.hpp"
#include "vbi/inserter.hpp"

#include <fmt/core.h>

namespace bp::its {
namespace {

constexpr Parameter set_parameter{
    .id = "set",
    .type = Type::choice,
    .label = "Set",
    .fallback = "auto",
    .choices = "auto|itu|oirt|ntc7|fcc",
    .help = "itu and oirt are for 625 lines, ntc7 and fcc for 525. auto is itu or ntc7."};
constexpr Parameter chroma_bar_parameter{.id = "chroma-bar",
                                         .type = Type::choice,
                                         .label = "Chroma bar",
                                         .fallback = "g2",
                                         .choices = "g2|g1",
                                         .help = "On line 331: three levels (G2), or one (G1)."};
constexpr Parameter id_parameter{.id = "source-id",
                                 .type = Type::text,
                                 .label = "Source ID",
                                 .help = "Four digits, sent as the widths of four pulses."};
constexpr Parameter id_line_parameter{.id = "id-line",
                                      .type = Type::integer,
                                      .label = "ID line",
                                      .fallback = "16",
                                      .minimum = 6,
                                      .maximum = 335,
                                      .help = "16 names a studio, and 19 a section of a route."};
constexpr Parameter id_start_parameter{.id = "id-start-us",
                                       .label = "ID start",
                                       .unit = "µs",
                                       .fallback = "12",
                                       .minimum = 10.5,
                                       .maximum = 20,
                                       .help = "Of the first pulse, after 0H."};
constexpr Parameter id_pitch_parameter{.id = "id-pitch-us",
                                       .label = "ID pitch",
                                       .unit = "µs",
                                       .fallback = "12",
                                       .minimum = 10.5,
                                       .maximum = 13.5,
                                       .help = "From the start of a pulse to that of the next."};
constexpr Parameter id_level_parameter{.id = "id-level",
                                       .label = "ID level",
                                       .unit = "%",
                                       .fallback = "100",
                                       .minimum = 10,
                                       .maximum = 100,
                                       .help = "Of white."};
constexpr Parameter id_zero_parameter{
    .id = "id-zero-us",
    .type = Type::choice,
    .label = "ID zero",
    .unit = "µs",
    .fallback = "10",
    .choices = "10|1",
    .help = "The width of a 0. With 10, the digit n lasts n µs; with 1, it lasts n + 1."};

VbiLine drawn(const Scanning& scanning, int line, const TestLine& signal) {
    const bool has_chroma = signal.composite || signal.reference || !signal.chroma_steps.empty();
    const vbi::Envelope chroma = [&](double time) { return signal.chroma_at(time); };
    return vbi::draw_line(
        scanning, line, [&](double time) { return signal.luma_at(time); },
        has_chroma ? chroma : vbi::Envelope());
}

TestLine source_id(const Setup& setup, const Scanning& scanning) {
    const std::string code(base::trimmed(setup.text(id_parameter)));
    if (code.size() != 4 || code.find_first_not_of("0123456789") != std::string::npos) {
        throw Refusal(fmt::format("source-id: '{}' is not four digits", code));
    }
    const double level = vbi::white_millivolts(scanning) * setup.number(id_level_parameter) / 100;
    const bool zero_is_ten = setup.text(id_zero_parameter) == "10";
    TestLine line;
    double start = setup.number(id_start_parameter);
    for (const char letter : code) {
        const int digit = letter - '0';
        const int width = zero_is_ten ? ((digit + 9) % 10) + 1 : digit + 1;
        line.plateaus.push_back({{start, start + width}, level, 0.2});
        start += setup.number(id_pitch_parameter);
    }
    if (const double end = line.plateaus.back().time.to; end > scanning.picture.to) {
        throw Refusal(fmt::format("source-id: its last pulse would end at {:g} µs, and the active "
                                  "line ends at {:g}",
                                  end, scanning.picture.to));
    }
    return line;
}

/// Its lines are the same in every frame.
class StillInserter : public vbi::Inserter {
protected:
    using Inserter::Inserter;

    void add(int line, const TestLine& signal) {
        lines_.push_back(drawn(scanning(), line, signal));
    }

private:
    [[nodiscard]] std::vector<VbiLine> lines_for(const Call& /*call*/,
                                                 const Frame& /*input*/) const final {
        return lines_;
    }

    std::vector<VbiLine> lines_;
};

class ItsInserter final : public StillInserter {
public:
    explicit ItsInserter(Setup& setup) : StillInserter(setup, "its") {
        const std::vector<TestLine> set = chosen_set(setup);
        std::vector<int> usual(set.size());
        std::ranges::transform(set, usual.begin(), &TestLine::usual_line);
        const std::vector<int> lines = take_lines(setup, usual);
        for (std::size_t index = 0; index < lines.size(); ++index) {
            add(lines[index], set[index % set.size()]);
        }
        if (lines.size() < set.size()) {
            setup.note(fmt::format("the set has {} lines, of which it is given room for {}",
                                   set.size(), lines.size()));
        }
        if (!setup.text(id_parameter).empty()) {
            const auto line = static_cast<int>(setup.integer(id_line_parameter));
            if (std::ranges::count(lines, line) > 0) {
                throw Refusal(fmt::format("id-line: line {} has a test signal", line));
            }
            claim(setup, {line});
            add(line, source_id(setup, scanning()));
        }
    }

private:
    [[nodiscard]] std::vector<TestLine> chosen_set(const Setup& setup) const {
        std::string set = setup.text(set_parameter);
        if (set == "auto") {
            set = scanning().lines == 625 ? "itu" : "ntc7";
        }
        const bool is_of_625 = set == "itu" || set == "oirt";
        require_raster(is_of_625 ? 625 : 525, "the set " + set);
        if (!is_of_625) {
            return set == "fcc" ? fcc_lines() : ntc7_lines();
        }
        const bool has_three_levels = setup.text(chroma_bar_parameter) == "g2";
        return set == "oirt" ? oirt_lines(has_three_levels) : itu_lines(has_three_levels);
    }
};

class VirInserter final : public StillInserter {
public:
    explicit VirInserter(Setup& setup) : StillInserter(setup, "vir") {
        require_raster(525, "VIR");
        for (const int line : take_lines(setup, {19, 282})) {
            add(line, vir_line());
        }
    }
};

class GcrInserter final : public vbi::Inserter {
public:
    explicit GcrInserter(Setup& setup)
        : Inserter(setup, "gcr"), gcr_(Gcr::of(scanning())),
          lines_(
              take_lines(setup, scanning().lines == 625 ? std::vector{318} : std::vector{19, 282})),
          positive_(drawn_with(1)), negative_(drawn_with(-1)) {}

private:
    [[nodiscard]] VbiLine drawn_with(int sign) const {
        const TestLine pedestal{.plateaus = {gcr_.pedestal()}};
        return vbi::draw_line(scanning(), 0, [&](double time) {
            return pedestal.luma_at(time) + (sign * gcr_.chirp_at(time));
        });
    }

    [[nodiscard]] std::vector<VbiLine> lines_for(const Call& call,
                                                 const Frame& /*input*/) const override {
        std::vector<VbiLine> all;
        all.reserve(lines_.size());
        for (const int line : lines_) {
            const int sign = gcr_.sign(call.frame_number(), scanning().field_of(line));
            all.emplace_back(sign > 0 ? positive_ : negative_).line = line;
        }
        return all;
    }

    const Gcr& gcr_;
    std::vector<int> lines_;
    VbiLine positive_;
    VbiLine negative_;
};

} // namespace

PluginPtr its_step() {
    return define<ItsInserter>(
        {.id = "its",
         .title = "Insert test lines",
         .summary = "Inserts the test signals of ITU-T J.63, NTC-7 or the FCC, for the its meter.",
         .parameters = {
             set_parameter,
             vbi::lines_parameter("They take the set's signals in turn. auto is 17, 18, "
                                  "330 and 331; for ntc7 17 and 280; for fcc 17 and 18."),
             chroma_bar_parameter, id_parameter, id_line_parameter, id_start_parameter,
             id_pitch_parameter, id_level_parameter, id_zero_parameter}});
}

PluginPtr vir_step() {
    return define<VirInserter>(
        {.id = "vir",
         .title = "Insert VIR",
         .summary = "Inserts the vertical interval reference of 525-line colour.",
         .parameters = {vbi::lines_parameter("auto is 19 and 282.")}});
}

PluginPtr gcr_step() {
    return define<GcrInserter>(
        {.id = "gcr",
         .title = "Insert GCR",
         .summary = "Inserts the ghost cancellation reference (GCR), from which deghost learns.",
         .parameters = {vbi::lines_parameter("auto is 318, or with 525 lines 19 and 282.")}});
}

} // namespace bp::its
