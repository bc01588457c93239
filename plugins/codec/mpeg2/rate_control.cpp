#include "codec/mpeg2/rate_control.hpp"

#include "codec/mpeg2/stamps.hpp"
#include "codec/mpeg2/steering.hpp"
#include "signal/coding.hpp"

#include <fmt/core.h>

namespace bp::codec {
namespace {

/// Of the room that a group has.
constexpr double aim = 0.97;

Sizes sizes_of(const Group& group) {
    Sizes sizes(group.size());
    std::ranges::transform(group, sizes.begin(),
                           [](const GroupPicture& each) { return std::ssize(each.bytes); });
    return sizes;
}

/// From the bits for each pixel, and then from a trial or two of the first few pictures.
Coarseness first_guess(const GroupEncoder& encoder, const Mpeg2Settings& settings,
                       const Buffer& buffer, Forecast& forecast) {
    constexpr double near_enough = 0.2;
    const double pixels =
        (settings.rate * settings.picture.width * settings.picture.height).to_double();
    Coarseness coarseness =
        std::clamp(2 * pixels / static_cast<double>(settings.bitrate), finest, coarsest);
    const int count = settings.b_frames + 2;
    for (int trial = 0; trial < 2 && forecast.count() > 2 * count; ++trial) {
        forecast.learn(encoder.encode(coarseness, count, {}), coarseness, {});
        const Coarseness tried = std::exchange(coarseness, forecast.coarseness_for(buffer, aim));
        if (std::abs(std::log(coarseness / tried)) < near_enough) {
            break;
        }
    }
    return coarseness;
}

/// Keeps the coarseness between what was too fine and what left too much room.
class Bracket {
public:
    explicit Bracket(Coarseness least) : least_(least), too_fine_(least / 2) {}

    /// Returns what to try next, which is `guess` if that lies well inside.
    Coarseness after(Coarseness tried, bool fits, Coarseness guess) {
        constexpr double least_step = 1.02;
        (fits ? roomy_ : too_fine_) = tried;
        const Coarseness low = too_fine_ * least_step;
        const Coarseness high = roomy_ / least_step;
        guess = fits ? std::min(guess, high) : std::max(guess, low);
        return std::clamp(guess >= low && guess <= high ? guess : std::sqrt(too_fine_ * roomy_),
                          least_, coarsest);
    }

    [[nodiscard]] bool is_closed() const { return roomy_ < too_fine_ * 1.05; }

private:
    Coarseness least_;
    Coarseness too_fine_;
    Coarseness roomy_ = 2 * coarsest;
};

void warn_of_overruling(const Mpeg2Settings& settings, const Context& context) {
    if (settings.quantiser) {
        context.warn(fmt::format(
            "at quantiser {} some groups are beyond the {} of {}, and are coded more coarsely",
            *settings.quantiser, signal::bitrate_name(settings.bitrate), settings.level.name));
    }
}

/// Empty if nothing fits.
Group finest_that_fits(const GroupEncoder& encoder, const Mpeg2Settings& settings,
                       const Buffer& buffer, Span frames, const Context& context) {
    // After the steered trials, it grows easier to please.
    constexpr int steered_trials = 2;
    constexpr double full_enough = 0.92;
    constexpr double full_enough_later = 0.85;
    const Coarseness least = settings.quantiser.value_or(finest);
    Forecast forecast(frames, settings.b_frames);
    Coarseness coarseness =
        settings.quantiser ? least : first_guess(encoder, settings, buffer, forecast);
    Bracket bracket(least);
    Group best;
    for (int trials = 1, misses = 0;; ++trials) {
        context.stop_if_cancelled();
        const bool is_steered = !settings.quantiser && trials <= steered_trials;
        Steering steering(forecast, buffer, coarseness, aim);
        Group group =
            encoder.encode(coarseness, frames.count(),
                           is_steered ? GroupEncoder::Steer(std::ref(steering)) : nullptr);
        const Sizes sizes = sizes_of(group);
        const bool fits = buffer.holds(sizes);
        const bool is_full =
            buffer.load_of(sizes) >= (is_steered ? full_enough : full_enough_later);
        if (fits && ((is_full && steering.was_gentle()) || coarseness <= least)) {
            return group;
        }
        if (fits) {
            best = group;
        } else {
            ++misses;
            warn_of_overruling(settings, context);
        }

        forecast.learn(group, coarseness, steering.factors());
        // The aim falls with each miss, so that the search ends soon.
        const Coarseness guess =
            forecast.coarseness_for(buffer, aim * std::pow(0.995, misses * misses));
        const Coarseness tried =
            std::exchange(coarseness, is_steered ? guess : bracket.after(coarseness, fits, guess));
        if (!is_steered && (bracket.is_closed() || (!fits && tried >= coarsest))) {
            return best;
        }
    }
}

} // namespace

Group coded_within_rate(const GroupEncoder& encoder, const Mpeg2Settings& settings,
                        std::int64_t group, const Context& context) {
    const Span frames = settings.grouping.frames_of(group);
    const Buffer buffer(settings, group);
    Group pictures = finest_that_fits(encoder, settings, buffer, frames, context);
    if (pictures.empty()) {
        throw Refusal(fmt::format("frames {} to {} do not fit into {}, however coarsely they are "
                                  "coded; raise the bit rate or lengthen the GOP",
                                  frames.first, frames.end - 1,
                                  signal::bitrate_name(settings.bitrate)));
    }
    const Sizes sizes =
        settings.quantiser ? sizes_of(pictures) : buffer.stuffed(sizes_of(pictures));
    const Sizes fullness = buffer.course(sizes);
    stamp_bitrate(pictures.front().bytes, settings.bitrate, settings.buffer_bits());
    for (std::size_t place = 0; place < pictures.size(); ++place) {
        GroupPicture& picture = pictures[place];
        add_stuffing(picture.bytes, sizes[place] - std::ssize(picture.bytes));
        picture.summary.bytes = static_cast<std::int32_t>(sizes[place]);
        picture.summary.buffer_bits = fullness[place] * 8;
        stamp_delay(picture.bytes, settings.bitrate,
                    settings.quantiser ? std::nullopt : std::optional(fullness[place] * 8));
    }
    return pictures;
}

} // namespace bp::codec
