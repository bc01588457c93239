// The `captions` step.
#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "vbi-data/captions/line.hpp"
#include "vbi-data/captions/pop_on.hpp"
#include "vbi-data/captions/scc.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/text/srt.hpp"
#include "vbi/inserter.hpp"

#include "vbi-data/packets/inserters.hpp"
#include "vbi-data/text/parameters.hpp"
#include <fmt/core.h>

namespace bp::vbi {
namespace {

constexpr Parameter file_parameter{.id = "file",
                                   .type = Type::file,
                                   .label = "File",
                                   .required = true,
                                   .help = "Captions as .scc, or subtitles as .srt."};
constexpr Parameter channel_parameter{
    .id = "channel",
    .type = Type::choice,
    .label = "Channel",
    .fallback = "cc1",
    .choices = "cc1|cc2|cc3|cc4",
    .help = "CC3 and CC4 are in field 2. An .scc file goes in that field as it is."};
captions::Schedule read_schedule(const Setup& setup, captions::Channel channel,
                                 const Stream& stream) {
    const std::string path = setup.text(file_parameter);
    const std::optional<Timecode::Label> start = typed_file_start(setup);

    Losses losses;
    captions::Schedule schedule;
    try {
        const std::string opening = base::opening_of(path);
        const bool is_scc =
            opening.find("scenarist_scc") != std::string::npos ||
            (base::lower_case(path).ends_with(".scc") && opening.find("-->") == std::string::npos);
        if (is_scc) {
            const std::string text = base::read_text_file(path, most_text_megabytes).text;
            schedule = captions::parse_scc(text, stream, start, losses);
        } else {
            const std::vector<Showing> showings =
                showings_of(read_cues(setup, path, losses), stream, losses);
            schedule = captions::pop_on_schedule(showings, channel, stream, losses);
        }
    } catch (const Failure& failure) {
        throw Refusal(failure.in(path).what());
    }
    losses.report(setup, path);
    return schedule;
}

class CaptionsStep final : public Inserter {
public:
    explicit CaptionsStep(Setup& setup)
        : Inserter(setup, "captions"),
          channel_(captions::Channel::named(setup.text(channel_parameter))),
          lines_(take_lines(setup, {captions::usual_line(scanning(), channel_.field())})),
          schedule_(read_schedule(setup, channel_, setup.input())) {
        if (std::ranges::none_of(lines_, [&](int line) { return carries_it(line); })) {
            throw Refusal(fmt::format("lines: {} needs a line in field {}",
                                      setup.text(channel_parameter), channel_.field() + 1));
        }
    }

private:
    [[nodiscard]] bool carries_it(int line) const {
        return scanning().field_of(line) == channel_.field();
    }

    [[nodiscard]] std::vector<VbiLine> lines_for(const Call& call,
                                                 const Frame& /*input*/) const override {
        const auto due = schedule_.find(call.frame_number());
        std::vector<VbiLine> drawn;
        drawn.reserve(lines_.size());
        for (const int line : lines_) {
            const bool is_idle = due == schedule_.end() || !carries_it(line);
            drawn.push_back(
                captions::draw(is_idle ? captions::Pair{} : due->second, scanning(), line));
        }
        return drawn;
    }

    captions::Channel channel_;
    std::vector<int> lines_;
    captions::Schedule schedule_;
};

std::unique_ptr<NodeBase> make_step(Setup& setup) {
    if (!sends_packets(setup)) {
        return std::make_unique<CaptionsStep>(setup);
    }
    const auto channel = captions::Channel::named(setup.text(channel_parameter));
    return std::make_unique<CaptionPackets>(
        setup, channel, [&](const Stream& clock) { return read_schedule(setup, channel, clock); });
}

} // namespace

PluginPtr captions_step() {
    return std::make_shared<Plugin>(
        Description{
            .id = "captions",
            .title = "Insert captions",
            .summary =
                "Puts subtitles on line 21 as closed captions (CEA-608), or in caption packets.",
            .parameters = {file_parameter,
                           lines_parameter("Auto is 21 or 284, and with 625 lines 22 or "
                                           "335. For packets, sdi-encode chooses."),
                           channel_parameter, start_parameter, encoding_parameter, form_parameter}},
        make_step, false);
}

} // namespace bp::vbi
