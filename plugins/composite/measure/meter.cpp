// The figures of sync and burst: over a range of frames, and as a table of one.
#include "composite/measure/figures.hpp"
#include "composite/plugins.hpp"

#include "base/text.hpp"

#include <backporch/table.hpp>

#include <fmt/core.h>

namespace bp::composite {
namespace {

constexpr const char* summary = "Sync, burst, timing and SC/H phase of a composite signal.";

class TimingMeter final : public Consumer {
public:
    explicit TimingMeter(const Setup& setup) : input_(setup) {}

    void consume(const Call& call) override {
        const Measurement found = measure(Signal(call.input(), input_.scanning()), *input_.system);
        sums_.resize(found.figures.size());
        for (std::size_t index = 0; index < sums_.size(); ++index) {
            sums_[index].add(found.figures[index]);
        }
        const auto raise = [&](const char* type, const std::string& detail) {
            const std::int64_t frame = call.frame_number();
            call.report(Event{.type = type,
                              .frames = {frame, frame + 1},
                              .detail = detail,
                              .worst_frame = frame});
        };
        if (!found.sync_fault.empty()) {
            raise("sync", found.sync_fault);
        } else if (!found.has_colour) {
            raise("no-colour",
                  fmt::format("it has no {} of {}",
                              input_.system->colour == Colour::secam ? "carrier" : "burst",
                              input_.system->title));
        }
        const System* system = found.identity.system;
        if (system != nullptr && system_ == nullptr) {
            system_ = system;
            const int length = system->sequence_frames;
            first_place_ = static_cast<int>(
                (((found.identity.place - call.frame_number()) % length) + length) % length);
        }
        if (system != nullptr && last_place_ &&
            found.identity.place != (*last_place_ + 1) % system->sequence_frames) {
            raise("colour-framing", "the sequence of colour fields has a break");
        }
        last_place_ = system != nullptr ? std::optional(found.identity.place) : std::nullopt;
    }

    void drain(const Call& call) override {
        const bool is_as_told =
            system_ != nullptr && system_->name == "ntsc" && are_akin(*system_, *input_.system);
        call.report("system", system_ == nullptr
                                  ? "monochrome"
                                  : std::string((is_as_told ? input_.system : system_)->name));
        call.report("lines", input_.scanning().lines);
        call.report("sample_rate_hz", input_.format.sample_rate.to_double());
        const bool has_sequence = system_ != nullptr && system_->sequence_frames > 1;
        call.report("first_colour_field", has_sequence ? (2 * first_place_) + 1 : std::nan(""));
        for (const Sum& sum : sums_) {
            call.report(sum.key, sum.total / sum.count);
        }
    }

private:
    struct Sum {
        void add(const Figure& figure) {
            key = figure.key;
            if (!std::isnan(figure.value)) {
                // An SC/H of 90 degrees is one of -90 in the other colour frame.
                const bool wraps = std::string_view(key) == "sch_deg" && count > 0;
                total += wraps
                             ? (total / count) + std::remainder(figure.value - (total / count), 180)
                             : figure.value;
                ++count;
            }
        }

        const char* key = "";
        double total = 0;
        double count = 0;
    };

    Input input_;
    std::vector<Sum> sums_;
    const System* system_ = nullptr;
    int first_place_ = 0;
    std::optional<int> last_place_;
};

class TimingTable final : public Node {
public:
    explicit TimingTable(Setup& setup) : input_(setup) {
        setup.output.set_format(DataFormat{BP_DATA_TABLE});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        const Measurement found = measure(Signal(call.input(), input_.scanning()), *input_.system);
        Tables tables;
        tables.map.caption = std::string_view(caption_for(found));
        std::string_view group;
        for (const Figure& figure : found.figures) {
            if (std::exchange(group, figure.group) != figure.group) {
                tables.add_title(group);
                tables.add_name("");
                tables.add_figure("found", dim);
                tables.add_figure("  nominal", dim);
            }
            const auto text_of = [&](double value) {
                return std::isnan(value) ? std::string("–")
                                         : base::figure_text(value, figure.decimals);
            };
            tables.add_name(figure.title);
            tables.add_figure(text_of(figure.value));
            tables.add_figure(text_of(figure.nominal), dim);
            tables.cells.push_back(
                {TableCell::Role::text, dim, std::string_view(fmt::format("  {}", figure.unit))});
        }
        NewFrame result = call.new_frame({});
        tables.attach_to(result);
        return result;
    }

private:
    static constexpr std::uint32_t dim = 0x8C939C;

    [[nodiscard]] std::string caption_for(const Measurement& found) const {
        const System* system = found.identity.system;
        std::vector<std::string> parts{system == nullptr ? "No colour"
                                                         : std::string(system->title)};
        if (!found.sync_fault.empty()) {
            parts.push_back(found.sync_fault);
        } else if (system != nullptr && system->sequence_frames > 1) {
            const int field = (2 * found.identity.place) + 1;
            parts.push_back(fmt::format("colour fields {} and {} of {}", field, field + 1,
                                        2 * system->sequence_frames));
        }
        parts.push_back(fmt::format("{:.6g} MHz", input_.samples_per_us()));
        return base::join(parts, " · ");
    }

    Input input_;
};

} // namespace

PluginPtr timing_meter() {
    return define<TimingMeter>(
        {.id = "composite", .kind = BP_KIND_METER, .title = "Sync and burst", .summary = summary});
}

PluginPtr timing_scope() {
    return define<TimingTable>(
        {.id = "composite", .kind = BP_KIND_SCOPE, .title = "Sync and burst", .summary = summary});
}

} // namespace bp::composite
