// The results over a range of frames: as a meter, and as a sink that also writes them down.
#include "its/measure/observer.hpp"
#include "its/measure/report.hpp"
#include "its/plugins.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"

#include <fmt/core.h>

#include <deque>
#include <filesystem>
#include <ranges>

namespace bp::its {
namespace {

constexpr Parameter title_parameter{.id = "title",
                                    .type = Type::text,
                                    .label = "Title",
                                    .help = "What was measured, for the head of the report."};

/// Limits are judged on the mean of so many frames, since one alone is too noisy.
constexpr std::size_t block_frames = 25;

class Meter : public Consumer {
public:
    explicit Meter(const Setup& setup)
        : stream_(setup.input()), observations_(setup), limits_(setup), reference_(setup) {}

    void consume(const Call& call) final {
        const std::int64_t frame = call.frame_number();
        const Observation seen = observations_.of_frame(call, frame);
        const auto raise_here = [&](const char* type, const char* detail) {
            raise(call, {.type = type,
                         .frames = {frame, frame + 1},
                         .detail = detail,
                         .worst_frame = frame});
        };
        if (!seen.has_test_lines()) {
            raise_here("no-test-lines", seen.sync || observations_.is_of_pictures()
                                            ? "no test lines are found"
                                            : "there is no sync, so no test lines are found");
        }
        if (!whole_.add(seen)) {
            raise_here("other-test-lines",
                       "its test lines differ from the first, and those are left out of the mean");
        }
        latest_.push_back(seen);
        if (latest_.size() > block_frames) {
            latest_.pop_front();
        }
        const auto done = static_cast<std::size_t>(frame + 1);
        if (done % block_frames == 0 || frame + 1 == stream_.frames) {
            judge(call, {frame - static_cast<std::int64_t>((done - 1) % block_frames), frame + 1});
        }
    }

    void drain(const Call& call) final {
        const Results results(whole_, observations_.system());
        if (!results.set.empty() && !results.missing.empty()) {
            call.note("some figures are missing, as these are not found: " +
                      base::join(results.missing, ", "));
        }
        if (!results.intermittent.empty()) {
            call.warn(fmt::format("some figures are of fewer than the {:.0f} frames, as these are "
                                  "found only in some: {}",
                                  results.frames, base::join(results.intermittent, ", ")));
        }
        Report report{results, limits_, reference_, events_, stream_, {}};
        for (const auto& [key, value] : report.values()) {
            std::visit([&, name = key.c_str()](const auto& each) { call.report(name, each); },
                       value);
        }
        conclude(report);
    }

private:
    virtual void conclude(Report& /*report*/) const {}

    /// A short last block borrows frames from the one before.
    void judge(const Call& call, Span frames) {
        Observation mean;
        for (const Observation& each : std::views::reverse(latest_)) {
            mean.add(each);
        }
        const Results results(mean, observations_.system());
        for (const Quantity& quantity : quantities()) {
            const double value = results[quantity.key];
            const Bounds alarm = limits_[quantity.key].alarm;
            if (!alarm.excludes(value)) {
                continue;
            }
            const bool is_low = value < alarm.low;
            raise(call,
                  {.type = "out-of-limits",
                   .frames = frames,
                   .detail = fmt::format("{} is too {}", quantity.key, is_low ? "low" : "high"),
                   .worst_frame = frames.first,
                   .worst = value,
                   .limit = is_low ? alarm.low : alarm.high,
                   .unit = quantity.unit});
        }
    }

    /// The report's own list is joined as the host's is.
    void raise(const Call& call, const Event& event) {
        call.report(event);
        const auto earlier = std::views::reverse(events_);
        const auto last = std::ranges::find(earlier, event.detail, &Event::detail);
        if (last == earlier.end() || last->frames.end != event.frames.first) {
            events_.push_back(event);
            return;
        }
        last->frames.end = event.frames.end;
        if (event.worst && (*event.worst > *last->worst) == (*event.worst > *event.limit)) {
            last->worst = event.worst;
        }
    }

    Stream stream_;
    Observations observations_;
    Limits limits_;
    Reference reference_;
    Observation whole_;
    std::deque<Observation> latest_;
    std::vector<Event> events_;
};

class ReportSink final : public Meter {
public:
    explicit ReportSink(const Setup& setup)
        : Meter(setup), path_(setup.path()), title_(setup.text(title_parameter)),
          extension_(base::lower_case(std::filesystem::path(path_).extension().string())) {
        if (extension_ != ".html" && extension_ != ".htm" && extension_ != ".csv" &&
            extension_ != ".json") {
            throw Refusal("a report's name must end in .html, .csv or .json");
        }
    }

private:
    void conclude(Report& report) const override {
        report.title = title_;
        if (extension_ == ".json") {
            base::write_text_file(path_, report.json());
        } else {
            base::write_text_file(path_, extension_ == ".csv" ? report.csv() : report.html());
        }
    }

    std::string path_;
    std::string title_;
    std::string extension_;
};

} // namespace

PluginPtr its_meter() {
    return define<Meter>(
        {.id = "its",
         .kind = BP_KIND_METER,
         .title = "Test lines",
         .summary = "Levels, pulse response, non-linearity, frequency response and noise, from the "
                    "test lines of a composite signal.",
         .parameters = {Limits::parameter(), lines_parameter, reference_parameter}});
}

PluginPtr its_sink() {
    return define<ReportSink>(
        {.id = "its",
         .kind = BP_KIND_SINK,
         .title = "Test line report",
         .summary = "Measures the test lines, and writes the results with their limits and plots.",
         .extensions = "html|htm|csv|json",
         .flags = BP_USES_PATH,
         .parameters = {Limits::parameter(), lines_parameter, reference_parameter,
                        title_parameter}});
}

} // namespace bp::its
