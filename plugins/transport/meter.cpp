// The `ts` meter.
#include "base/text.hpp"
#include "transport/bundle.hpp"
#include "transport/input.hpp"
#include "transport/plugins.hpp"
#include "transport/verdicts.hpp"
#include "transport/words.hpp"

#include <fmt/core.h>

namespace bp::transport {
namespace {

constexpr Parameter timeout_parameter{
    .id = "pid-timeout",
    .label = "PID timeout",
    .unit = "s",
    .fallback = "5",
    .minimum = 0.1,
    .maximum = 3600,
    .help = "How long the pictures, sound or clock of a program may be absent (check 1.6)."};
constexpr Parameter data_timeout_parameter{
    .id = "data-timeout",
    .label = "Data timeout",
    .unit = "s",
    .minimum = 0.1,
    .maximum = 3600,
    .help = "The same for subtitles and data. Left out, they may be absent for any time."};
constexpr Parameter schedule_parameter{.id = "schedule",
                                       .type = Type::on_off,
                                       .label = "Schedule",
                                       .fallback = "off",
                                       .help = "Lists the EIT's schedule, rather than count it."};

/// The window labels a graph in whole numbers, so a low rate needs the smaller unit.
struct RateUnit {
    const char* name;
    double bits;
};
constexpr RateUnit kilobits{"kbit/s", 1e3};
constexpr RateUnit megabits{"Mbit/s", 1e6};

constexpr double batch_bytes = 500e3;
constexpr double none = std::numeric_limits<double>::quiet_NaN();

double figure(std::int64_t count) {
    return static_cast<double>(count);
}

void report_line(const Call& call, const std::string& key, const std::string& text) {
    call.report(key.c_str(), text);
}

Timeouts timeouts_of(const Setup& setup) {
    const auto ticks = [&](const Parameter& parameter) -> std::int64_t {
        return std::llround(setup.number(parameter) * pcr_rate);
    };
    return {ticks(timeout_parameter), setup.has(data_timeout_parameter)
                                          ? std::optional(ticks(data_timeout_parameter))
                                          : std::nullopt};
}

std::string type_of(Rule rule) {
    return std::string("tr101290-") + rule_words.at(index_of(rule)).number;
}

void report_checks(const Call& call, const Analyser& analyser) {
    std::vector<std::pair<std::string, std::vector<std::string>>> skipped;
    for (std::size_t index = 0; index < rule_words.size(); ++index) {
        const RuleWords& words = rule_words.at(index);
        const auto rule = static_cast<Rule>(index);
        const Verdict verdict = verdict_on(rule, analyser);
        call.report(Check{type_of(rule), fmt::format("{} {}", words.number, words.title),
                          static_cast<Check::Outcome>(verdict.outcome), words.limit,
                          verdict.found});
        if (verdict.outcome == Verdict::Outcome::not_run) {
            const auto same = std::ranges::find_if(
                skipped, [&](const auto& each) { return each.first == verdict.found; });
            auto& group = same == skipped.end() ? skipped.emplace_back() : *same;
            group.first = verdict.found;
            group.second.emplace_back(words.number);
        }
    }
    std::vector<std::string> parts;
    parts.reserve(skipped.size());
    for (const auto& [reason, numbers] : skipped) {
        parts.push_back(base::join(numbers, ", ") + ": " + reason);
    }
    call.report("checks_not_run", parts.empty() ? "none" : base::join(parts, "; "));
}

void report_counts(const Call& call, const Analyser& analyser) {
    const Analyser::Totals& totals = analyser.totals();
    call.report("continuity_errors", figure(analyser.log().count(Rule::continuity)));
    call.report("transport_errors", figure(analyser.log().count(Rule::transport)));
    call.report("crc_errors", figure(analyser.log().count(Rule::crc)));
    call.report("sections_cut_short", figure(totals.sections_cut_short));
    if (totals.sections_cut_short > 0) {
        call.warn(fmt::format("sections that end before their CRC, and are left out: {}",
                              totals.sections_cut_short));
    }
    call.report("sync_losses", figure(analyser.log().count(Rule::sync_loss)));
    call.report("rs_corrected_bytes", figure(totals.corrected_bytes));
    call.report("stray_bytes", figure(totals.stray_bytes));
    call.report("duplicate_packets", figure(totals.duplicates));
    call.report("scrambled_packets", figure(totals.scrambled_packets));

    const PcrTrack::Totals pcr = pcr_totals(analyser);
    call.report("pcrs", figure(pcr.pcrs));
    call.report("pcr_interval_min_ms", pcr.intervals > 0 ? pcr.shortest_ms : none);
    call.report("pcr_interval_max_ms", pcr.intervals > 0 ? pcr.longest_ms : none);
    call.report("pcr_accuracy_ns", pcr.judged > 0 ? pcr.worst_ns : none);
}

void report_programs(const Call& call, const Multiplex& multiplex) {
    std::vector<double> programs;
    std::vector<double> components;
    call.report("transport_stream_id", multiplex.stream_id ? *multiplex.stream_id : none);
    for (const Program& program : multiplex.programs) {
        std::vector<std::string> pids;
        pids.reserve(program.components.size());
        for (const Component& each : program.components) {
            pids.push_back(pid_text(each.pid));
            components.insert(components.end(),
                              {figure(program.number), figure(each.pid), figure(each.stream_type)});
        }
        report_line(call, fmt::format("program_{}", program.number),
                    program_text(program) + (pids.empty() ? "" : "; ") + base::join(pids, " "));
        programs.insert(programs.end(), {figure(program.number), figure(program.pmt_pid),
                                         program.version ? program.pcr_pid : none});
    }
    call.report("program_list[number,pmt_pid,pcr_pid]", programs);
    call.report("components[program,pid,stream_type]", components);
}

/// `bitrate` is NaN without a clock.
void report_pids(const Call& call, const Analyser& analyser, const PidUses& uses, double bitrate) {
    std::map<int, std::string> lines;
    for (const auto& [pid, use] : uses.listed()) {
        lines[pid] = use.title + ": absent";
    }
    std::vector<double> rows;
    for (const Analyser::PidTotals& pid : analyser.pids()) {
        const double share = figure(pid.packets) / figure(analyser.totals().packets);
        lines[pid.pid] =
            fmt::format("{}: {} packet{}, {:.1f}%{}{}", uses.of(pid.pid).title, pid.packets,
                        pid.packets == 1 ? "" : "s", 100 * share,
                        std::isnan(bitrate) ? "" : ", " + bitrate_text(share * bitrate),
                        pid.scrambled_packets > 0 ? ", scrambled" : "");
        rows.insert(rows.end(), {figure(pid.pid), figure(pid.packets), std::round(share * bitrate),
                                 figure(pid.continuity_errors), figure(pid.pcr.pcrs)});
    }
    for (const auto& [pid, line] : lines) {
        report_line(call, "pid_" + pid_text(pid), line);
    }
    call.report("pids[pid,packets,bitrate_bps,continuity_errors,pcrs]", rows);
}

void report_network(const Call& call, const Catalogue& catalogue) {
    for (const Service& service : services_of(catalogue)) {
        report_line(call,
                    service.is_here
                        ? fmt::format("service_{}", service.id)
                        : fmt::format("stream_{}_service_{}", service.stream_id, service.id),
                    service_text(service));
    }
    if (const std::optional<Network> network = network_of(catalogue)) {
        call.report("network_id", figure(network->id));
        call.report("network", network->name);
        for (const Network::Carrier& carrier : network->carriers) {
            report_line(call, fmt::format("stream_{}_delivery", carrier.stream_id),
                        carrier.delivery.empty() ? "not stated" : carrier.delivery);
        }
    }
    if (const auto time = time_of(catalogue)) {
        call.report("time_utc", date_text(*time));
    }
    if (const std::string offsets = time_offsets_of(catalogue); !offsets.empty()) {
        call.report("local_time", offsets);
    }
}

void report_showings(const Call& call, const Catalogue& catalogue) {
    for (const Showing& showing : present_and_following(catalogue)) {
        const bool is_present = showing.slot == Showing::Slot::present;
        report_line(
            call, fmt::format("{}_{}", is_present ? "present" : "following", showing.service),
            showing_text(showing) + (showing.summary.empty() ? "" : " · " + showing.summary));
    }
    const std::vector<Showing> schedule = schedule_of(catalogue);
    call.report("schedule_events", figure(std::ssize(schedule)));
    if (call.is_on(schedule_parameter)) {
        std::map<int, std::vector<std::string>> lists;
        for (const Showing& showing : schedule) {
            lists[showing.service].push_back(showing_text(showing));
        }
        for (const auto& [service, list] : lists) {
            report_line(call, fmt::format("schedule_{}", service), base::join(list, "; "));
        }
    }
    if (catalogue.has_overflowed()) {
        call.warn("its tables take over 16 MB, so some sections are checked but not listed");
    }
}

class StreamMeter final : public Consumer {
public:
    explicit StreamMeter(Setup& setup)
        : input_(setup), analyser_(input_.framing(), timeouts_of(setup)),
          expects_bundles_(input_.bytes_a_frame() * Bundle::frames < Bundle::most_bytes / 2.0),
          batch_(expects_bundles_
                     ? Bundle::frames
                     : std::max(std::llround(batch_bytes / input_.bytes_a_frame()), 1LL)),
          lead_(batch_ * Rational(input_.frames_in(1.0 * PcrTrack::longest_delay *
                                                   longest_pcr_step / pcr_rate),
                                  batch_)
                             .ceil()),
          rate_unit_(input_.carriage().bitrate < 10'000'000 ? kilobits : megabits),
          rate_graph_{"Bit rate", rate_unit_.name} {
        rate_graph_.top =
            std::ceil(std::max(4 * figure(input_.carriage().bitrate) / rate_unit_.bits, 1.0));
    }

    void request(const Call& call) const override {
        const Span numbers = frames_for(call);
        for (auto number = numbers.first; number < numbers.end;
             number += expects_bundles_ ? batch_ : 1) {
            call.need_frame(0, number);
        }
    }

    void consume(const Call& call) override {
        const Span numbers = frames_for(call);
        std::int64_t number = numbers.first;
        for (const Portion& portion : fetch_portions(call, numbers)) {
            take(call, portion, number++);
        }
        if (numbers.count() > 0 && numbers.end == input_.frames()) {
            analyser_.finish();
        }
        for (Fault& fault : analyser_.take_faults()) {
            call.report(Event{type_of(fault.rule),
                              {fault.first_frame, fault.last_frame + 1},
                              std::move(fault.detail)});
        }
        for (const PcrReading& reading : analyser_.take_readings()) {
            readings_.emplace(reading.place.frame, reading);
        }
        draw_graphs(call);
    }

    void drain(const Call& call) override {
        const Carriage& carriage = input_.carriage();
        const Multiplex multiplex = Multiplex::of(analyser_.catalogue());
        const double bitrate =
            analyser_.bitrate().value_or(carriage.bitrate > 0 ? figure(carriage.bitrate) : none);
        call.report("packet_size", carriage.packet_size);
        if (carriage.packet_size == protected_bytes) {
            call.report("trailer", input_.framing().has_parity ? "DVB parity" : "not DVB parity");
        }
        call.report("packets", figure(analyser_.totals().packets));
        call.report("bitrate_bps", std::round(bitrate));
        call.report("programs", figure(std::ssize(multiplex.programs)));
        report_counts(call, analyser_);
        report_checks(call, analyser_);
        report_programs(call, multiplex);
        const PidUses uses(multiplex);
        report_pids(call, analyser_, uses, bitrate);
        warn_of_early_ends(call, uses);
        report_network(call, analyser_.catalogue());
        report_showings(call, analyser_.catalogue());
    }

private:
    /// A graph takes only the figures of the call's own frame, and a PCR's accuracy is known only
    /// later. So the analysis runs ahead.
    [[nodiscard]] Span frames_for(const Call& call) const {
        const std::int64_t number = call.frame_number();
        if (number % batch_ != 0) {
            return {};
        }
        return {number == 0 ? 0 : std::min(number + lead_, input_.frames()),
                std::min(number + lead_ + batch_, input_.frames())};
    }

    void take(const Call& call, const Portion& portion, std::int64_t number) {
        const Analyser::Totals before = analyser_.totals();
        analyser_.take(portion.bytes, portion.has_stray_bytes);
        const Analyser::Totals& after = analyser_.totals();
        packets_.push_back(after.packets - before.packets);
        // Damage that the packets do not show must not go unreported.
        if (const auto damage = portion.holder.damage();
            damage && after.unsound_packets == before.unsound_packets) {
            call.report(Event{"decode-error", {number, number + 1}, std::string(*damage)});
        }
    }

    void warn_of_early_ends(const Call& call, const PidUses& uses) const {
        for (const auto& [pid, last_frame] : analyser_.timers().early_ends()) {
            call.warn(fmt::format("PID {} ({}) stops after {:.1f} s, {:.1f} s before the end",
                                  pid_text(pid), uses.of(pid).title,
                                  figure(last_frame + 1) / input_.rate(),
                                  figure(input_.frames() - last_frame - 1) / input_.rate()));
        }
    }

    void draw_graphs(const Call& call) {
        if (input_.carriage().bitrate > 0) {
            const double rate =
                figure(packets_.front()) * packet_bytes * 8 * input_.rate() / rate_unit_.bits;
            call.report(rate_graph_, rate, rate);
        }
        packets_.pop_front();
        const auto end = readings_.upper_bound(call.frame_number());
        for (auto each = readings_.begin(); each != end; each = readings_.erase(each)) {
            const PcrReading& reading = each->second;
            const bool is_interval = reading.kind == PcrReading::Kind::interval_ms;
            call.report(is_interval ? interval_graph_ : accuracy_graph_, reading.value,
                        reading.value);
        }
    }

    StreamInput input_;
    Analyser analyser_;
    bool expects_bundles_;
    /// Small frames are asked for together, or waking threads would take most of the time.
    std::int64_t batch_;
    std::int64_t lead_;
    /// Of the frames that are analysed but not yet drawn.
    std::deque<std::int64_t> packets_;
    std::multimap<std::int64_t, PcrReading> readings_;
    RateUnit rate_unit_;
    Graph rate_graph_;
    Graph interval_graph_{"PCR interval", "ms", 0, 200, std::nullopt, 100};
    Graph accuracy_graph_{"PCR accuracy", "ns", -1000, 1000, -500, 500};
};

} // namespace

PluginPtr stream_meter() {
    return define<StreamMeter>(
        {.id = "ts",
         .kind = BP_KIND_METER,
         .title = "Transport stream",
         .summary = "Lists programs, PIDs and service information, and makes the first- and "
                    "second-priority checks of TR 101 290.",
         .flags = BP_REPORTS_DAMAGE,
         .parameters = {timeout_parameter, data_timeout_parameter, schedule_parameter}});
}

} // namespace bp::transport
