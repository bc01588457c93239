// The readers of .sdi and .sdis files.
#include "base/text.hpp"
#include "interface/encode/choice.hpp"
#include "interface/files/framing.hpp"
#include "interface/plugins.hpp"
#include "sdi/receiver/labels.hpp"
#include "sdi/receiver/survey.hpp"
#include "signal/file_source.hpp"

#include <fmt/core.h>

namespace bp::sdi {
namespace {

/// Rasters that differ only in their clock are told apart by the payload ID, or by their sound.
const Raster& settled_raster(const Setup& setup, const WordFile& file) {
    const Raster* typed = typed_raster(setup);
    std::vector<const Raster*> fitting = rasters_in(file);
    if (fitting.empty()) {
        throw Refusal("it has no timing references of a known raster");
    }
    if (typed != nullptr && std::ranges::count(fitting, typed) == 0) {
        throw Refusal(
            fmt::format("its words are those of {}, not of {}", fitting[0]->name, typed->name));
    }
    if (typed != nullptr || fitting.size() == 1) {
        return typed != nullptr ? *typed : *fitting[0];
    }
    const Framer framer(file, *fitting[0]);
    std::int64_t start = framer.frame_around(0, file.size()).value_or(0);
    start += start < 0 ? framer.frame_length() : 0;
    const Examination found =
        examine_first(*fitting[0], [&](std::int64_t /*frame*/, const WriteWords& words) {
            framer.read({start, start + framer.frame_length()}, words);
        });
    const std::optional<PayloadId> payload = Labels(found.packets, 1).payload;
    const int samples = std::ranges::max(found.channels, {}, &ChannelFacts::samples).samples;
    const auto keep = [&](const auto& suits) {
        if (std::ranges::any_of(fitting, suits)) {
            std::erase_if(fitting, std::not_fn(suits));
        }
    };
    keep([&](const Raster* raster) { return payload && payload->rate == raster->rate; });
    keep([&](const Raster* raster) {
        return std::abs((samples * raster->rate.to_double() / audio::sample_rate) - 1) < 0.02;
    });
    keep([&](const Raster* raster) {
        return std::abs((raster->word_rate() / 2 / audio::sample_rate).to_double() -
                        found.sound_clocks) < 0.3;
    });
    if (fitting.size() > 1) {
        std::vector<std::string> others;
        std::ranges::transform(std::span(fitting).subspan(1), std::back_inserter(others),
                               &Raster::name);
        setup.note(fmt::format(
            "{} is assumed, as its words do not tell that from {}; standard chooses another",
            fitting[0]->name, base::join(others, " or ")));
    }
    return *fitting[0];
}

class RasterFile {
public:
    RasterFile(Setup& setup, Layer layer)
        : file_(setup.path(), layer), raster_(settled_raster(setup, file_)),
          framer_(file_, raster_), starts_(framer_.index(setup)) {
        Stream& stream = setup.output;
        stream.frames = std::ssize(starts_) - 1;
        stream.rate = raster_.rate;
        stream.set_format(raster_.format());
        stream.records[BP_RECORD_CODING] =
            layer == Layer::serial ? "SDI, serial bits" : "SDI, parallel words";
        const Survey found =
            survey(raster_, stream.frames, [this](std::int64_t frame, const WriteWords& words) {
                framer_.read(places_of(frame), words);
            });
        stream.timecode = found.timecode;
        found.facts.attach_to(stream);
        if (found.facts.aspect_origin == Origin::assumed) {
            setup.note(fmt::format("it does not tell its shape, so {} is assumed",
                                   found.facts.aspect.to_string(':')));
        }
    }

    [[nodiscard]] Frame read(const Call& call) const {
        NewFrame frame = call.new_frame(raster_.format().shapes());
        if (const std::optional<LostLock> lost =
                framer_.read(places_of(call.frame_number()), {raster_, frame.write<Word>(0)})) {
            frame.set_side(*lost);
            frame.mark_damaged(lost->to_string());
        }
        return frame;
    }

private:
    [[nodiscard]] Span places_of(std::int64_t frame) const {
        return {starts_.at(frame), starts_.at(frame + 1)};
    }

    WordFile file_;
    const Raster& raster_;
    Framer framer_;
    std::vector<std::int64_t> starts_;
};

template <Layer Kind> class LayerFile : public RasterFile {
public:
    explicit LayerFile(Setup& setup) : RasterFile(setup, Kind) {}
};

/// A few lines with references at their proper spacing are proof enough.
template <Layer Kind> int rank(const Setup& setup) {
    const WordFile file(setup.path(), Kind);
    const std::int64_t reach = std::int64_t{40'000} * file.word();
    const std::optional<Reference> first = file.find(0, reach);
    const auto repeats = [&](const Raster& raster) {
        const std::int64_t line = std::int64_t{raster.line_words()} * file.word();
        return std::ranges::all_of(std::array{2, 3, 4}, [&](int later) {
            // Two lines of composite PAL are a little longer.
            return file
                .find(first->place + (later * line),
                      first->place + (later * line) + (std::int64_t{4} * file.word()))
                .has_value();
        });
    };
    const bool has_its_name =
        base::lower_case(setup.path()).ends_with(Kind == Layer::serial ? ".sdis" : ".sdi");
    if (!first || std::ranges::none_of(rasters(), repeats)) {
        return has_its_name ? 60 : 0;
    }
    // A .dat still has such references too.
    return has_its_name ? 100 : 90;
}

constexpr const char* standard_help = "Auto finds it from the words.";

} // namespace

PluginPtr parallel_source() {
    return define<signal::FileSource<LayerFile<Layer::parallel>>>(
        {.id = "sdi",
         .kind = BP_KIND_SOURCE,
         .title = "SDI word reader",
         .summary = "Reads the 10-bit words of a digital raster, each in two bytes.",
         .extensions = "sdi",
         .flags = BP_USES_PATH,
         .parameters = {standard_parameter(standard_help)},
         .rank = rank<Layer::parallel>});
}

PluginPtr serial_source() {
    return define<signal::FileSource<LayerFile<Layer::serial>>>(
        {.id = "sdi-serial",
         .kind = BP_KIND_SOURCE,
         .title = "SDI bit reader",
         .summary = "Reads the scrambled bits of the serial interface, from any offset and in "
                    "either polarity.",
         .extensions = "sdis",
         .flags = BP_USES_PATH,
         .parameters = {standard_parameter(standard_help)},
         .rank = rank<Layer::serial>});
}

} // namespace bp::sdi
