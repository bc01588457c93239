// The `vitc` step.
#include "base/text.hpp"
#include "vbi-data/bits.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/timecode/vitc.hpp"
#include "vbi/inserter.hpp"

#include "vbi-data/readers/earlier.hpp"
#include <fmt/core.h>

namespace bp::vbi {
namespace {

constexpr Parameter start_parameter{
    .id = "start",
    .type = Type::text,
    .label = "Start",
    .fallback = "auto",
    .help = "The first frame's timecode, with ; for drop-frame. Auto is that of the material."};
constexpr Parameter user_bits_parameter{
    .id = "user-bits",
    .type = Type::text,
    .label = "User bits",
    .fallback = "auto",
    .help = "Eight hexadecimal digits, group 8 first. Auto is those of the material."};
constexpr Parameter flags_parameter{.id = "user-flags",
                                    .type = Type::integer,
                                    .label = "Group flags",
                                    .fallback = "0",
                                    .minimum = 0,
                                    .maximum = 7,
                                    .help = "What the given user bits mean; BGF0 counts 1."};

std::optional<Timecode> typed_start(const Setup& setup, int base) {
    const std::string text(base::trimmed(setup.text(start_parameter)));
    if (base::lower_case(text) == "auto") {
        return std::nullopt;
    }
    const std::optional<Timecode> start = Timecode::parse(text, base);
    if (!start) {
        throw Refusal(fmt::format("start: '{}' is no timecode at {} frames a second{}", text, base,
                                  base == 30 && text.find(';') != std::string::npos
                                      ? "; drop-frame skips frames 00 and 01 of most minutes"
                                      : ""));
    }
    return start;
}

std::optional<UserBits> typed_user_bits(const Setup& setup) {
    std::string text = base::lower_case(setup.text(user_bits_parameter));
    std::erase_if(text, [](char letter) { return letter == ' ' || letter == ':'; });
    if (text == "auto") {
        if (setup.integer(flags_parameter) != 0) {
            throw Refusal("user-flags tell of the user-bits, so give those too");
        }
        return std::nullopt;
    }
    const std::optional<unsigned> groups = parse_hex(text, 8);
    if (!groups) {
        throw Refusal(fmt::format("user-bits: '{}' is not eight hexadecimal digits",
                                  setup.text(user_bits_parameter)));
    }
    return UserBits{*groups, static_cast<std::uint32_t>(setup.integer(flags_parameter))};
}

class VitcStep final : public Inserter {
public:
    explicit VitcStep(Setup& setup)
        : Inserter(setup, "vitc"), lines_(take_lines(setup, vitc::usual_lines(scanning()))),
          base_(Timecode::base_for(scanning().rate)), typed_start_(typed_start(setup, base_)),
          start_(typed_start_.value_or(setup.input().label_of(0))),
          user_bits_(typed_user_bits(setup)), has_timecode_(typed_start_ || setup.input().timecode),
          earlier_(setup, [this](const analogue::Trace& trace) {
              return vitc::slice(trace, scanning());
          }) {
        if (start_.base() != base_) {
            throw Refusal(fmt::format("the material's timecode counts {} frames a second, not {}; "
                                      "give a start",
                                      start_.base(), base_));
        }
    }

private:
    [[nodiscard]] std::vector<VbiLine> lines_for(const Call& call,
                                                 const Frame& input) const override {
        const bool looks = !has_timecode_ || EarlierService::is_time_to_look(call);
        const std::vector<Reading> earlier = looks ? earlier_.in(input) : std::vector<Reading>{};
        warn_of_other_lines(call, earlier);
        vitc::Word word = word_for(call, input, earlier);
        std::vector<VbiLine> drawn;
        drawn.reserve(lines_.size());
        for (const int line : lines_) {
            word.is_second_field = scanning().field_of(line) == 1;
            drawn.push_back(vitc::draw(word, scanning(), line));
        }
        return drawn;
    }

    [[nodiscard]] vitc::Word word_for(const Call& call, const Frame& input,
                                      const std::vector<Reading>& earlier) const {
        const std::optional<Timecode> own = typed_start_ ? std::nullopt : input.side<Timecode>();
        vitc::Word word{own && own->base() == base_ ? *own : start_ + call.frame_number(),
                        input.side<UserBits>().value_or(UserBits{})};
        if (!has_timecode_ && !earlier.empty()) {
            word = vitc::word_of(earlier[0], scanning()).value_or(word);
        }
        word.user_bits = user_bits_.value_or(word.user_bits);
        return word;
    }

    void warn_of_other_lines(const Call& call, const std::vector<Reading>& earlier) const {
        std::vector<int> others;
        for (const Reading& reading : earlier) {
            if (!is_taken(reading.line)) {
                others.push_back(reading.line);
            }
        }
        if (!others.empty() && has_timecode_) {
            call.warn(fmt::format(
                "its input's own VITC stays on {}; to replace it, name that among the lines",
                named_lines(others)));
        }
    }

    std::vector<int> lines_;
    int base_;
    std::optional<Timecode> typed_start_;
    Timecode start_;
    std::optional<UserBits> user_bits_;
    /// Otherwise it repeats any VITC that its input has.
    bool has_timecode_;
    EarlierService earlier_;
};

} // namespace

PluginPtr vitc_step() {
    return define<VitcStep>(
        {.id = "vitc",
         .title = "Insert VITC",
         .summary = "Puts timecode and user bits in the vertical interval.",
         .parameters = {lines_parameter("Auto is 19, 21, 332 and 334, or 14, 16, 277 and 279."),
                        start_parameter, user_bits_parameter, flags_parameter}});
}

} // namespace bp::vbi
