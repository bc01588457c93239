// The `still` sink: one still, or a numbered sequence of them.
#include "base/files.hpp"
#include "base/numbered_name.hpp"
#include "signal/hdr.hpp"
#include "signal/names.hpp"
#include "signal/standards.hpp"
#include "signal/writing.hpp"
#include "stills/dat.hpp"
#include "stills/lines.hpp"
#include "stills/plugins.hpp"

#include <fmt/core.h>

namespace bp::stills {
namespace {

constexpr Parameter start_parameter{.id = "start",
                                    .type = Type::integer,
                                    .label = "First number",
                                    .fallback = "0",
                                    .minimum = 0,
                                    .maximum = 1'000'000'000,
                                    .help = "For a name such as shot.%04d.yuv."};

FileType type_to_write(const Setup& setup) {
    const std::optional<FileType> chosen = type_of_name('.' + setup.text(type_parameter));
    const std::optional<FileType> type = chosen ? chosen : type_of_name(setup.path());
    if (!type) {
        throw Refusal("its name ends in none of .yuv, .img and .dat; choose as with --to "
                      "still:type=yuv");
    }
    return *type;
}

bool fits(const sdi::Raster& raster, const Stream& stream) {
    if (const std::optional<RasterFormat> format = stream.format<RasterFormat>()) {
        return format->standard.view() == raster.name && format->lines == raster.lines() &&
               format->line_words == raster.line_words();
    }
    const PictureFormat picture = stream.picture();
    return picture.width == raster.active_samples &&
           (picture.height == 480 ? 486 : picture.height) == raster.rows();
}

Form form_to_write(const Setup& setup) {
    const FileType type = type_to_write(setup);
    const Stream stream = setup.input();
    for (const sdi::Raster* raster : still_rasters()) {
        if (fits(*raster, stream)) {
            return {type, raster};
        }
    }
    if (const std::optional<RasterFormat> format = stream.format<RasterFormat>()) {
        throw Refusal(
            fmt::format("a still holds a raster of 576i25 or 486i29.97, not of {}; a .sdi "
                        "holds any",
                        format->standard.view()));
    }
    const bool is_of_525_family = stream.rate.den() == 1001;
    throw Refusal(fmt::format(
        "a still is 720x576 or 720x486, not {}, and pictures are never scaled "
        "unasked; add -f convert:to={}",
        signal::raster_name(stream), still_rasters().at(is_of_525_family ? 1 : 0)->name));
}

/// The files have no tags, so the pictures must be what every reader takes them for.
void require_yuv_pictures(const Setup& setup, const sdi::Raster& raster) {
    Stream wanted = setup.input();
    const PictureFormat own = raster.picture();
    PictureFormat picture = signal::with_pixels(wanted.picture(), "yuv422p");
    picture.height = own.height;
    picture.matrix = own.matrix;
    picture.primaries = picture.primaries == Primaries::bt2020 ? own.primaries : picture.primaries;
    picture.transfer = signal::is_hdr(picture.transfer) ? own.transfer : picture.transfer;
    picture.range = own.range;
    picture.siting = own.siting;
    picture.scan = picture.is_interlaced() ? own.scan : picture.scan;
    wanted.set_format(picture);
    setup.require(wanted);
}

/// Returns the input that gives their rasters, with nothing in the blanking that was not asked for.
int add_encoder(const Setup& setup, const Form& form) {
    if (const Rational rate = setup.input().rate; rate != form.raster->rate) {
        throw Refusal(fmt::format("a {0} is a frame of {1}, but the input has {2} frames a second; "
                                  "add -f convert:to={1}, or for images give --rate {3}",
                                  form.name(), form.raster->name, signal::rate_name(rate),
                                  signal::rate_name(form.raster->rate)));
    }
    return setup.add_input("sdi-encode:edh=off,audio=off,timecode=off,payload-id=off,standard=" +
                           form.raster->name);
}

void tell_of_losses(const Setup& setup, const Form& form) {
    const Stream stream = setup.input();
    const std::string extension = extension_of(form.type);
    const std::optional<PictureFormat> picture = stream.format<PictureFormat>();
    if (form.type == FileType::img && (!picture || picture->depth > 8)) {
        setup.note(picture ? "a .img holds 8 bits, so samples are rounded"
                           : "a .img holds 8 bits of the active lines, so samples are rounded, and "
                             "the sound and data between the lines are left out");
    }
    if (!picture) {
        return;
    }
    if (stream.sound) {
        setup.warn(fmt::format("this {} holds no sound, so it drops {}; a .wav would keep all",
                               extension, signal::channels_name(stream.sound->channels)));
    }
    if (!signal::same_shape(picture->aspect, {4, 3})) {
        setup.warn(fmt::format("this {0} does not say that its aspect is {1}; read it with --from "
                               "still:aspect={1}",
                               extension, picture->aspect.to_string(':')));
    }
    if (stream.frames > 1 && (stream.rate != form.raster->rate || stream.variable_rate())) {
        setup.warn(fmt::format("stills have no frame rate, and these will be read at {} a second",
                               signal::rate_name(form.raster->rate)));
    }
}

class StillSink final : public Consumer {
public:
    explicit StillSink(const Setup& setup)
        : form_(form_to_write(setup)), stream_(setup.input()), path_(setup.path()),
          numbered_(base::numbered_name(path_)), next_number_(setup.integer(start_parameter)) {
        if (!numbered_ && stream_.frames > 1) {
            throw Refusal(
                fmt::format("a still holds one frame, and there are {}; put a number into "
                            "the name, as in shot.%04d{}, or choose one frame, as with "
                            "--frames 0:1",
                            stream_.frames, extension_of(form_.type)));
        }
        if (form_.type == FileType::yuv) {
            require_yuv_pictures(setup, *form_.raster);
        } else if (!stream_.format<RasterFormat>()) {
            input_ = add_encoder(setup, form_);
        }
        tell_of_losses(setup, form_);
    }

    void consume(const Call& call) override {
        const std::string still = pack(call);
        base::OutputFile file(numbered_ ? numbered_->path_for(next_number_++) : path_);
        file.write(still);
        file.close();
    }

    void drain(const Call& /*call*/) override {}

private:
    [[nodiscard]] std::string pack(const Call& call) const {
        const Frame frame = call.input(input_);
        if (form_.type == FileType::yuv) {
            signal::warn_of_lost_side_data(call, stream_, ".yuv");
            return pack_yuv(frame);
        }

        const sdi::ReadWords words(*form_.raster, frame.plane<sdi::Word>(0));
        return form_.type == FileType::img ? pack_img(words, call) : pack_dat(words);
    }

    Form form_;
    Stream stream_;
    std::string path_;
    std::optional<base::NumberedName> numbered_;
    std::int64_t next_number_;
    /// The one whose frames are written.
    int input_ = 0;
};

} // namespace

PluginPtr still_sink() {
    return define<StillSink>({.id = "still",
                              .kind = BP_KIND_SINK,
                              .title = "Still writer",
                              .summary = "Writes 4:2:2 frames of 625 or 525 lines, one a file: the "
                                         "picture (.yuv), all active lines (.img) or the whole "
                                         "raster (.dat).",
                              .extensions = extensions,
                              .flags = BP_USES_PATH,
                              .parameters = {type_parameter, start_parameter}});
}

} // namespace bp::stills
