#include "film/detect/survey.hpp"

#include "film/fields.hpp"
#include "signal/names.hpp"

#include <fmt/core.h>

namespace bp::film {
namespace {

/// Runs of batches, spread over the clip. Each round looks between the places of those before.
std::vector<Span> places_in(Span batches, int round) {
    constexpr int length = 2;
    const int count = 4 << round;
    if (batches.count() <= count * length) {
        return {batches};
    }
    std::vector<Span> places;
    for (int place = 0; place < count; ++place) {
        const std::int64_t first = (batches.count() - length) * ((2 * place) + 1) / (2 * count);
        places.push_back({first, first + length});
    }
    return places;
}

/// In the wrong order, fields are woven with others that are further away in time.
Scan order_of(const Setup& setup, Scan likelier) {
    const Scan other = likelier == Scan::top_first ? Scan::bottom_first : Scan::top_first;
    const Readings as_likelier(setup, likelier);
    const Readings as_other(setup, other);
    double votes = 0;
    double weights = 0;
    for (const Span place : places_in(as_likelier.all_batches(), 0)) {
        as_likelier.need(setup, place);
        as_other.need(setup, place);
        const std::vector<Reading> first = as_likelier.fetch(setup, place);
        const std::vector<Reading> second = as_other.fetch(setup, place);
        // From the second field of each frame to the first of the next.
        for (std::size_t field = 1; field + 1 < first.size(); field += 2) {
            const double change = first[field].change + first[field + 1].change;
            const double peak = std::max(first[field].peak_change, first[field + 1].peak_change);
            if (change > 0) {
                const double gain = (first[field].with_next - second[field].with_next) / change;
                const double weight = peak / (peak + 4) / (1 + (4 * first[field].variance));
                votes += weight * std::clamp(gain, -1.0, 1.0);
                weights += weight;
            }
        }
    }
    constexpr double margin = 0.05;
    return votes > margin * (weights + 2) ? other : likelier;
}

Cadence usual_cadence(Rational field_rate) {
    return field_rate.round() == 60 ? Cadence::three_two : Cadence::two_two;
}

Census census_of(const Setup& setup, const Readings& readings, Cadence expected) {
    constexpr int rounds = 2;
    constexpr int enough_fields = 20;
    Census census;
    const auto look_at = [&](Span place) {
        census.add(track(readings.fetch(setup, place),
                         {readings.first_field_of(place), readings.fields_in_a_frame(), expected}));
    };
    if (is_short(setup.input())) {
        look_at(readings.all_batches());
        return census;
    }
    for (int round = 0; round < rounds; ++round) {
        if (census.total() - census.of(Cadence::video) < enough_fields) {
            std::ranges::for_each(places_in(readings.all_batches(), round), look_at);
        }
    }
    return census;
}

} // namespace

PictureFormat steady_pictures(const Setup& setup) {
    const PictureFormat format = setup.input().picture();
    if (setup.input().variable_rate()) {
        throw Refusal("its input has a variable rate; add the step convert before it");
    }
    return format;
}

bool is_short(const Stream& input) {
    constexpr std::int64_t most_frames = 1200;
    constexpr std::int64_t most_samples = 500'000'000;
    const PictureFormat format = input.picture();
    return input.frames <= most_frames &&
           input.frames * format.width * format.height <= most_samples;
}

Survey survey_of(const Setup& setup, std::optional<Scan> order) {
    const PictureFormat format = steady_pictures(setup);
    const Rational rate = setup.input().rate;
    Survey survey;
    if (order) {
        survey.order = *order;
    } else if (format.is_interlaced()) {
        survey.order = order_of(setup, format.scan);
    } else if (rate.round() <= 30) {
        // Telecined files are often flagged progressive.
        survey.order = order_of(setup, usual_order(format));
    }
    const Readings readings(setup, survey.order);
    survey.film = usual_cadence(rate * readings.fields_in_a_frame());
    survey.census = census_of(setup, readings, survey.film);

    Census film = survey.census;
    film.fields[static_cast<std::size_t>(Cadence::video)] = 0;
    survey.film = film.commonest().value_or(survey.film);
    return survey;
}

void tell_of_order(const Setup& setup, Scan order) {
    const PictureFormat format = setup.input().picture();
    if (format.is_interlaced() && order != format.scan) {
        setup.warn(fmt::format("the input is {} {}, but its motion is {}, which is followed",
                               format.origins.scan == Origin::assumed ? "assumed to be" : "flagged",
                               signal::in_words(format.scan), signal::in_words(order)));
    }
}

} // namespace bp::film
