// The `teletext` step.
#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "base/unicode.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/teletext/line.hpp"
#include "vbi-data/teletext/receiver.hpp"
#include "vbi-data/teletext/schedules.hpp"
#include "vbi-data/teletext/tti.hpp"
#include "vbi-data/text/parameters.hpp"
#include "vbi/inserter.hpp"

#include <fmt/core.h>

#include "vbi-data/packets/inserters.hpp"
#include "vbi-data/readers/earlier.hpp"
#include "vbi-data/teletext/slicer.hpp"
#include <filesystem>

namespace bp::vbi {
namespace {

using namespace teletext;

constexpr Parameter file_parameter{.id = "file",
                                   .type = Type::file,
                                   .label = "File",
                                   .required = true,
                                   .help = "Pages as .tti, packets as .t42, or subtitles as .srt."};
constexpr Parameter page_parameter{.id = "page",
                                   .type = Type::text,
                                   .label = "Subtitle page",
                                   .fallback = "888",
                                   .help = "Where the subtitles of an .srt file go."};
constexpr Parameter set_parameter{.id = "charset",
                                  .type = Type::choice,
                                  .label = "Character set",
                                  .fallback = "auto",
                                  .choices = set_choices,
                                  .help =
                                      "Auto takes the one that has most of the text's letters."};
constexpr Parameter name_parameter{.id = "name",
                                   .type = Type::text,
                                   .label = "Service name",
                                   .fallback = "Backporch",
                                   .help = "For the header of each page."};
constexpr Parameter pdc_parameter{
    .id = "pdc",
    .type = Type::text,
    .label = "PDC label",
    .fallback = "off",
    .help = "The programme's announced start, such as 12-24T20:15, or a service code as for VPS."};

constexpr int lines_a_field = 10;

/// Those that other services use come last. Lines 22 and 335 stay quiet, for measuring noise.
std::vector<int> candidate_lines() {
    return parse_lines("7-15 20 21 19 16 18 17 320-329 333 334 332 331 330");
}

std::u32string typed_name(const Setup& setup) {
    const std::u32string name = composed(base::decoded(setup.text(name_parameter)));
    if (name.size() > Masthead::longest_name) {
        throw Refusal(
            fmt::format("name: a header has room for {} characters", Masthead::longest_name));
    }
    return name;
}

std::optional<Packet> typed_label(const Setup& setup) {
    if (base::lower_case(setup.text(pdc_parameter)) == "off") {
        return std::nullopt;
    }
    Losses in_status;
    const std::u32string status =
        in_status.sendable(typed_name(setup), [](char32_t one) { return can_send({}, one); });
    return label_packet(ProgrammeLabel::typed(setup, pdc_parameter, 4), typeset(status, {}));
}

class Loader {
public:
    /// `clock` has 25 frames a second.
    Loader(const Setup& setup, Stream clock, const Slots& slots)
        : setup_(setup), clock_(std::move(clock)), slots_(slots), path_(setup.text(file_parameter)),
          masthead_(
              typed_name(setup),
              Timecode::from_label(clock_.label_of(0).label(), 25, false).value_or(Timecode())) {
        if (const std::string name = setup.text(set_parameter); name != "auto") {
            sets_ = sets_with(CharacterSet::named(name));
        }
    }

    Schedule load() {
        const PageNumber page = typed_page(setup_, page_parameter).value_or(PageNumber{0x888});
        try {
            Schedule schedule = load_file(page);
            losses_.report(setup_, path_);
            return schedule;
        } catch (const std::runtime_error& failure) {
            throw Refusal(path_ + ": " + failure.what());
        }
    }

private:
    Schedule load_file(PageNumber page) {
        const std::string extension =
            base::lower_case(std::filesystem::path(path_).extension().string());
        const bool has_times = base::opening_of(path_).find("-->") != std::string::npos;
        if (extension == ".srt" || (has_times && !extension.starts_with(".tti"))) {
            return load_subtitles(page);
        }
        if (extension == ".t42") {
            return recorded_schedule(path_, losses_);
        }
        if (!extension.starts_with(".tti")) {
            throw Failure::refused("its name does not end in .tti, .t42 or .srt");
        }
        std::vector<Page> pages = read_tti(path_, sets_, losses_);
        check_name(pages.front().sets);
        return carousel_schedule(std::move(pages), slots_, masthead_);
    }

    Schedule load_subtitles(PageNumber page) {
        const std::vector<Cue> cues = read_cues(setup_, path_, losses_);
        std::u32string words;
        for (const Cue& cue : cues) {
            for (const TextRow& row : cue.rows) {
                words += characters_of(row);
            }
        }
        return subtitle_schedule(showings_of(cues, clock_, losses_), page,
                                 sets_.value_or(best_sets_for(words)), slots_, masthead_, losses_);
    }

    void check_name(Sets sets) const {
        Losses losses;
        std::ignore =
            losses.sendable(typed_name(setup_), [=](char32_t one) { return can_send(sets, one); });
        losses.report(setup_, name_parameter.id);
    }

    const Setup& setup_;
    Stream clock_;
    const Slots& slots_;
    std::string path_;
    Masthead masthead_;
    std::optional<Sets> sets_;
    Losses losses_;
};

/// A header ends the page that is open in its magazine, whoever sent that.
void claim_magazines(Setup& setup, unsigned magazines) {
    std::string& record = setup.output.records["backporch.teletext-magazines/1"];
    const auto taken = record_from<unsigned>(record);
    if ((taken & magazines) != 0) {
        throw Refusal(fmt::format("an earlier teletext step has pages in magazine {} too, and they "
                                  "would cut each other short; give one of them other page numbers",
                                  std::countr_zero(taken & magazines)));
    }
    record = bytes_of(taken | magazines);
}

class TeletextStep final : public Inserter {
public:
    explicit TeletextStep(Setup& setup)
        : Inserter(setup, "teletext"), lines_(own_lines(setup)), label_(typed_label(setup)),
          slots_(lines_, label_.has_value()),
          schedule_(Loader(setup, setup.input(), slots_).load()),
          earlier_(setup, std::bind_front(&Slicer::slice, Slicer())) {
        claim_magazines(setup, schedule_.magazines);
    }

private:
    std::vector<int> own_lines(Setup& setup) {
        require_raster(625, "teletext system B");
        return take_free_lines(setup, candidate_lines(), lines_a_field);
    }

    [[nodiscard]] std::vector<VbiLine> lines_for(const Call& call,
                                                 const Frame& input) const override {
        if (EarlierService::is_time_to_look(call)) {
            warn_of_other_teletext(call, input);
        }
        const bool is_label_due = label_ && call.frame_number() % Slots::label_frames == 0;
        std::int64_t slot = slots_.first_of_frame(call.frame_number());
        std::vector<VbiLine> drawn;
        drawn.reserve(lines_.size());
        for (const int line : lines_) {
            const std::optional<Packet> packet =
                is_label_due && drawn.empty() ? label_ : schedule_.packet_in(slot++);
            drawn.push_back(packet ? shaper_.draw(*packet, line) : VbiLine{.line = line});
        }
        return drawn;
    }

    void warn_of_other_teletext(const Call& call, const Frame& input) const {
        if (std::ranges::any_of(earlier_.in(input),
                                [&](const Reading& one) { return !is_taken(one.line); })) {
            call.warn("its input has teletext on other lines, whose rows will get into these "
                      "pages; to replace it all, give lines=7-22+320-335");
        }
    }

    std::vector<int> lines_;
    std::optional<Packet> label_;
    Slots slots_;
    Schedule schedule_;
    Shaper shaper_;
    EarlierService earlier_;
};

std::unique_ptr<NodeBase> make_step(Setup& setup) {
    if (!sends_packets(setup)) {
        return std::make_unique<TeletextStep>(setup);
    }
    if (typed_label(setup)) {
        throw Refusal("pdc: OP-47 packets carry no label here");
    }
    return std::make_unique<TeletextPackets>(setup, [&](const Stream& clock, const Slots& slots) {
        return Loader(setup, clock, slots).load();
    });
}

} // namespace

PluginPtr teletext_step() {
    return std::make_shared<Plugin>(
        Description{
            .id = "teletext",
            .title = "Insert teletext",
            .summary =
                "Sends pages, recorded packets or subtitles as teletext, on lines or as OP-47.",
            .parameters = {file_parameter,
                           lines_parameter(
                               "Auto is up to ten a field of those that other steps leave free."),
                           page_parameter, start_parameter, encoding_parameter, set_parameter,
                           name_parameter, pdc_parameter, cni_parameter, sound_parameter,
                           type_parameter, form_parameter}},
        make_step, false);
}

} // namespace bp::vbi
