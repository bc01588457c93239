#include "crossing/chains/random_chains.hpp"

#include "crossing/chains/grower.hpp"
#include "crossing/chains/refusals.hpp"
#include "crossing/chains/results.hpp"

#include <gtest/gtest.h>

#include <unistd.h>

namespace bp::test {
namespace {

/// Then SIGALRM ends the process, as nothing else can stop a call that hangs.
constexpr unsigned seconds_of_a_hang = 300;
constexpr int most_sources = 4;
/// The engine that grows the chains has as many, since the least limit holds for the process.
constexpr int several_threads = 4;

graph::Input random_input(Dice& dice, const Material& material) {
    if (dice.below(3) > 0) {
        return dice.one_of(material.clips);
    }
    const std::string source = dice.one_of(
        std::array{"bars:standard=576i25,frames=4", "bars:standard=486i29.97,frames=5,channels=16",
                   "pattern:type=zone-plate,speed=3,standard=576i25,frames=4,bits=8,sound=count",
                   "pattern:type=zone-plate,speed=3,standard=486i29.97,frames=4,bits=16,channels=1",
                   "bars:standard=gost-576i25,frames=2", "bars:standard=720p23.98,frames=4",
                   "bars:standard=1080i25,frames=1"});
    return {.reader = Spec::parse(source)};
}

/// Such a chain grows no further, which keeps each one short in time.
bool is_costly(const Stream& stream) {
    const auto picture = stream.format<PictureFormat>();
    return stream.frames > 40 || (picture && picture->width * picture->height > 1920 * 1080);
}

class Series {
public:
    Series() : engine_(own_plugins_only(several_threads)) {
        for (const char* kind : {BP_KIND_STEP, BP_KIND_SCOPE, BP_KIND_METER}) {
            for (const host::PluginRef& plugin : engine_.registry.of_kind(kind)) {
                coverage.unused.insert(plugin->kind + ' ' + plugin->id);
            }
        }
    }

    void try_seed(std::uint32_t seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::cout << "seed " << seed << ": " << std::flush;
        alarm(seconds_of_a_hang);
        const Course course = grow(seed);
        std::cout << course.to_string() << '\n' << std::flush;
        compare_runs(course, seed);
        alarm(0);
        engine_.forget_unused();
    }

    Coverage coverage;

private:
    /// Seeds that follow one another take each plugin in turn.
    [[nodiscard]] host::PluginRef in_turn(const char* kind, std::uint32_t seed) const {
        const std::vector<host::PluginRef> plugins = engine_.registry.of_kind(kind);
        return plugins[seed % plugins.size()];
    }

    Course grow(std::uint32_t seed) {
        Dice dice(seed, material_);
        std::optional<Grower> grower;
        const auto add_some = [&] {
            for (auto count = dice.below(3); count > 0 && !is_costly(grower->stream()); --count) {
                grower->add(*dice.one_of(engine_.registry.of_kind(BP_KIND_STEP)));
            }
        };
        for (int source = 0; source < most_sources; ++source) {
            grower.emplace(engine_, dice, random_input(dice, material_));
            add_some();
            if (grower->add(*in_turn(BP_KIND_STEP, seed))) {
                break;
            }
        }
        add_some();
        coverage.advice_followed += grower->advice_followed();
        // The two ends may need different steps, so they take turns.
        grower->add(seed % 4 == 0 ? *in_turn(BP_KIND_METER, seed / 4)
                                  : *in_turn(BP_KIND_SCOPE, seed - (seed / 4)));
        return grower->course();
    }

    void compare_runs(const Course& course, std::uint32_t seed) {
        const Results plain = results_of(course, {});
        const Results mixed = results_of(course, {.threads = several_threads, .seed = seed});
        for (const auto& [name, result] : plain) {
            const Result<std::size_t>& other = mixed.at(name);
            if (!result || !other) {
                EXPECT_EQ(result.has_value(), other.has_value()) << name << " fails only at times";
                expect_explained(course, result ? other.error() : result.error());
                return;
            }
            ASSERT_EQ(*result, *other) << name << " differs in " << course.to_string();
        }
        for (const host::PluginRef& plugin : plugins_of(course)) {
            coverage.unused.erase(plugin->kind + ' ' + plugin->id);
        }
    }

    /// Some values prove wrong only on the frames themselves, such as too low a bit rate.
    void expect_explained(const Course& course, const Failure& failure) const {
        const bool names_a_parameter =
            std::ranges::any_of(plugins_of(course), [&](const host::PluginRef& plugin) {
                return !parameters_named_in(failure.what(), *plugin).empty();
            });
        EXPECT_TRUE(failure.cause() == Failure::Cause::refused && names_a_parameter)
            << "It fails as it runs: " << failure.what() << "\n    in " << course.to_string();
    }

    [[nodiscard]] std::vector<host::PluginRef> plugins_of(const Course& course) const {
        std::vector<host::PluginRef> plugins;
        plugins.reserve(course.steps.size() + 2);
        for (const Spec& step : course.steps) {
            plugins.push_back(engine_.registry.get(BP_KIND_STEP, step.id));
        }
        if (course.scope) {
            plugins.push_back(engine_.registry.get(BP_KIND_SCOPE, course.scope->id));
        }
        if (course.meter) {
            plugins.push_back(engine_.registry.get(BP_KIND_METER, course.meter->id));
        }
        return plugins;
    }

    Material material_;
    graph::Engine engine_;
};

} // namespace

Coverage try_random_chains(std::uint32_t first_seed, std::uint32_t count) {
    Series series;
    for (std::uint32_t seed = first_seed; seed < first_seed + count; ++seed) {
        series.try_seed(seed);
    }
    return series.coverage;
}

} // namespace bp::test
