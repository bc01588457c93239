// The two steps that make pictures between others: for `convert`, and for a clip's speed.
#include "base/text.hpp"
#include "retime/plugins.hpp"
#include "retime/retimer.hpp"
#include "signal/weaving.hpp"

#include <fmt/core.h>

namespace bp::retime {
namespace {

constexpr Parameter method{.id = "motion",
                           .type = Type::choice,
                           .label = "Motion",
                           .fallback = "blend",
                           .choices = "blend|compensate",
                           .help = "How pictures between others are made."};
constexpr Parameter rate{.id = "rate",
                         .type = Type::text,
                         .label = "Frame rate",
                         .fallback = "25/1",
                         .help = "Of the frames that the pictures are for, as a fraction."};
constexpr Parameter fields{.id = "fields",
                           .type = Type::integer,
                           .label = "Fields",
                           .fallback = "1",
                           .minimum = 1,
                           .maximum = 2,
                           .help = "The number of pictures in each of those frames."};
constexpr Parameter speed{.id = "speed",
                          .type = Type::text,
                          .label = "Speed",
                          .fallback = "1/2",
                          .help = "As a fraction."};
constexpr Parameter start{.id = "start",
                          .type = Type::text,
                          .label = "Start",
                          .fallback = "0/1",
                          .help = "The moment of the first frame, as a fraction of input frames."};

Rational fraction_of(const Setup& setup, const Parameter& parameter, std::int64_t least_top) {
    const std::string text = setup.text(parameter);
    const std::vector<std::string> parts = base::split(text, '/');
    const auto part = [&](std::size_t index) {
        return parts.size() == 2 ? base::parse_integer(parts[index]).value_or(-1) : -1;
    };
    if (part(0) < least_top || part(1) < 1) {
        throw Refusal(fmt::format("{} is to be a positive fraction such as {}, not '{}'",
                                  parameter.id, parameter.fallback, text));
    }
    return {part(0), part(1)};
}

Method method_of(const Setup& setup) {
    return setup.text(method) == "blend" ? Method::blend : Method::compensate;
}

/// Gives a progressive frame for each field of the new rate.
class Rate final : public Node {
public:
    explicit Rate(Setup& setup)
        : clock_{0, 1 / fraction_of(setup, rate, 1), static_cast<int>(setup.integer(fields))},
          retimer_(setup, method_of(setup), clock_) {
        const Stream input = setup.input();
        PictureFormat format = input.picture();
        format.scan = Scan::progressive;
        setup.output = {.frames =
                            (input.time_of(input.frames) / clock_.period).ceil() * clock_.fields,
                        .rate = clock_.fields / clock_.period};
        setup.output.set_format(format);
    }

    void request(const Call& call) const override {
        retimer_.request(call, frame_of(call), field_of(call));
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        return retimer_.picture(call, frame_of(call), field_of(call));
    }

private:
    [[nodiscard]] std::int64_t frame_of(const Call& call) const {
        return call.frame_number() / clock_.fields;
    }
    [[nodiscard]] int field_of(const Call& call) const {
        return static_cast<int>(call.frame_number() % clock_.fields);
    }

    Clock clock_;
    Retimer retimer_;
};

/// Keeps the format and the rate, and has no sound.
class Speed final : public Node {
public:
    explicit Speed(Setup& setup)
        : input_(setup.input()), format_(input_.picture()),
          clock_{fraction_of(setup, start, 0) / input_.rate,
                 fraction_of(setup, speed, 1) / input_.rate, fields_of(format_.scan)},
          retimer_(setup, method_of(setup), clock_) {
        const Rational length = input_.time_of(input_.frames) - clock_.start;
        setup.output.frames = std::max<std::int64_t>((length / clock_.period).ceil(), 1);
        setup.output.frame_times.clear();
        setup.output.sound.reset();
    }

    void request(const Call& call) const override {
        // Side data, such as the picture's shape, comes from this one.
        const Rational middle =
            clock_.start + ((call.frame_number() + Rational(1, 2)) * clock_.period);
        call.need_frame(0, std::min(input_.frame_at(middle), input_.frames - 1));
        for (int field = 0; field < clock_.fields; ++field) {
            retimer_.request(call, call.frame_number(), field);
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        if (clock_.fields == 1) {
            return retimer_.picture(call, call.frame_number(), 0);
        }
        const Frame first = retimer_.picture(call, call.frame_number(), 0);
        return signal::woven(call, format_.scan, first,
                             retimer_.picture(call, call.frame_number(), 1));
    }

private:
    Stream input_;
    PictureFormat format_;
    Clock clock_;
    Retimer retimer_;
};

} // namespace

PluginPtr rate_step() {
    return define<Rate>({.id = "retime-rate",
                         .title = "Other rate",
                         .summary = "Makes whole pictures at another rate.",
                         .flags = BP_AUXILIARY,
                         .parameters = {method, rate, fields}});
}

PluginPtr speed_step() {
    return define<Speed>({.id = "retime-speed",
                          .title = "Other speed",
                          .summary = "Makes the pictures of a clip at another speed.",
                          .flags = BP_AUXILIARY,
                          .parameters = {method, speed, start}});
}

} // namespace bp::retime
