// The `sdi-encode` step.
#include "base/text.hpp"
#include "interface/composite.hpp"
#include "interface/encode/choice.hpp"
#include "interface/encode/component.hpp"
#include "interface/plugins.hpp"
#include "signal/standards.hpp"

#include "signal/names.hpp"
#include <fmt/core.h>

namespace bp::sdi {
namespace {

/// 0 if it cannot carry them without a change of size or rate.
int fitness(const Raster& raster, const Stream& stream) {
    const PictureFormat format = stream.picture();
    const bool has_its_rows =
        format.height == raster.rows() || (format.height == 480 && raster.rows() == 486);
    // Recorders squeeze the lines of HD.
    const bool has_its_width =
        format.width == raster.active_samples ||
        (raster.family == Family::hd && format.width < raster.active_samples &&
         signal::same_shape(format.aspect, {16, 9}));
    if (raster.is_composite() || stream.rate != raster.rate || !has_its_width || !has_its_rows ||
        (format.is_interlaced() && !raster.picture().is_interlaced())) {
        return 0;
    }
    // Only its shape tells the unified raster of GOST R 53540 from 625 lines at 18 MHz.
    return 1 + (format.is_interlaced() == raster.is_interlaced() ? 1 : 0) +
           (signal::same_shape(format.aspect, raster.picture().aspect) ? 2 : 0);
}

std::string advice_for(const PictureFormat& format, Rational rate) {
    const auto distance = [&](const signal::Standard& standard) {
        return std::tuple(std::abs((standard.rate - rate).to_double()),
                          (standard.scan != Scan::progressive) != format.is_interlaced(),
                          standard.name.starts_with("gost"),
                          std::abs(standard.height - format.height));
    };
    const signal::Standard& nearest = *std::ranges::min_element(signal::standards(), {}, distance);
    return fmt::format("add the step convert:to={} before it", nearest.name);
}

std::unique_ptr<NodeBase> make_encoder(Setup& setup) {
    const Raster* typed = typed_raster(setup);
    const bool is_composite = setup.input().format<CompositeFormat>().has_value();
    if (!is_composite && typed != nullptr && typed->is_composite()) {
        throw Refusal(fmt::format(
            "{} carries a composite signal; add the step composite-encode before it", typed->name));
    }
    if (!is_composite) {
        return std::make_unique<ComponentEncoder>(
            setup, typed != nullptr ? *typed : raster_for(setup.input()));
    }
    const Raster& raster = composite_raster_for(setup);
    if (typed != nullptr && typed != &raster) {
        throw Refusal(
            fmt::format("its composite input takes {}, not {}", raster.name, typed->name));
    }
    for (const Parameter& part :
         {edh_parameter, audio_parameter, timecode_parameter, payload_parameter}) {
        if (setup.text(part) == "on") {
            setup.warn(fmt::format(
                "a composite raster carries no packets here, so {}=on does nothing", part.id));
        }
    }
    return composite_encoder(setup, raster);
}

} // namespace

Parameter standard_parameter(const char* help) {
    static const std::string choices = [] {
        std::string all = "auto";
        for (const Raster& raster : rasters()) {
            all += '|' + raster.name;
        }
        return all;
    }();
    return {.id = "standard",
            .type = Type::text,
            .label = "Raster",
            .fallback = "auto",
            .choices = choices.c_str(),
            .help = help};
}

const Raster* typed_raster(const Context& context) {
    const std::string name = base::lower_case(base::trimmed(context.text(standard_parameter(""))));
    return name == "auto" ? nullptr : &raster_named(name);
}

const Raster& raster_for(const Stream& pictures) {
    const Raster& best = *std::ranges::max_element(
        rasters(), {}, [&](const Raster& raster) { return fitness(raster, pictures); });
    if (fitness(best, pictures) == 0) {
        const PictureFormat format = pictures.picture();
        throw Refusal(fmt::format("no raster carries {}; {}", signal::raster_name(pictures),
                                  advice_for(format, pictures.rate)));
    }
    return best;
}

PluginPtr encode_step() {
    return std::make_shared<Plugin>(
        bp::Description{
            .id = "sdi-encode",
            .title = "SDI encoder",
            .summary = "Builds every word of a digital raster, with its timing, checks, "
                       "sound and ancillary data.",
            .parameters = {standard_parameter("Auto is the one that fits the pictures."),
                           edh_parameter, audio_parameter, timecode_parameter, payload_parameter}},
        make_encoder, false);
}

} // namespace bp::sdi
