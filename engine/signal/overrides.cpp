#include "signal/overrides.hpp"

#include "base/text.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::signal {
namespace {

constexpr Parameter matrix_parameter{.id = "matrix",
                                     .type = Type::choice,
                                     .label = "Matrix",
                                     .fallback = "auto",
                                     .choices = "auto|bt601|bt709|bt2020|smpte240|fcc",
                                     .help = "Overrules the Y'CbCr matrix of the file."};
constexpr Parameter range_parameter{.id = "range",
                                    .type = Type::choice,
                                    .label = "Range",
                                    .fallback = "auto",
                                    .choices = "auto|limited|full",
                                    .help = "Overrules the range of the file."};
constexpr Parameter scan_parameter{.id = "scan",
                                   .type = Type::choice,
                                   .label = "Scan",
                                   .fallback = "auto",
                                   .choices = "auto|progressive|tff|bff",
                                   .help = "Overrules the field order of the file."};
constexpr Parameter aspect_parameter{.id = "aspect",
                                     .type = Type::text,
                                     .label = "Aspect",
                                     .fallback = "auto",
                                     .choices = "auto|4:3|16:9",
                                     .help = "Overrules the display aspect of the whole frame."};

/// Sets `value` to the one of `values` that has this name, if any has.
template <typename Enum>
void choose(const std::string& name, std::initializer_list<Enum> values, Enum& value,
            Origin& origin) {
    for (const Enum candidate : values) {
        if (name_of(candidate) == name) {
            value = candidate;
            origin = Origin::overridden;
        }
    }
}

/// "16:9", "16/9", "1.85:1" or "1.85"
Rational aspect_from(std::string text) {
    std::ranges::replace(text, '/', ':');
    const auto terms = base::split(text, ':');
    const auto thousandths = [&](std::string_view term) {
        const double value = base::parse_number(base::trimmed(term)).value_or(0);
        if (terms.size() > 2 || value < 0.01 || value > 100'000) {
            throw Refusal(fmt::format("'{}' is no aspect; write one such as 4:3 or 16:9", text));
        }
        return std::llround(value * 1000);
    };
    return {thousandths(terms.empty() ? "" : terms[0]),
            thousandths(terms.size() < 2 ? "1" : terms[1])};
}

} // namespace

Rational usual_aspect(int width, int height) {
    const bool sd_lines = height == 480 || height == 486 || height == 576;
    if (sd_lines && (width == 720 || width == 704)) {
        return {4, 3};
    }
    if ((height == 1080 && (width == 1440 || width == 1280)) || (height == 720 && width == 960)) {
        return {16, 9};
    }
    return {width, height};
}

std::vector<Parameter> override_parameters() {
    return {matrix_parameter, range_parameter, scan_parameter, aspect_parameter};
}

PictureFormat with_overrides(PictureFormat format, const Context& context) {
    const std::string matrix = context.text(matrix_parameter);
    if (format.is_rgb() && matrix != "auto") {
        throw Refusal("its pictures are RGB, so they have no matrix to overrule");
    }
    choose(matrix, {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::smpte240, Matrix::fcc},
           format.matrix, format.origins.matrix);
    choose(context.text(range_parameter), {Range::limited, Range::full}, format.range,
           format.origins.range);
    choose(context.text(scan_parameter), {Scan::progressive, Scan::top_first, Scan::bottom_first},
           format.scan, format.origins.scan);
    if (const std::string aspect = context.text(aspect_parameter);
        base::lower_case(aspect) != "auto") {
        format.aspect = aspect_from(aspect);
        format.origins.aspect = Origin::overridden;
    }
    return format;
}

} // namespace bp::signal
